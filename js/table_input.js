import { html } from "./dom.js";
import { tooLarge, uploadButton } from "./upload.js";

// By the name of read_table's argument, which is what its messages mention.
const READING_OPTIONS = {
  decimal: { ".": "point: 1.5", ",": "comma: 1,5" },
  delimiter: { ",": "comma", ";": "semicolon", "\t": "tab", " ": "spaces", "|": "bar" },
  date_order: { dmy: "day, month, year", mdy: "month, day, year", ymd: "year, month, day" },
  header: "line number, or False",
  sheet: "name",
  encoding: "such as cp1250",
};

function pickerRow(label, field) {
  field.setAttribute("aria-label", label);
  return html("label", { class: "rw-pick" }, html("span", {}, label), field);
}

function optionField(name, edit) {
  const choices = READING_OPTIONS[name];
  const onchange = ({ target }) => edit({ option: [name, target.value] });
  if (typeof choices === "string") {
    return html("input", { type: "text", placeholder: choices, onchange });
  }
  const entries = Object.entries({ "": "automatic", ...choices });
  return html("select", { onchange }, ...entries.map(([value, t]) => html("option", { value }, t)));
}

function columnPicker(role, edit) {
  const select = html("select", {
    onchange: () => edit({ pick: [role.name, select.selectedIndex - 1] }),
  });
  const reading = html("span");
  const onclick = () => edit({ swap: role.name });
  const swap = html("button", { type: "button", class: "rw-swap", onclick }, "Swap");
  const hint = html("div", { class: "rw-hint" }, reading, swap);
  const show = (state) => {
    const names = [role.optional ? "(none)" : "(choose)", ...state.columns];
    select.replaceChildren(...names.map((name) => html("option", {}, name)));
    select.selectedIndex = state.picks[role.name] + 1;
    reading.textContent = state.readings[role.name] ?? "";
    hint.hidden = !reading.textContent;
  };
  const title = role.tooltip || role.label;
  return { node: html("div", { title }, pickerRow(role.label, select), hint), show };
}

export function table(spec, { model, problem }) {
  const edit = (change) => model.send(["edit", [spec.name, change]]);
  const area = html("textarea", { rows: 5, spellcheck: "false", "aria-label": "Pasted table" });
  const usePasted = () => {
    const fits = new Blob([area.value]).size <= spec.limit;
    problem.textContent = fits ? "" : tooLarge(spec.limit);
    if (fits) edit({ text: area.value });
    paste.hidden = fits;
  };
  const apply = html("button", { type: "button", onclick: usePasted }, "Apply");
  const paste = html("div", { hidden: true }, area, apply);
  const togglePaste = () => {
    paste.hidden = !paste.hidden;
    area.focus();
  };
  const buttons = html(
    "div",
    { class: "rw-sources" },
    ...uploadButton("Upload…", {}, spec.limit, ([file]) => edit({ file }), problem),
    html("button", { type: "button", onclick: togglePaste }, "Paste…"),
  );
  const origin = html("div", { class: "rw-hint" });
  const doubts = html("div", { class: "rw-doubts", role: "status" });
  const notes = html("div", { class: "rw-hint" });
  const pickers = spec.roles.map((role) => columnPicker(role, edit));
  const fields = Object.keys(READING_OPTIONS).map((name) => [name, optionField(name, edit)]);
  const options = html(
    "details",
    {},
    html("summary", {}, "Reading options"),
    notes,
    ...fields.map(([name, field]) => pickerRow(name, field)),
  );
  const show = (state) => {
    origin.textContent = state.origin;
    doubts.textContent = state.doubts.join(" ");
    notes.textContent = state.notes.join(" ");
    pickers.forEach((picker) => picker.show(state));
    options.hidden = !state.options;
    if (state.unread) options.open = true;
    for (const [name, field] of fields) field.value = state.options?.[name] ?? "";
  };
  const label = html("div", { class: "rw-label" }, spec.label);
  const parts = [buttons, paste, origin, doubts, ...pickers.map((picker) => picker.node), options];
  return { nodes: [label, html("div", { class: "rw-table-input" }, ...parts)], show };
}
