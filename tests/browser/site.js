// Serves the built site from a sub-path, and gives each test a browser profile of its own.
// A test also fails if the page throws, logs an error, or asks for anything outside the site.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { launchChromium } from "../../scripts/lib/browsers.js";
import { serveFolder } from "../../scripts/lib/static-server.js";
import { Tab } from "./tab.js";

export const siteFolder = process.env.LOCKSTEP_SITE ?? "dist";
export const site = await serveFolder(siteFolder, { path: "/courses/verification/" });
export const scratch = mkdtempSync(join(tmpdir(), "lockstep-"));
const browser = await launchChromium();

after(async () => {
  await browser.close();
  site.close();
  rmSync(scratch, { recursive: true });
});

export const phone = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

/** With the `kind` of pointer that each has. */
export const devices = [
  { device: "laptop", options: {}, kind: "mouse" },
  { device: "phone", options: phone, kind: "touch" },
];

/** `body` gets `open(fragment)`, which opens a tab, and the profile. */
export function pageTest(name, body, options = {}) {
  test(name, async () => {
    const context = await browser.newContext({
      viewport: { width: 1366, height: 768 },
      serviceWorkers: "block",
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    context.setDefaultTimeout(30_000);
    const faults = [];
    const url = options.baseURL ?? site.url;
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("request", (request) => {
      if (!request.url().startsWith(url) && !request.url().startsWith("blob:")) faults.push(request.url());
    });
    const open = async (fragment = "") => {
      const tab = new Tab(await context.newPage());
      await tab.page.goto(url + fragment);
      await tab.settled();
      return tab;
    };
    try {
      await body(open, context);
      assert.deepEqual(faults.filter((fault) => !options.expectedFaults?.test(fault)), []);
    } finally {
      await context.close();
    }
  });
}

export const example = (name) => readFileSync(`www/gallery/${name}.lockstep`, "utf8");

export const gallery = readFileSync("www/gallery/expected.tsv", "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split("\t"))
  .map(([file, verdict, method]) => ({ name: file.replace(".lockstep", ""), verdict, method }));

export const program = process.env.LOCKSTEP ?? "target/debug/lockstep";

const check = (text) => spawnSync(program, ["check", "-", "--json"], { input: text, encoding: "utf8" });

/** What the command line says of the document's first check. */
export const checked = (text) => JSON.parse(check(text).stdout).checks[0];

export const run = (command, args, input) => execFileSync(command, args, { input, encoding: "utf8" });

/** The same as the page's `data-verdict`. */
export function verdictOf(text) {
  return ["holds", "violated", "error", "unknown"][check(text).status];
}

/** Writes a scratch file, and gives its path. */
export function saved(name, content) {
  writeFileSync(join(scratch, name), content);
  return join(scratch, name);
}
