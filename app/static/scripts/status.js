// Errors, shown where the user is looking: in an open dialog, or else over the player.

import { byId } from "./dom.js";

const banner = byId("error");

// `retry` is offered for a failure that the user did not cause, such as a busy server.
export function report(error, retry) {
  if (error.name === "AbortError") return;
  const inDialog = document.querySelector("dialog[open] .fault");
  (inDialog ?? banner.querySelector("p")).textContent = error.message;
  if (inDialog) return;
  banner.hidden = false;
  Object.assign(byId("retry"), { hidden: !(retry && error.passing), onclick: retry });
}

export function clearError() {
  banner.hidden = true;
  for (const fault of document.querySelectorAll(".fault")) fault.textContent = "";
}

// An event handler that reports its own failure.
export const reporting = (action) => async (...given) => {
  clearError();
  try {
    await action(...given);
  } catch (error) {
    report(error);
  }
};

byId("dismiss").addEventListener("click", clearError);
