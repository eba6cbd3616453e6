// Gathers the cases, and sorts them into suites, each of which gets its own tables.

import { join, relative } from "node:path";
import { binary } from "../scripts/lib/case-answer.js";
import { readCases } from "../scripts/lib/case-list.js";
import { counters } from "./documents.js";
import { fromRoot } from "./options.js";
import { outputOf, saved, scratch } from "./process.js";

/** @typedef {import("../scripts/lib/case-list.js").Case & {suite: string}} Case */

export const [PAPER, GALLERY, SCALE, NUSMV] = ["The paper's cases", "The rest of the gallery", "The scale families", "NuSMV"];

/**
 * Whether it is one of the ten in the paper's results table.
 * @param {{name: string}} testCase
 */
export const isFromPaper = ({ name }) => /^((abp|mm|cbf)(-bug)?|(gcw|rp)(-none)?)$/.test(name);

/** As they stand, and so those from the paper under `engine paper`. */
export const galleryCases = () =>
  readCases(fromRoot("www/gallery")).map((each) => ({ ...each, suite: isFromPaper(each) ? PAPER : GALLERY }));

let copies = 0;

/**
 * A copy of the case with this engine, in place of any that it names.
 * @param {Case} testCase
 * @param {string} engine
 * @returns {Case}
 */
export function withEngine(testCase, engine) {
  const text = converted(testCase, "lockstep").replace(/^\s*engine \w+$/m, "");
  return { ...testCase, inputs: [saved(`copy-${copies++}.lockstep`, `${text}\n  engine ${engine}\n`)] };
}

/**
 * @param {import("./options.js").Options} options
 * @returns {Case[]}
 */
export function gatherCases({ lists, scaleTool, seed, filter }) {
  const scale = join(scratch, "scale");
  if (scaleTool) outputOf([scaleTool, scale, seed]);
  const inputs = [saved("counters.lockstep", counters)];
  return [
    ...galleryCases().map((each) => withEngine(each, "auto")),
    ...(scaleTool ? readCases(scale) : []).map((each) => ({ ...each, suite: SCALE })),
    { name: "counters", list: "", inputs, verdict: "holds", method: "", size: "", suite: NUSMV },
    ...lists.flatMap(readCases).map((each) => ({ ...each, suite: relative(".", each.list) })),
  ].filter(({ name }) => filter.test(name));
}

/**
 * @param {{inputs: string[]}} testCase
 * @param {string} format
 * @param {string[]} options
 */
export const converted = ({ inputs }, format, ...options) =>
  outputOf([binary, "convert", "--to", format, ...options, ...inputs]);

/**
 * Throws if a verdict is the opposite of the expected one. `unknown` is not wrong.
 * @param {string} verdict
 * @param {string | undefined} expected
 */
export function refuseWrong(verdict, expected) {
  const isDecided = (/** @type {string | undefined} */ word) => word === "holds" || word === "violated";
  if (isDecided(verdict) && isDecided(expected) && verdict !== expected) {
    throw new Error(`wrong verdict: ${verdict}, not ${expected}`);
  }
}
