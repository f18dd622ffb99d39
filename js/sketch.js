import { follow, html, svg } from "./dom.js";

const color = (name) => `var(--rw-${name})`;

function path({ points, fill, color: name }) {
  const style = `stroke: ${color(name)}; fill: ${color(name)}; fill-opacity: ${fill}`;
  return svg("polyline", { points: points.join(" "), style });
}

function label({ x, y, text, anchor, color: name }) {
  return svg("text", { x, y, "text-anchor": anchor, style: `fill: ${color(name)}` }, text);
}

function render({ model, el }) {
  const root = html("div", { class: "rw-sketch" });
  el.append(root);
  follow(model, "state", ({ width, height, title, paths, texts }) => {
    const attributes = { viewBox: `0 0 ${width} ${height}`, height, role: "img", "aria-label": title };
    root.replaceChildren(svg("svg", attributes, ...paths.map(path), ...texts.map(label)));
  });
}

export default { render };
