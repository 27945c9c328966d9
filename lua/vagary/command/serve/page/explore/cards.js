// A piece of content as an element: its picture, its table or its text.
import { itemOf, select, selected, toggleStar, view } from "./api.js";
import { make } from "./dom.js";
import { pictureOf } from "./pictures.js";

/** @typedef {import("./api.js").Item} Item */

/** @param {number} value */
export function rounded(value) {
  const isWhole = Number.isInteger(value) || Math.abs(value) >= 1000;
  if (isWhole && Math.abs(value) < 1e12) return Math.round(value).toLocaleString("en");
  return Number(value.toPrecision(3)).toString();
}

/** @param {[string, string][]} rows */
export function tableOf(rows) {
  const cells = rows.flatMap(([name, value]) => [
    make("dt", {}, name),
    make("dd", { className: value.includes("\n") || value.length > 16 ? "long" : "" }, value),
  ]);
  return make("dl", {}, ...cells);
}

// Pixels stay sharp when they are enlarged, but a reduced picture would lose whole rows of them. One
// on a hidden tab has no size until that is opened.
const sharpness = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (!(target instanceof HTMLImageElement) || !target.clientWidth) continue;
    const width = target.clientWidth * devicePixelRatio;
    target.classList.toggle("reduced", width < 1.5 * target.naturalWidth);
    sharpness.unobserve(target);
  }
});

/**
 * What there is to see of an item.
 * @param {Item} item
 * @returns {HTMLElement}
 */
export function lookOf(item) {
  const src = pictureOf(item);
  if (!src) {
    const words = item.fields ? tableOf(item.fields) : make("pre", {}, item.text ?? "");
    return make("div", { className: "look words" }, words);
  }
  const picture = make("img", { src, alt: `Result ${item.id}`, draggable: false });
  picture.onload = () => sharpness.observe(picture);
  const look = make("div", { className: "look" }, picture);
  look.style.background = item.ground ?? "";
  return look;
}

/**
 * Why an item is not valid, if it is not.
 * @param {Item} item
 */
export function flawOf(item) {
  if (item.problem) return "does not suit the script";
  return item.broken.length ? `breaks ${item.broken.map(([name]) => name).join(", ")}` : "";
}

/**
 * Makes a button say whether some content is a favourite.
 * @param {HTMLButtonElement} star
 * @param {number} id
 */
export function showStar(star, id) {
  const isStarred = view.starred.includes(id);
  star.textContent = isStarred ? "★ Starred" : "☆ Star";
  star.ariaPressed = `${isStarred}`;
}

/**
 * @param {Item} item
 * @param {string} caption
 */
function cardOf(item, caption) {
  const flaw = flawOf(item);
  const label = make("span", { className: flaw ? "label flawed" : "label" }, `${item.id}`);
  if (flaw && !caption) label.append(` · ${flaw}`);
  const body = make("button", { className: "body", title: flaw }, lookOf(item), label);
  if (caption) body.append(make("small", {}, caption));
  const star = make(
    "button",
    { className: "star", ariaLabel: `Star result ${item.id}`, tabIndex: -1 },
    "★",
  );
  body.onclick = () => select(item.id);
  body.ondblclick = () => toggleStar(item.id);
  star.onclick = ({ detail }) => detail < 2 && toggleStar(item.id); // a double click counts once
  star.onmousedown = (event) => event.preventDefault(); // it leaves the focus where it is
  const card = make("div", { className: "card" }, body, star);
  card.dataset.id = `${item.id}`;
  return card;
}

/**
 * Gives a sheet the shape of its pictures, and draws them all to one scale.
 * @param {HTMLElement} sheet
 * @param {Item[]} items
 */
function fit(sheet, items) {
  const width = Math.max(0, ...items.map((item) => item.width ?? 0));
  const height = Math.max(0, ...items.map((item) => item.height ?? 0));
  sheet.classList.toggle("pictured", width > 0);
  sheet.style.setProperty("--aspect", `${width ? Math.max(width / height, 0.75) : 1}`);
  const lines = items.flatMap((item) =>
    [item.text ?? "", ...(item.fields ?? []).map(([, value]) => value)].join("\n").split("\n"),
  );
  const longest = Math.max(0, ...lines.map((line) => line.length));
  sheet.style.setProperty("--letters", `${Math.min(Math.max(longest, 22), 48)}`);
  items.forEach((item, i) => {
    const picture = sheet.children[i].querySelector("img");
    if (!picture) return;
    picture.style.width = `${(100 * (item.width ?? 0)) / width}%`;
    picture.style.height = `${(100 * (item.height ?? 0)) / height}%`;
  });
}

/**
 * Makes an element hold the cards of some content. A card that has not changed is left alone, so that
 * it neither flickers nor loses the focus.
 * @param {HTMLElement} sheet
 * @param {number[]} ids
 * @param {string[]} [captions]
 */
export function showCards(sheet, ids, captions = []) {
  const present = /** @type {HTMLElement[]} */ ([...sheet.children]);
  const hasFocus = sheet.contains(document.activeElement);
  const focused = present.find((card) => card.contains(document.activeElement));
  const hasSelectionMoved = sheet.dataset.selected !== `${selected}`;
  sheet.dataset.selected = `${selected}`;
  const items = ids.map(itemOf);
  const cards = items.map((item, i) => {
    const key = JSON.stringify([
      item.id,
      pictureOf(item) && item.stamp,
      item.fields,
      item.text,
      flawOf(item),
      captions[i],
    ]);
    const card = present.find((old) => old.dataset.key === key) ?? cardOf(item, captions[i] ?? "");
    card.dataset.key = key;
    card.children[0].ariaPressed = `${item.id === selected}`;
    card.children[1].ariaPressed = `${view.starred.includes(item.id)}`;
    return card;
  });
  const hasChanged =
    cards.length !== present.length || cards.some((card, i) => card !== present[i]);
  if (hasChanged) sheet.replaceChildren(...cards);
  // The key S acts on the card that has the focus, so that never moves to one that was not picked.
  if (hasFocus && (hasChanged || hasSelectionMoved)) {
    const id = focused && !hasSelectionMoved ? Number(focused.dataset.id) : selected;
    sheet.tabIndex = -1;
    (cards[ids.indexOf(id)]?.querySelector("button") ?? sheet).focus({ preventScroll: true });
  }
  // The sheet is one stop for Tab, and the arrow keys move within it.
  const stop = Math.max(ids.indexOf(selected), 0);
  cards.forEach((card, i) => card.children[0].setAttribute("tabindex", i === stop ? "0" : "-1"));
  fit(sheet, items);
}

/**
 * If the key is an arrow, moves to the card beside that which has the focus, or else beside the
 * selected result. With neither, it moves to the first result.
 * @param {KeyboardEvent} event
 */
export function moveAmongCards(event) {
  const { target, key } = event;
  if (!(target instanceof Element) || target.matches("input, canvas")) return;
  const resultOf = (which = "") => document.querySelector(`#results:not([hidden]) .card${which}`);
  const from = target.closest(".card") ?? resultOf(`[data-id="${selected}"]`);
  const card = from ?? resultOf();
  if (!key.startsWith("Arrow") || !card?.parentElement) return;
  const cards = /** @type {HTMLElement[]} */ ([...card.parentElement.children]);
  const columns = cards.filter((other) => other.offsetTop === cards[0].offsetTop).length;
  /** @type {Record<string, number>} */
  const moves = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns };
  const next = cards[from ? cards.findIndex((other) => other === from) + moves[key] : 0];
  if (!next) return;
  event.preventDefault();
  next.querySelector("button")?.focus();
  if (!card.closest("#why")) select(Number(next.dataset.id));
}
