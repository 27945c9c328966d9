// The server holds the work. Each request changes it and is answered with all that the page shows.
import { part } from "./dom.js";

/** @typedef {{ step: number, candidate: number }} Place */
/** @typedef {{ action: string, level: number, selected: number, from?: Place }} Step */
/** @typedef {{ map: string, missed: number, painted: number }} Candidate */
/**
 * A sketch or a map is a string with a symbol for each tile, row by row.
 * @typedef {object} Work
 * @property {string} token
 * @property {boolean} saved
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

/** @type {Promise<unknown>} */
let queue = Promise.resolve();
let waiting = 0;
let show = () => {};

/** @param {() => void} listener called whenever `work` is up to date */
export function onWork(listener) {
  show = listener;
}

/** @param {string} message none, to clear it */
function complain(message) {
  Object.assign(part("problem"), { textContent: message, hidden: !message });
}

/**
 * @param {string} name
 * @param {object} [given]
 * @returns {Promise<Work>}
 */
async function send(name, given) {
  const body = given instanceof Blob ? given : JSON.stringify(given);
  const options = given && { method: "POST", body, keepalive: !(given instanceof Blob) };
  const response = await fetch(`api/${name}`, options).catch(() => {
    throw new Error("The server does not answer. Is vagary serve still running?");
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/**
 * Makes a request after all earlier ones. Only the last of a run is shown, so that a slow answer
 * never takes back a newer stroke or choice.
 * @param {string} name
 * @param {object} [given] a JSON object or a file
 * @returns {Promise<boolean>} whether it succeeded
 */
export function ask(name, given) {
  waiting++;
  const done = queue.then(async () => {
    const answer = await send(name, given).catch((/** @type {Error} */ error) => error);
    const failed = answer instanceof Error;
    complain(failed ? answer.message : "");
    if (--waiting === 0 && !failed) {
      work = answer;
      show();
    }
    return !failed;
  });
  queue = done.catch(reportError);
  return done;
}

/**
 * The same for a request that makes candidates: the page waits, and says how long it took.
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
