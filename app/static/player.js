// One play button and its waveform.

import { call } from "./api.js";
import { draw, pitchCurve } from "./waveform.js";

const WAV_HEADER = 44;

export class Player {
  #audio = new Audio();
  #clip = null;
  #loading = null;
  #source = null;

  // `onWord` gets the index of the word being spoken, or -1.
  constructor(root, onWord) {
    this.button = root.querySelector("button");
    this.canvas = root.querySelector("canvas");
    this.onWord = onWord;
    this.button.setAttribute("aria-pressed", "false");
    for (const name of ["play", "pause", "emptied"]) this.#audio.addEventListener(name, () => this.#follow());
    new ResizeObserver(() => this.#draw()).observe(this.canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#draw());
  }

  get playing() {
    return !this.#audio.paused;
  }

  // `levels` is a function, so that a phrasing is fetched only if its audio is.
  set(request, levels) {
    this.stop();
    this.#source = { request, levels };
    this.#clip = this.#loading = null;
    this.#draw();
  }

  load() {
    const source = this.#source;
    this.#loading ??= Promise.all([call("page/speech", source.request), source.levels()]).then(
      ([reply, levels]) => (source === this.#source ? this.#accept(reply, levels) : null),
      (error) => {
        if (source !== this.#source) return null;
        this.#loading = null;
        throw error;
      },
    );
    return this.#loading;
  }

  async play(share = 0) {
    const clip = await this.load();
    if (!clip) return;
    this.#audio.currentTime = (share * clip.durationMs) / 1000;
    await this.#audio.play().catch((error) => {
      if (error.name !== "AbortError") throw error;
    });
  }

  stop() {
    this.#audio.pause();
  }

  #accept({ audio, words, captions }, levels) {
    const binary = atob(audio);
    const bytes = new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
    const rate = new DataView(bytes.buffer).getUint32(24, true);
    const samples = new Int16Array(bytes.buffer, WAV_HEADER);
    const boundaries = words.slice(0, -1).flatMap((word, i) =>
      levels[i] === "none" ? [] : [{ level: levels[i], ms: (word.end_ms + words[i + 1].start_ms) / 2 }],
    );
    const blob = new Blob([bytes], { type: "audio/wav" });
    const durationMs = (1000 * samples.length) / rate;
    this.#clip = { blob, samples, words, captions, boundaries, durationMs, pitch: pitchCurve(samples, rate) };
    URL.revokeObjectURL(this.#audio.src);
    this.#audio.src = URL.createObjectURL(blob);
    this.#draw();
    return this.#clip;
  }

  #follow() {
    const ms = 1000 * this.#audio.currentTime;
    this.button.setAttribute("aria-pressed", String(this.playing));
    this.onWord(this.playing && this.#clip ? this.#clip.words.findIndex((w) => w.start_ms <= ms && ms < w.end_ms) : -1);
    this.#draw();
    if (this.playing) requestAnimationFrame(() => this.#follow());
  }

  #draw() {
    draw(this.canvas, this.#clip, this.playing ? 1000 * this.#audio.currentTime : 0);
    this.canvas.dataset.ready = String(Boolean(this.#clip));
  }
}
