// The dialog in which a voice is found, heard and chosen.

import { button, byId, counted, element, labelled, on, openDialog } from "./dom.js";
import { sampleText } from "./examples.js";
import { isPreviewing, preview, togglePreview } from "./player.js";
import { clearError } from "./status.js";
import { byName, languageName, tables, voiceById } from "./tables.js";

const list = byId("voice-list");
let asked = null; // { unset, chosen, language, onPick }
let samples = new Map(); // from a row's button to its track

const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function facts({ name, engine, locale, gender, speakers }) {
  const title = tables.engines[engine];
  const hint = speakers.length > 1 && `${speakers.length} speakers: search to list them`;
  return [!folded(name).includes(engine) && title, locale, gender !== "unknown" && gender, hint].filter(Boolean);
}

// Each word of the search must begin a word, so that "male" does not find "female".
function matches(voice) {
  const words = (text) => folded(text).split(/[^\p{L}\p{N}]+/u).filter(Boolean);
  const known = words([voice.id, voice.name, languageName(voice.language), voice.locale, voice.gender].join(" "));
  return (
    (!voice.isSpeaker || byId("voice-search").value || voice.id === asked.chosen) &&
    [voice.language, ""].includes(byId("voice-language").value) &&
    [voice.engine, ""].includes(byId("voice-engine").value) &&
    words(byId("voice-search").value).every((word) => known.some((each) => each.startsWith(word)))
  );
}

function row(voice) {
  const choose = button("pick", element("span", "", voice?.name ?? asked.unset), () => {
    byId("voices").close();
    asked.onPick(voice);
  });
  choose.setAttribute("aria-pressed", voice?.id === asked.chosen);
  choose.tabIndex = -1;
  if (!voice) return element("div", "voice", choose);
  choose.append(element("small", "", facts(voice).join(" · ")));
  choose.title = voice.id;
  const text = sampleText(voice.language);
  const track = { key: `sample ${voice.id}`, request: { text, voice: voice.id, language: voice.language }, number: 0, text };
  const hear = button("hear", "", () => {
    clearError();
    togglePreview(track);
  });
  hear.tabIndex = -1;
  samples.set(hear, track);
  return element("div", "voice", choose, labelled(hear, `Hear ${voice.name}`));
}

// By language, with the text's own first, and within it the best voices first.
function showVoices() {
  const found = tables.voices.filter(matches);
  const languages = [...new Set(found.map((voice) => voice.language))].map((code) => [code, languageName(code)]);
  languages.sort((a, b) => (b[0] === asked.language) - (a[0] === asked.language) || byName(a, b));
  samples = new Map();
  const groups = languages.flatMap(([code, name]) => [element("h3", "", name), ...found.filter((voice) => voice.language === code).map(row)]);
  list.replaceChildren(...(byId("voice-search").value ? [] : [row()]), ...groups);
  list.scrollTop = 0;
  const stop = list.querySelector("[aria-pressed=true]") ?? list.querySelector(".pick");
  if (stop) stop.tabIndex = 0;
  byId("voice-count").textContent = `${counted(found.length, "voice")}.`;
  showSamples();
}

function showSamples() {
  for (const [hear, track] of samples) {
    hear.setAttribute("aria-pressed", isPreviewing(track));
    hear.classList.toggle("waiting", isPreviewing(track) && preview.waiting);
  }
}

function fillFilter(id, all, field, nameOf) {
  const pairs = [...new Set(tables.voices.map((voice) => voice[field]))].map((code) => [code, nameOf(code)]).sort(byName);
  byId(id).replaceChildren(new Option(all, ""), ...pairs.map(([code, name]) => new Option(name, code)));
}

// `onPick` gets the voice, or nothing if the choice is left to the server.
export function pickVoice({ heading, ...rest }, onPick) {
  asked = { ...rest, chosen: voiceById(rest.chosen)?.id, onPick };
  byId("voices-heading").textContent = heading;
  byId("voice-search").value = "";
  fillFilter("voice-language", "All languages", "language", languageName);
  fillFilter("voice-engine", "All engines", "engine", (name) => tables.engines[name]);
  showVoices();
  openDialog("voices");
  list.querySelector("[aria-pressed=true]").scrollIntoView({ block: "center" });
  if (matchMedia("(pointer: fine)").matches) byId("voice-search").focus();
}

on("voices", "keydown", (event) => {
  if (event.target.matches("select, .close")) return;
  const picks = [...list.querySelectorAll(".pick")];
  const here = event.target.closest(".voice");
  const at = picks.indexOf(here?.firstChild);
  if (event.key === "ArrowDown") picks[at + 1]?.focus();
  else if (event.key === "ArrowUp") (picks[at - 1] ?? byId("voice-search")).focus();
  else if (event.key === "ArrowRight" && here) here.querySelector(".hear")?.click();
  else if (event.key === "Enter" && !here && event.target.value) picks[0]?.click();
  else return;
  event.preventDefault();
});
for (const id of ["voice-search", "voice-language", "voice-engine"]) on(id, "input", showVoices);
on("voices", "close", () => preview.stop());
for (const name of ["changed", "progress"]) preview.addEventListener(name, () => byId("voices").open && showSamples());
