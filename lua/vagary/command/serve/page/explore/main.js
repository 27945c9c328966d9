// The page as a whole: the tabs, the history, the favourites, the actions and their keys.
import {
  ask,
  follow,
  itemOf,
  leave,
  select,
  selected,
  toggleStar,
  undoUnstar,
  unstarred,
  view,
} from "./api.js";
import { lookOf, moveAmongCards, showCards } from "./cards.js";
import { showConstraints } from "./constraints.js";
import { button, find, ignoreStrayClicks, make, onChoice, part, showChoice } from "./dom.js";
import { openFull, showFull } from "./full.js";
import { showHistory } from "./history.js";
import { ANSWER_KEYS, showNearer } from "./nearer.js";
import { pointedId, showRange } from "./range.js";
import { showStatus } from "./status.js";
import { showTakeaway, takeaway } from "./takeaway.js";
import { showWhy } from "./why.js";

/** @type {Record<string, string>} */
const ACTIONS = {
  start: "Started",
  like: "More like",
  other: "Something else",
  region: "From a box",
};
const TABS = ["results", "range", "constraints", "nearer"];

/**
 * The buttons that keys press.
 * @type {Record<string, string>}
 */
const KEYS = { m: "like", e: "other", l: "longer", u: "undo", escape: "stop" };
const closeness = find("closeness", HTMLInputElement);
let tab = sessionStorage.getItem("tab") ?? TABS[0];
let historyDrawn = "";

function showSteps() {
  const at = view.step?.number ?? 0;
  const key = JSON.stringify([
    at,
    view.steps,
    view.steps.map(({ first }) => itemOf(first ?? 0).stamp),
  ]);
  if (key === historyDrawn) return;
  historyDrawn = key;
  const entries = view.steps.map((entry) => {
    const { number, action, distance, is_repeat, is_long, count, from, first } = entry;
    const item = itemOf(first ?? 0);
    const again = is_long ? "Longer search" : "Script saved";
    return {
      step: number,
      picture: item.stamp ? lookOf(item) : make("i", {}, `${count}`),
      title: `${number}. ${is_repeat ? again : (ACTIONS[action] ?? `By ${distance}`)}`,
      detail: `${count} results${from ? ` · from ${from}` : ""}`,
    };
  });
  showHistory(entries, at);
}

function showSteering() {
  const count = view.starred.length;
  part("favourites-title").textContent = count ? `Favourites · ${count}` : "Favourites";
  showCards(part("favourites"), view.starred);
  button("like").disabled = closeness.disabled = !view.can_breed || !count;
  button("other").disabled = !view.can_breed;
  button("undo").disabled = !unstarred.length;
  button("undo").textContent = `Bring back ${unstarred.at(-1)?.id ?? ""}`;
  part("no-domain").hidden = !view.lacks_domain;
  button("done").hidden = !view.is_at_prompt;
}

function showCloseness() {
  part("closeness-value").textContent = closeness.valueAsNumber.toFixed(2);
}

function show() {
  showChoice("tabs", tab);
  for (const name of TABS) part(name).hidden = name !== tab;
  showStatus();
  showCards(part("results"), view.step?.results ?? []);
  showSteps();
  showSteering();
  showCloseness();
  showWhy();
  showConstraints();
  showRange();
  showNearer();
  showFull();
  showTakeaway();
}

/** @param {string} name */
function openTab(name) {
  sessionStorage.setItem("tab", (tab = name));
  if (view.token) show();
}

/**
 * Asks for a step, and leaves any tab on which its results would not show.
 * @param {string} action
 * @param {object} given
 */
function takeStep(action, given) {
  if (tab !== "range") openTab("results");
  ask(action, given);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const { target, key } = event;
  const isTyping =
    target instanceof HTMLSelectElement ||
    (target instanceof HTMLInputElement && target !== closeness);
  if (isTyping || takeaway.open || event.ctrlKey || event.metaKey || event.altKey) return;
  const name = key.toLowerCase();
  const pressed = (tab === "nearer" && target !== closeness && ANSWER_KEYS[name]) || KEYS[name];
  if (pressed) event.preventDefault();
  else moveAmongCards(event);
  if (event.repeat) return;
  if (pressed) button(pressed).click();
  const card = target instanceof Element && target.closest(".card");
  const id = pointedId() ?? (card instanceof HTMLElement ? Number(card.dataset.id) : selected);
  if (name === "s" && id) toggleStar(id);
  if (name === "f" && id) {
    select(id);
    openFull();
  }
  if (TABS[Number(key) - 1]) openTab(TABS[Number(key) - 1]);
}

onChoice("tabs", openTab);
onChoice("history", (step) => ask("visit", { step: Number(step) }));
onChoice("scores", (distance) => takeStep("search_by", { distance }));
button("like").onclick = () => {
  // At its usual place the control is left out, so that the search may widen it if it must.
  const isUsual = closeness.value === closeness.defaultValue;
  takeStep("like", isUsual ? {} : { closeness: closeness.valueAsNumber });
};
button("other").onclick = () => takeStep("other", {});
button("longer").onclick = () => takeStep("longer", {});
closeness.oninput = showCloseness;
button("stop").onclick = () => ask("stop", {});
button("undo").onclick = undoUnstar;
button("reload").onclick = () => ask("reload", {});
button("done").onclick = async () => {
  if (!(await leave())) return;
  document.body.inert = true;
  part("progress").textContent = "Done. The favourites are at the prompt.";
};
document.addEventListener("keydown", onKey);
ignoreStrayClicks();
follow(show);
