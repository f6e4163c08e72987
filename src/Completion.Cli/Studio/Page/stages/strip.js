// The pipeline, as a row of stages.

/** @import { Report, Stage } from "../types.js" */
import { byId, fill, icon, iconButton, make } from "../dom.js";
import { follow, state, update, watch } from "../model/state.js";
import { addressOf } from "../server.js";
import { addStage, choosePreset } from "./choosers.js";
import { hold, moveStage, problems, progress, reportOf, run, tunedEdit } from "./tuning.js";

const strip = byId("strip");

/** @type {Stage | null} */
let dragged = null;

/** @param {() => boolean} isShown */
export function mountStrip(isShown) {
  mountRunning();
  follow(() => {
    if (!isShown()) {
      return;
    }
    const { preset, draft } = tunedEdit();
    const isEdited = JSON.stringify(draft.stages) !== JSON.stringify(preset.pipeline.stages);
    fill(byId("preset"), make("span", {}, preset.name, isEdited && ", edited"), icon("down"));
    fill(strip, make("ol", {}, ...draft.stages.map(card)), iconButton("plus", "Add a stage", addStage, { className: "icon add" }));
    strip.style.setProperty("--done", `${progress()?.percent ?? 0}%`);
  });
  watch(
    () => [state.stage, progress()?.stage],
    () => (strip.querySelector(".running") ?? strip.querySelector("[aria-pressed=true]"))?.scrollIntoView({ inline: "nearest" }),
  );
}

function mountRunning() {
  const button = byId("run");
  byId("preset").onclick = choosePreset;

  // Pressing Run can commit a field, and so start a run, before the click comes. It must not then cancel that run.
  const isRunning = () => tunedEdit().status.isWaiting;
  let wasIdle = false;
  button.onpointerdown = () => (wasIdle = !isRunning());
  button.onclick = (event) => (!isRunning() ? run() : (event.detail === 0 || !wasIdle) && hold());
  follow(() => {
    fill(button, isRunning() ? "Cancel" : "Run");
    button.classList.toggle("primary", !isRunning());
  });
}

/**
 * @param {Stage} stage
 * @param {number} place
 */
function card(stage, place) {
  const report = reportOf(stage);
  const thumbnail = report && thumbnailOf(report);
  const { condition, label } = statusOf(stage);
  const button = make(
    "button",
    {
      className: `card ${condition}`,
      name: stage.id,
      ariaPressed: `${state.stage === stage.id}`,
      onclick: () => update({ stage: state.stage === stage.id ? null : stage.id }),
    },
    make(
      "span",
      { className: "thumbnail" },
      thumbnail ? make("img", { src: addressOf(thumbnail.url), alt: "", draggable: false }) : `${place + 1}`,
    ),
    make("b", {}, stage.id),
    make("small", {}, label),
  );

  return make(
    "li",
    {
      draggable: true,
      ondragstart: () => (dragged = stage),
      ondragend: () => (dragged = null),
      ondragover: (event) => dragged && event.preventDefault(),
      ondrop: () => dragged && dragged.id !== stage.id && moveStage(dragged, place),
    },
    button,
  );
}

/** @param {Stage} stage */
function statusOf(stage) {
  const report = reportOf(stage);
  if (progress()?.stage === stage.id) {
    return { condition: "running", label: "running" };
  }
  if (problems().some((problem) => problem.stage === stage.id)) {
    return { condition: "failed", label: "problem" };
  }
  if (!report) {
    // The planner leaves out a stage that waits for an input, such as a database. The run has then gone past it.
    const { stages } = tunedEdit().draft;
    const isLeftOut = stage.settings.when && stages.slice(stages.indexOf(stage)).some(reportOf);
    return isLeftOut ? { condition: "left-out", label: `no ${stage.settings.when.match(/[\w-]+/)}` } : { condition: "", label: "not run" };
  }
  if (report.warnings.length > 0) {
    return { condition: "warned", label: "warning" };
  }
  return { condition: "", label: report.isCached ? "cached" : `${report.seconds.toFixed(report.seconds < 10 ? 2 : 0)} s` };
}

/** @param {Report} report Of a pair, the second picture is the telling one: a close-up, or the mask on its photo. */
function thumbnailOf({ galleries: [gallery], curves }) {
  return gallery?.pictures.length === 2 && !gallery.pictures[0].choice
    ? gallery.pictures[1]
    : (gallery?.pictures[0] ?? curves[0]);
}
