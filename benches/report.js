// Standard output is Markdown. Progress goes to standard error.

import { setImmediate as nextTurn } from "node:timers/promises";
import { messageOf } from "./options.js";

/** @type {string[]} Wrong answers and failed runs. */
export const faults = [];

/**
 * Turns an error into a fault, so that the other measurements still run.
 * @template T
 * @param {string} name
 * @param {() => T | Promise<T>} measure
 * @returns {Promise<T | undefined>}
 */
export async function attempt(name, measure) {
  // Most measurements block, so this is where Ctrl-C is noticed.
  await nextTurn();
  console.error(`bench: ${name}`);
  try {
    return await measure();
  } catch (error) {
    // Playwright adds a long log of its retries.
    faults.push(`${name}: ${messageOf(error).split("\nCall log:")[0]}`);
    return undefined;
  }
}

/**
 * @template {{name: string}} Item
 * @template T
 * @param {string} section
 * @param {Item[]} items
 * @param {(item: Item) => T | Promise<T>} measure
 * @returns {Promise<Map<Item, T>>} Without those that failed.
 */
export async function attemptEach(section, items, measure) {
  const results = new Map();
  for (const item of items) {
    const result = await attempt(`${section}: ${item.name}`, () => measure(item));
    if (result !== undefined) results.set(item, result);
  }
  return results;
}

/**
 * Leaves out the columns that are empty.
 * @param {string} title
 * @param {Record<string, string | number | undefined>[]} rows
 */
export function printTable(title, rows) {
  if (rows.length === 0) return;
  const columns = [...new Set(rows.flatMap(Object.keys))].filter((column) => rows.some((row) => row[column]));
  const line = (/** @type {unknown[]} */ cells) =>
    `| ${cells.map((cell) => String(cell ?? "").replace(/\s+/g, " ").replaceAll("|", "\\|")).join(" | ")} |`;
  const body = rows.map((row) => line(columns.map((column) => row[column])));
  console.log([`### ${title}`, "", line(columns), `|${"---|".repeat(columns.length)}`, ...body, ""].join("\n"));
}
