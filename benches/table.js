// The table of values, on a trace of 10,000 steps and 100 variables.

import { setTimeout as sleep } from "node:timers/promises";
import { duration } from "./figures.js";
import { saved } from "./process.js";
import { nextVerdict } from "./site.js";

/** @typedef {import("./site.js").Site} Site */

const STEPS = 10_000;
const VARIABLES = 100;
const SCROLL_MILLISECONDS = 3000;
/** A brisk swipe on a touchpad, in pixels a second. */
const SCROLL_SPEED = 3000;

/** A counter, and registers that count along at rates of their own. Most change at every step. */
function longTrace() {
  const registers = Array.from({ length: VARIABLES - 1 }, (_, at) => ({ name: `r${at}`, size: 2 + ((at * 37) % 250) }));
  return `model M smv """
MODULE main
VAR c : 0..${STEPS - 1};
${registers.map(({ name, size }) => `VAR ${name} : 0..${size - 1}; ASSIGN init(${name}) := 0; next(${name}) := c mod ${size};`).join("\n")}
ASSIGN init(c) := 0; next(c) := (c + 1) mod ${STEPS};
"""
check forall A. G c[A] < ${STEPS - 1}
`;
}

/**
 * Opens the trace through the file picker.
 * @param {import("./site.js").Page} page
 * @returns {Promise<number>} The time until its verdict and its table are painted.
 */
async function openTrace(page) {
  await nextVerdict(page);
  const picking = await page.evaluateHandle(() => {
    const record = { at: NaN };
    addEventListener("change", (event) => (record.at = event.timeStamp), { capture: true });
    return record;
  });
  await page.setInputFiles("#files", saved("long-trace.lockstep", longTrace()));
  const { paintedAt } = await nextVerdict(page, "violated");
  const rows = await page.locator(`[data-variable] [data-step="${STEPS - 1}"]`).count();
  if (rows !== VARIABLES) throw new Error(`${rows} variables are shown at the last step, not ${VARIABLES}`);
  return paintedAt - (await picking.jsonValue()).at;
}

/** @param {Site} site */
export const timeLongTrace = (site) => site.visit(site.url, async (page) => duration(await openTrace(page)));

/**
 * Runs in the browser: notes the time of each frame at which the columns reach the right edge of the table.
 * @param {Element} table
 */
function recordFrames(table) {
  const frames = /** @type {number[]} */ ([]);
  requestAnimationFrame(function onFrame(time) {
    const [last, right] = [table.querySelector("thead th:last-child"), table.getBoundingClientRect().right];
    if (last && last.getBoundingClientRect().right >= right - 100) frames.push(time);
    requestAnimationFrame(onFrame);
  });
  return frames;
}

/**
 * Turns the wheel over the enlarged table.
 * @param {Site} site
 */
export function timeScrolling(site) {
  return site.visit(site.url, async (page) => {
    await openTrace(page);
    await page.getByRole("button", { name: "Enlarge the table" }).click();
    await page.keyboard.press("Home");
    const table = page.locator(".timeline");
    await table.hover();
    const session = await page.context().newCDPSession(page);
    const recording = await table.evaluateHandle(recordFrames);
    const turns = [];
    for (let now = performance.now(), end = now + SCROLL_MILLISECONDS; now < end; ) {
      await sleep(16);
      const pixels = ((performance.now() - now) * SCROLL_SPEED) / 1000;
      now = performance.now();
      turns.push(session.send("Input.dispatchMouseEvent", { type: "mouseWheel", x: 600, y: 500, deltaX: pixels, deltaY: 0 }));
    }
    await Promise.all(turns);
    const frames = await recording.jsonValue();
    const distance = await table.evaluate((each) => each.scrollLeft);
    if (distance < (SCROLL_SPEED * SCROLL_MILLISECONDS) / 2000) throw new Error(`it scrolled only ${distance} pixels`);
    return `${((1000 * (frames.length - 1)) / (frames[frames.length - 1] - frames[0])).toFixed(1)} frames a second`;
  });
}
