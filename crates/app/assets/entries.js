// The contents of a scenario's form.
//
// The analysis gives a scenario as entries, each a value and the keys that lead to it. The form holds
// them as plain inputs and as lists of named things, and turns them back for each run.

import { catalog } from "./transport.js";

/** The lists whose items the user names, and what one item is called. */
export const NAMED = { groups: "group", cofactors: "cofactor" };

/** In a number of people a point may part the thousands, which only the analysis can judge. */
const PEOPLE = "population";

/** Text that is no number stays text, so that the analysis can say what is wrong with it. */
function parsed(text) {
  if (typeof text !== "string") return text;
  return /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
}

const isFilled = (value) => value !== undefined && String(value).trim() !== "";
export const labelsOf = (kind) => catalog.scenario.filter(({ path }) => path.startsWith(`${kind}.*.`));

/** The form's contents. What it has no control for is kept, in `rest`. */
export function fromEntries(entries) {
  const form = { plain: new Map(), groups: [], cofactors: [], ranges: [], policies: [], rest: [] };
  const named = (list, name, blank) => list.find((item) => item.name === name) ?? list[list.push({ name, ...blank }) - 1];
  for (const entry of entries) {
    const { keys, value } = entry;
    const [first, name, ...inner] = keys;
    if (Object.hasOwn(NAMED, first) && labelsOf(first).some(({ path }) => path === [first, "*", ...inner].join("."))) {
      named(form[first], name, { values: new Map() }).values.set(inner.join("."), value);
    } else if (first === "ranges" && value.length === 2 && Array.isArray(value)) {
      form.ranges.push({ path: keys.slice(1).join("."), ends: value });
    } else if (first === "policies" && (inner[0] === "closed" || (inner[0] === "set" && inner.length > 1))) {
      const policy = named(form.policies, name, { closed: false, changes: [] });
      if (inner[0] === "closed") policy.closed = value;
      else policy.changes.push({ path: inner.slice(1).join("."), value });
    } else if (catalog.scenario.some(({ path }) => path === keys.join("."))) {
      form.plain.set(keys.join("."), value);
    } else {
      form.rest.push(entry);
    }
  }
  return form;
}

export function toEntries(form) {
  const inputs = (before, values) => [...values].filter(([, value]) => isFilled(value)).map(([path, value]) => ({ keys: [...before, ...path.split(".")], value: path === PEOPLE && /\./.test(value) ? value : parsed(value) }));
  const ranges = form.ranges.filter(({ path, ends }) => path && ends.some(isFilled));
  const policy = ({ name, closed, changes }) => [
    { keys: ["policies", name, "closed"], value: closed },
    changes.filter(({ path, value }) => path && isFilled(value)).map(({ path, value }) => ({ keys: ["policies", name, "set", path], value: parsed(value) })),
  ];
  return [
    form.rest,
    inputs([], form.plain),
    Object.keys(NAMED).map((kind) => form[kind].map(({ name, values }) => inputs([kind, name], values))),
    ranges.map(({ path, ends }) => ({ keys: ["ranges", path], value: ends.map(parsed) })),
    form.policies.map(policy),
  ].flat(Infinity);
}

/** Every input that a range or a policy can name, as [path, words]. */
export function inputsOf(form) {
  return catalog.scenario.flatMap(({ path, words }) => {
    const names = path.includes("*") && form[path.split(".")[0]].map(({ name }) => name);
    return names ? names.map((name) => [path.replace("*", () => name), `${words} (${name})`]) : [[path, words]];
  });
}
