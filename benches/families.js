#!/usr/bin/env node
// families.js FOLDER [SEED]: writes the scale families, and their answers as FOLDER/expected.tsv.
// Each answer follows from how the case is built, so no solver is trusted for it.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { seeded } from "../scripts/lib/random.js";
import { CONFORMANCE, cycle, model, tabulate } from "./documents.js";

/** @typedef {import("../scripts/lib/random.js").Random} Random */
/** @typedef {(size: number, random: Random) => {text: string, verdict: string, method: string, size?: number | string}} Family */

/** @type {Family} Two equal models. No two labels are alike, so a simulation needs every state. */
const ring = (size) => {
  const text = model("P", [0], cycle(size)) + model("Q", [0], cycle(size)) + CONFORMANCE;
  return { text, verdict: "holds", method: "sim-ae", size };
};

/** @type {Family} Q is random, but for a copy of P's 30 states, which is a simulation. */
const needle = (size, random) => {
  const small = tabulate(30, (index) => ({ label: random(8), next: [(index + 1) % 30, random(30)] }));
  const large = tabulate(size, () => ({ label: random(8), next: tabulate(4, () => random(size)) }));
  const stride = Math.floor(size / 30);
  const copies = small.map((_, index) => index * stride + random(stride));
  for (const [index, { label, next }] of small.entries()) {
    large[copies[index]] = { label, next: [random(size), ...next.map((target) => copies[target]), random(size)] };
  }
  const text = model("P", [0], small) + model("Q", [copies[0]], large) + CONFORMANCE;
  return { text, verdict: "holds", method: "sim-ae", size: "<=30" };
};

/**
 * P goes from a hub to any edge of a graph and back. Q must come back to an end of that edge, so it
 * uses every edge and a vertex cover. The graph has disjoint triangles, which need two corners each,
 * and every other edge touches one of the first two corners of a triangle.
 * @type {Family}
 */
const cover = (size, random) => {
  const triangles = Math.floor(size / 3);
  const edges = tabulate(3 * triangles, (corner) => [corner, corner % 3 === 2 ? corner - 2 : corner + 1]);
  while (edges.length < 2 * size) {
    const ends = [3 * random(triangles) + random(2), random(size)];
    if (!edges.some((edge) => ends.every((end) => edge.includes(end)))) edges.push(ends);
  }
  const hub = { label: edges.length, next: [...edges.keys()] };
  const p = [...edges.map((_, label) => ({ label, next: [edges.length] })), hub];
  const q = [...edges.map((ends, label) => ({ label, next: ends.map((end) => edges.length + end) })), ...tabulate(size, () => hub)];
  const text = model("P", [edges.length], p) + model("Q", tabulate(size, (vertex) => edges.length + vertex), q) + CONFORMANCE;
  return { text, verdict: "holds", method: "sim-ae", size: edges.length + 2 * triangles };
};

/**
 * A robot steps right or down until it rests in the far corner, and must never meet the guard,
 * who walks leftwards round one row from any of the starting cells.
 * @param {number} size
 * @param {Random} random
 * @param {number[]} moreStarts The other starts all keep clear of one random route.
 */
function robotAndGuard(size, random, moreStarts) {
  const robot = tabulate(size * size, (cell) => {
    const steps = [...(cell % size < size - 1 ? [cell + 1] : []), ...(cell < size * (size - 1) ? [cell + size] : [])];
    return { label: cell, next: steps.length > 0 ? steps : [cell] };
  });
  const guard = tabulate(size * size, (cell) => ({ label: cell, next: [cell % size > 0 ? cell - 1 : cell + size - 1] }));
  // The last row has no guard, for the robot stays there.
  const starts = new Set(tabulate(size * (size - 1), (cell) => cell).filter(() => random(4) === 0));
  for (let [cell, time] = [0, 0]; cell < size * (size - 1); time += 1) {
    starts.delete(cell - (cell % size) + ((cell + time) % size));
    cell = robot[cell].next[random(robot[cell].next.length)];
  }
  const check = "check exists A. forall B. G (x[A] != x[B])\n";
  return model("Robot", [0], robot) + model("Guard", [...starts, ...moreStarts], guard) + check;
}

/** @type {Family} Every route to the corner has the same length. */
const grid = (size, random) => ({ text: robotAndGuard(size, random, []), verdict: "holds", method: "sim-ea", size: 2 * size - 1 });

/** @type {Family} The guard may be anywhere in the last row but one, which every route crosses. */
const crowded = (size, random) => {
  const wholeRow = tabulate(size, (column) => size * (size - 2) + column);
  return { text: robotAndGuard(size, random, wholeRow), verdict: "violated", method: "unrolling" };
};

/** @type {Family} Both show a 1 or a 2 after a run of 0s, but Q must choose which `size` steps before P. */
const lookahead = (size) => {
  const branch = (/** @type {number} */ first, /** @type {number} */ label) => [
    ...tabulate(size, (step) => ({ label: 0, next: [first + step + 1] })),
    { label, next: [0] },
  ];
  const wait = tabulate(size + 1, (step) => ({ label: 0, next: step < size ? [step + 1] : [size + 1, size + 2] }));
  const p = [...wait, { label: 1, next: [0] }, { label: 2, next: [0] }];
  const q = [{ label: 0, next: [1, size + 2] }, ...branch(1, 1), ...branch(size + 2, 2)];
  return { text: model("P", [0], p) + model("Q", [0], q) + CONFORMANCE, verdict: "holds", method: "sim-ae-prophecy" };
};

/** @type {[Family, number[]][]} */
const FAMILIES = [
  [ring, [10_000, 100_000]],
  [needle, [10_000, 100_000]],
  [cover, [40, 100]],
  [grid, [20, 60]],
  [crowded, [20, 60]],
  [lookahead, [3, 8]],
];

const [folder, seed = "0"] = process.argv.slice(2);
if (!folder) {
  console.error("usage: benches/families.js FOLDER [SEED]");
  process.exit(2);
}
mkdirSync(folder, { recursive: true });
const rows = ["file\tverdict\tmethod\tsize"];
for (const [family, sizes] of FAMILIES) {
  for (const size of sizes) {
    const file = `${family.name}-${size}.lockstep`;
    const { text, ...answer } = family(size, seeded(seed + file));
    writeFileSync(join(folder, file), text);
    rows.push([file, answer.verdict, answer.method, answer.size].join("\t"));
  }
}
writeFileSync(join(folder, "expected.tsv"), `${rows.join("\n")}\n`);
