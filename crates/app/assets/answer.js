// The answer, the pinned result beside it, and the downloads.

import { button, byId, el, fill } from "./dom.js";

const DOWNLOADS = [
  ["report.html", "Report"],
  ["results.xlsx", "Excel"],
  ["results.csv", "CSV"],
  ["results.json", "JSON"],
  ["figures.zip", "Figures"],
  ["settings.toml", "Settings"],
];

/** Shows an answer, or clears the last. `files` are further downloads, as [name, text]. */
export function showAnswer(answer, files, download) {
  const unfolded = [...byId("answer").querySelectorAll("details")].map(({ open }) => open);
  // The one place where markup is taken in. The analysis has escaped every user's text in it.
  byId("answer").innerHTML = answer?.html ?? "";
  byId("answer").querySelectorAll("details").forEach((details, index) => (details.open ||= unfolded[index] ?? false));
  byId("downloads").hidden = byId("remake").hidden = !answer;
  byId("command").textContent = answer?.command ?? "";
  const link = ([name, text]) => button(text, () => download(name), { id: `download-${name}`, "aria-label": `Download ${text}` });
  fill(byId("downloads"), el("span", {}, "Download:"), [...DOWNLOADS, ...files].map(link));
}

/** An answer that is not for the present settings is dimmed, and cannot be saved or pinned. */
export function setStale(isStale) {
  byId("result").classList.toggle("stale", isStale);
  byId("answer").inert = isStale;
  for (const control of [byId("pin"), ...byId("downloads").querySelectorAll("button")]) control.disabled = isStale;
}

export function save(name, blob) {
  const href = URL.createObjectURL(blob);
  el("a", { href, download: name }).click();
  // The browser needs the address until it has begun to save.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Both answers have `choices`, a map from each setting's label to its value in words. */
export function showPinned(pinned, answer, unpin) {
  if (!pinned) return fill(byId("pinned"));
  const both = [pinned, answer];
  const row = (label, cells) => el("tr", {}, [label, ...cells].map((cell) => el("td", { class: "words" }, cell)));
  const labels = new Set(both.flatMap((each) => each?.numbers.map(({ label }) => label) ?? []));
  const number = (label) => row(label, both.map((each) => {
    const found = each?.numbers.find((other) => other.label === label);
    return found ? [el("strong", {}, found.value), el("small", {}, found.detail)] : "–";
  }));
  const choices = new Set(both.flatMap((each) => [...(each?.choices.keys() ?? [])]));
  const differing = [...choices].filter((label) => answer && pinned.choices.get(label) !== answer.choices.get(label));
  const body = el("tbody", {},
    differing.map((label) => row(label, both.map((each) => each.choices.get(label) ?? "not set"))),
    [...labels].map(number),
    row("How far to trust it", both.map((each) => each?.verdict ?? "–")));
  const head = el("tr", {}, ["Compared", "Pinned", "Now"].map((text) => el("th", { scope: "col", class: "words" }, text)));
  return fill(byId("pinned"), el("div", { class: "report" }, el("table", {}, el("thead", {}, head), body), button("Unpin", unpin, { id: "unpin" })));
}
