// Talks to the server. Each request carries its files, and aborting it cancels its job.

import { Refusal } from "./refusal.js";

/** A cancelled job gives up its place within a moment, so a busy server is asked again. */
const BUSY_TRIES = 30;
const BUSY_PAUSE_MS = 150;

export const catalog = await (await fetch("catalog")).json();

/** What the banner says of the user's data. */
export const promise = "Your files stay on this computer.";

function lost() {
  const hint = "if undercount was stopped, start it again and open the address that it prints";
  throw new Refusal({ message: "the connection to undercount was lost", hint });
}

async function post(path, { files = [], ...request }, signal) {
  const body = new FormData();
  body.append("request", JSON.stringify({ ...request, names: files.map((file) => file.name) }));
  for (const file of files) body.append("file", file, "file");
  for (let tries = 1; ; tries += 1) {
    const response = await fetch(path, { method: "POST", body, signal }).catch(lost);
    if (response.ok) return response;
    if (response.status !== 429 || tries === BUSY_TRIES) throw new Refusal((await response.json()).problem);
    await new Promise((resume) => setTimeout(resume, BUSY_PAUSE_MS));
  }
}

/** Runs an analysis and gives its answer. `hear` gets each line that comes before that. */
export async function run(job, signal, hear) {
  const reader = (await post("run", job, signal)).body.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (;;) {
    const { value, done } = await reader.read().catch(lost);
    signal.throwIfAborted();
    if (done) lost();
    const lines = value.split("\n");
    lines[0] = pending + lines[0];
    pending = lines.pop();
    for (const line of lines.map((text) => JSON.parse(text))) {
      if (line.problem) throw new Refusal(line.problem);
      if (line.answer) return line.answer;
      hear(line);
    }
  }
}

export const download = async (name, job, signal) => (await post(`download/${name}`, job, signal)).blob().catch(lost);

/** The entries of a scenario, from a file or an example. */
export const openScenario = async (source) => (await (await post("scenario", { analysis: "transmission", ...source })).json()).entries;
