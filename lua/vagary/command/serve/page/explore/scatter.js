// Draws points over two axes on a canvas, and converts between their values and its pixels.
import { pen } from "./dom.js";

/** @typedef {[number, number, number]} Point an id, an x and a y */
/** @typedef {{ left: number, top: number, right: number, bottom: number }} Rectangle in pixels */

const MARGIN = { left: 58, right: 16, top: 14, bottom: 30 };

/**
 * An axis with room round its values, so that a box can reach beyond all that has been found.
 * @param {number[]} values
 * @param {number} from the pixel of its low end
 * @param {number} to
 */
function axisOf(values, from, to) {
  const [least, most] = values.length ? [Math.min(...values), Math.max(...values)] : [0, 1];
  const room = 0.1 * (most - least || Math.abs(most) || 1);
  const [low, high] = [least - room, most + room];
  const rough = ((high - low) * 90) / Math.max(Math.abs(to - from), 90);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const count = Math.min(Math.floor(high / step) - first + 1, 40) || 0;
  return {
    ticks: Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(12))),
    pixel: (/** @type {number} */ value) => from + ((value - low) / (high - low)) * (to - from),
    /** A value with no more digits than tell one pixel from the next. */
    rounded: (/** @type {number} */ value) => {
      const unit = 10 ** Math.floor(Math.log10((high - low) / Math.abs(to - from)));
      return Number((Math.round(value / unit) * unit).toPrecision(15));
    },
    value: (/** @type {number} */ pixel) => low + ((pixel - from) / (to - from)) * (high - low),
  };
}

/**
 * The axes that suit some points on a canvas.
 * @param {HTMLCanvasElement} canvas
 * @param {Point[]} points
 */
export function axesOf(canvas, points) {
  const { clientWidth, clientHeight } = canvas;
  return {
    x: axisOf(
      points.map(([, x]) => x),
      MARGIN.left,
      clientWidth - MARGIN.right,
    ),
    y: axisOf(
      points.map(([, , y]) => y),
      clientHeight - MARGIN.bottom,
      MARGIN.top,
    ),
  };
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Point[]} points
 * @param {{ current: number[], starred: number[], ringed: number[], box?: Rectangle }} marks
 */
export function drawScatter(canvas, points, marks) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const [axes, ink, style] = [axesOf(canvas, points), pen(canvas), getComputedStyle(canvas)];
  const color = (/** @type {string} */ name) => style.getPropertyValue(`--${name}`);
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  ink.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(ink, { font: `11px ${style.fontFamily}`, textBaseline: "middle" });

  ink.fillStyle = color("line");
  for (const tick of axes.x.ticks)
    ink.fillRect(
      Math.round(axes.x.pixel(tick)),
      MARGIN.top,
      1,
      height - MARGIN.top - MARGIN.bottom,
    );
  for (const tick of axes.y.ticks)
    ink.fillRect(
      MARGIN.left,
      Math.round(axes.y.pixel(tick)),
      width - MARGIN.left - MARGIN.right,
      1,
    );
  const label = (/** @type {number} */ tick) =>
    `${tick}`.length <= tick.toExponential().length + 2 ? `${tick}` : tick.toExponential();
  Object.assign(ink, { fillStyle: color("faint"), textAlign: "center" });
  for (const tick of axes.x.ticks) ink.fillText(label(tick), axes.x.pixel(tick), height - 16);
  ink.textAlign = "right";
  for (const tick of axes.y.ticks)
    ink.fillText(label(tick), MARGIN.left - 8, axes.y.pixel(tick), MARGIN.left - 10);

  if (marks.box) {
    const { left, top, right, bottom } = marks.box;
    ink.fillStyle = `${color("accent")}1c`;
    ink.strokeStyle = color("accent");
    ink.fillRect(left, top, right - left, bottom - top);
    ink.strokeRect(left, top, right - left, bottom - top);
  }

  /** @type {(ids: number[] | undefined, radius: number, paint: () => void) => void} */
  const dots = (ids, radius, paint) => {
    for (const [id, x, y] of points) {
      if (ids && !ids.includes(id)) continue;
      ink.beginPath();
      ink.arc(axes.x.pixel(x), axes.y.pixel(y), radius, 0, 2 * Math.PI);
      paint();
    }
  };
  ink.fillStyle = `${color("faint")}70`;
  dots(undefined, 2.5, () => ink.fill());
  ink.fillStyle = color("current");
  dots(marks.current, 4.5, () => ink.fill());
  ink.fillStyle = color("accent");
  dots(marks.starred, 6, () => ink.fill());
  Object.assign(ink, { strokeStyle: color("ink"), lineWidth: 2 });
  dots(marks.ringed, 9, () => ink.stroke());
}
