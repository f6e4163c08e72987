// A mask is a list of marks. The screen replays them at its own size, so painting costs the same on any photo, and undo is free.

/** @import { Box, Mark, Sheet, Shelved } from "../types.js" */
import { loadPicture } from "../dom.js";
import { viewOf } from "../server.js";

const [red, green, blue] = [255, 64, 92];

/**
 * Paints a mask on a clear canvas, whose transform takes the photo's pixels.
 * @param {CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D} pen
 * @param {Sheet} sheet
 */
export function paint(pen, { photo, marks }) {
  pen.save();
  pen.beginPath();
  pen.rect(0, 0, photo.width, photo.height);
  pen.clip();
  pen.fillStyle = pen.strokeStyle = `rgb(${red} ${green} ${blue})`;
  pen.lineCap = pen.lineJoin = "round";
  for (const mark of marks) {
    pen.globalCompositeOperation =
      mark.kind === "invert" ? "xor" : "erases" in mark && mark.erases ? "destination-out" : "source-over";
    if (mark.kind === "invert") {
      pen.fillRect(0, 0, photo.width, photo.height);
    } else if (mark.kind === "file") {
      pen.drawImage(mark.paint, 0, 0);
    } else {
      pen.beginPath();
      // The nudge makes a click leave a dot.
      pen.moveTo(mark.points[0].x + 0.001, mark.points[0].y);
      mark.points.forEach(({ x, y }) => pen.lineTo(x, y));
      if (mark.kind === "stroke") {
        pen.lineWidth = mark.width;
        pen.stroke();
      } else {
        pen.fill();
      }
    }
  }
  pen.restore();
}

/**
 * The mask at full size, as paint on a transparent layer.
 * @param {Sheet} sheet
 */
export async function toFile(sheet) {
  const pen = canvasOf(sheet.photo.width, sheet.photo.height);
  paint(pen, sheet);
  return new File([await pen.canvas.convertToBlob()], "mask.png");
}

/**
 * @param {Shelved} mask
 * @returns {Promise<Mark>}
 */
export async function fromFile(mask) {
  const pen = canvasOf(mask.width, mask.height);
  pen.drawImage(await loadPicture(viewOf(mask)), 0, 0);
  const pixels = pen.getImageData(0, 0, mask.width, mask.height);
  for (let i = 0, bytes = pixels.data; i < bytes.length; i += 4) {
    // Thresholding undoes the noise that some browsers add against fingerprinting.
    bytes[i + 3] = bytes[i] > 127 ? 255 : 0;
    bytes[i] = red;
    bytes[i + 1] = green;
    bytes[i + 2] = blue;
  }
  return { kind: "file", id: mask.id, paint: await createImageBitmap(pixels) };
}

/**
 * Roughly the rectangle around what is marked; all of the photo if nothing is.
 * @param {Sheet} sheet
 * @returns {Box}
 */
export function boundsOf(sheet) {
  const side = 128;
  const { width, height } = sheet.photo;
  const pen = canvasOf(side, side);
  pen.scale(side / width, side / height);
  paint(pen, sheet);
  const { data } = pen.getImageData(0, 0, side, side);
  const marked = [...Array(side * side).keys()].filter((i) => data[4 * i + 3] > 0);
  /** @param {number[]} cells */
  const span = (cells) => (cells.length > 0 ? [Math.min(...cells) / side, (Math.max(...cells) + 1) / side] : [0, 1]);
  const [[left, right], [top, bottom]] = [span(marked.map((i) => i % side)), span(marked.map((i) => Math.floor(i / side)))];
  return { x: left * width, y: top * height, width: (right - left) * width, height: (bottom - top) * height };
}

/**
 * @param {number} width
 * @param {number} height
 */
const canvasOf = (width, height) =>
  /** @type {OffscreenCanvasRenderingContext2D} */ (
    new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true })
  );
