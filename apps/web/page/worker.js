// Does one job at a time, off the page's thread. Each message to the page is a line of a reply, or a file.

import { Upload, catalog, initSync } from "undercount:bindings";

/** A worker never gives memory back, so one that has grown this large is replaced. */
const MOST_KEPT_BYTES = 200e6;

let memory;
self.send = (line) => postMessage(JSON.parse(line));

async function perform({ module, task, request, files }) {
  memory ??= initSync({ module }).memory;
  if (task === "catalog") return { catalog: JSON.parse(catalog()) };
  const upload = new Upload();
  for (const file of files) upload.add(new Uint8Array(await file.arrayBuffer()));
  const bytes = upload.perform(task, request);
  return { file: bytes && new Blob([bytes], { type: "application/octet-stream" }) };
}

onmessage = async ({ data }) => {
  const end = await perform(data).catch(() => ({ trapped: true }));
  postMessage({ ...end, ended: true, isSpent: end.trapped || memory.buffer.byteLength > MOST_KEPT_BYTES });
};
