// What the header says of the file of work.
import { part } from "./dom.js";

/** @typedef {{ saved_in?: string, not_saved?: string, is_written?: boolean }} Saving */

/** @param {Saving} saving */
export function showSaving({ saved_in, not_saved, is_written }) {
  const saved = is_written ? `Saved in ${saved_in}` : "";
  part("saving").textContent = part("saving").title = not_saved ? "" : saved;
  part("unsaved").textContent = `The work is not being saved: ${not_saved}`;
  part("unsaved").hidden = !not_saved;
}
