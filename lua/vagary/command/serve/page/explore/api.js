// What the server says of the exploration. The page asks again and again, since a search or a saved
// script changes it between requests.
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
/** @typedef {{ name: string, low: number, high: number }} Side */
/** @typedef {{ name: string, count: number, misses: number[] }} Failure */
/**
 * @typedef {object} Step
 * @property {number} number
 * @property {number[]} results
 * @property {number} evaluations
 * @property {Failure[]} failures
 * @property {string} [warning]
 * @property {Side[]} [box]
 */
/**
 * @typedef {object} Entry
 * @property {number} number
 * @property {string} action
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
 * @property {{ evaluations: number, budget?: number, found: number, seconds: number }} [making]
 * @property {number} [seconds]
 * @property {{ message: string, line?: number, lines: [number, string][] }} [problem]
 * @property {string} [saved_in]
 * @property {string} [not_saved]
 * @property {Entry[]} steps
 * @property {Step} [step]
 * @property {number[]} starred
 * @property {Neighbours} [neighbours]
 * @property {{ number: number, is_ready: boolean, problem?: string }} [download]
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

/** @param {number} id */
export const itemOf = (id) => items.get(id) ?? { id, broken: [], measures: [] };

/** @param {View} answer */
async function take(answer) {
  if (answer.is_same) return;
  await fetchPictures(answer.items);
  const isSameServer = answer.token === view.token;
  if (isSameServer && answer.version < view.version) return;
  if (!isSameServer) items.clear();
  const isNewStep = !isSameServer || answer.step?.number !== view.step?.number;
  const hasEnded = view.making && !answer.making;
  view = answer;
  for (const item of view.items) items.set(item.id, item);
  const first = view.step?.results[0];
  if (first && (isNewStep || hasEnded || !selected)) select(first);
  else show();
}

export const ask = connect(take);

/** @param {number} id */
export function select(id) {
  selected = id;
  ask("select", { id });
  show();
}

/** @param {number} id */
export function toggleStar(id) {
  const isStarred = !view.starred.includes(id);
  view.starred = view.starred.filter((other) => other !== id).concat(isStarred ? [id] : []);
  ask("star", { id, is_starred: isStarred });
  show();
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
    const pause = view.is_busy && !hasFailed ? WHILE_BUSY : WHILE_IDLE;
    await new Promise((resume) => setTimeout(resume, pause));
  }
}
