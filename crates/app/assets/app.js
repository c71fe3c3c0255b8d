// Ties the steps together: what has been entered, and the run that follows each change.

import { save, setStale, showAnswer, showPinned } from "./answer.js";
import { PASTED, listen, showData } from "./data.js";
import { byId, clearMarks, fill, problemBox } from "./dom.js";
import { fromEntries, inputsOf, toEntries } from "./entries.js";
import { forgetAnswers, showQuestions } from "./questions.js";
import { problemOf } from "./refusal.js";
import { markScenario, showScenario } from "./scenario.js";
import { markSetting, showSettings } from "./settings.js";
import { TABLE_SETTINGS, showTable } from "./table.js";
import { catalog, download, openScenario, promise, run } from "./transport.js";

/** Work that ends sooner than this needs no progress bar. */
const PATIENCE_MS = 250;
/** A half-typed value is often wrong, so a fault waits for a pause in the typing. */
const TYPING_MS = 500;

/** One paste can make several changes, which need only one run. */
const SETTLING_MS = 4;

/** A plan needs no data. It starts from one that can be changed. */
const PLAN = { sizes: "200, 250, 300", population: "3800", tested: "600", data_sets: "100" };

/** What has been entered for each question. Going to another and back loses nothing. */
const works = new Map();
let work;
/** Data that were dropped before a question was chosen. */
let early;
/** Aborts the run or the download under way. Only the newest is ever shown. */
let current = new AbortController();

const job = () => ({ analysis: work.analysis, settings: work.settings, ...(work.form ? { scenario: toEntries(work.form) } : { files: work.source.files, example: work.source.example }) });
const readingKey = () => JSON.stringify([...catalog.reading, "positives"].map((name) => work.settings[name]));

/** The data and each setting in words, for telling a pinned result from the next. */
function choices() {
  const words = (value) => (Array.isArray(value) ? value.join(", ") : typeof value === "object" ? Object.entries(value).map((pair) => pair.join(": ")).join(", ") : ({ true: "yes", false: "no" }[value] ?? String(value)));
  const fields = catalog.analyses[work.analysis].fields.filter(({ name }) => name in work.settings);
  const labels = new Map(work.form && inputsOf(work.form));
  return new Map([
    ["Data", work.source.example ?? work.source.files.map(({ name }) => name).join(", ")],
    ...fields.map(({ name, label, control }) => [label, control.is_range ? [work.settings[name]].flat().join(" to ") : words(work.settings[name])]),
    ...(job().scenario ?? []).map(({ keys, value }) => [labels.get(keys.join(".")) ?? keys.join(", "), words(value)]),
  ]);
}

function setStatus(text, { isBusy = false, canRepeat = false } = {}) {
  const hadFocus = document.activeElement.matches("#cancel, #again");
  byId("status").textContent = text;
  byId("progress").hidden = byId("cancel").hidden = !isBusy;
  byId("again").hidden = !canRepeat;
  if (hadFocus) byId(isBusy ? "cancel" : canRepeat ? "again" : "pin").focus();
}

function clearProblem() {
  fill(byId("problem"));
  fill(byId("table-problem"));
  clearMarks();
}

function showProblem(problem) {
  clearProblem();
  const isOfTable = !markSetting(problem) && problem.cell && work.table;
  fill(byId(isOfTable ? "table-problem" : "problem"), problemBox(work.form ? markScenario(work.form, problem) : problem));
  setStatus(isOfTable ? "There is no answer until the table above can be read." : "There is no answer for these settings.", { canRepeat: !problem.code || problem.code === "busy" });
}

/** Runs `task` in place of whatever is under way, and shows progress if it takes long. */
async function attempt(task, onError) {
  current.abort();
  const { signal } = (current = new AbortController());
  byId("progress").removeAttribute("value");
  const slow = setTimeout(() => signal.aborted || setStatus("Working…", { isBusy: true }), PATIENCE_MS);
  try {
    await new Promise((resume) => setTimeout(resume, SETTLING_MS));
    signal.throwIfAborted();
    await task(signal);
  } catch (error) {
    clearTimeout(slow);
    if (!signal.aborted) onError(problemOf(error), signal);
  }
  clearTimeout(slow);
}

function present() {
  const files = [work.form && ["scenario.toml", "Scenario"], work.source?.pasted && [PASTED, "Pasted data"]].filter(Boolean);
  showAnswer(work.answer, files, fetchFile);
  showQuestions(work, () => {
    showSettings(work, update);
    update();
  });
  showPinned(work.pinned, work.answer, () => pin(undefined));
}

function pin(answer) {
  work.pinned = answer;
  showPinned(work.pinned, work.answer, () => pin(undefined));
  byId("pin").focus();
}

/** The outcome of new data would otherwise be out of sight, below the place where they were chosen. */
function reveal() {
  if (work.isUnseen) byId(work.table ? "table" : "work").scrollIntoView();
  work.isUnseen = false;
}

function update() {
  const key = readingKey();
  work.isCurrent = false;
  const hear = ({ table, progress }) => {
    if (table) drawTable((work.table = table));
    if (progress) Object.assign(byId("progress"), { max: progress.steps, value: progress.done });
  };
  const succeed = async (signal) => {
    const wantsTable = work.tableKey !== key;
    if (wantsTable) work.tableKey = undefined;
    const dim = setTimeout(() => signal.aborted || work.isCurrent || setStale(true), PATIENCE_MS);
    work.answer = { ...(await run({ ...job(), wants_table: wantsTable }, signal, hear)), choices: choices() };
    clearTimeout(dim);
    [work.tableKey, work.isCurrent] = [key, true];
    clearProblem();
    present();
    setStale(false);
    setStatus("Up to date.");
    reveal();
  };
  const fail = (problem, signal) => {
    // The table may now have a mark on it, which the next run must clear.
    if (problem.cell) work.tableKey = undefined;
    const show = () => {
      if (signal.aborted) return;
      setStale(true);
      showProblem(problem);
      reveal();
    };
    setTimeout(show, document.activeElement.matches("input[type=text], textarea") ? TYPING_MS : 0);
  };
  attempt(succeed, fail);
}

function fetchFile(name) {
  if (!work.isCurrent) return;
  const task = async (signal) => {
    save(name, name === PASTED ? work.source.files[0] : await download(name, job(), signal));
    clearProblem();
    setStatus(`Saved ${name}.`);
  };
  attempt(task, (problem) => {
    fill(byId("problem"), problemBox(problem));
    setStatus(`${name} was not saved.`);
  });
}

function drawTable() {
  const reset = () => {
    for (const name of TABLE_SETTINGS) delete work.settings[name];
    work.filters = [];
    byId("add-filter")?.focus();
    update();
  };
  showTable(work, update, reset);
}

/** Draws every step for the present question. */
function draw() {
  current.abort();
  showData(work);
  drawTable();
  byId("work").hidden = !work.source;
  showSettings(work, update);
  showScenario(work.form, update);
  clearProblem();
  present();
  setStale(true);
  setStatus("");
  if (work.source) update();
}

async function take(source, isUnseen = !source.pasted) {
  const taker = work;
  if (!taker || taker.analysis === "simulate") {
    early = source;
    byId("early").textContent = `Now choose the question for ${source.files.map(({ name }) => name).join(", ")}.`;
    return;
  }
  if (taker.analysis === "transmission") taker.form = fromEntries(await openScenario(source));
  // A file of the same name is the same table mended, so the choices about it still hold.
  const names = (each) => JSON.stringify([each?.example, each?.files?.map(({ name }) => name)]);
  if (names(source) !== names(taker.source)) {
    catalog.reading.forEach((name) => delete taker.settings[name]);
    forgetAnswers(taker.settings);
    Object.assign(taker, { filters: [], table: undefined, answer: undefined });
  }
  Object.assign(taker, { source, pasted: source.pasted ?? taker.pasted, tableKey: undefined, isUnseen });
  if (taker === work) draw();
}

async function ask(analysis) {
  const plan = analysis === "simulate" && { settings: { ...PLAN }, source: { files: [] } };
  if (!works.has(analysis)) works.set(analysis, { analysis, settings: {}, filters: [], pasted: "", ...plan });
  work = works.get(analysis);
  fill(byId("data-problem"));
  fill(byId("early"));
  draw();
  const first = early ?? (analysis === "transmission" && !work.source && { example: catalog.analyses[analysis].examples[0].name });
  const isUnseen = Boolean(early);
  early = undefined;
  if (first) await take(first, isUnseen).catch((error) => fill(byId("data-problem"), problemBox(problemOf(error))));
}

byId("promise").textContent = promise;
listen(take);
byId("question").addEventListener("change", ({ target }) => ask(target.value));
byId("again").addEventListener("click", update);
byId("pin").addEventListener("click", () => work.isCurrent && pin(work.answer));
byId("cancel").addEventListener("click", () => {
  current.abort();
  setStale(!work.isCurrent);
  setStatus("Cancelled.", { canRepeat: !work.isCurrent });
});
// A browser may bring back the question when the page is reloaded.
const chosen = document.querySelector("#question :checked");
if (chosen) ask(chosen.value);
document.body.dataset.ready = "";
