//! Seeded random documents, over a proposition `a` and a number `n`.

use crate::logic::Question;
use fastrand::Rng;
use std::{fmt::Write, sync::Arc};

pub const TRACES: [&str; 4] = ["A", "B", "C", "D"];

/// `prefix` has an `A` or an `E` for each quantifier, and each gets a model of its own.
pub fn document(rng: &mut Rng, prefix: &str, most_states: usize, body: &str) -> String {
    let (mut text, mut quantifiers) = (String::new(), String::new());
    for (letter, trace) in prefix.chars().zip(TRACES) {
        // The ∃ traces get more choice, so that both verdicts are common.
        let (quantifier, most_moves) = if letter == 'A' { ("forall", 2) } else { ("exists", 4) };
        text += &model(rng, &format!("M{trace}"), most_states, most_moves);
        write!(quantifiers, "{quantifier} {trace} in M{trace}. ").unwrap();
    }
    format!("{text}check {quantifiers}{body}\n")
}

pub fn model(rng: &mut Rng, name: &str, most_states: usize, most_moves: usize) -> String {
    let count = rng.usize(1..=most_states).max(rng.usize(1..=most_states));
    let some_states = |rng: &mut Rng| {
        let states = (0..rng.usize(1..=most_moves)).map(|_| format!("s{}", rng.usize(..count)));
        states.collect::<Vec<_>>().join(", ")
    };
    let mut text = format!("model {name} {{\n init {}\n", some_states(rng));
    for state in 0..count {
        let (a, n) = (rng.bool(), rng.u8(..3));
        writeln!(text, " s{state} {{a={a}, n={n}}} -> {}", some_states(rng)).unwrap();
    }
    text + "}\n"
}

pub fn predicate(rng: &mut Rng, traces: usize, depth: usize) -> String {
    if depth > 0 && rng.bool() {
        let op = rng.choice(["&", "|", "|", "->", "<->", "xor"]).unwrap();
        let (left, right) = (predicate(rng, traces, depth - 1), predicate(rng, traces, depth - 1));
        return format!("{}({left} {op} {right})", if rng.u8(..6) == 0 { "!" } else { "" });
    }
    let first = rng.usize(..traces);
    let (x, y) = (TRACES[first], TRACES[(first + rng.usize(1..traces.max(2))) % traces]);
    match rng.u8(..9) {
        0 => format!("a[{x}]"),
        1 => format!("(n[{x}] != {})", rng.u8(..3)),
        2 => format!("(n[{x}] = n[{y}])"),
        3 | 4 => format!("(n[{x}] != n[{y}])"),
        5 => format!("(n[{x}] <= n[{y}] + {})", rng.u8(..2)),
        6 => format!("(a[{x}] -> a[{y}])"),
        _ => format!("(a[{x}] <-> a[{y}])"),
    }
}

pub fn safety(rng: &mut Rng, traces: usize, depth: usize) -> String {
    if depth == 0 {
        return predicate(rng, traces, 1);
    }
    let (p, q) = (predicate(rng, traces, 0), predicate(rng, traces, 0));
    let (f, g) = (safety(rng, traces, depth - 1), safety(rng, traces, depth / 2));
    match rng.u8(..12) {
        0 | 1 => format!("(G {f})"),
        2 => format!("(X {f})"),
        3 => format!("({f} & {g})"),
        4 => format!("({f} | {g})"),
        5 => format!("({f} W {g})"),
        6 => format!("({f} R {g})"),
        7 => format!("({p} -> G {f})"),
        8 => format!("G ({p} {} X {q})", rng.choice(["->", "<->", "xor"]).unwrap()),
        9 => format!("!({p} U !{f})"),
        10 => format!("(F {p} -> {f})"),
        _ => format!("!({f} -> F {p})"),
    }
}

/// Gives some of the models a fairness set that every state can reach again and again.
pub fn add_fairness(rng: &mut Rng, question: &mut Question) {
    for trace in &mut question.traces {
        let graph = &trace.model.graph;
        let set: Vec<bool> = graph.states().map(|_| rng.bool()).collect();
        let reaches_set = |state| {
            let reached = graph.reachable_from(graph.successors(state));
            reached.iter().zip(&set).any(|(&is_reached, &is_member)| is_reached && is_member)
        };
        if graph.states().all(reaches_set) {
            Arc::make_mut(&mut trace.model).fairness.push(set);
        }
    }
}
