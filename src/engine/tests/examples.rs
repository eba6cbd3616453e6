//! Small questions whose answers can be seen by eye.

use super::{INTRODUCTION, answer, answer_to, assert_least, size};
use crate::engine::{Engine, Method, Verdict};
use crate::{evidence::Evidence, text::document};
use std::{fmt::Write, sync::Arc};

#[test]
fn the_introductions_first_formula_fails_after_three_states() {
    let text = format!("{INTRODUCTION} check forall A in K1. exists B in K2. G (a[A] -> b[B])");
    assert_least(&text, Verdict::Violated, Method::Unrolling, 3);
}

#[test]
fn a_loop_of_one_state_counts() {
    let text = "model M { init s \n s {a} -> t, s \n t -> t \n } \n check exists A. G a[A]";
    assert_least(text, Verdict::Holds, Method::SimEa, 1);
}

#[test]
fn a_lasso_may_be_longer_than_its_model() {
    let text = "
        model P { init off \n off -> off, on \n on {a} -> off \n }
        model Q { init 0 \n 0 -> 1 \n 1 -> 2 \n 2 -> 3 \n 3 -> 4 \n 4 {a} -> 0 \n }
        check exists A in P. forall B in Q. G (a[A] <-> a[B])";
    assert_least(text, Verdict::Holds, Method::SimEa, 5);
}

#[test]
fn a_lasso_need_not_be_as_long_as_the_period_of_the_monitor() {
    let text = "
        model P { init s \n s {a} -> s \n }
        model Q { init 0 \n 0 {b} -> 1 \n 1 -> 2 \n 2 -> 0 \n }
        check exists A in P. forall B in Q. G (b[B] -> X X a[A])";
    assert_least(text, Verdict::Holds, Method::SimEa, 1);
}

/// The reduction of the paper's appendix, on a cycle of five vertices, which three cover.
#[test]
fn the_fewest_states_solve_vertex_cover() {
    let edges = "e0, e1, e2, e3, e4";
    let mut p = format!("model P {{ init hub \n hub {{at=9}} -> {edges} \n");
    let mut q = "model Q { init v0, v1, v2, v3, v4 \n".to_owned();
    for i in 0..5 {
        writeln!(p, "e{i} {{at={i}}} -> hub").unwrap();
        writeln!(q, "v{i} {{at=9}} -> {edges} \n e{i} {{at={i}}} -> v{i}, v{}", (i + 1) % 5)
            .unwrap();
    }
    let text = format!("{p} }} \n {q} }} \n check forall A in P. exists B in Q. G (at[A] = at[B])");
    assert_least(&text, Verdict::Holds, Method::SimAe, 5 + 3);
}

#[test]
fn a_conjunction_of_invariants_is_in_the_fragment() {
    let check = "check forall A in K2. exists B in K1. G (a[A] -> a[B]) & G (a[B] -> a[A])";
    assert_least(&format!("{INTRODUCTION} {check}"), Verdict::Holds, Method::SimAe, 4);
}

#[test]
fn numbers_of_any_size_and_sign_are_compared_by_value() {
    for number in [-1, 0, 1, (1 << 31) - 1, 1 << 31, 1_i64 << 32] {
        let text = |body| {
            format!(
                "model P {{ init s \n s {{n={number}}} -> s \n }}
                 model Q {{ init t \n t {{n={}}} -> t \n }}
                 check forall A in P. exists B in Q. G ({body})",
                number + 1
            )
        };
        for body in ["n[A] + 1 = n[B]", "n[B] - n[A] = 1", "n[A] < n[B]"] {
            assert_least(&text(body), Verdict::Holds, Method::SimAe, 1);
        }
        assert_least(&text("n[A] = n[B]"), Verdict::Violated, Method::Unrolling, 1);
    }
}

#[test]
fn secure_compilation_is_checked_as_the_paper_prints_it() {
    let text = |out| {
        format!(
            "model Source {{ init s \n s {{i}} -> t \n t -> u \n u {{o}} -> u \n }}
             model Target {{ init s \n s {{i}} -> t \n t -> u \n u {{o={out}}} -> u \n }}
             check forall A in Source. exists B in Target. (i[A] <-> i[B]) -> G (o[A] <-> o[B])"
        )
    };
    assert_least(&text(true), Verdict::Holds, Method::SimAe, 3);
    assert_least(&text(false), Verdict::Violated, Method::Unrolling, 3);
}

#[test]
fn observational_determinism_gets_a_pair_of_paths() {
    let text = "
        model M { init s \n s -> t, u \n t {o} -> t \n u {i=false} -> u \n }
        check forall A. forall B. (o[A] <-> o[B]) W !(i[A] <-> i[B])";
    assert_least(text, Verdict::Violated, Method::Unrolling, 2);
}

#[test]
fn a_late_monitor_claims_no_shortest_counterexample() {
    let text = |body| format!("{INTRODUCTION} check forall A in K1. exists B in K2. {body}");
    for engine in [Engine::Sat, Engine::Auto, Engine::Exact] {
        let late = answer(&text("X X a[B] & X X !a[B]"), engine);
        assert_eq!((late.verdict, late.minimal), (Verdict::Violated, false));
    }
    assert_least(&text("G (a[A] -> X a[B])"), Verdict::Violated, Method::Unrolling, 4);
}

/// Staying at `idle` forever satisfies the body, but is not fair.
fn with_fair_work(check: &str, engine: Engine) -> crate::engine::Answer {
    let text = format!(
        "model M {{ init idle \n idle -> idle, work \n work {{a}} -> idle \n }} \n {check}"
    );
    let (mut question, settings) = document::question(&text);
    for trace in &mut question.traces {
        Arc::make_mut(&mut trace.model).fairness.push(vec![false, true]);
    }
    answer_to(&question, &settings, engine, &text)
}

#[test]
fn an_unfair_path_is_no_witness() {
    for check in ["check exists A. G !a[A]", "check forall A. exists B. G !a[B]"] {
        assert_eq!(with_fair_work(check, Engine::Sat).verdict, Verdict::Unknown);
        assert_eq!(with_fair_work(check, Engine::Auto).verdict, Verdict::Violated);
        assert_eq!(with_fair_work(check, Engine::Exact).verdict, Verdict::Violated);
    }
}

#[test]
fn the_shortest_lasso_is_the_shortest_fair_one() {
    for engine in [Engine::Sat, Engine::Auto] {
        let found = with_fair_work("check exists A. G (a[A] -> X X !a[A])", engine);
        assert_eq!(
            (found.method, size(&found), found.minimal),
            (Some(Method::SimEa), Some(3), true)
        );
    }
}

#[test]
fn a_body_too_large_for_a_monitor_is_refused_for_its_size() {
    let parts = Vec::from_iter((0..=500).map(|bound| format!("X n[A] <= {bound}")));
    let text = format!(
        "model M {{ init s \n s {{n=0}} -> s \n }} \n check forall A. {}",
        parts.join(" & ")
    );
    assert!(answer(&text, Engine::Sat).reason.unwrap().contains("at most 500 distinct temporal"));
}

#[test]
fn other_formulas_go_to_the_complete_procedure() {
    for (formula, reason) in [
        ("exists A in K1. forall B in K2. F (a[B] -> a[A])", "safety body"),
        ("exists A in K1. forall B in K2. exists C in K1. G (a[B] <-> a[C])", "one alternation"),
    ] {
        let text = format!("{INTRODUCTION} check {formula}");
        assert!(answer(&text, Engine::Sat).reason.unwrap().contains(reason));
        let found = answer(&text, Engine::Auto);
        assert_eq!((found.verdict, found.method), (Verdict::Holds, Some(Method::Automata)));
        assert!(
            matches!(found.evidence, Evidence::Proof(_)) && found.evidence.outer_paths().len() == 1
        );
    }
}
