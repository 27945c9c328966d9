// Requests to the server, which holds the work and answers each with all that the page shows.
import { part, say } from "./dom.js";

/** @param {string} message none, to clear it */
export const complain = (message) => say("problem", message);

part("problem").onclick = () => complain("");

/**
 * One request. It is a POST if something is given.
 * @param {string} name
 * @param {object} [given] a JSON object or a file
 * @returns {Promise<any>}
 */
export async function send(name, given) {
  const body = given instanceof Blob ? given : JSON.stringify(given);
  const options = given && { method: "POST", body, keepalive: !(given instanceof Blob) };
  const response = await fetch(`api/${name}`, options).catch(() => {
    throw new Error("The server does not answer. Is Vagary still running?");
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/**
 * Gives a function that makes a request after all its earlier ones, and says whether it succeeded.
 * Only the last of a run is shown, so that a slow answer never takes back a newer stroke or choice.
 * @template Answer
 * @param {(answer: Answer) => unknown} show
 * @returns {(name: string, given?: object) => Promise<boolean>}
 */
export function connect(show) {
  /** @type {Promise<unknown>} */
  let queue = Promise.resolve();
  let waiting = 0;
  return (name, given) => {
    waiting++;
    const done = queue.then(async () => {
      const answer = await send(name, given).catch((/** @type {Error} */ error) => error);
      const failed = answer instanceof Error;
      complain(failed ? answer.message : "");
      if (--waiting === 0 && !failed) await show(answer);
      return !failed;
    });
    queue = done.catch(reportError);
    return done;
  };
}
