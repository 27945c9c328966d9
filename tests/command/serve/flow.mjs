// Drives the page through a designer's whole session in headless Chromium.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { download, folder, run, shoot, url, visit } from "./browser.mjs";

const work = async () => (await fetch(`${url}/api/work`)).json();

// Does something that posts to the server, and gives the work once the page has taken it in.
async function act(page, action) {
  const answered = page.waitForResponse((response) => response.request().method() === "POST");
  await (typeof action === "string" ? page.click(action) : action());
  await answered;
  const answer = await work();
  await page.waitForSelector("body:not(.busy)");
  await page.waitForSelector(`#history [value="${answer.at}"][aria-current=true]`);
  return answer;
}

async function tile(page, side, x, y) {
  const box = await page.locator("#sketch").boundingBox();
  return [box.x + ((x - 0.5) * box.width) / side, box.y + ((y - 0.5) * box.height) / side];
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to);
  await page.mouse.up();
}

async function paint(page) {
  const at = (x, y) => tile(page, 3, x, y);
  const stroke = async () => drag(page, await at(1, 2), await at(3, 2));
  assert.equal((await act(page, stroke)).draft, "000111000");
  await page.click('#brushes [value="?"]');
  const dab = async () => page.mouse.click(...(await at(3, 1)));
  assert.equal((await act(page, dab)).draft, "00?111000");
  await page.reload();
  assert.equal((await act(page, "#undo")).draft, "000111000");
  assert.equal((await act(page, () => page.keyboard.press("Control+z"))).draft, "000000000");
  assert.equal((await act(page, "#redo")).draft, "000111000");
  await page.click('#tools [value="fill"]');
  assert.equal((await act(page, dab)).draft, "111111000");
  const finer = (await act(page, '#levels [value="2"]')).draft;
  assert.equal(finer, "2".repeat(54) + "1".repeat(27));
  await page.click('#tools [value="1"]');
  const { draft, templates } = await act(page, '#templates [value="I1"]');
  assert.equal(draft, templates.I1);
  await page.keyboard.press("?");
  await page.locator("#sketch").press("ArrowUp");
  await page.locator("#sketch").press("ArrowRight");
  assert.equal((await act(page, () => page.keyboard.press(" "))).draft, "00001?000");
}

async function refine(page) {
  let now = await act(page, "#generate");
  assert.deepEqual(
    now.candidates.map(({ missed }) => missed),
    Array(8).fill(0),
  );
  assert.equal(await page.locator("#candidates button").count(), 8);
  await act(page, '#candidates [value="3"]');
  now = await act(page, "#continue");
  assert.deepEqual([now.sketch, now.steps[1].from], ["00001?000", { step: 1, candidate: 3 }]);
  now = await act(page, "#retry");
  assert.deepEqual([now.at, now.sketch, now.steps[2].from], [3, "00001?000", undefined]);
  now = await act(page, '#history [value="1"]');
  assert.equal(await page.textContent("#chooser-title"), "Candidate 3");

  const { map } = now.candidates[2];
  assert.equal((await act(page, "#edit")).draft, map);
  await page.click('#brushes [value="3"]');
  await act(page, async () => drag(page, await tile(page, 9, 4, 4), await tile(page, 9, 6, 4)));
  await shoot(page, "editor");
  now = await act(page, "#generate");
  assert.equal(now.sketch, `${map.slice(0, 30)}333${map.slice(33)}`);
  assert.deepEqual(now.steps[3].from, { step: 1, candidate: 3 });
  now = await act(page, '#candidates [value="2"]');
  await page.reload();
  await page.waitForSelector('#candidates [value="2"][aria-pressed=true]');
  await page.click('#views [value="model"]');
  await page.waitForSelector("#model[aria-busy=false]");
  await shoot(page, "candidates");
  await page.click('#views [value="tiles"]');
  assert.equal((await act(page, "#refine")).sketch, now.candidates[1].map);
  assert.ok((await page.isDisabled("#refine")) && (await page.isDisabled("#edit")));
  await shoot(page, "finest");
}

async function finish(page) {
  await page.click("#finish");
  await page.waitForSelector("#export-model[aria-busy=false]");
  await shoot(page, "finish");
  await page.fill("#size", "81");
  const raw = await download(page, '[data-file="heightmap.raw"]');
  const zones = Array.from({ length: 81 * 81 }, (_, i) =>
    (raw.readUInt16LE(2 * i) >> 12).toString(16),
  );
  assert.equal(zones.join(""), (await work()).candidates[0].map);
  const png = await download(page, '[data-file="heightmap.png"]');
  assert.deepEqual([png.readUInt32BE(16), png.readUInt32BE(20), png[24], png[25]], [81, 81, 16, 0]);
  await page.keyboard.press("Escape");
}

async function saveAndOpen(page) {
  const open = (name) => act(page, () => page.setInputFiles("#file", `${folder}/${name}`));
  const saved = await download(page, "#save");
  const before = await work();
  assert.deepEqual((await act(page, "#new")).steps, []);
  writeFileSync(`${folder}/cut.vagary`, saved.subarray(0, 5000));
  await open("cut.vagary");
  await page.waitForSelector('#problem:has-text("cut off")');
  assert.deepEqual({ ...(await open("terrain.vagary")), token: 0 }, { ...before, token: 0 });
  writeFileSync(`${folder}/mine.txt`, "0?1\n011\n000\n");
  assert.equal((await open("mine.txt")).draft, "0?1011000");
}

async function touch(page) {
  const at = (x, y) => tile(page, 3, x, y);
  const tap = async () => page.touchscreen.tap(...(await at(1, 1)));
  assert.equal((await act(page, tap)).draft, "1?1011000");
  const session = await page.context().newCDPSession(page);
  const finger = (type, ...points) =>
    session.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: points.map(([x, y]) => ({ x, y })),
    });
  const swiped = await act(page, async () => {
    await finger("touchStart", await at(1, 3));
    await finger("touchMove", await at(1, 1));
    // A finger that lifts while moving starts a fling, and the next tap would only stop it.
    await page.waitForTimeout(200);
    await finger("touchMove", await at(1, 1));
    await finger("touchEnd");
  });
  assert.equal(swiped.draft, "1?1111100");
  await shoot(page, "phone-editor");
  await act(page, () => page.tap("#generate"));
  assert.equal((await act(page, () => page.tap('#candidates [value="5"]'))).steps[5].selected, 5);
  await shoot(page, "phone");
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 390));
}

await run(async () => {
  const page = await visit({ viewport: { width: 1360, height: 820 } });
  for (const stage of [paint, refine, finish, saveAndOpen]) await stage(page);
  await touch(
    await visit({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true }),
  );
});
