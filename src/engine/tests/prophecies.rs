//! Lookahead, drawn automata, and the search for the least lookahead.

use super::{INTRODUCTION, answer, random, try_answer};
use crate::engine::{Answer, Engine, Failure, Method, Verdict};
use crate::{evidence::Evidence, model::kripke::Value};
use fastrand::Rng;
use std::fmt::Write;

const SECOND_FORMULA: &str = "check forall A in K1. exists B in K2. G (a[A] <-> a[B])";

fn with_prophecy(prophecy: &str, engine: Engine) -> Answer {
    answer(&format!("{INTRODUCTION} {SECOND_FORMULA}\n prophecy {prophecy}"), engine)
}

/// The prophecy that is found, once it has been seen to work when it is asked for.
fn found_prophecy(text: &str) -> String {
    let prophecy = answer(text, Engine::Auto).prophecy.unwrap();
    let again = answer(&format!("{text}\n prophecy {prophecy}"), Engine::Sat);
    assert_eq!(again.method, Some(Method::SimAeProphecy), "{text}");
    prophecy
}

#[test]
fn the_introductions_second_formula_needs_a_prophecy() {
    for engine in [Engine::Sat, Engine::Auto] {
        // B chooses when A is at s2, so one step of lookahead is enough.
        for (prophecy, used) in [("auto", "X a"), ("X X a", "X X a")] {
            let found = with_prophecy(prophecy, engine);
            assert_eq!(found.method, Some(Method::SimAeProphecy));
            assert_eq!(found.prophecy.as_deref(), Some(used));
        }
    }
    for prophecy in ["none", "a", "X true"] {
        assert_eq!(with_prophecy(prophecy, Engine::Sat).verdict, Verdict::Unknown);
        let found = with_prophecy(prophecy, Engine::Auto);
        assert_eq!((found.verdict, found.method), (Verdict::Holds, Some(Method::Automata)));
    }
}

#[test]
fn the_product_has_two_copies_of_the_first_state() {
    let Evidence::Simulation(simulation) = with_prophecy("X X a", Engine::Sat).evidence else {
        panic!("no simulation");
    };
    let outer = simulation.outer;
    assert_eq!(outer.foretells, ["X a", "X X a"]);
    assert_eq!(outer.vertices.len(), 6);
    let openings = outer.initial.iter().map(|&index| &outer.vertices[index].foretold[..]);
    let expected = [[false, false], [false, true]].map(|truths| truths.map(Value::Bool));
    assert_eq!(Vec::from_iter(openings), expected);
}

#[test]
fn a_lookahead_may_be_any_formula_over_next_steps() {
    assert_eq!(with_prophecy("X (!a & X a)", Engine::Sat).verdict, Verdict::Holds);
    assert_eq!(with_prophecy("X a, X X (a | X a)", Engine::Sat).verdict, Verdict::Holds);
}

#[test]
fn a_found_prophecy_can_be_written_down_whatever_the_names() {
    for name in ["X", "GF", "\"1\"", "\"a b\"", "\"model\"", "a_A"] {
        let text = format!("{INTRODUCTION} {SECOND_FORMULA}");
        let text = text.replace("{a}", &format!("{{{name}}}")).replace("a[", &format!("{name}["));
        assert!(found_prophecy(&text).starts_with("X "));
    }
    let block = "check forall A in K1. forall C in K1. exists B in K2. G (a[C] <-> a[B]) & G (a[A] -> X !a[A])";
    assert_eq!(found_prophecy(&format!("{INTRODUCTION} {block}")), "X a[C]");
}

/// The ∃ model is the ∀ model with each choice made one step early.
#[test]
fn a_model_that_chooses_early_needs_one_step_of_lookahead() {
    let mut prophecies = 0;
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let moves: Vec<[usize; 2]> = (0..5).map(|_| [rng.usize(..5), rng.usize(..5)]).collect();
        let (mut p, mut q) = ("init 0\n".to_owned(), "init s0_0, s0_1\n".to_owned());
        for (state, to) in moves.iter().enumerate() {
            writeln!(p, "{state} {{n={state}}} -> {}, {}", to[0], to[1]).unwrap();
            for (choice, to) in to.iter().enumerate() {
                writeln!(q, "s{state}_{choice} {{n={state}}} -> s{to}_0, s{to}_1").unwrap();
            }
        }
        let text = format!(
            "model P {{ {p} }}\nmodel Q {{ {q} }}\ncheck forall A. exists B. G (n[A] = n[B])"
        );
        if answer(&text, Engine::Sat).method != Some(Method::SimAe) {
            assert_eq!(found_prophecy(&text), "X n");
            prophecies += 1;
        }
    }
    assert!(prophecies > 40);
}

#[test]
fn no_bounded_prophecy_tells_what_comes_after_a_wait() {
    let text = "
        model P { init w \n w {n=0} -> w, b, c \n b {n=1} -> b \n c {n=2} -> c \n }
        model Q { init wb, wc \n wb {n=0} -> wb, b \n wc {n=0} -> wc, c \n b {n=1} -> b \n c {n=2} -> c \n }
        check forall A in P. exists B in Q. G (n[A] = n[B])";
    assert!(answer(text, Engine::Sat).reason.unwrap().starts_with("no simulation was found"));
    for engine in [Engine::Auto, Engine::Exact] {
        let found = answer(text, engine);
        assert_eq!(found.verdict, Verdict::Holds);
        assert!(found.evidence.strategy().is_some());
        assert_eq!(found.prophecy.as_deref(), Some("F (n = 1)"));
    }
}

/// The paper's automaton for `X X a`: a state for each window of three truths.
fn window_automaton() -> String {
    let mut text = "model U { init 0, 1, 2, 3, 4, 5, 6, 7\n".to_owned();
    for window in 0..8 {
        let (a, next) = (window >= 4, window % 4 * 2);
        writeln!(text, "{window} {{a={a}}} -> {next}, {}", next + 1).unwrap();
    }
    text + "}\n"
}

#[test]
fn a_drawn_prophecy_gives_a_simulation() {
    let text = format!("{INTRODUCTION} {} {SECOND_FORMULA}\n prophecy model U", window_automaton());
    let found = answer(&text, Engine::Sat);
    assert_eq!(
        (found.method, found.prophecy.as_deref()),
        (Some(Method::SimAeProphecy), Some("model U"))
    );
}

#[test]
fn a_drawn_prophecy_that_loses_a_trace_is_refused() {
    let never = "model U { init u \n u {a=false} -> u \n }";
    let text = format!("{INTRODUCTION} {never}\n {SECOND_FORMULA}\n prophecy model U");
    let message = "the prophecy U loses a trace: it cannot follow A = s1 s2 s3 …";
    for engine in [Engine::Sat, Engine::Auto] {
        assert_eq!(try_answer(&text, engine), Err(Failure::BadProphecy(message.into())));
    }
}

#[test]
fn a_random_drawn_prophecy_never_changes_a_verdict() {
    let (mut used, mut refused) = (0, 0);
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let body = format!("G {}", random::predicate(rng, 2, 1));
        let text = random::document(rng, "AE", 3, &body);
        let automaton = random::model(rng, "U", 5, 8).replace("n=", "guess=");
        let verdict = answer(&text, Engine::Exact).verdict;
        match try_answer(&format!("{automaton}{text} prophecy model U"), Engine::Sat) {
            Ok(found) => {
                assert!([verdict, Verdict::Unknown].contains(&found.verdict), "{automaton}{text}");
                used += usize::from(found.method == Some(Method::SimAeProphecy));
            }
            Err(Failure::BadProphecy(_)) => refused += 1,
            Err(failure) => panic!("{failure:?} on\n{automaton}{text}"),
        }
    }
    assert!(used > 30 && refused > 30, "{used} used, {refused} refused");
}
