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
    : view.making
      ? "has not failed yet"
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

/**
 * @param {import("./api.js").Failure[]} failures
 * @param {number} evaluations
 */
function summaryOf(failures, evaluations) {
  const judged = `${rounded(evaluations)} candidates`;
  if (view.making) return evaluations ? `So far the search has judged ${judged}.` : "Searching…";
  if (!evaluations) return "This step has searched for nothing.";
  if (view.step?.is_uncounted) return "The counts of this step were not kept.";
  if (!failures.length) return "No constraint has failed in this step.";
  const hasMisses = failures.some(({ misses }) => misses.length);
  return `The search judged ${judged}.${hasMisses ? " Under each constraint are its nearest misses." : ""}`;
}

export function showConstraints() {
  const { failures, evaluations } = view.making ?? view.step ?? { failures: [], evaluations: 0 };
  const words = summaryOf(failures, evaluations);
  const key = JSON.stringify([failures, words]);
  if (key !== drawn) {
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
