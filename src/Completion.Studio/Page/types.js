// What the server says. Work/Opening.cs, Work/Run.cs and Work/Drafts.cs are the other side.

/**
 * @typedef {object} Member A port or an option of a stage.
 * @property {string} name
 * @property {string} doc
 * @property {string} default
 * @property {string} kind For a port: reads, may-read, writes or appends. For an option: switch, choice, list and so on.
 * @property {{option: string, value: string} | null} when It is in use only while that option has that value.
 * @property {string[]} [choices]
 * @property {string} [accepts]
 */

/** @typedef {{name: string, summary: string, ports: Member[], options: Member[]}} Definition */
/** @typedef {{id: string, use: string, settings: Record<string, string>}} Stage */
/** @typedef {{stages: Stage[], result: string}} Pipeline */
/** @typedef {Pipeline & {files: Record<string, string>, named: string[]}} Draft */
/** @typedef {{name: string, summary?: string, pipeline: Pipeline}} Preset */
/** @typedef {{id: string, name: string, width: number, height: number, hasAlpha: boolean, warnings: string[]}} Shelved */
/** @typedef {{message: string, stage?: string | null, setting?: string | null}} Problem */
/** @typedef {{x: number, y: number}} Point */
/** @typedef {Point & {width: number, height: number}} Box */

/**
 * @typedef {object} Opening
 * @property {Definition[]} stages
 * @property {Preset[]} presets
 * @property {Preset | null} own The pipeline that the command line named.
 * @property {Record<string, Shelved | undefined>} files Its photos and masks, by slot.
 * @property {string[]} named Its other inputs, such as the database.
 * @property {string[]} failures
 * @property {number} uploadBytes
 */

/** @typedef {{url: string, caption: string, choice?: string | null, figures?: Record<string, string>}} Picture */

/**
 * @typedef {object} Report What a stage did.
 * @property {"stage"} type
 * @property {string} stage
 * @property {number} seconds
 * @property {boolean} isCached
 * @property {string[]} warnings
 * @property {string[]} notes
 * @property {Record<string, string>} measures
 * @property {{title: string, pictures: Picture[]}[]} galleries
 * @property {Picture[]} curves
 */

/** @typedef {{type: "progress", stage: string | null, what: string, percent: number}} Progress */
/** @typedef {{type: "done", id: string, warnings: string[], result: {isMask: boolean, url: string, window?: Box | null}}} Done */
/** @typedef {Progress | Report | Done | {type: "failed", problems: Problem[]}} RunEvent */

// What the page keeps.

/** @typedef {Shelved & {picture: HTMLImageElement, isKept?: boolean}} Photo */

/**
 * @typedef {{kind: "stroke", points: Point[], width: number, erases: boolean}
 *   | {kind: "area", points: Point[], erases: boolean}
 *   | {kind: "file", id: string, paint: ImageBitmap}
 *   | {kind: "invert"}} Mark One step in the making of a mask, in the photo's pixels.
 */

/** @typedef {{photo: Photo, marks: Mark[]}} Sheet A photo with its mask. */

/**
 * @typedef {object} Work All that undo brings back. It is never changed, only replaced.
 * @property {Sheet | null} image
 * @property {Sheet | null} source
 * @property {Preset} preset Where the pipeline came from.
 * @property {Pipeline} pipeline
 */

/** @typedef {{id: string, work: Work, isMask: boolean, picture: HTMLImageElement, window: Box | null}} Result */
/** @typedef {"mask" | "source" | "result" | "compare"} View */
/** @typedef {"brush" | "eraser" | "lasso" | "box" | "hand" | "place"} Tool */

export {};
