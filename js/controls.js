import { follow, html } from "./dom.js";
import { table } from "./table_input.js";
import { makeTrack, numberText } from "./track.js";
import { uploadButton } from "./upload.js";

const fullLabel = (spec) => (spec.unit ? `${spec.label} (${spec.unit})` : spec.label);

// A box for typing a number. What is out of range is refused, with the reason.
function entry(name, integer, limits, commit, problem) {
  let shown = "";
  const box = html("input", { type: "text", class: "rw-entry", "aria-label": name });
  const complain = (text) => {
    problem.textContent = text;
    box.setAttribute("aria-invalid", Boolean(text));
  };
  const show = (text) => {
    box.value = shown = text;
    complain("");
  };
  const accept = () => {
    if (box.value === shown) return complain("");
    const text = box.value.trim().replace("−", "-");
    const value = text === "" ? NaN : Number(text);
    const [low, high] = limits();
    if (value >= low && value <= high && (!integer || Number.isInteger(value))) {
      show(numberText(value));
      commit(value);
    } else {
      const kind = integer ? "a whole number" : "a number";
      complain(`Enter ${kind} from ${numberText(low)} to ${numberText(high)}.`);
    }
  };
  box.addEventListener("change", accept);
  box.addEventListener("keydown", (event) => {
    if (event.key === "Enter") accept();
    if (event.key === "Escape") show(shown);
  });
  return { box, show: (value) => show(numberText(value)) };
}

// One thumb on a track. While it is held, the plots' axes keep still.
function thumb(name, track, commit, hold) {
  const input = html("input", { type: "range", min: 0, max: track.last, "aria-label": name });
  input.addEventListener("input", () => commit(track.value(input.valueAsNumber)));
  input.addEventListener("pointerdown", () => hold(true));
  input.addEventListener("keydown", (event) => event.repeat && hold(true));
  for (const type of ["pointerup", "pointercancel", "keyup", "blur"]) {
    input.addEventListener(type, () => hold(false));
  }
  const show = (value) => {
    if (track.value(input.valueAsNumber) !== value) input.value = track.position(value);
    input.setAttribute("aria-valuetext", numberText(value));
    return input.valueAsNumber / track.last;
  };
  return { input, show };
}

// Sweeps a thumb to its end in about six seconds. Touching the thumb stops it.
function playButton(name, input, hold) {
  let timer = null;
  const button = html("button", { type: "button", class: "rw-play" });
  const show = () => {
    button.textContent = timer ? "❚❚" : "▶";
    button.setAttribute("aria-label", `${timer ? "Pause" : "Play"} ${name}`);
  };
  const stop = () => {
    if (!timer) return;
    timer = clearInterval(timer);
    hold(false);
    show();
  };
  const moveTo = (position) => {
    input.value = position;
    input.dispatchEvent(new Event("input"));
  };
  const atEnd = () => input.valueAsNumber >= Number(input.max);
  const advance = () =>
    atEnd() || !input.isConnected ? stop() : moveTo(input.valueAsNumber + Math.ceil(input.max / 50));
  button.addEventListener("click", () => {
    if (timer) return stop();
    if (atEnd()) moveTo(0);
    hold(true);
    timer = setInterval(advance, 120);
    show();
  });
  input.addEventListener("pointerdown", stop, true);
  show();
  return button;
}

function heading(spec, ...boxes) {
  const label = html("span", { class: "rw-label" }, fullLabel(spec));
  return html("div", { class: "rw-heading" }, label, html("span", { class: "rw-boxes" }, ...boxes));
}

function slider(spec, { get, set, hold, problem }) {
  const ranged = spec.type === "range";
  const track = makeTrack(spec);
  const ends = (ranged ? ["from", "to"] : [""]).map((word, index) => {
    const name = `${fullLabel(spec)} ${word}`.trim();
    const limits = () => {
      if (!ranged) return [spec.low, spec.high];
      return index === 0 ? [spec.low, get()[1]] : [get()[0], spec.high];
    };
    const commit = (value) => {
      const kept = Math.min(limits()[1], Math.max(limits()[0], value));
      set(ranged ? get().with(index, kept) : kept);
      show(get());
    };
    return [entry(name, spec.integer, limits, commit, problem), thumb(name, track, commit, hold)];
  });
  const rail = html("div", { class: `rw-track rw-${spec.type}` }, ...ends.map(([, t]) => t.input));
  function show(value) {
    const fractions = [value].flat().map((item, index) => {
      ends[index][0].show(item);
      return ends[index][1].show(item);
    });
    rail.style.setProperty("--from", ranged ? fractions[0] : 0);
    rail.style.setProperty("--to", fractions.at(-1));
    // Where the thumbs meet, the one that can still move must be on top.
    ends[0][1].input.style.zIndex = fractions[0] > 0.5 ? 1 : "";
  }
  const play = spec.play && playButton(spec.label, ends[0][1].input, hold);
  return { nodes: [heading(spec, play, ...ends.map(([e]) => e.box)), rail], show };
}

function number(spec, { set, problem }) {
  const { box, show } = entry(fullLabel(spec), false, () => [spec.low, spec.high], set, problem);
  return { nodes: [heading(spec, box)], show };
}

function point(spec, { get, set, problem }) {
  const entries = ["x", "y"].map((axis, index) => {
    const commit = (value) => set(get().with(index, value));
    return entry(`${fullLabel(spec)} ${axis}`, false, () => spec.ranges[index], commit, problem);
  });
  entries.forEach(({ box }, index) => (box.hidden = spec.ranges[index][0] === spec.ranges[index][1]));
  const hint = html("div", { class: "rw-hint" }, "Drag the orange dot on the plot.");
  return {
    nodes: [heading(spec, ...entries.map((item) => item.box)), hint],
    show: (value) => entries.forEach((item, index) => item.show(value[index])),
  };
}

function choice(spec, { set }) {
  const options = spec.options.map((text) => html("option", {}, text));
  const select = html("select", { "aria-label": fullLabel(spec) }, ...options);
  select.addEventListener("change", () => set(select.selectedIndex));
  return { nodes: [heading(spec), select], show: (index) => (select.selectedIndex = index) };
}

function toggle(spec, { set }) {
  const box = html("input", { type: "checkbox", onchange: () => set(box.checked) });
  return { nodes: [html("label", {}, box, fullLabel(spec))], show: (on) => (box.checked = on) };
}

function button(spec, { model }) {
  const onclick = () => model.send(["set", { [spec.name]: true }]);
  return { nodes: [html("button", { type: "button", onclick }, fullLabel(spec))], show() {} };
}

function text(spec, { model }) {
  const attributes = { rows: 7, spellcheck: "false", placeholder: spec.placeholder };
  const area = html("textarea", { ...attributes, "aria-label": spec.label });
  const onclick = () => model.send(["set", { ...spec.clears, [spec.name]: area.value }]);
  const apply = html("button", { type: "button", onclick }, "Apply");
  return { nodes: [heading(spec), area, apply], show: (value) => (area.value = value) };
}

function files(spec, { model, problem }) {
  const send = (contents) => model.send(["set", { ...spec.clears, [spec.name]: contents }]);
  const names = html("div", { class: "rw-hint" });
  return {
    nodes: [...uploadButton(spec.label, { multiple: true }, spec.limit, send, problem), names],
    show: (value) => (names.textContent = value.join(", ")),
  };
}

const BUILDERS = { slider, range: slider, number, point, choice, toggle, button, text, files, table };

function render({ model, el }) {
  let held = false;
  const hold = (now) => {
    if (now !== held) model.send(["hold", (held = now)]);
  };
  const build = (spec) => {
    const problem = html("div", { class: "rw-problem", role: "alert" });
    const get = () => model.get(spec.trait);
    const set = (value) => {
      model.set(spec.trait, value);
      model.save_changes();
    };
    const { nodes, show } = BUILDERS[spec.type](spec, { model, get, set, hold, problem });
    follow(model, spec.trait, show);
    const attributes = { class: "rw-control", title: spec.tooltip, "data-control": spec.name };
    return html("div", attributes, ...nodes, problem);
  };
  const specs = model.get("state").controls.filter((spec) => spec.type in BUILDERS);
  const folded = specs.filter((spec) => spec.folded).map(build);
  const more = html("div", { class: "rw-more" }, ...folded);
  // The column scrolls when it is long, so bring what was unfolded into its view.
  const ontoggle = ({ target }) => {
    const side = target.closest(".rw-side");
    const offset = target.getBoundingClientRect().top - side.getBoundingClientRect().top;
    if (target.open) side.scrollBy({ top: offset - 60, behavior: "smooth" });
  };
  el.append(
    html(
      "div",
      { class: "rw-controls" },
      ...specs.filter((spec) => !spec.folded).map(build),
      folded.length > 0 && html("details", { ontoggle }, html("summary", {}, "More settings"), more),
    ),
  );
}

export default { render };
