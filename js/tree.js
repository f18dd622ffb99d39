// A fault tree, laid out by the kernel. Clicking an event cycles it: failed, perfect, as designed.
import { OWN_KEYS, follow, html, svg } from "./dom.js";

const GATE_NAMES = { and: "AND gate", or: "OR gate", atleast: "at-least gate", transfer: "see gate" };

function gate([kind, name, text, mark, x, y], outlines) {
  const place = kind === "transfer" ? { y: 25 } : { x: 6, y: -15, class: "rw-beside" };
  return svg(
    "g",
    { class: "rw-gate", transform: `translate(${x} ${y})` },
    svg("title", {}, `${GATE_NAMES[kind]} ${name}`),
    svg("path", { d: outlines[kind] }),
    svg("text", { y: 5, class: "rw-small" }, mark),
    svg("text", place, text),
  );
}

function event([, name, text, , x, y], radius, cycle) {
  const [tip, circle] = [svg("title"), svg("circle", { r: radius })];
  const mark = svg("text", { y: 4.5, class: "rw-mark" });
  const value = svg("text", { y: 37, class: "rw-small" });
  const onkeydown = (press) => {
    if (press.key !== "Enter" && press.key !== " ") return;
    press.preventDefault();
    cycle(name);
  };
  const node = svg(
    "g",
    { class: "rw-event", transform: `translate(${x} ${y})`, role: "button", tabindex: 0, ...OWN_KEYS },
    ...[tip, circle, mark, svg("text", { y: 25 }, text), value],
  );
  node.dataset.event = name;
  node.addEventListener("click", () => cycle(name));
  node.addEventListener("keydown", onkeydown);
  const show = (shown) => {
    node.dataset.state = shown.state;
    tip.textContent = `${name}: ${shown.detail ?? shown.state}`;
    circle.style.fill = shown.fill;
    mark.textContent = shown.mark;
    value.textContent = shown.value;
  };
  return { name, node, show };
}

function render({ model, el }) {
  // Clicks can outrun the kernel, so they are tracked here until it has caught up.
  let chosen = { failed: [], perfect: [] };
  let lastClick = -Infinity;
  const fromKernel = () => ({ failed: model.get("state").failed, perfect: model.get("state").perfect });
  const cycle = (name) => {
    const { failed, perfect } = performance.now() - lastClick < 1000 ? chosen : fromKernel();
    const without = (names) => names.filter((other) => other !== name);
    chosen = { failed: without(failed), perfect: without(perfect) };
    if (failed.includes(name)) chosen.perfect.push(name);
    else if (!perfect.includes(name)) chosen.failed.push(name);
    lastClick = performance.now();
    model.send(["set", chosen]);
  };

  const [title, largest] = [html("span"), html("span")];
  const key = html("span", { class: "rw-tree-key" }, title, "0", html("i"), largest);
  const hint = html("span", {}, "Click a part: failed, then perfect, then as designed.");
  const sheet = html("div", { class: "rw-tree" });
  el.append(html("div", { class: "rw-tree-head" }, key, hint), sheet);

  let drawn = "";
  let events = [];
  follow(model, "state", (state) => {
    if (!state.drawing) return;
    if (drawn !== JSON.stringify(state.drawing)) {
      drawn = JSON.stringify(state.drawing);
      const { size, radius, wires, outlines, symbols } = state.drawing;
      events = symbols.filter(([kind]) => kind === "event").map((s) => event(s, radius, cycle));
      const gates = symbols.filter(([kind]) => kind !== "event").map((s) => gate(s, outlines));
      const style = `max-width: ${size[0]}px; min-width: ${0.8 * size[0]}px`;
      const lines = svg("path", { d: wires, class: "rw-wires" });
      const parts = [lines, ...gates, ...events.map((item) => item.node)];
      sheet.replaceChildren(svg("svg", { viewBox: `0 0 ${size.join(" ")}`, style }, ...parts));
    }
    const shown = new Map(state.events);
    for (const item of events) item.show(shown.get(item.name));
    title.textContent = `${state.title}:`;
    largest.textContent = state.largest;
  });
}

export default { render };
