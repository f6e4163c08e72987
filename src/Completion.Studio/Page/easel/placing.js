// Where the source lands on the photo, read from and written to the options of the stage that places it.

/** @import { Point } from "../types.js" */
import { setOptions } from "../actions/stages.js";
import { boundsOf } from "../model/marks.js";
import { inputsOf, placerIn, valueIn } from "../model/pipeline.js";
import { state, update, watch } from "../model/state.js";

/** Null unless there is a source, and a stage to place it. */
export function placement() {
  const stage = placerIn(state.work.pipeline);
  if (!stage || !state.work.source) {
    return null;
  }
  const [x, y, scale] = ["x", "y", "scale"].map((name) => Number(valueIn(stage, name)) || 0);
  return { stage, source: state.work.source, x, y, scale: scale || 1, isMirrored: valueIn(stage, "mirror") === "true" };
}

/** @param {Point} shift In the photo's pixels. */
export function shiftSource(shift) {
  const placed = placement();
  if (placed && (Math.round(shift.x) || Math.round(shift.y))) {
    setOptions(placed.stage.id, { x: `${Math.round(placed.x + shift.x)}`, y: `${Math.round(placed.y + shift.y)}` });
  }
}

/** Goes from marking the source to dragging it. If the marked part would miss the photo, it starts in the middle. */
export function startPlacing() {
  const [placed, photo] = [placement(), state.work.image?.photo];
  update({ view: "mask", tool: "place" });
  if (placed && photo) {
    const part = boundsOf(placed.source);
    const across = part.x + part.width / 2;
    const x = placed.x + placed.scale * (placed.isMirrored ? placed.source.photo.width - across : across);
    const y = placed.y + placed.scale * (part.y + part.height / 2);
    if (x < 0 || y < 0 || x > photo.width || y > photo.height) {
      shiftSource({ x: photo.width / 2 - x, y: photo.height / 2 - y });
    }
  }
}

/** Whether paint on the sheet in view would be read by any stage. */
export const canPaint = () => state.view === "source" || inputsOf(state.work.pipeline).has("mask");

export const canPlace = () => state.view !== "source" && Boolean(placement());

/** Keeps a tool in hand that is of use. */
export function mountPlacing() {
  watch(
    () => [canPaint(), canPlace()],
    () => update({ tool: canPlace() ? "place" : canPaint() ? paintingTool() : "hand" }),
  );
}

const paintingTool = () => (state.tool === "place" || state.tool === "hand" ? "brush" : state.tool);
