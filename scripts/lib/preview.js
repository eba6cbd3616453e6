// preview.js FOLDER: follows the `data-trunk` tags of index.html without trunk, which takes longer
// to install than the whole page takes to compile.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

const site = process.argv[2];

/** @param {string} command @param {string[]} args */
function run(command, ...args) {
  try {
    return execFileSync(command, args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], maxBuffer: 1 << 26 });
  } catch {
    console.error(`lockstep: ${command} failed`);
    process.exit(1);
  }
}

/** @returns {string[]} The compiled programs. */
function compile() {
  const command = "build --locked --target wasm32-unknown-unknown --profile preview --features page --bin app --bin worker --bin worker_drawn --bin worker_symbolic --bin worker_files";
  const messages = run("cargo", ...command.split(" "), "--message-format=json-render-diagnostics");
  return messages.trim().split("\n").flatMap((line) => JSON.parse(line).executable ?? []);
}

/**
 * Runs wasm-bindgen, unless it has seen this build of the program.
 * @param {string} name
 * @param {string} target
 * @returns {string[]} The script and the module.
 */
function bind(name, target) {
  const program = programs.find((path) => basename(path) === `${name}.wasm`) ?? name;
  const folder = `${program}-bound`;
  const stamp = join(folder, `built-${statSync(program).mtimeMs}`);
  if (!existsSync(stamp)) {
    rmSync(folder, { recursive: true, force: true });
    run("wasm-bindgen", "--target", target, "--no-typescript", "--out-dir", folder, program);
    writeFileSync(stamp, "");
  }
  return [`${name}.js`, `${name}_bg.wasm`].map((file) => join(folder, file));
}

/** @param {string} file */
const copy = (file) => writeFileSync(join(site, basename(file)), readFileSync(file));

/**
 * The service worker tells the versions of a file apart by their names.
 * @param {string} file
 * @returns {string} The copy's address.
 */
function copyHashed(file) {
  const content = readFileSync(file);
  const name = basename(file).replace(".", `-${createHash("sha256").update(content).digest("hex").slice(0, 16)}.`);
  writeFileSync(join(site, name), content);
  return `./${name}`;
}

/**
 * Puts a tag's files in the site.
 * @param {string} tag
 * @returns {string} What replaces the tag.
 */
function follow(tag) {
  const { rel, href, src, bin, type } = Object.fromEntries([...tag.matchAll(/(\w+)="(.*?)"/g)].map((match) => match.slice(1)));
  if (src) return `<script src="${copyHashed(src)}" defer>`;
  if (rel === "css") return `<link rel="stylesheet" href="${copyHashed(href)}">`;
  if (rel === "rust" && type !== "worker") {
    const [script, module] = bind(bin, "web").map(copyHashed);
    return `<script type="module">
import init from "${script}";
await init({ module_or_path: "${module}" });
dispatchEvent(new CustomEvent("TrunkApplicationStarted"));
</script>`;
  }
  if (rel === "rust") bind(bin, "no-modules").forEach(copy);
  else if (rel === "copy-file") copy(href);
  else throw new Error(`the preview cannot follow ${tag}`);
  return "";
}

const programs = compile();
rmSync(site, { recursive: true, force: true });
mkdirSync(site, { recursive: true });
writeFileSync(join(site, "index.html"), readFileSync("index.html", "utf8").replace(/<\w+ data-trunk .*?>/gs, follow));
