// Talks to a Web Worker that holds the analyses as WebAssembly. Both are inside this file, so it works from
// a disk. Aborting a job ends its worker, since one that is busy hears nothing.

import { Refusal } from "./refusal.js";
import workerText from "undercount:worker";

/** What the banner says of the user's data. */
export const promise = "All the work is done inside this page, and your browser forbids it every connection, so your files cannot leave this computer.";

const KEPT = "what you entered is still here";
const PANICKED = {
  message: "the job failed, through a damaged file or a bug in undercount",
  hint: `${KEPT}. If the data are a workbook, save it again as CSV; otherwise please report it`,
};
const TOO_LARGE = {
  message: "the job needs more memory than this browser gives it",
  hint: `${KEPT}. Try fewer groups, columns or iterations, or use the command line`,
};
const TOO_OLD = "This browser cannot run undercount. It needs WebAssembly, and Chrome, Edge, Firefox or Safari from 2023 or later.";

async function compile() {
  const text = document.getElementById("module").textContent;
  const bytes = Uint8Array.fromBase64?.(text) ?? Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

const address = URL.createObjectURL(new Blob([workerText], { type: "text/javascript" }));
let module;
/** A worker that has nothing to do. */
let idle;

/** Gives the worker's last message, with the reply's last `line`. `hear` gets the table and the progress. */
function post(task, { files = [], ...request }, signal, hear = () => {}) {
  const [worker, lines] = [idle ?? new Worker(address), []];
  idle = undefined;
  return new Promise((resolve, reject) => {
    const end = (isSpent) => {
      signal?.removeEventListener("abort", abort);
      worker.onmessage = worker.onerror = null;
      if (isSpent || idle) worker.terminate();
      else idle = worker;
    };
    const fail = (error) => {
      end(true);
      reject(error);
    };
    const abort = () => fail(signal.reason);
    signal?.addEventListener("abort", abort);
    worker.onerror = () => fail(new Refusal(TOO_LARGE));
    worker.onmessage = ({ data }) => {
      if (data.trapped) return fail(new Refusal(lines.some(({ panicked }) => panicked) ? PANICKED : TOO_LARGE));
      if (!data.ended) return data.table || data.progress ? hear(data) : lines.push(data);
      end(data.isSpent);
      return resolve({ ...data, line: lines.at(-1) ?? {} });
    };
    worker.postMessage({ module, task, files, request: JSON.stringify({ ...request, names: files.map(({ name }) => name) }) });
  }).then((reply) => {
    if (reply.line.problem) throw new Refusal(reply.line.problem);
    return reply;
  });
}

async function start() {
  module = await compile();
  return (await post("catalog", {})).catalog;
}

export const catalog = await start().catch((error) => {
  document.getElementById("early").textContent = TOO_OLD;
  throw error;
});

/** Runs an analysis and gives its answer. `hear` gets each line that comes before that. */
export const run = async (job, signal, hear) => (await post("run", job, signal, hear)).line.answer;

export const download = async (name, job, signal) => (await post(name, job, signal)).file;

/** The entries of a scenario, from a file or an example. */
export const openScenario = async (source) => (await post("scenario", { analysis: "transmission", ...source })).line.entries;
