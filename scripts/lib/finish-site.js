// finish-site.js FOLDER: turns trunk's output into a release.
// It joins the style sheets, adds the manual, the content security policy and the service worker, and
// gives the worker's files a name of their own for each release, so that a page can never load another's.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeManual } from "./manual.js";

const site = process.argv[2];

/** @returns {string[]} */
function siteFiles() {
  const entries = readdirSync(site, { recursive: true, encoding: "utf8" });
  return entries.filter((name) => statSync(join(site, name)).isFile()).sort();
}

/** @param {string[]} names */
function digest(names) {
  const hash = createHash("sha256");
  for (const name of names) hash.update(name).update(readFileSync(join(site, name)));
  return hash.digest("hex").slice(0, 16);
}

/** @returns {string} The folder that the worker's files have moved to. */
function versionWorker() {
  const files = siteFiles().filter((name) => name.startsWith("worker"));
  const folder = `worker-${digest(files)}`;
  mkdirSync(join(site, folder));
  for (const name of files) renameSync(join(site, name), join(site, folder, name));
  return folder;
}

/**
 * One style sheet compresses better than ten.
 * @param {string} page
 * @returns {string} The page, linked to that one.
 */
function joinStyleSheets(page) {
  const links = /<link rel="stylesheet" href="([^"]+)"[^>]*>\s*/g;
  const sheets = [...page.matchAll(links)].map(([, href]) => href);
  const name = `style-${digest(sheets)}.css`;
  writeFileSync(join(site, name), sheets.map((sheet) => readFileSync(join(site, sheet), "utf8")).join("\n"));
  for (const sheet of sheets) rmSync(join(site, sheet));
  return page.replace(links, (_, href) => (href === sheets[0] ? `<link rel="stylesheet" href="${name}">\n` : ""));
}

/** @param {string} page */
function securityPolicy(page) {
  const inline = [...page.matchAll(/<script type="module"[^>]*>(.*?)<\/script>/gs)];
  const hashes = inline.map(([, code]) => `'sha256-${createHash("sha256").update(code).digest("base64")}'`);
  return [
    "default-src 'none'",
    `script-src 'self' 'wasm-unsafe-eval' ${hashes.join(" ")}`,
    "style-src 'self'",
    // Positions and paths of moving parts are set as style attributes.
    "style-src-attr 'unsafe-inline'",
    // A PNG is exported by drawing an SVG blob.
    "img-src 'self' blob:",
    "connect-src 'self'",
    "worker-src 'self'",
    "manifest-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

const page = joinStyleSheets(readFileSync(join(site, "index.html"), "utf8"));
const workerFolder = versionWorker();
writeManual(join(site, "docs"));
const files = siteFiles();
const release = digest(files);

const head = `
<meta http-equiv="Content-Security-Policy" content="${securityPolicy(page)}">
<meta name="lockstep-release" content="${release}">`;
writeFileSync(
  join(site, "index.html"),
  page.replace(/<meta charset[^>]*>/, `$&${head}`).replace('"worker_loader.js"', `"${workerFolder}/worker_loader.js"`),
);
writeFileSync(
  join(site, "offline.js"),
  `const RELEASE = ${JSON.stringify({ id: release, files })};\n${readFileSync("www/offline.js", "utf8")}`,
);
