// The candidates of a step, and the paper's actions on the selected one.
import { address, ask, generate, work } from "./api.js";
import { button, find, make, onChoice, part, showChoice } from "./dom.js";
import { openFinish } from "./finish.js";
import { modelView } from "./model.js";
import { drawTiles, pictureOf } from "./tiles.js";

const FINEST = 4;
const showModel = modelView(find("model", HTMLCanvasElement));
let view = sessionStorage.getItem("view") ?? "relief";
let drawn = "";

const selected = () => ({ step: work.at, candidate: work.steps[work.at - 1].selected });

function drawCandidates() {
  const cards = work.candidates.map(({ missed }, i) => {
    const src = address({ step: work.at, candidate: i + 1 }, "preview.png", 256);
    const label = missed ? `${i + 1} · misses ${missed}` : `${i + 1}`;
    const badge = make("span", { className: missed ? "missed" : "" }, label);
    return make("button", { value: `${i + 1}` }, make("img", { src, alt: "Candidate" }), badge);
  });
  const sketch = make("figure", {}, pictureOf(work.sketch, 324), make("small", {}, "The sketch"));
  part("candidates").replaceChildren(...cards, sketch);
}

function drawPreview() {
  showChoice("views", view);
  for (const id of ["relief", "tiles", "model"]) part(id).hidden = id !== view;
  const place = selected();
  if (view === "relief") find("relief", HTMLImageElement).src = address(place, "preview.png", 512);
  if (view === "model") showModel(place);
  drawTiles(find("tiles", HTMLCanvasElement), work.candidates[place.candidate - 1].map);
}

/** Brings the step in view up to date with the server. */
export function showChooser() {
  const { level, selected: number } = work.steps[work.at - 1];
  const { missed, painted } = work.candidates[number - 1];
  if (drawn !== `${work.token} ${work.at}`) drawCandidates();
  drawn = `${work.token} ${work.at}`;
  showChoice("candidates", number);
  const fit = missed ? `misses ${missed} of ${painted}` : `matches all ${painted}`;
  part("chooser-title").textContent = `Candidate ${number}`;
  part("chooser-hint").textContent = `Level ${level} of ${FINEST} · ${fit} painted tiles`;
  button("refine").disabled = button("edit").disabled = level === FINEST;
  button("refine").classList.toggle("primary", level < FINEST);
  button("finish").classList.toggle("primary", level === FINEST);
  drawPreview();
}

onChoice("candidates", (number) => {
  work.steps[work.at - 1].selected = Number(number); // at once, so that the next click acts on it
  ask("select", selected());
  showChooser();
});
onChoice("views", (value) => {
  sessionStorage.setItem("view", (view = value));
  drawPreview();
});
button("refine").onclick = () => generate("refine", selected());
button("continue").onclick = () => generate("continue", selected());
button("retry").onclick = () => generate("retry", { step: work.at });
button("edit").onclick = () => ask("edit", selected());
button("finish").onclick = () => openFinish(selected());
