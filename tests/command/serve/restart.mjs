// Stops and starts the terrain page's server under an open tab, and downloads a large heightmap.
import assert from "node:assert/strict";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { download, folder, run, serve, shoot, visit } from "./browser.mjs";

let server;
const work = async () => (await fetch(`${server.url}/api/work`)).json();

async function restarts(page) {
  await page.click('#templates [value="I1"]');
  await page.click("#generate");
  await page.waitForSelector('#history [value="1"][aria-current=true]');
  await page.waitForSelector('#saving:text-is("Saved in terrain.served.vagary")');
  const before = await work();
  server = await server.restart();
  assert.deepEqual((await work()).candidates, before.candidates);
  assert.ok((await download(page, "#save")).length > 5000);

  server = await server.restart(["serve", "--work", "other/work.vagary"]);
  page.once("download", () => assert.fail("an empty save was downloaded"));
  await page.click("#save");
  await page.waitForSelector('#problem:has-text("Nothing was downloaded")');
  page.removeAllListeners("download");
}

async function failingToSave(page) {
  writeFileSync(`${folder}/other`, "a file, where the folder should be");
  await page.click('#templates [value="S1"]');
  await page.waitForSelector("#unsaved");
  assert.equal(await page.textContent("#saving"), "");
  await shoot(page, "unsaved");
  rmSync(`${folder}/other`);
  mkdirSync(`${folder}/other`);
  await page.click('#templates [value="L1"]');
  await page.waitForSelector("#unsaved", { state: "hidden" });
  await page.click("#new");
  await page.waitForSelector('#notice:has-text("other/work-2.vagary")');
  assert.ok(existsSync(`${folder}/other/work-2.vagary`));
}

async function finishing(page) {
  server = await server.restart(["serve", "--jobs", "1"]);
  await page.reload();
  await page.click("#finish");
  assert.match(await page.textContent("#files .primary"), /Unreal/);
  assert.equal(await page.getAttribute("#sizes [aria-pressed=true]", "title"), "Unreal");
  await page.click('#sizes [value="1025"]');
  assert.match(await page.textContent("#files .primary"), /Unity/);
  await page.fill("#size", "5000");
  assert.match(await page.textContent("#size-problem"), /from 1 to 4097/);
  await page.fill("#size", "4097");

  // The server is not asked how far it has come, so that the file is still being made on any machine.
  await page.route("**/api/progress", (route) => route.fulfill({ json: { share: 0.4 } }));
  await page.click('[data-file="heightmap.exr"]');
  await page.waitForSelector('#export-note:has-text("40%")');
  await shoot(page, "making");
  await page.click("#cancel");
  await page.waitForSelector("#making", { state: "hidden" });
  await page.unroute("**/api/progress");
  await page.fill("#size", "33");
  assert.equal((await download(page, "#files .primary")).length, 2 * 33 * 33);
}

await run(async () => {
  server = await serve(["serve"]);
  const page = await visit({ viewport: { width: 1360, height: 820 } }, server.url);
  for (const stage of [restarts, failingToSave, finishing]) await stage(page);
});
