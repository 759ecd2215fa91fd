// Errors, shown where the user is looking: in an open dialog, or else over the player.

import { byId } from "./dom.js";

const banner = byId("error");

export function report(error) {
  if (error.name === "AbortError") return;
  const inDialog = document.querySelector("dialog[open] .fault");
  (inDialog ?? banner.querySelector("p")).textContent = error.message;
  if (!inDialog) banner.hidden = false;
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

banner.querySelector("button").addEventListener("click", clearError);
