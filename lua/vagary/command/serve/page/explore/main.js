// The page as a whole: the tabs, the history, the favourites, the actions and their keys.
import { ask, follow, itemOf, leave, selected, toggleStar, view } from "./api.js";
import { lookOf, moveAmongCards, showCards } from "./cards.js";
import { showConstraints } from "./constraints.js";
import { button, find, make, onChoice, part, showChoice } from "./dom.js";
import { showHistory } from "./history.js";
import { showRange } from "./range.js";
import { showStatus } from "./status.js";
import { showWhy } from "./why.js";

/** @type {Record<string, string>} */
const ACTIONS = {
  start: "Started",
  like: "More like",
  other: "Something else",
  region: "From a box",
};
const TABS = ["results", "range", "constraints"];
const closeness = find("closeness", HTMLInputElement);
const dialog = find("export", HTMLDialogElement);
let tab = sessionStorage.getItem("tab") ?? TABS[0];
let [historyDrawn, awaited] = ["", 0];

function showSteps() {
  const at = view.step?.number ?? 0;
  const key = JSON.stringify([
    at,
    view.steps,
    view.steps.map(({ first }) => itemOf(first ?? 0).stamp),
  ]);
  if (key === historyDrawn) return;
  historyDrawn = key;
  const entries = view.steps.map(({ number, action, is_repeat, is_long, count, from, first }) => {
    const item = itemOf(first ?? 0);
    const again = is_long ? "Longer search" : "Script saved";
    return {
      step: number,
      picture: item.stamp ? lookOf(item) : make("i", {}, `${count}`),
      title: `${number}. ${is_repeat ? again : ACTIONS[action]}`,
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
  button("take").disabled = !count || !view.formats.length;
  button("longer").hidden = !view.can_breed || !view.step || !!view.making || view.is_loading;
  part("no-domain").hidden = view.can_breed || !view.step;
  button("done").hidden = !view.is_at_prompt;
}

function showCloseness() {
  part("closeness-value").textContent = closeness.valueAsNumber.toFixed(2);
}

function showDownloads() {
  const { download, starred } = view;
  const count = starred.filter((id) => !itemOf(id).problem).length;
  part("export-title").textContent = `Take away ${count} favourite${count === 1 ? "" : "s"}`;
  const note = [
    count < starred.length && `Left out: ${starred.length - count} that the script cannot use.`,
    view.is_at_prompt && view.can_breed && "To make them again, put your domain in its domain.lua.",
    download?.problem && `That could not be packed: ${download.problem}`,
  ]
    .filter(Boolean)
    .join(" ");
  Object.assign(part("export-note"), { textContent: note, hidden: !note });
  for (const format of part("formats").querySelectorAll("button")) {
    format.hidden = !view.formats.includes(format.value);
    format.disabled = download?.is_ready === false && !download.problem;
  }
  if (awaited && download?.is_ready && download.number >= awaited) {
    const name = `${view.title.replace(/\.lua$/, "")}-favourites.zip`;
    make("a", { href: "favourites.zip", download: name }).click();
  } else if (!awaited || download || view.version <= awaited) return;
  awaited = 0;
  dialog.close();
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
  showDownloads();
}

/** @param {string} name */
function openTab(name) {
  sessionStorage.setItem("tab", (tab = name));
  if (view.token) show();
}

/**
 * Asks for a step, and leaves the tab of the constraints, on which its results would not show.
 * @param {string} action
 * @param {object} given
 */
function takeStep(action, given) {
  if (tab === "constraints") openTab("results");
  ask(action, given);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const { target, key } = event;
  const isTyping =
    target instanceof HTMLSelectElement ||
    (target instanceof HTMLInputElement && target !== closeness);
  if (isTyping || dialog.open || event.ctrlKey || event.metaKey || event.altKey) return;
  moveAmongCards(event);
  if (event.repeat) return;
  const card = target instanceof Element && target.closest(".card");
  const id = card instanceof HTMLElement ? Number(card.dataset.id) : selected;
  if (key.toLowerCase() === "s" && id) toggleStar(id);
  if (key.toLowerCase() === "m") button("like").click();
  if (key.toLowerCase() === "e") button("other").click();
  if (key.toLowerCase() === "l" && !button("longer").hidden) button("longer").click();
  if (key === "Escape" && !button("stop").hidden) button("stop").click();
  if (TABS[Number(key) - 1]) openTab(TABS[Number(key) - 1]);
}

onChoice("tabs", openTab);
onChoice("history", (step) => ask("visit", { step: Number(step) }));
onChoice("formats", (format) => {
  awaited = view.version;
  ask("take", { format });
});
button("like").onclick = () => {
  // At its usual place the control is left out, so that the search may widen it if it must.
  const isUsual = closeness.value === closeness.defaultValue;
  takeStep("like", isUsual ? {} : { closeness: closeness.valueAsNumber });
};
button("other").onclick = () => takeStep("other", {});
button("longer").onclick = () => takeStep("longer", {});
closeness.oninput = showCloseness;
button("stop").onclick = () => ask("stop", {});
button("take").onclick = () => dialog.showModal();
button("done").onclick = async () => {
  if (!(await leave())) return;
  document.body.inert = true;
  part("progress").textContent = "Done. The favourites are at the prompt.";
};
document.addEventListener("keydown", onKey);
follow(show);
