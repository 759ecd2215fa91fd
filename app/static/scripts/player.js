// Plays tracks one after another, as their audio arrives, with no gap between them.
//
// Events: "changed" (it started, stopped or was moved) and, while it plays, "progress".

import { SAMPLE_RATE, clipOf, clips, want } from "./clips.js";
import { timelineOf } from "./timeline.js";

const QUEUED_SECONDS = 3; // longer than a hidden tab's timers may sleep
const SLICE_SECONDS = 1;
const START_DELAY = 0.04;
const [FETCH_WITHIN, FETCH_AHEAD] = [20, 60]; // seconds
const TICK_MS = 40;

let context = null;

// Browsers let sound start only from a click or a key, so this is called before anything is awaited.
export function wakeAudio() {
  if (navigator.audioSession) navigator.audioSession.type = "playback"; // or an iPhone's mute switch silences it
  context ??= new AudioContext({ sampleRate: SAMPLE_RATE });
  context.resume();
}

class Player extends EventTarget {
  tracks = [];
  playing = false;
  alone = false; // it will stop at the end of this track
  #rank;
  #next = { index: 0, seconds: 0 }; // the first audio that has not been queued
  #queued = []; // slices: { index, seconds, length, when, node }
  #last = 0;
  #wantedUpTo = -1;
  #timer = 0;

  // `rank` orders its requests among those of others.
  constructor(rank) {
    super();
    this.#rank = rank;
    clips.addEventListener("changed", () => this.playing && this.#feed());
    clips.addEventListener("failed", () => this.pause());
  }

  get place() {
    const now = context?.currentTime;
    const slice = this.#queued.find(({ when, length }) => now < when + length);
    if (slice) return { index: slice.index, seconds: slice.seconds + Math.max(0, now - slice.when) };
    return this.#next.index > this.#last && this.playing ? { index: this.#last, seconds: Infinity } : { ...this.#next };
  }

  get track() {
    return this.tracks[this.place.index];
  }

  // It is playing, but the audio has not come.
  get waiting() {
    return this.playing && !this.#queued.length;
  }

  load(tracks, place = { index: 0, seconds: 0 }) {
    this.tracks = tracks;
    if (!tracks.length) this.stop();
    else this.moveTo(place);
  }

  play({ alone = false } = {}) {
    if (!this.tracks.length) return;
    wakeAudio();
    for (const other of [player, preview]) if (other !== this) other.pause();
    const place = this.place;
    Object.assign(this, { playing: true, alone });
    this.moveTo(place);
  }

  // What has been asked for goes on arriving, so that a slow voice gets ahead.
  pause() {
    if (!this.playing) return;
    const place = this.place;
    this.playing = false;
    this.#rest(place);
    this.dispatchEvent(new Event("changed"));
  }

  stop(index = 0) {
    this.playing = false;
    this.moveTo({ index, seconds: 0 });
  }

  moveTo(place) {
    this.#rest(place);
    this.#last = this.alone ? place.index : this.tracks.length - 1;
    this.#wantedUpTo = -1;
    if (this.playing) {
      this.#timer = setInterval(() => this.#tick(), TICK_MS);
      this.#feed();
    } else want(this.#rank, []);
    this.dispatchEvent(new Event("changed"));
  }

  #rest(place) {
    clearInterval(this.#timer);
    for (const { node } of this.#queued.splice(0)) node.stop();
    this.#next = { ...place };
  }

  #tick() {
    this.#queued = this.#queued.filter(({ when, length }) => context.currentTime < when + length);
    if (!this.#queued.length && this.#next.index > this.#last) return this.stop(this.alone ? this.#last : 0);
    this.#feed();
    this.dispatchEvent(new Event("progress"));
  }

  #feed() {
    this.#fetchAhead();
    const next = this.#next;
    for (let clip; next.index <= this.#last && (clip = clipOf(this.tracks[next.index])); ) {
      const tail = this.#queued.at(-1);
      const end = tail ? tail.when + tail.length : 0;
      const from = Math.round(next.seconds * clip.rate);
      const samples = clip.samples.subarray(from, from + SLICE_SECONDS * clip.rate);
      if (end > context.currentTime + QUEUED_SECONDS || (!samples.length && !clip.done)) return;
      if (!samples.length) Object.assign(next, { index: next.index + 1, seconds: 0 });
      else this.#queue(samples, clip.rate, end > context.currentTime ? end : context.currentTime + START_DELAY);
    }
  }

  #queue(samples, sampleRate, when) {
    const buffer = new AudioBuffer({ length: samples.length, sampleRate });
    buffer.copyToChannel(Float32Array.from(samples, (sample) => sample / 32768), 0);
    const node = new AudioBufferSourceNode(context, { buffer });
    node.connect(context.destination);
    // Slices join exactly only if each starts on a sample.
    const start = Math.round(when * context.sampleRate) / context.sampleRate;
    node.start(start);
    this.#queued.push({ ...this.#next, length: buffer.duration, when: start, node });
    this.#next.seconds += buffer.duration;
  }

  // Asks for a minute at a time, so that a long text costs the server only what is listened to.
  #fetchAhead() {
    const { index } = this.#next;
    if (index > this.#last || index <= this.#wantedUpTo) return;
    const timeline = timelineOf(this.tracks);
    const now = timeline.timeOf(this.#next);
    const end = Math.min(Math.max(timeline.placeAt(now + FETCH_AHEAD).index, index + 1), this.#last);
    const again = timeline.placeAt(timeline.timeOf({ index: end, seconds: 0 }) - FETCH_WITHIN).index;
    this.#wantedUpTo = Math.max(again - 1, index);
    want(this.#rank, this.tracks.slice(index, end + 1));
  }
}

// The one for samples and comparisons interrupts the one for the text.
export const preview = new Player(0);
export const player = new Player(1);
export const IDLE_RANK = 2;

// Plays one track aside, or stops it if it is the one playing.
export function togglePreview(track) {
  if (isPreviewing(track)) return preview.stop();
  preview.load([track]);
  preview.play();
}

export const isPreviewing = (track) => preview.playing && preview.track?.key === track?.key;
