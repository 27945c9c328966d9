// Stars one of some words that the REPL has opened, and goes back to it.
import assert from "node:assert/strict";
import { run, visit } from "../serve/browser.mjs";

await run(async () => {
  const page = await visit({});
  await page.locator("#results .card", { hasText: "<b>a</b>" }).locator(".star").click();
  const words = await page.locator("#results pre").allTextContents();
  assert.deepEqual(words.sort(), ["&amp;", "<b>a</b>", "c"]);
  await page.click("#done");
  await page.waitForSelector("body[inert]");
});
