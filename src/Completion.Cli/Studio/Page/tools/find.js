// Tools that find what should go. The finds are outlined, a click spares or takes one, and a slider sets the sensitivity.

/** @import { Box, Edit, Find, Mark, Point, Preset, Shelved, Spans, Tool } from "../types.js" */
import { asHelper, browse, forEachPhoto } from "../actions/opening.js";
import { make, primary, textButton, toggle } from "../dom.js";
import { camera, sheet } from "../easel/camera.js";
import { blue, compose, yellow } from "../easel/overlay.js";
import { doneOf, isLive, newEdit, packed, revised, selectedEdit, topFrame } from "../model/edits.js";
import { boundsOfSpans, boxesOf, clamp, distance, middleOf, moved, movedSpans, overlap } from "../model/geometry.js";
import { paint, toSpans } from "../model/marks.js";
import { newStage, optionOf, presetNamed, withOptions, withoutPicks } from "../model/pipeline.js";
import { notify, state, update } from "../model/state.js";
import { open, put } from "../model/work.js";
import * as server from "../server.js";

/**
 * @typedef {object} Quarry What a finder looks for.
 * @property {Preset} preset
 * @property {[one: string, several: string]} noun
 * @property {boolean} [isEverywhere] Nobody picks these one by one, so the search starts at once, and can be run on a whole folder.
 * @property {boolean} [needsShots]
 * @property {boolean} [comesInGroups] Those that overlap are one find.
 */

/** @typedef {Find & {bounds: Box, fate: "taken" | "spared" | "doubtful"}} Judged In the pixels of its edit's frame. */

/** In pixels of the screen: a click this near a find is on it, and one elsewhere names what lies this near. */
const [findReach, dabRadius] = [14, 5];

/** In pixels of the photo: the radius of a ring at most, and the room between a find and its outline. */
const [widestRing, clearance] = [24, 4];

let showsFinds = true;

/** @type {WeakMap<Find[], {options: string, judged: Judged[]}>} */
const judgements = new WeakMap();

/** @type {Tool[]} */
export const finders = [
  finder(
    { label: "Dust", icon: "dust", key: "D", purpose: "Clean dust, hairs and scratches" },
    { preset: presetNamed("dust"), noun: ["speck", "specks"], isEverywhere: true },
  ),
  finder(
    { label: "Passers-by", icon: "people", key: "P", purpose: "Clear a place of people, with other shots of it" },
    { preset: presetNamed("passers-by"), noun: ["passer-by", "passers-by"], needsShots: true, comesInGroups: true },
  ),
  finder(
    { label: "Wires", icon: "wires", key: "W", purpose: "Remove wires and cables" },
    { preset: presetNamed("wires"), noun: ["wire", "wires"] },
  ),
  ...server.opening.finders.map((name) => {
    const { pipeline } = presetNamed("auto");
    const preset = { name, pipeline: { ...pipeline, stages: [newStage(pipeline, name), ...pipeline.stages] } };
    const purpose = server.opening.stages.find((stage) => stage.name === name)?.summary ?? "";
    return finder({ label: name, icon: "find", purpose }, { preset, noun: ["find", "finds"] });
  }),
].flat();

/**
 * @param {Pick<Tool, "label" | "icon" | "key" | "purpose">} looks
 * @param {Quarry} quarry
 * @returns {Tool[]} None, if the program has no such preset.
 */
function finder(looks, { preset, noun: [one, several], isEverywhere, needsShots, comesInGroups }) {
  const name = preset?.name;
  /** @param {{tool: string, marks: Mark[]}} edit Whether it searches the whole photo, and not only at a click. */
  const isSearch = (edit) => edit.tool === name && edit.marks.length === 0;
  const search = () => state.edits.findLast(isSearch);
  const lacksShots = () => Boolean(needsShots) && !state.shot && !server.opening.named.includes("database");
  /** After a restart the finds take a run to come back. A click meant for one of them must not start another edit. */
  const awaitsFinds = (edit = search()) => Boolean(edit && isLive(edit) && edit.status.problems.length === 0 && !doneOf(edit));
  const searchAll = () => open(newEdit(name, looks.label, preset));
  /** @param {Shelved} shot */
  const useShot = (shot, edit = search()) => {
    update({ shot });
    return edit && put(revised(edit, { source: { photo: shot, marks: [] } }));
  };

  /** @type {Tool} */
  const tool = {
    name,
    ...looks,
    doing: `Looking for ${several}`,
    drop: needsShots ? { label: "Compare with this second shot", take: useShot } : undefined,
    watched: search,
    enter: () => (search() || !isEverywhere ? update({ selected: search()?.id ?? null }) : searchAll()),
    draw: () => showsFinds && drawFinds(search()),
    reframed: (edit, { x, y }) =>
      withBoxes(edit, (option) => boxesIn(edit, option).map((box) => moved(box, { x: edit.frame.x - x, y: edit.frame.y - y }))),

    click(point) {
      /** @type {Mark} */
      const dab = { kind: "stroke", points: [point], width: Math.max(3, (2 * dabRadius) / camera.scale), erases: false };
      if (!toggleFind(search(), point) && !isEverywhere && !lacksShots() && !awaitsFinds() && toSpans(topFrame(), [dab]).length > 0) {
        open(newEdit(name, one[0].toUpperCase() + one.slice(1), preset, { marks: [dab] }));
      }
    },

    controls() {
      const edit = selectedEdit()?.tool === name ? selectedEdit() : search();
      return edit ? [sensitivitySlider(edit), search() && toggle("Outlines", showsFinds, toggleOutlines)] : [];
    },

    hint() {
      const edit = search();
      if (!edit && lacksShots()) {
        return ["This needs other shots of the place. Open their folder, or", primary("Add a shot…", () => browse(asHelper(useShot)))];
      }
      if (!edit) {
        return [!isEverywhere && `Click a ${one} to remove it, or`, primary(`Remove all ${several}`, searchAll)];
      }
      const { taken = [], spared = [], doubtful = [] } = Object.groupBy(findsOf(edit), ({ fate }) => fate);
      const alsoSpared = spared.length > 0 ? `, spared ${spared.length}` : "";
      const [find, finds] = comesInGroups ? [`${one} or group`, `${several} or groups`] : [one, several];
      const removed = `Removed ${taken.length} ${taken.length === 1 ? find : finds}${alsoSpared}.`;
      const next = doubtful.length + spared.length > 0 ? "Click an outline to spare or take it." : "Click one to spare it.";
      const isFound = taken.length + spared.length + doubtful.length > 0;
      const told = isFound ? `${removed} ${next}` : `No ${several} were found. Move the slider to find more.`;
      return [awaitsFinds() ? "The outlines are on their way…" : isLive(edit) && doneOf(edit) && told];
    },

    panel: (edit) => [
      !isSearch(edit) && edit.status.bounds?.width === 0 && make("p", { className: "quiet" }, `No ${one} was found there.`),
      isEverywhere && state.album.length > 1 &&
        textButton("Do this to every photo", () => searchAlbum(edit, isSearch), { className: "plain", disabled: Boolean(state.batch) }),
    ],
  };
  return preset ? [tool] : [];
}

function toggleOutlines() {
  showsFinds = !showsFinds;
  update();
}

/** @param {Edit} edit */
function sensitivitySlider(edit) {
  const range = { type: "range", min: "0", max: "1", step: "0.05", value: optionOf(edit.draft, "sensitivity") };
  /** @param {Event} event */
  const onchange = ({ target }) =>
    put(revised(edit, { draft: withOptions(withoutPicks(edit), { sensitivity: /** @type {HTMLInputElement} */ (target).value }) }));
  return make("label", { className: "slider" }, "Find less", make("input", { ...range, ariaLabel: "Sensitivity", onchange }), "more");
}

/**
 * Gives the same search, but for what was spared or taken, to each photo that has none.
 * @param {Edit} model
 * @param {(edit: {tool: string, marks: Mark[]}) => boolean} isSearch
 */
async function searchAlbum(model, isSearch) {
  const draft = withBoxes(model, () => []);
  const count = await forEachPhoto("Searching", () => true, async (photo) => {
    let news = await server.news(photo.id, -1);
    if (news.work && !news.work.edits.some(({ edit }) => isSearch(edit.notes))) {
      const edit = newEdit(model.tool, model.name, model.preset, { draft, frame: news.work.frame, source: null });
      news = await server.change(photo.id, "revise", {}, { put: [packed(edit)], delete: [] });
    }
    while (news.work?.running) {
      news = await server.news(photo.id, news.number);
    }
  });
  notify(`Searched ${count} photos. Step through them to review the finds, and then press Save all.`, "success");
}

/** @type {(edit: Edit, option: "spare" | "take") => Box[]} */
function boxesIn(edit, option) {
  const numbers = optionOf(edit.draft, option).match(/-?\d+/g)?.map(Number) ?? [];
  return numbers.flatMap((x, i) => (i % 4 ? [] : [{ x, y: numbers[i + 1], width: numbers[i + 2], height: numbers[i + 3] }]));
}

/** @param {Edit} edit @param {(option: "spare" | "take") => Box[]} boxesFor */
function withBoxes(edit, boxesFor) {
  /** @param {Box[]} boxes */
  const text = (boxes) => `[${boxes.map(({ x, y, width, height }) => `[${x}, ${y}, ${width}, ${height}]`).join(", ")}]`;
  return withOptions(withoutPicks(edit), { spare: text(boxesFor("spare")), take: text(boxesFor("take")) });
}

/** @type {(find: Find & {bounds: Box}, box: Box) => boolean} */
function touches(find, box) {
  return overlap(find.bounds, box) && boxesOf(find.spans).some((span) => overlap(span, box));
}

/**
 * The finds of an edit's last run, judged by its present options, so that a click shows before the next run ends.
 * @param {Edit | undefined} edit
 * @returns {Judged[]}
 */
function findsOf(edit) {
  const found = doneOf(edit)?.found;
  if (!edit || !found || !isLive(edit)) {
    return [];
  }
  const [spare, take] = [boxesIn(edit, "spare"), boxesIn(edit, "take")];
  const options = JSON.stringify([spare, take]);
  if (judgements.get(found)?.options !== options) {
    /** @type {(find: Find & {bounds: Box}) => Judged} */
    const judge = (find) => {
      const isIn = (/** @type {Box[]} */ boxes) => boxes.some((box) => touches(find, box));
      return { ...find, fate: isIn(spare) ? "spared" : isIn(take) || !find.isDoubtful ? "taken" : "doubtful" };
    };
    judgements.set(found, { options, judged: found.map((find) => judge({ ...find, bounds: boundsOfSpans(find.spans) })) });
  }
  return judgements.get(found)?.judged ?? [];
}

/**
 * Spares the find nearest to a point, or takes it. Returns whether there is one.
 * @param {Edit | undefined} edit
 * @param {Point} point
 */
function toggleFind(edit, point) {
  if (!edit) {
    return false;
  }
  const at = { x: point.x - edit.frame.x, y: point.y - edit.frame.y };
  /** @param {Find} find */
  const gapTo = ({ spans }) =>
    boxesOf(spans).reduce((least, { x, y, width }) => Math.min(least, distance(at, { x: clamp(at.x, x, x + width), y })), Infinity);
  const [nearest] = findsOf(edit).map((find) => ({ find, gap: gapTo(find) })).sort((a, b) => a.gap - b.gap);
  if (!nearest || nearest.gap > findReach / camera.scale) {
    return false;
  }
  const { find } = nearest;
  const gainer = find.fate === "taken" ? "spare" : "take";
  const draft = withBoxes(edit, (option) => [
    ...boxesIn(edit, option).filter((box) => !touches(find, box)),
    ...(option === gainer ? [find.handle] : []),
  ]);
  open(revised(edit, { draft }));
  return true;
}

/** @param {Edit | undefined} edit */
function drawFinds(edit) {
  const { taken = [], spared = [], doubtful = [] } = Object.groupBy(findsOf(edit), ({ fate }) => fate);
  const corner = edit?.frame ?? sheet();
  outline(doubtful, corner, "#fff", 0.55, 1);
  outline(taken, corner, yellow, 0.9, 1);
  outline(spared, corner, blue, 1, 5);
}

/**
 * Rings each speck, or dots it if it is too small to see. A ring around anything larger would hold much else, so that is outlined.
 * @param {Judged[]} finds
 * @param {Point} corner
 * @param {string} color
 * @param {number} opacity
 * @param {number} leastRadius In pixels of the screen.
 */
function outline(finds, corner, color, opacity, leastRadius) {
  const line = 1.5 / camera.scale;
  const rings = new Path2D();
  /** @type {Spans[]} */
  const shapes = [];
  for (const { spans, bounds } of finds) {
    const { x, y } = middleOf(moved(bounds, corner));
    const radius = Math.hypot(bounds.width, bounds.height) / 2 + clearance;
    const shown = Math.max(radius, leastRadius / camera.scale);
    if (radius > widestRing) {
      shapes.push(movedSpans(spans, corner));
    } else {
      rings.moveTo(x + shown, y);
      rings.arc(x, y, shown, 0, 2 * Math.PI);
    }
  }
  const spans = shapes.flat();
  if (finds.length > 0) {
    compose(opacity, (pen) => {
      paint(pen, sheet(), [{ kind: "spans", spans, margin: clearance + line }], color);
      paint(pen, sheet(), [{ kind: "spans", spans, margin: clearance, erases: true }]);
      Object.assign(pen, { strokeStyle: color, lineWidth: line }).stroke(rings);
    });
  }
}
