// The expressive range: all that has been found, over two metrics. Pointing shows a piece of content,
// and dragging a box asks for more from within it.
import { ask, itemOf, select, selected, view } from "./api.js";
import { lookOf, rounded, tableOf } from "./cards.js";
import { button, find, make, part } from "./dom.js";
import { complain, send } from "./requests.js";
import { axesOf, drawScatter } from "./scatter.js";

/** @typedef {import("./scatter.js").Point} Point */
/** @typedef {import("./api.js").Side} Side */

const [REACH, LEAST_DRAG] = [18, 6];
const canvas = find("scatter", HTMLCanvasElement);
const [across, up] = ["x", "y"].map((axis) => ({
  menu: find(axis, HTMLSelectElement),
  low: find(`${axis}-low`, HTMLInputElement),
  high: find(`${axis}-high`, HTMLInputElement),
}));

/** @type {Point[]} */
let points = [];
/** @type {Point | undefined} */
let pointed;
/** @type {{ from: number[], to: number[] } | undefined} */
let drag;
/** @type {number[] | undefined} */
let pressed;
let [fetched, tipped, isFetching] = ["", "", false];

/** @param {Point} point */
function pixelsOf([, x, y]) {
  const axes = axesOf(canvas, points);
  return [axes.x.pixel(x), axes.y.pixel(y)];
}

/** The box that is being dragged, or else that of the step in view. */
function boxInPixels() {
  const axes = axesOf(canvas, points);
  const [x, y] = [across, up].map(({ menu }) =>
    view.step?.box?.find(({ name }) => name === menu.value),
  );
  const { clientWidth: width, clientHeight: height } = canvas;
  /** @type {(axis: typeof axes.x, end: number | undefined, open: number) => number} */
  const pixelOf = (axis, end, open) => (end === undefined ? open : axis.pixel(end));
  const from = drag?.from ?? (x && y && [pixelOf(axes.x, x.low, -1), pixelOf(axes.y, y.high, -1)]);
  const to =
    drag?.to ??
    (x && y && [pixelOf(axes.x, x.high, width + 1), pixelOf(axes.y, y.low, height + 1)]);
  return from && to && { left: from[0], top: from[1], right: to[0], bottom: to[1] };
}

function showTip() {
  const tip = part("tip");
  tip.hidden = !pointed || !!drag;
  if (!pointed) return;
  const item = itemOf(pointed[0]);
  const isStarred = view.starred.includes(item.id);
  const key = JSON.stringify([item, pointed, isStarred]);
  if (tipped !== key) {
    const look = lookOf(item);
    if (item.width && item.height) look.style.aspectRatio = `${item.width / item.height}`;
    tip.style.setProperty("--aspect", `${(item.width ?? 1) / (item.height ?? 1)}`);
    const [, ...values] = pointed;
    tip.replaceChildren(
      look,
      make("small", {}, `Result ${item.id}${isStarred ? " ★" : ""}`),
      tableOf(
        ["x", "y"].map((axis, i) => [find(axis, HTMLSelectElement).value, rounded(values[i])]),
      ),
    );
  }
  tipped = key;
  const [x, y] = pixelsOf(pointed);
  const left = x + 16 + tip.offsetWidth < canvas.clientWidth ? x + 16 : x - 16 - tip.offsetWidth;
  const top = y + 16 + tip.offsetHeight < canvas.clientHeight ? y + 16 : y - 16 - tip.offsetHeight;
  Object.assign(tip.style, { left: `${Math.max(left, 0)}px`, top: `${Math.max(top, 0)}px` });
}

function draw() {
  if (part("range").hidden) return;
  const ringed = [selected, pointed?.[0] ?? 0];
  const marks = { current: view.step?.results ?? [], starred: view.starred, ringed };
  drawScatter(canvas, points, { ...marks, box: boxInPixels() });
  showTip();
}

/** The id of the dot that is pointed at, if there is one. */
export const pointedId = () => (part("range").hidden ? undefined : pointed?.[0]);

/** Brings the scatter up to date. It asks for its points only while it is in view. */
export async function showRange() {
  draw();
  button("fill").disabled = !view.can_breed || !points.length;
  const key = () => `${view.token} ${view.version} ${across.menu.value} ${up.menu.value}`;
  const asked = key();
  if (part("range").hidden || isFetching || fetched === asked) return;
  isFetching = true;
  const query = new URLSearchParams({ x: across.menu.value, y: up.menu.value });
  const range = await send(`range?${query}`).catch(() => undefined);
  isFetching = false;
  if (!range) return;
  if (key() !== asked) return showRange();
  for (const [{ menu }, name] of [
    [across, range.x],
    [up, range.y],
  ]) {
    const names = /** @type {string[]} */ (range.names);
    if ([...menu.options].map(({ value }) => value).join("\n") !== names.join("\n"))
      menu.replaceChildren(...names.map((value) => make("option", { value }, value)));
    menu.value = name ?? "";
  }
  [points, fetched] = [range.points, key()];
  canvas.dataset.points = `${points.length}`;
  const advice = view.can_breed ? " Drag a box for more from there." : "";
  part("range-hint").textContent = points.length
    ? `${rounded(points.length)} found. This step is blue, and the favourites are gold.${advice}`
    : "There is nothing to plot yet. A domain needs metrics, features or fields that are numbers.";
  showRange();
}

/** @param {Point | undefined} point */
function pointAt(point) {
  if (point && point[0] !== pointed?.[0]) ask("point", { id: point[0] });
  pointed = point;
  draw();
}

/**
 * The point with the least cost, if any has a finite one.
 * @param {(x: number, y: number) => number} costAt
 */
function bestPoint(costAt) {
  const axes = axesOf(canvas, points);
  const costs = points.map((point) => costAt(axes.x.pixel(point[1]), axes.y.pixel(point[2])));
  const least = Math.min(...costs);
  return least < Infinity ? points[costs.indexOf(least)] : undefined;
}

/** @param {PointerEvent} event */
function pointUnder({ offsetX, offsetY }) {
  return bestPoint((x, y) => {
    const distance = Math.hypot(x - offsetX, y - offsetY);
    return distance < REACH ? distance : Infinity;
  });
}

/** Asks for more from the box that the form gives. A field that is empty sets no limit. */
function fillBox() {
  const box = [across, up].map(({ menu, low, high }) => {
    const ends = [low, high].map((field) => (field.value ? field.valueAsNumber : undefined));
    if (low.valueAsNumber > high.valueAsNumber) ends.reverse();
    return { name: menu.value, low: ends[0], high: ends[1] };
  });
  if (box.some(({ low, high }) => (low ?? high) !== undefined)) ask("region", { box });
  else complain("Drag a box on the plot, or type at least one of its ends.");
}

canvas.addEventListener("pointerdown", (event) => {
  canvas.setPointerCapture(event.pointerId);
  pressed = [event.offsetX, event.offsetY];
});
canvas.addEventListener("pointermove", (event) => {
  const [from, to] = [pressed, [event.offsetX, event.offsetY]];
  const isDrag = from && (drag || Math.hypot(to[0] - from[0], to[1] - from[1]) > LEAST_DRAG);
  drag = isDrag && view.can_breed && points.length ? { from, to } : undefined;
  pointAt(drag ? undefined : pointUnder(event));
});
canvas.addEventListener("pointerup", (event) => {
  const [corners, axes] = [drag && [drag.from, drag.to], axesOf(canvas, points)];
  drag = pressed = undefined;
  pointAt(corners ? undefined : pointUnder(event));
  if (pointed) select(pointed[0]);
  if (!corners) return;
  [across, up].forEach(({ low, high }, i) => {
    const axis = [axes.x, axes.y][i];
    const values = corners.map((corner) => axis.rounded(axis.value(corner[i])));
    [low.value, high.value] = [`${Math.min(...values)}`, `${Math.max(...values)}`];
  });
  fillBox();
});
canvas.addEventListener("pointercancel", () => {
  drag = pressed = undefined;
});
canvas.addEventListener(
  "pointerleave",
  (event) => event.pointerType === "mouse" && pointAt(undefined),
);
canvas.addEventListener("blur", () => pointAt(undefined));
canvas.addEventListener("keydown", (event) => {
  /** @type {Record<string, number[]>} */
  const ways = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  const [way, start] = [
    ways[event.key],
    pointed ?? points.find(([id]) => id === selected) ?? points[0],
  ];
  if (event.key === "Enter" && pointed) select(pointed[0]);
  if (!way || !start) return;
  event.preventDefault();
  const [fromX, fromY] = pixelsOf(start);
  const next = bestPoint((x, y) => {
    const ahead = (x - fromX) * way[0] + (y - fromY) * way[1];
    const aside = Math.abs((x - fromX) * way[1] - (y - fromY) * way[0]);
    return ahead > 0 ? ahead + 3 * aside : Infinity;
  });
  pointAt(next ?? start);
});
for (const { menu, low, high } of [across, up])
  menu.onchange = () => {
    low.value = high.value = "";
    pointed = undefined;
    showRange();
  };
part("box").onsubmit = (event) => {
  event.preventDefault();
  fillBox();
};
new ResizeObserver(draw).observe(canvas);
