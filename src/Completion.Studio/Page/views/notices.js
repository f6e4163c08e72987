import { byId, iconButton, make, prose } from "../dom.js";

const notices = byId("notices");
const mostNotices = 3;

/**
 * Shows a message until it is dismissed, or the user goes on to something else.
 * @param {string} message
 * @param {"warning" | "failure"} kind
 */
export function notify(message, kind) {
  const notice = make("div", { className: `notice floating ${kind}` }, make("p", {}, prose(message)));
  notice.append(iconButton("close", "Dismiss", () => notice.remove()));
  notices.replaceChildren(...[...notices.children, notice].slice(-mostNotices));
}

export const clearNotices = () => notices.replaceChildren();
