// Writes models as text, and holds the documents that are in no family. The check of each holds.

/**
 * @template T
 * @param {number} count
 * @param {(index: number) => T} make
 */
export const tabulate = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** @typedef {{label: number, next: number[], place?: string}} State */

/**
 * States are named by their indices, and have one variable, `x`.
 * @param {string} name
 * @param {number[]} initial
 * @param {State[]} states
 */
export function model(name, initial, states) {
  const names = (/** @type {number[]} */ indices) => [...new Set(indices)].map((index) => `s${index}`).join(", ");
  const lines = states.map(({ label, next, place }, index) => `  s${index} ${place ? `@ ${place} ` : ""}{x=${label}} -> ${names(next)}`);
  return `model ${name} {\n  init ${names(initial)}\n${lines.join("\n")}\n}\n`;
}

export const CONFORMANCE = "check forall A. exists B. G (x[A] = x[B])\n";

/** 200 placed states, in 10 rows of 20, each with an edge to the next and to the one below. */
export function lattice() {
  const states = tabulate(200, (index) => ({
    label: index % 3,
    next: [Math.min(index + 1, 199), ...(index < 180 ? [index + 20] : [])],
    place: `${120 * (index % 20)},${120 * Math.floor(index / 20)}`,
  }));
  return model("M", [0], states) + CONFORMANCE;
}

/** @param {number} count So many states, each with a label of its own and edges to the next and a far one. */
export const cycle = (count) =>
  tabulate(count, (index) => ({ label: index, next: [(index + 1) % count, (index * 7919 + 2) % count] }));

/**
 * Five decimal digits. A step adds 1 or 7 to the first, and each other digit may count up when the
 * one before it is 9. The formula reads them all, so no reduction can leave one out.
 */
export const counters = `model Counters smv """
MODULE main
VAR
  a : 0..9; b : 0..9; c : 0..9; d : 0..9; e : 0..9;
ASSIGN
  init(a) := 0; init(b) := 0; init(c) := 0; init(d) := 0; init(e) := 0;
  next(a) := {(a + 1) mod 10, (a + 7) mod 10};
  next(b) := case a = 9 : {b, (b + 1) mod 10}; TRUE : b; esac;
  next(c) := case b = 9 : {c, (c + 1) mod 10}; TRUE : c; esac;
  next(d) := case c = 9 : {d, (d + 1) mod 10}; TRUE : d; esac;
  next(e) := case d = 9 : {e, (e + 1) mod 10}; TRUE : e; esac;
"""
check forall A. G (a[A] + b[A] + c[A] + d[A] + e[A] <= 45)
`;
