//! Whole checks, from a document's text to its answer.

mod agreement;
mod brute_force;
mod examples;
mod large;
mod paper;
mod portfolio;
pub mod proofs;
mod prophecies;
pub mod random;
mod reporting;

use super::{Answer, Engine, Event, Failure, Method, Settings, Task, Verdict};
use crate::evidence::{Claim, Evidence, Strategy};
use crate::logic::Question;
use crate::model::{Model, kripke::Kripke};
use crate::{base::Budget, text::document};
use std::sync::Arc;

/// The two structures of the paper's introduction.
pub const INTRODUCTION: &str = "
    model K1 { init s1 \n s1 -> s2 \n s2 -> s3, s4 \n s3 {a} -> s1 \n s4 -> s1 \n }
    model K2 { init q1 \n q1 -> q2, q3 \n q2 -> q4 \n q3 -> q5 \n q4 {a} -> q1 \n q5 -> q1 \n }
";

/// The task of a question whose models are listed already.
fn task(question: &Question, settings: &Settings) -> Task {
    let drawn = |model: &Kripke| Arc::new(Model::drawn(model.clone()));
    let Settings { engine, minimize, prove, keep_clauses, most_states_listed, ref prophecy } =
        *settings;
    let prophecy = prophecy.with_model(|model| Ok::<_, ()>(drawn(model))).unwrap();
    Task::of_listed(
        question,
        Settings { engine, prophecy, minimize, prove, keep_clauses, most_states_listed },
    )
}

pub fn check(
    question: &Question,
    settings: &Settings,
    budget: &Budget,
    observe: &mut dyn FnMut(Event),
) -> Result<Answer, Failure> {
    super::check(&task(question, settings), budget, observe)
}

pub fn try_answer(text: &str, engine: Engine) -> Result<Answer, Failure> {
    let (question, settings) = document::question(text);
    check(&question, &Settings { engine, ..settings }, &Budget::unlimited(), &mut |_| {})
}

pub fn answer(text: &str, engine: Engine) -> Answer {
    try_answer(text, engine).unwrap_or_else(|failure| panic!("{failure:?} on\n{text}"))
}

/// `text` is only for the message.
fn answer_to(question: &Question, settings: &Settings, engine: Engine, text: &str) -> Answer {
    check(question, &Settings { engine, ..settings.clone() }, &Budget::unlimited(), &mut |_| {})
        .unwrap_or_else(|failure| panic!("{failure:?} under {engine:?} on\n{text}"))
}

/// Whether some attack succeeds.
pub fn is_losing(claim: &Claim, strategy: Option<&Strategy>) -> bool {
    let outcome = super::proofs::rank(claim, strategy, &Budget::unlimited());
    outcome.is_err_and(|stop| stop.into_message() == "two techniques disagree")
}

/// The states that a simulation uses, or those on a path.
fn size(answer: &Answer) -> Option<usize> {
    Some(match &answer.evidence {
        Evidence::Simulation(simulation) => simulation.states_used(),
        Evidence::Plan(plan) => plan.lassos[0].states.len(),
        Evidence::Counterexample(paths) | Evidence::Lassos(paths) => paths[0].states.len(),
        Evidence::Refutation(refutation) => refutation.depth + 1,
        Evidence::Proof(proof) => proof.lassos.first()?.states.len(),
        Evidence::Invariant(_)
        | Evidence::Stuttering(_)
        | Evidence::Symbolic(_)
        | Evidence::None(_) => return None,
    })
}

/// Asserts what engines `sat`, `paper` and `auto` find, and that `exact` has the same verdict.
#[track_caller]
fn assert_least(text: &str, verdict: Verdict, method: Method, least: usize) {
    for engine in [Engine::Sat, Engine::Paper, Engine::Auto] {
        let found = answer(text, engine);
        let summary = (found.verdict, found.method, size(&found), found.minimal);
        assert_eq!(summary, (verdict, Some(method), Some(least), true), "under {engine:?}");
    }
    assert_eq!(answer(text, Engine::Exact).verdict, verdict);
}
