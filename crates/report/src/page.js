// Shows a figure's values under the pointer, and steps through them with the arrow keys.
// It listens on the document, so it also serves figures that are added later.
(() => {
  const KEYS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1, Home: -Infinity, End: Infinity };
  const make = (tag, className) => Object.assign(document.createElement(tag), { className });
  const rule = make("div", "readout-rule");
  const box = make("div", "readout");
  box.setAttribute("role", "status");
  let current = 0;

  /** The drawing that is on show in the figure around `element`, if it has values. */
  function plotAt(element) {
    const figure = element.closest?.(".report figure");
    if (!figure?.dataset.values) return null;
    const holder = [...figure.querySelectorAll("[data-stops]")].find((each) => each.offsetWidth);
    const svg = holder.firstElementChild;
    const area = svg.getBoundingClientRect();
    const pixels = (list) => list.split(" ").map((at) => (at * area.width) / svg.viewBox.baseVal.width);
    const hasRows = "rows" in figure.dataset;
    return { figure, holder, area, hasRows, stops: pixels(holder.dataset.stops), frame: pixels(holder.dataset.frame) };
  }

  function show({ figure, holder, area, hasRows, stops, frame }, index) {
    current = Math.max(0, Math.min(stops.length - 1, index));
    const lines = figure.dataset.values.split("\n")[current].split("\t");
    if (box.parentNode !== holder) holder.append(rule, box);
    box.replaceChildren(...lines.map((textContent) => Object.assign(make("div", ""), { textContent })));
    const [left, top, right, bottom] = frame;
    const at = stops[current];
    const place = (element, sides) => Object.entries(sides).forEach(([side, value]) => (element.style[side] = `${value}px`));
    if (hasRows) {
      place(rule, { left, top: at, width: right - left, height: 1 });
      place(box, { left: Math.max(0, right - box.offsetWidth), top: at + 10 });
    } else {
      place(rule, { left: at, top, width: 1, height: bottom - top });
      place(box, { left: Math.max(0, at > area.width / 2 ? at - box.offsetWidth - 10 : at + 10), top });
    }
  }

  function hide() {
    rule.remove();
    box.remove();
  }

  function point(event) {
    const plot = plotAt(event.target);
    if (!plot) return document.activeElement.contains(box) && document.activeElement.matches("figure") ? undefined : hide();
    const at = plot.hasRows ? event.clientY - plot.area.top : event.clientX - plot.area.left;
    const distances = plot.stops.map((stop) => Math.abs(stop - at));
    show(plot, distances.indexOf(Math.min(...distances)));
  }

  document.addEventListener("pointermove", point);
  document.addEventListener("pointerdown", point);
  document.addEventListener("focusout", hide);
  document.addEventListener("focusin", ({ target }) => {
    const plot = plotAt(target);
    if (plot && target.matches(":focus-visible")) show(plot, plot.hasRows ? 0 : Infinity);
  });
  document.addEventListener("keydown", (event) => {
    const plot = plotAt(event.target);
    if (event.key === "Escape") hide();
    if (!plot || !(event.key in KEYS)) return;
    event.preventDefault();
    show(plot, current + KEYS[event.key]);
  });

  // Paper has no folds, but a technical section is printed only if the reader has opened it.
  let folded = [];
  addEventListener("beforeprint", () => {
    folded = [...document.querySelectorAll(".report .fold:not([open])")];
    folded.forEach((details) => (details.open = true));
  });
  addEventListener("afterprint", () => folded.forEach((details) => (details.open = false)));
})();
