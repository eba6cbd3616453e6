// NuSMV models of 10⁶ to 10³⁰ states, each with formulas about one trace whose answers are known by construction.

import { tabulate } from "./documents.js";

/**
 * @typedef {object} LargeModel
 * @property {string} name
 * @property {string} text With no specification.
 * @property {{kind: string, formula: string, verdict: string}[]} questions
 */

/**
 * @param {number} count
 * @param {(index: number) => string} line
 */
const lines = (count, line) => tabulate(count, line).join("\n");

/**
 * Each takes the left fork and then the right, so they can deadlock. One moves at a time.
 * @param {number} count
 * @returns {LargeModel}
 */
const philosophers = (count) => ({
  name: `philosophers-${count}`,
  text: `MODULE philosopher(left, right)
VAR state : {thinking, hungry, holding, eating};
ASSIGN
  init(state) := thinking;
  next(state) := case
    state = thinking : {thinking, hungry};
    state = hungry & !left : holding;
    state = holding & !right : eating;
    state = eating : thinking;
    TRUE : state;
  esac;
  next(left) := case state = hungry : TRUE; state = eating : FALSE; TRUE : left; esac;
  next(right) := case state = holding : TRUE; state = eating : FALSE; TRUE : right; esac;
FAIRNESS running
MODULE main
${lines(count, (at) => `VAR fork${at} : boolean; p${at} : process philosopher(fork${at}, fork${(at + 1) % count});`)}
${lines(count, (at) => `ASSIGN init(fork${at}) := FALSE;`)}
`,
  questions: [
    { kind: "safety", formula: "G !(p0.state = eating & p1.state = eating)", verdict: "holds" },
    { kind: "liveness", formula: "G (p0.state = eating -> F p0.state = thinking)", verdict: "holds" },
    { kind: "starvation", formula: "G (p0.state = hungry -> F p0.state = eating)", verdict: "violated" },
  ],
});

/**
 * A token goes round. A station that waits keeps it for one step, in which it sends.
 * @param {number} count
 * @returns {LargeModel}
 */
const tokenRing = (count) => ({
  name: `token-ring-${count}`,
  text: `MODULE station(before, first)
VAR state : {idle, waiting, sending}; token : boolean;
DEFINE passes := token & state != waiting;
ASSIGN
  init(state) := idle;
  next(state) := case state = idle : {idle, waiting}; state = sending : idle; token : sending; TRUE : state; esac;
  init(token) := first;
  next(token) := before.passes | token & !passes;
MODULE main
${lines(count, (at) => `VAR s${at} : station(s${(at + count - 1) % count}, ${at === 0 ? "TRUE" : "FALSE"});`)}
`,
  questions: [
    { kind: "safety", formula: `G !(s0.state = sending & s${count >> 1}.state = sending)`, verdict: "holds" },
    { kind: "liveness", formula: "G (s1.state = waiting -> F s1.state = sending)", verdict: "holds" },
    { kind: "starvation", formula: "G F s1.state = sending", verdict: "violated" },
  ],
});

/**
 * A decimal counter. At each step it counts, or one of its higher digits is turned on by hand.
 * @param {number} digits
 * @returns {LargeModel}
 */
const counter = (digits) => ({
  name: `counter-${digits}`,
  text: `MODULE digit(carry, turned)
VAR value : 0..9;
DEFINE overflows := carry & value = 9;
ASSIGN init(value) := 0; next(value) := carry | turned ? (value + 1) mod 10 : value;
MODULE main
VAR hand : 0..${digits - 1};
${lines(digits, (at) => `VAR d${at} : digit(${at === 0 ? "hand = 0" : `d${at - 1}.overflows`}, hand = ${at});`)}
FAIRNESS hand = 0
`,
  questions: [
    { kind: "safety", formula: `G (d${digits - 1}.overflows -> X d${digits - 1}.value + d0.value = 0)`, verdict: "holds" },
    { kind: "liveness", formula: `G F (d0.value = 9 | d${digits - 1}.overflows)`, verdict: "holds" },
    { kind: "starvation", formula: `G F d${digits - 1}.value = 0`, verdict: "violated" },
  ],
});

/** Each family at about 10⁶, 10¹⁵ and 10³⁰ states. */
export const LARGE_MODELS = [...[10, 27, 56].map(philosophers), ...[16, 44, 93].map(tokenRing), ...[6, 14, 29].map(counter)];
