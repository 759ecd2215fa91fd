// The study: a panel about the chosen sentence. A part is filled only while it is open.

import { latestOnly } from "../api.js";
import { byId, on } from "../dom.js";
import { reading, selectedSentence } from "../reading.js";
import { report } from "../status.js";
import { showComparison } from "./comparison.js";
import { showOwnReading } from "./own-reading.js";
import { showSound } from "./sound.js";
import { showStages } from "./stages.js";

const BESIDE_THE_TEXT = "(min-width: 64rem)";

const panel = byId("study");
// `show` is given the sentence, or nothing when there is none to show.
const PARTS = [
  { ids: ["part-sound"], show: showSound },
  { ids: ["part-prosody", "part-syntax", "part-units"], show: showStages },
  { ids: ["part-models"], show: showComparison },
  { ids: ["part-reading"], show: showOwnReading },
].map((part) => ({ ...part, nextSignal: latestOnly(), sentence: null }));

function update() {
  const chosen = selectedSentence();
  const count = reading.sentences.length;
  byId("study-heading").textContent = !chosen ? "No sentence" : count > 1 ? `Sentence ${chosen.index + 1} of ${count}` : "This sentence";
  byId("study-parts").hidden = !chosen;
  for (const part of PARTS) {
    const sentence = !panel.hidden && part.ids.some((id) => byId(id).open) ? chosen : undefined;
    if (sentence === part.sentence) continue;
    part.sentence = sentence;
    Promise.resolve(part.show(sentence, part.nextSignal())).catch(report);
  }
}

function setOpen(open) {
  if (!open && panel.contains(document.activeElement)) byId("toggle-study").focus();
  panel.hidden = !open;
  byId("toggle-study").setAttribute("aria-expanded", open);
  update();
}

on("toggle-study", "click", () => setOpen(panel.hidden));
on("close-study", "click", () => setOpen(false));
for (const id of PARTS.flatMap((part) => part.ids)) on(id, "toggle", update);
for (const name of ["outlined", "selected"]) reading.addEventListener(name, update);
setOpen(matchMedia(BESIDE_THE_TEXT).matches);
