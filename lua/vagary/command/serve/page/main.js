// The page as a whole: the history, files, and which of the two screens is in view.
import { address, ask, onWork, work } from "./api.js";
import { showChooser } from "./chooser.js";
import { button, find, make, onChoice, part } from "./dom.js";
import { showEditor } from "./editor.js";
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

/**
 * @param {number} step
 * @param {HTMLElement} picture
 * @param {string} title
 * @param {string} detail
 */
function entry(step, picture, title, detail) {
  const words = make("span", {}, title, make("small", {}, detail));
  const properties = { value: `${step}`, className: "quiet", ariaCurrent: `${step === work.at}` };
  return make("li", {}, make("button", properties, picture, words));
}

function showHistory() {
  const [list, side] = [part("history"), sideOf(work.draft)];
  const focused = list.contains(document.activeElement);
  const steps = work.steps.map(({ action, level, selected, from }, i) => {
    const src = address({ step: i + 1, candidate: selected }, "relief.png", 88);
    const detail = `Level ${level}${from ? ` · from ${from.step}` : ""}`;
    const picture = make("img", { loading: "lazy", src, alt: "" });
    return entry(i + 1, picture, `${i + 1}. ${ACTIONS[action]}`, detail);
  });
  list.replaceChildren(
    entry(0, pictureOf(work.draft, 54), "Editor", `${side} × ${side}`),
    ...steps,
  );
  const current = list.querySelectorAll("button")[work.at];
  if (focused) current.focus();
  const [outer, inner] = [
    list.parentElement?.getBoundingClientRect(),
    current.getBoundingClientRect(),
  ];
  if (outer && (inner.bottom > outer.bottom || inner.right > outer.right))
    current.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function mayDiscard() {
  return work.saved || confirm("This replaces work that has not been saved. Go on?");
}

onWork(() => {
  part("editor").hidden = work.at > 0;
  part("chooser").hidden = work.at === 0;
  showEditor();
  if (work.at > 0) showChooser();
  showHistory();
});
onChoice("history", (step) => ask("visit", { step: Number(step) }));
part("problem").onclick = () => (part("problem").hidden = true);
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
