// Documents that several tests use.

export const pair = `# kept as typed
model K1 {
  init s1
  s1 @ 0,0 -> s2   # and this
  s2 @ 150,0 {a} -> s1
}

model K2 {
  init q1
  q1 @ 0,0 -> q2
  q2 @ 150,0 {a} -> q1
}

check forall A in K1. exists B in K2. G (a[A] <-> a[B])
`;

/** Thirteen pigeons do not fit twelve holes, and no search finds that out soon. */
export function endless() {
  const holes = Array.from({ length: 12 }, (_, hole) => hole);
  const pigeons = [...holes, holes.length].map((pigeon) => `P${pigeon}`);
  const apart = pigeons.flatMap((one, at) => pigeons.slice(at + 1).map((other) => `n[${one}] != n[${other}]`));
  return `model M {
  init ${holes.join(", ")}
${holes.map((hole) => `  ${hole} {n=${hole}} -> ${hole}`).join("\n")}
}
check ${pigeons.map((pigeon) => `exists ${pigeon}.`).join(" ")} F (${apart.join(" & ")})
`;
}

export function ring(size) {
  const states = Array.from({ length: size }, (_, at) => `s${at} {n=${at % 7}} -> s${(at + 1) % size}`);
  return `model Ring {\ninit s0\n${states.join("\n")}\n}\ncheck forall A. G n[A] < 6\n`;
}

/** Any simulation is found at once, but the smallest is a least vertex cover of a tangled graph. */
export function cover(size) {
  const vertices = Array.from({ length: size }, (_, at) => at);
  const edges = vertices.flatMap((from) => [2, 3, 5, 7].map((factor) => [from, (from * factor + 1) % size]));
  const anyEdge = edges.map((_, at) => `e${at}`).join(", ");
  return `model Edges {
init hub
hub {e=-1} -> ${anyEdge}
${edges.map((_, at) => `e${at} {e=${at}} -> hub`).join("\n")}
}
model Graph {
init ${vertices.map((at) => `v${at}`).join(", ")}
${vertices.map((at) => `v${at} {e=-1} -> ${anyEdge}`).join("\n")}
${edges.map(([from, to], at) => `e${at} {e=${at}} -> v${from}, v${to}`).join("\n")}
}
check forall A in Edges. exists B in Graph. G (e[A] = e[B])
`;
}

/** Counts to 699, and then goes on from 437. */
export const counter = `model Clock smv """
MODULE lamp(on)
DEFINE lit := on; dark := !on;
MODULE main
VAR digit : array 0..1 of 0..9; c : 0..699; l : lamp(c mod 100 = 99); fixed : 7..7;
ASSIGN
  init(c) := 0; next(c) := c < 699 ? c + 1 : 437;
  digit[0] := c mod 10; digit[1] := (c / 10) mod 10;
"""
`;

/** It has 576 starts. */
export const dials = `model Dials smv """
MODULE main
VAR x : 0..23; y : 0..23;
ASSIGN next(x) := x; next(y) := {y, (y + 1) mod 24};
"""
`;
