// The site as it is handed out: its archive, its size, its manual, its preview, and life without a network.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after } from "node:test";
import { gzipSync } from "node:zlib";
import { serveFolder } from "../../scripts/lib/static-server.js";
import { endless, pair } from "./documents.js";
import { pageTest, run, scratch, site, siteFolder } from "./site.js";
import { eventually, link } from "./tab.js";

const hosted = join(scratch, "hosted");
mkdirSync(hosted);
run("tar", ["-xzf", "target/lockstep-site.tar.gz", "-C", hosted]);
const host = await serveFolder(hosted, { path: "/~class/" });
after(host.close);

pageTest("what the first verdict needs comes to at most 1.25 MB gzipped", async (open) => {
  // Only the server hears the requests of the page and of its worker alike.
  const files = new Set();
  const note = ({ url }) => files.add(url.slice(new URL(site.url).pathname.length) || "index.html");
  site.server.on("request", note);
  await open();
  site.server.off("request", note);
  assert.ok([...files].filter((name) => name.endsWith(".wasm")).length >= 2, "the page and the worker are both counted");
  const bytes = [...files].reduce((sum, name) => sum + gzipSync(readFileSync(join(siteFolder, name))).length, 0);
  console.log(`the first verdict needs ${Math.round(bytes / 1000)} kB`);
  assert.ok(bytes <= 1_250_000, `${bytes} bytes`);
});

pageTest("the help links to each page of the manual, and the policy lets no script in", async (open) => {
  const tab = await open();
  await tab.press("?");
  const links = await tab.page.locator("dialog a").evaluateAll((all) => all.map((each) => each.href));
  assert.ok(links.length > 7);
  for (const address of links) assert.match(await (await fetch(address)).text(), /<h1>/, address);
  assert.match(await (await fetch(links.at(-1))).text(), /splr.*\n.*MPL-2\.0/);
  await assert.rejects(tab.page.addScriptTag({ content: "window.ran = true" }));
}, { expectedFaults: /Content Security Policy/ });

pageTest("while it loads, or with WebAssembly off, the page says so", async (_, context) => {
  const waiting = await context.newPage();
  await waiting.route("**/*.wasm", () => {});
  await waiting.goto(site.url, { waitUntil: "commit" });
  await waiting.getByText("Loading Lockstep").waitFor();

  const without = await context.newPage();
  await without.addInitScript(() => delete window.WebAssembly);
  await without.goto(site.url);
  await without.getByText("needs WebAssembly").waitFor();
}, { expectedFaults: /WebAssembly/ });

const releaseOf = (tab) => tab.page.getAttribute("meta[name=lockstep-release]", "content");
const isCached = async (tab, id) => (await tab.page.evaluate(() => caches.keys())).some((name) => name.endsWith(id));

/** Replaces the hosted release by one whose worker lives elsewhere, as after a change to the checker. */
function publish(old, fresh) {
  const worker = readdirSync(hosted).find((name) => name.startsWith("worker-"));
  renameSync(join(hosted, worker), join(hosted, `worker-${fresh}`));
  for (const name of ["index.html", "offline.js"]) {
    const text = readFileSync(join(hosted, name), "utf8");
    writeFileSync(join(hosted, name), text.replaceAll(old, fresh).replaceAll(worker, `worker-${fresh}`));
  }
}

pageTest("the archive works offline after one visit, and a new release replaces it whole", async (open, context) => {
  const oldTab = await open(link(pair));
  await oldTab.page.getByLabel("Title").fill("Kept");
  await eventually(async () => assert.ok(await oldTab.page.evaluate(() => navigator.serviceWorker.controller)));
  const session = await context.newCDPSession(oldTab.page);
  const { installabilityErrors } = await session.send("Page.getInstallabilityErrors");
  assert.deepEqual(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito"), []);

  publish(await releaseOf(oldTab), "next");
  const newTab = await open();
  assert.equal(await releaseOf(newTab), "next");
  await eventually(async () => assert.ok(await isCached(newTab, "next")));

  // The old tab needs a second worker, of a release that the server no longer has.
  await oldTab.button("New").click();
  await oldTab.setText(endless());
  await oldTab.button("Stop").click();
  await oldTab.setText(pair);
  await oldTab.expect("holds");
  assert.doesNotMatch(oldTab.page.workers().at(-1).url(), /worker-next/);

  host.close();
  const offline = await open("#example=gcw");
  await offline.expect("holds");
  assert.match(offline.page.workers()[0].url(), /worker-next/);
  await (await open("#example=timer-gate")).expect("holds");
  await offline.choose("Open", "Recent documents");
  await offline.page.getByText("Kept").waitFor();
}, { baseURL: host.url, serviceWorkers: "allow", expectedFaults: /ERR_CONNECTION|ERR_FAILED/ });

pageTest("scripts/serve gives the whole page: verdicts, the policy, the manual, and life offline", async (open) => {
  const server = spawn("scripts/serve", ["0"], { stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(server, "exit");
  let address;
  try {
    const [announcement] = await Promise.race([once(server.stdout, "data"), ended]);
    const [, port] = /localhost:(\d+)/.exec(announcement) ?? assert.fail(`scripts/serve ended with ${announcement}`);
    address = `${port}/#example=gcw`;
    const tab = await open(address);
    await tab.expect("holds");
    await assert.rejects(tab.page.addScriptTag({ content: "window.ran = true" }));
    assert.match(await (await fetch(`http://localhost:${port}/docs/language.html`)).text(), /<h1>/);
    await eventually(async () => assert.ok(await tab.page.evaluate(() => navigator.serviceWorker.controller)));
  } finally {
    server.kill();
    await ended;
  }
  await (await open(address)).expect("holds");
}, { baseURL: "http://localhost:", serviceWorkers: "allow", expectedFaults: /Content Security Policy|ERR_CONNECTION|ERR_FAILED/ });
