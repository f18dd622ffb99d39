// What surrounds a bqplot figure: title, legend, colour bar and hover read-out.
import { follow, html } from "./dom.js";

function legendEntry({ label, color, swatch, dash, opacity }) {
  const style = `color: ${color}; opacity: ${opacity}; border-top-style: ${dash}`;
  return html("span", {}, html("i", { class: `rw-swatch-${swatch}`, style }), label);
}

function colorBar({ label, ticks }) {
  const marks = ticks.map(([at, text]) => html("span", { style: `left: ${100 * at}%` }, text));
  return html("span", {}, label, html("span", { class: "rw-colorbar" }, ...marks));
}

// The kernel words the read-out. One question is in flight at a time, and the latest one waits.
function attachReadout(model, plot, readout, signal) {
  let wanted = null;
  let asked = null;
  let askedAt = 0;
  const ask = () => {
    if (!wanted || (asked && performance.now() - askedAt < 1000)) return;
    [asked, askedAt] = [wanted, performance.now()];
    model.send(["hover", wanted.at]);
  };
  const hide = () => {
    wanted = null;
    readout.hidden = true;
  };
  model.on("msg:custom", ({ readout: lines }) => {
    const answered = asked;
    asked = null;
    if (!wanted) return;
    const row = ([color, text]) =>
      html("div", {}, html("i", { class: "rw-swatch-dot", style: `color: ${color}` }), text);
    readout.replaceChildren(...lines.slice(0, 10).map(row));
    readout.hidden = lines.length === 0;
    const left = wanted.at[0] > 0.5 ? wanted.x - 12 - readout.offsetWidth : wanted.x + 12;
    readout.style.left = `${Math.max(0, left)}px`;
    readout.style.top = `${Math.max(0, wanted.y - 8 - readout.offsetHeight)}px`;
    if (answered !== wanted) ask();
  });
  const move = (event) => {
    const area = plot.querySelector(".plotarea_events")?.getBoundingClientRect();
    if (!area || event.buttons) return hide();
    const at = [(event.clientX - area.left) / area.width, (area.bottom - event.clientY) / area.height];
    if (!at.every((fraction) => fraction >= 0 && fraction <= 1)) return hide();
    const box = plot.getBoundingClientRect();
    wanted = { at, x: event.clientX - box.left, y: event.clientY - box.top };
    ask();
  };
  plot.addEventListener("pointermove", move, { signal });
  plot.addEventListener("pointerleave", hide, { signal });
}

function render({ model, el }) {
  const caption = html("div", { class: "rw-caption" });
  const readout = html("div", { class: "rw-readout", hidden: true });
  el.append(caption, readout);
  follow(model, "state", ({ title, legend = [], note, bar }) => {
    caption.replaceChildren(
      title ? html("span", { class: "rw-title" }, title) : "",
      ...legend.map(legendEntry),
      bar ? colorBar(bar) : "",
      note ? html("em", { title: "NaN, infinite, or not above zero on a log axis" }, note) : "",
    );
  });

  // The first size report also shows that the element has joined its plot.
  const listeners = new AbortController();
  let attached = false;
  let reported = 0;
  let timer;
  const observer = new ResizeObserver(() => {
    const plot = el.closest(".rw-plot");
    if (!plot) return;
    if (!attached) attachReadout(model, plot, readout, listeners.signal);
    attached = true;
    clearTimeout(timer);
    timer = setTimeout(() => {
      const width = plot.clientWidth;
      if (width > 0 && width !== reported) model.send(["resize", (reported = width)]);
    }, 100);
  });
  observer.observe(caption);
  return () => {
    clearTimeout(timer);
    observer.disconnect();
    listeners.abort();
  };
}

export default { render };
