// The program behind `scripts/cases`.

import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { binary, findMiss, runCase, witnessSize } from "./case-answer.js";
import { readCases } from "./case-list.js";

const USAGE = `Usage: scripts/cases [OPTIONS] FOLDER|FILE.tsv...

Runs each case where it lies, and compares verdict, method and size.
A folder stands for every expected.tsv below it.

  --engine NAME             overrule each check's engine; exact compares verdicts only
  --timeout SECONDS         the time allowed for each case (60)
  --filter PATTERN          only the cases whose names match this regular expression
  --no-minimize             keep the first witness, and compare verdicts only
  --most-unchecked N        fail if more verdicts than this have no proof

The program is $LOCKSTEP, or else target/release/lockstep.`;

/** @param {string[]} args */
export function main(args) {
  try {
    process.exitCode = run(args);
  } catch (error) {
    console.error(`error: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = 2;
  }
}

/**
 * @param {string[]} args
 * @returns {number} The exit status.
 */
function run(args) {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      engine: { type: "string" },
      timeout: { type: "string", default: "60" },
      filter: { type: "string", default: "" },
      "no-minimize": { type: "boolean", default: false },
      "most-unchecked": { type: "string", default: "Infinity" },
      help: { type: "boolean", short: "h", default: false },
    },
  });
  if (values.help || positionals.length === 0) {
    console.log(USAGE);
    return values.help ? 0 : 2;
  }
  const seconds = Number(values.timeout);
  if (!(seconds > 0 && seconds < 1e6)) throw new Error("--timeout takes a number of seconds");
  const mostUnchecked = Number(values["most-unchecked"]);
  if (!(mostUnchecked >= 0)) throw new Error("--most-unchecked takes a number");
  if (!existsSync(binary)) throw new Error(`${binary} is missing: run \`cargo build --release\``);
  const filter = new RegExp(values.filter);
  const cases = positionals.flatMap(readCases).filter(({ name }) => filter.test(name));
  if (cases.length === 0) throw new Error("there is no case to run");

  const options = [
    ...(values.engine ? ["--engine", values.engine] : []),
    ...(values["no-minimize"] ? ["--no-minimize"] : []),
  ];
  const verdictOnly = values["no-minimize"] || values.engine === "exact";
  const width = Math.max(...cases.map(({ name }) => name.length));
  let [failed, unchecked] = [0, 0];
  for (const [index, testCase] of cases.entries()) {
    if (testCase.list !== cases[index - 1]?.list) console.log(testCase.list);
    const { answer, milliseconds } = runCase(testCase, options, seconds);
    const miss = findMiss(testCase, answer, verdictOnly);
    if (miss) failed += 1;
    else if (!answer.checked) unchecked += 1;
    const cells = [
      miss ? "FAIL" : "ok  ",
      testCase.name.padEnd(width),
      answer.verdict.padEnd(8),
      (answer.method ?? "").padEnd(15),
      String(witnessSize(answer) ?? "").padStart(6),
      `${milliseconds.toFixed(1)} ms`.padStart(11),
      miss ?? (answer.checked ? "" : "unchecked"),
    ];
    console.log(`  ${cells.join("  ")}`.trimEnd());
  }
  console.log(`${cases.length - failed} passed, ${failed} failed; ${unchecked} unchecked`);
  return failed === 0 && unchecked <= mostUnchecked ? 0 : 1;
}
