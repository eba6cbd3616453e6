// The program behind `scripts/against-nusmv`.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { seeded } from "../random.js";
import { Tally, compareExport, compareFile } from "./comparisons.js";
import { randomDrawing, randomModel, withLiberty } from "./models.js";
import { runLockstep } from "./programs.js";

const USAGE = `Usage: scripts/against-nusmv [--models N] [--seed N] [--large] [FILE.smv...]

Gives Lockstep and the real NuSMV the same models, and compares their verdicts on each LTLSPEC and
INVARSPEC. With no files the models are random, and exports of them are held against NuSMV too.
The files of a round that fails are kept.

  --models N   how many random models (1000)
  --seed N     the seed of the first one; the others count on from it (0)
  --large      compare each random model again, made too large to list

The programs are $LOCKSTEP, or else target/release/lockstep, and $NUSMV, or else one that is installed for this.`;

const SPECIFICATIONS_IN_MAIN = 8;

/**
 * @param {number} seed
 * @param {Tally} tally
 * @param {string} folder
 */
function compareRandom(seed, tally, folder) {
  const random = seeded(`nusmv ${seed}`);
  const saved = (/** @type {string} */ name, /** @type {string} */ text) => {
    writeFileSync(join(folder, `${seed}-${name}`), text);
    return join(folder, `${seed}-${name}`);
  };
  const exportOne = (/** @type {string} */ file, verdicts = runLockstep(file).verdicts ?? []) => {
    const index = random(verdicts.length || 1);
    const verdict = verdicts[index]?.verdict;
    if (verdict) compareExport(file, index, verdict, tally, `${file}-export`);
  };
  const { text, twin } = randomModel(random, SPECIFICATIONS_IN_MAIN);
  const file = saved("model.smv", text);
  exportOne(file, compareFile(file, tally, folder, saved("twin.smv", twin)));
  // Nothing reads this dial, but it makes the model too large to list.
  if (values.large) compareFile(saved("large.smv", `${text}FROZENVAR large_dial : 0..99999999;\n`), tally, folder, saved("twin.smv", twin));
  // Most specifications add a name to their model, which then is never exported as its own text.
  const plain = `${text.replace(/^(LTLSPEC|INVARSPEC).*\n/gm, "")}VAR seen : boolean; ASSIGN next(seen) := !seen;\nLTLSPEC G F seen\n`;
  exportOne(saved("plain.smv", random(3) ? withLiberty(random, plain) : plain));
  if (seed % 4 === 0) exportOne(saved("drawn.lockstep", randomDrawing(random)));
}

const { values, positionals: files } = parseArgs({
  allowPositionals: true,
  options: { models: { type: "string", default: "1000" }, seed: { type: "string", default: "0" }, large: { type: "boolean" }, help: { type: "boolean" } },
});
const [models, first] = [Number(values.models), Number(values.seed)];
if (values.help || !(Number.isInteger(models) && models > 0 && Number.isInteger(first))) {
  console.log(USAGE);
  process.exit(values.help ? 0 : 2);
}
const [tally, folder] = [new Tally(), mkdtempSync(join(tmpdir(), "lockstep-nusmv-"))];
for (const file of files) compareFile(file, tally, folder);
for (let seed = first; files.length === 0 && seed < first + models; seed++) compareRandom(seed, tally, folder);
for (const what of [...tally.counts.keys()].sort()) console.log(`${String(tally.counts.get(what)).padStart(7)}  ${what}`);
const fewestCompared = files.length > 0 ? 1 : models / 2;
if ((tally.counts.get("models that both read") ?? 0) < fewestCompared) tally.fail("this round", "too few models could be compared");
console.log(`${String(tally.failures).padStart(7)}  failures`);
if (tally.failures === 0) rmSync(folder, { recursive: true });
process.exitCode = tally.failures === 0 ? 0 : 1;
