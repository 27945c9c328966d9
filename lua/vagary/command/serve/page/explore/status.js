// What the page says of the script, the search and the saved work.
import { view } from "./api.js";
import { rounded } from "./cards.js";
import { button, find, make, part, say } from "./dom.js";
import { showSaving } from "./saving.js";

let faultDrawn = "";

function progressText() {
  const { making, step, seconds } = view;
  if (view.is_loading) return "Loading…";
  if (making && !making.evaluations) return `Searching… ${making.seconds.toFixed(0)} s`;
  if (making)
    return `${making.found} found · ${rounded(making.evaluations)} judged · ${making.seconds.toFixed(0)} s`;
  if (view.is_judging) return "The script is still at work…";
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
  button("reload").hidden = !view.is_watched;
  part("fault-message").textContent = problem.message;
  part("fault-lines").replaceChildren(...lines);
  part("fault-lines").hidden = !lines.length;
  const kept = view.steps.length ? "The page keeps what last worked. " : "";
  part("fault-advice").textContent =
    kept + (view.is_watched ? "Save the script to try again." : "");
}

export function showStatus() {
  const { making } = view;
  const isWorking = view.is_loading || !!making || !!view.is_judging;
  document.title = `${view.title} · Vagary`;
  document.body.classList.toggle("working", isWorking);
  part("title").textContent = view.title;
  showSaving(view);
  part("progress").textContent = progressText();
  // Both keep their places, so that a second click on one never lands on the other.
  button("stop").disabled = part("meter").hidden = !isWorking;
  button("longer").disabled = !view.can_breed || !view.step || view.is_loading || !!making;
  const meter = find("meter", HTMLProgressElement);
  if (making?.budget) meter.value = making.evaluations / making.budget;
  else meter.removeAttribute("value");

  say("warning", making ? "" : view.step?.warning);
  showFault();
}
