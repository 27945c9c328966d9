// The dialog in which the favourites are downloaded.
import { ask, itemOf, view } from "./api.js";
import { flawOf } from "./cards.js";
import { button, find, make, onChoice, part, say } from "./dom.js";

export const takeaway = find("export", HTMLDialogElement);
const withBroken = find("with-broken", HTMLInputElement);

/** The version of the view at which a download was asked for, until it has come. */
let awaited = 0;

export function showTakeaway() {
  const { download } = view;
  const starred = view.starred.map(itemOf);
  const unusable = starred.filter((item) => item.problem);
  const broken = starred.filter((item) => item.broken.length);
  const count = starred.length - unusable.length - (withBroken.checked ? 0 : broken.length);
  button("take").disabled = !starred.length || !view.formats.length;
  part("export-title").textContent = `Take away ${count} favourite${count === 1 ? "" : "s"}`;
  part("broken-row").hidden = !broken.length;
  const flaws = broken.map((item) => `${item.id}, which ${flawOf(item)}`);
  part("broken").textContent = `Also take what is not valid: ${flaws.join("; ")}.`;
  const missing = download?.missing ?? [];
  const notes = [
    unusable.length && `Left out: ${unusable.length} that the script cannot use.`,
    view.is_at_prompt && view.can_breed && "To make them again, put your domain in its domain.lua.",
    download?.problem && `That could not be packed: ${download.problem}`,
    missing.length && `The script also reads ${missing.join(", ")}, which the download lacks.`,
  ];
  say("export-note", notes.filter(Boolean).join(" "));
  const isPacking = download?.is_ready === false && !download.problem;
  part("packing").hidden = !isPacking;
  for (const format of part("formats").querySelectorAll("button")) {
    format.hidden = !view.formats.includes(format.value);
    format.disabled = isPacking || !count;
  }
  if (awaited && download?.is_ready && download.number >= awaited) {
    const name = `${view.title.replace(/\.lua$/, "")}-favourites.zip`;
    make("a", { href: "favourites.zip", download: name }).click();
  } else if (!awaited || download || view.version <= awaited) return;
  awaited = 0;
  if (!missing.length) takeaway.close();
}

onChoice("formats", (format) => {
  awaited = view.version;
  ask("take", { format, with_broken: withBroken.checked });
});
withBroken.onchange = showTakeaway;
button("take").onclick = () => takeaway.showModal();
