// The user reads the sentence aloud, and its boundaries are taken from the recording.

import { call } from "../api.js";
import { levelAt, plainText } from "../boundaries.js";
import { byId, element, on } from "../dom.js";
import { editBoundaries, selectedSentence } from "../reading.js";
import { reporting } from "../status.js";
import { languageName, tables } from "../tables.js";
import { hearSelected, stop } from "../transport.js";

const LARGE_BREAK = 3;

let [shownText, breakIndices, recorder] = [null, [], null];

export function showOwnReading(sentence) {
  if (!sentence || sentence.text === shownText) return;
  shownText = sentence.text;
  const can = tables.listening_languages.includes(sentence.language);
  byId("record").disabled = byId("choose-recording").disabled = !can && !recorder;
  byId("reading-help").textContent = can
    ? "Read the sentence as you mean it, and see how strong a break you made between each two words, from 0 to 5."
    : `Only a reading in ${tables.listening_languages.map(languageName).join(" or ")} can be followed.`;
  byId("heard").replaceChildren();
  byId("apply-heard").hidden = true;
}

async function listenTo(recording, sentence) {
  const form = new FormData();
  form.append("audio", recording, "recording");
  form.append("text", sentence.words ? plainText(sentence.words) : sentence.text);
  byId("heard").textContent = "Listening…";
  const { words } = await call("v1/breaks", form).finally(() => byId("heard").replaceChildren());
  if (sentence.text !== shownText) return;
  breakIndices = words.slice(0, -1).map((word) => word.break_index);
  const shown = (index) => (index === undefined ? [] : [" ", element("b", index >= LARGE_BREAK ? "large" : "", index), " "]);
  byId("heard").replaceChildren(...words.flatMap(({ text }, i) => [text, ...shown(breakIndices[i])]));
  byId("apply-heard").hidden = words.length !== sentence.words?.length;
}

// Records until the button is pressed again.
async function record() {
  if (recorder) return recorder.stop();
  if (!navigator.mediaDevices) throw new Error("A browser records only on https or localhost. Upload a file instead.");
  const [sentence, label] = [selectedSentence(), byId("record").textContent];
  stop();
  const microphone = await navigator.mediaDevices.getUserMedia({ audio: true }).catch(() => {
    throw new Error("The microphone cannot be used. Allow it, or upload a file.");
  });
  recorder = new MediaRecorder(microphone);
  byId("record").textContent = "Stop recording";
  recorder.start();
  const { data } = await new Promise((resolve) => recorder.addEventListener("dataavailable", resolve));
  for (const track of microphone.getTracks()) track.stop();
  byId("record").textContent = label;
  recorder = null;
  await listenTo(data, sentence);
}

on("record", "click", reporting(record));
on("choose-recording", "click", () => byId("upload").click());
on("upload", "change", reporting(async ({ target }) => {
  const [file] = target.files;
  target.value = "";
  if (file) await listenTo(file, selectedSentence());
}));
on("apply-heard", "click", () => {
  const sentence = selectedSentence();
  editBoundaries(sentence, new Map(breakIndices.map((index, i) => [i, levelAt(sentence.words[i], index - 1)])));
  hearSelected(0, true);
});
