import { html } from "./dom.js";

function inBase64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve([file.name, reader.result.split(",")[1] ?? ""]);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

export const tooLarge = (limit) =>
  `Uploads are limited to ${limit / 1e6} MB; read larger files in code.`;

// A button and its hidden file picker. `send` gets pairs of a name and its content in base 64.
export function uploadButton(label, attributes, limit, send, problem) {
  const picker = html("input", { type: "file", hidden: true, ...attributes });
  picker.addEventListener("change", async () => {
    const chosen = [...picker.files];
    problem.textContent = "";
    try {
      if (chosen.reduce((bytes, file) => bytes + file.size, 0) > limit) {
        throw new Error(tooLarge(limit));
      }
      const contents = await Promise.all(chosen.map(inBase64));
      if (contents.length) send(contents);
    } catch (error) {
      problem.textContent = error.message;
    }
    picker.value = "";
  });
  return [html("button", { type: "button", onclick: () => picker.click() }, label), picker];
}
