// The audio of sentences, fetched as it is wanted and kept while there is room.
//
// A track is a sentence to be spoken: { key, request, number, text }. A clip is its audio, which
// grows until it is `done`. Events: "changed", and "failed" with the `error`.

import { frames } from "./api.js";

export const SAMPLE_RATE = 24_000;
const KEPT_SAMPLES = 20 * 60 * SAMPLE_RATE;

export const clips = Object.assign(new EventTarget(), { failing: false });
const kept = new Map(); // by key, the least recently wanted first
const lengths = new Map(); // in seconds, by key; these outlast the samples
const wishes = []; // lists of tracks, the most urgent first
let run = null; // the request in flight: { tracks still to finish, controller }

class Clip {
  #store = new Int16Array(4 * SAMPLE_RATE);
  length = 0;
  rate = SAMPLE_RATE;
  times = []; // [start, end] of each word so far, in milliseconds
  done = false;

  // Some warnings come only with the speech, such as that another voice had to stand in.
  constructor({ words, warnings }) {
    Object.assign(this, { words, warnings });
  }

  get samples() {
    return this.#store.subarray(0, this.length);
  }

  get seconds() {
    return this.length / this.rate;
  }

  append({ bytes, rate, silence, times }) {
    const added = new Int16Array(bytes.buffer);
    const length = this.length + added.length + silence;
    if (length > this.#store.length) {
      const larger = new Int16Array(Math.ceil(1.5 * length));
      larger.set(this.samples);
      this.#store = larger;
    }
    this.#store.set(added, this.length);
    this.times.push(...times);
    Object.assign(this, { length, rate });
  }

  // The word being said, or -1. A word whose end has not come yet has no time, so it is the next.
  wordAt(seconds) {
    const index = this.times.findIndex(([, end]) => 1000 * seconds < end);
    if (index < 0) return this.times.length < this.words.length ? this.times.length : -1;
    return 1000 * seconds >= this.times[index][0] ? index : index - 1;
  }
}

export const clipOf = (track) => kept.get(track?.key);
export const knownSeconds = (track) => lengths.get(track.key);

// `changes` are fields that differ from the reading's own, such as another model.
export function trackOf({ key, request, number, text }, changes) {
  const sound = JSON.stringify([request.voice, request.quote_voice, request.speed, changes]);
  return { key: key + sound, request: changes ? { ...request, ...changes } : request, number, text };
}

// Replaces the tracks that are wanted at this rank. Whatever is no longer wanted is cancelled.
export function want(rank, tracks) {
  wishes[rank] = tracks;
  for (const { key } of tracks) {
    const clip = kept.get(key);
    if (kept.delete(key)) kept.set(key, clip);
  }
  plan();
}

function plan() {
  const lacking = wishes.flat().filter((track) => !clipOf(track)?.done);
  if (run && run.tracks[0].key === lacking[0]?.key) return;
  run?.controller.abort();
  kept.delete(run?.tracks[0].key);
  run = null;
  const tracks = [];
  for (const track of lacking) {
    if (tracks.some(({ key }) => key === track.key)) continue;
    if (track.request !== lacking[0].request || track.number <= tracks.at(-1)?.number) break;
    tracks.push(track);
  }
  if (tracks.length) fetchRun((run = { tracks, controller: new AbortController() }));
}

async function fetchRun({ tracks, controller }) {
  const sentences = tracks.map(({ number }) => number);
  const request = { ...tracks[0].request, sentences, sample_rate: SAMPLE_RATE, lead_in_ms: 0 };
  let clip;
  clips.failing = false;

  function finish() {
    clip.done = true;
    lengths.set(tracks.shift().key, clip.seconds);
    makeRoom();
  }

  try {
    for await (const frame of frames("page/speech", request, controller.signal)) {
      if (frame.phrasing && clip) finish();
      if (frame.phrasing) kept.set(tracks[0].key, (clip = new Clip(frame.phrasing)));
      else clip.append(frame);
      clips.dispatchEvent(new Event("changed"));
    }
    finish();
    run = null;
    clips.dispatchEvent(new Event("changed"));
    plan();
  } catch (error) {
    if (controller.signal.aborted) return;
    clips.failing = true;
    wishes.length = 0;
    plan();
    clips.dispatchEvent(Object.assign(new Event("failed"), { error }));
  }
}

function makeRoom() {
  const wanted = new Set(wishes.flat().map(({ key }) => key));
  let total = [...kept.values()].reduce((sum, clip) => sum + clip.length, 0);
  for (const [key, clip] of kept) {
    if (total <= KEPT_SAMPLES) return;
    if (!wanted.has(key) && kept.delete(key)) total -= clip.length;
  }
}
