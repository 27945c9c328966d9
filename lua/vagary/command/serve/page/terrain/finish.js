// The dialog in which a candidate is downloaded, at any size.
import { ask } from "./api.js";
import { button, find, make, onChoice, part, pause, say, showChoice } from "./dom.js";
import { modelView } from "./model.js";
import { send } from "./requests.js";

const TILES = "tiles.txt";
const UNREAL_SIZES = [127, 253, 505, 1009, 2017, 4033];
const UNITY_SIZES = [33, 65, 129, 257, 513, 1025, 2049, 4097];
const dialog = find("export", HTMLDialogElement);
const size = find("size", HTMLInputElement);
const meter = find("meter", HTMLProgressElement);
const showModel = modelView(find("export-model", HTMLCanvasElement));
const choices = [...part("files").querySelectorAll("button")];
let place = { step: 0, candidate: 0 };

/**
 * The file that is being made.
 * @type {object | undefined}
 */
let order;

/** The file for the engine that takes a size. Godot takes any. */
function suitedFile() {
  if (UNREAL_SIZES.includes(size.valueAsNumber)) return "heightmap.png";
  return UNITY_SIZES.includes(size.valueAsNumber) ? "heightmap.raw" : "heightmap.exr";
}

function show() {
  const isValid = size.validity.valid;
  showChoice("sizes", size.value);
  say("size-problem", isValid ? "" : `Give a whole number from ${size.min} to ${size.max}.`);
  part("making").hidden = !order;
  for (const choice of choices) {
    choice.disabled = !!order || (!isValid && choice.dataset.file !== TILES);
    choice.classList.toggle("primary", isValid && choice.dataset.file === suitedFile());
  }
}

/**
 * Has the server make a file, and downloads it, unless that is cancelled meanwhile.
 * @param {string} file
 */
async function download(file) {
  const side = file === TILES ? 1 : size.valueAsNumber;
  const name = file === TILES ? `terrain-${file}` : `terrain-${side}-${file}`;
  const own = (order = { place, file, size: side });
  show();
  const failure = (/** @type {Error} */ error) => ({ problem: error.message });
  let progress = await send("make", own).catch(failure);
  while (order === own && !progress.is_ready && !progress.problem) {
    meter.value = progress.share;
    say("export-note", `Making ${name}… ${Math.floor(100 * progress.share)}%`);
    await pause(50);
    progress = await send("progress").catch(failure);
  }
  if (order !== own) return;
  order = undefined;
  if (progress.is_ready) make("a", { href: "made", download: name }).click();
  say("export-note", progress.is_ready ? `Made ${name}.` : `${name} failed: ${progress.problem}`);
  show();
}

/** @param {import("./api.js").Place} chosen */
export function openFinish(chosen) {
  place = chosen;
  if (!order) say("export-note");
  show();
  dialog.showModal();
  showModel(place);
}

onChoice("sizes", (value) => {
  size.value = value;
  show();
});
size.oninput = show;
size.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault(); // or the form would close the dialog
  choices.find((choice) => choice.classList.contains("primary"))?.click();
});
for (const choice of choices) choice.onclick = () => download(choice.dataset.file ?? "");
button("cancel").onclick = () => {
  order = undefined;
  ask("cancel", {});
  say("export-note");
  show();
};
