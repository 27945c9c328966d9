// The page as a whole: the history, files, and which of the two screens is in view.
import { address, ask, onWork, work } from "./api.js";
import { showChooser } from "./chooser.js";
import { button, find, make, onChoice, part, say } from "./dom.js";
import { showEditor } from "./editor.js";
import { showHistory } from "./history.js";
import { complain, send } from "./requests.js";
import { showSaving } from "./saving.js";
import { pictureOf, sideOf } from "./tiles.js";

/** @type {Record<string, string>} */
const ACTIONS = {
  sketch: "Sketched",
  continue: "Continued",
  refine: "Refined",
  edit: "Edited",
  retry: "Retried",
};
const file = find("file", HTMLInputElement);

// The milliseconds from a change to asking whether it was saved, and between asking while it fails.
const [AFTER_A_CHANGE, WHILE_FAILING] = [300, 2000];
let [isFailing, timer] = [false, 0];

async function checkSaving() {
  const saving = await send("saving").catch(() => undefined);
  if (!saving) return;
  showSaving(saving);
  isFailing = !!saving.not_saved;
  if (isFailing) checkSavingIn(WHILE_FAILING);
}

/** @param {number} milliseconds */
function checkSavingIn(milliseconds) {
  clearTimeout(timer);
  timer = setTimeout(checkSaving, milliseconds);
}

function showSteps() {
  const side = sideOf(work.draft);
  const steps = work.steps.map(({ action, level, selected, from }, i) => {
    const src = address({ step: i + 1, candidate: selected }, "relief.png", 88);
    return {
      step: i + 1,
      picture: make("img", { loading: "lazy", src, alt: "" }),
      title: `${i + 1}. ${ACTIONS[action]}`,
      detail: `Level ${level}${from ? ` · from ${from.step}` : ""}`,
    };
  });
  const picture = pictureOf(work.draft, 54);
  showHistory(
    [{ step: 0, picture, title: "Editor", detail: `${side} × ${side}` }, ...steps],
    work.at,
  );
}

/** The server sets aside the work that is replaced, unless it cannot save. */
function mayDiscard() {
  return !isFailing || work.saved || confirm("This replaces work that has not been saved. Go on?");
}

onWork(() => {
  part("editor").hidden = work.at > 0;
  part("chooser").hidden = work.at === 0;
  showEditor();
  if (work.at > 0) showChooser();
  showSteps();
  say("notice", work.notice);
  checkSavingIn(AFTER_A_CHANGE);
});
onChoice("history", (step) => ask("visit", { step: Number(step) }));
button("new").onclick = () => mayDiscard() && ask("new", {});
button("open").onclick = () => file.click();
button("save").onclick = async () => {
  const before = work;
  if (!(await ask("work"))) return; // which also waits for the last stroke to arrive
  const contentOf = (/** @type {typeof work} */ { steps, draft }) => JSON.stringify([steps, draft]);
  if (work.token !== before.token && contentOf(work) !== contentOf(before)) {
    return complain("Nothing was downloaded: the server now has other work, which you see here.");
  }
  make("a", { href: "terrain.vagary", download: "terrain.vagary" }).click();
  work.saved = true;
};
file.onchange = async () => {
  const chosen = file.files?.[0];
  const isWork = chosen && (await chosen.slice(1, 7).text()) === "VAGARY";
  if (chosen && (!isWork || mayDiscard())) await ask("open", chosen);
  file.value = "";
};
ask("work");
