// Where each track falls in time. One that has not been spoken yet has an estimated length.

import { knownSeconds } from "./clips.js";

const SECONDS_PER_LETTER = 0.062;
const LETTERS_IN_A_PAUSE = 8;
const LETTERS_IN_A_SYLLABIC_SIGN = 4;
const TRUST = 200; // letters: how much speech must be heard before it outweighs the rate above
const SYLLABIC_SIGN = /[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}]/gu;

function size({ text }) {
  return text.length + (LETTERS_IN_A_SYLLABIC_SIGN - 1) * (text.match(SYLLABIC_SIGN)?.length ?? 0) + LETTERS_IN_A_PAUSE;
}

export function timelineOf(tracks) {
  const known = tracks.filter((track) => knownSeconds(track) !== undefined);
  const sum = (measure) => known.reduce((total, track) => total + measure(track), 0);
  const guess = SECONDS_PER_LETTER / (tracks[0]?.request.speed ?? 1);
  const rate = (sum(knownSeconds) + TRUST * guess) / (sum(size) + TRUST);
  const starts = [0];
  for (const track of tracks) starts.push(starts.at(-1) + (knownSeconds(track) ?? rate * size(track)));
  return {
    total: starts.at(-1),
    exact: known.length === tracks.length,
    timeOf: ({ index, seconds }) => Math.min(starts[index] + seconds, starts[index + 1] ?? 0),
    placeAt(time) {
      const index = Math.max(0, Math.min(starts.findLastIndex((start) => start <= time), tracks.length - 1));
      return { index, seconds: Math.max(0, time - starts[index]) };
    },
  };
}
