//! Events, listings and budgets.

use super::{INTRODUCTION, check, size};
use crate::engine::{Answer, Engine, Event, Method, Query, Settings, Verdict};
use crate::{base::Budget, evidence::Evidence, text::document};
use std::time::Duration;

const CONFORMS: &str = "check forall A in K2. exists B in K1. G (a[A] <-> a[B])";

fn observe(
    formula: &str,
    settings: &Settings,
    budget: &Budget,
) -> (Answer, Vec<Answer>, Vec<Query>) {
    let (question, _) = document::question(&format!("{INTRODUCTION} {formula}"));
    let (mut answers, mut queries) = (Vec::new(), Vec::new());
    let last = check(&question, settings, budget, &mut |event| match event {
        Event::Listed | Event::NeedsSymbolicEngine => {}
        Event::Answer(answer) => answers.push(answer.clone()),
        Event::Query(query) => queries.push(query.clone()),
    });
    (last.unwrap(), answers, queries)
}

#[test]
fn the_verdict_comes_before_its_least_witness() {
    let (last, answers, queries) = observe(CONFORMS, &Settings::default(), &Budget::unlimited());
    assert_eq!((answers[0].verdict, answers[0].minimal), (Verdict::Holds, false));
    assert_eq!(answers.last(), Some(&last));
    assert_eq!((size(&last), last.minimal), (Some(4), true));
    assert!(!queries.is_empty() && queries.iter().all(|query| query.named_clauses.is_none()));
}

#[test]
fn nothing_is_called_minimal_that_was_not_shrunk() {
    let settings = Settings { minimize: false, ..Settings::default() };
    let (last, _, queries) = observe(CONFORMS, &settings, &Budget::unlimited());
    assert_eq!((last.method, last.minimal, queries.len()), (Some(Method::SimAe), false, 1));
}

#[test]
fn engine_exact_asks_no_solver() {
    let settings = Settings { engine: Engine::Exact, ..Settings::default() };
    assert_eq!(observe(CONFORMS, &settings, &Budget::unlimited()).2, []);
}

#[test]
fn listings_read_like_the_paper() {
    let plan = "check exists A in K1. forall B in K2. G (a[B] -> a[A])";
    for (formula, name, numbers) in
        [(CONFORMS, "sim(q2,s2)", "(1′)(2′)(3′)(4′)(5′)"), (plan, "x(1,s2)", "(1)(2)(3)(4)(5)(6)")]
    {
        let settings = Settings { keep_clauses: 1000, ..Settings::default() };
        let query = observe(formula, &settings, &Budget::unlimited()).2.remove(0);
        let named_clauses = query.named_clauses.unwrap();
        assert!(named_clauses.names.iter().any(|other| other == name), "{:?}", named_clauses.names);
        assert_eq!(
            String::from_iter(named_clauses.groups.iter().map(|group| &*group.number)),
            numbers
        );
        let header = format!("p cnf {} {}\n", query.variables, query.clauses);
        assert!(named_clauses.to_dimacs().contains(&header));

        let settings = Settings { keep_clauses: query.clauses - 1, ..settings };
        assert_eq!(observe(formula, &settings, &Budget::unlimited()).2[0].named_clauses, None);
    }
}

#[test]
fn a_simulation_can_be_played() {
    let (question, _) = document::question(&format!("{INTRODUCTION} {CONFORMS}"));
    let (last, ..) = observe(CONFORMS, &Settings::default(), &Budget::unlimited());
    let Evidence::Simulation(simulation) = last.evidence else { panic!("no simulation") };
    let pairs = std::iter::successors(Some(simulation.replies(None)[0]), |&pair| {
        Some(simulation.replies(Some(pair))[0])
    });
    let name = |pair| question.traces[1].model.state_name(simulation.pairs[pair].states[0]);
    let replies = Vec::from_iter(pairs.take(4).map(name));
    assert_eq!(replies, ["s1", "s2", "s3", "s1"]);
}

#[test]
fn a_spent_budget_gives_unknown_with_its_reason() {
    for engine in [Engine::Auto, Engine::Sat, Engine::Exact] {
        let settings = Settings { engine, ..Settings::default() };
        for (time, memory, reason) in [
            (Duration::ZERO, usize::MAX, "time ran out while"),
            (Duration::MAX, 0, "memory ran out while"),
        ] {
            let (last, answers, _) =
                observe(CONFORMS, &settings, &Budget::new(time, memory, |_| {}));
            assert_eq!((last.verdict, answers.len()), (Verdict::Unknown, 0));
            assert!(last.reason.unwrap().starts_with(reason));
        }
    }
}

#[test]
fn no_memory_budget_leads_to_a_wrong_answer() {
    for memory in (0..40_000).step_by(250) {
        let budget = Budget::new(Duration::MAX, memory, |_| {});
        let (last, ..) = observe(CONFORMS, &Settings::default(), &budget);
        assert_ne!(last.verdict, Verdict::Violated);
        assert_eq!(last.reason.is_some(), last.verdict == Verdict::Unknown);
    }
}

/// The order in which the first conjunct names its parts is the worst for the second.
#[test]
fn a_monitor_that_explodes_in_one_step_runs_out_of_memory() {
    let next = |trace, steps| format!("{}a[{trace}]", "X ".repeat(steps));
    let any = |term: &dyn Fn(usize) -> String| Vec::from_iter((1..60).map(term)).join(" | ");
    let body = format!(
        "({}) & ({})",
        any(&|n| next("A", n)),
        any(&|n| next("A", n) + " & " + &next("B", n))
    );
    let settings = Settings { engine: Engine::Sat, ..Settings::default() };
    let budget = Budget::new(Duration::MAX, 1 << 21, |_| {});
    let (last, ..) =
        observe(&format!("check forall A in K1. exists B in K2. {body}"), &settings, &budget);
    assert!(last.reason.unwrap().starts_with("memory ran out while building the monitor"));
}
