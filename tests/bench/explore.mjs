// The time from a click, or from saving a script, until the page of `vagary explore` has decoded all
// of the step's pictures. Run it from the top folder, after `make test`, with nothing else running:
//   node tests/bench/explore.mjs [DOMAIN ...]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { resolve } from "node:path";

const DOMAINS = ["hulls", "levels", "ships", "sketches", "sprites", "terrain", "tiles"];
const SEEDS = [1, 2, 3, 4, 5];
const { chromium } = createRequire(resolve("build/tools") + "/")("playwright-core");
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  chromiumSandbox: process.getuid() !== 0,
  args: ["--disable-gpu", "--disable-background-networking"],
});

// Runs in the page, and ends once a step is in view with its pictures.
async function shown(step) {
  while (!document.querySelector(`#history [value="${step}"][aria-current=true]`)) {
    await new Promise((resume) => setTimeout(resume, 5));
  }
  await Promise.all([...document.querySelectorAll("#results img")].map((img) => img.decode()));
  await new Promise(requestAnimationFrame);
}

// Asks for the box from 30% to 70% of each measure's range, as its four fields would.
async function askForBox(page, url) {
  const { x, y, points } = await (await fetch(`${url}api/range`)).json();
  const box = [x, y].map((name, i) => {
    const values = points.map((point) => point[i + 1]);
    const [least, span] = [Math.min(...values), Math.max(...values) - Math.min(...values)];
    return { name, low: least + 0.3 * span, high: least + 0.7 * span };
  });
  return () => page.evaluate(async (box) => (await import("./api.js")).ask("region", { box }), box);
}

async function secondsOfSteps(domain, seed) {
  const folder = mkdtempSync(`${tmpdir()}/vagary-`);
  const options = domain === "tiles" ? '{ layout = "rooms" }' : "";
  const script = `return require("vagary").${domain}(${options})\n`;
  writeFileSync(`${folder}/domain.lua`, script);
  const words = ["explore", `${folder}/domain.lua`, "--port", "0", "--seed", `${seed}`];
  const server = spawn("build/vagary", words, { stdio: ["ignore", "pipe", "inherit"] });
  const url = /http\S+/.exec((await once(server.stdout, "data"))[0])[0];
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(url);
  await page.evaluate(shown, 1);
  await page.locator("#results .star").nth(seed).click();

  const click = (id) => () => page.evaluate((id) => document.getElementById(id).click(), id);
  const save = () => writeFileSync(`${folder}/domain.lua`, `\n${script}`);
  const seconds = [];
  for (const act of [click("like"), await askForBox(page, url), click("other"), save]) {
    await page.waitForTimeout(1500);
    const began = performance.now();
    await act();
    await page.evaluate(shown, seconds.length + 2);
    seconds.push((performance.now() - began) / 1000);
  }
  await page.close();
  server.kill("SIGINT");
  await once(server, "exit");
  rmSync(folder, { recursive: true });
  return seconds;
}

console.log("| Domain | More like these | From a box | Something else | Saving the script |");
console.log("|---|---|---|---|---|");
for (const domain of process.argv[2] ? process.argv.slice(2) : DOMAINS) {
  const runs = [];
  for (const seed of SEEDS) runs.push(await secondsOfSteps(domain, seed));
  const cells = runs[0].map((_, step) => {
    const sorted = runs.map((run) => run[step]).sort((a, b) => a - b);
    return `${sorted[SEEDS.length >> 1].toFixed(2)} (${sorted.at(-1).toFixed(2)})`;
  });
  console.log(`| ${domain} | ${cells.join(" | ")} |`);
}
await browser.close();
