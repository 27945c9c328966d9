// Sketches as strings of symbols: drawing them, and the edits that the tools make.
import { work } from "./api.js";
import { make, pen } from "./dom.js";

export const WILDCARD = "?";

/** @param {string} tiles */
export const sideOf = (tiles) => Math.sqrt(tiles.length);

/** @param {string} tiles */
export const levelOf = (tiles) => Math.round(Math.log(sideOf(tiles)) / Math.log(3));

/**
 * @param {string} symbol
 * @param {number} level
 */
export function colorOf(symbol, level) {
  return symbol === WILDCARD ? "#07080b" : work.palettes[level - 1][parseInt(symbol, 16)];
}

/**
 * Fills a square canvas with tiles.
 * @param {HTMLCanvasElement} canvas
 * @param {string} tiles
 */
export function drawTiles(canvas, tiles) {
  const context = pen(canvas);
  const [side, level] = [sideOf(tiles), levelOf(tiles)];
  const size = canvas.width / side;
  Object.assign(context, { font: `${size * 0.45}px sans-serif`, textAlign: "center" });
  [...tiles].forEach((symbol, at) => {
    const [x, y] = [(at % side) * size, Math.floor(at / side) * size];
    context.fillStyle = colorOf(symbol, level);
    context.fillRect(x, y, size, size);
    context.fillStyle = "#586174";
    if (symbol === WILDCARD) context.fillText(WILDCARD, x + size / 2, y + size * 0.66);
  });
  context.fillStyle = "#0000002a";
  for (let i = 1; i < side && size >= 24; i++) {
    context.fillRect(i * size - 1, 0, 2, canvas.height);
    context.fillRect(0, i * size - 1, canvas.width, 2);
  }
}

/**
 * A new canvas that shows tiles.
 * @param {string} tiles
 * @param {number} size a multiple of 27
 */
export function pictureOf(tiles, size) {
  const canvas = make("canvas", { width: size, height: size });
  drawTiles(canvas, tiles);
  return canvas;
}

/**
 * The tiles under a round brush.
 * @param {number} centre
 * @param {number} width
 * @param {number} side
 */
export function under(centre, width, side) {
  return [...Array(side * side).keys()].filter((at) => {
    const [across, down] = [
      (at % side) - (centre % side),
      Math.floor(at / side) - Math.floor(centre / side),
    ];
    return Math.hypot(across, down) <= width / 2;
  });
}

/**
 * The tiles that are joined to one and have its symbol.
 * @param {string} tiles
 * @param {number} start
 */
export function region(tiles, start) {
  const side = sideOf(tiles);
  const found = new Set([start]);
  for (const at of found) {
    const beside = [at % side > 0 ? at - 1 : -1, at % side < side - 1 ? at + 1 : -1];
    for (const next of [...beside, at - side, at + side])
      if (tiles[next] === tiles[start]) found.add(next);
  }
  return [...found];
}

/**
 * The symbol at another level. Where a zone splits, it takes the part nearest to the shore.
 * @param {string} symbol
 * @param {number} from
 * @param {number} to
 */
export function rezone(symbol, from, to) {
  if (symbol === WILDCARD) return symbol;
  const [zone, ratio] = [Number(symbol), 2 ** (to - from)];
  const wet = zone < 2 ** (from - 1);
  return String(wet ? Math.ceil((zone + 1) * ratio) - 1 : Math.floor(zone * ratio));
}

/**
 * The same sketch at another level.
 * @param {string} tiles
 * @param {number} level
 */
export function resample(tiles, level) {
  const [before, side] = [sideOf(tiles), 3 ** level];
  const source = (/** @type {number} */ i) => Math.floor(((i + 0.5) * before) / side);
  return Array.from({ length: side * side }, (_, at) => {
    const symbol = tiles[source(Math.floor(at / side)) * before + source(at % side)];
    return rezone(symbol, levelOf(tiles), level);
  }).join("");
}
