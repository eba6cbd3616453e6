// The page under a user's hands: typing, dragging and opening a file, with the browser's own input events.

import { setTimeout as sleep } from "node:timers/promises";
import { CONFORMANCE, cycle, lattice, model } from "./documents.js";
import { duration } from "./figures.js";
import { saved } from "./process.js";
import { nextVerdict } from "./site.js";

/** @typedef {import("./site.js").Site} Site */

const KEYS = ["1", "Backspace", "2", "Backspace", "3", "Backspace"];
const DRAG_MILLISECONDS = 3000;
/** Twice for each frame, as a mouse does. */
const MOVES_A_SECOND = 120;

/**
 * Each key changes the entry's first model and leaves its verdict: it renames an unreachable state,
 * or changes a comment in NuSMV text.
 * @param {Site} site
 * @param {import("./cases.js").Case} entry
 * @returns {Promise<number[]>} The time from each key to the painted verdict.
 */
export function timeEdits(site, entry) {
  return site.visit(`${site.url}#example=${entry.name}`, async (page) => {
    await nextVerdict(page, entry.verdict);
    await page.getByRole("tab", { name: "Text" }).click();
    const field = page.locator("#text");
    const opening = /^model .*(\{|""")$/m.exec(await field.inputValue());
    if (!opening) throw new Error("no line opens a model");
    await field.focus();
    await field.evaluate(
      (area, at) => /** @type {HTMLTextAreaElement} */ (area).setSelectionRange(at, at),
      opening.index + opening[0].length,
    );
    await page.keyboard.insertText(opening[1] === "{" ? "\n  spare" : "\n-- spare");
    await nextVerdict(page, entry.verdict);
    const delays = [];
    for (const key of KEYS) {
      await page.keyboard.press(key);
      const { paintedAt, lastKeyAt } = await nextVerdict(page, entry.verdict);
      delays.push(paintedAt - lastKeyAt);
    }
    return delays;
  });
}

/**
 * Runs in the browser: notes the time of each frame that shows the state in a new place.
 * @param {Element} state
 */
function recordFrames(state) {
  const record = { frames: /** @type {number[]} */ ([]), moves: 0 };
  const outline = () => ["x", "y"].map((axis) => state.querySelector(".body")?.getAttribute(axis)).join();
  let place = outline();
  addEventListener("pointermove", () => record.moves++, { capture: true });
  requestAnimationFrame(function onFrame(time) {
    if (outline() !== place) record.frames.push(time);
    place = outline();
    requestAnimationFrame(onFrame);
  });
  return record;
}

/**
 * Drags a state of a 200-state drawing round a circle.
 * @param {Site} site
 */
export function timeDragging(site) {
  return site.visit(site.url, async (page) => {
    await nextVerdict(page);
    await page.setInputFiles("#files", saved("lattice.lockstep", lattice()));
    await nextVerdict(page, "holds");
    const state = page.locator("[data-state=s90]");
    await state.hover();
    const box = await state.locator(".body").boundingBox();
    const drawn = await page.locator("[data-state]").count();
    if (!box || drawn !== 200) throw new Error(`${drawn} states are drawn, not 200`);

    const session = await page.context().newCDPSession(page);
    await session.send("Performance.enable");
    const busyTime = async () => {
      const { metrics } = await session.send("Performance.getMetrics");
      return 1000 * (metrics.find(({ name }) => name === "TaskDuration")?.value ?? NaN);
    };
    const mouse = (/** @type {"mousePressed" | "mouseMoved"} */ type, /** @type {number} */ angle) => {
      const [x, y] = [box.x + box.width / 2 + 80 * Math.sin(angle), box.y + box.height / 2 + 80 * (1 - Math.cos(angle))];
      return session.send("Input.dispatchMouseEvent", { type, x, y, button: "left", buttons: 1, clickCount: 1 });
    };
    await mouse("mousePressed", 0);
    const recording = await state.evaluateHandle(recordFrames);
    const busyBefore = await busyTime();
    // A hand does not wait for the page, so neither do the moves.
    const sent = [];
    for (const started = performance.now(); performance.now() - started < DRAG_MILLISECONDS; ) {
      sent.push(mouse("mouseMoved", (performance.now() - started) / 200));
      await sleep(1000 / MOVES_A_SECOND);
    }
    await Promise.all(sent);
    const busy = (await busyTime()) - busyBefore;
    const { frames, moves } = await recording.jsonValue();
    if (frames.length < 2) throw new Error("the state did not follow the pointer");
    const rate = (1000 * (frames.length - 1)) / (frames[frames.length - 1] - frames[0]);
    return `${rate.toFixed(1)} frames a second; ${duration(busy / moves)} of the main thread a move`;
  });
}

/**
 * Opens a document of 100,000 states through the file picker.
 * @param {Site} site
 */
export function timeOpening(site) {
  return site.visit(site.url, async (page) => {
    const file = saved("cycle.lockstep", model("M", [0], cycle(100_000)) + CONFORMANCE);
    await nextVerdict(page);
    const recording = await page.evaluateHandle(() => {
      const record = { pickedAt: NaN, tasks: /** @type {number[]} */ ([]) };
      addEventListener("change", (event) => (record.pickedAt = event.timeStamp), { capture: true });
      const note = (/** @type {PerformanceObserverEntryList} */ list) =>
        record.tasks.push(...list.getEntries().map((task) => task.duration));
      new PerformanceObserver(note).observe({ type: "longtask" });
      return record;
    });
    await page.setInputFiles("#files", file);
    const { paintedAt } = await nextVerdict(page, "holds");
    // Saving the document, and starting the playback, come after the verdict.
    await sleep(2000);
    const { pickedAt, tasks } = await recording.jsonValue();
    const longest = tasks.length > 0 ? duration(Math.max(...tasks)) : "under 50 ms";
    return `${duration(paintedAt - pickedAt)}; the longest main-thread task takes ${longest}`;
  });
}
