// Elements are only ever built from nodes and text, so nothing that a user or a file supplies can become markup.

import { icons } from "./icons.js";

/** @typedef {Node | string | false | null | undefined} Child */

/** Those that `fill` carries over. */
const handlers = ["onclick", "onchange", "onpointermove", "onpointerleave", "ondragstart", "ondragend", "ondragover", "ondrop"];

/** Apple's keyboards have ⌘ where others have Ctrl, and there a click with Ctrl is a right click. */
export const isApple = /Mac|iPhone|iPad/.test(navigator.userAgent);

/** @param {string} text */
export const withLocalKeys = (text) => (isApple ? text.replaceAll("Ctrl", "⌘").replaceAll("Alt", "⌥") : text);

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
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {Partial<HTMLButtonElement>} properties
 */
export const textButton = (label, onclick, properties = {}) => make("button", { name: label, onclick, ...properties }, label);

/** @type {(label: string, isOn: boolean, onclick: () => unknown, title?: string) => HTMLButtonElement} */
export const toggle = (label, isOn, onclick, title = "") =>
  textButton(label, onclick, { className: "plain", ariaPressed: `${isOn}`, title });

/** @type {(label: string, onclick: () => unknown) => HTMLButtonElement} */
export const primary = (label, onclick) => textButton(label, onclick, { className: "primary" });

/**
 * Makes an element's children look and act like these. Those that are already there stay, so that neither the focus,
 * nor a click that has begun, nor a loaded picture is lost when a view is drawn again.
 * @param {Element} parent
 * @param {...Child} children
 */
export function fill(parent, ...children) {
  const wanted = present(children).map((child) => (typeof child === "string" ? new Text(child) : child));
  const keys = new Set(wanted.map(keyOf));
  [...parent.childNodes].filter((old) => keyOf(old) && !keys.has(keyOf(old))).forEach((old) => old.remove());
  for (const [i, node] of wanted.entries()) {
    const old = parent.childNodes[i];
    if (old === node) {
      continue;
    }
    if (old && keyOf(old) === keyOf(node)) {
      refresh(old, node);
    } else {
      parent.insertBefore(node, old ?? null);
    }
  }
  [...parent.childNodes].slice(wanted.length).forEach((old) => old.remove());
}

/** @param {Node} node One with an id is followed when others come or go before it. */
const keyOf = (node) => (node instanceof Element ? node.id : "");

/** @param {string} text Stages put names in backticks. */
export const prose = (text = "") =>
  make("span", {}, ...text.split("`").map((part, i) => (i % 2 ? make("code", {}, part) : part)));

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @param {HTMLElement} element
 * @param {{x: number, y: number, width: number, height: number}} box
 */
export const position = (element, { x, y, width, height }) =>
  Object.assign(element.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });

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
    return old.isEqualNode(fresh) || old.replaceWith(fresh);
  }
  if (old instanceof HTMLInputElement && fresh instanceof HTMLInputElement && !old.matches(":active")) {
    old.value = fresh.value;
  }
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (value === null) {
      old.removeAttribute(name);
    } else if (name === "style" && old instanceof HTMLElement) {
      // The page's policy forbids the attribute.
      old.style.cssText = value;
    } else if (value !== old.getAttribute(name)) {
      old.setAttribute(name, value);
    }
  }
  Object.assign(old, Object.fromEntries(handlers.map((name) => [name, Reflect.get(fresh, name)])));
  fill(old, ...fresh.childNodes);
}

/** @param {Child[]} children */
const present = (children) => /** @type {(Node | string)[]} */ (children.filter(Boolean));
