// The list of edits, the latest first. The open one shows its alternatives, its warnings and its tool's controls.

/** @import { Edit } from "../types.js" */
/** @import { Choice } from "../actions/choosing.js" */
import { canMakeMore, choicesOf, choose, makeMore } from "../actions/choosing.js";
import { select } from "../actions/opening.js";
import { byId, fill, iconButton, make, prose, textButton } from "../dom.js";
import { reveal, zoomTo } from "../easel/camera.js";
import { placeOf } from "../easel/pins.js";
import { revised, selectedEdit, toolOf } from "../model/edits.js";
import { clamp, moved } from "../model/geometry.js";
import { withoutPicks, withSettings } from "../model/pipeline.js";
import { follow, state, update, watch } from "../model/state.js";
import { act, put, remove } from "../model/work.js";
import { addressOf } from "../server.js";
import { confirm } from "./notices.js";

/** How the server words the advice to set an option, and a box of the photo. */
const optionAdvice = /[Ss]et '(.+?)' of (\S+) to (\S+) under Stages/;
const place = /\b\d+,\d+,\d+,\d+\b/;

export function mountEdits() {
  byId("discard").onclick = () =>
    confirm(`Discard all edits of ${state.photo?.name}?`, "This cannot be undone. Files that you have saved stay.", "Discard", () =>
      act("discard"),
    );
  follow(() => {
    const count = state.edits.length;
    byId("discard").hidden = count === 0;
    byId("no-edits").hidden = count > 0;
    byId("restored").hidden = !state.work?.isRestored;
    fill(byId("edit-list"), ...state.edits.map(row).reverse());
  });
  watch(
    () => [selectedEdit()?.id, byId("edit-list").querySelector(".tiles")?.childElementCount],
    () => byId("edit-list").querySelector(".open")?.scrollIntoView({ block: "nearest" }),
  );
  // A tile that goes from under the pointer is never left.
  follow(() => {
    const tiles = [...byId("edit-list").querySelectorAll(".tiles button")];
    if (state.peek && !state.peek.isMask && !tiles.some((tile) => tile.getAttribute("name") === state.peek?.url)) {
      update({ peek: null });
    }
  });
}

/** @type {(edit: Edit, index: number) => HTMLElement} */
function row(edit, index) {
  const [isOpen, title] = [edit.id === state.selected, `${index + 1}, ${edit.name}`];
  const [condition, label] = conditionOf(edit);
  // A closed row is kept while it looks the same, since building dozens at every update would delay the picture.
  const looks = isOpen ? "" : [title, label, edit.status.thumbnail].join("\n");
  const shown = document.getElementById(`edit-${edit.id}`);
  if (!isOpen && shown?.dataset.looks === looks) {
    return shown;
  }
  const latest = () => state.edits.find(({ id }) => id === edit.id) ?? edit;
  const onclick = () => {
    select(isOpen ? null : latest());
    reveal(placeOf(latest()));
  };
  const heading = make(
    "button",
    { className: "plain heading", name: edit.id, ariaLabel: title, ariaExpanded: `${isOpen}`, onclick },
    make("i", {}, `${index + 1}`),
    edit.status.thumbnail && make("img", { loading: "lazy", src: addressOf(edit.status.thumbnail), alt: "", draggable: false }),
    make("b", {}, edit.name),
    make("small", { className: condition }, label),
  );
  const hide = () => put({ ...latest(), isHidden: !edit.isHidden });
  const item = make(
    "li",
    { id: `edit-${edit.id}`, className: `${isOpen ? "open" : ""} ${edit.isHidden ? "off" : ""}` },
    make(
      "div",
      { className: "row" },
      heading,
      iconButton(edit.isHidden ? "hidden" : "eye", `${edit.isHidden ? "Show" : "Hide"} edit ${index + 1}`, hide),
      iconButton("trash", `Delete edit ${index + 1}`, () => remove(edit)),
    ),
    ...(isOpen && !edit.isHidden ? body(edit) : []),
  );
  item.dataset.looks = looks;
  return item;
}

/** @type {(edit: Edit) => [condition: string, label: string]} */
function conditionOf(edit) {
  const { isWaiting, problems } = edit.status;
  if (edit.isHidden || edit.isHeld) {
    return ["", edit.isHidden ? "hidden" : "not run"];
  }
  if (problems.length > 0) {
    return ["failure", "failed"];
  }
  const hasWarning = warningsOf(edit).some((warning) => !isRemark(edit, warning));
  return isWaiting ? ["working", "working…"] : hasWarning ? ["warning", "warning"] : ["", ""];
}

/** @param {Edit} edit */
function body(edit) {
  const holes = choicesOf(edit);
  const lenders = new Set(holes.filter((choices) => choices.length === 1).flatMap(([choice]) => choice.lenders));
  const { problems } = edit.status;
  return [
    make(
      "div",
      { className: "holes" },
      ...holes.filter((choices) => choices.length > 1).flatMap((choices) => alternatives(edit, choices)),
      lenders.size > 0 && make("p", { className: "caption quiet" }, `Filled from ${[...lenders].sort().join(", ")}`),
    ),
    ...problems.map(({ message }) => messageOn(edit, plain(edit, message), "failure")),
    make(
      "div",
      { className: "controls" },
      problems.length > 0 && textButton("Try again", () => put(edit)),
      edit.isHeld && state.tool !== toolOf(edit) && textButton("Run it", () => put({ ...edit, isHeld: false })),
      canMakeMore(edit) && textButton("More", () => makeMore(edit), { className: "plain", title: "Make new alternatives (N)" }),
      ...(toolOf(edit).panel?.(edit) ?? []),
    ),
    ...warningsOf(edit).map((warning) => messageOn(edit, warning, isRemark(edit, warning) ? "quiet" : "warning")),
  ];
}

/** @type {(edit: Edit, choices: Choice[]) => HTMLElement[]} Pointing at one shows it on the photo; only a click chooses it. */
function alternatives(edit, choices) {
  const described = choices.find(({ layer }) => layer.url === state.peek?.url) ?? choices.find(({ isChosen }) => isChosen);
  const caption = described && `Alternative ${choices.indexOf(described) + 1} of ${choices.length}, ${described.origin}`;
  const tiles = choices.map((choice, i) =>
    make(
      "button",
      {
        name: choice.layer.url,
        ariaLabel: `Alternative ${i + 1}`,
        ariaPressed: `${choice.isChosen}`,
        onclick: () => choose(edit, choice),
        onpointermove: ({ pointerType, buttons }) => pointerType === "mouse" && !buttons && !state.peek && update({ peek: choice.layer }),
        onpointerleave: () => update({ peek: null }),
      },
      make("img", { src: addressOf(choice.layer.url), alt: "", draggable: false }),
    ),
  );
  // A tile has its hole's shape, within reason, so that all of the hole is seen.
  const { width, height } = choices[0].layer.window;
  const grid = make("div", { className: width > 2 * height ? "tiles wide" : "tiles" }, ...tiles);
  grid.style.setProperty("--shape", `${clamp(width / height, 0.6, 4)}`);
  return [grid, make("p", { className: "caption quiet" }, caption ?? "Making more…")];
}

/** @param {Edit} edit Several stages may say the same, and those of a search that found nothing all say that there is nothing to do. */
function warningsOf(edit) {
  const isIdle = edit.status.bounds?.width === 0;
  const warnings = edit.status.warnings.map((warning) => plain(edit, warning));
  return [...new Set(warnings)].filter((warning) => !(isIdle && warning.startsWith("The mask is empty")));
}

/** @type {(edit: Edit, warning: string) => boolean} That shots which nobody asked for were not used is no cause for worry. */
const isRemark = (edit, warning) => !edit.source && warning.startsWith("Not used");

/** @type {(edit: Edit, message: string) => string} A message begins with its stage's id, which only Stages explains. */
function plain({ draft }, message) {
  const stage = draft.stages.find(({ id }) => message.startsWith(`${id}: `));
  return stage ? message.slice(`${stage.id}: `.length) : message;
}

/** @type {(edit: Edit, message: string, kind: string) => HTMLElement} Advice on an option, and each place, becomes a button. */
function messageOn(edit, message, kind) {
  const parts = message.split(new RegExp(`(${optionAdvice.source.replaceAll("(", "(?:")}|${place.source})`)).map((part) => {
    const [, option, id, value] = optionAdvice.exec(part) ?? [];
    if (edit.draft.stages.some((stage) => stage.id === id)) {
      const obey = () => put(revised(edit, { draft: withSettings(withoutPicks(edit), id, { [option]: value }) }));
      return textButton("press here", obey, { className: "link" });
    }
    const [x, y, width, height] = part.split(",").map(Number);
    const show = () => zoomTo(moved({ x, y, width, height }, edit.frame));
    return place.test(part) ? textButton("this place", show, { className: "link" }) : prose(part);
  });
  return make("p", { className: `message ${kind}` }, ...parts);
}
