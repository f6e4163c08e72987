/** @import { View } from "../types.js" */
import { browse, openPhoto, openSample, openSource, saveMask, savePipeline, saveResult } from "../actions/files.js";
import { cancel, run } from "../actions/runs.js";
import { choosePreset } from "../actions/stages.js";
import { byId, fill, icon, make } from "../dom.js";
import { startPlacing } from "../easel/placing.js";
import { inputsOf } from "../model/pipeline.js";
import { currentResult, sheetName, state, update, watch } from "../model/state.js";

const format = /** @type {HTMLSelectElement} */ (byId("format"));

export const canSave = () => Boolean(currentResult() ?? state.work.image?.photo.isKept);

export const save = () => saveResult(format.value);

export function mountHeader() {
  byId("open").onclick = byId("open-first").onclick = () => browse(openPhoto);
  byId("sample").onclick = openSample;
  byId("preset").onclick = choosePreset;

  // Pressing Run can commit a field, and so start a run, before the click comes. It must not then cancel that run.
  let wasIdle = false;
  byId("run").onpointerdown = () => (wasIdle = !state.progress);
  byId("run").onclick = (event) => (!state.progress ? run() : (event.detail === 0 || !wasIdle) && cancel());

  watch(() => [state.work.image?.photo, state.busy], showPhoto);
  watch(() => [state.view, currentResult(), state.work.pipeline], showViews);
  watch(
    () => [state.work.pipeline],
    () => {
      const { preset, pipeline } = state.work;
      const isEdited = JSON.stringify(pipeline) !== JSON.stringify(preset.pipeline);
      fill(
        byId("preset"),
        make("span", { className: "quiet" }, "Preset"),
        make("span", {}, preset.name, isEdited && ", edited"),
        icon("down"),
      );
    },
  );
  watch(
    () => [Boolean(state.progress)],
    () => {
      byId("run").textContent = state.progress ? "Cancel" : "Run";
      byId("run").classList.toggle("primary", !state.progress);
    },
  );
  mountSaving();
}

function showPhoto() {
  const photo = state.work.image?.photo;
  document.body.classList.toggle("has-photo", Boolean(photo));
  document.title = photo ? `${photo.name} · Completion` : "Completion";
  byId("title").textContent = photo?.name ?? "Completion";
  byId("size").textContent = photo ? `${photo.width} × ${photo.height}` : "";
  byId("welcome").hidden = Boolean(photo);
  fill(/** @type {Element} */ (byId("welcome").querySelector("h2")), state.busy ? `${state.busy}…` : "Drop a photo here");
}

function showViews() {
  const isCloning = inputsOf(state.work.pipeline).has("source");
  /** @type {(view: View, label: string, onclick?: () => void) => HTMLElement} */
  const button = (view, label, onclick = () => update({ view })) =>
    make(
      "button",
      {
        name: view,
        ariaPressed: `${state.view === view}`,
        disabled: (view === "result" || view === "compare") && !currentResult(),
        onclick,
      },
      label,
    );
  fill(
    byId("views"),
    isCloning && button("source", "Source", () => (state.work.source ? update({ view: "source" }) : browse(openSource))),
    isCloning ? button("mask", "Place", startPlacing) : button("mask", "Mask"),
    button("result", "Result"),
    button("compare", "Compare"),
  );
}

function mountSaving() {
  const actions = { "save-result": save, "save-pipeline": () => savePipeline(format.value), "save-mask": saveMask };
  for (const [id, action] of Object.entries(actions)) {
    byId(id).onclick = () => {
      byId("saving").hidePopover();
      void action();
    };
  }
  watch(
    () => [state.work.image?.photo.name],
    () => {
      const ending = state.work.image?.photo.name.split(".").at(-1)?.toLowerCase().replace("jpeg", "jpg").replace("tiff", "tif");
      format.value = [...format.options].find(({ value }) => value === ending)?.value ?? "png";
    },
  );
  watch(
    () => [state.work, state.view, state.result],
    () => {
      const result = currentResult();
      byId("save-result").toggleAttribute("disabled", !canSave());
      byId("save-mask").toggleAttribute("disabled", !state.work[sheetName()]?.marks.length);
      byId("save-note").textContent = !canSave()
        ? "There is no result yet. Press Run."
        : result && result.work !== state.work
          ? "Made before your latest changes. Run again to include them."
          : "At full size, with the photo's metadata.";
    },
  );
}
