// Fills the dashboard from the HTTP API. What the API says is only ever set as textContent.
"use strict";

const POLL_MILLIS = 1000;
const TIMEOUT_MILLIS = 10000;
const PAGE_JOBS = 10;
const UNITS = ["B", "kB", "MB", "GB", "TB", "PB"];

let pastJobs = [];
let page = 0;

function bytes(count) {
  const unit = Math.min(UNITS.length - 1, Math.floor(Math.log10(Math.max(1, count)) / 3));
  return `${Number((count / 1000 ** unit).toPrecision(3))} ${UNITS[unit]}`;
}

function seconds(millis) {
  return millis < 60000 ? `${(millis / 1000).toFixed(2)} s` : `${Math.floor(millis / 60000)} min ${Math.floor(millis / 1000) % 60} s`;
}

function jobPath(job) {
  return `/api/v1/jobs/${encodeURIComponent(job.id)}`;
}

async function call(method, path) {
  const response = await fetch(path, {method, signal: AbortSignal.timeout(TIMEOUT_MILLIS)}).catch(() => {
    throw new Error("The coordinator does not answer. This is what it last said.");
  });
  if (response.status === 401) {
    throw new Error("Signed out. Open the link that the coordinator printed when it started.");
  }
  const answer = await response.json();
  if (!response.ok) {
    throw new Error(answer.error);
  }
  return answer;
}

/** Leaves text alone that has not changed, so that it can be selected. */
function write(parent, selector, text) {
  const element = parent.querySelector(selector);
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

function notify(message) {
  write(document, "#notice", message);
  document.querySelector("#notice").hidden = !message;
}

/** Makes a list show the items. Entries are kept, so that a button stays under the pointer. */
function show(list, templateId, items, keyOf, fill) {
  const entries = new Map([...list.children].map((entry) => [entry.dataset.key, entry]));
  const keys = new Set(items.map(keyOf));
  entries.forEach((entry, key) => keys.has(key) || entry.remove());
  items.forEach((item, index) => {
    const entry = entries.get(keyOf(item)) ?? byId(templateId).content.firstElementChild.cloneNode(true);
    entry.dataset.key = keyOf(item);
    fill(entry, item);
    if (list.children[index] !== entry) {
      list.insertBefore(entry, list.children[index] ?? null);
    }
  });
}

function byId(id) {
  return document.getElementById(id);
}

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function fillHeading(entry, name, state) {
  entry.dataset.state = state;
  write(entry, ".name", name);
  write(entry, ".state", state);
}

function fillWorker(entry, worker) {
  fillHeading(entry, worker.name, worker.state);
  write(entry, ".detail", `${worker.cores} ${worker.cores === 1 ? "core" : "cores"}, pid ${worker.pid}`);
  write(entry, ".memory span", `Memory: ${bytes(worker.residentBytes)} in use, budget ${bytes(worker.budgetBytes)}`);
  write(entry, ".warning", worker.trouble ?? "");
  entry.querySelector("meter").value = worker.residentBytes / Math.max(1, worker.budgetBytes);
}

function fillLoss(entry, loss) {
  fillHeading(entry, loss.name, "lost");
  write(entry, ".warning", loss.reason);
  write(entry, ".origin", new Date(loss.time).toLocaleString());
}

function describe(job) {
  if (job.state === "queued") {
    return job.missingInputs.length ? `${bytes(job.uploadedBytes)} received` : `${job.jobsAhead} ahead of it`;
  }
  if (job.state === "running") {
    const {phase, doneBytes, totalBytes} = job.progress;
    const share = totalBytes ? `, ${Math.floor(100 * doneBytes / totalBytes)}% of ${bytes(totalBytes)}` : "";
    return `${phase}${share}, after ${seconds(job.elapsedMillis)}`;
  }
  const kept = job.outputBytes === undefined ? "" : "; its output is kept";
  return job.error ??
    `${job.records.toLocaleString("en")} records, ${bytes(job.bytes)} in ${seconds(job.totalMillis)}${kept}`;
}

function optionsOf(job) {
  return Object.entries(job.options)
    .flatMap(([name, values]) => values.map((value) => value === "true" ? `--${name}` : `--${name}=${value}`))
    .join(" ");
}

function isActive(job) {
  return job.state === "queued" || job.state === "running";
}

/** A bar for each worker, of the time that its tasks took in each phase. */
function fillPhases(details, workers) {
  details.hidden = workers.length === 0;
  const timeOf = (worker) => Object.values(worker.phaseMillis).reduce((sum, millis) => sum + millis, 0);
  const longest = Math.max(1, ...workers.map(timeOf));
  show(details.querySelector(".lanes"), "lane", workers, (worker) => worker.name, (lane, worker) => {
    write(lane, ".worker", `${worker.name}: ${seconds(timeOf(worker))}`);
    const parts = Object.entries(worker.phaseMillis).map(([phase, millis]) => {
      const part = element("span", phase);
      part.style.width = `${100 * millis / longest}%`;
      part.title = `${phase} ${seconds(millis)}`;
      return part;
    });
    lane.querySelector(".phases").replaceChildren(...parts);
    lane.querySelector(".phases").ariaLabel = parts.map((part) => part.title).join(", ");
  });
  const phases = new Set(workers.flatMap((worker) => Object.keys(worker.phaseMillis)));
  details.querySelector(".legend").replaceChildren(
    ...[...phases].map((phase) => element("li", "", element("span", `swatch ${phase}`), phase)));
}

function cancel(job) {
  if (confirm(`Cancel the sort of ${job.input}? Its work so far is lost.`)) {
    call("DELETE", `${jobPath(job)}?keep=always`).then(refresh).catch((error) => notify(error.message));
  }
}

function fillJob(entry, job) {
  if (!entry.dataset.state) {
    entry.querySelector("details").open = isActive(job);
  }
  fillHeading(entry, job.input || job.id, job.state);
  write(entry, ".detail", describe(job));
  write(entry, ".options", optionsOf(job));
  write(entry, ".warning", (job.warnings ?? []).join("\n"));
  write(entry, ".origin", `${job.id}, ${new Date(job.submitted).toLocaleString()}`);
  fillPhases(entry.querySelector("details"), job.workers ?? []);

  const progress = entry.querySelector("progress");
  progress.hidden = job.state !== "running";
  if (job.progress?.totalBytes) {
    progress.value = job.progress.doneBytes / job.progress.totalBytes;
  } else {
    progress.removeAttribute("value");
  }

  const report = entry.querySelector("a");
  report.hidden = job.state !== "done";
  report.href = `${jobPath(job)}/report`;

  const button = entry.querySelector("button");
  button.hidden = !isActive(job);
  button.onclick = () => cancel(job);
}

function showPast(wantedPage) {
  const words = byId("search").value.trim().toLowerCase();
  const matching = pastJobs.filter((job) => job.state.includes(byId("outcome").value) &&
    [job.input, optionsOf(job), job.error ?? "", job.id].join(" ").toLowerCase().includes(words));
  page = Math.max(0, Math.min(wantedPage, Math.ceil(matching.length / PAGE_JOBS) - 1));
  const first = page * PAGE_JOBS;
  const shown = matching.slice(first, first + PAGE_JOBS);
  show(byId("past"), "job", shown, (job) => job.id, fillJob);
  write(document, "#range", `${first + 1} to ${first + shown.length} of ${matching.length}`);
  byId("pager").hidden = matching.length <= PAGE_JOBS;
  byId("newer").disabled = page === 0;
  byId("older").disabled = first + shown.length === matching.length;
}

async function refresh() {
  const [{workers, lost}, {jobs}] = await Promise.all([call("GET", "/api/v1/workers"), call("GET", "/api/v1/jobs")]);
  const inState = (state) => jobs.filter((job) => job.state === state);
  show(byId("workers"), "worker", workers, (worker) => worker.name, fillWorker);
  show(byId("lost"), "loss", lost, (loss) => loss.name + loss.time, fillLoss);
  byId("losses").hidden = lost.length === 0;
  show(byId("active"), "job", [...inState("running"), ...inState("queued")], (job) => job.id, fillJob);
  pastJobs = jobs.filter((job) => !isActive(job)).reverse();
  showPast(page);
  notify("");
}

function poll() {
  refresh().catch((error) => notify(error.message)).finally(() => setTimeout(poll, POLL_MILLIS));
}

byId("search").oninput = () => showPast(0);
byId("outcome").onchange = () => showPast(0);
byId("newer").onclick = () => showPast(page - 1);
byId("older").onclick = () => showPast(page + 1);
poll();
