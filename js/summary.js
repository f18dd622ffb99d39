import { follow, html, keepTallest } from "./dom.js";
import { offerRelay } from "./relay.js";
import { keepLiveBesideCells } from "./subshell.js";

function keyNumber({ label, text, was }) {
  const pinned = was != null && was !== text && html("small", {}, ` pinned: ${was}`);
  return html("div", {}, html("span", {}, label), html("strong", {}, text, pinned));
}

function render({ model, el }) {
  const [cards, remarks] = [html("div", { class: "rw-numbers" }), html("div")];
  const summary = html("div", { class: "rw-summary" }, cards, remarks);
  el.append(summary);
  follow(model, "state", ({ numbers = [], notes = [], error, request }) => {
    const stays = request ? " The last good plot stays." : "";
    cards.replaceChildren(...numbers.map(keyNumber));
    remarks.replaceChildren(
      ...notes.map((text) => html("div", { class: "rw-note" }, text)),
      error ? html("div", { class: "rw-error", role: "alert" }, error, html("em", {}, stays)) : "",
    );
    summary.dataset.request = request ?? 0;
  });
  return keepTallest(cards);
}

function initialize({ model }) {
  offerRelay(model);
  keepLiveBesideCells(model);
}

export default { initialize, render };
