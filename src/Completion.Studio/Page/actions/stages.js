// Changes to the pipeline.

/** @import { Stage } from "../types.js" */
import { inputsOf, kindOf, lacksDatabase, newStage, withSettings } from "../model/pipeline.js";
import { edit, presets, state } from "../model/state.js";
import { opening } from "../server.js";
import { choose } from "../views/chooser.js";

export function choosePreset() {
  choose(
    "Presets",
    presets.map((preset) => ({
      name: preset.name,
      // What follows a colon is advice for the command line.
      summary: preset.summary?.replace(/: --.*/, ".") ?? "The pipeline that the studio was started with.",
      group: lacksDatabase(preset.pipeline) ? "Start the studio with --database FOLDER for these" : "",
      badge: ["database", "source"]
        .filter((slot) => inputsOf(preset.pipeline).get(slot))
        .map((slot) => `needs a ${slot}`)
        .join(", "),
      isCurrent: preset === state.work.preset,
      isDisabled: lacksDatabase(preset.pipeline),
      pick: () =>
        edit(
          { preset, pipeline: preset.pipeline },
          { selected: null, reports: new Map(), ...(state.view === "source" && { view: "mask" }) },
        ),
    })),
  );
}

/** The new stage follows the selected one, or else the last. */
export function addStage() {
  const { pipeline } = state.work;
  const place = pipeline.stages.findIndex((stage) => stage.id === state.selected) + 1 || pipeline.stages.length;
  choose(
    "Add a stage",
    opening.stages.map(({ name, summary }) => ({
      name,
      summary,
      pick: () => splice(place, 0, newStage(pipeline, name)),
    })),
  );
}

/** @param {Stage} stage */
export function swapStage(stage) {
  const { pipeline } = state.work;
  choose(
    `Swap ${stage.id} for`,
    opening.stages
      .filter(({ name }) => name !== stage.use)
      .map(({ name, summary }) => ({
        name,
        summary,
        group: kindOf(name) === kindOf(stage.use) ? "" : "Stages of other kinds",
        pick: () => splice(pipeline.stages.indexOf(stage), 1, newStage(pipeline, name, stage)),
      })),
  );
}

/** @param {Stage} stage */
export const removeStage = (stage) => splice(state.work.pipeline.stages.indexOf(stage), 1);

/**
 * @param {Stage} stage
 * @param {number} place
 */
export function moveStage(stage, place) {
  const { pipeline } = state.work;
  edit({ pipeline: { ...pipeline, stages: pipeline.stages.filter((other) => other !== stage).toSpliced(place, 0, stage) } });
}

/**
 * @param {string} id
 * @param {Record<string, string>} changes
 */
export const setOptions = (id, changes) => edit({ pipeline: withSettings(state.work.pipeline, id, changes) });

/**
 * @param {number} place
 * @param {number} removed
 * @param {...Stage} added
 */
function splice(place, removed, ...added) {
  const { pipeline } = state.work;
  edit(
    { pipeline: { ...pipeline, stages: pipeline.stages.toSpliced(place, removed, ...added) } },
    { selected: added[0]?.id ?? null },
  );
}
