// How often each constraint failed in the step's search, and what came nearest to meeting it.
import { itemOf, view } from "./api.js";
import { rounded, showCards } from "./cards.js";
import { make, part } from "./dom.js";

/** @type {Record<string, string>} */
const OURS = { like: "not like a favourite", "in the box": "outside the box" };
let drawn = "";

/**
 * @param {import("./api.js").Failure} failure
 * @param {number} evaluations
 */
function rowOf({ name, count }, evaluations) {
  const share = count / Math.max(evaluations, 1);
  const words = count
    ? `failed ${rounded(count)} times, or ${rounded(100 * share)}%`
    : "never failed";
  const title = make(
    "div",
    { className: "titled" },
    make("h2", {}, OURS[name] ?? name),
    make("p", {}, words),
  );
  const bar = make("progress", { value: share, ariaLabel: `The share that failed ${name}` });
  return make("section", {}, title, bar, make("div", { className: "sheet" }));
}

/**
 * @param {number} id
 * @param {string} name
 */
function captionOf(id, name) {
  const { broken, problem } = itemOf(id);
  const own = broken.find(([other]) => other === name);
  const others = broken.filter(([other]) => other !== name).map(([other]) => other);
  if (!own) return problem ?? "meets it now";
  return `off by ${rounded(own[1])}${others.length ? `; also ${others.join(", ")}` : ""}`;
}

export function showConstraints() {
  const { failures, evaluations } = view.step ?? { failures: [], evaluations: 0 };
  const key = JSON.stringify([failures, evaluations]);
  if (key !== drawn) {
    let words = `The search judged ${rounded(evaluations)} candidates. Under each constraint are its nearest misses.`;
    if (!failures.length) words = "No constraint has failed in this step.";
    if (!evaluations) words = "This step has searched for nothing.";
    const rows = evaluations ? failures.map((failure) => rowOf(failure, evaluations)) : [];
    part("constraints").replaceChildren(make("p", {}, words), ...rows);
  }
  drawn = key;
  part("constraints")
    .querySelectorAll("section")
    .forEach((row, i) => {
      const { name, misses } = failures[i];
      const sheet = /** @type {HTMLElement} */ (row.lastElementChild);
      showCards(
        sheet,
        misses,
        misses.map((id) => captionOf(id, name)),
      );
    });
}
