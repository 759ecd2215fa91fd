// The keys that work anywhere on the page. Those on a word are in editing.js.

import { byId, on, openDialog } from "./dom.js";
import { inBrowser } from "./storage.js";
import { SKIP_SECONDS, skip, step, stop, toggleClock, togglePlay } from "./transport.js";

const LETTERS = {
  k: togglePlay,
  j: () => skip(-SKIP_SECONDS),
  l: () => skip(SKIP_SECONDS),
  p: () => step(-1),
  n: () => step(1),
  t: toggleClock,
  s: () => byId("toggle-study").click(),
  v: () => byId("voice").click(),
  d: () => byId("show-save").click(),
  "?": () => openDialog("keys"),
};

function actionFor({ key, target, ctrlKey, metaKey, altKey }) {
  if (key === "Escape") return stop;
  if (key === "Enter" && (ctrlKey || metaKey)) {
    // The page follows the voice only once the user has left the text box.
    return () => {
      byId("play").focus();
      togglePlay();
    };
  }
  if (ctrlKey || metaKey || altKey || target.matches("textarea, select, input:not([type=range])")) return null;
  if (key === " ") return target.matches("button, summary") ? null : togglePlay;
  return byId("letter-keys").checked ? LETTERS[key.toLowerCase()] : null;
}

addEventListener("keydown", (event) => {
  const taken = event.defaultPrevented || event.isComposing || document.querySelector("dialog[open]");
  const action = !taken && actionFor(event);
  if (!action) return;
  event.preventDefault();
  action();
});
on("show-keys", "click", () => openDialog("keys"));
on("letter-keys", "change", ({ target }) => inBrowser.set("letter-keys", target.checked));
byId("letter-keys").checked = inBrowser.get("letter-keys") ?? true;
