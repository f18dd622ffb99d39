// Children that are strings become text nodes, so users' text is never parsed as markup.
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children.filter((child) => child != null && child !== false && child !== ""));
  return node;
}

// JupyterLab's shortcuts would take the arrow keys and Enter from a focused control.
export const OWN_KEYS = { "data-lm-suppress-shortcuts": "true" };

export function html(tag, attributes = {}, ...children) {
  const keys = ["input", "select", "textarea", "button", "summary"].includes(tag) ? OWN_KEYS : {};
  return fill(document.createElement(tag), { ...keys, ...attributes }, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

// Calls `show` with the trait's value now and after each change.
export function follow(model, trait, show) {
  const update = () => show(model.get(trait));
  model.on(`change:${trait}`, update);
  update();
}

// Text that wraps in one frame and not in the next would make the plots below it jump.
// So a node keeps the greatest height it has had at its current width. Returns the clean-up.
export function keepTallest(node) {
  let width = 0;
  const observer = new ResizeObserver(([{ contentRect }]) => {
    const height = contentRect.width === width || width === 0 ? contentRect.height : 0;
    width = contentRect.width;
    requestAnimationFrame(() => (node.style.minHeight = `${height}px`));
  });
  observer.observe(node);
  return () => observer.disconnect();
}
