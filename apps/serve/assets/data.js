// The step in which data are chosen: dropped, picked, pasted or taken from the examples.

import { button, byId, capitalised, el, fill, problemBox } from "./dom.js";
import { Refusal, catalog, problemOf } from "./server.js";

export const PASTED = "pasted.txt";

const NEEDS = {
  removal: "A table with a row for each round: its period, the number tested and the number positive. Excel, CSV and most other layouts are read.",
  ode: "A table with a row for each year: all diagnoses and those with AIDS, and CD4 counts if you have them. Or a list of cases, or the ECDC tool’s zip or folder.",
  transmission: "The form below starts from a published example. Put in your own numbers, or open a scenario file that you saved before.",
  survival: "A table with a row for each person: the time followed, and whether the event happened.",
  diagnose: "Draws as CSV with a column for the chain, CmdStan’s files, or a CODA index with its chain files.",
};

let take = () => {};

/** Copies are kept, since a browser cannot read a file again once it has changed on disk. */
async function copies(files) {
  if (files.reduce((sum, file) => sum + file.size, 0) > catalog.most_bytes) {
    throw new Refusal({ message: `the app takes up to ${catalog.most_bytes / 1e6} MB at once`, hint: "use the command line for more" });
  }
  const copy = async (file) => new File([await file.arrayBuffer()], file.name);
  return Promise.all(files.map(copy)).catch(() => {
    throw new Refusal({ message: "that cannot be read", hint: "choose the file again" });
  });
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

/** The files of what was dropped, with those that lie directly in any folder. Hidden ones are left out. */
async function dropped(entries) {
  const promised = (call) => new Promise((resolve, reject) => call(resolve, reject));
  const within = async (folder) => {
    const [reader, found] = [folder.createReader(), []];
    // A reader gives the entries in batches, and then an empty one.
    for (;;) {
      const batch = await promised((...ends) => reader.readEntries(...ends));
      if (!batch.length) return found.filter(({ isFile, name }) => isFile && !name.startsWith("."));
      found.push(...batch);
    }
  };
  const all = (await Promise.all(entries.map((entry) => (entry.isDirectory ? within(entry) : entry)))).flat();
  if (!all.length) throw new Refusal({ message: "that folder holds no files" });
  return Promise.all(all.map((entry) => promised((...ends) => entry.file(...ends))));
}

function offerDropped({ items, files }) {
  const entries = [...items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
  if (entries.some(({ isDirectory }) => isDirectory)) offer(dropped(entries).then(copies).then((held) => ({ files: held })));
  else offerFiles(files);
}

const offerFiles = (files) => files.length && offer(copies([...files]).then((held) => ({ files: held })));

/** From now on `onSource` hears each choice, as `{files}` or `{example}`. */
export function listen(onSource) {
  take = onSource;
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
