// Random NuSMV expressions that are well typed and have a value in every state, as NuSMV demands.
// They have no more brackets than they need, so that precedence is tried too.

import { pick, times } from "../random.js";

/**
 * @typedef {{kind: "boolean"}
 *   | {kind: "integer", low: number, high: number}
 *   | {kind: "symbol", values: string[]}
 *   | {kind: "word", signed: boolean, width: number}
 *   | {kind: "array", low: number, element: Type}} Type An array has two elements.
 * @typedef {{name: string, type: Type}} Name
 * @typedef {{text: string, level: number}} Expression The level says how tightly it binds.
 */

/** @type {Type} */
export const BOOLEAN = { kind: "boolean" };

/** The infix operators, from the loosest to the tightest. */
const LEVELS = ["->", "<->", "?", "| xor xnor", "&", "U V", "X F G", "= != < <= > >=", "in", "union", "<< >>", "+ -", "* / mod", "::"];
const levelOf = (/** @type {string} */ sign) => LEVELS.findIndex((signs) => signs.split(" ").includes(sign));
const [PREFIX, ATOM] = [LEVELS.length, LEVELS.length + 1];

const atom = (/** @type {string} */ text) => ({ text, level: text.startsWith("-") ? PREFIX : ATOM });
const atLeast = (/** @type {number} */ level, /** @type {Expression} */ part) => (part.level < level ? `(${part.text})` : part.text);
const call = (/** @type {string} */ name, /** @type {Expression[]} */ ...parts) => atom(`${name}(${parts.map((it) => it.text).join(", ")})`);

/**
 * @param {Expression} left
 * @param {string} sign
 * @param {Expression} right
 * @returns {Expression}
 */
function infix(left, sign, right) {
  const [level, toRight] = [levelOf(sign), Number(sign === "->")];
  return { text: `${atLeast(level + toRight, left)} ${sign} ${atLeast(level + 1 - toRight, right)}`, level };
}

/**
 * @param {string} sign
 * @param {Expression} operand
 * @returns {Expression}
 */
function prefix(sign, operand) {
  // Two minus signs would start a comment.
  return { text: sign + atLeast(operand.text.startsWith("-") ? ATOM : PREFIX, operand), level: PREFIX };
}

export class Expressions {
  /**
   * @param {import("../random.js").Random} random
   * @param {Name[]} names What may be read. A name may be any atom, such as `next(x)`.
   */
  constructor(random, names) {
    this.random = random;
    this.names = names;
  }

  /**
   * @template T
   * @param {(() => T)[]} makers
   */
  oneOf(...makers) {
    return pick(this.random, makers)();
  }

  /**
   * A name or an element of an array whose type passes the test, or else `fallback`.
   * @param {(type: Type) => boolean} fits
   * @param {string} fallback
   * @param {number} depth
   * @returns {Expression}
   */
  name(fits, fallback, depth) {
    const candidates = this.names.filter(({ type }) => fits(type.kind === "array" ? type.element : type));
    if (candidates.length === 0 || this.random(12) === 0) return atom(fallback);
    const { name, type } = pick(this.random, candidates);
    if (type.kind !== "array") return atom(name);
    const index = depth > 0 && this.random(2) ? this.integerIn(type.low, type.low + 1, depth - 1).text : type.low + this.random(2);
    return atom(`${name}[${index}]`);
  }

  /**
   * @param {(depth: number) => Expression} value
   * @param {number} depth
   * @returns {Expression}
   */
  choice(value, depth) {
    const [guard, level] = [() => this.boolean(depth - 1), levelOf("?")];
    if (this.random(2)) return { text: `${atLeast(level + 1, guard())} ? ${value(depth - 1).text} : ${atLeast(level, value(depth - 1))}`, level };
    const arms = times(1 + this.random(2), () => `${guard().text} : ${value(depth - 1).text};`);
    return atom(`case ${arms.join(" ")} TRUE : ${value(depth - 1).text}; esac`);
  }

  /**
   * @param {number} depth
   * @returns {Expression}
   */
  boolean(depth) {
    if (depth <= 0) return this.random(2) ? this.name((it) => it.kind === "boolean", pick(this.random, ["TRUE", "FALSE"]), 0) : this.test(0);
    const part = () => this.boolean(depth - 1);
    return this.oneOf(
      () => this.name((it) => it.kind === "boolean", "TRUE", depth),
      () => prefix("!", part()),
      () => infix(part(), pick(this.random, ["&", "|", "->"]), part()),
      () => infix(part(), pick(this.random, ["&", "|", "xor", "xnor", "<->", "=", "!="]), part()),
      () => this.test(depth),
      () => this.test(depth),
      () => (this.random(3) ? this.test(depth) : this.choice((it) => this.boolean(it), depth)),
    );
  }

  /**
   * A comparison that involves some name.
   * @param {number} depth
   * @returns {Expression}
   */
  test(depth) {
    if (this.names.length === 0) return atom("TRUE");
    const { name, type } = pick(this.random, this.names);
    const [equality, order] = [pick(this.random, ["=", "!="]), pick(this.random, ["=", "!=", "<", "<=", ">", ">="])];
    switch (type.kind) {
      case "boolean":
        return atom(name);
      case "integer":
        if (this.random(4) === 0) return infix(atom(name), "in", this.set(type, 0));
        return infix(depth > 0 ? this.integer(depth) : atom(name), order, depth > 1 ? this.integer(depth - 1) : this.constant(type));
      case "symbol":
        return this.random(3) ? infix(atom(name), equality, this.value(type, depth)) : infix(atom(name), "in", this.set(type, 0));
      case "word":
        if (depth > 0 && this.random(5) === 0) return call("bool", this.word({ kind: "word", signed: false, width: 1 }, depth));
        return infix(depth > 0 ? this.word(type, depth) : atom(name), order, this.word(type, depth - 1));
      case "array":
        // NuSMV often fails on whole arrays, and with `!=` mostly.
        if (this.random(6) === 0) return infix(atom(name), "=", this.value(type, 0));
        return infix(atom(`${name}[${type.low + this.random(2)}]`), equality, this.value(type.element, depth - 1));
    }
  }

  /**
   * @param {number} depth
   * @returns {Expression}
   */
  integer(depth) {
    const leaf = () => this.name((it) => it.kind === "integer", pick(this.random, ["0", "1", "+1", "2", "-1"]), depth);
    if (depth <= 0) return leaf();
    const part = () => this.integer(depth - 1);
    const words = this.names.filter(({ type }) => type.kind === "word");
    return this.oneOf(
      leaf,
      () => infix(part(), pick(this.random, ["+", "-", "*"]), part()),
      () => infix(part(), pick(this.random, ["+", "-"]), part()),
      () => infix(part(), pick(this.random, ["/", "mod"]), atom(pick(this.random, ["2", "3", "-2"]))),
      () => this.oneOf(() => prefix("-", part()), () => call("abs", part()), () => call(pick(this.random, ["min", "max"]), part(), part())),
      () => this.oneOf(() => call("toint", this.boolean(depth - 1)), () => call("count", this.boolean(0), this.boolean(0))),
      () => (words.length > 0 ? call(pick(this.random, ["toint", "toint", "sizeof"]), this.value(pick(this.random, words).type, depth - 1)) : leaf()),
      () => this.choice((it) => this.integer(it), depth),
    );
  }

  /**
   * @param {number} low
   * @param {number} high
   * @param {number} depth
   * @returns {Expression}
   */
  integerIn(low, high, depth) {
    const fits = (/** @type {Type} */ it) => it.kind === "integer" && low <= it.low && it.high <= high;
    if (depth <= 0) return this.name(fits, String(low + this.random(high - low + 1)), 0);
    const rest = infix(call("abs", this.integer(depth)), "mod", atom(String(high - low + 1)));
    return low === 0 ? rest : infix(rest, "+", atom(String(low)));
  }

  /**
   * @param {Type & {kind: "word"}} type
   * @param {number} depth
   * @returns {Expression}
   */
  word(type, depth) {
    const { signed, width } = type;
    if (depth <= 0) return this.name((it) => it.kind === "word" && it.signed === signed && it.width === width, this.constant(type).text, 0);
    const of = (/** @type {number} */ width, signed = this.random(2) === 0) => this.word({ kind: "word", signed, width }, depth - 1);
    const part = () => of(width, signed);
    const cast = (/** @type {Expression} */ unsigned) => (signed ? call("signed", unsigned) : unsigned);
    const [lower, spare] = [1 + this.random(Math.max(width - 1, 1)), this.random(2)];
    return this.oneOf(
      () => infix(part(), pick(this.random, ["+", "-", "*"]), part()),
      () => infix(part(), pick(this.random, ["&", "|", "xor", "xnor", "->", "<->"]), part()),
      () => prefix(pick(this.random, ["!", "-"]), part()),
      () => infix(part(), pick(this.random, ["/", "mod"]), infix(part(), "|", atom(`0${signed ? "s" : "u"}b${width}_1`))),
      () => infix(part(), pick(this.random, ["<<", ">>"]), this.random(3) ? this.integerIn(0, width, this.random(2)) : of(1, false)),
      () => call(signed ? "signed" : "unsigned", of(width, !signed)),
      () => call("resize", of(1 + this.random(4), signed), atom(String(width))),
      () => (width > 1 ? call("extend", of(lower, signed), atom(String(width - lower))) : cast(call("word1", this.boolean(depth - 1)))),
      () => (width > 1 ? cast(infix(of(width - lower), "::", of(lower))) : part()),
      () => cast(atom(`${atLeast(ATOM, of(width + 1))}[${width - 1 + spare}:${spare}]`)),
      () => this.oneOf(() => this.choice((it) => this.word(type, it), depth), () => call("max", part(), part())),
    );
  }

  /**
   * @param {Type} type Not an array.
   * @returns {Expression}
   */
  constant(type) {
    if (type.kind === "integer") return atom(String(type.low + this.random(type.high - type.low + 1)));
    if (type.kind === "symbol") return atom(pick(this.random, type.values));
    if (type.kind !== "word") return atom(pick(this.random, ["TRUE", "FALSE"]));
    const [sign, bits] = [type.signed ? "s" : "u", this.random(2 ** type.width)];
    const value = type.signed ? bits - 2 ** (type.width - 1) : bits;
    return atom(pick(this.random, [
      `0${sign}b_${bits.toString(2).padStart(type.width, "0")}`,
      `0${sign}h${type.width}_${bits.toString(16)}`,
      `${value < 0 ? "-" : ""}0${sign}d${type.width}_${Math.abs(value)}`,
      `${sign}wconst(${value}, ${type.width})`,
    ]));
  }

  /**
   * One value, always within the type. For an array, some name must have that type.
   * @param {Type} type
   * @param {number} depth
   * @returns {Expression}
   */
  value(type, depth) {
    const isSame = (/** @type {Type} */ it) => JSON.stringify(it) === JSON.stringify(type);
    switch (type.kind) {
      case "boolean":
        return this.boolean(depth);
      case "integer":
        return this.integerIn(type.low, type.high, depth);
      case "word":
        return this.word(type, depth);
      case "array":
        return atom(pick(this.random, this.names.filter((it) => isSame(it.type))).name);
      case "symbol":
        if (depth > 0 && this.random(2)) return this.choice((it) => this.value(type, it), depth);
        return this.random(3) ? this.constant(type) : this.name(isSame, this.constant(type).text, depth);
    }
  }

  /**
   * @param {Type} type Not a word or an array.
   * @param {number} depth
   * @returns {Expression}
   */
  set(type, depth) {
    if (type.kind === "integer" && this.random(3) === 0) return { text: `${type.low + this.random(2)}..${type.high}`, level: levelOf("union") + 1 };
    const members = times(2, () => this.value(type, depth));
    if (this.random(4) === 0) return members.reduce((left, right) => infix(left, "union", right));
    return atom(`{${members.map((it) => it.text).join(", ")}}`);
  }

  /**
   * What an assignment may offer a variable of this type.
   * @param {Type} type
   * @param {number} depth
   * @returns {Expression}
   */
  offer(type, depth) {
    if (type.kind === "word" || type.kind === "array" || this.random(2)) return this.value(type, depth);
    return depth > 0 && this.random(3) ? this.choice((it) => this.offer(type, it), depth) : this.set(type, 0);
  }

  /**
   * @param {number} depth
   * @returns {Expression}
   */
  ltl(depth) {
    if (depth <= 0) return this.boolean(this.random(3));
    const part = () => this.ltl(depth - 1 - Number(this.random(4) === 0));
    const level = levelOf("G");
    const under = (/** @type {string} */ operator) => ({ text: `${operator} ${atLeast(level, part())}`, level });
    const first = this.random(3);
    return this.oneOf(
      () => under(pick(this.random, ["G", "F", "X"])),
      () => under(pick(this.random, ["G", "F", "G F", "F G", "! G"])),
      () => under(this.random(4) ? pick(this.random, ["G F", "F"]) : `${pick(this.random, ["G", "F"])} [${first}, ${first + this.random(3)}]`),
      () => infix(part(), pick(this.random, ["U", "V"]), part()),
      () => infix(part(), pick(this.random, ["&", "|", "|", "->", "->", "<->", "xor"]), part()),
    );
  }
}
