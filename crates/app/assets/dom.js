// Builds elements. Text always goes in as text, so a user's names can never become markup.

export const byId = (id) => document.getElementById(id);

/** An element. Keys that start with `on` are listeners; null and false are left out. */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value != null && value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  fill(element, children);
  return element;
}

/** Replaces an element's contents. If the focus was within, it returns to the control of the same id. */
export function fill(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement.id;
  element.replaceChildren(...children.flat(Infinity).filter((child) => child != null && child !== false));
  if (focused) byId(focused)?.focus({ preventScroll: true });
}

export const button = (text, onclick, attributes) => el("button", { type: "button", onclick, ...attributes }, text);

/** A box for text. `change` hears what it holds after each keystroke. */
export function textBox(value, change, attributes) {
  const oninput = (event) => change(event.target.value);
  return el("input", { type: "text", value: value ?? "", autocomplete: "off", oninput, ...attributes });
}

/** A list to choose from, with `options` as [value, text]. */
export function chooser(options, chosen, change, attributes) {
  const each = options.map(([value, text]) => el("option", { value, selected: value === chosen }, text));
  return el("select", { onchange: (event) => change(event.target.value), ...attributes }, each);
}

/** A control under its label, with a line of help. The control must have an id. */
export function field(label, control, help) {
  const helpId = `${control.id}-help`;
  if (help) control.setAttribute("aria-describedby", helpId);
  const caption = control.type === "checkbox" ? el("label", {}, control, " ", label) : [el("label", { for: control.id }, label), control];
  return el("div", { class: "field" }, caption, help && el("small", { id: helpId }, help));
}

export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** Unfolds whatever hides a control, and says beside it what is wrong. */
export function markInvalid(control, message) {
  control.setAttribute("aria-invalid", "true");
  const around = control.closest(".field");
  if (!around.querySelector(".fault")) around.append(el("small", { class: "fault" }, capitalised(message)));
  for (let fold = control.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  if (!document.activeElement.closest("#controls")) around.scrollIntoView({ block: "nearest" });
}

export function clearMarks() {
  document.querySelectorAll("[aria-invalid]").forEach((control) => control.removeAttribute("aria-invalid"));
  document.querySelectorAll(".fault").forEach((note) => note.remove());
}

export function problemBox({ message, hint, cell }) {
  // A message that starts with a file's name keeps that name's case.
  const sentence = (text, isNamed) => `${isNamed ? text : capitalised(text)}${/[.?]$/.test(text) ? "" : "."}`;
  const first = el("p", {}, el("strong", {}, sentence(message, cell && message.startsWith(cell.source))));
  return el("div", { class: "problem" }, first, hint && el("p", {}, sentence(hint)));
}
