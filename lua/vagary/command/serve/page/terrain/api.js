// The server holds the work. Each request changes it and is answered with all that the page shows.
import { part } from "./dom.js";
import { connect } from "./requests.js";

/** @typedef {{ step: number, candidate: number }} Place */
/** @typedef {{ action: string, level: number, selected: number, from?: Place }} Step */
/** @typedef {{ map: string, missed: number, painted: number }} Candidate */
/**
 * A sketch or a map is a string with a symbol for each tile, row by row.
 * @typedef {object} Work
 * @property {string} token
 * @property {boolean} saved
 * @property {string} [notice]
 * @property {string[][]} palettes the colours of the zones at each level
 * @property {Record<string, string>} templates
 * @property {string} draft
 * @property {Place} [origin] the candidate that the draft was copied from
 * @property {number} at the step in view, or 0 for the editor
 * @property {Step[]} steps
 * @property {string} sketch that of the step in view
 * @property {Candidate[]} candidates those of the step in view
 */

/** The work as last heard. */
export let work = /** @type {Work} */ ({});

let show = () => {};

/** @param {() => void} listener called whenever `work` is up to date */
export function onWork(listener) {
  show = listener;
}

export const ask = connect((/** @type {Work} */ answer) => {
  work = answer;
  show();
});

/**
 * Asks for candidates. The page waits, and says how long it took.
 * @param {string} name
 * @param {object} given
 */
export async function generate(name, given) {
  if (document.body.classList.contains("busy")) return;
  const start = performance.now();
  document.body.classList.add("busy");
  part("status").textContent = "Growing terrain…";
  const made = await ask(name, given);
  const seconds = ((performance.now() - start) / 1000).toFixed(2);
  part("status").textContent = made ? `${work.candidates.length} candidates in ${seconds} s` : "";
  document.body.classList.remove("busy");
}

/**
 * The address of one of a candidate's files.
 * @param {Place} place
 * @param {string} file
 * @param {number} size
 */
export function address(place, file, size) {
  return `terrain/${place.step}/${place.candidate}/${file}?size=${size}&work=${work.token}`;
}
