// The user's text, and what they have changed in its reading: boundaries, parses and pronunciations.
// The changes are kept beside the text, by offset, and follow their words as it is typed in.

import { carried } from "./anchors.js";
import { inBrowser, inTab } from "./storage.js";

export const manuscript = { text: "", edits: [], parses: [], ...inTab.get("manuscript") };
export const lexicon = new Map(inBrowser.get("lexicon"));

function update(fields) {
  inTab.set("manuscript", Object.assign(manuscript, fields));
}

export function retype(text, caret) {
  update({
    text,
    edits: carried(manuscript.edits, manuscript.text, text, { caret }),
    parses: carried(manuscript.parses, manuscript.text, text, { caret, retyped: () => null }),
  });
}

export const replaceText = (text) => update({ text, edits: [], parses: [] });
export const forgetChanges = () => replaceText(manuscript.text);

// `span` is a word's place in `text`, which may be some keystrokes old. No level undoes the edit.
export function setBoundary(text, span, level) {
  for (const { start, end } of carried([span], text, manuscript.text)) {
    const others = manuscript.edits.filter((edit) => edit.end <= start || edit.start >= end);
    update({ edits: level ? [...others, { start, end, level }] : others });
  }
}

export function setParse(text, parse) {
  for (const moved of carried([parse], text, manuscript.text, { retyped: () => null })) {
    update({ parses: [...manuscript.parses.filter(({ start }) => start !== moved.start), moved] });
  }
}

export function setEntry(word, said) {
  if (said) lexicon.set(word, said);
  else lexicon.delete(word);
  inBrowser.set("lexicon", [...lexicon]);
}

// As fields of a request.
export const manuscriptFields = () => ({ ...manuscript, lexicon: lexicon.size ? Object.fromEntries(lexicon) : undefined });
