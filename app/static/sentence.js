// The selected sentence: its stages, every model's phrasing of it, and the user's own.

import { call } from "./api.js";
import { byId, element, showDrawing } from "./dom.js";
import { drawnSentence, plainText } from "./phrased.js";

export const MODELS = {
  en: ["calibrated", "bachenko-1990", "bachenko-1986", "parsody", "punctuation"],
  zh: ["levow", "punctuation"],
};

const leaves = (node) => (node.children.length ? node.children.flatMap(leaves) : [node.text]);
const chips = (id, texts) => byId(id).replaceChildren(...texts.map((text) => element("span", "", text)));

export function showStages(sentence) {
  const phrases = leaves(sentence.prosody_tree);
  showDrawing(byId("syntax-tree"), sentence.syntax_svg);
  showDrawing(byId("prosody-tree"), sentence.prosody_svg);
  chips("phonological-words", phrases.flatMap((phrase) => phrase.split(" ")));
  chips("phonological-phrases", phrases);
  byId("syntax").value = sentence.syntax;
  byId("comparison").replaceChildren();
  byId("heard").replaceChildren();
  byId("apply-heard").hidden = true;
  byId("record").disabled = byId("choose-file").disabled = sentence.language !== "en";
}

export async function compareModels(sentence, syntax) {
  const { language } = sentence;
  const rows = await Promise.all(
    MODELS[language].map(async (model) => {
      const reply = await call("page/phrasing", { text: plainText(sentence), model, language, syntax });
      return [element("dt", "", model), element("dd", "", ...reply.sentences.flatMap(drawnSentence))];
    }),
  );
  byId("comparison").replaceChildren(...rows.flat());
}

// Returns the break index after each word.
export async function hear(sentence, recording) {
  const form = new FormData();
  form.append("audio", recording, "recording");
  form.append("text", plainText(sentence));
  const { words } = await call("v1/breaks", form);
  byId("heard").replaceChildren(
    ...words.flatMap(({ text, break_index }, i) =>
      i + 1 < words.length ? [text, " ", element("b", break_index >= 3 ? "large" : "", String(break_index)), " "] : [text],
    ),
  );
  byId("apply-heard").hidden = words.length !== sentence.words.length;
  return words.map((word) => word.break_index);
}

// Records until the button is pressed again.
export async function record(button) {
  if (!navigator.mediaDevices) throw new Error("A browser records only on https or localhost. Upload a file instead.");
  const microphone = await navigator.mediaDevices.getUserMedia({ audio: true }).catch(() => {
    throw new Error("The microphone cannot be used. Allow it, or upload a file.");
  });
  const [recorder, label] = [new MediaRecorder(microphone), button.textContent];
  button.textContent = "Stop recording";
  button.addEventListener("click", () => recorder.stop(), { once: true });
  recorder.start();
  const { data } = await new Promise((resolve) => recorder.addEventListener("dataavailable", resolve));
  for (const track of microphone.getTracks()) track.stop();
  button.textContent = label;
  return data;
}
