// The form of settings, built from the catalog's description of them.

import { byId, capitalised, chooser, el, field, fill, markInvalid, textBox } from "./dom.js";
import { catalog } from "./transport.js";
import { TABLE_SETTINGS } from "./table.js";

/** These are set beside the table, or in the scenario's form. */
const SET_ELSEWHERE = [...TABLE_SETTINGS, "set", "acts_per_partner", "size_estimate"];

/** The two settings that the one field for the group's size stands for. */
const SIZES = [["group_size", "At least and at most"], ["size_estimate", "A 95% interval"]];

/** Each makes a control from its field and value. Its `set` takes undefined for the default. */
const CONTROLS = {
  switch({ control }, value, set, id) {
    const onchange = ({ target }) => set(target.checked === control.is_on ? undefined : target.checked);
    return el("input", { id, type: "checkbox", checked: value ?? control.is_on, onchange });
  },
  choice({ control }, value, set, id) {
    const options = control.choices.map(({ name, help }) => [name, help ? `${name}: ${help}` : name]);
    return chooser([["", "Default"], ...options], value ?? "", (name) => set(name || undefined), { id });
  },
  number: (_, value, set, id) => textBox(value, (text) => set(text.trim() || undefined), { id, inputmode: "decimal" }),
  text: (_, value, set, id) => textBox(value, (text) => set(text.trim() || undefined), { id }),
  lines({ form }, value, set, id) {
    const oninput = ({ target }) => set(target.value.trim() ? target.value.trim().split(/\s*\n\s*/) : undefined);
    return el("textarea", { id, rows: 2, placeholder: `${form}, one to a line`, oninput }, value?.join("\n"));
  },
};

/** Two boxes, for a range or a pair of numbers. */
function pair({ label, control }, value, set, id, help, kind) {
  // An answer to a question is text, in which one number stands for both ends.
  const given = typeof value === "string" ? value.split(":") : (value ?? [""]);
  const ends = [given[0], given.at(-1)];
  const box = (name, end) => {
    const change = (text) => {
      ends[end] = text.trim();
      set(ends.some(Boolean) ? [...ends] : undefined);
    };
    return textBox(ends[end], change, { id: end ? `${id}-2` : id, inputmode: "decimal", "aria-label": `${label}, ${name}`, "aria-describedby": `${id}-help` });
  };
  const [first, second] = (control.is_range ? ["from", "to"] : ["first", "second"]).map(box);
  const row = el("div", { class: "row" }, first, el("span", {}, control.is_range ? "to" : "and"), second);
  return el("fieldset", { class: "field" }, el("legend", {}, label), kind, row, el("small", { id: `${id}-help` }, help));
}

/** A box to tick for each of several choices. */
function several({ label, control }, value, set, id, help) {
  const chosen = new Set(value);
  const box = ({ name, help: words }) => {
    const onchange = ({ target }) => {
      chosen[target.checked ? "add" : "delete"](name);
      set(chosen.size ? [...chosen] : undefined);
    };
    return el("label", { class: "tick" }, el("input", { id: `${id}-${name}`, type: "checkbox", checked: chosen.has(name), onchange }), " ", words);
  };
  return el("fieldset", { class: "field" }, el("legend", {}, label), control.choices.map(box), el("small", {}, help));
}

/** One field for the group's size, with a choice of what its two numbers mean. */
function size(about, settings, changed) {
  let name = "size_estimate" in settings ? "size_estimate" : "group_size";
  const put = (value, chosen = name) => {
    delete settings[name];
    name = chosen;
    if (value) settings[name] = value;
    changed();
  };
  const kind = chooser(SIZES, name, (chosen) => put(settings[name], chosen), { id: "size-kind", "aria-label": "What the two numbers are" });
  const help = "Everyone in the group, infected or not. Without it, the surveys must fix the scale themselves.";
  return pair(about, settings[name], put, "setting-group_size", help, kind);
}

/** `changed` is called once `settings` has been updated. */
export function showSettings({ analysis, settings }, changed) {
  const { fields, main } = catalog.analyses[analysis];
  const control = (about) => {
    if (about.name === "group_size") return size(about, settings, changed);
    const set = (value) => {
      if (value === undefined) delete settings[about.name];
      else settings[about.name] = value;
      changed();
    };
    const id = `setting-${about.name}`;
    // Help that starts with the methods that it applies to reads better with them last.
    const [, methods, text] = about.help.match(/^(?:([a-z, ]+): )?(.*)$/s);
    const sentences = [capitalised(text), methods && !main.includes(about.name) && `Only for ${methods}`, about.default && `Default: ${about.default}`];
    const help = sentences.filter(Boolean).map((sentence) => sentence.replace(/([^?])$/, "$1.")).join(" ");
    if (about.control.kind === "pair") return pair(about, settings[about.name], set, id, help);
    if (about.control.kind === "several") return several(about, settings[about.name], set, id, help);
    return field(about.label, CONTROLS[about.control.kind](about, settings[about.name], set, id), help);
  };
  // The table of draws offers no roles, so its chain and draw columns are named here.
  const isRead = ({ name }) => analysis !== "simulate" || !catalog.reading.includes(name);
  const isHere = ({ name }) => !main.includes(name) && (!SET_ELSEWHERE.includes(name) || (analysis === "diagnose" && name === "column"));
  const sections = new Map();
  for (const about of fields.filter(isRead).filter(isHere)) {
    const heading = about.section || "Other settings";
    sections.set(heading, [...(sections.get(heading) ?? []), about]);
  }
  const folded = [...sections].sort(([a], [b]) => (a === "Other settings") - (b === "Other settings"));
  const unfolded = [...byId("settings").querySelectorAll("details[open] summary")].map(({ textContent }) => textContent);
  fill(
    byId("settings"),
    main.map((name) => control(fields.find((about) => about.name === name))),
    folded.map(([heading, members]) => el("details", { open: unfolded.includes(heading) }, el("summary", {}, heading), members.map(control))),
  );
}

/** Marks the setting that a problem names, and says whether there is one. */
export function markSetting({ setting, message }) {
  const id = `setting-${setting === "size_estimate" ? "group_size" : setting}`;
  const controls = [byId(id), byId(`${id}-2`)].filter(Boolean);
  controls.forEach((control) => markInvalid(control, message));
  return controls.length > 0;
}
