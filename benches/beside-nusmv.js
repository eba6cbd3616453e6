// One-trace LTL on large models: Lockstep and the real NuSMV, on the same file.

import { dirname } from "node:path";
import { binary } from "../scripts/lib/case-answer.js";
import { refuseWrong } from "./cases.js";
import { bytes, elapsed } from "./figures.js";
import { LARGE_MODELS } from "./large-models.js";
import { measure, saved } from "./process.js";

export const LARGE_QUESTIONS = LARGE_MODELS.flatMap(({ name, text, questions }) =>
  questions.map(({ kind, formula, verdict }) => ({ name: `${name} ${kind}`, text: `${text}LTLSPEC ${formula}\n`, verdict })),
);

/**
 * @param {typeof LARGE_QUESTIONS[number]} question
 * @param {number} limit
 */
export function runBesideNusmv({ name, text, verdict }, limit) {
  const [file, nusmv] = [saved("large.smv", text), process.env["NUSMV"] ?? "NuSMV"];
  const own = measure([binary, "check", "--json", file], limit);
  const answer = own.stopped ? { verdict: "unknown" } : JSON.parse(own.stdout).checks[0];
  refuseWrong(answer.verdict, verdict);
  // The copy in pyboolnet has its own readline beside it.
  const other = measure(["env", `LD_LIBRARY_PATH=${dirname(nusmv)}`, nusmv, file], limit);
  if (!other.stopped && !other.stdout.includes(verdict === "holds" ? " is true" : " is false")) {
    throw new Error(`NuSMV does not say ${verdict}: ${other.stderr.trim()}`);
  }
  const ratio = own.stopped ? "" : `${other.stopped ? "under " : ""}${(own.time / other.time).toPrecision(2)}`;
  const shown = answer.verdict + (answer.checked === false ? ", unchecked" : "");
  return { case: name, verdict: shown, native: elapsed(own), memory: bytes(own.memory), NuSMV: elapsed(other), "native ÷ NuSMV": ratio };
}
