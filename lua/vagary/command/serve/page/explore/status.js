// What the page says of the script, the search and the saved work.
import { view } from "./api.js";
import { rounded } from "./cards.js";
import { button, find, make, part } from "./dom.js";

let faultDrawn = "";

function progressText() {
  const { making, step, seconds } = view;
  if (view.is_loading) return "Loading…";
  if (making && !making.evaluations) return `Searching… ${making.seconds.toFixed(0)} s`;
  if (making)
    return `${making.found} found · ${rounded(making.evaluations)} judged · ${making.seconds.toFixed(0)} s`;
  if (!step) return "";
  const judged = step.evaluations ? ` from ${rounded(step.evaluations)} judged` : "";
  return `${step.results.length} results${judged}${seconds ? ` in ${seconds.toFixed(2)} s` : ""}`;
}

function showFault() {
  const { problem } = view;
  part("fault").hidden = !problem;
  if (!problem || faultDrawn === JSON.stringify(problem)) return;
  faultDrawn = JSON.stringify(problem);
  const lines = problem.lines.map(([number, text]) =>
    make(number === problem.line ? "mark" : "span", {}, `${`${number}`.padStart(4)}  ${text}\n`),
  );
  part("fault-message").textContent = problem.message;
  part("fault-lines").replaceChildren(...lines);
  part("fault-lines").hidden = !lines.length;
  const kept = view.steps.length ? "The page keeps what last worked. " : "";
  part("fault-advice").textContent =
    kept + (view.is_watched ? "Save the script to try again." : "");
}

export function showStatus() {
  const { making } = view;
  const isWorking = view.is_loading || !!making;
  document.title = `${view.title} · Vagary`;
  document.body.classList.toggle("working", isWorking);
  part("title").textContent = view.title;
  part("status").textContent = view.saved_in ? `Saved in ${view.saved_in}` : "";
  part("progress").textContent = progressText();
  button("stop").hidden = part("meter").hidden = !isWorking;
  const meter = find("meter", HTMLProgressElement);
  if (making?.budget) meter.value = making.evaluations / making.budget;
  else meter.removeAttribute("value");

  const unsaved = view.not_saved && `The work could not be saved: ${view.not_saved}`;
  const warning = [unsaved, view.step?.warning].filter(Boolean).join("\n");
  Object.assign(part("warning"), { textContent: warning, hidden: !warning });
  showFault();
}
