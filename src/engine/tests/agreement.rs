//! On random models, the printed and the pruned encodings, the subset constructions, the complete
//! procedure and brute force agree.

use super::{answer_to, brute_force::BruteForce, check, random, size};
use crate::engine::{Engine, Event, Method, Prophecy, Verdict, automata, safety::SafetyProblem};
use crate::{base::Budget, text::document};
use fastrand::Rng;
use std::{collections::BTreeMap, ops::Range};

/// Counts the outcomes, so that a test can tell that none went untried.
#[derive(Default)]
struct Tally(BTreeMap<String, usize>);

impl Tally {
    fn count(&mut self, verdict: Verdict, method: Option<Method>) {
        *self.0.entry(format!("{verdict:?} {method:?}")).or_default() += 1;
    }

    #[track_caller]
    fn assert_each(&self, outcomes: usize, at_least: usize) {
        let common = self.0.values().filter(|&&count| count >= at_least);
        assert!(common.count() >= outcomes, "{:?}", self.0);
    }
}

fn agree_with_brute_force(seeds: Range<u64>, prefixes: &[&str], most_states: usize) -> Tally {
    let mut tally = Tally::default();
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let prefix = *rng.choice(prefixes).unwrap();
        let body = format!("G {}", random::predicate(rng, prefix.len(), 2));
        let text = random::document(rng, prefix, most_states, &body);
        let (question, mut settings) = document::question(&text);
        settings.prophecy = Prophecy::None;
        let brute_force = BruteForce::new(&question);
        let is_universal = prefix.starts_with('A');
        let failure = match is_universal {
            true => brute_force.shortest_counterexample(),
            false => brute_force.length_of_failure(),
        };
        let (verdict, method, least) = match failure {
            Some(length) => (Verdict::Violated, Method::Unrolling, Some(length)),
            None if !is_universal => {
                (Verdict::Holds, Method::SimEa, Some(brute_force.shortest_lasso()))
            }
            None if !prefix.contains('E') => (Verdict::Holds, Method::SimAe, Some(0)),
            None => (Verdict::Holds, Method::SimAe, brute_force.fewest_simulating_states()),
        };
        tally.count(verdict, least.map(|_| method));

        let exact = answer_to(&question, &settings, Engine::Exact, &text);
        assert_eq!(exact.verdict, verdict, "{text}");
        if verdict == Verdict::Violated && exact.minimal {
            assert_eq!(size(&exact), least, "{text}");
        }
        let engine = if rng.u8(..4) == 0 { Engine::Auto } else { Engine::Sat };
        for engine in [engine, Engine::Paper] {
            let found = answer_to(&question, &settings, engine, &text);
            let expected = match (least, engine) {
                (Some(_), _) => (verdict, Some(method), least, true),
                (None, Engine::Auto) => (verdict, Some(Method::Automata), None, false),
                (None, _) => (Verdict::Unknown, None, None, false),
            };
            let summary = (found.verdict, found.method, size(&found), found.minimal);
            assert_eq!(summary, expected, "under {engine:?} on\n{text}");
        }
    }
    tally
}

#[test]
fn least_simulations_and_counterexamples_are_those_of_brute_force() {
    agree_with_brute_force(0..1500, &["AE"], 6).assert_each(2, 400);
}

#[test]
fn least_lassos_and_refutations_are_those_of_brute_force() {
    agree_with_brute_force(2000..3500, &["EA"], 6).assert_each(2, 400);
}

#[test]
fn least_witnesses_for_blocks_are_those_of_brute_force() {
    let prefixes = ["A", "E", "AA", "EE", "AAE", "AEE", "EEA", "EAA", "AAEE"];
    agree_with_brute_force(4000..4600, &prefixes, 3).assert_each(3, 60);
}

/// With much choice for Q, the first simulation is seldom the least, and the lower bound seldom tight.
#[test]
fn shrinking_finds_the_fewest_states_of_a_dense_model() {
    let (mut bounded_queries, mut prunings) = ([0; 2], 0);
    for seed in 7000..7300 {
        let rng = &mut Rng::with_seed(seed);
        let (p, q) = (random::model(rng, "P", 7, 3), random::model(rng, "Q", 9, 9));
        let text = format!("{p}{q}check forall A. exists B. G (a[A] <-> a[B])\n prophecy none");
        let (question, settings) = document::question(&text);
        let found = check(&question, &settings, &Budget::unlimited(), &mut |event| match event {
            Event::Query(query) if query.goal.text.starts_with("at most") => {
                bounded_queries[usize::from(query.satisfiable.unwrap())] += 1;
            }
            Event::Query(query) if query.goal.text.contains("pruning") => prunings += 1,
            _ => {}
        });
        let used = found.ok().filter(|it| it.method == Some(Method::SimAe) && it.minimal);
        let fewest = BruteForce::new(&question).fewest_simulating_states();
        assert_eq!(used.as_ref().and_then(size), fewest, "{text}");
        if fewest.is_some() {
            assert_eq!(
                size(&answer_to(&question, &settings, Engine::Paper, &text)),
                fewest,
                "{text}"
            );
        }
    }
    let counts = [bounded_queries[0], bounded_queries[1], prunings];
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
}

fn agree_with_automata(seeds: Range<u64>, has_fairness: bool) -> Tally {
    let mut tally = Tally::default();
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let prefix = rng.choice(["AE", "AE", "AE", "EA", "EA", "E", "AA", "AAE", "EAA"]).unwrap();
        let body = random::safety(rng, prefix.len(), 2);
        let text = random::document(rng, prefix, 6 - prefix.len().max(2), &body);
        let (mut question, settings) = document::question(&text);
        if has_fairness {
            random::add_fairness(rng, &mut question);
        }
        let text = format!("{text}seed {seed}");
        let holds = automata::decide(&question, &[], &Budget::unlimited()).unwrap().holds;
        let verdict = if holds { Verdict::Holds } else { Verdict::Violated };
        let [exact, sat, paper, auto] = [Engine::Exact, Engine::Sat, Engine::Paper, Engine::Auto]
            .map(|engine| answer_to(&question, &settings, engine, &text));
        assert_eq!((exact.verdict, auto.verdict), (verdict, verdict), "{text}");
        tally.count(sat.verdict, sat.method);
        assert_eq!((paper.verdict, paper.method), (sat.verdict, sat.method), "{text}");
        // `sat` drops the lookaheads that it can do without, and may then need more states.
        if paper.prophecy == sat.prophecy {
            assert_eq!(size(&paper), size(&sat), "{text}");
            assert!(paper.minimal || paper.verdict != Verdict::Holds, "{text}");
        }
        if sat.verdict == Verdict::Unknown {
            let is_incomplete =
                SafetyProblem::new(&question, &Budget::unlimited()).unwrap().exists_has_fairness();
            assert!(is_incomplete || (holds && prefix.starts_with('A')), "{text}");
        } else {
            assert_eq!(
                (sat.verdict, sat.method, size(&sat)),
                (verdict, auto.method, size(&auto)),
                "{text}"
            );
        }
    }
    tally
}

#[test]
fn engines_agree_on_safety_bodies() {
    agree_with_automata(5000..5600, false).assert_each(3, 60);
}

#[test]
fn engines_agree_under_fairness() {
    agree_with_automata(6000..6300, true).assert_each(4, 15);
}
