// Takes the whole text away: as audio, as captions, or as something to paste.

import { call, frames, latestOnly } from "./api.js";
import { button, byId, on, openDialog, saveFile } from "./dom.js";
import { reading, settled } from "./reading.js";
import { reporting } from "./status.js";
import { tables } from "./tables.js";

const nextSignal = latestOnly();

async function download(format) {
  byId("save").close();
  if (!(await settled())) return;
  const [signal, parts, progress] = [nextSignal(), [], byId("saving-progress")];
  byId("saving").hidden = false;
  byId("saving").querySelector("label").textContent = `Making speech.${format}`;
  progress.max = reading.sentences.at(-1).end;
  progress.removeAttribute("value");
  try {
    for await (const { reached, bytes } of frames(`page/download?${new URLSearchParams({ format })}`, reading.request, signal)) {
      if (reached) progress.value = reached;
      if (bytes.length) parts.push(new Blob([bytes])); // a browser may keep a Blob on disk
    }
    saveFile(new Blob(parts), `speech.${format}`);
  } finally {
    if (!signal.aborted) byId("saving").hidden = true;
  }
}

const markup = () => call("page/markup", reading.request);

// The public API takes a listener's boundaries as marked text.
async function curlCommand() {
  const { edits, parses, ...request } = reading.request;
  if (edits.length || parses.length) {
    Object.assign(request, { text: (await markup()).marked, input_format: "marked", model: undefined, pause_threshold: undefined });
  }
  for (const [name, usual] of Object.entries(tables.defaults)) if (request[name] === usual) delete request[name];
  const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;
  const key = byId("key").value ? ' -H "Authorization: Bearer $VIRGULE_API_KEY"' : "";
  const url = quoted(new URL("v1/speech", location.href).href);
  return `curl ${url}${key} -H 'Content-Type: application/json' -d ${quoted(JSON.stringify(request))} -o speech.wav`;
}

async function copy(make) {
  byId("copy-status").textContent = "Phrasing…";
  let text;
  try {
    if (await settled()) text = await make();
  } finally {
    byId("copy-status").textContent = "";
  }
  if (!text) return;
  Object.assign(byId("copied"), { value: text, hidden: false });
  try {
    await navigator.clipboard.writeText(text);
    byId("copy-status").textContent = "Copied.";
  } catch {
    byId("copied").select();
    byId("copy-status").textContent = "Copy the selected text.";
  }
}

on("show-save", "click", () => {
  const buttons = (formats) => formats.map((format) => button("", format.toUpperCase(), reporting(() => download(format))));
  byId("audio-formats").replaceChildren(...buttons(tables.audio_formats));
  byId("caption-formats").replaceChildren(...buttons(tables.caption_formats));
  byId("copied").hidden = true;
  byId("copy-status").textContent = "";
  openDialog("save");
  byId("audio-formats").firstChild.focus();
});
on("cancel-saving", "click", () => {
  nextSignal();
  byId("saving").hidden = true;
});
on("copy-marked", "click", reporting(() => copy(async () => (await markup()).marked)));
on("copy-ssml", "click", reporting(() => copy(async () => (await markup()).ssml)));
on("copy-curl", "click", reporting(() => copy(curlCommand)));
