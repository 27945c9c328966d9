// A terrain as a block that can be turned, drawn without WebGL: each column of the canvas walks
// across the map from front to back, and paints whatever rises above what it has painted so far.
import { address } from "./api.js";
import { make, pen } from "./dom.js";

const SIZE = 512;
const TILT = 0.56; // how much the ground is foreshortened
const RISE = 0.3; // the height of the highest peak, in map widths
const BASE = 0.36; // the height at which the block is cut off

/** @typedef {{ heights: Uint16Array, colors: Uint32Array }} Ground */

/**
 * @param {import("./api.js").Place} place
 * @returns {Promise<Ground>}
 */
async function load(place) {
  const picture = make("img", { src: address(place, "preview.png", SIZE) });
  const raw = await (await fetch(address(place, "preview.raw", SIZE))).arrayBuffer();
  await picture.decode();
  const context = pen(make("canvas", { width: SIZE, height: SIZE }));
  context.drawImage(picture, 0, 0);
  const colors = new Uint32Array(context.getImageData(0, 0, SIZE, SIZE).data.buffer);
  return { heights: new Uint16Array(raw), colors };
}

/**
 * The height of the land or the sea's surface between samples.
 * @param {Uint16Array} heights
 * @param {number} x
 * @param {number} y
 */
function surface(heights, x, y) {
  const [at, across, down] = [(y | 0) * SIZE + (x | 0), x % 1, y % 1];
  const upper = heights[at] + across * (heights[at + 1] - heights[at]);
  const lower = heights[at + SIZE] + across * (heights[at + SIZE + 1] - heights[at + SIZE]);
  return Math.max(0.5, (upper + down * (lower - upper)) / 65536);
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Ground} ground
 * @param {number} angle
 */
function draw(canvas, { heights, colors }, angle) {
  const { width, height } = canvas;
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const [scale, cos, sin] = [width / 1.46, Math.cos(angle), Math.sin(angle)];
  for (let column = 0; column < width; column++) {
    const across = (column - width / 2) / scale;
    let top = -1;
    for (let depth = 0.71; depth > -0.71; depth -= 1.2 / scale) {
      const x = (0.5 + across * cos + depth * sin) * (SIZE - 1);
      const y = (0.5 - across * sin + depth * cos) * (SIZE - 1);
      if (x < 0 || y < 0 || x >= SIZE - 1 || y >= SIZE - 1) continue;
      const row = (/** @type {number} */ level) =>
        Math.max(0, Math.round(height * 0.53 + scale * (depth * TILT - (level - 0.5) * RISE)));
      const [at, peak] = [Math.round(y) * SIZE + Math.round(x), row(surface(heights, x, y))];
      if (top < 0) {
        const bed = row(heights[at] / 65536); // the cut side shows water above the sea bed
        for (top = row(BASE); top > peak; top--)
          pixels[top * width + column] = top < bed ? 0xff6e4a1e : 0xff303c4a;
      }
      for (; top >= peak && top > 0; top--) pixels[top * width + column] = colors[at];
    }
  }
  pen(canvas).putImageData(image, 0, 0);
}

/**
 * Makes a canvas into a view that turns when dragged.
 * @param {HTMLCanvasElement} canvas
 * @returns {(place: import("./api.js").Place) => Promise<void>} shows a candidate in it
 */
export function modelView(canvas) {
  /** @type {Ground | undefined} */
  let ground;
  let [angle, grip, wanted] = [0.5, 0, ""];
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    grip = event.clientX;
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!ground || !canvas.hasPointerCapture(event.pointerId)) return;
    angle += (event.clientX - grip) / 160;
    grip = event.clientX;
    draw(canvas, ground, angle);
  });
  return async (place) => {
    const name = address(place, "", SIZE);
    if (name === wanted) return;
    [wanted, ground] = [name, undefined];
    canvas.ariaBusy = "true";
    const loaded = await load(place);
    if (name !== wanted) return;
    draw(canvas, (ground = loaded), angle);
    canvas.ariaBusy = "false";
  };
}
