// Random NuSMV models that use every feature that Lockstep reads, with named specifications.

import { pick, times } from "../random.js";
import { BOOLEAN, Expressions } from "./expressions.js";

/** @typedef {import("../random.js").Random} Random */
/** @typedef {import("./expressions.js").Type} Type */
/** @typedef {import("./expressions.js").Name} Name */

/**
 * What the sections of one module may use.
 * @typedef {object} Scope
 * @property {Name[]} state Variables, parameters and definitions that read no input.
 * @property {Name[]} inputs These can be read only on a step.
 */

/**
 * @param {Random} random
 * @returns {Type}
 */
function randomType(random) {
  const low = random(3) - 1;
  return pick(random, /** @type {Type[]} */ ([
    BOOLEAN,
    BOOLEAN,
    { kind: "integer", low, high: low + 1 + random(3) },
    { kind: "symbol", values: pick(random, [["idle", "busy"], ["idle", "busy", "done"], ['"on hold"', "done"]]) },
    { kind: "word", signed: random(2) === 0, width: 2 + Number(random(4) === 0) },
    { kind: "array", low, element: random(4) ? BOOLEAN : { kind: "integer", low: 0, high: 1 } },
  ]));
}

/**
 * @param {Type} type
 * @returns {string}
 */
function typeText(type) {
  switch (type.kind) {
    case "boolean": return "boolean";
    case "integer": return type.high === 1 ? `{${times(1 - type.low, (it) => type.low + it).join(", ")}, +1}` : `${type.low}..${type.high}`;
    case "symbol": return `{${type.values.join(", ")}}`;
    case "word": return `${type.signed ? "signed " : ""}word[${type.width}]`;
    case "array": return `array ${type.low}..${type.low + 1} of ${typeText(type.element)}`;
  }
}

class ModelWriter {
  /** @param {Random} random */
  constructor(random) {
    this.random = random;
    this.count = 0;
    this.hasProcesses = random(2) === 0;
    this.hasCompassion = random(3) === 0;
    // Half of the models keep to what other tools read too, so that their own text can be exported.
    this.hasOddNames = random(2) === 0;
    /** @type {string[]} */
    this.modules = [];
    /** What the COMPASSION of a model with processes says, in LTL. @type {string[]} */
    this.assumptions = [];
  }

  /** @param {string} stem */
  freshName(stem) {
    const plain = `${stem}${this.count++}`;
    return this.hasOddNames ? pick(this.random, [plain, plain, plain, `"${plain} x"`, `${plain}--y`, `${plain}-z`, `${plain}.1`, `${plain}$#`]) : plain;
  }

  /** @param {Name[]} names */
  over(names) {
    return new Expressions(this.random, names);
  }

  /**
   * Assignments to one variable. `earlier` are those whose next values it may read.
   * @param {Name} variable
   * @param {Scope} scope
   * @param {Name[]} earlier
   * @param {{init: boolean, next: boolean}} wanted
   * @returns {string[]}
   */
  assignments({ name, type }, scope, earlier, wanted) {
    const hasTwin = earlier.some((it) => JSON.stringify(it.type) === JSON.stringify(type));
    if (type.kind === "array" && !hasTwin) {
      return times(2, (it) => this.assignments({ name: `${name}[${type.low + it}]`, type: type.element }, scope, earlier, wanted)).flat();
    }
    if (type.kind !== "array" && wanted.init && wanted.next && this.random(12) === 0) return [`ASSIGN ${name} := ${this.over(earlier).offer(type, 1).text};`];
    const ahead = earlier.filter(() => this.random(3) === 0).map((it) => ({ ...it, name: `next(${it.name})` }));
    const step = this.over([...scope.state, ...scope.inputs, ...ahead]);
    return [
      ...(wanted.init && this.random(6) ? [`ASSIGN init(${name}) := ${this.over(earlier).offer(type, this.random(2)).text};`] : []),
      ...(wanted.next && this.random(8) ? [`ASSIGN next(${name}) := ${step.offer(type, 1 + this.random(2)).text};`] : []),
    ];
  }

  /**
   * Adds a definition to the scope now and then.
   * @param {Scope} scope
   * @returns {string[]}
   */
  definitions(scope) {
    if (this.random(2)) return [];
    const [name, { type }] = [this.freshName("d"), pick(this.random, scope.state)];
    const line = `DEFINE ${name} := ${this.over(scope.state).value(type, 1).text};`;
    scope.state.push({ name, type });
    return [line];
  }

  /**
   * @param {Scope} scope
   * @param {Name[]} variables
   * @returns {string[]}
   */
  constraints(scope, variables) {
    const [state, step] = [this.over(scope.state), this.over([...scope.state, ...scope.inputs])];
    const target = this.over(variables.map((it) => ({ ...it, name: `next(${it.name})` })));
    /** @type {[boolean, () => string][]} */
    const sections = [
      [this.random(12) === 0, () => `INIT ${state.boolean(1).text}`],
      [this.random(12) === 0, () => `INVAR (${state.boolean(1).text}) | (${state.boolean(0).text})`],
      [this.random(5) === 0, () => `TRANS (${step.boolean(1).text}) -> (${target.boolean(1).text})`],
      [this.random(6) === 0, () => `${pick(this.random, ["FAIRNESS", "JUSTICE"])} ${step.boolean(0).text}`],
      [this.hasCompassion && !this.hasProcesses && this.random(2) === 0, () => `COMPASSION (${state.boolean(0).text}, ${state.boolean(0).text})`],
    ];
    return sections.filter(([isWanted]) => isWanted).map(([, make]) => make());
  }

  /**
   * @param {Scope} scope
   * @param {Name[]} variables
   * @param {number} count
   * @returns {string[]}
   */
  specifications(scope, variables, count) {
    return times(count, () => {
      const ahead = this.random(5) ? [] : variables.map((it) => ({ ...it, name: `next(${it.name})` }));
      const all = this.over([...scope.state, ...(this.random(2) ? scope.inputs : []), ...ahead]);
      const name = `NAME spec${this.count++} :=`;
      return this.random(4) ? `LTLSPEC ${name} ${all.ltl(1 + this.random(3)).text}` : `INVARSPEC ${name} (${all.boolean(1).text}) | (${all.boolean(1).text})`;
    });
  }

  /**
   * Adds a module with the parameters `shared`, which it may assign if it is a process, and `flag`.
   * @param {Type} sharedType
   * @param {boolean} isProcess
   * @returns {{name: string, variables: Name[]}} The two parameters are the first variables.
   */
  component(sharedType, isProcess) {
    const name = this.modules.length === 0 && this.random(4) === 0 ? "clock" : `part${this.count++}`;
    const [shared, own] = [{ name: "shared", type: sharedType }, { name: this.freshName("v"), type: this.random(2) ? BOOLEAN : randomType(this.random) }];
    const scope = { state: [shared, { name: "flag", type: BOOLEAN }, own], inputs: isProcess ? [{ name: "running", type: BOOLEAN }] : [] };
    const lines = [
      `VAR ${own.name} : ${typeText(own.type)};`,
      ...this.definitions(scope),
      ...this.assignments(own, scope, [shared], { init: true, next: true }),
      ...(isProcess && this.random(4) ? this.assignments(shared, scope, [], { init: false, next: true }) : []),
      ...(isProcess && this.random(4) ? ["FAIRNESS running"] : []),
      ...this.constraints(scope, [own]),
      ...this.specifications(scope, [own], this.hasCompassion && this.hasProcesses ? 0 : this.random(2)),
    ];
    if (this.hasProcesses && this.random(8) === 0) {
      this.modules.push(`MODULE ${name}_inner(x)\nVAR bit : boolean;\nASSIGN next(bit) := bit xor x;\n${this.random(2) ? "FAIRNESS running" : ""}`);
      lines.push(`VAR inner : process ${name}_inner(flag);`);
    }
    if (this.random(4) === 0) {
      this.modules.push([`MODULE ${name}_base`, ...lines.splice(0, 1 + this.random(lines.length))].join("\n"));
      lines.push(`ISA ${name}_base`);
    }
    this.modules.push([`MODULE ${name}(shared, flag)`, ...lines].join("\n"));
    return { name, variables: scope.state };
  }

  /** @param {number} specificationCount */
  main(specificationCount) {
    const first = { name: this.freshName("v"), type: randomType(this.random) };
    const variables = [first, ...times(this.random(3), () => ({ name: this.freshName("v"), type: this.random(3) ? randomType(this.random) : first.type }))];
    const frozen = variables.length > 1 && this.random(5) === 0 ? variables.at(-1) : undefined;
    const inputs = times(Number((this.hasProcesses || !this.hasCompassion) && this.random(3) === 0), () => ({ name: this.freshName("i"), type: BOOLEAN }));
    /** @type {Scope} */
    const scope = { state: [...variables], inputs: [...inputs] };
    const lines = [
      ...variables.map((it) => `${it === frozen ? "FROZENVAR" : "VAR"} ${it.name} : ${typeText(it.type)};`),
      ...inputs.map((it) => `IVAR ${it.name} : boolean;`),
    ];
    // NuSMV often crashes when the model itself reads these from outside, so only specifications do.
    const parameters = [];
    let [part, isProcess] = [{ name: "", variables: /** @type {Name[]} */ ([]) }, false];
    for (const index of times(this.hasProcesses ? 1 + this.random(2) : this.random(3), (it) => it)) {
      if (index === 0 || this.random(2)) {
        isProcess = this.hasProcesses && (index === 0 || this.random(4) > 0);
        part = this.component(first.type, isProcess);
      }
      lines.push(`VAR p${index} : ${isProcess ? "process " : ""}${part.name}(${first.name}, ${this.over(scope.state).boolean(this.random(2)).text});`);
      const members = part.variables.map((it) => ({ ...it, name: `p${index}.${it.name}` }));
      parameters.push(...members.slice(0, 2));
      scope.state.push(...members.slice(2));
      if (isProcess) scope.inputs.push({ name: `p${index}.running`, type: BOOLEAN });
    }
    if (this.hasProcesses && this.random(2)) scope.inputs.push({ name: pick(this.random, ["running", "(_process_selector_ = p0)"]), type: BOOLEAN });
    lines.push(...this.definitions(scope));
    for (const [index, variable] of variables.entries()) {
      const isShared = index === 0 && this.hasProcesses;
      lines.push(...this.assignments(variable, scope, variables.slice(0, index), { init: true, next: variable !== frozen && !isShared }));
      if (isShared && this.random(2)) lines.push(...this.assignments(variable, scope, [], { init: false, next: true }));
    }
    lines.push(...this.constraints(scope, variables));
    const step = this.over([...scope.state, ...scope.inputs]);
    const pairs = times(this.hasCompassion && this.hasProcesses ? 1 + this.random(3) : 0, () => times(2, () => step.boolean(0).text));
    lines.push(...pairs.map((pair) => `COMPASSION (${pair.join(", ")})`));
    this.assumptions = pairs.map(([request, grant]) => `(G F (${request}) -> G F (${grant}))`);
    scope.state.push(...parameters);
    lines.push(...this.specifications(scope, variables, specificationCount));
    return ["MODULE main", ...lines].join("\n");
  }
}

/**
 * A model, and the twin that NuSMV is given. The two differ only if there are processes and COMPASSION.
 * NuSMV is wrong about that pair (`COMPASSION (TRUE, TRUE)` can change its verdicts), so in the twin
 * each LTLSPEC assumes the compassion instead.
 * @param {Random} random
 * @param {number} specificationCount In the main module. Others may have some too.
 */
export function randomModel(random, specificationCount) {
  const writer = new ModelWriter(random);
  const main = writer.main(specificationCount);
  const text = `${[...writer.modules, main].join("\n\n")}\n`;
  if (writer.assumptions.length === 0) return { text, twin: text };
  const assuming = (/** @type {string} */ line) => `${line.replace(":= ", () => `:= ${writer.assumptions.join(" & ")} -> (`)})`;
  return { text, twin: text.replace(/^COMPASSION.*\n/gm, "").replace(/^LTLSPEC.*/gm, assuming) };
}

/** Each changes a model into one that Lockstep still reads, and NuSMV may not. @type {[RegExp, string][]} */
const LIBERTIES = [
  [/\bTRUE :/, "1 :"],
  [/:= FALSE;/, ":= 0;"],
  [/ -> /, "->"],
  [/; esac/, " esac"],
  [/; TRUE : ([^;]*); esac/, "; TRUE : $1; esac--note\n"],
  [/\bv\d+\b/, "A"],
  [/\bv\d+\b/, "ITYPE"],
  [/\bv\d+\b/, "größe"],
  [/: boolean;/, ": {TRUE, FALSE};"],
  [/: boolean;/, ": boolean;;"],
  [/$/, "VAR one : 3..3; ASSIGN init(one) := 3;\n"],
  [/$/, "VAR n : 0..3; ASSIGN init(n) := 0; next(n) := case n = 0 : 1; n = 1 : 0; esac;\n"],
  [/$/, "VAR n : 0..3; ASSIGN init(n) := 0; next(n) := n = 1 ? 0 : n + 1;\n"],
  [/$/, "DEFINE large := 3000000000 > 0; idle := TRUE;\n"],
  [/^/, "MODULE spare VAR n : integer;\n"],
  [/$/, "SPEC AG nothing\n"],
];

/**
 * @param {Random} random
 * @param {string} text
 */
export function withLiberty(random, text) {
  const [pattern, replacement] = pick(random, LIBERTIES);
  const isRenaming = pattern.source.includes("v\\d");
  return text.replace(isRenaming ? new RegExp(`\\b${text.match(pattern)?.[0]}\\b`, "g") : pattern, replacement);
}

/**
 * A drawn model with awkward names, of one state, of a few or of many, and a check.
 * @param {Random} random
 */
export function randomDrawing(random) {
  const count = pick(random, [1, 1, 2, 5, 64, 513 + random(300)]);
  const [flag, number] = [pick(random, ["a", "ITYPE", "state", "é", "state_x1"]), pick(random, ["n", "next", "A", '"a b"'])];
  const some = () => times(1 + random(2), () => `s${random(count)}`).join(", ");
  const lines = times(count, (it) => `  s${it} {${flag}=${random(4) > 0}, ${number}=${random(5) - 2}} -> s${(it + 1) % count}, ${some()}`);
  const body = pick(random, [`X X ${flag}[T]`, `G (${flag}[T] | X ${number}[T] > -2)`, `${flag}[T] U ${number}[T] >= 0`, `G F ${flag}[T]`]);
  return `model M {\n  init ${some()}\n${lines.join("\n")}\n}\ncheck forall T. ${body}\n`;
}
