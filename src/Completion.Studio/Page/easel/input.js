// Drives the gestures from mouse, pen, touch and keyboard.

/** @import { Point } from "../types.js" */
/** @import { Gesture } from "./gestures.js" */
import { byId } from "../dom.js";
import { state, watch } from "../model/state.js";
import { centre, clamp, pan, pointOf, zoom } from "./camera.js";
import { beginGesture } from "./gestures.js";
import { preview } from "./layers.js";
import { shiftSource } from "./placing.js";

const [easel, cursor] = [byId("easel"), byId("cursor")];
const [middleButton, rightButton, penEraser] = [1, 2, 5];

/** @type {Record<string, Point | undefined>} */
const arrows = { ArrowLeft: { x: -1, y: 0 }, ArrowRight: { x: 1, y: 0 }, ArrowUp: { x: 0, y: -1 }, ArrowDown: { x: 0, y: 1 } };

/** @type {Map<number, Point>} The pointers that are down. */
const pointers = new Map();
/** @type {Gesture | null} */
let gesture = null;
/** @type {Point | null} */
let cursorAt = null;
let isSpaceDown = false;

const toolInHand = () => (isSpaceDown ? "hand" : state.tool);

export function mountInput() {
  easel.onpointerdown = press;
  easel.onpointermove = drag;
  easel.onpointerup = easel.onpointercancel = (event) => {
    pointers.delete(event.pointerId);
    lift(event.type === "pointerup");
  };
  easel.onpointerleave = easel.onblur = () => showCursor(null);
  easel.oncontextmenu = (event) => event.preventDefault();
  easel.onkeydown = steer;
  easel.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      // A pinch on a touchpad comes as small steps with Ctrl; some browsers count lines.
      zoom(Math.exp(-clamp(event.deltaY * (event.deltaMode ? 30 : event.ctrlKey ? 5 : 1), -150, 150) / 500), pointOf(event));
    },
    { passive: false },
  );
  for (const type of ["keydown", "keyup", "blur"]) {
    addEventListener(type, holdSpace);
  }
  watch(
    () => [state.tool, state.brush],
    () => showCursor(cursorAt),
  );
}

/** @param {PointerEvent} event */
function press(event) {
  easel.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, pointOf(event));
  // A second finger turns what the first began into a pinch.
  lift(false);
  if (pointers.size === 1) {
    const erases = event.altKey || event.button === rightButton || event.button === penEraser;
    gesture = beginGesture(event.button === middleButton ? "hand" : toolInHand(), pointOf(event), erases);
  }
}

/** @param {PointerEvent} event */
function drag(event) {
  const [from, to] = [pointers.get(event.pointerId), pointOf(event)];
  showCursor(event.pointerType === "touch" ? null : to);
  if (!from) {
    return;
  }
  const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
  pointers.set(event.pointerId, to);
  if (other) {
    const [before, after] = [from, to].map(({ x, y }) => Math.hypot(x - other.x, y - other.y) || 1);
    pan((to.x - from.x) / 2, (to.y - from.y) / 2);
    zoom(after / before, { x: (to.x + other.x) / 2, y: (to.y + other.y) / 2 });
  } else {
    [...(event.getCoalescedEvents?.().slice(0, -1) ?? []), event].forEach((step) => gesture?.move(pointOf(step)));
  }
}

/** @param {boolean} counts Whether the gesture is finished, rather than abandoned. */
function lift(counts) {
  const ending = gesture;
  gesture = null;
  preview({});
  if (counts) {
    ending?.end();
  }
}

/** @param {KeyboardEvent} event */
function steer(event) {
  const arrow = arrows[event.key];
  const step = event.shiftKey ? 1 : 12;
  const at = cursorAt ?? centre();
  if (arrow && state.tool === "hand") {
    pan(-4 * step * arrow.x, -4 * step * arrow.y);
  } else if (arrow && state.tool === "place") {
    shiftSource({ x: step * arrow.x, y: step * arrow.y });
  } else if (arrow) {
    const to = { x: clamp(at.x + step * arrow.x, 0, easel.clientWidth), y: clamp(at.y + step * arrow.y, 0, easel.clientHeight) };
    showCursor(to);
    gesture?.move(to);
  } else if (gesture && (event.key === "Enter" || event.key === "Escape")) {
    lift(event.key === "Enter");
  } else if (event.key === "Enter" && !event.ctrlKey && !event.metaKey) {
    showCursor(at);
    gesture = beginGesture(state.tool, at, event.altKey);
  } else {
    return;
  }
  event.preventDefault();
}

/** @param {Event} event Space lends the hand, unless it is meant for a control. */
function holdSpace(event) {
  if (event instanceof KeyboardEvent && event.key !== " ") {
    return;
  }
  const isFree = event.target === easel || event.target === document.body || easel.matches(":hover");
  isSpaceDown = event.type === "keydown" && isFree && !(event.target instanceof HTMLInputElement);
  if (isSpaceDown) {
    event.preventDefault();
    easel.focus();
  }
  showCursor(cursorAt);
}

/** @param {Point | null} at */
function showCursor(at) {
  const tool = toolInHand();
  const size = tool === "brush" || tool === "eraser" ? state.brush : 6;
  cursorAt = at;
  easel.dataset.tool = tool;
  cursor.hidden = !at || tool === "hand" || tool === "place";
  Object.assign(cursor.style, {
    width: `${size}px`,
    height: `${size}px`,
    translate: `calc(${at?.x}px - 50%) calc(${at?.y}px - 50%)`,
  });
}
