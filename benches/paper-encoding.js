// The queries of `engine paper`, in SMT-LIB: the baseline that splr is compared with.
//
// P is the first quantifier's model and Q the second's. The states x_i of P and y_j of Q are
// bit-vectors, and T(x_i, y_j) is one Boolean for each i and j. As under `engine paper`, the ∀ side's
// states are fixed in order, and the slots of a simulation ascend. Indices start at 0 here, and at 1 in the paper.

import { tabulate } from "./documents.js";

/** @typedef {import("./exported.js").Model} Model */

/** @type {Record<string, string>} */
const OPERATORS = { "!": "not", "&": "and", "|": "or", "->": "=>", "<->": "=", "=": "=", "!=": "distinct" };

const all = (/** @type {number} */ count, /** @type {(index: number) => string} */ term) =>
  `(and true ${tabulate(count, term).join(" ")})`;
const some = (/** @type {number} */ count, /** @type {(index: number) => string} */ term) =>
  `(or false ${tabulate(count, term).join(" ")})`;

/** The bits that hold the numbers below `count`. */
const width = (/** @type {number} */ count) => (count - 1).toString(2).length;
const sort = (/** @type {number} */ count) => `(_ BitVec ${width(count)})`;
const number = (/** @type {number} */ value, /** @type {number} */ count) => `(_ bv${value} ${width(count)})`;

/**
 * K(s), I(s) and δ(s, t) of a model.
 * @param {string} name
 * @param {Model} model
 */
function defineModel(name, { initial, states }) {
  const count = states.length;
  const isAmong = (/** @type {string} */ state, /** @type {number[]} */ set) =>
    some(set.length, (index) => `(= ${state} ${number(set[index], count)})`);
  const edges = some(count, (from) => `(and ${isAmong("s", [from])} ${isAmong("t", states[from].successors)})`);
  return [
    `(define-fun legal${name} ((s ${sort(count)})) Bool (bvule s ${number(count - 1, count)}))`,
    `(define-fun initial${name} ((s ${sort(count)})) Bool ${isAmong("s", initial)})`,
    `(define-fun edge${name} ((s ${sort(count)}) (t ${sort(count)})) Bool ${edges})`,
  ];
}

/**
 * Pred(L_P(x), L_Q(y)). Values are only compared for equality, so they are numbered as they come.
 * @param {import("./exported.js").Problem} problem
 */
function definePredicate({ models, predicate }) {
  const values = [...new Set(models.flatMap(({ states }) => states.flatMap(({ labels }) => [...labels.values()])))];
  const constant = (/** @type {string | undefined} */ value) => {
    if (value === undefined) throw new Error("the export leaves a state without a value");
    return value === "true" || value === "false" ? value : number(values.indexOf(value), values.length);
  };
  /**
   * @param {import("./exported.js").Predicate} node
   * @returns {string}
   */
  function term(node) {
    if ("operator" in node) {
      if (!OPERATORS[node.operator]) throw new Error(`the baseline has no \`${node.operator}\``);
      return `(${OPERATORS[node.operator]} ${node.operands.map(term).join(" ")})`;
    }
    const labels = models[node.side].states.map(({ labels }) => constant(labels.get(node.variable)));
    const state = ["x", "y"][node.side];
    return labels.reduce((others, label, index) => `(ite (= ${state} ${number(index, labels.length)}) ${label} ${others})`);
  }
  const [p, q] = models.map(({ states }) => sort(states.length));
  return `(define-fun pred ((x ${p}) (y ${q})) Bool ${term(predicate)})`;
}

/**
 * (1) and (1′)
 * @param {number} n
 * @param {number} k
 */
const statesAreLegal = (n, k) => `(and ${all(n, (i) => `(legalP x${i})`)} ${all(k, (j) => `(legalQ y${j})`)})`;

/**
 * (2) and (2′)
 * @param {string} model
 * @param {string} state
 * @param {number} count
 */
const isExhaustive = (model, state, count) =>
  all(count, (j) =>
    all(j, (r) => `(=> (and (legal${model} ${state}${j}) (legal${model} ${state}${r})) (distinct ${state}${j} ${state}${r}))`),
  );

/**
 * (6) and (5′)
 * @param {number} n
 * @param {number} k
 */
const predicateHolds = (n, k) => all(n, (i) => all(k, (j) => `(=> T${i}_${j} (pred x${i} y${j}))`));

/**
 * SIM_EA: a lasso of n states of P, against all k states of Q.
 * @param {number} n
 * @param {number} k
 */
function existsForall(n, k) {
  const follows = (/** @type {number} */ i, /** @type {number} */ next) => {
    const successors = all(k, (j) => `(=> T${i}_${j} ${all(k, (r) => `(=> (edgeQ y${j} y${r}) T${next}_${r})`)})`);
    return `(and (edgeP x${i} x${next}) ${successors})`;
  };
  const start = `(and (initialP x0) ${all(k, (j) => `(=> (initialQ y${j}) T0_${j})`)})`; // (3)
  const steps = all(n - 1, (i) => follows(i, i + 1)); // (4)
  const jumpBack = some(n, (i) => follows(n - 1, i)); // (5)
  return [statesAreLegal(n, k), isExhaustive("Q", "y", k), start, steps, jumpBack, predicateHolds(n, k)];
}

/**
 * SIM_AE: all n states of P, against at most k states of Q.
 * @param {number} n
 * @param {number} k
 */
function forallExists(n, k) {
  const answers = (/** @type {number} */ i, /** @type {number} */ t) =>
    all(k, (j) => `(=> T${i}_${j} ${some(k, (r) => `(and (edgeQ y${j} y${r}) T${t}_${r})`)})`);
  const start = all(n, (i) => some(k, (j) => `(=> (initialP x${i}) (and (initialQ y${j}) T${i}_${j}))`)); // (3′)
  const steps = all(n, (i) => all(n, (t) => `(=> (edgeP x${i} x${t}) ${answers(i, t)})`)); // (4′)
  const ascend = all(k - 1, (j) => `(bvult y${j} y${j + 1})`);
  return [statesAreLegal(n, k), isExhaustive("P", "x", n), start, steps, predicateHolds(n, k), ascend];
}

/**
 * @param {import("./exported.js").Problem} problem
 * @param {number} bound The states that the ∃ side may use.
 */
export function encode(problem, bound) {
  const { startsWithForall, models } = problem;
  const [p, q] = models.map(({ states }) => states.length);
  const [n, k] = startsWithForall ? [p, bound] : [bound, q];
  const states = (/** @type {string} */ name, /** @type {number} */ count, /** @type {number} */ of, /** @type {boolean} */ isFixed) =>
    tabulate(count, (index) =>
      isFixed ? `(define-fun ${name}${index} () ${sort(of)} ${number(index, of)})` : `(declare-const ${name}${index} ${sort(of)})`,
    );
  return [
    "(set-logic QF_BV)",
    ...defineModel("P", models[0]),
    ...defineModel("Q", models[1]),
    definePredicate(problem),
    ...states("x", n, p, startsWithForall),
    ...states("y", k, q, !startsWithForall),
    ...tabulate(n, (i) => tabulate(k, (j) => `(declare-const T${i}_${j} Bool)`)).flat(),
    ...(startsWithForall ? forallExists(n, k) : existsForall(n, k)).map((constraint) => `(assert ${constraint})`),
    "(check-sat)\n",
  ].join("\n");
}
