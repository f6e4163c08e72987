// What floats over the easel: the tools, the brush's size, the zoom, and a line that says what to do next.

/** @import { Tool } from "../types.js" */
import { lacking } from "../actions/drafts.js";
import { browse, keepResult, openMask, openSource } from "../actions/files.js";
import { byId, fill, iconButton, make, prose } from "../dom.js";
import { actualSize, camera, fit, zoom } from "../easel/camera.js";
import { addMark, setMarks } from "../easel/gestures.js";
import { canPaint, canPlace, startPlacing } from "../easel/placing.js";
import { isLeftOut } from "../model/pipeline.js";
import { currentResult, redo, sheetName, showsResult, state, undo, update, watch } from "../model/state.js";

/** @type {{tool: Tool, label: string, key: string, isOffered: () => boolean}[]} */
export const tools = [
  { tool: "place", label: "Move the source", key: "v", isOffered: canPlace },
  { tool: "brush", label: "Brush", key: "b", isOffered: canPaint },
  { tool: "eraser", label: "Eraser", key: "e", isOffered: canPaint },
  { tool: "lasso", label: "Lasso", key: "l", isOffered: canPaint },
  { tool: "box", label: "Box", key: "m", isOffered: canPaint },
  { tool: "hand", label: "Hand", key: "h", isOffered: () => true },
];

export function mountTools() {
  watch(() => [state.tool, state.work, state.view], showTools);
  watch(
    () => [state.work, state.view, state.result, state.busy, state.progress?.what, state.problems, state.selected],
    showStatus,
  );

  const size = /** @type {HTMLInputElement} */ (byId("brush-size"));
  size.oninput = () => update({ brush: size.valueAsNumber });
  watch(
    () => [state.brush, state.tool, showsResult()],
    () => {
      size.valueAsNumber = state.brush;
      byId("brush").hidden = showsResult() || (state.tool !== "brush" && state.tool !== "eraser");
    },
  );

  const percent = make("button", { className: "plain percent", title: "Actual size (1)", onclick: actualSize });
  fill(
    byId("zoom"),
    iconButton("minus", "Zoom out", () => zoom(1 / 1.5)),
    percent,
    iconButton("plus", "Zoom in", () => zoom(1.5)),
    make("button", { className: "plain", title: "Fit the photo (0)", onclick: fit }, "Fit"),
  );
  watch(
    () => [camera.scale],
    () => fill(percent, `${Math.round(100 * camera.scale)}%`),
  );
}

function showTools() {
  const hasMarks = Boolean(state.work[sheetName()]?.marks.length);
  fill(
    byId("tools"),
    ...tools
      .filter(({ isOffered }) => isOffered())
      .map(({ tool, label, key }) =>
        iconButton(tool, label, () => update({ tool }), {
          title: `${label} (${key.toUpperCase()})`,
          ariaPressed: `${state.tool === tool}`,
        }),
      ),
    make("hr"),
    iconButton("undo", "Undo", undo, { disabled: state.past.length === 0 }),
    iconButton("redo", "Redo", redo, { disabled: state.future.length === 0 }),
    ...(canPaint()
      ? [
          make("hr"),
          iconButton("load", "Load a mask", () => browse(openMask)),
          iconButton("invert", "Invert the mask", () => addMark({ kind: "invert" }), { disabled: !hasMarks }),
          iconButton("trash", "Clear the mask", () => setMarks([]), { disabled: !hasMarks }),
        ]
      : []),
  );
}

function showStatus() {
  const [text, ...buttons] = status();
  byId("status").className = `floating ${state.busy || state.progress ? "working" : state.problems.length > 0 ? "failed" : ""}`;
  fill(byId("status"), text && prose(text), ...buttons);
}

/** @returns {[string, ...HTMLElement[]]} */
function status() {
  const { busy, progress, problems, work } = state;
  const [problem] = problems;
  const [lack] = lacking(work);
  /** @type {(label: string, onclick: () => unknown) => HTMLElement} */
  const button = (label, onclick) => make("button", { name: label, onclick }, label);
  if (busy) {
    return [`${busy}…`];
  }
  if (progress) {
    const stages = work.pipeline.stages.filter((stage) => !isLeftOut(stage));
    const number = stages.findIndex(({ id }) => id === progress.stage) + 1;
    return [number > 0 ? `Stage ${number} of ${stages.length}: ${progress.what}` : `${capital(progress.what)}…`];
  }
  if (problem?.stage) {
    const show = () => update({ selected: problem.stage, tab: "options" });
    return [`There is a problem in ${problem.stage}.`, ...(state.selected === problem.stage ? [] : [button("Show it", show)])];
  }
  if (problem) {
    return [problem.message];
  }
  if (lack) {
    return [lack.advice, ...(lack.slot === "source" ? [button("Open a source", () => browse(openSource))] : [])];
  }
  if (sheetName() === "source") {
    return ["Mark what to clone.", button("Place it", startPlacing), button("Another source", () => browse(openSource))];
  }
  if (showsResult()) {
    return currentResult()?.work === work
      ? ["", button("Keep and go on", keepResult)]
      : ["This result is out of date. Press Run."];
  }
  if (canPlace()) {
    return ["Drag the source into place, then press Run."];
  }
  return [work.image?.marks.length ? "Cover all of it, then press Run." : "Press Run."];
}

/** @param {string} text */
const capital = (text) => text[0].toUpperCase() + text.slice(1);
