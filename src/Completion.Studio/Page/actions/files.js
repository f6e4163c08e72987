// Opening and saving.

/** @import { Sheet, Shelved } from "../types.js" */
import { loadPicture, make } from "../dom.js";
import { fromFile } from "../model/marks.js";
import { currentResult, edit, sheetName, state, update } from "../model/state.js";
import * as server from "../server.js";
import { clearNotices, notify } from "../views/notices.js";
import { draftOf, lacking, maskIdOf } from "./drafts.js";

/** Opens what the command line named. */
export const openNamed = () =>
  waitFor("Opening", async () => {
    const { files, failures } = server.opening;
    failures.forEach((failure) => notify(failure, "failure"));
    const image = files.image ? await sheetOf(files.image, files.mask) : null;
    const source = files.source ? await sheetOf(files.source, files["source-mask"]) : null;
    edit({ image, source });
    update({ saved: state.work });
  });

export const openSample = () =>
  waitFor("Opening the sample", async () => {
    const { photo, mask } = await server.sample();
    begin(await sheetOf(photo, mask));
  });

/** @param {File} file */
export const openPhoto = (file) => waitFor(`Opening ${file.name}`, async () => begin(await sheetOf(await server.upload(file))));

/** @param {File} file */
export const openSource = (file) =>
  waitFor(`Opening ${file.name}`, async () =>
    edit({ source: await sheetOf(await server.upload(file)) }, { view: "source", tool: "lasso" }),
  );

/** @param {File} file */
export const openMask = (file) =>
  waitFor(`Opening ${file.name}`, async () => {
    const name = sheetName();
    const { photo } = /** @type {Sheet} */ (state.work[name]);
    const marks = await marksOf(await server.upload(file, photo));
    edit({ [name]: { photo, marks } }, { view: name === "source" ? "source" : "mask" });
  });

/** @param {(file: File) => unknown} open */
export function browse(open) {
  const input = make("input", { type: "file", accept: "image/*,.tif,.tiff,.avif" });
  input.onchange = () => input.files?.[0] && open(input.files[0]);
  input.click();
}

/** Makes the result the next input: the photo, or the mask if the pipeline makes masks. */
export const keepResult = () =>
  waitFor("Keeping the result", async () => {
    const result = currentResult();
    if (result?.work.image) {
      const { photo } = result.work.image;
      const kept = await server.keep(result.id, photo.name);
      const image = result.isMask
        ? { photo, marks: await marksOf(kept) }
        : { photo: { ...(await sheetOf(kept)).photo, isKept: true }, marks: [] };
      edit({ image }, { view: "mask", selected: null, ...(result.isMask && { result: null }) });
    }
  });

/** @param {string} ending */
export const saveResult = (ending) =>
  waitFor("Saving", async () => {
    const result = currentResult();
    const format = result?.isMask ? "png" : ending;
    const { file, warnings } = await (result
      ? server.encode("runs", result.id, format)
      : server.encode("files", state.work.image?.photo.id ?? "", format));
    download(file, `${result?.isMask ? "mask" : "completed"}.${format}`);
    warnings.forEach((warning) => notify(warning, "warning"));
  });

export const saveMask = () =>
  waitFor("Saving", async () => {
    const sheet = /** @type {Sheet} */ (state.work[sheetName()]);
    const { file } = await server.encode("files", await maskIdOf(sheet), "png");
    download(file, sheetName() === "source" ? "source-mask.png" : "mask.png");
  });

/** @param {string} ending */
export const savePipeline = (ending) =>
  waitFor("Saving", async () => {
    const { work } = state;
    if (lacking(work).length > 0) {
      throw new Error(`The pipeline cannot run yet. ${lacking(work)[0].advice}`);
    }
    download(await server.bundle(await draftOf(work), work.pipeline.result.endsWith("mask") ? "png" : ending), "pipeline.zip");
  });

/**
 * Does one slow thing at a time, and tells of its failure.
 * @param {string} what
 * @param {() => Promise<unknown>} job
 */
async function waitFor(what, job) {
  if (state.busy) {
    notify(`Still ${state.busy[0].toLowerCase()}${state.busy.slice(1)}. Try again in a moment.`, "warning");
    return;
  }
  clearNotices();
  update({ busy: what });
  try {
    await job();
  } catch (error) {
    notify(error instanceof Error ? error.message : String(error), "failure");
  } finally {
    update({ busy: null });
  }
}

/** @param {Sheet} image */
function begin(image) {
  edit({ image }, { view: "mask", selected: null });
  update({ saved: state.work });
}

/**
 * @param {Shelved} photo
 * @param {Shelved} [mask]
 * @returns {Promise<Sheet>}
 */
async function sheetOf(photo, mask) {
  photo.warnings.forEach((warning) => notify(warning, "warning"));
  return { photo: { ...photo, picture: await loadPicture(server.viewOf(photo)) }, marks: mask ? await marksOf(mask) : [] };
}

/** @param {Shelved} mask */
async function marksOf(mask) {
  mask.warnings.forEach((warning) => notify(warning.replace("add --invert-mask", "invert it"), "warning"));
  return [await fromFile(mask)];
}

/**
 * @param {Blob} file
 * @param {string} suffix Follows the photo's own name.
 */
function download(file, suffix) {
  const href = URL.createObjectURL(file);
  make("a", { href, download: `${state.work.image?.photo.name.replace(/\.[^.]*$/, "")}-${suffix}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  update({ saved: state.work });
}
