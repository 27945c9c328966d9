// Headless Chromium, for a script that is run as: node SCRIPT TOOLS CHROMIUM URL FOLDER.
// Downloads go to FOLDER, and so do screenshots unless VAGARY_SCREENSHOTS names another.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const [tools, executablePath] = process.argv.slice(2);
export const [url, folder] = process.argv.slice(4);
const { chromium } = createRequire(`${tools}/`)("playwright-core");
const browser = await chromium.launch({
  executablePath,
  chromiumSandbox: process.getuid() !== 0,
  args: ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"].concat(
    "--disable-background-networking",
    "--disable-component-update",
  ),
});
const problems = [];

export async function visit(options) {
  const page = await (await browser.newContext(options)).newPage();
  page.setDefaultTimeout(60000);
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (note) => /Security Policy/.test(note.text()) && problems.push(note.text()));
  page.on("request", (request) => request.url().startsWith(url) || problems.push(request.url()));
  page.on("dialog", (dialog) => dialog.accept());
  await page.goto(url);
  await page.waitForSelector("main:not([hidden])");
  return page;
}

export async function shoot(page, name) {
  await page.waitForFunction(() =>
    [...document.querySelectorAll("main img[src]")].every(
      (img) => img.naturalWidth && img.complete,
    ),
  );
  await page.screenshot({ path: `${process.env.VAGARY_SCREENSHOTS ?? folder}/${name}.png` });
}

export async function download(page, selector) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
  await file.saveAs(`${folder}/${file.suggestedFilename()}`);
  return readFileSync(`${folder}/${file.suggestedFilename()}`);
}

// Runs a flow, which fails if a page has had an error or has asked for anything from elsewhere.
export async function run(flow) {
  try {
    await flow();
    assert.deepEqual(problems, []);
    console.log("the whole flow works");
  } finally {
    await browser.close();
  }
}
