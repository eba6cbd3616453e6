// Asks the command line about one case, and holds its answer against what the list expects.

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** @typedef {import("./case-list.js").Case} Case */

/**
 * The part of `lockstep check --json` that a case can speak of.
 * @typedef {object} Answer
 * @property {string} verdict Also `error`, if the program gave no answer.
 * @property {string} [reason]
 * @property {string} [method]
 * @property {boolean} [checked]
 * @property {Record<string, {prefix: string[], loop: string[]}>} [traces]
 * @property {{states_used: number}} [simulation]
 */

export const binary =
  process.env["LOCKSTEP"] ||
  fileURLToPath(new URL("../../target/release/lockstep", import.meta.url));

/** @type {Record<string, number>} */
const EXIT_STATUS = { holds: 0, violated: 1, unknown: 3 };

/**
 * @param {Case} testCase
 * @param {string[]} options
 * @param {number} seconds The time allowed. A program that far outstays it is ended.
 * @returns {{answer: Answer, milliseconds: number}}
 */
export function runCase(testCase, options, seconds) {
  const started = performance.now();
  const run = spawnSync(
    binary,
    ["check", "--json", "--timeout", String(seconds), ...options, ...testCase.inputs],
    { encoding: "utf8", maxBuffer: 2 ** 30, timeout: Math.ceil((2 * seconds + 10) * 1000) },
  );
  const milliseconds = performance.now() - started;
  const failed = (/** @type {string} */ reason) => ({
    answer: { verdict: "error", reason },
    milliseconds,
  });
  if (run.error) return failed(run.error.message);
  if (!run.stdout) return failed(run.stderr.trim() || `ended by ${run.signal ?? run.status}`);
  /** @type {{checks: Answer[]}} */
  const { checks } = JSON.parse(run.stdout);
  const [answer] = checks;
  if (!answer || checks.length > 1) return failed(`it has ${checks.length} checks, not one`);
  if (run.status !== EXIT_STATUS[answer.verdict]) {
    return failed(`${answer.verdict}, but with exit status ${run.status}`);
  }
  return { answer, milliseconds };
}

/**
 * The states on the witness's path if it has one, and else the ∃ states that it uses.
 * @param {Answer} answer
 * @returns {number | undefined}
 */
export function witnessSize({ traces, simulation }) {
  const [path] = Object.values(traces ?? {});
  return path ? path.prefix.length + path.loop.length : simulation?.states_used;
}

/**
 * What is wrong with the answer. Where no verdict is expected, any will do but `unknown`.
 * @param {Case} expected
 * @param {Answer} answer
 * @param {boolean} verdictOnly
 * @returns {string | undefined}
 */
export function findMiss(expected, answer, verdictOnly) {
  if (answer.reason && answer.verdict !== expected.verdict) return answer.reason;
  if (expected.verdict && answer.verdict !== expected.verdict) return `expected ${expected.verdict}`;
  if (verdictOnly) return undefined;
  if (expected.method && answer.method !== expected.method) return `expected ${expected.method}`;
  const size = witnessSize(answer) ?? Infinity;
  const fits = expected.size.startsWith("<=")
    ? size <= Number(expected.size.slice(2))
    : size === Number(expected.size);
  return !expected.size || fits ? undefined : `expected size ${expected.size}`;
}
