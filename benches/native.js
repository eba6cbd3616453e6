// Cases as native processes: alone, or side by side with another build.

import { binary, findMiss, witnessSize } from "../scripts/lib/case-answer.js";
import { converted, NUSMV, refuseWrong } from "./cases.js";
import { elapsed } from "./figures.js";
import { measure, runOnce, timeInTurns } from "./process.js";

/** @typedef {import("./cases.js").Case} Case */
/** @typedef {import("./options.js").Options} Options */

/**
 * @param {string} program
 * @param {Case} testCase
 * @param {Options} options
 * @param {typeof measure} time
 */
function check(program, testCase, { limit, verdictOnly, proves }, time) {
  // Another build may be too old to know the second flag.
  const flags = [...(verdictOnly ? ["--no-minimize"] : []), ...(proves || program !== binary ? [] : ["--no-proof"])];
  const run = time([program, "check", "--json", ...flags, ...testCase.inputs], limit);
  if (!run.stopped && !run.stdout) throw new Error(`${program} gave no answer, and status ${run.status}: ${run.stderr.trim()}`);
  /** @type {import("../scripts/lib/case-answer.js").Answer} */
  const answer = run.stopped ? { verdict: "unknown", reason: "stopped" } : JSON.parse(run.stdout).checks[0];
  refuseWrong(answer.verdict, testCase.verdict);
  const witness = [answer.method, witnessSize(answer)].join(" ").trim();
  return { ...run, verdict: answer.verdict, witness, miss: findMiss(testCase, answer, verdictOnly) };
}

/**
 * @param {Case} testCase
 * @param {Options} options
 */
export function runNatively(testCase, options) {
  if (testCase.suite === NUSMV) {
    const states = converted(testCase, "autohyper").match(/^State:/gm)?.length;
    if (states !== 100_000) throw new Error(`the model has ${states} states, not 100,000`);
  }
  return check(binary, testCase, options, measure);
}

/**
 * How many SAT queries the check makes, and the clauses of the largest.
 * @param {Case} testCase
 * @param {Options} options
 */
export function countQueries({ inputs }, { limit }) {
  const run = runOnce([binary, "check", "--evidence", ...inputs], limit);
  if (run.stopped) return {};
  /** @type {{clauses: number}[]} */
  const queries = JSON.parse(run.stdout).checks[0].queries;
  return { queries: queries.length, "most clauses": Math.max(...queries.map(({ clauses }) => clauses)) };
}

/**
 * @param {string} otherProgram
 * @param {Case} testCase
 * @param {Options} options
 */
export function runSideBySide(otherProgram, testCase, options) {
  const [own, other] = [binary, otherProgram].map((program) => check(program, testCase, options, runOnce));
  refuseWrong(own.verdict, other.verdict);
  if (!own.stopped && !other.stopped) {
    const rounds = Math.min(50, 5 + Math.floor(1000 / (own.time + other.time)));
    // Noise only ever adds time, so the quickest runs give the steadiest ratio.
    [own.time, other.time] = timeInTurns([own, other], rounds).map((times) => Math.min(...times));
  }
  const [answer, otherAnswer] = [own, other].map(({ verdict, witness }) => `${verdict} ${witness}`);
  const ratio = own.time / other.time;
  const same = answer === otherAnswer ? "yes" : `**no**: ${otherAnswer}`;
  return { ratio, row: { answer, "the same": same, "this build": elapsed(own), "the other": elapsed(other), ratio: ratio.toFixed(2) } };
}
