// The table as it was read, and the controls that change how it is read.

import { button, byId, capitalised, chooser, el, field, fill, textBox } from "./dom.js";

/** The settings that are chosen here, and not in the form. */
export const TABLE_SETTINGS = ["column", "ignore", "group_by", "where", "sheet", "sum"];

const UNUSED = "";
const GROUP = "group";
const count = (number) => number.toLocaleString("en");
const inWords = (role) => role.replace(/(\d{3})_(\d)/, "$1 to $2").replaceAll("_", " ").replace(/cd4|aids/, (name) => name.toUpperCase());

/** Stores a list or a map, unless it is empty. */
function store(settings, name, value) {
  if (Object.keys(value).length) settings[name] = value;
  else delete settings[name];
}

const groupsOf = (table, settings) => settings.group_by ?? table.columns.filter(({ role }) => role === GROUP).map(({ header }) => header);

function roleOf(column, table, settings) {
  if (groupsOf(table, settings).includes(column.header)) return GROUP;
  const chosen = Object.entries(settings.column ?? {}).find(([, header]) => header === column.header);
  return chosen?.[0] ?? (column.role === GROUP ? UNUSED : (column.role ?? UNUSED));
}

function giveRole({ header }, role, table, settings) {
  const others = (headers) => headers.filter((other) => other !== header);
  const mapped = Object.entries(settings.column ?? {}).filter(([name, other]) => name !== role && other !== header);
  if (role === GROUP || settings.group_by) {
    store(settings, "group_by", [...others(groupsOf(table, settings)), ...(role === GROUP ? [header] : [])]);
  }
  store(settings, "ignore", [...others(settings.ignore ?? []), ...(role === UNUSED ? [header] : [])]);
  store(settings, "column", Object.fromEntries(role === UNUSED || role === GROUP ? mapped : [...mapped, [role, header]]));
}

function heading(column, index, table, settings, changed) {
  const options = [[UNUSED, "Not used"], ...table.roles.map(({ name }) => [name, capitalised(inWords(name))])];
  const role = roleOf(column, table, settings);
  const choose = (chosen) => {
    giveRole(column, chosen, table, settings);
    changed();
  };
  const about = { id: `role-${index}`, "aria-label": `Role of the column ${column.header}`, title: table.roles.find(({ name }) => name === role)?.meaning };
  const select = table.roles.length > 0 && column.header !== "" && chooser(options, role, choose, about);
  return el("th", { scope: "col", class: column.is_at_fault && "faulty" }, column.header, select);
}

function grid(table, settings, changed) {
  const isUnused = table.columns.map((column) => table.roles.length > 0 && roleOf(column, table, settings) === UNUSED);
  const line = (row) => {
    const note = row.is_at_fault ? "at fault" : row.skipped && `skipped: ${row.skipped}`;
    const cell = (text, index) => el("td", { class: index === row.faulty_cell ? "faulty" : isUnused[index] && "unused" }, text);
    const label = el("th", { scope: "row" }, [row.number, note].filter(Boolean).join(", "));
    return el("tr", { class: row.is_at_fault ? "faulty" : row.skipped && "skipped" }, label, row.cells.map(cell));
  };
  const head = el("tr", {}, el("th", { scope: "col" }, "Row"), table.columns.map((column, index) => heading(column, index, table, settings, changed)));
  const about = { id: "grid", class: "grid", tabindex: 0, role: "group", "aria-label": "The table" };
  return el("div", about, el("table", {}, el("thead", {}, head), el("tbody", {}, table.rows.map(line))));
}

function notes(table) {
  const hasPeople = table.lists_people;
  const lacking = table.roles.filter(({ name, is_needed }) => is_needed && table.columns.every(({ role }) => role !== name));
  const sentences = [
    `${table.source}: ${count(table.all_rows)} rows, ${hasPeople ? "one for each person. People’s rows are not shown" : table.shape}.`,
    !hasPeople && table.rows.length < table.all_rows && `${count(table.rows.length)} are shown.`,
    table.columns.length < table.all_columns && `${table.columns.length} of ${count(table.all_columns)} columns are shown.`,
    lacking.length > 0 && `Still needed: ${lacking.map(({ name, meaning }) => `${inWords(name)} (${meaning})`).join("; ")}.`,
  ];
  const skipped = el("ul", {}, table.skipped.map(({ row, reason }) => el("li", {}, `Row ${row}: ${reason}`)));
  return [
    el("p", { class: "note" }, sentences.filter(Boolean).join(" ")),
    table.skipped.length > 0 && el("details", { class: "note" }, el("summary", {}, "Other rows that were skipped"), skipped),
  ];
}

/** `filters` are the rows of the form, some of which may not be filled in yet. */
function filterControls({ analysis, table, settings, filters }, changed, redraw) {
  const apply = () => {
    const kept = new Map();
    for (const { header, values } of filters.filter((filter) => filter.header && filter.values.trim())) {
      kept.set(header, kept.has(header) ? `${kept.get(header)},${values}` : values);
    }
    store(settings, "where", Object.fromEntries(kept));
    changed();
  };
  const row = (filter, index) => {
    const headers = new Set([filter.header, ...table.columns.map(({ header }) => header).filter(Boolean)]);
    const values = table.columns.find(({ header }) => header === filter.header)?.values ?? [];
    const edit = (change) => {
      change();
      apply();
      redraw();
    };
    const type = (text) => {
      filter.values = text;
      apply();
    };
    const options = [...headers].map((header) => [header, header || "Choose a column"]);
    return el("div", { class: "row" },
      chooser(options, filter.header, (header) => edit(() => (filter.header = header)), { id: `filter-${index}`, "aria-label": "Column to filter by" }),
      el("span", {}, "is"),
      textBox(filter.values, type, { id: `filter-${index}-values`, list: `filter-${index}-list`, "aria-label": "Values to keep, parted by commas" }),
      el("datalist", { id: `filter-${index}-list` }, values.map((value) => el("option", { value }))),
      button("Remove", () => edit(() => filters.splice(index, 1))));
  };
  const add = () => {
    filters.push({ header: "", values: "" });
    redraw();
    byId(`filter-${filters.length - 1}`).focus();
  };
  // The ECDC tool's files have no roles, and no rows to choose among.
  const canFilter = table.columns.length > 0 && (table.roles.length > 0 || analysis === "diagnose");
  return [
    filters.length > 0 && el("fieldset", { class: "field" }, el("legend", {}, "Keep only the rows in which"), filters.map(row)),
    canFilter && button("Add a filter", add, { id: "add-filter" }),
  ];
}

function showControls(work, changed, reset) {
  const { table, settings } = work;
  const chooseSheet = (sheet) => {
    store(settings, "sheet", sheet);
    changed();
  };
  const addUp = ({ target }) => {
    if (target.checked) settings.sum = true;
    else delete settings.sum;
    changed();
  };
  const sheets = [["", "Find it for me"], ...table.sheets.map((name) => [name, name])];
  fill(
    byId("reading"),
    table.sheets.length > 1 && field("Sheet", chooser(sheets, settings.sheet ?? table.sheet ?? "", chooseSheet, { id: "setting-sheet" })),
    filterControls(work, changed, () => showControls(work, changed, reset)),
    table.roles.length > 0 && !table.lists_people && field("Add up rows", el("input", { id: "setting-sum", type: "checkbox", checked: settings.sum, onchange: addUp })),
    TABLE_SETTINGS.some((name) => name in settings) && button("Undo my choices", reset, { id: "undo-reading" }),
  );
}

export function showTable(work, changed, reset) {
  const { table, settings } = work;
  byId("table").hidden = !table;
  if (!table) return;
  const { scrollLeft = 0, scrollTop = 0 } = byId("grid") ?? {};
  fill(byId("cells"), table.columns.length > 0 && [grid(table, settings, changed), notes(table)]);
  const fault = byId("grid")?.querySelector("td.faulty, tr.faulty:not(:has(td.faulty)) th");
  byId("grid")?.scrollTo(scrollLeft, scrollTop);
  if (fault) byId("grid").scrollTo(fault.offsetLeft - byId("grid").clientWidth / 2, fault.offsetTop - byId("grid").clientHeight / 2);
  // Redrawing would lose the caret of someone who is typing a filter.
  if (!document.activeElement.matches("#reading input")) showControls(work, changed, reset);
}
