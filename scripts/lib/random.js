// Seeded random numbers, since `Math.random` takes no seed.

import { createHash } from "node:crypto";

/** @typedef {(limit: number) => number} Random Draws a whole number below the limit. */

/**
 * Park and Miller's generator.
 * @param {string} seed
 * @returns {Random}
 */
export function seeded(seed) {
  let state = 1 + (createHash("sha256").update(seed).digest().readUInt32BE() % 2_147_483_646);
  return (limit) => (state = (state * 48_271) % 2_147_483_647) % limit;
}

/**
 * @template T
 * @param {Random} random
 * @param {readonly T[]} items At least one.
 * @returns {T}
 */
export function pick(random, items) {
  return /** @type {T} */ (items[random(items.length)]);
}

/**
 * @template T
 * @param {number} count
 * @param {(index: number) => T} make
 * @returns {T[]}
 */
export function times(count, make) {
  return Array.from({ length: count }, (_, index) => make(index));
}
