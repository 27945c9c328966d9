// What the server says of the exploration. The page asks again and again, since a search or a saved
// script changes it between requests.
import { pause } from "./dom.js";
import { fetchPictures } from "./pictures.js";
import { complain, connect, send } from "./requests.js";

/**
 * A piece of content. It has a picture, fields or a text, once one has been made.
 * @typedef {object} Item
 * @property {number} id
 * @property {string} [stamp] changes with its picture, if it has one
 * @property {number} [width]
 * @property {number} [height]
 * @property {string} [ground]
 * @property {[string, string][]} [fields]
 * @property {string} [text]
 * @property {[string, number][]} broken the constraints that it breaks, and by how much
 * @property {[string, number][]} measures
 * @property {string[]} [unmeasured] the metrics that gave no finite number
 * @property {string} [problem] why the script cannot use it
 */
/** @typedef {{ name: string, low?: number, high?: number }} Side */
/** @typedef {{ name: string, count: number, misses: number[] }} Failure */
/**
 * @typedef {object} Step
 * @property {number} number
 * @property {number[]} results
 * @property {number} evaluations
 * @property {Failure[]} failures
 * @property {string} [warning]
 * @property {Side[]} [box]
 * @property {boolean} is_repeat
 * @property {boolean} [is_uncounted] whether its failures were not kept
 */
/**
 * @typedef {object} Entry
 * @property {number} number
 * @property {string} action
 * @property {string} [distance] the name of the one that it began to search by
 * @property {boolean} is_repeat whether it is an earlier step, taken again
 * @property {boolean} [is_long] whether Search longer made it
 * @property {number} count
 * @property {number} [from]
 * @property {number} [first]
 */
/**
 * @typedef {object} Neighbours
 * @property {number} id
 * @property {{ id: number, distance: number }[]} [nearest]
 * @property {number} [among]
 * @property {number} [typical]
 * @property {string} [problem]
 */
/** @typedef {{ name: string, share?: number, count: number, problem?: string }} Score */
/**
 * @typedef {object} Quiz
 * @property {number[][]} questions each has the id of what is shown, and those of the two choices
 * @property {Score[]} [scores]
 * @property {number} answers
 * @property {string} in_use the name of a distance
 * @property {string} [problem]
 */
/**
 * @typedef {object} Making
 * @property {number} evaluations
 * @property {number} [budget]
 * @property {number} found
 * @property {number} seconds
 * @property {Failure[]} failures
 */
/**
 * @typedef {object} View
 * @property {string} token
 * @property {number} version
 * @property {boolean} [is_same] in place of all the rest
 * @property {string} title
 * @property {boolean} is_watched
 * @property {boolean} [is_at_prompt]
 * @property {boolean} is_loading
 * @property {boolean} is_busy
 * @property {boolean} can_breed
 * @property {string[]} formats
 * @property {Making} [making]
 * @property {boolean} [is_judging] whether work other than a search is taking long
 * @property {boolean} [lacks_domain]
 * @property {Quiz} [quiz]
 * @property {number} [seconds]
 * @property {{ message: string, line?: number, lines: [number, string][] }} [problem]
 * @property {string} [saved_in]
 * @property {string} [not_saved]
 * @property {boolean} is_written
 * @property {Entry[]} steps
 * @property {Step} [step]
 * @property {number[]} starred
 * @property {Neighbours} [neighbours]
 * @property {{ number: number, is_ready: boolean, missing?: string[], problem?: string }} [download]
 * @property {Item[]} items
 */

const [WHILE_BUSY, WHILE_IDLE] = [25, 150];

/** The view as last heard. */
export let view = /** @type {View} */ ({});

/** The id of the content that the panel is about, or 0. */
export let selected = 0;

/** @type {Map<number, Item>} */
const items = new Map();
let show = () => {};
let isOver = false;
let unanswered = 0;

// Whether the user has picked the selection; and whether that was during the present search.
let [isPicked, isPickedInSearch] = [false, false];

/**
 * The favourites that have been removed, the latest last, each with the place that it had.
 * @type {{ id: number, place: number }[]}
 */
export const unstarred = [];

/** @param {number} id */
export const itemOf = (id) => items.get(id) ?? { id, broken: [], measures: [] };

/** @param {View} answer */
async function take(answer) {
  if (answer.is_same) return;
  await fetchPictures(answer.items);
  const isSameServer = answer.token === view.token;
  if (isSameServer && answer.version < view.version) return;
  if (!isSameServer) {
    items.clear();
    [selected, isPicked, unstarred.length] = [0, false, 0];
  }
  // Another step takes the selection, unless it is the same step again, or the user has just picked.
  const isOtherStep = answer.step?.number !== view.step?.number;
  const isAgain = answer.step?.is_repeat && answer.step.number > (view.steps?.at(-1)?.number ?? 0);
  if (isOtherStep && !isAgain && !isPickedInSearch) isPicked = false;
  if (!answer.making) isPickedInSearch = false;
  // A star that has just been set may not have reached the server when it sent this.
  if (isSameServer && unanswered) answer.starred = view.starred;
  view = answer;
  for (const item of view.items) items.set(item.id, item);
  const results = view.step?.results ?? [];
  if (!isPicked && results.length && !results.includes(selected)) moveSelection(results[0]);
  else show();
}

const request = connect(take);

/**
 * @param {string} name
 * @param {object} given
 */
export function ask(name, given) {
  unanswered++;
  return request(name, given).finally(() => unanswered--);
}

/** @param {number} id */
function moveSelection(id) {
  selected = id;
  ask("select", { id });
  show();
}

/** @param {number} id what the user has picked */
export function select(id) {
  [isPicked, isPickedInSearch] = [true, !!view.making];
  moveSelection(id);
}

/**
 * @param {number} id
 * @param {boolean} isStarred
 * @param {number} place among the favourites, from 1
 */
function setStar(id, isStarred, place) {
  view.starred = view.starred.filter((other) => other !== id);
  if (isStarred) view.starred.splice(place - 1, 0, id);
  const at = unstarred.findIndex((removed) => removed.id === id);
  if (at >= 0) unstarred.splice(at, 1);
  if (!isStarred) unstarred.push({ id, place });
  ask("star", { id, is_starred: isStarred, place });
  show();
}

/** @param {number} id */
export function toggleStar(id) {
  const place = view.starred.indexOf(id) + 1;
  setStar(id, !place, place || view.starred.length + 1);
}

/** Brings back the favourite that was last removed. */
export function undoUnstar() {
  const last = unstarred.at(-1);
  if (last) setStar(last.id, true, last.place);
}

/** Lets the server go, and stops asking it. */
export async function leave() {
  isOver = true;
  return (isOver = await ask("done", {}));
}

/** @param {() => void} listener called whenever `view` or `selected` has changed */
export async function follow(listener) {
  show = listener;
  for (let hasFailed = false; ; ) {
    const since = `view?since=${view.token}-${view.version}`;
    const answer = isOver ? { is_same: true } : await send(since).catch((error) => error);
    if ((answer instanceof Error && !isOver) || hasFailed) complain(answer.message ?? "");
    hasFailed = answer instanceof Error;
    if (!hasFailed) await take(answer);
    await pause(view.is_busy && !hasFailed ? WHILE_BUSY : WHILE_IDLE);
  }
}
