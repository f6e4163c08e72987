// The slider between before, on its left, and after.

import { byId } from "../dom.js";
import { currentResult, showsResult, state, watch } from "../model/state.js";
import { camera, clamp, pointOf, toPhoto } from "./camera.js";

const [easel, divider] = [byId("easel"), byId("divider")];

/** In the photo's pixels. */
let column = 0;

export function mountDivider() {
  watch(
    () => [showsResult() && state.view === "compare"],
    () => {
      divider.hidden = !showsResult() || state.view !== "compare";
      const { x = 0, width = state.work.image?.photo.width ?? 0 } = currentResult()?.window ?? {};
      slideTo(x + width / 2);
    },
  );
  watch(
    () => [camera],
    () => slideTo(column),
  );
  divider.onpointerdown = (event) => divider.setPointerCapture(event.pointerId);
  divider.onpointermove = (event) => divider.hasPointerCapture(event.pointerId) && slideTo(toPhoto(pointOf(event)).x);
  divider.onkeydown = (event) => {
    const step = (event.shiftKey ? 1 : 16) / camera.scale;
    slideTo({ ArrowLeft: column - step, ArrowRight: column + step, Home: 0, End: Infinity }[event.key] ?? column);
  };
}

/** @param {number} wanted It stops at the edges of the photo and of the easel. */
function slideTo(wanted) {
  const { width = 1, height = 1 } = state.work.image?.photo ?? {};
  column = clamp(clamp(wanted, toPhoto({ x: 8, y: 0 }).x, toPhoto({ x: easel.clientWidth - 8, y: 0 }).x), 0, width);
  const [top, bottom] = [0, height].map((row) => clamp(camera.y + row * camera.scale, 0, easel.clientHeight));
  Object.assign(divider.style, { left: `${camera.x + column * camera.scale}px`, top: `${top}px`, height: `${bottom - top}px` });
  divider.ariaValueNow = `${Math.round((100 * column) / width)}`;
  byId("after").style.clipPath = divider.hidden ? "" : `inset(0 0 0 ${column}px)`;
}
