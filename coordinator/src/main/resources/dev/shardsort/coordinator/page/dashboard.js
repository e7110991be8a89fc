// Fills the dashboard from the HTTP API. What the API says is only ever set as textContent.
"use strict";

const POLL_MILLIS = 1000;
const TIMEOUT_MILLIS = 10000;
const PAGE_JOBS = 10;
const UNITS = ["B", "kB", "MB", "GB", "TB", "PB"];

const LISTED_INPUTS = 5;
const LOSS_MILLIS = 3600000;
const NO_ANSWER = "The coordinator does not answer.";

let pastJobs = [];
let page = 0;

function bytes(count) {
  const unit = Math.min(UNITS.length - 1, Math.floor(Math.log10(Math.max(1, count)) / 3));
  return `${Number((count / 1000 ** unit).toPrecision(3))} ${UNITS[unit]}`;
}

/** Memory has the unit of -S, as in `shardsort status`. */
function mebibytes(count) {
  return `${Math.floor(count / 2 ** 20).toLocaleString("en")} MiB`;
}

function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function seconds(millis) {
  return millis < 60000 ? `${(millis / 1000).toFixed(2)} s` : `${Math.floor(millis / 60000)} min ${Math.floor(millis / 1000) % 60} s`;
}

function jobPath(job) {
  return `/api/v1/jobs/${encodeURIComponent(job.id)}`;
}

async function call(method, path) {
  const response = await fetch(path, {method, signal: AbortSignal.timeout(TIMEOUT_MILLIS)}).catch(() => {
    throw new Error(NO_ANSWER);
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
  const jobs = worker.jobs.length ? `, at ${counted(worker.jobs.length, "job")}` : "";
  write(entry, ".detail", `${counted(worker.cores, "core")}, pid ${worker.pid}${jobs}`);
  write(entry, ".folder", worker.folder ? `Own folder: ${worker.folder}` : "");
  const isOver = worker.residentBytes > worker.allowedBytes;
  write(entry, ".memory span", `${mebibytes(worker.residentBytes)} in use, ${isOver ? "above" : "within"} the ` +
    `${mebibytes(worker.allowedBytes)} that its budget of ${mebibytes(worker.budgetBytes)} allows`);
  write(entry, ".warning", worker.trouble ?? "");
  // What is allowed fills three quarters of the gauge, which turns red beyond that.
  Object.assign(entry.querySelector("meter"),
    {max: worker.allowedBytes * 4 / 3, high: worker.allowedBytes, optimum: 0, value: worker.residentBytes});
}

/** Workers with a folder stay until they return. Others stay for an hour, unless they were stopped. */
function missingWorkers(away, lost) {
  const absent = away.map(({folder, name}) => ({
    name: folder,
    state: "away",
    reason: `Jobs that use workers:// wait for it. If it is gone for good: shardsort retire ${folder}`,
    origin: `Was ${name}`,
  }));
  const recent = lost.filter((loss) => !loss.stopped && !away.some(({name}) => name === loss.name) &&
    Date.now() - new Date(loss.time) < LOSS_MILLIS);
  return [...absent, ...recent.map((loss) => ({...loss, state: "lost", origin: new Date(loss.time).toLocaleString()}))];
}

function fillLoss(entry, loss) {
  fillHeading(entry, loss.name, loss.state);
  write(entry, ".warning", loss.reason);
  write(entry, ".origin", loss.origin);
}

function describe(job) {
  if (job.state === "queued") {
    return job.missingInputs.length ? `${bytes(job.uploadedBytes)} received` : `${job.jobsAhead} ahead of it on the same files`;
  }
  if (job.state === "running") {
    const {phase, doneBytes, totalBytes} = job.progress;
    const share = totalBytes ? `, ${Math.floor(100 * doneBytes / totalBytes)}% of ${bytes(totalBytes)}` : "";
    return `${job.waitingFor ? `Waiting for ${job.waitingFor}` : phase}${share}, after ${seconds(job.elapsedMillis)}`;
  }
  if (job.clientFailure) {
    return `Its client gave up: ${job.clientFailure}`;
  }
  return job.error ?? `${job.records.toLocaleString("en")} record${job.records === 1 ? "" : "s"} read, ${bytes(job.bytes)} in ${seconds(job.totalMillis)}`;
}

/** The word on a job's card. A job whose output never arrived is not shown as done. */
function stateOf(job) {
  return job.clientFailure ? "given up" : job.waitingFor ? "waiting" : job.state;
}

function isKept(job) {
  return job.state === "done" && job.outputBytes !== undefined;
}

function filesOf(job) {
  const more = job.inputs.length - LISTED_INPUTS;
  const inputs = `Inputs: ${job.inputs.slice(0, LISTED_INPUTS).join(", ")}${more > 0 ? ` and ${more} more` : ""}`;
  const fetched = isKept(job) ? `${bytes(job.outputBytes)} kept on the coordinator` :
    isActive(job) ? "to be fetched from the coordinator" : "none is kept";
  const output = job.output ?? (job.outputName ? `${job.outputName}, on the client${isKept(job) ? `; ${fetched}` : ""}` : fetched);
  return `${job.inputs.length > 1 ? `${inputs}\n` : ""}Output: ${output}`;
}

function originOf(job) {
  return [job.id, new Date(job.submitted).toLocaleString(), job.detached && "detached",
    job.restarts && `restarted ${counted(job.restarts, "time")}`].filter(Boolean).join(", ");
}

function isActive(job) {
  return job.state === "queued" || job.state === "running";
}

/** A bar for each worker, of how long it was at each phase. */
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

/** Asks first. A failure stays on the job's card until the next try. */
function remove(entry, question, path, what) {
  if (confirm(question)) {
    write(entry, ".failure", "");
    call("DELETE", path).then(update, (error) => write(entry, ".failure", `${what} failed. ${error.message}`));
  }
}

function fillJob(entry, job) {
  if (!entry.dataset.state) {
    entry.querySelector("details").open = isActive(job);
  }
  fillHeading(entry, job.input || job.id, stateOf(job));
  write(entry, ".detail", describe(job));
  write(entry, ".files", filesOf(job));
  write(entry, ".options", job.typedOptions);
  write(entry, ".remark", (job.warnings ?? []).join("\n"));
  write(entry, ".origin", originOf(job));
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

  const cancel = entry.querySelector(".cancel");
  cancel.hidden = !isActive(job);
  cancel.onclick = () => remove(entry, `Cancel the sort of ${job.input}? Its work so far is lost.`, `${jobPath(job)}?keep=always`, "The cancel");

  const drop = entry.querySelector(".drop");
  drop.hidden = !isKept(job);
  drop.onclick = () => remove(entry, `Drop the output of ${job.input}? It can then no longer be fetched.`, `${jobPath(job)}/output`, "The drop");
}

function matches(job, words) {
  const text = [...job.inputs, filesOf(job), job.typedOptions, describe(job), ...job.warnings ?? [], stateOf(job), originOf(job)]
    .join(" ").toLowerCase();
  return words.every((word) => text.includes(word));
}

function showPast(wantedPage) {
  const words = byId("search").value.toLowerCase().split(/\s+/);
  const matching = pastJobs.filter((job) => stateOf(job).includes(byId("outcome").value) && matches(job, words));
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
  const [{workers, lost, away}, {jobs}] = await Promise.all([call("GET", "/api/v1/workers"), call("GET", "/api/v1/jobs")]);
  const inState = (state) => jobs.filter((job) => job.state === state);
  show(byId("workers"), "worker", workers, (worker) => worker.name, fillWorker);
  const missing = missingWorkers(away, lost);
  byId("workers").dataset.empty =
    `${lost.length + away.length ? "None is left" : "None has joined"}. Start one with: shardsort worker --join HOST:PORT`;
  show(byId("lost"), "loss", missing, (loss) => loss.name, fillLoss);
  byId("losses").hidden = missing.length === 0;
  show(byId("active"), "job", [...inState("running"), ...inState("queued")], (job) => job.id, fillJob);
  pastJobs = jobs.filter((job) => !isActive(job)).reverse();
  showPast(page);
  notify("");
}

function update() {
  return refresh().catch((error) => notify(error.message === NO_ANSWER ? `${NO_ANSWER} This is what it last said.` : error.message));
}

function poll() {
  update().finally(() => setTimeout(poll, POLL_MILLIS));
}

byId("search").oninput = () => showPast(0);
byId("outcome").onchange = () => showPast(0);
byId("newer").onclick = () => showPast(page - 1);
byId("older").onclick = () => showPast(page + 1);
poll();
