//! What keeps large questions within reach, tried on small ones with small budgets.

use super::{answer, random, size};
use crate::{
    base::budget::{Budget, Exhausted},
    engine::{
        check::{Engine, Method, Verdict, check},
        encoding::{Board, Game},
        safety::Sides,
        subsets::{AntichainSearch, Attempt, CloudSearch, Matching},
    },
    logic::{Quantifier, Question},
    model::kripke::Path,
    text::document,
};
use fastrand::Rng;
use std::{fmt::Write, time::Duration};

fn with_memory(bytes: usize) -> Budget {
    Budget::new(Duration::MAX, bytes, |_| {})
}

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
    let sides = &mut Sides::new(&question).unwrap();
    let board = Board::plain(sides, &budget).unwrap();
    let game = Game::new(sides, board, &budget).unwrap();
    assert!(game.has_simulation() && game.pair_count() < 10 * STATES, "{}", game.pair_count());
    assert_eq!(answer(&text, Engine::Auto).method, Some(Method::SimAe));
}

/// What the subset construction shows, and how often it stopped as its memory grew by `stride`.
fn search_in_strides(question: &Question, stride: usize) -> (Vec<Path>, usize) {
    let sides = &mut Sides::new(question).unwrap();
    let (mut antichains, mut clouds) = (AntichainSearch::default(), CloudSearch::default());
    let mut resume = |budget: Budget| -> Result<_, Exhausted> {
        if sides.outer_quantifier() == Quantifier::Forall {
            let matching = antichains.resume(sides, &budget)?;
            return Ok(if let Matching::RunsOut(paths) = matching { paths } else { Vec::new() });
        }
        let (Attempt::Endless(path) | Attempt::Longest(path)) = clouds.resume(sides, &budget)?;
        Ok(sides.outer.product.project(&path))
    };
    let mut attempt = |stops| Some((resume(with_memory((stops + 1) * stride)).ok()?, stops));
    (0..).find_map(&mut attempt).unwrap()
}

#[test]
fn a_search_that_is_stopped_and_resumed_finds_the_same() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let prefix = rng.choice(["AE", "EA", "AAE", "EAA"]).unwrap();
        let body = format!("G {}", random::safety(rng, prefix.len(), 1));
        let text = random::document(rng, prefix, 5, &body);
        let question = document::question(&text).0;
        let (paths, stops) = search_in_strides(&question, 16);
        assert!(stops > 0);
        assert_eq!((paths, 0), search_in_strides(&question, usize::MAX), "{text}");
    }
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
        let found = check(&question, &settings, &with_memory(bytes), &mut |_| {}).unwrap();
        let summary = (found.verdict, found.method, size(&found), found.minimal);
        assert_eq!(summary, (Verdict::Holds, Some(Method::SimEa), Some(50), minimal));
    }
}
