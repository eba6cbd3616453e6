// Holds Lockstep against NuSMV on one file, and on one export.

import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { lockstep, runLockstep, runNusmv } from "./programs.js";

/** @typedef {import("./programs.js").Verdict} Verdict */

/** What has been seen so far. */
export class Tally {
  /** @type {Map<string, number>} */
  counts = new Map();
  failures = 0;

  /** @param {string} what */
  count(what, amount = 1) {
    this.counts.set(what, (this.counts.get(what) ?? 0) + amount);
  }

  /**
   * @param {string} file
   * @param {string} why
   */
  fail(file, why) {
    this.failures += 1;
    console.log(`FAIL ${file}: ${why}`);
  }
}

/**
 * Specifications with no name are told apart only by their kinds and their order.
 * @param {Verdict[]} verdicts
 */
function keyed(verdicts) {
  const key = (/** @type {Verdict} */ { kind, name }, /** @type {number} */ index) =>
    name || `${kind} ${verdicts.slice(0, index).filter((it) => it.kind === kind && !it.name).length + 1}`;
  return new Map(verdicts.map((it, index) => [key(it, index), it.verdict]));
}

/**
 * @param {string} file
 * @param {Tally} tally
 * @param {string} folder For scratch files.
 * @param {string} [twin] What NuSMV is given for a generated file. Lockstep must check all of such a file.
 * @returns {Verdict[]} Lockstep's, where they could be compared.
 */
export function compareFile(file, tally, folder, twin) {
  const [theirs, isGenerated] = [runNusmv(twin ?? file), twin !== undefined];
  if (theirs.error !== undefined) {
    tally.count(theirs.error === "timeout" ? "models too slow for NuSMV" : "models that NuSMV refuses, or crashes on");
    return [];
  }
  let ours = runLockstep(file);
  if (!isGenerated && ours.error?.includes("nothing to check")) {
    writeFileSync(join(folder, "true.hq"), "exists A. true");
    const { error } = lockstep("check", file, join(folder, "true.hq"), "--no-minimize", "--timeout", "20");
    ours = error === undefined ? { verdicts: [] } : { error };
  }
  if (ours.error !== undefined) {
    // NuSMV finds everything true of a model with no trace, where Lockstep says that it has none.
    const isEmpty = /has no (trace|initial state)/.test(ours.error) && theirs.verdicts.every((it) => it.kind !== "LTLSPEC" || it.verdict === "holds");
    if (isEmpty) tally.count("models with no trace");
    else if (ours.error.includes("which is the limit")) tally.count("models too large for Lockstep");
    else tally.fail(file, ours.error);
    return [];
  }
  tally.count("models that both read");
  const [own, wanted] = [keyed(ours.verdicts), keyed(theirs.verdicts)];
  if (own.size !== wanted.size) {
    if (isGenerated) tally.fail(file, `Lockstep checks ${own.size} of ${wanted.size} specifications`);
    else tally.count("models with an LTL specification that is skipped, and so not compared");
    return [];
  }
  for (const [name, verdict] of own) {
    if (verdict === wanted.get(name)) tally.count(`specifications on which both say ${verdict}`);
    else if (verdict === "unknown" && !isGenerated) tally.count("specifications left unknown");
    else tally.fail(file, `${name}: Lockstep says ${verdict}, and NuSMV ${wanted.get(name)}`);
  }
  return ours.verdicts;
}

/**
 * An exported one-trace formula, which has every operand in brackets, in NuSMV's syntax.
 * @param {string} formula
 */
function asLtl(formula) {
  const names = (/** @type {string} */ text, /** @type {string} */ form) => text.replace(/"([^"]*)"_\w+/g, form);
  const parts = formula.replace(/^forall \w+\. /, "").split(/(\{[^}]*\}|"[^"]*"_\w+)/);
  // Formulas read words as integers.
  const atom = (/** @type {string} */ part) => (part.startsWith("{") ? `(${names(part.slice(1, -1), "toint($1)")})` : names(part, "$1"));
  const connectives = (/** @type {string} */ part) => part.replaceAll("1", "TRUE").replaceAll("0", "FALSE").replaceAll(" R ", " V ");
  return parts.map((part, index) => (index % 2 ? atom(part) : connectives(part))).join("");
}

/**
 * Exports a check. NuSMV must accept the model, and give the formula the verdict that Lockstep gave.
 * @param {string} file
 * @param {number} index
 * @param {string} verdict
 * @param {Tally} tally
 * @param {string} folder For the exported files.
 */
export function compareExport(file, index, verdict, tally, folder) {
  const { output, error } = lockstep("convert", file, "--to", "smv", "--check", String(index + 1), "--output", folder);
  if (error?.includes("AutoHyper's formulas have no")) return tally.count("exports refused, for `/` or `mod` in the formula");
  const [model, formula] = output.trim().split("\n");
  if (error !== undefined || !model || !formula) return tally.fail(file, `check ${index + 1} is not exported: ${error}`);
  // In a generated model, `main` comes last.
  appendFileSync(model, `\nLTLSPEC ${asLtl(readFileSync(formula, "utf8"))}`);
  const theirs = runNusmv(model);
  const said = theirs.error ?? theirs.verdicts[0]?.verdict;
  const isRewritten = /^ {2}state\w* : 0\.\./m.test(readFileSync(model, "utf8"));
  if (said === verdict) tally.count(`exports with the same verdict, written from ${isRewritten ? "the states" : "their own text"}`);
  else if (said === "timeout") tally.count("exports too slow for NuSMV");
  else tally.fail(file, `the export of check ${index + 1}: Lockstep says ${verdict}, and NuSMV ${said}`);
}
