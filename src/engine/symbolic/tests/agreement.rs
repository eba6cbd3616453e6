use super::random::{body, document};
use super::{by_listing, on_circuits};
use crate::base::{Budget, Work};
use crate::engine::symbolic::{copying::copy, count_states, game::play, problem::Problem};
use crate::engine::symbolic::{technique::Finding, turns::finish};
use crate::engine::tests::random::safety;
use crate::engine::{Failure, Verdict};
use crate::text::document::{compile, parse};
use fastrand::Rng;

/// For searches that are not complete, and so may take all the work that they are given.
const SHORT_WORK: Work = 600_000;

#[derive(Debug, Default)]
struct Tally {
    holds: usize,
    violated: usize,
    unknown: usize,
    unchecked: usize,
    errors: usize,
    too_hard_to_list: usize,
}

fn compare(seeds: u64, work: Work, text: impl Fn(&mut Rng) -> String) -> Tally {
    let mut tally = Tally::default();
    for seed in 0..seeds {
        let text = text(&mut Rng::with_seed(seed));
        match (by_listing(&text), on_circuits(&text, work)) {
            (Ok(_), Ok(found)) if found.verdict == Verdict::Unknown => tally.unknown += 1,
            (Ok(listed), Ok(_)) if listed.verdict == Verdict::Unknown => {
                tally.too_hard_to_list += 1
            }
            (Ok(listed), Ok(found)) => {
                assert_eq!(found.verdict, listed.verdict, "seed {seed}:\n{text}");
                *if found.verdict == Verdict::Holds {
                    &mut tally.holds
                } else {
                    &mut tally.violated
                } += 1;
                tally.unchecked += usize::from(!found.is_checked);
            }
            (Err(Failure::BadInput(_)), Err(Failure::BadInput(_))) => tally.errors += 1,
            // The paper's encodings refuse some questions before they look at the models.
            (Err(Failure::BadInput(_)), Ok(found)) if found.needs_another_engine => {
                tally.unknown += 1
            }
            (listed, found) => panic!(
                "seed {seed}: {:?}, not {:?}, on\n{text}",
                found.map(|it| it.verdict),
                listed.map(|it| it.verdict)
            ),
        }
    }
    println!("{tally:?}");
    assert!(tally.too_hard_to_list as u64 <= seeds / 50, "{tally:?}");
    tally
}

fn question(rng: &mut Rng, prefixes: &[&str], may_fail: bool) -> String {
    let prefix = *rng.choice(prefixes).unwrap();
    let body =
        if rng.u8(..3) == 0 { safety(rng, prefix.len(), 2) } else { body(rng, prefix.len(), 3) };
    document(rng, prefix, may_fail, &body)
}

#[test]
fn without_alternation_every_question_is_decided_as_listing_decides_it() {
    let tally =
        compare(1200, Work::MAX, |rng| question(rng, &["A", "E", "A", "E", "AA", "EE"], false));
    assert!(tally.holds > 300 && tally.violated > 300 && tally.unknown == 0, "{tally:?}");
    // Seed 1178 holds, and its proof is too much for the work that SAT gets to confirm it.
    assert!(tally.unchecked <= 1, "{tally:?}");
}

#[test]
fn with_one_alternation_most_questions_are() {
    let tally = compare(700, SHORT_WORK, |rng| {
        question(rng, &["AE", "EA", "AE", "EA", "AAE", "EAA"], false)
    });
    assert!(tally.holds > 200 && tally.violated > 200 && tally.unknown < 100, "{tally:?}");
}

/// Guessing is mostly first on small models, and would hide a wrong answer of the other two.
#[test]
fn copying_and_the_game_are_each_right_alone() {
    let mut answers = [0; 2];
    for seed in 0..400 {
        let text = question(&mut Rng::with_seed(seed), &["AE", "EA"], false);
        let listed = by_listing(&text).ok().filter(|it| it.verdict != Verdict::Unknown);
        let (Some(listed), budget) = (listed, &Budget::unlimited()) else { continue };
        let task = compile(&parse(&text).document, budget, &mut Vec::new()).unwrap().1.remove(0);
        let problem = Problem::new(&task, budget).unwrap();
        let short = || budget.with_work(200_000);
        let findings = [finish(copy(&problem, &short())), finish(play(&problem, 1, &short()))];
        for (count, finding) in answers.iter_mut().zip(findings) {
            let Ok(Some(finding)) = finding else { continue };
            let holds = matches!(finding, Finding::Holds(..)) == text.contains("check forall");
            assert_eq!(holds, listed.verdict == Verdict::Holds, "seed {seed}:\n{text}");
            *count += 1;
        }
    }
    assert!(answers[0] > 60 && answers[1] > 250, "{answers:?}");
}

#[test]
fn the_same_models_are_in_error() {
    let tally = compare(400, Work::MAX, |rng| question(rng, &["A", "E"], true));
    assert!(tally.errors > 40 && tally.unknown == 0, "{tally:?}");
}

#[test]
fn all_paths_are_counted_alike() {
    let tally = compare(250, Work::MAX, |rng| question(rng, &["A", "E"], false) + "paths all");
    assert!(tally.holds > 60 && tally.violated > 60 && tally.unknown == 0, "{tally:?}");
}

#[test]
fn the_papers_encodings_agree_on_circuits() {
    let tally = compare(250, SHORT_WORK / 4, |rng| {
        let prefix = *rng.choice(&["AE", "EA", "E"]).unwrap();
        let body = safety(rng, prefix.len(), 1);
        document(rng, prefix, false, &body) + "engine paper"
    });
    assert!(tally.holds > 40 && tally.violated > 10, "{tally:?}");
}

#[test]
fn diagrams_count_the_states_that_listing_finds() {
    for seed in 0..200 {
        let (text, budget) =
            (document(&mut Rng::with_seed(seed), "A", false, "true"), Budget::unlimited());
        let model = compile(&parse(&text).document, &budget, &mut Vec::new()).unwrap().0[0]
            .with_all_paths();
        let count = count_states(&model, f64::INFINITY, &budget);
        let listed = model.list(&budget).map_or(0, |it| it.state_count());
        assert_eq!((count.states, count.is_complete), (listed as f64, true), "{text}");
    }
}
