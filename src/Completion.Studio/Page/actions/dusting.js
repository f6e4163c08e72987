/** @import { Point, Spans } from "../types.js" */
import { boxesOf, clamp, distance } from "../model/geometry.js";
import { added, amend, edit, revised } from "../model/history.js";
import { presetNamed, withOptions } from "../model/pipeline.js";
import { lastStep, newStep, shownOutcome } from "../model/steps.js";

export const isDusting = () => lastStep().job === "dust";

export const cleanDust = () => isDusting() || edit(added(newStep("dust", presetNamed("dust"))));

/** @param {string} sensitivity */
export const setSensitivity = (sensitivity) => amend(revised({ pipeline: withOptions(lastStep().pipeline, { sensitivity }) }));

/** What the last step found, but for those that are spared. */
export function finds() {
  const step = lastStep();
  const spared = new Set(step.spared.map(String));
  return (shownOutcome(step)?.finds ?? []).filter((find) => !spared.has(String(find)));
}

/**
 * Spares the find nearest to a point, or cleans it after all.
 * @param {Point} point
 * @param {number} reach How far from it the find may be.
 */
export function toggleFind(point, reach) {
  const { spared } = lastStep();
  /** @param {Spans} find */
  const gapTo = (find) =>
    boxesOf(find).reduce((least, { x, y, width }) => Math.min(least, distance(point, { x: clamp(point.x, x, x + width), y })), Infinity);
  const [nearest] = [...spared, ...finds()].map((find) => ({ find, gap: gapTo(find) })).sort((a, b) => a.gap - b.gap);
  if (isDusting() && nearest?.gap <= reach) {
    const { find } = nearest;
    edit(revised({ spared: spared.includes(find) ? spared.filter((other) => other !== find) : [...spared, find] }));
  }
}
