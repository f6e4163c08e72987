// Turns the work into what the server runs.

/** @import { Draft, Mark, Sheet, Work } from "../types.js" */
import { toFile } from "../model/marks.js";
import { inputsOf, lacksDatabase } from "../model/pipeline.js";
import { opening, upload } from "../server.js";

/** @type {WeakMap<Mark[], string>} */
const uploaded = new WeakMap();

/**
 * The id of a sheet's mask, which is uploaded only if it has changed.
 * @param {Sheet} sheet
 */
export async function maskIdOf(sheet) {
  const [first, second] = sheet.marks;
  if (first?.kind === "file" && !second) {
    return first.id;
  }
  const id = uploaded.get(sheet.marks) ?? (await upload(await toFile(sheet), sheet.photo)).id;
  uploaded.set(sheet.marks, id);
  return id;
}

/**
 * @param {Work} work
 * @returns {Promise<Draft>}
 */
export async function draftOf({ image, source, pipeline }) {
  const inputs = inputsOf(pipeline);
  /** @type {Record<string, string>} */
  const files = {};
  for (const [sheet, photoSlot, maskSlot] of /** @type {const} */ ([
    [image, "image", "mask"],
    [source, "source", "source-mask"],
  ])) {
    if (sheet && inputs.has(photoSlot)) {
      files[photoSlot] = sheet.photo.id;
    }
    if (sheet?.marks.length && inputs.has(maskSlot)) {
      files[maskSlot] = await maskIdOf(sheet);
    }
  }
  return { ...pipeline, files, named: opening.named.filter((slot) => inputs.has(slot)) };
}

/**
 * The inputs that the user has yet to supply, each with the advice to give.
 * @param {Work} work
 */
export function lacking({ image, source, pipeline }) {
  const inputs = inputsOf(pipeline);
  return [
    {
      slot: "database",
      isLacking: lacksDatabase(pipeline),
      advice: "This needs a database: start the studio with --database FOLDER.",
    },
    { slot: "source", isLacking: inputs.get("source") && !source, advice: "This clones from a second photo." },
    // A photo's transparent area serves as its mask.
    {
      slot: "mask",
      isLacking: inputs.get("mask") && !image?.marks.length && !image?.photo.hasAlpha,
      advice: "Paint over what should go.",
    },
  ].filter((input) => input.isLacking);
}
