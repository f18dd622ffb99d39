import { OWN_KEYS, follow, html } from "./dom.js";

function render({ model, el }) {
  const title = html("div", { class: "rw-title" });
  const scroller = html("div", { class: "rw-table" });
  el.append(title, scroller);
  follow(model, "state", (state) => {
    const { header, rows, numeric, more, actions, selected, height } = state;
    const cells = (tag, texts) =>
      texts.map((text, column) => html(tag, { class: numeric[column] && "rw-right" }, text));
    const clickable = (index) => {
      const onclick = () => model.send(["set", actions[index]]);
      const onkeydown = (event) => event.key === "Enter" && onclick();
      return { onclick, onkeydown, tabindex: 0, "aria-selected": String(index === selected), ...OWN_KEYS };
    };
    const focused = [...scroller.querySelectorAll("tbody tr")].indexOf(document.activeElement);
    const lines = rows.map((row, i) => html("tr", actions ? clickable(i) : {}, ...cells("td", row)));
    const head = html("thead", {}, html("tr", {}, ...cells("th", header)));
    title.textContent = state.title;
    scroller.style.height = height ? `${height}px` : "";
    scroller.replaceChildren(html("table", {}, head, html("tbody", {}, ...lines)), more);
    lines[focused]?.focus({ preventScroll: true });
  });
}

export default { render };
