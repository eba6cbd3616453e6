// The arguments of `scripts/bench`.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

/** @param {string} path From the checkout's root. */
export const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** The sections, with what each needs to have built or installed. */
export const SECTIONS = {
  native: ["binary"],
  worker: ["binary", "site"],
  ladder: ["binary", "site", "z3"],
  cadical: ["binary", "site", "cadical"],
  nusmv: ["binary"],
  large: ["binary", "nusmv"],
  mark: ["binary"],
  gallery: ["binary", "site"],
  edit: ["binary", "site"],
  drag: ["binary", "site"],
  table: ["binary", "site"],
  load: ["binary", "site"],
  open: ["binary", "site"],
};

/** @typedef {keyof typeof SECTIONS} Section */

export const USAGE = `Usage: scripts/bench [OPTIONS] [FOLDER|FILE.tsv...]

Measures the paper's cases, the scale families, the given cases and the page, and prints Markdown.
A folder stands for every expected.tsv below it.

  --only SECTION,...   of ${Object.keys(SECTIONS).join(", ")} (all)
  --filter PATTERN     only the cases, of these or the gallery, that match this regular expression
  --limit SECONDS      stop each run after this long (15)
  --no-minimize        time each check to its first witness, and not its smallest
  --no-proof           time this build to its verdict and witness, with no search for a proof
  --against PROGRAM    compare the native and nusmv sections with another build, and do no more
  --scale TOOL         run \`TOOL FOLDER SEED\` to write the scale families (benches/families.js)
  --no-scale           leave the scale families out
  --seed SEED          for that tool (0)

$LOCKSTEP names a built program and $LOCKSTEP_SITE a built site; each skips its build.
The exit status is 1 after a wrong answer or a failed run, and 2 for bad arguments.`;

/** @typedef {ReturnType<typeof readOptions>} Options */

/** @param {string[]} args */
export function readOptions(args) {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      only: { type: "string", default: Object.keys(SECTIONS).join(",") },
      filter: { type: "string", default: "" },
      limit: { type: "string", default: "15" },
      "no-minimize": { type: "boolean", default: false },
      "no-proof": { type: "boolean", default: false },
      against: { type: "string" },
      scale: { type: "string", default: fromRoot("benches/families.js") },
      "no-scale": { type: "boolean", default: false },
      seed: { type: "string", default: "0" },
      help: { type: "boolean", short: "h", default: false },
    },
  });
  const sections = values.only.split(",");
  const stranger = sections.find((name) => !Object.hasOwn(SECTIONS, name));
  if (stranger !== undefined) throw new Error(`there is no section "${stranger}": see --help`);
  const limit = Number(values.limit);
  if (!(limit > 0 && limit < 1e6)) throw new Error("--limit takes a number of seconds");
  const named = [...positionals, values.against, values.scale, process.env.LOCKSTEP_SITE];
  const missing = named.find((path) => path && !existsSync(path));
  if (missing) throw new Error(`${missing} does not exist`);
  const runnable = sections.filter((name) => !values.against || name === "native" || name === "nusmv");
  if (runnable.length === 0) throw new Error("--against needs the section native or nusmv");
  return {
    help: values.help,
    sections: /** @type {Section[]} */ (runnable),
    lists: positionals.map((path) => resolve(path)),
    filter: new RegExp(values.filter),
    isFiltered: values.filter !== "",
    limit,
    verdictOnly: values["no-minimize"],
    proves: !values["no-proof"],
    against: values.against && resolve(values.against),
    scaleTool: values["no-scale"] ? undefined : resolve(values.scale),
    seed: values.seed,
    site: process.env.LOCKSTEP_SITE || fromRoot("dist"),
  };
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));
