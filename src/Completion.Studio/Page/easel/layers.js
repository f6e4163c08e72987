// Shows the photo, the result, the mask and the source. The browser scales the pictures; only the overlay is drawn here.

/** @import { Mark, Point, Sheet } from "../types.js" */
import { byId } from "../dom.js";
import { paint } from "../model/marks.js";
import { currentResult, sheetName, showsResult, state, watch } from "../model/state.js";
import { camera } from "./camera.js";
import { canPaint, canPlace, placement } from "./placing.js";

const overlay = /** @type {HTMLCanvasElement} */ (byId("overlay"));
const pen = /** @type {CanvasRenderingContext2D} */ (overlay.getContext("2d"));
const ghost = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(1, 1).getContext("2d"));

/** @type {{mark?: Mark, shift?: Point}} What a drag under way would do. */
let pending = {};
let frame = 0;

export function mountLayers() {
  watch(
    () => [state.work[sheetName()]?.photo],
    () => {
      const photo = state.work[sheetName()]?.photo;
      byId("before").replaceChildren(photo?.picture ?? "");
      byId("sheet").classList.toggle("transparent", Boolean(photo?.hasAlpha));
      Object.assign(byId("sheet").style, { width: `${photo?.width}px`, height: `${photo?.height}px` });
    },
  );
  watch(() => [currentResult(), showsResult()], showResult);
  watch(
    () => [camera],
    () => {
      const { style, classList } = byId("sheet");
      style.transform = `translate(${camera.x}px, ${camera.y}px) scale(${camera.scale})`;
      style.setProperty("--pixel", `${1 / camera.scale}px`);
      classList.toggle("magnified", camera.scale > 3);
    },
  );
  watch(
    () => [camera, state.work, state.view, showsResult()],
    () => preview(pending),
  );
}

/** @param {typeof pending} change */
export function preview(change) {
  pending = change;
  frame ||= requestAnimationFrame(draw);
}

function showResult() {
  const result = currentResult();
  byId("after").replaceChildren(result && showsResult() ? result.picture : "");
  result?.picture.classList.toggle("mask", result.isMask);
  if (result?.window) {
    const { x, y, width, height } = result.window;
    Object.assign(result.picture.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
  }
}

function draw() {
  frame = 0;
  prepare(pen);
  const sheet = state.work[sheetName()];
  if (!sheet || showsResult()) {
    return;
  }
  if (canPaint()) {
    drawMask(sheet);
  }
  if (canPlace()) {
    drawSource(sheet);
  }
}

/** @param {Sheet} sheet */
function drawMask(sheet) {
  const { mark } = pending;
  paint(pen, mark ? { ...sheet, marks: [...sheet.marks, mark] } : sheet);
  pen.globalCompositeOperation = "destination-in";
  pen.fillStyle = "#0008";
  pen.fillRect(0, 0, sheet.photo.width, sheet.photo.height);
  pen.globalCompositeOperation = "source-over";
  if (mark?.kind === "area") {
    pen.beginPath();
    mark.points.forEach(({ x, y }) => pen.lineTo(x, y));
    pen.closePath();
    pen.setLineDash([5 / camera.scale]);
    Object.assign(pen, { strokeStyle: "#fff", lineWidth: 1.25 / camera.scale }).stroke();
  }
}

/** @param {Sheet} sheet */
function drawSource({ photo }) {
  const { source, x, y, scale, isMirrored } = /** @type {NonNullable<ReturnType<typeof placement>>} */ (placement());
  prepare(ghost);
  ghost.rect(0, 0, photo.width, photo.height);
  ghost.clip();
  ghost.translate(x + (pending.shift?.x ?? 0) + (isMirrored ? scale * source.photo.width : 0), y + (pending.shift?.y ?? 0));
  ghost.scale(isMirrored ? -scale : scale, scale);
  paint(ghost, source);
  ghost.globalCompositeOperation = source.marks.length > 0 ? "source-in" : "source-over";
  ghost.drawImage(source.photo.picture, 0, 0);
  pen.resetTransform();
  Object.assign(pen, { globalAlpha: 0.9, shadowColor: "#fff", shadowBlur: 3 }).drawImage(ghost.canvas, 0, 0);
}

/**
 * Clears a canvas, and makes it cover the easel and take the photo's pixels.
 * @param {CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D} context
 */
function prepare(context) {
  context.canvas.width = Math.max(1, Math.round(overlay.clientWidth * devicePixelRatio));
  context.canvas.height = Math.max(1, Math.round(overlay.clientHeight * devicePixelRatio));
  context.scale(devicePixelRatio, devicePixelRatio);
  context.transform(camera.scale, 0, 0, camera.scale, camera.x, camera.y);
  context.imageSmoothingEnabled = camera.scale <= 3;
}
