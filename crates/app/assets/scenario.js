// A venue scenario as a form.

import { button, byId, chooser, el, field, fill, markInvalid, textBox } from "./dom.js";
import { NAMED, inputsOf, labelsOf } from "./entries.js";
import { catalog } from "./transport.js";

/** The plain inputs under each heading, by their first key. */
const SECTIONS = [
  ["The population and the virus", ["population", "hiv", "main_partner", "closure", "partnership"]],
  ["Syphilis", ["syphilis"]],
  ["For a projection over years", ["dynamics", "stages", "awareness"]],
];

/** Draws the form. `changed` is called after each edit. */
export function showScenario(form, changed) {
  if (!form) return fill(byId("scenario"));
  let controls = 0;
  const nextId = () => `scenario-${(controls += 1)}`;
  const typed = (store) => (text) => {
    store(text);
    changed();
  };
  const reshaped = (change) => (value) => {
    change(value);
    showScenario(form, changed);
    changed();
  };
  const remove = (list, item, text) => button(text, reshaped(() => list.splice(list.indexOf(item), 1)), { id: nextId() });
  const number = (value, store, attributes) => textBox(value, typed(store), { id: nextId(), inputmode: "decimal", ...attributes });
  const input = (values, key, path, { words, help }) => field(words, number(values.get(key), (text) => values.set(key, text), { "data-path": path }), help);
  // A shorthand for several inputs is offered only where the file has it.
  const isOffered = (values, key) => values.has(key) || !/(^|\.)multiplier$|^closure/.test(key);
  const pathChooser = (item) => {
    const options = new Map([[item.path, item.path || "Choose an input"], ...inputsOf(form)]);
    return chooser([...options], item.path, reshaped((path) => (item.path = path)), { id: nextId(), "aria-label": "Input" });
  };
  const freeName = (list, stem) => {
    let index = list.length + 1;
    while (list.some(({ name }) => name === `${stem} ${index}`)) index += 1;
    return `${stem} ${index}`;
  };

  const plain = ([heading, firsts]) => {
    const labels = catalog.scenario.filter(({ path }) => firsts.includes(path.split(".")[0]) && isOffered(form.plain, path));
    return [heading, labels.map((label) => input(form.plain, label.path, label.path, label))];
  };
  const named = (kind) => {
    const one = (item) => {
      const rename = (name) => {
        const [from, to] = [item.name, name].map((each) => `${kind}.${each}.`);
        for (const user of [...form.ranges, ...form.policies.flatMap(({ changes }) => changes)]) {
          if (user.path.startsWith(from)) user.path = to + user.path.slice(from.length);
        }
        item.name = name;
      };
      const onchange = ({ target }) => setTimeout(reshaped(rename), 0, target.value.trim());
      const inputs = labelsOf(kind).map((label) => [label.path.slice(kind.length + 3), label]).filter(([key]) => isOffered(item.values, key));
      return el("div", { class: "item", role: "group", "aria-label": item.name },
        field("Name", textBox(item.name, () => {}, { id: nextId(), onchange })),
        inputs.map(([key, label]) => input(item.values, key, `${kind}.${item.name}.${key}`, label)),
        remove(form[kind], item, `Remove this ${NAMED[kind]}`));
    };
    // A copy of the last one is less to type than an empty one.
    const add = () => form[kind].push({ name: freeName(form[kind], NAMED[kind]), values: new Map(form[kind].at(-1)?.values) });
    return [form[kind].map(one), button(`Add a ${NAMED[kind]}`, reshaped(add), { id: `add-${NAMED[kind]}` })];
  };
  const range = (item) => {
    const end = (name, index) => number(item.ends[index], (text) => (item.ends[index] = text), { "aria-label": name, "data-path": `ranges.${item.path}` });
    const ends = el("div", { class: "row" }, end("Lowest", 0), el("span", {}, "to"), end("Highest", 1), remove(form.ranges, item, "Remove"));
    return el("div", { class: "field" }, pathChooser(item), ends);
  };
  const policy = (item) => {
    const change = (each) => el("div", { class: "field" }, pathChooser(each),
      el("div", { class: "row" }, el("span", {}, "becomes"), number(each.value, (text) => (each.value = text), { "aria-label": "New value" }), remove(item.changes, each, "Remove")));
    const onchange = ({ target }) => typed((state) => (item.closed = state))(target.checked);
    return el("div", { class: "item", role: "group", "aria-label": item.name },
      field("Name", textBox(item.name, typed((name) => (item.name = name)), { id: nextId() })),
      field("The venue is closed", el("input", { id: nextId(), type: "checkbox", checked: item.closed === true, onchange })),
      item.changes.map(change),
      el("div", { class: "row wraps" }, button("Change an input", reshaped(() => item.changes.push({ path: "" })), { id: nextId() }), remove(form.policies, item, "Remove this policy")));
  };
  const addPolicy = () => form.policies.push({ name: freeName(form.policies, "policy"), closed: false, changes: [] });
  const kept = form.rest.filter(({ keys }) => keys[0] !== "version");
  const keptEntry = (entry) => el("div", { class: "field" }, el("p", {}, `${entry.keys.join(".")} = ${JSON.stringify(entry.value)}`), remove(form.rest, entry, "Remove"));

  const sections = [
    plain(SECTIONS[0]),
    ["Groups", named("groups")],
    ["Policies to compare", [form.policies.map(policy), button("Add a policy", reshaped(addPolicy), { id: "add-policy" })]],
    ["Plausible ranges", [form.ranges.map(range), button("Add a range", reshaped(() => form.ranges.push({ path: "", ends: ["", ""] })), { id: "add-range" })]],
    plain(SECTIONS[1]),
    ["Other cofactors", named("cofactors")],
    plain(SECTIONS[2]),
    kept.length > 0 && ["Also in the file", kept.map(keptEntry)],
  ];
  const wasOpen = [...byId("scenario").querySelectorAll("details")].map(({ open }) => open);
  const fold = ([heading, contents], index) => el("details", { open: wasOpen[index] ?? index === 0 }, el("summary", {}, heading), contents);
  return fill(byId("scenario"), el("h3", {}, "The scenario"), sections.filter(Boolean).map(fold));
}

/** Marks the inputs that a problem names, and gives the problem in the form's words. */
export function markScenario(form, problem) {
  // The form has no lines, so the place in the file that it was turned into means nothing.
  let message = problem.message.replace(/^scenario\.toml(, line \d+)?: /, "");
  const named = [...byId("scenario").querySelectorAll("[data-path]")].filter(({ dataset }) => message.replaceAll('"', "").includes(dataset.path));
  const longest = Math.max(...named.map(({ dataset }) => dataset.path.length));
  for (const [path, words] of inputsOf(form).filter(([each]) => each.includes(".")).sort(([a], [b]) => b.length - a.length)) {
    message = message.replaceAll(path, () => `“${words}”`);
  }
  named.filter(({ dataset }) => dataset.path.length === longest).forEach((input) => markInvalid(input, message));
  return { message, hint: problem.code === "bad-scenario" ? null : problem.hint };
}
