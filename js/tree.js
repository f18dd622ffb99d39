// A fault tree, laid out by the kernel. A click folds a gate, or cycles an event: failed, perfect,
// as designed. The arrow keys walk the tree, Enter clicks, and + and - zoom.
import { OWN_KEYS, follow, html, svg } from "./dom.js";
import { makeViewport } from "./viewport.js";

const HINT = "Click a part to make it failed, then perfect, then as designed. Click a gate to fold it.";
const READABLE = 0.8;

function symbol([kind, key, text, mark, x, y, parent, hidden, label], { radius, outlines }) {
  const isEvent = kind === "event";
  const shape = isEvent ? svg("circle", { r: radius }) : svg("path", { d: outlines[kind] });
  const inner = svg("text", { y: 4.5, class: isEvent ? "rw-mark" : "rw-small" }, mark);
  const below = isEvent || hidden || kind === "transfer";
  const name = svg("text", below ? { y: 26 } : { x: 6, y: -15, class: "rw-beside" }, text);
  const value = svg("text", { y: 38, class: "rw-small" }, hidden ? `+${hidden}` : "");
  const what = isEvent ? key : `${kind.toUpperCase()} gate ${key}`;
  const attributes = {
    class: isEvent ? "rw-event" : "rw-gate",
    transform: `translate(${x} ${y})`,
    role: "button",
    tabindex: parent < 0 ? 0 : -1,
    "aria-expanded": !isEvent && String(!hidden),
    [isEvent ? "data-event" : "data-gate"]: key,
    ...OWN_KEYS,
  };
  const tip = svg("title", {}, label ? `${what}: ${label}` : what);
  const node = svg("g", attributes, tip, shape, inner, name, value);
  let shown = "";
  const show = (entry) => {
    if (shown === String(entry)) return;
    shown = String(entry);
    [, node.dataset.state, inner.textContent, value.textContent, shape.style.fill] = entry;
  };
  return { kind, key, parent, at: [x, y], node, show };
}

function wires(symbols, row) {
  const wire = ({ at: [x, y], parent }) => `M${symbols[parent].at}V${y - row / 2 + 1}H${x}V${y}`;
  return svg("path", { d: symbols.slice(1).map(wire).join(""), class: "rw-wires" });
}

function neighbour(symbols, from, key) {
  if (key === "ArrowUp") return symbols[from.parent];
  if (key === "ArrowDown") return symbols.find(({ parent }) => symbols[parent] === from);
  const row = symbols.filter(({ at }) => at[1] === from.at[1]);
  return row[row.indexOf(from) + (key === "ArrowRight" ? 1 : -1)];
}

function render({ model, el }) {
  const content = svg("g");
  const frame = svg("svg", {}, content);
  const viewport = makeViewport(frame, content);
  let symbols = [];
  let anchor = null;

  // Clicks can outrun the kernel, so what was sent counts until the kernel has caught up.
  let sent = {};
  let sentAt = -Infinity;
  const recent = () => (performance.now() - sentAt < 1000 ? sent : {});
  const send = (changes) => {
    [sent, sentAt] = [{ ...recent(), ...changes }, performance.now()];
    model.send(["set", changes]);
  };
  const activate = ({ kind, key, at, node }) => {
    const { failed, perfect, toggled } = { ...model.get("state"), ...recent() };
    const next = (names, add) => names.filter((other) => other !== key).concat(add ? [key] : []);
    if (kind === "event") {
      const untouched = !failed.includes(key) && !perfect.includes(key);
      send({ failed: next(failed, untouched), perfect: next(perfect, failed.includes(key)) });
    } else if (kind === "transfer") {
      walk(symbols.find((other) => other.key === key && other.kind !== "transfer"));
    } else {
      anchor = { key, where: viewport.onScreen(at), focused: document.activeElement === node };
      send({ toggled: next(toggled, !toggled.includes(key)) });
    }
  };
  const walk = (target) => {
    if (!target) return;
    viewport.reveal(target.at);
    target.node.focus({ preventScroll: true });
  };
  const under = (event) => symbols.find(({ node }) => node.contains(event.target));
  frame.addEventListener("click", (event) => under(event) && activate(under(event)));
  frame.addEventListener("keydown", (event) => {
    const from = under(event);
    if (!from || event.ctrlKey || event.metaKey) return;
    if (event.key.startsWith("Arrow")) walk(neighbour(symbols, from, event.key));
    else if (event.key === "Enter" || event.key === " ") activate(from);
    else if ("+=-".includes(event.key)) viewport.zoom(event.key === "-" ? 0.8 : 1.25);
    else return;
    event.preventDefault();
    event.stopPropagation();
  });

  const fit = (least) => viewport.fit(model.get("drawing").size, symbols[0].at[0], least);
  const button = (text, title, onclick) => html("button", { type: "button", title, onclick }, text);
  const search = html("input", { type: "text", placeholder: "Search", "aria-label": "Search the tree" });
  search.addEventListener("input", () => send({ search: search.value, toggled: [] }));
  const [largest, found] = [html("span"), html("span", { role: "status" })];
  const key = html("span", { title: "Fussell-Vesely importance" }, "Importance 0", html("i"), largest);
  const tools = html(
    "span",
    {},
    ...[found, search],
    button("+", "Zoom in; or hold Ctrl and scroll", () => viewport.zoom(1.25)),
    button("−", "Zoom out", () => viewport.zoom(0.8)),
    button("Fit", "Show all that is unfolded; drag to pan", () => fit()),
    button("Unfold", "Unfold every gate, or go back", () =>
      send({ toggled: model.get("state").toggled.length ? [] : ["*"] }),
    ),
  );
  const hint = html("div", { class: "rw-tree-head" }, HINT);
  el.append(html("div", { class: "rw-tree-head" }, key, tools), hint, html("div", { class: "rw-tree" }, frame));

  let revealed = "";
  const paint = () => {
    const state = model.get("state");
    const [events, marked] = [new Map(state.events.map((e) => [e[0], e])), new Set(state.marked)];
    for (const item of symbols) {
      if (item.kind === "event" && events.has(item.key)) item.show(events.get(item.key));
      item.node.classList.toggle("rw-marked", marked.has(item.key));
    }
    largest.textContent = state.largest;
    found.textContent = state.search.trim() ? `${state.found} found` : "";
    if (document.activeElement !== search) search.value = state.search;
    const first = symbols.find((item) => item.key === state.marked[0]);
    if (first && revealed !== String(state.marked)) viewport.reveal(first.at);
    revealed = first ? String(state.marked) : "";
  };
  follow(model, "drawing", (drawing) => {
    symbols = drawing.symbols.map((entry) => symbol(entry, drawing));
    frame.style.height = `${drawing.height}px`;
    content.replaceChildren(wires(symbols, drawing.row), ...symbols.map(({ node }) => node));
    const held = symbols.find((item) => item.key === anchor?.key && item.kind !== "transfer");
    const room = [frame.clientWidth, drawing.height];
    const fits = drawing.size.every((length, axis) => length * READABLE <= room[axis]);
    if (held && (viewport.view.moved || !fits)) {
      viewport.place(held.at, anchor.where);
      viewport.view.moved = true;
    } else fit(READABLE);
    if (held && anchor.focused) held.node.focus({ preventScroll: true });
    [anchor, revealed] = [null, held ? revealed : ""];
    paint();
  });
  model.on("change:state", paint);
  const observer = new ResizeObserver(() => viewport.view.moved || fit(READABLE));
  observer.observe(frame);
  return () => observer.disconnect();
}

export default { render };
