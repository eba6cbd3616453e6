// Runs programs, and measures their wall time and peak memory.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { tabulate } from "./documents.js";
import { median, repeatsAfter } from "./figures.js";

export const scratch = mkdtempSync(join(tmpdir(), "lockstep-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));

/** What `timeout` exits with once it has stopped its program. */
const STOPPED = 124;

/**
 * @param {string} name
 * @param {string} text
 * @returns {string} The file's path.
 */
export function saved(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

/** @param {string[]} command */
function spawn([program, ...args]) {
  const run = spawnSync(program, args, { encoding: "utf8", maxBuffer: 2 ** 30 });
  if (run.error) throw run.error;
  return run;
}

/**
 * What a program prints, which must succeed.
 * @param {string[]} command
 */
export function outputOf(command) {
  const { status, stdout, stderr } = spawn(command);
  if (status !== 0) throw new Error(`${command[0]} failed: ${stderr.trim()}`);
  return stdout;
}

/**
 * @param {string[]} command
 * @param {number} limit In seconds.
 */
export function runOnce(command, limit) {
  const usage = join(scratch, "usage");
  const watched = ["/usr/bin/time", "--quiet", "--format=%M", `--output=${usage}`, "timeout", "--foreground", String(limit)];
  const started = performance.now();
  const { status, stdout, stderr } = spawn([...watched, ...command]);
  const stopped = status === STOPPED;
  const time = stopped ? 1000 * limit : performance.now() - started;
  return { command, time, stopped, status, stdout, stderr, memory: 1024 * Number(readFileSync(usage, "utf8")) };
}

/**
 * Runs the commands again in turns, so that a change in the machine's speed falls on all alike.
 * hyperfine times them, since Node takes longer to start a process than many cases take to run.
 * @param {ReturnType<typeof runOnce>[]} firstRuns
 * @param {number} rounds
 * @returns {number[][]} The times of each.
 */
export function timeInTurns(firstRuns, rounds) {
  const order = tabulate(rounds, (round) => (round % 2 ? firstRuns : firstRuns.toReversed())).flat();
  const lines = order.map(({ command }) => command.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" "));
  const file = join(scratch, "times.json");
  const manner = ["--shell=none", "--ignore-failure", "--output=pipe", "--style=none", "--runs=1"];
  outputOf(["hyperfine", ...manner, `--export-json=${file}`, ...lines]);
  /** @type {{median: number, exit_codes: (number | null)[]}[]} */
  const results = JSON.parse(readFileSync(file, "utf8")).results;
  return firstRuns.map((first) => {
    const own = results.filter((_, index) => order[index] === first);
    if (own.some(({ exit_codes }) => exit_codes[0] !== first.status)) throw new Error("its exit status varies");
    return own.map((result) => 1000 * result.median);
  });
}

/**
 * The first run gives the output and the memory, and the time too if it is slow.
 * @param {string[]} command
 * @param {number} limit In seconds.
 */
export function measure(command, limit) {
  const first = runOnce(command, limit);
  const rounds = first.stopped ? 0 : repeatsAfter(first.time, 21);
  return rounds > 0 ? { ...first, time: median(timeInTurns([first], rounds)[0]) } : first;
}
