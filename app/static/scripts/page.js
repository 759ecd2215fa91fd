// Starts the page. Each module that is imported here attaches itself to its own elements.

import { byId, on } from "./dom.js";
import "./editing.js";
import "./keys.js";
import { fillOptions, showChosen, watchOptions } from "./options.js";
import { reading, refresh } from "./reading.js";
import "./saving.js";
import { startWithText } from "./source.js";
import { reporting } from "./status.js";
import "./study/panel.js";
import { loadTables } from "./tables.js";

let started = false;

// A server that has an API key gives its tables only once the key has been entered.
const start = reporting(async () => {
  await loadTables();
  if (started) return refresh();
  started = true;
  fillOptions();
  watchOptions(refresh, () => reading.chosen.language);
  reading.addEventListener("outlined", () => !reading.failed && reading.sentences.length && showChosen(reading.chosen));
  await startWithText();
});

on("form", "submit", (event) => event.preventDefault());
on("key", "change", start);
start().then(() => byId("key-field").hidden || byId("key").focus());
