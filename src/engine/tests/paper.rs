//! `engine paper`: its ladders, its limits, and what goes wrong without each constraint.

use super::{INTRODUCTION, answer, check, random, size};
use crate::engine::paper::{clauses_of, solution_of};
use crate::engine::{Answer, Decider, Engine, Event, ListedTask, Method, Query, Settings, Verdict};
use crate::{base::Budget, logic::Question, text::document};
use fastrand::Rng;
use std::sync::Arc;

fn ladders_for(question: &Question, settings: Settings) -> (Answer, Vec<Query>) {
    let mut queries = Vec::new();
    let settings = Settings { engine: Engine::Paper, keep_clauses: 100_000, ..settings };
    let found = check(question, &settings, &Budget::unlimited(), &mut |event| {
        if let Event::Query(query) = event {
            queries.push(query.clone());
        }
    });
    (found.unwrap(), queries)
}

fn ladders(text: &str) -> (Answer, Vec<Query>) {
    let (question, settings) = document::question(text);
    ladders_for(&question, settings)
}

/// Each query as its bound and `+` or `-`, after its method wherever that changes.
fn outline(formula: &str) -> String {
    let (mut words, mut last) = (Vec::new(), None);
    for Query { goal, satisfiable, .. } in ladders(&format!("{INTRODUCTION} check {formula}")).1 {
        let ladder = goal.prophecy.unwrap_or(goal.method.name().into());
        words.extend((last.replace(ladder.clone()) != Some(ladder.clone())).then_some(ladder));
        words.push(format!("{}{}", goal.bound, if satisfiable.unwrap() { '+' } else { '-' }));
    }
    words.join(" ")
}

#[test]
fn the_bound_goes_up_from_one() {
    let second = "forall A in K1. exists B in K2. G (a[A] <-> a[B])";
    assert_eq!(outline(&format!("{second}\n prophecy X X a")), "X X a 1- 2- 3- 4- 5+");
    assert_eq!(
        outline("forall A in K1. exists B in K2. G (a[A] -> b[B])"),
        "SIM_AE 1- 2- 3- 4- 5- Unrolling 1- 2- 3+"
    );
    assert_eq!(
        outline("exists A in K1. forall B in K2. G (a[B] -> a[A])"),
        "SIM_EA 1- Unrolling 1+ SIM_EA 2- Unrolling 2+ SIM_EA 3+"
    );
    let found = answer(&format!("{INTRODUCTION} check {second}"), Engine::Paper);
    assert_eq!((found.prophecy.as_deref(), size(&found)), (Some("X a"), Some(5)));
    assert_eq!(found.decider, Some(Decider::PrintedEncoding));
}

#[test]
fn a_lookahead_grows_past_a_depth_that_tells_nothing() {
    let text = "
        model P { init s  s -> l, r  l -> y  r -> n  y {a} -> y  n -> n }
        model Q { init p, q  p -> p1  p1 -> y  q -> q1  q1 -> n  y {a} -> y  n -> n }
        check forall A in P. exists B in Q. G (a[A] <-> a[B])";
    for engine in [Engine::Paper, Engine::Sat, Engine::Auto] {
        assert_eq!(answer(text, engine).prophecy.as_deref(), Some("X X a"));
    }
}

#[test]
fn the_relation_has_n_times_k_variables_and_every_constraint_has_clauses() {
    let simulated = "forall A in K2. exists B in K1. G (a[A] -> a[B])";
    let planned = "exists A in K1. forall B in K2. G (a[B] -> a[A])";
    for (formula, numbers) in [(simulated, "(1′)(2′)(3′)(4′)(5′)"), (planned, "(1)(2)(3)(4)(5)(6)")]
    {
        let last = ladders(&format!("{INTRODUCTION} check {formula}")).1.pop().unwrap();
        let clauses = last.named_clauses.unwrap();
        assert_eq!(clauses.names.iter().filter(|it| it.starts_with("T(")).count(), 5 * 3);
        let written = clauses.groups.into_iter().filter(|group| !group.clauses.is_empty());
        assert_eq!(String::from_iter(written.map(|group| group.number)), numbers);
    }
}

#[track_caller]
fn assert_unknown(text: &str, reason: &str) -> Vec<Query> {
    let (found, queries) = ladders(text);
    assert!(found.verdict == Verdict::Unknown && found.needs_another_engine, "{found:?}");
    assert!(found.reason.as_ref().unwrap().contains(reason), "{:?}", found.reason);
    queries
}

#[test]
fn it_says_why_it_cannot_decide() {
    let unknown =
        |formula, reason| assert_unknown(&format!("{INTRODUCTION} check {formula}"), reason);
    unknown("forall A in K1. exists B in K2. F a[B]", "need a safety body");
    unknown("forall A in K1. exists B in K2. forall C in K1. G a[B]", "at most one alternation");
    unknown(
        "forall A in K1. exists B in K2. G (a[A] <-> a[B])\n prophecy none",
        "there is no simulation, and no counterexample has 64 states or fewer",
    );
}

#[test]
fn a_query_that_is_too_large_is_refused_with_its_size() {
    let ring = |states: usize, formula: &str| {
        let line = |it| format!("s{it} {{n={it}}} -> s{}\n", (it + 1) % states);
        format!(
            "model M {{ init s0\n{} }}\ncheck {formula}",
            String::from_iter((0..states).map(line))
        )
    };
    let wide = ring(3000, "forall A. exists B. G (n[A] = n[B])");
    assert_eq!(assert_unknown(&wide, "3,000 × 3,000 states").len(), 0);
    let long = assert_unknown(&ring(2000, "exists A. G (n[A] >= 0)"), "clauses of");
    assert!(long.len() > 2 && long.iter().all(|query| query.satisfiable.is_some()));
    let parts = Vec::from_iter((0..40).map(|it| format!("(n[A] = {it} -> X n[B] != {it})")));
    let tangled = ring(400, &format!("forall A. exists B. G ({})", parts.join(" & ")));
    assert_eq!(assert_unknown(&tangled, "of the body's monitor").len(), 0);
    // Only the truths that the models can give its 80 predicates count.
    let small = ring(8, &format!("forall A. exists B. G ({})", parts.join(" & ")));
    assert_eq!(ladders(&small).0.verdict, Verdict::Holds);
}

/// The formula is false, or for `Method::Unrolling` true, and the whole query is unsatisfiable.
/// Without the constraint that has `name` in its number or meaning, the checker finds `flaw`.
#[track_caller]
fn assert_needed_on(question: &Question, method: Method, name: &str, flaw: &str) {
    let (_, queries) = ladders_for(question, Settings::default());
    let ladder = Vec::from_iter(queries.iter().filter(|query| query.goal.method == method).take(4));
    assert!(ladder.iter().all(|query| query.satisfiable == Some(false)));
    let top = ladder.last().unwrap();
    let mut groups = top.named_clauses.as_ref().unwrap().groups.iter();
    let omitted = groups.position(|it| it.number == name || it.meaning.contains(name)).unwrap();
    let task = ListedTask { question: question.clone(), prophecy: Default::default() };
    let bogus = solution_of(&task, &top.goal, Some(omitted), &Budget::unlimited()).unwrap();
    assert_eq!(bogus.expect("it becomes satisfiable").flaw.as_deref(), Some(flaw));
}

const LAMPS: &str = "
    model Late { init off \n off -> on \n on {lit} -> on \n }
    model Blink { init dark \n dark -> bright \n bright {lit} -> dark \n }
    model Early { init on \n on {lit} -> off \n off -> stay \n stay {lit} -> stay \n }
";

#[track_caller]
fn assert_needed(formula: &str, method: Method, name: &str, flaw: &str) {
    assert_needed_on(
        &document::question(&format!("{LAMPS} check {formula}")).0,
        method,
        name,
        flaw,
    );
}

#[test]
fn sim_ae_goes_wrong_without_any_of_its_constraints() {
    let needed = |inner: &str, name, flaw| {
        let formula = format!("forall A in Late. exists B in {inner}. G (lit[A] <-> lit[B])");
        assert_needed(&formula, Method::SimAe, name, flaw);
    };
    needed(
        "Blink",
        "(1′)",
        "slot y₁ holds 2 states at once, and with the first of them a reply is not a move: from B at dark to B at dark",
    );
    needed("Blink", "(2′)", "a move has no reply: a start with A at off");
    needed("Early", "(3′)", "a move has no reply: a start with A at off");
    needed("Blink", "(4′)", "a move has no reply: from A at off to A at on");
    needed("Blink", "(5′)", "a reply violates the body: A at on and B at dark");
    assert_needed(
        "forall A in Late. exists B in Blink. G (lit[A] -> X lit[B])",
        Method::SimAe,
        "monitor",
        "a move has no reply: from A at off to A at on",
    );
}

#[test]
fn sim_ea_goes_wrong_without_any_of_its_constraints() {
    let needed = |outer: &str, name, flaw| {
        let formula = format!("exists A in {outer}. forall B in Late. G (lit[A] <-> lit[B])");
        assert_needed(&formula, Method::SimEa, name, flaw);
    };
    needed(
        "Blink",
        "(1)",
        "slot x₁ holds 2 states at once, and with the first of them a loop does not close: from A at dark to A at dark",
    );
    needed("Blink", "(2)", "its relation misses a ∀ state: A at dark and B at off");
    needed("Early", "(3)", "a path does not start in an initial state: a start with A at stay");
    needed("Blink", "(4)", "its relation misses a ∀ state: A at bright and B at on");
    needed("Blink", "(5)", "its paths have the wrong shape: they end with no loop");
    needed("Blink", "(6)", "a ∀ path defeats the plan: A at dark and B at on");
    assert_needed(
        "exists A in Blink. forall B in Late. G (lit[B] -> X lit[A])",
        Method::SimEa,
        "monitor",
        "its relation misses a ∀ state: A at bright and B at on",
    );

    let text = "model M { init s \n s {a} -> s, t \n t -> t } check exists A. G a[A]";
    let (mut question, _) = document::question(text);
    Arc::make_mut(&mut question.traces[0].model).fairness.push(vec![false, true]);
    assert_needed_on(&question, Method::SimEa, "fairness", "a loop is not fair");
}

#[test]
fn a_counterexample_goes_wrong_without_any_of_its_constraints() {
    // It holds, but only with a prophecy, so the unrolling gets its turn.
    let text = format!("{INTRODUCTION} check forall A in K1. exists B in K2. G (a[A] <-> a[B])");
    let (question, _) = document::question(&text);
    let matched = "the ∃ traces can match the counterexample";
    for (name, flaw) in [
        ("(1)", &*format!("slot x₁ holds 2 states at once, and with the first of them {matched}")),
        ("(2)", matched),
        ("(3)", "a path does not start in an initial state: a start with A at s4"),
        ("matches if", matched),
        ("out of a match", "a path takes an edge that its model lacks: from A at s1 to A at s4"),
        ("no state of Q matches", matched),
    ] {
        assert_needed_on(&question, Method::Unrolling, name, flaw);
    }
}

/// The page shows a rung by writing it again, and lets any constraint be left out.
#[test]
fn each_rung_can_be_written_again_and_tried_without_a_constraint() {
    let (mut refused, budget) = (0, &Budget::unlimited());
    for seed in 0..120 {
        let rng = &mut Rng::with_seed(seed);
        let prefix = rng.choice(["AE", "AE", "EA", "EA", "A", "E", "AAE", "EAA"]).unwrap();
        let body = random::safety(rng, prefix.len(), 1);
        let text = random::document(rng, prefix, 3, &body);
        let (question, settings) = document::question(&text);
        let (_, queries) = ladders_for(&question, settings.clone());
        let task = ListedTask { question, prophecy: settings.prophecy };
        for query in queries.iter().filter(|query| query.goal.bound <= 4) {
            let clauses = clauses_of(&task, &query.goal, budget).unwrap();
            assert_eq!(Some(&clauses), query.named_clauses.as_ref(), "{text}");
            let whole = solution_of(&task, &query.goal, None, budget).unwrap();
            assert_eq!(
                whole.map(|it| it.flaw),
                query.satisfiable.unwrap().then_some(None),
                "{text}"
            );
            let omitted = Some(rng.usize(..clauses.groups.len()));
            let partial = solution_of(&task, &query.goal, omitted, budget).unwrap();
            assert!(partial.is_some() || query.satisfiable == Some(false), "{text}");
            refused += usize::from(partial.is_some_and(|it| it.flaw.is_some()));
        }
    }
    assert!(refused > 100, "{refused}");
}
