// The sentence's sound with its phrasing and with punctuation only, to see and to hear.

import { clipOf, clips, trackOf, want } from "../clips.js";
import { byId } from "../dom.js";
import { IDLE_RANK, player, preview } from "../player.js";
import { tables } from "../tables.js";
import { hearSelected } from "../transport.js";
import { showWave } from "./waveform.js";

const takes = [
  { id: "with-phrasing", by: player, start: (_, seconds) => hearSelected(seconds, true) },
  {
    id: "punctuation-only",
    changes: () => ({ model: tables.baseline_model, model_alone: true, pause_threshold: undefined }),
    by: preview,
    start(track, seconds) {
      preview.load([track], { index: 0, seconds });
      preview.play();
    },
  },
].map((take) => ({ ...take, button: byId(take.id).querySelector("button"), box: byId(take.id).querySelector(".wave") }));

const isCued = ({ by, track }) => by.track?.key === track?.key;
const isPlaying = (take) => take.by.playing && isCued(take);
const finished = (track) => (clipOf(track)?.done ? clipOf(track) : undefined);
// Both are drawn to one scale, so that their lengths can be compared.
const span = () => Math.max(...takes.map(({ track }) => finished(track)?.seconds ?? 0));

function redraw() {
  for (const take of takes) {
    take.button.setAttribute("aria-pressed", isPlaying(take));
    take.button.classList.toggle("waiting", isPlaying(take) && take.by.waiting);
    showWave(take.box, finished(take.track), span(), isCued(take) ? take.by.place.seconds : 0);
  }
}

// While the text is being read, the server's time goes to what comes next.
function fetchTakes() {
  want(IDLE_RANK, player.playing && !player.alone ? [] : takes.flatMap(({ track }) => track ?? []));
}

export function showSound(sentence) {
  for (const take of takes) take.track = sentence && trackOf(sentence, take.changes?.());
  fetchTakes();
  redraw();
}

for (const take of takes) {
  take.button.addEventListener("click", () => (isPlaying(take) ? take.by.pause() : take.start(take.track, 0)));
  take.box.firstChild.addEventListener("click", ({ offsetX, target }) => take.start(take.track, (span() * offsetX) / target.clientWidth));
  for (const name of ["changed", "progress"]) take.by.addEventListener(name, redraw);
  new ResizeObserver(redraw).observe(take.box);
}
// A failure also pauses the player, and asking again then would never end.
player.addEventListener("changed", () => (player.playing || (player.place.seconds && !clips.failing)) && fetchTakes());
clips.addEventListener("changed", redraw);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
