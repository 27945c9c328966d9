// The panel about the selected content: its picture, its numbers, and its nearest neighbours.
import { itemOf, selected, toggleStar, view } from "./api.js";
import { lookOf, rounded, showCards, showStar, tableOf } from "./cards.js";
import { make, part } from "./dom.js";
import { openFull } from "./full.js";

const title = make("h2", {});
const star = make("button", { id: "star", title: "S", onclick: () => toggleStar(selected) });
const enlarge = make("button", { id: "enlarge", title: "F", onclick: openFull }, "Enlarge");
const details = make("div", { id: "details" });
const nearest = make("div", { id: "nearest", className: "strip" });
const remark = make("p", { id: "remark" });
const heading = make("h3", {}, "Nearest neighbours");
part("why").append(
  make("div", { className: "titled" }, title, enlarge, star),
  details,
  heading,
  nearest,
  remark,
);
let drawn = "";

/**
 * @param {string} name
 * @param {[string, number][]} numbers
 * @param {string[]} [missing]
 */
function numbersOf(name, numbers, missing = []) {
  /** @type {[string, string][]} */
  const rows = numbers.map(([key, value]) => [key, rounded(value)]);
  for (const key of missing) rows.push([key, "no number"]);
  return rows.length ? [make("h3", {}, name), tableOf(rows)] : [];
}

/** @param {import("./api.js").Item} item */
function showDetails(item) {
  const look = lookOf(item);
  look.onclick = openFull;
  if (item.width && item.height) look.style.aspectRatio = `${item.width / item.height}`;
  const fields = (item.fields ?? []).map(([name]) => name);
  const measures = item.measures.filter(([name]) => !fields.includes(name));
  details.replaceChildren(
    look,
    ...(item.problem ? [make("p", { className: "flawed" }, item.problem)] : []),
    ...numbersOf("It breaks", item.broken),
    ...numbersOf("Metrics", measures, item.unmeasured),
  );
}

/** @param {import("./api.js").Neighbours} [known] */
function remarkOn(known) {
  if (!known?.nearest) return known?.problem?.split("\n")[0] ?? (view.is_busy ? "Measuring…" : "");
  if (known.typical === undefined) return "There is nothing to measure it against.";
  return `Of ${rounded(known.among ?? 0)} found so far. The median distance is ${rounded(known.typical)}.`;
}

export function showWhy() {
  part("why").hidden = !selected;
  const item = itemOf(selected);
  title.textContent = `Result ${selected}`;
  showStar(star, selected);
  if (drawn !== JSON.stringify(item)) showDetails(item);
  drawn = JSON.stringify(item);

  heading.hidden = nearest.hidden = remark.hidden = item.broken.length > 0 || !!item.problem;
  const known = view.neighbours?.id === selected ? view.neighbours : undefined;
  const near = known?.nearest ?? [];
  nearest.ariaBusy = `${!known?.nearest}`;
  remark.textContent = remarkOn(known);
  if (known?.nearest || known?.problem)
    showCards(
      nearest,
      near.map(({ id }) => id),
      near.map(({ distance }) => rounded(distance)),
    );
}
