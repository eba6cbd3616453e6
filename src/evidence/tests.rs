//! Each checker accepts a true witness, and refuses it once it is corrupted.

use super::*;
use crate::{
    base::{budget::Budget, graph::Graph},
    engine::{
        check::{
            Engine, Verdict,
            tests::{INTRODUCTION, answer, random},
        },
        safety::Sides,
        subsets::{AntichainSearch, Matching},
    },
    logic::Question,
    model::kripke::Path,
    text::document,
};
use fastrand::Rng;
use std::sync::Arc;

fn question(formula: &str) -> Question {
    document::question(&format!("{INTRODUCTION} check {formula}")).0
}

fn found(formula: &str) -> (Question, Witness) {
    let text = format!("{INTRODUCTION} check {formula}");
    (question(formula), answer(&text, Engine::Sat).witness.unwrap())
}

/// `None` if the witness is accepted.
fn flaw(question: &Question, holds: bool, witness: &Witness) -> Option<&'static str> {
    match confirm(question, holds, witness, None, &Budget::unlimited()) {
        Ok(()) => None,
        Err(Refusal::Flawed(flaw)) => Some(flaw),
        Err(Refusal::Exhausted(exhausted)) => panic!("{exhausted}"),
    }
}

/// A way to corrupt a witness, and a part of what its checker then says.
type Corruption<T> = (fn(&mut T), &'static str);

#[track_caller]
fn assert_refused<T: Clone>(
    sound: &T,
    corruptions: &[Corruption<T>],
    flaw: impl Fn(T) -> Option<&'static str>,
) {
    assert_eq!(flaw(sound.clone()), None);
    for (corrupt, expected) in corruptions {
        let mut corrupted = sound.clone();
        corrupt(&mut corrupted);
        let flaw = flaw(corrupted);
        assert!(flaw.is_some_and(|flaw| flaw.contains(expected)), "{flaw:?}, not {expected}");
    }
}

const SECOND_FORMULA: &str = "forall A in K1. exists B in K2. G (a[A] <-> a[B])\n prophecy X X a";

#[test]
fn corrupted_simulations_are_refused() {
    let (question, Witness::Simulation(simulation)) = found(SECOND_FORMULA) else { panic!() };
    let corruptions: &[Corruption<Simulation>] = &[
        (|it| it.arena.initial.truncate(1), "loses a path"),
        (|it| it.arena.initial.push(5), "move that the models lack"),
        (|it| it.arena.initial.push(99), "malformed"),
        (|it| it.arena.moves = Graph::default(), "malformed"),
        (|it| it.arena.positions[0].states[0] = 99, "malformed"),
        (|it| it.openings.truncate(1), "no reply"),
        (|it| it.openings.swap(0, 1), "another move"),
        (|it| it.pairs[0].replies[0] = 99, "another move"),
        (|it| it.pairs[0].states[0] = 1, "not a move"),
        (|it| it.pairs[0].states.clear(), "not a move"),
        (|it| it.pairs.push(it.pairs[0].clone()), "no play reaches"),
    ];
    assert_refused(&simulation, corruptions, |it| flaw(&question, true, &Witness::Simulation(it)));

    let witness = Witness::Simulation(simulation);
    assert_eq!(flaw(&question, false, &witness), Some("it proves the opposite verdict"));
    let corruptions: &[Corruption<Question>] = &[
        (|it| *it = self::question("forall A in K1. exists B in K2. G !a[B]"), "violates the body"),
        (|it| *it = self::question("forall A in K1. exists B in K2. F a[B]"), "safety body"),
        (|it| *it = self::question("exists A in K1. forall B in K2. true"), "another prefix"),
        (|it| Arc::make_mut(&mut it.traces[1].model).fairness.push(vec![true; 5]), "unfair"),
    ];
    assert_refused(&question, corruptions, |it| flaw(&it, true, &witness));
}

#[test]
fn corrupted_plans_are_refused() {
    let formula = "exists A in K1. forall B in K2. G (a[B] -> a[A])";
    let (question, Witness::Plan(plan)) = found(formula) else { panic!() };
    let corruptions: &[Corruption<Plan>] = &[
        (|it| it.lassos[0].states[2] = 3, "defeats the plan"),
        (|it| it.lassos[0].states[1] = 2, "edge that its model lacks"),
        (|it| it.lassos[0].states.rotate_left(1), "initial state"),
        (|it| it.lassos[0].loop_start = Some(1), "does not close"),
        (|it| it.lassos[0].loop_start = Some(9), "does not close"),
        (|it| it.lassos[0].loop_start = None, "wrong shape"),
        (|it| it.lassos.clear(), "one path for each trace"),
        (|it| it.related[1].truncate(1), "misses a ∀ state"),
        (|it| it.related.truncate(2), "wrong length"),
    ];
    assert_refused(&plan, corruptions, |it| flaw(&question, true, &Witness::Plan(it)));
}

#[test]
fn corrupted_counterexamples_are_refused() {
    let formula = "forall A in K1. exists B in K2. G (a[A] -> b[B])";
    let (question, Witness::Counterexample(paths)) = found(formula) else { panic!() };
    let corruptions: &[Corruption<Vec<Path>>] = &[
        (|it| it[0].states.truncate(2), "can match"),
        (|it| it[0].states[2] = 3, "can match"),
        (|it| it[0].states = vec![0, 2], "edge that its model lacks"),
        (|it| it[0].states.clear(), "initial state"),
    ];
    assert_refused(&paths, corruptions, |it| flaw(&question, false, &Witness::Counterexample(it)));
}

#[test]
fn corrupted_refutations_are_refused() {
    let formula = "exists A in K1. forall B in K2. G (a[A] <-> a[B])";
    let (question, Witness::Refutation(refutation)) = found(formula) else { panic!() };
    fn claim(states: Vec<u32>) -> Refutation {
        Refutation { depth: states.len() - 1, best_attempt: vec![Path::finite(states)] }
    }
    let corruptions: &[Corruption<Refutation>] = &[
        (|it| it.depth = 1, "wrong length"),
        (|it| *it = claim(vec![0, 1]), "gets past its depth"),
        (|it| *it = claim(vec![0, 1, 2, 0]), "fails early"),
    ];
    assert_refused(&refutation, corruptions, |it| flaw(&question, false, &Witness::Refutation(it)));
}

#[test]
fn corrupted_lassos_are_refused() {
    let mut question = question("exists A in K1. G F a[A]");
    let lassos = vec![Path::lasso(vec![0, 1, 2], 0)];
    let corruptions: &[Corruption<Vec<Path>>] = &[
        (|it| it[0].states[2] = 3, "opposite truth"),
        (|it| it[0].loop_start = None, "no loop"),
        (|it| it.push(it[0].clone()), "one path for each trace"),
    ];
    assert_refused(&lassos, corruptions, |it| flaw(&question, true, &Witness::Lassos(it)));
    let witness = Witness::Lassos(lassos);
    assert_eq!(flaw(&question, false, &witness), Some("lassos cannot show this verdict"));
    Arc::make_mut(&mut question.traces[0].model).fairness.push(vec![false, false, false, true]);
    assert_eq!(flaw(&question, true, &witness), Some("a loop is not fair"));
}

/// The joint loop of all eight would have a billion states.
#[test]
fn lassos_that_are_never_read_together_are_not_walked_together() {
    let (mut text, mut prefix, mut lassos) = (String::new(), String::new(), Vec::new());
    let primes = [5, 7, 11, 13, 17, 19, 23, 29];
    for prime in primes {
        let edges = (0..prime).map(|state| format!("{state} -> {}\n", (state + 1) % prime));
        text += &format!("model M{prime} {{ init 0\n 0 {{a}}\n {} }}\n", String::from_iter(edges));
        prefix += &format!("exists T{prime} in M{prime}. ");
        lassos.push(Path::lasso((0..prime).collect(), 0));
    }
    let each = |form: &str, op| primes.map(|prime| format!("{form} a[T{prime}]")).join(op);
    for (body, holds) in [
        (each("X F", " & "), true),
        (format!("G ({})", each("F", " & ")), true),
        (format!("a[T5] -> !F ({})", each("G", " | ")), true),
        (format!("a[T5] xor ({})", each("F", " & ")), false),
        (format!("a[T5] <-> G ({})", each("", " & ")), false),
    ] {
        let question = document::question(&format!("{text}check {prefix}{body}")).0;
        let flaw = flaw(&question, true, &Witness::Lassos(lassos.clone()));
        assert_eq!(flaw.is_none(), holds, "{body}");
    }
}

#[test]
fn corrupted_invariants_are_refused() {
    let (question, budget) = (question(SECOND_FORMULA), Budget::unlimited());
    let mut sides = Sides::new(&question).unwrap();
    let Ok(Matching::Lasts(invariant)) = AntichainSearch::default().resume(&mut sides, &budget)
    else {
        panic!()
    };
    let corruptions: &[Corruption<Invariant>] = &[
        (|it| it.entries.clear(), "not inductive"),
        (|it| it.entries.truncate(3), "not inductive"),
        (|it| it.sets[1].truncate(1), "not inductive"),
        (|it| it.sets[0].push((vec![1], 0)), "not inductive"),
        (|it| it.sets[0].clear(), "malformed"),
        (|it| it.sets[0][0].1 = 99, "malformed"),
        (|it| it.entries[0].1 = 99, "malformed"),
    ];
    assert_refused(&invariant, corruptions, |it| {
        match confirm_invariant(&question, &it, &sides.monitor, &budget) {
            Err(Refusal::Flawed(flaw)) => Some(flaw),
            outcome => outcome.map(|()| None).unwrap(),
        }
    });
}

/// The models stay, so the witness is well formed, but the body changes under it.
#[test]
fn no_witness_proves_a_false_verdict() {
    let mut refused = 0;
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let prefix = rng.choice(["AE", "EA"]).unwrap();
        let models = random::document(rng, prefix, 4, "");
        let [text, other] = [(); 2].map(|()| format!("{models} G {}", random::safety(rng, 2, 1)));
        let first = answer(&text, Engine::Auto);
        if answer(&other, Engine::Exact).verdict == first.verdict {
            continue;
        }
        let (question, budget) = (document::question(&text).0, Budget::unlimited());
        let other = document::question(&other).0;
        if let Some(witness) = first.witness.filter(|it| !matches!(it, Witness::Lassos(_))) {
            assert_ne!(flaw(&other, first.verdict == Verdict::Holds, &witness), None, "{text}");
            refused += 1;
        }
        if prefix == "AE"
            && let Ok(Matching::Lasts(invariant)) =
                AntichainSearch::default().resume(&mut Sides::new(&question).unwrap(), &budget)
        {
            let mut sides = Sides::new(&other).unwrap();
            AntichainSearch::default().resume(&mut sides, &budget).unwrap();
            assert!(
                confirm_invariant(&other, &invariant, &sides.monitor, &budget).is_err(),
                "{text}"
            );
        }
    }
    assert!(refused > 100, "{refused}");
}
