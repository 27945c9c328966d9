// A designer's slips and restarts on the page of FOLDER/weapons.lua, and thirty answers.
import assert from "node:assert/strict";
import { utimesSync, writeFileSync } from "node:fs";
import { download, folder, run, serve, shoot, visit } from "../serve/browser.mjs";

const SCRIPT = `local genes = require("vagary").genes
local weapon = genes.record { damage = genes.integer(2, 80), price = genes.number(100000, 100200) }
local function by(name)
  return function(a, b) return math.abs(a[name] - b[name]) end
end
local function strong(one) return math.max(0, 10 - one.damage) end
return {
  domain = weapon, constraints = { strong = strong }, count = 12, evaluations = 300,
  distances = { damage = by "damage", price = by "price" },
}
`;
const path = `${folder}/weapons.lua`;
let server;
const view = async () => (await fetch(`${server.url}/api/view`)).json();
const idsIn = (page, sheet) =>
  page.$$eval(`${sheet} .card`, (cards) => cards.map((card) => Number(card.dataset.id)));
const selectedOn = async (page) => Number((await page.textContent("#why h2")).split(" ")[1]);
const fieldOf = (item, name) => Number(item.measures.find(([own]) => own === name)[1]);

async function step(page, number) {
  await page.waitForSelector(`#history [value="${number}"][aria-current=true]`);
  const { step, items } = await view();
  return { ...step, items: step.results.map((id) => items.find((item) => item.id === id)) };
}

async function starring(page) {
  const { results } = await step(page, 1);
  await page.click("#nearest[aria-busy=false] .card:nth-child(3) .body");
  const neighbour = await selectedOn(page);
  await page.waitForSelector("#nearest[aria-busy=false]");
  await page.keyboard.press("s");
  assert.deepEqual(await idsIn(page, "#favourites"), [neighbour]);

  await page.keyboard.press("2");
  await page.waitForSelector("#scatter[data-points]");
  await page.locator("#scatter").press("ArrowUp");
  await page.keyboard.press("ArrowLeft");
  const pointed = Number((await page.textContent("#tip small")).split(" ")[1]);
  await page.keyboard.press("s");
  assert.deepEqual(await idsIn(page, "#favourites"), [neighbour, pointed]);

  await page.keyboard.press("1");
  await page.dblclick("#favourites .star");
  assert.deepEqual(await idsIn(page, "#favourites"), [pointed]);
  await page.keyboard.press("u");
  assert.deepEqual(await idsIn(page, "#favourites"), [neighbour, pointed]);
  assert.deepEqual(await idsIn(page, "#results"), results);
}

async function boxes(page) {
  await page.keyboard.press("2");
  await page.selectOption("#x", "damage");
  await page.selectOption("#y", "price");
  const box = await page.locator("#scatter").boundingBox();
  await page.mouse.move(box.x + 0.3 * box.width, box.y + 0.35 * box.height);
  await page.mouse.down();
  await page.mouse.move(box.x + 0.7 * box.width, box.y + 0.6 * box.height);
  await page.mouse.up();
  const { low, high } = (await step(page, 2)).box[1];
  assert.ok(high - low > 50 && high - low < 80);
  await shoot(page, "weapons-range");

  for (const id of ["#x-high", "#y-low", "#y-high"]) await page.fill(id, "");
  await page.fill("#x-low", "200");
  await page.click("#fill");
  assert.deepEqual((await step(page, 3)).results, []);
  assert.match(await page.textContent("#warning"), /^found nothing in the box/);
  await page.click('#history [value="1"]');
  await step(page, 1);
  await page.click('#tabs [value="results"]');
}

async function stopping(page) {
  writeFileSync(path, SCRIPT.replace("300", "1 << 50"));
  await page.waitForSelector('#progress:has-text("12 found")');
  await page.click("#results .card:nth-child(4) .body");
  const picked = await selectedOn(page);
  await page.keyboard.press("3");
  await page.waitForSelector('#constraints section p:text-matches("^failed")');
  const stop = await page.locator("#stop").boundingBox();
  const clickStop = () => page.mouse.click(stop.x + stop.width / 2, stop.y + stop.height / 2);
  await clickStop();
  await step(page, 4);
  await clickStop();
  assert.match(await page.textContent("#constraints section p"), /^failed/);
  assert.equal(await selectedOn(page), picked);
  assert.equal((await view()).making, undefined);
  await page.keyboard.press("1");
}

async function tryingAgain(page) {
  writeFileSync(path, `io.lines("needed.txt")\n${SCRIPT}`);
  await page.waitForSelector('#fault:has-text("needed.txt")');
  writeFileSync(`${folder}/needed.txt`, "");
  utimesSync(path, 1e9, 1e9); // as when it is saved unchanged
  await step(page, 5);
  writeFileSync(path, SCRIPT);
  await step(page, 6);
}

async function answering(page) {
  await page.keyboard.press("4");
  const damageIn = async (id) => Number(await page.textContent(`#${id} dd`));
  for (let count = 1; count <= 30; ) {
    await page.waitForSelector("#trio[aria-busy=false]");
    const [shown, first, second] = await Promise.all(["shown", "first", "second"].map(damageIn));
    const lead = Math.abs(second - shown) - Math.abs(first - shown);
    await page.keyboard.press(["ArrowRight", "ArrowDown", "ArrowLeft"][Math.sign(lead) + 1]);
    if (lead) await page.waitForSelector(`#answers:has-text("your ${count++} answer")`);
  }
  // Wilson's interval for 30 of 30 starts at 30 / (30 + 1.96²).
  await page.waitForSelector('#scores [data-name="damage"] .share:has-text("100%89% to 100%")');
  assert.ok(parseInt(await page.textContent('#scores [data-name="price"] .share')) < 40);
  await shoot(page, "weapons-nearer");
  await page.keyboard.press("Backspace");
  await page.waitForSelector('#answers:has-text("your 29 answers")');

  writeFileSync(path, SCRIPT.replace('price = by "price"', 'price = by "damage"'));
  await page.waitForSelector('#scores [data-name="price"] .share:has-text("100%88%")');
  await page.click('#scores [data-name="damage"] button');
  const damages = (await step(page, 8)).items.map((item) => fieldOf(item, "damage"));
  damages.sort((a, b) => a - b);
  assert.ok(damages.slice(1).every((damage, i) => damage - damages[i] >= 4));
}

async function restarting(page) {
  const strongest = (await step(page, 8)).items.find((item) => fieldOf(item, "damage") > 70);
  if (!(await view()).starred.includes(strongest.id))
    await page.click(`#results [data-id="${strongest.id}"] .star`);
  const card = `#favourites [data-id="${strongest.id}"]`;
  const words = await page.textContent(`${card} dl`);
  writeFileSync(path, SCRIPT.replace("2, 80", "2, 50"));
  await step(page, 9);
  await page.click('#history [value="1"]');
  await step(page, 1);

  server = await server.restart();
  await page.reload();
  await page.waitForSelector(`${card} .flawed`);
  assert.equal(await page.textContent(`${card} dl`), words);
  assert.equal((await view()).steps.length, 9);

  await server.stop();
  writeFileSync(path, "return return");
  server = await server.restart();
  await page.reload();
  await page.waitForSelector("#fault");
  assert.equal(await page.locator("#results .card dl").count(), 12);
  assert.ok(await page.isHidden("#no-domain"));
  await shoot(page, "weapons-broken");
}

async function takingAway(page) {
  writeFileSync(path, SCRIPT);
  await page.click("#take");
  await page.keyboard.press("Escape");
  const { starred } = await view();
  await page.keyboard.press("3");
  const miss = Number(await page.getAttribute("#constraints .card", "data-id"));
  await page.click("#constraints .card .star");
  await page.click("#take");
  assert.match(await page.textContent("#broken"), new RegExp(`${miss}, which breaks strong`));
  await shoot(page, "weapons-take");
  const zip = await download(page, '#formats [value="json"]');
  assert.equal(`${zip}`.match(/"damage":/g).length, starred.length);
}

async function losingTheServer(page) {
  await page.setViewportSize({ width: 390, height: 844 });
  await server.stop();
  const { x, y, width, height } = await page.locator("#problem:visible").boundingBox();
  const topmost = (at) => document.elementFromPoint(...at).id;
  assert.equal(await page.evaluate(topmost, [x + width / 2, y + height / 2]), "problem");
  await shoot(page, "weapons-phone-lost");
}

await run(async () => {
  writeFileSync(path, SCRIPT);
  server = await serve(["explore", "weapons.lua"]);
  const page = await visit({ viewport: { width: 1360, height: 820 } }, server.url);
  const stages = [starring, boxes, stopping, tryingAgain, answering, restarting, takingAway];
  for (const stage of [...stages, losingTheServer]) await stage(page);
});
