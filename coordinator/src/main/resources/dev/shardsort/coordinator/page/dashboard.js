// Fills the dashboard from the HTTP API. What the API says is only ever set as textContent.
"use strict";

const POLL_MILLIS = 1000;
const TIMEOUT_MILLIS = 10000;
const UNITS = ["B", "kB", "MB", "GB", "TB", "PB"];

function bytes(count) {
  const unit = Math.min(UNITS.length - 1, Math.floor(Math.log10(Math.max(1, count)) / 3));
  return `${Number((count / 1000 ** unit).toPrecision(3))} ${UNITS[unit]}`;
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
function show(listId, templateId, items, keyOf, fill) {
  const list = document.getElementById(listId);
  const entries = new Map([...list.children].map((entry) => [entry.dataset.key, entry]));
  const keys = new Set(items.map(keyOf));
  entries.forEach((entry, key) => keys.has(key) || entry.remove());
  items.forEach((item, index) => {
    const entry = entries.get(keyOf(item)) ??
      document.getElementById(templateId).content.firstElementChild.cloneNode(true);
    entry.dataset.key = keyOf(item);
    entry.dataset.state = item.state;
    write(entry, ".state", item.state);
    fill(entry, item);
    if (list.children[index] !== entry) {
      list.insertBefore(entry, list.children[index] ?? null);
    }
  });
}

function fillWorker(entry, worker) {
  write(entry, ".name", worker.name);
  write(entry, ".detail", `${worker.cores} ${worker.cores === 1 ? "core" : "cores"}, pid ${worker.pid}`);
  write(entry, ".memory", `${bytes(worker.residentBytes)} in use, budget ${bytes(worker.budgetBytes)}`);
  entry.querySelector("progress").value = worker.residentBytes / Math.max(1, worker.budgetBytes);
}

function describe(job) {
  if (job.state === "queued") {
    return job.uploadedBytes ? `${bytes(job.uploadedBytes)} received` : "waiting";
  }
  if (job.state === "running") {
    const {phase, doneBytes, totalBytes} = job.progress;
    return totalBytes ? `${phase}, ${Math.floor(100 * doneBytes / totalBytes)}% of ${bytes(totalBytes)}` : phase;
  }
  return job.error ??
    `${job.records.toLocaleString("en")} records, ${bytes(job.bytes)} in ${(job.totalMillis / 1000).toFixed(2)} s`;
}

function isActive(job) {
  return job.state === "queued" || job.state === "running";
}

function fillJob(entry, job) {
  write(entry, ".name", job.input);
  write(entry, ".detail", describe(job));
  write(entry, ".origin", `${job.id}, ${new Date(job.submitted).toLocaleString()}`);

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
  button.onclick = () => call("DELETE", jobPath(job)).then(refresh).catch((error) => notify(error.message));
}

async function refresh() {
  const [{workers}, {jobs}] = await Promise.all([call("GET", "/api/v1/workers"), call("GET", "/api/v1/jobs")]);
  const inState = (state) => jobs.filter((job) => job.state === state);
  show("workers", "worker", workers, (worker) => worker.name, fillWorker);
  show("active", "job", [...inState("running"), ...inState("queued")], (job) => job.id, fillJob);
  show("past", "job", jobs.filter((job) => !isActive(job)).reverse(), (job) => job.id, fillJob);
  notify("");
}

function poll() {
  refresh().catch((error) => notify(error.message)).finally(() => setTimeout(poll, POLL_MILLIS));
}

poll();
