// Where the text comes from: typing, an example, or a file that is opened or dropped.

import { call } from "./api.js";
import { button, byId, on } from "./dom.js";
import { EXAMPLES } from "./examples.js";
import { manuscript, replaceText, retype } from "./manuscript.js";
import { resetOptions } from "./options.js";
import { refresh, refreshSoon } from "./reading.js";
import { reporting } from "./status.js";
import { tables } from "./tables.js";

const box = byId("text");

function begin({ text, format, language }) {
  box.value = text;
  box.scrollTop = 0;
  replaceText(box.value); // as the box has it, with its line ends made uniform
  resetOptions(format, language);
  return refresh();
}

// The server decodes the file, since it can tell one character set from another.
const openFile = reporting(async (file) => {
  const suffix = file.name.match(/\.[^.]*$/)?.[0] ?? "";
  const { text, input_format, language } = await call(`page/file?${new URLSearchParams({ suffix })}`, file);
  await begin({ text, format: input_format, language });
});

const holdsFiles = (event) => event.dataTransfer.types.includes("Files");

export function startWithText() {
  byId("examples").append(...EXAMPLES.map((example) => button("quiet", example.name, () => begin(example))));
  byId("file").accept = ["text/*", ...Object.values(tables.input_formats).flat()].join();
  on("text", "input", () => {
    retype(box.value, box.selectionEnd);
    refreshSoon();
  });
  on("open-file", "click", () => byId("file").click());
  on("file", "change", async ({ target }) => {
    if (target.files[0]) await openFile(target.files[0]);
    target.value = "";
  });
  for (const name of ["dragover", "dragleave", "drop"]) {
    addEventListener(name, (event) => {
      if (!holdsFiles(event)) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", name === "dragover");
      if (name === "drop" && event.dataTransfer.files[0]) openFile(event.dataTransfer.files[0]);
    });
  }

  // What was typed while the page loaded comes first, and then what this tab held before a reload.
  if (box.value) retype(box.value);
  if (!manuscript.text) return begin(EXAMPLES[0]);
  box.value = manuscript.text;
  return refresh();
}
