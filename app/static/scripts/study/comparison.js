// The sentence as each model of its language phrases it, to see and to hear.

import { call } from "../api.js";
import { drawnSentence } from "../boundaries.js";
import { trackOf } from "../clips.js";
import { button, byId, element } from "../dom.js";
import { isPreviewing, preview, togglePreview } from "../player.js";
import { requestFor } from "../reading.js";
import { modelsFor } from "../tables.js";

let tracks = new Map(); // from a row's button to its track

export async function showComparison(sentence, signal) {
  if (!sentence) return;
  const rows = await Promise.all(
    modelsFor(sentence.language).map(async (model) => {
      const changes = { model, model_alone: true, pause_threshold: undefined };
      const [{ words }] = await call("page/phrasing", requestFor(sentence, changes), signal);
      const track = trackOf(sentence, changes);
      return { words, track, hear: button("hear", model, () => togglePreview(track)) };
    }),
  );
  tracks = new Map(rows.map(({ hear, track }) => [hear, track]));
  byId("comparison").replaceChildren(...rows.flatMap(({ hear, words }) => [element("dt", "", hear), element("dd", "", ...drawnSentence(words))]));
}

preview.addEventListener("changed", () => {
  for (const [hear, track] of tracks) hear.setAttribute("aria-pressed", isPreviewing(track));
});
