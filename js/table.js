import { follow, html } from "./dom.js";

function render({ model, el }) {
  const title = html("div", { class: "rw-title" });
  const scroller = html("div", { class: "rw-table" });
  el.append(title, scroller);
  follow(model, "state", (state) => {
    const { header = [], rows = [], numeric, more } = state;
    const line = (tag) => (cells) =>
      html("tr", {}, ...cells.map((text, i) => html(tag, { class: numeric[i] && "rw-right" }, text)));
    const body = html("tbody", {}, ...rows.map(line("td")));
    title.textContent = state.title ?? "";
    scroller.replaceChildren(html("table", {}, html("thead", {}, line("th")(header)), body), more ?? "");
  });
}

export default { render };
