// Elements are only ever built from nodes and text, so nothing that a user or a file supplies can become markup.

/** @typedef {Node | string | false | null | undefined} Child */

/** Outlines on a grid of 24. */
const icons = {
  brush: "M20 4c-4 1.5-8 5.5-10 9l2.5 2.5C16 13 19 8.5 20 4zM9.5 14C6 13.5 6.5 18 3.5 19c3 1.5 8 1 8-3",
  eraser: "M9 20l-5-5a1.5 1.5 0 0 1 0-2l9-9a1.5 1.5 0 0 1 2 0l5 5a1.5 1.5 0 0 1 0 2l-9 9M9 20h11M8.5 8.5l7 7",
  lasso: "M6 14C4 13 3 11.5 3 10c0-3.3 4-6 9-6s9 2.7 9 6-4 6-9 6H9M9 16a2 2 0 1 0-4 0 2 2 0 0 0 4 0zM7 18c0 1.5 1 3 3 3",
  box: "M4 8V5h3M10.5 5h3M17 5h3v3M20 10.5v3M20 16v3h-3M13.5 19h-3M7 19H4v-3M4 13.5v-3",
  hand:
    "M8 13V6a1.5 1.5 0 0 1 3 0v5V4.5a1.5 1.5 0 0 1 3 0V11V6a1.5 1.5 0 0 1 3 0v5.5V9a1.5 1.5 0 0 1 3 0v6" +
    "a6 6 0 0 1-6 6h-1.5a6 6 0 0 1-5-2.7L4.2 13a1.5 1.5 0 0 1 2.4-1.7z",
  place: "M12 3v18M3 12h18M9 6l3-3 3 3M9 18l3 3 3-3M6 9l-3 3 3 3M18 9l3 3-3 3",
  undo: "M9 14L4 9l5-5M4 9h10a5.5 5.5 0 0 1 0 11h-3",
  redo: "M15 14l5-5-5-5M20 9H10a5.5 5.5 0 0 0 0 11h3",
  invert: "M12 4a8 8 0 1 0 0 16 8 8 0 0 0 0-16v16M12 8h6.5M12 12h8M12 16h6.5",
  load: "M12 15V4M8 8l4-4 4 4M4 15v3a2 2 0 0 0 2 2h12a2 2 0 0 0 2-2v-3",
  trash: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13",
  swap: "M4 8h15M15 4l4 4-4 4M20 16H5M9 12l-4 4 4 4",
  left: "M14 6l-6 6 6 6",
  right: "M10 6l6 6-6 6",
  down: "M7 10l5 5 5-5",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  close: "M6 6l12 12M18 6L6 18",
  help: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM9.5 9.5a2.5 2.5 0 1 1 3.5 2.3c-.7.4-1 1-1 1.7M12 16.7v.1",
};

/** Those that `fill` carries over. */
const handlers = ["onclick", "ondblclick", "ondragstart", "ondragend", "ondragover", "ondrop"];

/** @typedef {keyof typeof icons} Icon */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...present(children));
  return element;
}

/** @param {Icon} name */
export function icon(name) {
  const [svg, path] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.ariaHidden = "true";
  path.setAttribute("d", icons[name]);
  svg.append(path);
  return svg;
}

/**
 * @param {Icon} name
 * @param {string} label
 * @param {() => void} onclick
 * @param {Partial<HTMLButtonElement>} properties
 */
export const iconButton = (name, label, onclick, properties = {}) =>
  make("button", { className: "plain icon", name: label, ariaLabel: label, title: label, onclick, ...properties }, icon(name));

/**
 * Makes an element's children look and act like these. Those that are already there stay, so that neither the focus,
 * nor a click that has begun, nor a loaded picture is lost when a view is drawn again.
 * @param {Element} parent
 * @param {...Child} children
 */
export function fill(parent, ...children) {
  const wanted = present(children).map((child) => (typeof child === "string" ? new Text(child) : child));
  const existing = [...parent.childNodes];
  existing.slice(wanted.length).forEach((old) => old.remove());
  wanted.forEach((node, i) => (i < existing.length ? refresh(existing[i], node) : parent.append(node)));
}

/** @param {string} text Stages put names in backticks. */
export const prose = (text = "") =>
  make("span", {}, ...text.split("`").map((part, i) => (i % 2 ? make("code", {}, part) : part)));

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} url Resolves once the picture can be shown without a flicker. */
export async function loadPicture(url) {
  const picture = make("img", { src: url, alt: "", draggable: false });
  await new Promise((resolve, reject) => {
    picture.onload = resolve;
    picture.onerror = () => reject(new Error("The browser cannot show this picture. It may be too large."));
  });
  // Only a head start: browsers refuse it for very large pictures, and show them all the same.
  await picture.decode().catch(() => {});
  return picture;
}

/**
 * @param {ChildNode} old
 * @param {Node} fresh
 */
function refresh(old, fresh) {
  const isSame =
    old instanceof Element &&
    fresh instanceof Element &&
    old.tagName === fresh.tagName &&
    old.getAttribute("name") === fresh.getAttribute("name");
  if (!isSame) {
    old.replaceWith(fresh);
    return;
  }
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (value === null) {
      old.removeAttribute(name);
    } else if (value !== old.getAttribute(name)) {
      old.setAttribute(name, value);
    }
  }
  Object.assign(old, Object.fromEntries(handlers.map((name) => [name, Reflect.get(fresh, name)])));
  fill(old, ...fresh.childNodes);
}

/** @param {Child[]} children */
const present = (children) => /** @type {(Node | string)[]} */ (children.filter(Boolean));
