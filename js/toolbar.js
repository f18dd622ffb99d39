import { follow, html } from "./dom.js";

const STATUS = {
  idle: "",
  computing: "Computing…",
  compiling: "Compiling (first use only)…",
  refining: "Refining…",
  cancelled: "Cancelled; the last plot stays.",
};

function download(name, data) {
  const link = html("a", { href: URL.createObjectURL(new Blob([data])), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

function render({ model, el }) {
  // Every view of the explorer hears an answer, but only the one that asked may act on it.
  const token = Math.random().toString(36);
  const ask = (action, argument = null) => model.send([action, argument, token]);
  const button = (text, title, ...request) =>
    html("button", { type: "button", title, onclick: () => ask(...request) }, text);

  const { name, presets: names } = model.get("state");
  const presets = html(
    "select",
    { "aria-label": "Preset", title: "Go to a named state", hidden: names.length === 0 },
    html("option", { value: "", disabled: true }, "Presets"),
    ...names.map((text) => html("option", { value: text }, text)),
  );
  presets.addEventListener("change", () => ask("reset", presets.value));
  follow(model, "preset", (text) => (presets.value = text));

  const unpin = button("Unpin", "Remove the pinned curves", "unpin");
  follow(model, "pins", (count) => (unpin.disabled = count === 0));

  const words = html("span");
  const bar = html("progress", { max: 1 });
  const cancel = button("Cancel", "Stop computing", "cancel");
  const status = html("div", { class: "rw-status", role: "status" }, words, bar, cancel);
  follow(model, "status", ({ state = "idle", progress }) => {
    const busy = state !== "idle" && state !== "cancelled";
    status.dataset.busy = busy;
    words.textContent = STATUS[state];
    cancel.hidden = !busy;
    bar.hidden = progress == null;
    bar.value = progress ?? 0;
  });

  const code = html("pre");
  const verdict = html("span");
  const dismiss = html("button", { type: "button", onclick: () => (copy.hidden = true) }, "Close");
  const copy = html("div", { class: "rw-code", hidden: true }, code, verdict, dismiss);
  model.on("msg:custom", async (answer, buffers) => {
    if (answer.token !== token) return;
    if (answer.file) return download(answer.file, buffers[0]);
    code.textContent = answer.code;
    copy.hidden = false;
    try {
      await navigator.clipboard.writeText(answer.code);
      verdict.textContent = "Copied.";
    } catch {
      verdict.textContent = "Select and copy this.";
    }
  });

  const group = (...children) => html("div", { class: "rw-group" }, ...children);
  el.append(
    html(
      "div",
      { class: "rw-toolbar", "data-name": name },
      group(presets, button("Reset", "Go back to the starting values", "reset")),
      group(button("Pin", "Keep these curves for comparison", "pin"), unpin),
      group(
        button("CSV", "Download the numbers", "download", "csv"),
        button("SVG", "Download a vector picture", "download", "svg"),
        button("PNG", "Download a picture", "download", "png"),
        button("Copy as Python", "Copy the call that restores this state", "code"),
      ),
      status,
    ),
    copy,
  );
}

export default { render };
