//! What keeps large questions within reach, tried on small ones with small budgets.

use super::{answer, check, size};
use crate::engine::safety::{ProphecyProduct, SafetyProblem, SimulationGame};
use crate::engine::{Engine, Method, Verdict};
use crate::{base::Budget, text::document};
use fastrand::Rng;
use std::fmt::Write;

#[test]
fn a_simulation_between_look_alike_states_meets_few_pairs() {
    const STATES: usize = 500;
    let rng = &mut Rng::with_seed(0);
    let mut text = "model M { init s0\n".to_owned();
    for state in 0..STATES {
        let (next, jump) = ((state + 1) % STATES, rng.usize(..STATES));
        writeln!(text, "s{state} {{a={}}} -> s{next}, s{jump}", rng.bool()).unwrap();
    }
    text += "}\ncheck forall A. exists B. G (a[A] <-> a[B])";
    let (question, budget) = (document::question(&text).0, Budget::unlimited());
    let problem = &mut SafetyProblem::new(&question, &budget).unwrap();
    let outer = ProphecyProduct::plain(problem, &budget).unwrap();
    let game = SimulationGame::new(problem, outer, &budget).unwrap();
    let pairs = game.all_pairs().len();
    assert!(game.has_simulation() && pairs < 10 * STATES, "{pairs}");
    assert_eq!(answer(&text, Engine::Auto).method, Some(Method::SimAe));
}

/// The only lasso has 50 states, and any of the steps could start the loop of a shorter one.
#[test]
fn a_known_lasso_gets_its_query_when_the_free_one_is_too_large() {
    let mut text = "model P { init off \n off -> off, on \n on {a} -> off \n }\n".to_owned();
    text += "model Q { init 0 \n 49 {a} -> 0 \n";
    (0..49).for_each(|state| writeln!(text, "{state} -> {}", state + 1).unwrap());
    text += "}\ncheck exists A in P. forall B in Q. G (a[A] <-> a[B])";
    let (question, settings) = document::question(&text);
    for (bytes, minimal) in [(200_000, false), (usize::MAX, true)] {
        let found =
            check(&question, &settings, &Budget::unlimited().with_memory(bytes), &mut |_| {})
                .unwrap();
        let summary = (found.verdict, found.method, size(&found), found.minimal);
        assert_eq!(summary, (Verdict::Holds, Some(Method::SimEa), Some(50), minimal));
    }
}
