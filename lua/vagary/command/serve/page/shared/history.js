// The list of steps at the side of a page.
import { make, part } from "./dom.js";

/** @typedef {{ step: number, picture: HTMLElement, title: string, detail: string }} Entry */

/**
 * Fills the list, and keeps the step that is in view both in sight and in focus.
 * @param {Entry[]} entries
 * @param {number} at
 */
export function showHistory(entries, at) {
  const list = part("history");
  const focused = list.contains(document.activeElement);
  const items = entries.map(({ step, picture, title, detail }) => {
    const words = make("span", {}, title, make("small", {}, detail));
    const properties = { value: `${step}`, className: "quiet", ariaCurrent: `${step === at}` };
    return make("li", {}, make("button", properties, picture, words));
  });
  list.replaceChildren(...items);
  const current = list.querySelectorAll("button")[entries.findIndex(({ step }) => step === at)];
  if (!current || !list.parentElement) return;
  if (focused) current.focus();
  const [outer, inner] = [list.parentElement, current].map((one) => one.getBoundingClientRect());
  if (inner.bottom > outer.bottom) list.parentElement.scrollTop += inner.bottom - outer.bottom + 8;
  if (inner.right > outer.right) list.parentElement.scrollLeft += inner.right - outer.right + 8;
}
