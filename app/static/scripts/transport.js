// The player's controls, and how it and the reading follow each other.

import { clipOf, clips, trackOf, want } from "./clips.js";
import { byId, on } from "./dom.js";
import { IDLE_RANK, player, preview, wakeAudio } from "./player.js";
import { lightWord } from "./reader.js";
import { reading, select, settled } from "./reading.js";
import { clearError, report } from "./status.js";
import { timelineOf } from "./timeline.js";

export const SKIP_SECONDS = 5;
const RESTART_AFTER = 1.5; // seconds into a sentence, after which "previous" means its own start
const FORMS = "#study textarea, #record, #inspector *, #lexicon *, #enlarged *";

const seek = byId("seek");
let timeline = timelineOf([]);
let [dragging, showsTimeLeft, starting, followed] = [false, false, null, 0];

function clockTime(seconds) {
  const [hours, minutes, rest] = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  const two = (number) => String(number).padStart(2, "0");
  return hours ? `${hours}:${two(minutes)}:${two(rest)}` : `${minutes}:${two(rest)}`;
}

function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

function show() {
  const active = player.playing || Boolean(starting);
  const waiting = player.waiting || Boolean(starting);
  const time = dragging ? Number(seek.value) : timeline.timeOf(player.place);
  const [about, total] = [timeline.exact ? "" : "≈", clockTime(timeline.total)];
  byId("play").setAttribute("aria-label", active ? "Pause" : "Play");
  Object.assign(byId("transport").dataset, { state: waiting ? "waiting" : active ? "playing" : "still" });
  for (const id of ["play", "previous", "next", "stop", "seek", "show-save"]) byId(id).disabled = !player.tracks.length;
  if (!dragging) Object.assign(seek, { max: timeline.total || 1, value: time });
  seek.setAttribute("aria-valuetext", `${clockTime(time)} of ${timeline.exact ? "" : "about "}${total}`);
  setText("clock", showsTimeLeft ? `${about}${clockTime(Math.max(timeline.total - time, 0))} left` : `${clockTime(time)} / ${about}${total}`);
  setText("status", waiting ? "Making speech…" : "");
}

function follow() {
  const { index, seconds } = player.place;
  const sounding = player.playing ? !player.waiting : seconds > 0;
  lightWord(index, sounding ? (clipOf(player.track)?.wordAt(seconds) ?? -1) : -1, { scroll: player.playing });
  // The study follows the voice, unless the user is at work elsewhere in the text, or in a form.
  const busy = (reading.word >= 0 && reading.selected !== followed) || document.activeElement.matches(FORMS);
  followed = index;
  if (player.playing && !busy && index !== reading.selected) select(index);
  show();
}

function remeasure() {
  timeline = timelineOf(player.tracks);
  show();
}

// Plays once what was typed has been read. `begin` may move the player first.
async function start(options, begin) {
  wakeAudio();
  clearError();
  const attempt = (starting = {});
  show();
  const ready = await settled();
  if (starting !== attempt) return;
  starting = null;
  if (ready) {
    begin?.();
    player.play(options);
  }
  show();
}

export function togglePlay() {
  if (!player.playing && !starting) return start({}, () => select(player.place.index));
  starting = null;
  player.pause();
  show();
}

// Hears the chosen sentence alone, or reads on from it if the text was being read.
export function hearSelected(seconds = 0, alone = !player.playing || player.alone) {
  return start({ alone }, () => player.moveTo({ index: reading.selected, seconds }));
}

export function stop() {
  starting = null;
  want(IDLE_RANK, []);
  preview.stop();
  player.stop();
}

function goTo(place) {
  if (!player.tracks.length) return;
  // Within a sentence that has not been spoken, a time is only a guess.
  const known = clipOf(player.tracks[place.index]) || place.index === player.place.index;
  player.moveTo(known ? place : { index: place.index, seconds: 0 });
  select(place.index);
  if (!player.playing) lightWord(place.index, Math.max(clipOf(player.track)?.wordAt(player.place.seconds) ?? 0, 0), { scroll: true });
}

export const skip = (seconds) => goTo(timeline.placeAt(timeline.timeOf(player.place) + seconds));

export function step(sentences) {
  const { index, seconds } = player.place;
  const wanted = index + (sentences < 0 && seconds > RESTART_AFTER ? 0 : sentences);
  if (wanted < player.tracks.length) goTo({ index: Math.max(wanted, 0), seconds: 0 });
}

export function toggleClock() {
  showsTimeLeft = !showsTimeLeft;
  show();
}

reading.addEventListener("outlined", ({ moved }) => {
  const tracks = reading.failed ? [] : reading.sentences.map((sentence) => trackOf(sentence));
  const [{ index, seconds }, key] = [player.place, player.track?.key];
  const now = player.tracks.length ? moved(index) : reading.selected;
  preview.stop();
  if (now < 0) player.stop();
  player.load(tracks, { index: Math.max(now, 0), seconds: tracks[now]?.key === key ? seconds : 0 });
  remeasure();
});
reading.addEventListener("selected", () => {
  if (!player.playing && player.tracks.length && reading.selected !== player.place.index) player.stop(reading.selected);
});
for (const name of ["changed", "progress"]) player.addEventListener(name, follow);
clips.addEventListener("changed", remeasure);
clips.addEventListener("failed", ({ error }) => report(error));

on("play", "click", togglePlay);
on("stop", "click", stop);
on("previous", "click", () => step(-1));
on("next", "click", () => step(1));
on("clock", "click", toggleClock);
on("seek", "input", () => {
  dragging = true;
  show();
});
on("seek", "change", () => {
  dragging = false;
  goTo(timeline.placeAt(Number(seek.value)));
});
on("seek", "keydown", (event) => {
  const direction = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
  if (!direction) return;
  event.preventDefault();
  skip(direction * SKIP_SECONDS);
});
// After a click of the mouse, the space bar means play or pause, and not that button again.
for (const id of ["stop", "previous", "next", "clock"]) on(id, "click", ({ detail }) => detail && byId("play").focus());
new ResizeObserver(() => {
  const height = `${byId("dock").offsetHeight}px`;
  for (const above of document.querySelectorAll(":root, main, #study")) above.style.setProperty("--dock", height);
}).observe(byId("dock"));
show();
