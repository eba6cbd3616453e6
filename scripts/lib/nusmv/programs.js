// Runs Lockstep and NuSMV on a file, and reads their verdicts.

import { spawnSync } from "node:child_process";
import { dirname } from "node:path";
import { binary } from "../case-answer.js";

/**
 * @typedef {object} Verdict
 * @property {"LTLSPEC" | "INVARSPEC"} kind
 * @property {string} name With its instance, as in `p0.spec3`. Empty if it has none.
 * @property {string} verdict
 */

/** @typedef {{verdicts: Verdict[], error?: undefined} | {verdicts?: undefined, error: string}} Run */

const SECONDS = 20;
const nusmv = process.env["NUSMV"] ?? "NuSMV";

/** @param {string[]} args */
export function lockstep(...args) {
  const run = spawnSync(binary, args, { encoding: "utf8", maxBuffer: Infinity });
  if (run.error) throw run.error;
  const isDone = run.status !== null && [0, 1, 3].includes(run.status);
  return { output: run.stdout, error: isDone ? undefined : (run.stderr.match(/^error: .*/m)?.[0] ?? `status ${run.status ?? run.signal}`) };
}

/**
 * The verdicts on a document's checks, or on a NuSMV file's own specifications.
 * @param {string} file
 * @returns {Run}
 */
export function runLockstep(file) {
  const { output, error } = lockstep("check", file, "--json", "--no-minimize", "--timeout", String(SECONDS));
  if (error) return { error };
  const notes = [...lockstep("convert", file, "--to", "lockstep").output.matchAll(/^ {2}note "(LTLSPEC|INVARSPEC) (?:NAME (\S+) :=)?.*?(?:, in (\S+))?"$/gm)];
  /** @type {{verdict: string}[]} */
  const checks = JSON.parse(output).checks;
  /** @type {Verdict[]} */
  const verdicts = checks.map(({ verdict }, index) => {
    const [, kind, name, instance] = notes[index] ?? [];
    return { kind: kind === "INVARSPEC" ? kind : "LTLSPEC", name: name ? [instance, name].filter(Boolean).join(".") : "", verdict };
  });
  return { verdicts };
}

/**
 * @param {string} file
 * @returns {Run} The error is "timeout" if it took too long.
 */
export function runNusmv(file) {
  const run = spawnSync(nusmv, ["-int", "-dcx", file], {
    input: "set on_failure_script_quits\ngo\ncheck_ltlspec\ncheck_invar\nshow_property\nquit\n",
    encoding: "utf8",
    maxBuffer: Infinity,
    timeout: SECONDS * 1000,
    // The copy in pyboolnet has its own readline beside it.
    env: { ...process.env, LD_LIBRARY_PATH: dirname(nusmv) },
  });
  if (run.error && run.signal === null) throw run.error;
  if (run.error) return { error: "timeout" };
  const rows = [...run.stdout.matchAll(/^ +\[(LTL|Invar) +(\w+) +\S+ +(\S+)\]/gm)];
  const complaints = run.stderr.split("\n").filter((line) => line.trim() && !/WARNING|\*\*\*|empty|trustable/.test(line));
  const isRefused = run.status !== 0 || /^file |ERROR|undefined|not allowed|input variables/m.test(complaints.join("\n"));
  if (isRefused || rows.some((row) => row[2] === "Unchecked")) return { error: complaints[0] ?? `status ${run.status ?? run.signal}` };
  /** @type {Verdict[]} */
  const verdicts = rows.map(([, kind, status, name]) => ({
    kind: kind === "LTL" ? "LTLSPEC" : /** @type {const} */ ("INVARSPEC"),
    name: name === "N/A" ? "" : (name ?? ""),
    verdict: status === "True" ? "holds" : "violated",
  }));
  return { verdicts };
}
