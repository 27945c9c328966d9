// "Which is nearer?": one result, two others, and how often each distance agrees with the answers.
import { ask, itemOf, view } from "./api.js";
import { lookOf } from "./cards.js";
import { button, make, part } from "./dom.js";

/** @typedef {import("./api.js").Score} Score */

/** @type {Record<string, string>} */
const NAMES = { own: "the domain's own", script: "the script's" };

// The normal quantile for an interval of 95%.
const Z = 1.96;

/**
 * The questions that have been answered or passed here, which the server may not have heard yet.
 * @type {Set<string>}
 */
const done = new Set();
let [questionDrawn, scoresDrawn, openedFor] = ["", "", ""];

const questionInView = () => view.quiz?.questions.find((ids) => !done.has(`${ids}`));

/** @param {number} id */
function isDrawn(id) {
  const { stamp, fields, text } = itemOf(id);
  return !!stamp || !!fields || text !== undefined;
}

/**
 * Wilson's (1927) interval for a share of some trials.
 * @param {number} share
 * @param {number} count
 */
function intervalOf(share, count) {
  const spread = Z * Math.sqrt((share * (1 - share)) / count + (Z / (2 * count)) ** 2);
  const centre = share + Z ** 2 / (2 * count);
  return [centre - spread, centre + spread].map((end) => Math.max(end / (1 + Z ** 2 / count), 0));
}

/** @param {number} share */
const percent = (share) => `${Math.round(100 * share)}%`;

/** @param {Score} score */
function rowOf({ name, share, count, problem }) {
  const [bar, words] = [make("div", { className: "interval" }), make("span", {}, problem ?? "")];
  if (share !== undefined) {
    const [low, high] = intervalOf(share, count);
    const place = { "--low": low, "--high": high, "--share": share };
    for (const [key, value] of Object.entries(place)) bar.style.setProperty(key, `${100 * value}%`);
    bar.append(make("i", {}), make("b", {}));
    words.append(percent(share), make("small", {}, `${percent(low)} to ${percent(high)}`));
  }
  words.className = problem ? "flawed" : "share";
  const isInUse = name === view.quiz?.in_use;
  const search = make("button", { value: name }, "Search by it");
  search.hidden = !view.can_breed || !!problem;
  const title = make("span", { className: "name" }, NAMES[name] ?? name);
  if (isInUse) title.append(make("small", {}, "in use"));
  const row = make("li", {}, title, ...(problem ? [words] : [bar, words, search]));
  row.dataset.name = name;
  return row;
}

function showScores() {
  const { scores = [], answers = 0, in_use } = view.quiz ?? {};
  const counted = scores[0]?.count ?? 0;
  const isSettled = !view.is_busy && counted < answers && scores.length > 0;
  const lost = isSettled ? `, of which ${answers - counted} no longer suit the script` : "";
  part("answers").textContent =
    `Agreement with your ${answers} answer${answers === 1 ? "" : "s"}${lost}`;
  button("take-back").disabled = !answers;
  if (scoresDrawn === JSON.stringify([scores, in_use])) return;
  scoresDrawn = JSON.stringify([scores, in_use]);
  part("scores").replaceChildren(...scores.map(rowOf));
}

function showQuestion() {
  const question = questionInView();
  const isReady = !!question?.every(isDrawn);
  let waiting = view.quiz?.problem ?? "There is nothing new to ask about. Take another step first.";
  if (!view.quiz && view.problem) waiting = "The script has not loaded.";
  else if (question || view.is_busy || !view.quiz) waiting = "Choosing a case…";
  part("question").textContent = isReady ? "Which is more like the middle one?" : waiting;
  part("trio").ariaBusy = `${!isReady}`;
  part("trio").dataset.question = isReady ? `${question}` : "";
  button("first").disabled = button("second").disabled = button("pass").disabled = !isReady;
  if (!question || !isReady) return;
  const items = question.map(itemOf);
  if (questionDrawn === JSON.stringify(items)) return;
  questionDrawn = JSON.stringify(items);
  const width = Math.max(...items.map((item) => item.width ?? 1));
  const height = Math.max(...items.map((item) => item.height ?? 1));
  part("trio").style.setProperty("--aspect", `${width / height}`);
  part("trio").classList.toggle("wide", width > 2 * height);
  ["shown", "first", "second"].forEach((id, i) => {
    const look = lookOf(items[i]);
    // All three are drawn to one scale.
    Object.assign(look.querySelector("img")?.style ?? {}, {
      width: percent((items[i].width ?? 1) / width),
      height: percent((items[i].height ?? 1) / height),
    });
    part(id).firstElementChild?.replaceWith(look);
  });
}

export function showNearer() {
  if (part("nearer").hidden) return;
  if (openedFor !== view.token) {
    openedFor = view.token;
    done.clear();
    ask("compare", {});
  }
  showQuestion();
  showScores();
}

/** @param {number} choice 1 or 2, or 0 to pass */
function answer(choice) {
  const question = questionInView();
  if (!question) return;
  const key = `${question}`;
  const given = { shown: question[0], nearer: question[choice], farther: question[3 - choice] };
  done.add(key);
  (choice ? ask("answer", given) : ask("pass", { question })).then((isKept) => {
    if (!isKept) done.delete(key);
  });
  showQuestion();
}

button("first").onclick = () => answer(1);
button("second").onclick = () => answer(2);
button("pass").onclick = () => answer(0);
button("take-back").onclick = async () => {
  await ask("take_back", {});
  done.clear();
  showNearer();
};

/**
 * The buttons that keys press while this tab is in view.
 * @type {Record<string, string>}
 */
export const ANSWER_KEYS = {
  arrowleft: "first",
  arrowright: "second",
  arrowdown: "pass",
  backspace: "take-back",
};
