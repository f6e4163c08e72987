// All that the page knows. Actions call `update`, and views `watch` the parts that they show.

/** @import { Problem, Progress, Report, Result, Tool, View, Work } from "../types.js" */
import { opening } from "../server.js";
import { lacksDatabase } from "./pipeline.js";

const forNewcomers = ["auto", "remove", "harmonic"];
const mostUndos = 200;

/** The pipeline of the command line, the presets that suit most photos, and then the rest. The page starts with the first. */
export const presets = [
  ...new Set([
    ...(opening.own ? [opening.own] : []),
    ...forNewcomers.flatMap((name) => opening.presets.filter((known) => known.name === name && !lacksDatabase(known.pipeline))),
    ...opening.presets,
  ]),
];

export const state = {
  /** @type {Work} */
  work: { image: null, source: null, preset: presets[0], pipeline: presets[0].pipeline },
  /** @type {Work[]} */
  past: [],
  /** @type {Work[]} */
  future: [],
  /** @type {Work | null} The work as it was last opened or saved. */
  saved: null,

  /** @type {View} */
  view: "mask",
  /** @type {Tool} */
  tool: "brush",
  /** The brush's width on the screen. */
  brush: 36,
  /** @type {string | null} The id of the stage in the panel. */
  selected: null,
  /** @type {"pictures" | "options"} */
  tab: "pictures",

  /** @type {string | null} What the page is waiting for, other than a run. */
  busy: null,
  /** @type {Omit<Progress, "type"> | null} */
  progress: null,
  /** @type {Map<string, Report>} */
  reports: new Map(),
  /** @type {Problem[]} */
  problems: [],
  /** @type {Result | null} */
  result: null,
};

/** @type {(() => void)[]} */
const watchers = [];

/** @param {Partial<typeof state>} changes */
export function update(changes) {
  Object.assign(state, changes);
  watchers.forEach((watcher) => watcher());
}

/**
 * Renders now, and again whenever one of the values that `select` lists is replaced.
 * @param {() => unknown[]} select
 * @param {() => void} render
 */
export function watch(select, render) {
  let seen = select();
  watchers.push(() => {
    const now = select();
    if (now.some((value, i) => value !== seen[i])) {
      seen = now;
      render();
    }
  });
  render();
}

/**
 * Changes the work in a way that can be undone.
 * @param {Partial<Work>} changes
 * @param {Partial<typeof state>} besides
 */
export function edit(changes, besides = {}) {
  const past = state.work.image ? [...state.past, state.work].slice(-mostUndos) : [];
  update({ work: { ...state.work, ...changes }, past, future: [], ...besides });
}

export const undo = () => travel(state.past.at(-1), state.past.slice(0, -1), [state.work, ...state.future]);

export const redo = () => travel(state.future[0], [...state.past, state.work], state.future.slice(1));

/** The last result, unless it was made from another photo. */
export const currentResult = () => (state.result?.work.image?.photo === state.work.image?.photo ? state.result : null);

export const showsResult = () => Boolean(currentResult()) && (state.view === "result" || state.view === "compare");

/** Which of the work's two sheets is on the easel. */
export const sheetName = () => (state.view === "source" && state.work.source ? "source" : "image");

export const selectedStage = () => state.work.pipeline.stages.find((stage) => stage.id === state.selected);

/**
 * @param {Work | undefined} work
 * @param {Work[]} past
 * @param {Work[]} future
 */
function travel(work, past, future) {
  if (work) {
    // Show the sheet that changes.
    const view = work.image !== state.work.image ? "mask" : work.source !== state.work.source ? "source" : state.view;
    update({ work, past, future, view: view === "source" && !work.source ? "mask" : view });
  }
}
