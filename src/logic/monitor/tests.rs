//! The monitor against the semantics of LTL on lassos.

use super::{Monitor, MonitorState};
use crate::logic::{JointLasso, Question};
use crate::{base::Budget, engine::tests::random, model::kripke::Path, text::document};
use fastrand::Rng;
use std::collections::BTreeSet;

/// Any sequence of its states is a path.
fn over_all_letters(body: &str) -> Question {
    let states = (0..6).map(|i| format!("{i} {{a={}, n={}}} -> 0, 1, 2, 3, 4, 5\n", i < 3, i % 3));
    let model = format!("model M {{ init 0, 1, 2, 3, 4, 5\n{} }}", String::from_iter(states));
    document::question(&format!("{model}\ncheck forall A. forall B. {body}")).0
}

fn step(
    monitor: &mut Monitor,
    question: &Question,
    state: MonitorState,
    states: &[u32],
) -> Option<MonitorState> {
    let holds =
        |formula: &super::SafetyFormula, id| question.holds_in(&formula.predicates[id], states);
    // Most steps are first cut short, which must leave nothing wrong behind.
    (0..)
        .find_map(|work| monitor.step(state, holds, &Budget::unlimited().with_work(1 << work)).ok())
        .unwrap()
}

fn accepts(monitor: &mut Monitor, question: &Question, joint: &JointLasso) -> bool {
    let mut seen = BTreeSet::new();
    let (mut position, mut state) = (0, Monitor::START);
    while seen.insert((position, state)) {
        let Some(next) = step(monitor, question, state, &joint.states_at(position)) else {
            return false;
        };
        position = if position + 1 < joint.length { position + 1 } else { joint.loop_start };
        state = next;
    }
    true
}

#[test]
fn a_monitor_accepts_just_the_lassos_that_satisfy_its_body() {
    let mut outcomes = [0; 2];
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let body = random::safety(rng, 2, 3);
        let question = over_all_letters(&body);
        let mut monitor = Monitor::new(&question.body).unwrap();
        for _ in 0..12 {
            let lassos = [(); 2].map(|()| {
                let length = rng.usize(1..5);
                Path::lasso((0..length).map(|_| rng.u32(..6)).collect(), rng.usize(..length))
            });
            let joint = JointLasso::new(&lassos, usize::MAX).unwrap();
            let truth = joint.truth(&question, &question.body)[0];
            assert_eq!(accepts(&mut monitor, &question, &joint), truth, "{body} on {lassos:?}");
            outcomes[usize::from(truth)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 1000), "{outcomes:?}");
}

#[test]
fn a_body_that_promises_something_has_no_monitor() {
    let bodies = [
        "F a[A]",
        "a[A] U a[B]",
        "!G a[A]",
        "G a[A] -> a[B]",
        "G a[A] <-> a[B]",
        "!(a[A] W a[B])",
        "!(a[A] R a[B])",
    ];
    for body in bodies {
        assert!(Monitor::new(&over_all_letters(body).body).is_err(), "{body}");
    }
}

#[test]
fn long_and_deep_bodies_get_small_monitors() {
    let long = (0..3000).map(|bound| format!("G (n[A] <= n[B] + {bound})")).collect::<Vec<_>>();
    let deep = (0..40).fold("a[A]".to_owned(), |inner, _| format!("(X a[B] <-> {inner})"));
    for (body, states) in [(long.join(" & "), 1), (deep, 2)] {
        let question = over_all_letters(&body);
        let mut monitor = Monitor::new(&question.body).unwrap();
        assert!(step(&mut monitor, &question, Monitor::START, &[0, 0]).is_some());
        assert_eq!(monitor.state_count(), states);
    }
}

#[test]
fn a_tightened_lasso_is_the_same_path() {
    let loose = Path::lasso(vec![7, 1, 2, 1, 2, 1, 2, 1], 4);
    assert_eq!(loose.tightened(), Path::lasso(vec![7, 1, 2], 1));
    let tight = Path::lasso(vec![1, 1, 2, 1], 1);
    assert_eq!(tight.clone().tightened(), Path::lasso(vec![1, 1, 2], 0));
}
