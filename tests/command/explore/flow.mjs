// Drives the page through a whole exploration of FOLDER/game.lua in headless Chromium.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { download, folder, run, shoot, url, visit } from "../serve/browser.mjs";

const path = `${folder}/game.lua`;
const script = readFileSync(path, "utf8");
const get = async (name) => (await fetch(`${url}/api/${name}`)).json();
const idsIn = (page, sheet) =>
  page.$$eval(`${sheet} .card`, (cards) => cards.map((card) => Number(card.dataset.id)));

// Waits until a step is in the history and in view, and gives it.
async function step(page, number) {
  await page.waitForSelector(`#history [value="${number}"][aria-current=true]`);
  return (await get("view")).step;
}

async function byMouse(page) {
  const first = await step(page, 1);
  assert.equal(first.results.length, 24);
  assert.deepEqual(await idsIn(page, "#results"), first.results);
  assert.ok(await page.isDisabled("#like"));
  await page.keyboard.press("ArrowRight");
  await page.waitForSelector(`#why h2:text-is("Result ${first.results[1]}")`);
  await page.click("#results .card:nth-child(5) .body");
  await page.waitForSelector(`#why h2:text-is("Result ${first.results[4]}")`);
  await page.waitForSelector("#nearest[aria-busy=false] .card:nth-child(6) img");
  assert.match(await page.textContent("#details"), /solidity/);
  await page.click("#results .card:nth-child(5) .star");
  await shoot(page, "explore-first");
  await page.locator("#closeness").fill("0.8");
  await page.click("#like");
  assert.ok((await step(page, 2)).results.every((id) => !first.results.includes(id)));
  await page.click('#history [value="1"]');
  assert.deepEqual((await step(page, 1)).results, first.results);
  await page.click('#tabs [value="constraints"]');
  const slim = page.locator("#constraints section", { hasText: "<i>slim</i>" });
  await slim.locator(".card img").first().waitFor();
  await shoot(page, "explore-constraints");
}

async function byKeys(page) {
  await page.keyboard.press("e");
  const { results } = await step(page, 3);
  await page.focus("#longer");
  for (const key of ["Tab", "ArrowRight", "ArrowRight", "s"]) await page.keyboard.press(key);
  await page.waitForSelector(`#favourites [data-id="${results[2]}"]`);
  await page.keyboard.press("m");
  await step(page, 4);
  await page.waitForSelector("#results .body[aria-pressed=true]:focus");
}

async function fullView(page) {
  const width = async () => (await page.locator("#frame img").boundingBox()).width;
  await page.keyboard.press("f");
  const [fitted, title] = [await width(), await page.textContent("#full-title")];
  assert.ok(fitted > 600);
  await shoot(page, "explore-full");
  await page.keyboard.press("+");
  assert.ok(Math.abs((await width()) / fitted - 1.5) < 0.01);
  await page.keyboard.press("ArrowRight");
  assert.notEqual(await page.textContent("#full-title"), title);
  await page.keyboard.press("Escape");
  await page.waitForSelector("#full", { state: "hidden" });
}

async function range(page) {
  await page.keyboard.press("2");
  await page.waitForSelector("#scatter[data-points]");
  await page.selectOption("#y", "outline");
  await page.locator("#scatter").press("ArrowLeft");
  await page.waitForSelector("#tip:not([hidden]) img");
  const box = await page.locator("#scatter").boundingBox();
  await page.mouse.move(box.x + 0.4 * box.width, box.y + 0.4 * box.height);
  await page.mouse.down();
  await page.mouse.move(box.x + 0.6 * box.width, box.y + 0.7 * box.height);
  await page.mouse.up();
  const { results, box: sides } = await step(page, 5);
  const { points } = await get("range?x=area&y=outline");
  const inside = points.filter(([, ...at]) =>
    sides.every(({ low, high }, i) => at[i] >= low && at[i] <= high),
  );
  assert.ok(results.length > 10 && results.every((id) => inside.some(([own]) => own === id)));
  await shoot(page, "explore-range");
  await page.click('#tabs [value="results"]');
  await page.click('#history [value="1"]');
  await step(page, 1);
}

async function editing(page) {
  const [before, favourites] = [await idsIn(page, "#results"), await idsIn(page, "#favourites")];
  writeFileSync(path, script.replace("metrics.area", "metrics.size"));
  await page.waitForSelector('#fault mark:has-text("metrics.size")');
  assert.match(await page.textContent("#fault-message"), /game\.lua:4:/);
  assert.deepEqual(await idsIn(page, "#results"), before);
  await shoot(page, "explore-error");

  writeFileSync(path, script.replace("1500", "1 << 50"));
  await page.waitForSelector('#progress:has-text("24 found")');
  await page.keyboard.press("Escape");
  assert.match((await step(page, 6)).warning, /^stopped/);
  assert.ok(await page.isHidden("#fault"));

  writeFileSync(path, script.replace("0.6", "0.3"));
  const { results } = await step(page, 7);
  const { points } = await get("range?x=area&y=outline");
  assert.ok(points.length >= results.length && points.every(([, area]) => area <= 0.3));
  assert.deepEqual(await idsIn(page, "#favourites"), favourites);
}

async function takeAway(page) {
  await page.click("#take");
  assert.ok(await page.isHidden('#formats [value="tiled"]'));
  if (await page.isVisible("#with-broken")) await page.check("#with-broken");
  await shoot(page, "explore-take");
  const zip = await download(page, '#formats [value="png"]');
  for (const name of ["favourite-2.png", "remake.lua"]) assert.ok(zip.includes(name));
}

async function byTouch(page) {
  await step(page, 7);
  await page.tap("#results .card:nth-child(2) .star");
  await page.waitForSelector("#favourites .card:nth-child(3)");
  await page.tap("#other");
  await step(page, 8);
  for (const tab of ["results", "range", "constraints", "nearer"]) {
    await page.tap(`#tabs [value="${tab}"]`);
    if (tab === "range") await page.waitForSelector("#scatter[data-points]");
    if (tab === "nearer") await page.waitForSelector("#trio[aria-busy=false]");
    await shoot(page, `explore-phone-${tab}`);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 390));
  }
}

await run(async () => {
  const page = await visit({ viewport: { width: 1360, height: 820 } });
  for (const stage of [byMouse, byKeys, fullView, range, editing, takeAway]) await stage(page);
  await page.close();
  await byTouch(
    await visit({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true }),
  );
});
