// The step in which data are chosen: dropped, picked, pasted or taken from the examples.

import { button, byId, capitalised, el, fill, problemBox } from "./dom.js";
import { Refusal, problemOf } from "./refusal.js";
import { catalog } from "./transport.js";

export const PASTED = "pasted.txt";

const NEEDS = {
  removal: "A table with a row for each round: its period, the number tested and the number positive. Excel, CSV and most other layouts are read.",
  ode: "A table with a row for each year: all diagnoses and those with AIDS, and CD4 counts if you have them. Or a list of cases, or the ECDC tool’s zip or folder.",
  transmission: "The form below starts from a published example. Put in your own numbers, or open a scenario file that you saved before.",
  survival: "A table with a row for each person: the time followed, and whether the event happened.",
  diagnose: "Draws as CSV with a column for the chain, CmdStan’s files, or a CODA index with its chain files.",
};

let take = () => {};

function unreadable() {
  throw new Refusal({ message: "that cannot be read", hint: "choose the file again, or a folder's files all at once" });
}

/** Copies are kept, since a browser cannot read a file again once it has changed on disk. */
async function copies(files) {
  if (files.reduce((sum, file) => sum + file.size, 0) > catalog.most_bytes) {
    throw new Refusal({ message: `the app takes up to ${catalog.most_bytes / 1e6} MB at once`, hint: "save only the columns that are needed, or use the command line" });
  }
  const copy = async (file) => new File([await file.arrayBuffer()], file.name);
  return Promise.all(files.map(copy)).catch(unreadable);
}

let latest = 0;

async function offer(source) {
  const turn = (latest += 1);
  try {
    const ready = await source;
    if (turn !== latest) return;
    fill(byId("data-problem"));
    await take(ready);
  } catch (error) {
    fill(byId("data-problem"), problemBox(problemOf(error)));
  }
}

const promised = (call) => new Promise((resolve, reject) => call(resolve, reject));

/** The files that lie directly in a folder, or else the file itself. */
async function ofEntry(entry) {
  if (entry.isFile) return promised((...ends) => entry.file(...ends));
  const [reader, found] = [entry.createReader(), []];
  // A reader gives the entries in batches, and then an empty one.
  for (;;) {
    const batch = await promised((...ends) => reader.readEntries(...ends));
    if (!batch.length) return Promise.all(found.filter(({ isFile }) => isFile).map(ofEntry));
    found.push(...batch);
  }
}

/** The same by handles, since Chrome reads no entries for a page that was opened from a disk. */
async function ofHandle(handle) {
  if (handle.kind === "file") return handle.getFile();
  const found = [];
  for await (const each of handle.values()) if (each.kind === "file") found.push(await each.getFile());
  return found;
}

/** The files of what was dropped, less the hidden ones. The items last only until the first wait. */
async function dropped(items) {
  const each = items.map((item) => item.getAsFileSystemHandle?.().then(ofHandle) ?? ofEntry(item.webkitGetAsEntry()));
  const all = (await Promise.all(each).catch(unreadable)).flat().filter(({ name }) => !name.startsWith("."));
  if (!all.length) throw new Refusal({ message: "that folder holds no files" });
  return { files: await copies(all) };
}

function offerDropped({ items, files }) {
  const held = [...items].filter((item) => item.webkitGetAsEntry());
  if (held.some((item) => item.webkitGetAsEntry().isDirectory)) offer(dropped(held));
  else offerFiles(files);
}

const offerFiles = (files) => files.length && offer(copies([...files]).then((held) => ({ files: held })));

/** From now on `onSource` hears each choice, as `{files}` or `{example}`. */
export function listen(onSource) {
  take = onSource;
  byId("limit").textContent = `, of up to ${catalog.most_bytes / 1e6} MB`;
  byId("files").addEventListener("change", ({ target }) => {
    offerFiles(target.files);
    // Choosing the same file again, once it is mended, must count as a change.
    target.value = "";
  });
  byId("pasted").addEventListener("input", ({ target: { value } }) => value.trim() && offer({ files: [new File([value], PASTED)], pasted: value }));
  for (const kind of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(kind, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", kind === "dragover");
      if (kind === "drop") offerDropped(event.dataTransfer);
    });
  }
}

export function showData({ analysis, source, pasted }) {
  const { examples } = catalog.analyses[analysis];
  byId("data").hidden = analysis === "simulate";
  byId("needs").textContent = NEEDS[analysis];
  byId("pasting").hidden = analysis === "transmission";
  if (byId("pasted").value !== pasted) byId("pasted").value = pasted;
  const choice = ({ name, about }) => button(capitalised(name), () => offer({ example: name }), { id: `example-${name}`, title: about });
  fill(byId("examples"), examples.length > 0 && [el("span", {}, "Or take an example:"), examples.map(choice)]);
  const example = examples.find(({ name }) => name === source?.example);
  const names = source?.pasted ? "the pasted cells" : source?.files?.map((file) => file.name).join(", ");
  byId("loaded").textContent = example ? `Example. ${example.about}.` : names ? `Using ${names}` : "";
}
