//! What ends a decision early, and what must not.

use super::{decision, examples::question};
use crate::base::{Budget, Resource};
use crate::engine::automata::{context::Context, decide};
use crate::{logic::Question, text::document};
use std::time::Duration;

/// True, but the subsets must remember the last 24 steps of `A`.
fn exploding_question() -> Question {
    let later = "X ".repeat(24);
    question(&format!("forall A in Any. exists B in Any. G (a[A] <-> {later} a[B])"))
}

#[test]
fn memory_runs_out_with_the_name_of_a_step() {
    let budget = Budget::new(Duration::MAX, 1 << 19, |_| {});
    let exhausted = decide(&exploding_question(), &[], &budget).unwrap_err();
    assert_eq!(exhausted.resource, Resource::Memory);
    assert_eq!(exhausted.progress.step, "translating the formula into an automaton");
    assert!(exhausted.progress.items > 100);
}

#[test]
fn time_runs_out() {
    let budget = Budget::new(Duration::ZERO, usize::MAX, |_| {});
    assert_eq!(decide(&exploding_question(), &[], &budget).unwrap_err().resource, Resource::Time);
}

#[test]
fn a_shortcut_that_runs_out_leaves_the_decision_going() {
    let (question, budget) = (exploding_question(), Budget::new(Duration::MAX, 1 << 20, |_| {}));
    let context = &mut Context::new(&question, &[], &budget);
    let mut attempt = |work, bytes| {
        context.attempt(100, |context| {
            let account = context.budget.open("cutting short");
            account.record(1, bytes);
            context.budget.spend(work)
        })
    };
    assert_eq!(attempt(101, 0), Ok(None));
    assert_eq!(attempt(1, 1 << 21), Ok(None));
    assert_eq!(attempt(99, 1 << 10), Ok(Some(())));
}

#[test]
fn a_long_model_needs_no_deep_stack() {
    const LENGTH: usize = 5000;
    let states: String = (0..LENGTH).map(|n| format!("s{n} -> s{}\n", n + 1)).collect();
    let text = format!(
        "model M {{ init s0\n{states}s{LENGTH} {{a}} -> s0 }}
         check forall A. exists B. G F (a[A] & X a[B])"
    );
    let question = document::question(&text).0;
    let lassos = std::thread::scope(|scope| {
        let small = std::thread::Builder::new().stack_size(64 << 10);
        small.spawn_scoped(scope, || decision(&question, &[]).lassos).unwrap().join().unwrap()
    });
    assert_eq!(lassos.unwrap()[0].states.len(), LENGTH + 1);
}
