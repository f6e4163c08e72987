// The keys that work anywhere on the page, and the sheet that lists them.

import { browse, openPhoto } from "../actions/files.js";
import { cancel, run } from "../actions/runs.js";
import { byId, fill, icon, iconButton, make } from "../dom.js";
import { actualSize, clamp, fit, zoom } from "../easel/camera.js";
import { addMark } from "../easel/gestures.js";
import { canPaint } from "../easel/placing.js";
import { currentResult, redo, showsResult, state, undo, update } from "../model/state.js";
import { canSave, save } from "./header.js";
import { tools } from "./tools.js";

const sheet = /** @type {HTMLDialogElement} */ (byId("keys"));

/** @param {number} factor */
const resizeBrush = (factor) => update({ brush: clamp(state.brush * factor, 2, 200) });

/** @type {[keys: string[], meaning: string, action?: (key: string) => unknown][]} */
const shortcuts = [
  ...tools.map(
    ({ tool, label, key, isOffered }) =>
      /** @type {(typeof shortcuts)[0]} */ ([[key.toUpperCase()], label, () => isOffered() && update({ tool })]),
  ),
  [["[", "]"], "Smaller or larger brush", (key) => resizeBrush(key === "[" ? 0.8 : 1.25)],
  [["Alt+drag"], "Erase with any tool"],
  [["Arrows", "Enter"], "Move the tool; put it down or lift it"],
  [["Ctrl+I"], "Invert the mask", () => canPaint() && addMark({ kind: "invert" })],
  [["Ctrl+Z"], "Undo", undo],
  [["Ctrl+Shift+Z", "Ctrl+Y"], "Redo", redo],
  [["Space+drag"], "Pan"],
  [["+", "-"], "Zoom in or out", (key) => zoom(key === "-" ? 1 / 1.5 : 1.5)],
  [["0", "1"], "Fit, or actual size", (key) => (key === "0" ? fit() : actualSize())],
  [["Ctrl+Enter"], "Run", run],
  [["Escape"], "Cancel the run, or close the stage", () => (state.progress ? cancel() : update({ selected: null }))],
  [["\\"], "Mask or result", () => currentResult() && update({ view: showsResult() ? "mask" : "result" })],
  [["C"], "Compare", () => currentResult() && update({ view: state.view === "compare" ? "result" : "compare" })],
  [["Ctrl+O"], "Open a photo", () => browse(openPhoto)],
  [["Ctrl+S"], "Save the result", () => canSave() && save()],
  [["?"], "These keys", () => sheet.showModal()],
];

export function mountKeys() {
  fill(byId("help"), icon("help"));
  byId("help").onclick = () => sheet.showModal();
  fill(
    sheet,
    make(
      "div",
      { className: "row" },
      make("h2", {}, "Keys"),
      iconButton("close", "Close", () => sheet.close()),
    ),
    make(
      "dl",
      {},
      ...shortcuts.map(([keys, meaning]) =>
        make("div", {}, make("dt", {}, meaning), make("dd", {}, ...keys.map((key) => make("kbd", {}, key)))),
      ),
    ),
  );
  addEventListener("keydown", obey);
}

/** @param {KeyboardEvent} event */
function obey(event) {
  const key = nameOf(event);
  const field = event.target instanceof HTMLElement && event.target.matches("input[type=text], select") ? event.target : null;
  const isTaken = event.defaultPrevented || document.querySelector("dialog[open]") || byId("saving").matches(":popover-open");
  const action = shortcuts.find(([keys]) => keys.includes(key))?.[2];
  const isForPage = !field || key === "Ctrl+Enter" || key === "Ctrl+S";
  const isPossible = state.work.image || key === "Ctrl+O" || key === "?";
  if (action && !isTaken && isForPage && isPossible) {
    event.preventDefault();
    // Leaving a field commits it.
    field?.blur();
    action(key);
  }
}

/** @param {KeyboardEvent} event */
function nameOf(event) {
  const key = event.key === "=" ? "+" : event.key.length === 1 ? event.key.toUpperCase() : event.key;
  // Many keyboards type brackets with AltGr, which reads as Ctrl+Alt.
  const hasControl = (event.ctrlKey || event.metaKey) && !event.altKey;
  return hasControl ? `Ctrl+${event.shiftKey ? "Shift+" : ""}${key}` : key;
}
