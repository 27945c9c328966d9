// The full view: the selected content as large as the window, and larger.
import { itemOf, select, selected, toggleStar, view } from "./api.js";
import { flawOf, lookOf, showStar } from "./cards.js";
import { button, find, part } from "./dom.js";

const [STEP, MOST_ZOOM] = [1.5, 32];
export const fullView = find("full", HTMLDialogElement);
const frame = part("frame");

/** How many times larger the picture is than would just fit. */
let zoom = 1;
let drawn = "";

/** Sizes the picture, and says how many pixels each of its own has. */
function resize() {
  const [picture, { width = 1, height = 1 }] = [frame.querySelector("img"), itemOf(selected)];
  part("zooming").hidden = !picture;
  if (!picture) return;
  const scale =
    zoom * Math.min((frame.offsetWidth - 32) / width, (frame.offsetHeight - 32) / height);
  Object.assign(picture.style, { width: `${scale * width}px`, height: `${scale * height}px` });
  picture.classList.toggle("reduced", scale * devicePixelRatio < 1.5);
  button("fit").textContent = `${Math.round(100 * scale)}%`;
}

/**
 * Zooms so that a point of the window stays on the same part of the picture.
 * @param {number} factor
 */
function zoomBy(factor, x = innerWidth / 2, y = innerHeight / 2) {
  const picture = frame.querySelector("img");
  if (!picture) return;
  const before = picture.getBoundingClientRect();
  zoom = Math.min(Math.max(zoom * factor, 1), MOST_ZOOM);
  resize();
  const after = picture.getBoundingClientRect();
  frame.scrollLeft += after.left + ((x - before.left) * after.width) / before.width - x;
  frame.scrollTop += after.top + ((y - before.top) * after.height) / before.height - y;
}

/** @param {number} places forwards or backwards among the step's results */
function move(places) {
  const results = view.step?.results ?? [];
  const next = results[(results.indexOf(selected) + places + results.length) % results.length];
  if (next) select(next);
}

export function showFull() {
  if (!fullView.open) return;
  const item = itemOf(selected);
  part("full-title").textContent = [`Result ${selected}`, flawOf(item)].filter(Boolean).join(" · ");
  showStar(button("full-star"), selected);
  if (drawn === JSON.stringify(item)) return;
  drawn = JSON.stringify(item);
  const [look, { scrollLeft, scrollTop }] = [lookOf(item), frame];
  const picture = look.querySelector("img");
  if (picture) picture.onload = null;
  frame.replaceChildren(picture ?? look);
  frame.style.background = look.style.background;
  resize();
  frame.scrollTo(scrollLeft, scrollTop);
}

export function openFull() {
  if (!selected) return;
  [zoom, drawn] = [1, ""];
  fullView.showModal();
  showFull();
}

/** @type {Record<string, () => void>} */
const KEYS = {
  "+": () => zoomBy(STEP),
  "=": () => zoomBy(STEP),
  "-": () => zoomBy(1 / STEP),
  0: () => zoomBy(0),
  ArrowLeft: () => move(-1),
  ArrowRight: () => move(1),
  s: () => toggleStar(selected),
  f: () => fullView.close(),
};

fullView.addEventListener("keydown", (event) => {
  const act = KEYS[event.key] ?? KEYS[event.key.toLowerCase()];
  event.stopPropagation();
  if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  act();
});
for (const each of fullView.querySelectorAll("button")) each.onclick = KEYS[each.dataset.key ?? ""];
frame.addEventListener("wheel", (event) => {
  if (!frame.querySelector("img")) return;
  event.preventDefault();
  zoomBy(STEP ** (-event.deltaY / 200), event.clientX, event.clientY);
});
frame.addEventListener("pointermove", ({ pointerType, buttons, movementX, movementY }) => {
  if (pointerType === "mouse" && buttons && frame.querySelector("img"))
    frame.scrollBy(-movementX, -movementY);
});
new ResizeObserver(resize).observe(fullView);
