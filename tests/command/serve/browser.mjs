// Headless Chromium, for a script that is run as: node SCRIPT TOOLS CHROMIUM URL FOLDER.
// In place of URL may be the path of `vagary`, for a script that starts its own servers.
// Downloads go to FOLDER, and so do screenshots unless VAGARY_SCREENSHOTS names another.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";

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

const servers = new Set();

// Starts `vagary` in FOLDER. Gives { url, stop, restart }; a restart keeps the port.
export async function serve(words, port = 0) {
  const child = spawn(resolve(url), [...words, "--port", port], {
    cwd: folder,
    env: { ...process.env, LD_PRELOAD: process.env.VAGARY_PRELOAD },
    stdio: ["ignore", "pipe", "ignore"],
  });
  const ended = once(child, "exit");
  const server = {
    async stop() {
      servers.delete(server);
      child.kill("SIGINT");
      return (await ended)[0];
    },
    async restart(others = words) {
      await server.stop();
      return serve(others, new URL(server.url).port);
    },
  };
  servers.add(server);
  server.url = `${await Promise.race([once(child.stdout, "data"), ended])}`.match(/http:\S+\d/)[0];
  return server;
}

export async function visit(options, address = url) {
  const page = await (await browser.newContext(options)).newPage();
  page.setDefaultTimeout(Number(process.env.VAGARY_PATIENCE ?? 60000));
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (note) => /Security Policy/.test(note.text()) && problems.push(note.text()));
  page.on(
    "request",
    (request) => request.url().startsWith(address) || problems.push(request.url()),
  );
  page.on("dialog", (dialog) => dialog.accept());
  await page.goto(address);
  await page.waitForSelector("main:not([hidden])");
  return page;
}

export async function shoot(page, name) {
  await page.waitForFunction(() =>
    [...document.querySelectorAll("main img[src], dialog img")].every(
      (img) => !img.checkVisibility() || (img.naturalWidth && img.complete),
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
    for (const server of servers) await server.stop();
  }
}
