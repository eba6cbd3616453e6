// The program behind `scripts/bench`: runs the chosen sections one after another, and prints the tables.

import { cpus, loadavg, totalmem } from "node:os";
import { runCadical, runZ3 } from "./baselines.js";
import { LARGE_QUESTIONS, runBesideNusmv } from "./beside-nusmv.js";
import { GALLERY, galleryCases, gatherCases, isFromPaper, NUSMV, SCALE, withEngine } from "./cases.js";
import { bytes, duration, elapsed, median, percentile } from "./figures.js";
import { timeDragging, timeEdits, timeOpening } from "./interaction.js";
import { timeColdLoad } from "./loading.js";
import { timeMarking } from "./marking.js";
import { countQueries, runNatively, runSideBySide } from "./native.js";
import { messageOf, readOptions, SECTIONS } from "./options.js";
import { outputOf } from "./process.js";
import { attempt, attemptEach, faults, printTable } from "./report.js";
import { timeLongTrace, timeScrolling } from "./table.js";
import { openSite } from "./site.js";
import { runInNewWorker, runInWorker, withHost } from "./worker.js";

/** @typedef {import("./cases.js").Case} Case */
/** @typedef {import("./options.js").Options} Options */

/**
 * The cases of each section that takes any.
 * @param {Options} options
 */
function chooseCases(options) {
  const cases = gatherCases(options);
  const large = LARGE_QUESTIONS.filter(({ name }) => options.sections.includes("large") && options.filter.test(name));
  if (cases.length + large.length === 0) throw new Error("no case matches --filter");
  /** @type {(section: import("./options.js").Section, takes: (each: Case) => boolean) => Case[]} */
  const casesFor = (section, takes) => (options.sections.includes(section) ? cases.filter(takes) : []);
  // The rest of the gallery would add many rows that are all alike.
  const isListed = (/** @type {Case} */ { suite }) => suite !== GALLERY || options.isFiltered || !!options.against;
  const entries = galleryCases().filter(({ name }) => options.filter.test(name));
  return {
    native: cases.filter((each) => isListed(each) && options.sections.includes(each.suite === NUSMV ? "nusmv" : "native")),
    worker: casesFor("worker", isListed),
    ladder: casesFor("ladder", (each) => isFromPaper(each) || /^intro-phi\d$/.test(each.name)).map((each) => withEngine(each, "paper")),
    // Of the pruned queries, those of the `cover` family make a solver work.
    cadical: [
      ...casesFor("cadical", isFromPaper).map((each) => withEngine(each, "paper")),
      ...casesFor("cadical", ({ suite, name }) => suite === SCALE && name.startsWith("cover-")).map((each) => withEngine(each, "sat")),
    ],
    large,
    gallery: options.sections.includes("gallery") ? entries : [],
    edit: options.sections.includes("edit") ? entries : [],
  };
}

/**
 * Prints a table for each suite.
 * @param {string} suffix Of each title.
 * @param {Case[]} cases
 * @param {(each: Case) => object | undefined} cells
 */
function printSuites(suffix, cases, cells) {
  for (const suite of new Set(cases.map((each) => each.suite))) {
    const rows = cases.filter((each) => each.suite === suite).map((each) => ({ case: each.name, ...cells(each) }));
    printTable(suite + suffix, rows);
  }
}

/**
 * @param {string} otherProgram
 * @param {Options} options
 */
async function compare(otherProgram, options) {
  const runs = await attemptEach("against", chooseCases(options).native, (each) => runSideBySide(otherProgram, each, options));
  printSuites("", [...runs.keys()], (each) => runs.get(each)?.row);
  const named = (/** @type {[Case, unknown][]} */ entries) => entries.map(([{ name }]) => name).join(", ") || "none";
  console.log(`Over 10% slower, of ${runs.size} cases: ${named([...runs].filter(([, { ratio }]) => ratio > 1.1))}.`);
  console.log(`Another verdict, method or size: ${named([...runs].filter(([, { row }]) => row["the same"] !== "yes"))}.\n`);
}

/**
 * @param {Options} options
 * @param {string[]} versions Gets those of the programs that were used.
 */
async function measureAll(options, versions) {
  const { sections, limit } = options;
  const cases = chooseCases(options);
  // The native sections come first, so that no browser runs beside them.
  const native = await attemptEach("native", [...cases.native, ...cases.ladder], (each) => runNatively(each, options));
  const large = await attemptEach("large", cases.large, (each) => runBesideNusmv(each, limit));
  const marking = sections.includes("mark") ? await attempt("mark", () => timeMarking(limit)) : undefined;
  // The baseline has no prophecies.
  const z3 = await attemptEach("z3", cases.ladder.filter(isFromPaper), (each) => runZ3(each, limit));
  if (z3.size > 0) versions.push(outputOf(["z3", "--version"]).replace(/version | - .*/gs, ""));
  if (cases.cadical.length > 0) versions.push(`CaDiCaL ${outputOf(["cadical", "--version"]).trim()}`);

  let [worker, cadical, pageRows] = [new Map(), new Map(), /** @type {Parameters<typeof printTable>[1]} */ ([])];
  if (sections.some((section) => SECTIONS[section].includes("site"))) {
    const site = await openSite(options.site);
    versions.push(`Chromium ${site.version}`);
    try {
      await withHost(site, async (host) => {
        const decidable = [...cases.worker, ...cases.ladder].filter((each) => !native.get(each)?.stopped);
        worker = await attemptEach("worker", decidable, (each) => runInWorker(host, each, native.get(each)?.verdict, options));
        cadical = await attemptEach("cadical", cases.cadical, (each) => runCadical(host, each, limit));
        pageRows = slowestEntry(await attemptEach("gallery", cases.gallery, (each) => runInNewWorker(host, each, limit)));
      });
      pageRows.push(...(await measurePage(site, cases.edit, sections)));
    } finally {
      await site.close();
    }
  }

  const listed = [...new Set([...cases.native, ...cases.worker])];
  printSuites("", listed, (each) => caseCells(native.get(each), worker.get(each)));
  printSuites(" under `engine paper`", cases.ladder, (each) => {
    const { witness, native: nativeTime, worker: workerTime, note } = caseCells(native.get(each), worker.get(each));
    const times = { native: nativeTime, worker: workerTime, ...besideZ3(native.get(each), z3.get(each)) };
    return { witness, ...countQueries(each, options), ...times, note };
  });
  printSuites(" beside CaDiCaL", cases.cadical, (each) => cadical.get(each));
  printTable("Large models beside NuSMV", [...large.values()]);
  printTable("Marking", marking ? [marking] : []);
  printTable("The page", pageRows);
}

/**
 * @param {ReturnType<typeof runNatively>} [native]
 * @param {Awaited<ReturnType<typeof runInWorker>>} [worker]
 */
const caseCells = (native, worker) => ({
  verdict: (native ?? worker)?.verdict,
  witness: native?.witness,
  native: native && elapsed(native),
  memory: native && bytes(native.memory),
  worker: worker && elapsed(worker),
  note: native?.miss ?? (native && worker && worker.verdict !== native.verdict ? `${worker.verdict} in the worker` : ""),
});

/**
 * @param {ReturnType<typeof runNatively>} [native]
 * @param {ReturnType<typeof runZ3>} [z3]
 */
const besideZ3 = (native, z3) =>
  native && z3 && { Z3: elapsed(z3), "Z3 ÷ native": `${z3.stopped ? "over " : ""}${(z3.time / native.time).toFixed(0)}` };

/** @param {Map<Case, number>} times */
function slowestEntry(times) {
  const slowest = [...times].sort(([, a], [, b]) => b - a).slice(0, 1);
  const work = `the slowest of ${times.size} gallery entries, to its proof and reason in a new worker`;
  return slowest.map(([{ name }, time]) => ({ work, measured: `${duration(time)} (${name})` }));
}

/**
 * @param {import("./site.js").Site} site
 * @param {Case[]} entries To edit.
 * @param {Options["sections"]} sections
 */
async function measurePage(site, entries, sections) {
  const rows = [];
  const delays = [...(await attemptEach("edit", entries, (each) => timeEdits(site, each))).values()].flat();
  if (delays.length > 0) {
    const measured = `median ${duration(median(delays))}; 95th percentile ${duration(percentile(delays, 95))}`;
    rows.push({ work: `${delays.length} edits in the gallery, each to its verdict`, measured });
  }
  for (const [section, work, time] of /** @type {const} */ ([
    ["drag", "dragging a state in a 200-state drawing", timeDragging],
    ["table", "opening a trace of 10,000 steps and 100 variables", timeLongTrace],
    ["table", "scrolling its table of values", timeScrolling],
    ["load", "a cold load at 10 Mbit/s, to the first verdict", timeColdLoad],
    ["open", "opening a 100,000-state document, to its verdict", timeOpening],
  ])) {
    if (sections.includes(section)) rows.push({ work, measured: await attempt(section, () => time(site)) });
  }
  return rows;
}

try {
  const options = readOptions(process.argv.slice(2));
  const load = loadavg()[0].toFixed(1);
  const setting = [`${cpus()[0]?.model}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`];
  await (options.against ? compare(options.against, options) : measureAll(options, setting));
  console.log(`Measured on ${setting.join("; ")}. The load average was ${load} at the start.`);
  console.log(`Wrong answers and failed runs: ${faults.length}.`);
  for (const fault of faults) console.log(`- ${fault}`);
  process.exitCode = faults.length > 0 ? 1 : 0;
} catch (error) {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 2;
}
