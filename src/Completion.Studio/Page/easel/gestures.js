// What a drag does with each tool, whatever drives it. Points are in the easel.

/** @import { Mark, Point, Tool } from "../types.js" */
import { edit, sheetName, showsResult, state, update } from "../model/state.js";
import { camera, pan, toPhoto } from "./camera.js";
import { preview } from "./layers.js";
import { shiftSource } from "./placing.js";

/** @typedef {{move: (to: Point) => void, end: () => void}} Gesture */

/**
 * @param {Tool} tool
 * @param {Point} start
 * @param {boolean} erases Whether to take paint away, even with a tool that adds it.
 * @returns {Gesture}
 */
export function beginGesture(tool, start, erases) {
  if (tool === "hand") {
    return panning(start);
  }
  return tool === "place" ? placing(start) : painting(tool, start, erases || tool === "eraser");
}

/** @param {Mark[]} marks */
export function setMarks(marks) {
  const name = sheetName();
  edit({ [name]: { ...state.work[name], marks } }, { view: name === "source" ? "source" : "mask" });
}

/** @param {Mark} mark */
export const addMark = (mark) => setMarks([...(state.work[sheetName()]?.marks ?? []), mark]);

/**
 * @param {Point} last
 * @returns {Gesture}
 */
function panning(last) {
  return {
    move(to) {
      pan(to.x - last.x, to.y - last.y);
      last = to;
    },
    end() {},
  };
}

/**
 * @param {Point} start
 * @returns {Gesture}
 */
function placing(start) {
  const view = state.view;
  let shift = { x: 0, y: 0 };
  update({ view: "mask" });
  return {
    move(to) {
      shift = { x: (to.x - start.x) / camera.scale, y: (to.y - start.y) / camera.scale };
      preview({ shift });
    },
    end() {
      // Back in the view of the result, the move runs the pipeline again.
      update({ view });
      shiftSource(shift);
    },
  };
}

/**
 * @param {Tool} tool
 * @param {Point} start
 * @param {boolean} erases
 * @returns {Gesture}
 */
function painting(tool, start, erases) {
  const first = toPhoto(start);
  // A thinner line could fall between the pixels.
  const width = Math.max(1.5, state.brush / camera.scale);
  const isArea = tool === "lasso" || tool === "box";
  /** @type {Mark} */
  const mark = isArea ? { kind: "area", points: [first], erases } : { kind: "stroke", points: [first], width, erases };
  if (showsResult()) {
    update({ view: "mask" });
  }
  preview({ mark });
  return {
    move(to) {
      if (tool === "box") {
        mark.points = corners(first, toPhoto(to));
      } else {
        mark.points.push(toPhoto(to));
      }
      preview({ mark });
    },
    end() {
      if (mark.kind === "stroke" || mark.points.length > 2) {
        addMark(mark);
      }
    },
  };
}

/** @type {(a: Point, b: Point) => Point[]} */
const corners = (a, b) =>
  [
    [a.x, a.y],
    [b.x, a.y],
    [b.x, b.y],
    [a.x, b.y],
  ].map(([x, y]) => ({ x: Math.round(x), y: Math.round(y) }));
