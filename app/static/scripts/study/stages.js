// What the sentence's phrasing was made from: its two trees and its phonological phrases.

import { call } from "../api.js";
import { byId, element, on, openDialog } from "../dom.js";
import { setParse } from "../manuscript.js";
import { wakeAudio } from "../player.js";
import { refresh, requestFor, selectedSentence } from "../reading.js";
import { reporting } from "../status.js";
import { hearSelected } from "../transport.js";

const MOST_SHRUNK = 0.62; // any smaller would be unreadable, so a wider tree scrolls

let shownKey = null;

function fit(container) {
  const drawing = container.firstChild;
  drawing?.classList.toggle("fits", MOST_SHRUNK * drawing.getAttribute("width") < container.clientWidth);
  container.scrollTop = container.scrollHeight; // the words are at the foot
}

// The server escapes every word in its drawings.
function showDrawing(container, svg) {
  container.replaceChildren(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
  fit(container);
}

export async function showStages(sentence, signal) {
  if (!sentence || sentence.key === shownKey) return;
  const [stages] = await call("page/stages", requestFor(sentence), signal);
  shownKey = sentence.key;
  showDrawing(byId("prosody-tree"), stages.prosody_svg);
  showDrawing(byId("syntax-tree"), stages.syntax_svg);
  byId("chance-note").hidden = !stages.has_chances;
  byId("parsed").hidden = !stages.parsed;
  byId("unparsed").hidden = stages.parsed;
  byId("syntax").value = stages.syntax;
  byId("phrases").replaceChildren(...stages.phrases.map((phrase) => element("span", "", phrase)));
}

async function applyParse() {
  wakeAudio();
  const sentence = selectedSentence();
  const parse = { start: sentence.start, end: sentence.end, tree: byId("syntax").value };
  // A tree that the server refuses would fail every later request, so it is tried first.
  await call("page/phrasing", requestFor(sentence, { parses: [parse] }));
  setParse(sentence.request.text, parse);
  refresh();
  await hearSelected(0, true);
}

on("apply-syntax", "click", reporting(applyParse));
for (const tree of document.querySelectorAll(".tree")) new ResizeObserver(() => fit(tree)).observe(tree);
for (const enlarge of document.querySelectorAll(".enlarge")) {
  enlarge.addEventListener("click", () => {
    byId("enlarged").querySelector(".tree").replaceChildren(...byId(enlarge.dataset.tree).cloneNode(true).children);
    openDialog("enlarged");
  });
}
