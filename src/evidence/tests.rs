//! Each checker accepts a true witness, and refuses it once it is corrupted.

use super::*;
use crate::base::{Budget, Graph};
use crate::engine::tests::{INTRODUCTION, answer, random};
use crate::engine::{Engine, Verdict};
use crate::logic::{MonitorState, Question};
use crate::{model::kripke::Path, text::document};
use fastrand::Rng;
use std::sync::Arc;

fn question(formula: &str) -> Question {
    document::question(&format!("{INTRODUCTION} check {formula}")).0
}

fn found(formula: &str) -> (Question, Evidence) {
    let text = format!("{INTRODUCTION} check {formula}");
    (question(formula), answer(&text, Engine::Sat).evidence)
}

/// `None` if the witness is accepted.
fn flaw(question: &Question, holds: bool, witness: &Evidence) -> Option<String> {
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
    flaw: impl Fn(T) -> Option<String>,
) {
    assert_eq!(flaw(sound.clone()), None);
    for (corrupt, expected) in corruptions {
        let mut corrupted = sound.clone();
        corrupt(&mut corrupted);
        let flaw = flaw(corrupted);
        assert!(
            flaw.as_ref().is_some_and(|flaw| flaw.contains(expected)),
            "{flaw:?}, not {expected}"
        );
    }
}

const SECOND_FORMULA: &str = "forall A in K1. exists B in K2. G (a[A] <-> a[B])\n prophecy X X a";

#[test]
fn corrupted_simulations_are_refused() {
    let (question, Evidence::Simulation(simulation)) = found(SECOND_FORMULA) else { panic!() };
    let corruptions: &[Corruption<Simulation>] = &[
        (|it| it.outer.initial.truncate(1), "loses a path"),
        (|it| it.outer.initial.push(VertexId(5)), "move that the models lack"),
        (|it| it.outer.initial.push(VertexId(99)), "malformed"),
        (|it| it.outer.moves = Graph::default(), "malformed"),
        (|it| it.outer.vertices[VertexId(0)].states[0] = 99, "malformed"),
        (|it| it.openings.truncate(1), "no reply"),
        (|it| it.openings.swap(0, 1), "another move"),
        (|it| it.pairs[PairId(0)].replies[0] = PairId(99), "another move"),
        (|it| it.pairs[PairId(0)].states[0] = 1, "not a move"),
        (|it| it.pairs[PairId(0)].states.clear(), "not a move"),
        (|it| it.pairs.extend_from_within(..1), "no play reaches"),
    ];
    assert_refused(&simulation, corruptions, |it| flaw(&question, true, &Evidence::Simulation(it)));

    let witness = Evidence::Simulation(simulation);
    assert_eq!(flaw(&question, false, &witness), Some("it proves the opposite verdict".into()));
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
    let (question, Evidence::Plan(plan)) = found(formula) else { panic!() };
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
    assert_refused(&plan, corruptions, |it| flaw(&question, true, &Evidence::Plan(it)));
}

#[test]
fn corrupted_counterexamples_are_refused() {
    let formula = "forall A in K1. exists B in K2. G (a[A] -> b[B])";
    let (question, Evidence::Counterexample(paths)) = found(formula) else { panic!() };
    let corruptions: &[Corruption<Vec<Path>>] = &[
        (|it| it[0].states.truncate(2), "can match"),
        (|it| it[0].states[2] = 3, "can match"),
        (|it| it[0].states = vec![0, 2], "edge that its model lacks"),
        (|it| it[0].states.clear(), "initial state"),
    ];
    assert_refused(&paths, corruptions, |it| flaw(&question, false, &Evidence::Counterexample(it)));
}

#[test]
fn corrupted_refutations_are_refused() {
    let formula = "exists A in K1. forall B in K2. G (a[A] <-> a[B])";
    let (question, Evidence::Refutation(refutation)) = found(formula) else { panic!() };
    fn claim(states: Vec<u32>) -> Refutation {
        Refutation { depth: states.len() - 1, best_attempt: vec![Path::finite(states)] }
    }
    let corruptions: &[Corruption<Refutation>] = &[
        (|it| it.depth = 1, "wrong length"),
        (|it| *it = claim(vec![0, 1]), "gets past its depth"),
        (|it| *it = claim(vec![0, 1, 2, 0]), "fails early"),
    ];
    assert_refused(&refutation, corruptions, |it| {
        flaw(&question, false, &Evidence::Refutation(it))
    });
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
    assert_refused(&lassos, corruptions, |it| flaw(&question, true, &Evidence::Lassos(it)));
    let witness = Evidence::Lassos(lassos);
    assert_eq!(flaw(&question, false, &witness), Some("lassos cannot show this verdict".into()));
    Arc::make_mut(&mut question.traces[0].model).fairness.push(vec![false, false, false, true]);
    assert_eq!(flaw(&question, true, &witness), Some("a loop is not fair".into()));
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
        let flaw = flaw(&question, true, &Evidence::Lassos(lassos.clone()));
        assert_eq!(flaw.is_none(), holds, "{body}");
    }
}

#[test]
fn corrupted_invariants_are_refused() {
    let text = format!("{INTRODUCTION} check {}", SECOND_FORMULA.replace("X X a", "none"));
    let Evidence::Invariant(invariant) = answer(&text, Engine::Exact).evidence else { panic!() };
    let corruptions: &[Corruption<Invariant>] = &[
        (|it| it.entries.clear(), "not inductive"),
        (|it| it.entries.truncate(3), "not inductive"),
        (|it| it.sets[1].truncate(1), "not inductive"),
        (|it| it.sets[0].push((vec![1], MonitorState(0))), "not inductive"),
        (|it| it.sets[0].clear(), "malformed"),
        (|it| it.sets[0][0].1 = MonitorState(99), "malformed"),
        (|it| it.entries[0].1 = 99, "malformed"),
    ];
    let flaw_for =
        |formula, it: Invariant| flaw(&question(formula), true, &Evidence::Invariant(it.into()));
    assert_refused(&*invariant, corruptions, |it| flaw_for(SECOND_FORMULA, it));
    let other = "forall A in K1. exists B in K2. G a[B]";
    assert_eq!(flaw_for(other, *invariant), Some("it is for another body".into()));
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
        let other = document::question(&other).0;
        let holds = first.verdict == Verdict::Holds;
        if first.evidence.is_witness() && !matches!(first.evidence, Evidence::Lassos(_)) {
            assert_ne!(flaw(&other, holds, &first.evidence), None, "{text}");
            refused += 1;
        }
        if let Evidence::Invariant(mut invariant) =
            answer(&format!("{text}\n prophecy none"), Engine::Exact).evidence
        {
            // A monitor of the other body, with the states that two steps lead to.
            let mut checker = Checker::new(&other, Budget::unlimited()).unwrap();
            for letter in 0..32 {
                let states = [0, 1].map(|trace| {
                    (letter >> (2 * trace) & 3) % other.traces[trace].model.state_count() as u32
                });
                let from =
                    MonitorState((letter >> 4).min(checker.monitor.state_count() as u32 - 1));
                checker.step(from, &states[..1], &states[1..]).unwrap();
            }
            invariant.monitor = checker.monitor;
            assert_ne!(flaw(&other, true, &Evidence::Invariant(invariant)), None, "{text}");
        }
    }
    assert!(refused > 100, "{refused}");
}
