// The built site in Chromium, and a stopwatch for its verdict.

import { launchChromium } from "../scripts/lib/browsers.js";
import { serveFolder } from "../scripts/lib/static-server.js";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {Awaited<ReturnType<typeof openSite>>} Site */

/** A page that waits this long, in milliseconds, has failed. */
const PATIENCE = 120_000;

/** @param {string} folder */
export async function openSite(folder) {
  const browser = await launchChromium();
  const server = await serveFolder(folder, { gzip: true });
  return {
    url: server.url,
    version: browser.version(),
    /**
     * Each page has a profile of its own, with nothing cached or saved.
     * @template T
     * @param {string} address
     * @param {(page: Page) => Promise<T>} use
     */
    async visit(address, use) {
      const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, serviceWorkers: "block" });
      page.setDefaultTimeout(PATIENCE);
      await page.addInitScript(recordVerdicts);
      await page.goto(address);
      return use(page).finally(() => page.close());
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

/**
 * A verdict that ended a check. Times count from the start of the page's navigation.
 * @typedef {{verdict: string, paintedAt: number, lastKeyAt: number}} Painted
 */

/** @typedef {Window & typeof globalThis & {painted: Painted[]}} Watched */

/** Runs in the browser, before the page's own scripts. */
function recordVerdicts() {
  const painted = (/** @type {Watched} */ (window).painted = /** @type {Painted[]} */ ([]));
  let [shown, lastKeyAt] = ["checking", 0];
  addEventListener("keydown", (event) => (lastKeyAt = event.timeStamp), { capture: true });
  const observer = new MutationObserver(() => {
    const verdict = document.getElementById("verdict")?.dataset.verdict ?? "checking";
    if (shown === "checking" && verdict !== "checking") {
      // A message that is posted as a frame begins arrives once that frame is painted.
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => painted.push({ verdict, paintedAt: performance.now(), lastKeyAt });
      requestAnimationFrame(() => port2.postMessage(null));
    }
    shown = verdict;
  });
  observer.observe(document, { subtree: true, childList: true, attributeFilter: ["data-verdict"] });
}

/**
 * Waits for a new check to paint its verdict, and then for that check to end.
 * @param {Page} page
 * @param {string} [expected] Either `holds` or `violated` will do without it.
 * @returns {Promise<Painted>}
 */
export async function nextVerdict(page, expected) {
  const take = () => !document.querySelector(".question .late") && /** @type {Watched} */ (window).painted.shift();
  const painted = /** @type {Painted} */ (await (await page.waitForFunction(take, null, { polling: 20 })).jsonValue());
  if (!(expected ? [expected] : ["holds", "violated"]).includes(painted.verdict)) {
    throw new Error(`wrong verdict: "${await page.textContent("#verdict")}", not ${expected ?? "an answer"}`);
  }
  return painted;
}
