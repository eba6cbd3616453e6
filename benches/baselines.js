// The two baselines: the paper's encoding on Z3, and Lockstep's own clauses on CaDiCaL.

import { converted } from "./cases.js";
import { readProblem } from "./exported.js";
import { duration, elapsed } from "./figures.js";
import { encode } from "./paper-encoding.js";
import { measure, saved } from "./process.js";
import { withWorker } from "./worker.js";

/**
 * Climbs the ladder of bounds from 1. Its top is the listed size if the check holds, and else the ∃ model's size.
 * Z3 must say `unsat` at every bound, but for the last of a check that holds.
 * @param {import("./cases.js").Case} testCase
 * @param {number} limit
 */
export function runZ3(testCase, limit) {
  const problem = readProblem(testCase);
  const holds = testCase.verdict === "holds";
  const bound = holds ? Number(testCase.size) : problem.models[problem.startsWithForall ? 1 : 0].states.length;
  if (!testCase.verdict || !bound) throw new Error("the list must give its verdict, and the exact size if it holds");
  const result = holds ? "sat" : "unsat";
  const bounds = Array.from({ length: bound }, (_, index) => index + 1);
  const queries = bounds.map((each) => encode(problem, each));
  const run = measure(["z3", saved("query.smt2", queries.join("(reset)\n"))], limit);
  const said = (run.stdout + run.stderr).trim().replaceAll("\n", " ");
  const expected = bounds.map((each) => (each === bound ? result : "unsat")).join(" ");
  if (run.stopped ? !expected.startsWith(said) : said !== expected) throw new Error(`Z3 says "${said}", not "${expected}"`);
  return run;
}

/**
 * CaDiCaL on the query that splr takes longest over, in the worker.
 * @param {import("./worker.js").Host} host
 * @param {import("./cases.js").Case} testCase
 * @param {number} limit
 */
export function runCadical(host, testCase, limit) {
  const text = converted(testCase, "lockstep");
  return withWorker(host, limit, async (ask) => {
    // The first check also compiles splr.
    const warmed = (await ask(text, "Check")) && (await ask(text, "Check"));
    const answered = warmed?.queries.filter(({ satisfiable }) => typeof satisfiable === "boolean");
    if (!answered?.length) return { query: warmed ? "no query was answered" : "the check was stopped" };
    const [query] = answered.sort((a, b) => b.milliseconds - a.milliseconds);
    const dimacs = (await ask(text, { Inspect: [query, "Dimacs"] }))?.dimacs;
    if (!dimacs) return { query: "the export was stopped" };
    const cadical = measure(["cadical", "-q", saved("query.cnf", dimacs)], limit);
    if (!cadical.stopped && cadical.status !== (query.satisfiable ? 10 : 20)) {
      const said = cadical.stdout.split("\n")[0] || cadical.stderr;
      throw new Error(`CaDiCaL disagrees with splr on "${query.goal.text}": ${said}`);
    }
    const { goal, variables, clauses, satisfiable, milliseconds } = query;
    // The browser's clock is no finer.
    const splr = milliseconds < 0.05 ? "under 0.1 ms" : duration(Math.round(10 * milliseconds) / 10);
    return { query: goal.text, variables, clauses, result: satisfiable ? "sat" : "unsat", splr, CaDiCaL: elapsed(cadical) };
  });
}
