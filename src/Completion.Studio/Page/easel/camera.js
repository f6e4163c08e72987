// Where the photo lies on the easel. It fits the easel until the user zooms or pans.

/** @import { Photo, Point } from "../types.js" */
import { byId } from "../dom.js";
import { sheetName, state, update, watch } from "../model/state.js";

const easel = byId("easel");
const margin = { left: 76, right: 28, top: 24, bottom: 68 };
const mostScale = 32;

/** The photo's top-left corner in the easel, and the size there of one of its pixels. */
export let camera = { x: 0, y: 0, scale: 1 };
let isFitted = true;

export function mountCamera() {
  // A kept result is as large as its photo, so the view stays where the user was working.
  watch(() => [sheetName(), photoOnEasel()?.name, photoOnEasel()?.width, photoOnEasel()?.height], fit);
  new ResizeObserver(() => (isFitted ? fit() : pan(0, 0))).observe(easel);
}

export function fit() {
  const photo = photoOnEasel();
  if (photo) {
    const scale = fittingScale(photo);
    const x = (margin.left + easel.clientWidth - margin.right - scale * photo.width) / 2;
    const y = (margin.top + easel.clientHeight - margin.bottom - scale * photo.height) / 2;
    look({ x, y, scale }, true);
  }
}

/**
 * @param {number} factor
 * @param {Point} pivot The point of the easel that stays still.
 */
export function zoom(factor, pivot = centre()) {
  const photo = photoOnEasel();
  if (photo) {
    const scale = clamp(camera.scale * factor, Math.min(1, fittingScale(photo) / 2), mostScale);
    const { x, y } = toPhoto(pivot);
    look({ x: pivot.x - x * scale, y: pivot.y - y * scale, scale }, false);
  }
}

export const actualSize = () => zoom(1 / camera.scale);

/**
 * Some of the photo always stays in sight.
 * @param {number} dx
 * @param {number} dy
 */
export function pan(dx, dy) {
  const { width = 0, height = 0 } = photoOnEasel() ?? {};
  const x = clamp(camera.x + dx, 100 - camera.scale * width, easel.clientWidth - 100);
  const y = clamp(camera.y + dy, 100 - camera.scale * height, easel.clientHeight - 100);
  look({ ...camera, x, y }, false);
}

export const centre = () => ({ x: easel.clientWidth / 2, y: easel.clientHeight / 2 });

/** @param {Point} point */
export const toPhoto = ({ x, y }) => ({ x: (x - camera.x) / camera.scale, y: (y - camera.y) / camera.scale });

/** @param {MouseEvent} event */
export function pointOf(event) {
  const { left, top } = easel.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

const photoOnEasel = () => state.work[sheetName()]?.photo;

/** @param {Photo} photo */
const fittingScale = ({ width, height }) =>
  clamp(
    Math.min(
      (easel.clientWidth - margin.left - margin.right) / width,
      (easel.clientHeight - margin.top - margin.bottom) / height,
    ),
    0.001,
    Math.max(2, 320 / Math.max(width, height)),
  );

/**
 * @param {typeof camera} next
 * @param {boolean} fits
 */
function look(next, fits) {
  [camera, isFitted] = [next, fits];
  update({});
}
