// The page as a whole: the history, files, and which of the two screens is in view.
import { address, ask, onWork, work } from "./api.js";
import { showChooser } from "./chooser.js";
import { button, find, make, onChoice, part } from "./dom.js";
import { showEditor } from "./editor.js";
import { showHistory } from "./history.js";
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

function mayDiscard() {
  return work.saved || confirm("This replaces work that has not been saved. Go on?");
}

onWork(() => {
  part("editor").hidden = work.at > 0;
  part("chooser").hidden = work.at === 0;
  showEditor();
  if (work.at > 0) showChooser();
  showSteps();
});
onChoice("history", (step) => ask("visit", { step: Number(step) }));
button("new").onclick = () => mayDiscard() && ask("new", {});
button("open").onclick = () => file.click();
button("save").onclick = async () => {
  if (!(await ask("work"))) return; // which also waits for the last stroke to arrive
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
