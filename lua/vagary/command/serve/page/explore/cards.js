// A piece of content as an element: its picture, its table or its text.
import { itemOf, select, selected, toggleStar, view } from "./api.js";
import { make } from "./dom.js";
import { pictureOf } from "./pictures.js";

/** @typedef {import("./api.js").Item} Item */

/** @param {number} value */
export function rounded(value) {
  if (Number.isInteger(value) && Math.abs(value) < 1e9) return value.toLocaleString("en");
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
  // Pixels stay sharp when they are enlarged, but a reduced picture would lose whole rows of them.
  picture.onload = () => {
    const width = picture.clientWidth * devicePixelRatio;
    picture.classList.toggle("reduced", width < 1.5 * picture.naturalWidth);
  };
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
  body.ondblclick = star.onclick = () => toggleStar(item.id);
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
  const focused = present.findIndex((card) => card.contains(document.activeElement));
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
  if (cards.length !== present.length || cards.some((card, i) => card !== present[i])) {
    sheet.replaceChildren(...cards);
    const kept = cards.includes(present[focused]) ? present[focused] : cards[ids.indexOf(selected)];
    if (focused >= 0) (kept ?? cards[0])?.querySelector("button")?.focus({ preventScroll: true });
  }
  // The sheet is one stop for Tab, and the arrow keys move within it.
  const stop = Math.max(ids.indexOf(selected), 0);
  if (hasSelectionMoved && focused >= 0 && ids.includes(selected) && !sheet.closest("#why")) {
    cards[stop].querySelector("button")?.focus({ preventScroll: true });
  }
  cards.forEach((card, i) => card.children[0].setAttribute("tabindex", i === stop ? "0" : "-1"));
  fit(sheet, items);
}

/**
 * The card that has the focus, or else the selected result, unless a control needs the keys.
 * @param {KeyboardEvent} event
 */
function cardAt({ target }) {
  if (!(target instanceof Element) || target.matches("input, canvas")) return null;
  return (
    target.closest(".card") ??
    document.querySelector(`#results:not([hidden]) [data-id="${selected}"]`)
  );
}

/**
 * Moves the focus from a card to the one beside it, if the key is an arrow.
 * @param {KeyboardEvent} event
 */
export function moveAmongCards(event) {
  const card = cardAt(event);
  if (!(card instanceof HTMLElement) || !card.parentElement) return;
  const cards = /** @type {HTMLElement[]} */ ([...card.parentElement.children]);
  const columns = cards.filter((other) => other.offsetTop === cards[0].offsetTop).length;
  /** @type {Record<string, number>} */
  const moves = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns };
  const next = cards[cards.indexOf(card) + moves[event.key]];
  if (!next) return;
  event.preventDefault();
  next.querySelector("button")?.focus();
  if (!card.closest("#why")) select(Number(next.dataset.id));
}
