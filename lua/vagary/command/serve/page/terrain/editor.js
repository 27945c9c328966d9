// The sketch editor. Each finished stroke goes to the server; the undo lists stay with the tab.
import { ask, generate, work } from "./api.js";
import { button, find, make, onChoice, part, pen, showChoice } from "./dom.js";
import * as tiles from "./tiles.js";

/** @typedef {{ sketch: string, origin?: import("./api.js").Place }} Draft */

const ZONES = [
  ["Water", "Land"],
  ["Deep sea", "Shallows", "Lowland", "Highland"],
  ["Abyss", "Deep sea", "Sea", "Shallows", "Plain", "Forest", "Hills", "Peaks"],
];
const TEMPLATES = { I1: "Island", S1: "Shore", L1: "Land", I2: "Island", S2: "Shore", L2: "Land" };
const MOST_UNDOS = 200;

const canvas = find("sketch", HTMLCanvasElement);
/** @type {Draft} */
let draft = { sketch: "" };
/** @type {{ token: string, undo: Draft[], redo: Draft[] }} */
let edits = JSON.parse(sessionStorage.getItem("edits") ?? "{}");
/** @type {{ pointer: number, before: Draft, x: number, y: number } | undefined} */
let stroke;
let brush = { symbol: "1", level: 1 };
let tool = "1";
let cursor = -1;

/** @param {number} at the tile that the tool is on */
function reach(at) {
  if (tool === "fill") return tiles.region(draft.sketch, at);
  return tiles.under(at, Number(tool), tiles.sideOf(draft.sketch));
}

function drawCanvas() {
  tiles.drawTiles(canvas, draft.sketch);
  const [context, side] = [pen(canvas), tiles.sideOf(draft.sketch)];
  const size = canvas.width / side;
  Object.assign(context, { strokeStyle: "#ffffffc0", lineWidth: 3 });
  for (const at of cursor < 0 ? [] : tool === "fill" ? [cursor] : reach(cursor))
    context.strokeRect(
      (at % side) * size + 2,
      Math.floor(at / side) * size + 2,
      size - 4,
      size - 4,
    );
}

/** @param {number} level */
function drawBrushes(level) {
  const brushes = [...ZONES[level - 1], "Any height"].map((name, zone) => {
    const value = zone < 2 ** level ? String(zone) : tiles.WILDCARD;
    const swatch = make("i", {}, value === tiles.WILDCARD ? value : "");
    swatch.style.background = tiles.colorOf(value, level);
    return make("button", { value, title: `Key ${value}` }, swatch, name);
  });
  part("brushes").replaceChildren(...brushes);
  brush = { symbol: tiles.rezone(brush.symbol, brush.level, level), level };
}

function draw() {
  const level = tiles.levelOf(draft.sketch);
  if (level !== brush.level || !part("brushes").firstChild) drawBrushes(level);
  if (cursor >= draft.sketch.length) cursor = -1;
  showChoice("levels", level);
  showChoice("brushes", brush.symbol);
  showChoice("tools", tool);
  button("undo").disabled = edits.undo.length === 0;
  button("redo").disabled = edits.redo.length === 0;
  part("editor-title").textContent = draft.origin ? "Edit & Refine" : "Sketch";
  part("editor-hint").textContent = draft.origin
    ? `Repaint candidate ${draft.origin.candidate} of step ${draft.origin.step}.`
    : "Paint the lie of the land. Vagary fills in the rest.";
  part("generate").textContent = `Refine to ${3 ** (level + 1)} × ${3 ** (level + 1)}`;
  drawCanvas();
}

/**
 * Notes a draft that undo can go back to.
 * @param {Draft} before
 */
function remember(before) {
  edits = { ...edits, undo: [...edits.undo, before].slice(-MOST_UNDOS), redo: [] };
  sessionStorage.setItem("edits", JSON.stringify(edits));
}

/**
 * @param {Draft} next
 * @param {Draft} before
 */
function change(next, before = draft) {
  if (JSON.stringify(next) === JSON.stringify(before)) return;
  remember(before);
  draft = next;
  draw();
  ask("draft", draft);
}

/**
 * @param {Draft[]} from
 * @param {Draft[]} to
 */
function travel(from, to) {
  const next = stroke ? undefined : from.pop();
  if (!next) return;
  to.push(draft);
  draft = next;
  sessionStorage.setItem("edits", JSON.stringify(edits));
  draw();
  ask("draft", draft);
}

/** @param {number} at */
function painted(at) {
  const symbols = [...draft.sketch];
  for (const each of reach(at)) symbols[each] = brush.symbol;
  return { ...draft, sketch: symbols.join("") };
}

/**
 * The tile at a point of the window, or -1.
 * @param {number} x
 * @param {number} y
 */
function tileAt(x, y) {
  const [box, side] = [canvas.getBoundingClientRect(), tiles.sideOf(draft.sketch)];
  const column = Math.floor(((x - box.left) / box.width) * side);
  const row = Math.floor(((y - box.top) / box.height) * side);
  return Math.min(column, row) < 0 || Math.max(column, row) >= side ? -1 : row * side + column;
}

/**
 * Paints all the way from the last point of the stroke, so that a quick one leaves no gaps.
 * @param {PointerEvent} event
 */
function move(event) {
  const { clientX: x, clientY: y } = event;
  if (stroke?.pointer === event.pointerId) {
    const steps = Math.ceil(Math.hypot(x - stroke.x, y - stroke.y) / 4) || 1;
    for (let i = 1; i <= steps; i++) {
      const at = tileAt(x + (stroke.x - x) * (1 - i / steps), y + (stroke.y - y) * (1 - i / steps));
      if (at >= 0) draft = painted(at);
    }
    Object.assign(stroke, { x, y });
  }
  cursor = event.pointerType === "touch" ? -1 : tileAt(x, y);
  drawCanvas();
}

/** @param {KeyboardEvent} event */
function steer(event) {
  const side = tiles.sideOf(draft.sketch);
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -side, ArrowDown: side }[event.key];
  if (!step && event.key !== " ") return;
  event.preventDefault();
  if (cursor < 0) cursor = (draft.sketch.length - 1) / 2;
  else if (step) cursor = (cursor + step + draft.sketch.length) % draft.sketch.length;
  if (!step) change(painted(cursor));
  drawCanvas();
}

/** @param {string} symbol */
function pickBrush(symbol) {
  brush.symbol = symbol;
  draw();
}

/** @param {KeyboardEvent} event */
function shortcut(event) {
  const key = event.key.toLowerCase();
  if (part("editor").hidden) return;
  if (!event.ctrlKey && !event.metaKey) {
    if (key === tiles.WILDCARD || parseInt(key) < 2 ** brush.level) pickBrush(key);
  } else if (key === "z" || key === "y") {
    event.preventDefault();
    button(key === "y" || event.shiftKey ? "redo" : "undo").click();
  }
}

/** Brings the editor up to date with the server. A draft that it replaces can be undone. */
export function showEditor() {
  const heard = { sketch: work.draft, origin: work.origin };
  const same = (/** @type {Draft} */ { sketch, origin }) =>
    sketch === heard.sketch && origin?.step === heard.origin?.step;
  if (edits.token !== work.token) edits = { token: work.token, undo: [], redo: [] };
  else if (stroke) return;
  else if (draft.sketch && !same(draft)) remember(draft);
  draft = heard;
  if (!part("templates").firstChild)
    for (const [value, name] of Object.entries(TEMPLATES)) {
      const title = `${name}, level ${value[1]}`;
      const picture = tiles.pictureOf(work.templates[value], 54);
      part("templates").append(make("button", { value, title, ariaLabel: title }, picture));
    }
  draw();
}

canvas.addEventListener("pointerdown", (event) => {
  if (stroke || event.button !== 0) return;
  canvas.setPointerCapture(event.pointerId);
  stroke = { pointer: event.pointerId, before: draft, x: event.clientX, y: event.clientY };
  move(event);
});
for (const ending of /** @type {const} */ (["pointerup", "pointercancel"]))
  canvas.addEventListener(ending, (event) => {
    if (stroke?.pointer !== event.pointerId) return;
    const { before } = stroke;
    stroke = undefined;
    change(draft, before);
  });
canvas.addEventListener("pointermove", move);
canvas.addEventListener("pointerleave", () => {
  cursor = -1;
  drawCanvas();
});
canvas.addEventListener("keydown", steer);
document.addEventListener("keydown", shortcut);
onChoice("brushes", pickBrush);
onChoice("tools", (value) => {
  tool = value;
  draw();
});
onChoice("levels", (level) => change({ ...draft, sketch: tiles.resample(draft.sketch, +level) }));
onChoice("templates", (name) => change({ sketch: work.templates[name] }));
button("undo").onclick = () => travel(edits.undo, edits.redo);
button("redo").onclick = () => travel(edits.redo, edits.undo);
button("generate").onclick = () => generate("generate", draft);
