// What this server can do: its formats, models, languages and voices.

import { call } from "./api.js";

export const tables = {};

const speakerOf = (voice, speaker) => ({ ...voice, id: `${voice.id}#${speaker}`, name: `${voice.name}: ${speaker}`, speakers: [], isSpeaker: true });

export async function loadTables() {
  Object.assign(tables, await call("page/tables"));
  tables.voices = tables.voices.flatMap((voice) => [voice, ...voice.speakers.map((speaker) => speakerOf(voice, speaker))]);
}

export const voiceById = (id) => tables.voices.find((voice) => voice.id === id);
export const languageName = (code) => tables.languages[code] ?? code;
export const byName = ([, a], [, b]) => a.localeCompare(b);

export function modelsFor(language) {
  return Object.keys(tables.models).filter((name) => tables.models[name].languages.includes(language));
}
