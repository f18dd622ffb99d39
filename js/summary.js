import { follow, html } from "./dom.js";

function keyNumber({ label, text, was }) {
  const pinned = was != null && was !== text && html("small", {}, ` pinned: ${was}`);
  return html("div", {}, html("span", {}, label), html("strong", {}, text, pinned));
}

function render({ model, el }) {
  const summary = html("div", { class: "rw-summary" });
  el.append(summary);
  follow(model, "state", ({ numbers = [], notes = [], error, request }) => {
    const stays = request ? " The last good plot stays." : "";
    summary.replaceChildren(
      html("div", { class: "rw-numbers" }, ...numbers.map(keyNumber)),
      ...notes.map((text) => html("div", { class: "rw-note" }, text)),
      error ? html("div", { class: "rw-error", role: "alert" }, error, html("em", {}, stays)) : "",
    );
    summary.dataset.request = request ?? 0;
  });
}

export default { render };
