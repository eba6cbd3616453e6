// Reads a check Q A. Q B. G Pred from Lockstep's own export for AutoHyper, where states and symbols
// are numbers and every operand of the formula has brackets.

import { readFileSync } from "node:fs";
import { converted } from "./cases.js";
import { scratch } from "./process.js";

/**
 * @typedef {object} Model
 * @property {number[]} initial
 * @property {{labels: Map<string, string>, successors: number[]}[]} states
 */

/**
 * A variable of the first or second trace, or an operator with its operands.
 * @typedef {{variable: string, side: number} | {operator: string, operands: Predicate[]}} Predicate
 */

/** @typedef {{startsWithForall: boolean, models: Model[], predicate: Predicate}} Problem */

/**
 * @param {{inputs: string[]}} testCase
 * @returns {Problem}
 */
export function readProblem(testCase) {
  const paths = converted(testCase, "autohyper", "--output", `${scratch}/export`).trim().split("\n");
  const texts = paths.map((path) => readFileSync(path, "utf8"));
  const formula = texts.pop() ?? "";
  const parts = /^(forall|exists) (\w+)\. (?!\1)(?:forall|exists) (\w+)\. (.*)/.exec(formula);
  if (!parts) throw new Error(`the paper has no encoding for ${formula}`);
  const [, quantifier, first, second, body] = parts;
  return {
    startsWithForall: quantifier === "forall",
    models: [texts[0], texts[1] ?? texts[0]].map(readModel),
    predicate: invariantOf(readPredicate(`(${body})`, [first, second])),
  };
}

/**
 * `G a & G b` is `G (a & b)`.
 * @param {Predicate} body
 * @returns {Predicate}
 */
function invariantOf(body) {
  if (!("operator" in body) || !["G", "&"].includes(body.operator)) throw new Error("the paper encodes only invariants");
  return body.operator === "G" ? body.operands[0] : { ...body, operands: body.operands.map(invariantOf) };
}

/**
 * @param {string} text
 * @returns {Model}
 */
function readModel(text) {
  const numbers = (/** @type {string} */ line) => line.trim().split(" ").map(Number);
  const states = [...text.matchAll(/^State: \d+ (.*)\n(.*)/gm)].map(([, labels, successors]) => ({
    labels: new Map([...labels.matchAll(/\("(.*?)" (.*?)\)/g)].map(([, name, value]) => [name, value])),
    successors: numbers(successors),
  }));
  return { initial: numbers(text.split("\nInit:")[1].split("\n")[0]), states };
}

/**
 * @param {string} text
 * @param {string[]} traces
 * @returns {Predicate}
 */
function readPredicate(text, traces) {
  const tokens = text.match(/"[^"]*"_\w+|<->|->|!=|\S/g) ?? [];
  /** @returns {Predicate} */
  function operand() {
    const token = tokens.shift() ?? "";
    if (token === "!" || token === "G") return { operator: token, operands: [operand()] };
    if (token === "(" || token === "{") {
      const operands = [operand()];
      const operator = tokens[0] ?? "";
      while (!")}".includes(tokens.shift() ?? "")) operands.push(operand());
      return operands.length > 1 ? { operator, operands } : operands[0];
    }
    const [, variable, trace] = /^"(.*)"_(\w+)$/.exec(token) ?? [];
    if (!variable) throw new Error(`the baseline does not read \`${token}\` in ${text}`);
    return { variable, side: traces.indexOf(trace) };
  }
  return operand();
}
