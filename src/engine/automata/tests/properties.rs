//! Laws that every verdict obeys, on seeded random questions.

use super::random::{self, Case, Model, with_fairness};
use super::{decision, oracle, with_seeds};
use fastrand::Rng;

fn branching_case(rng: &mut Rng) -> Case {
    let traces = rng.usize(2..=3);
    Case::new(rng, traces, 5 - traces, |rng| Model::branching(rng, 6 - traces))
}

fn holds(case: &Case) -> bool {
    decision(&case.question(), &[]).holds
}

#[test]
fn verdicts_and_lassos_agree_with_enumeration() {
    let mut verdicts = [0; 2];
    with_seeds(1000, |rng| {
        let (traces, depth) = (rng.usize(1..=4), rng.usize(2..=4));
        let mut case = Case::new(rng, traces, depth, Model::with_few_traces);
        if rng.bool() {
            case.body = random::loosely_tied_body(rng, traces, depth / 2);
        }
        let question = case.question();
        let found = decision(&question, &[]);
        assert_eq!(found.holds, oracle::holds(&question, &[]), "{}", case.text());
        if let Some(lassos) = &found.lassos {
            assert_eq!(found.holds, oracle::holds(&question, lassos), "{}", case.text());
        }
        verdicts[usize::from(found.holds)] += 1;
    });
    assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
}

#[test]
fn fixing_any_number_of_traces_agrees_with_enumeration() {
    with_seeds(400, |rng| {
        let traces = rng.usize(2..=4);
        let case = Case::new(rng, traces, 3, Model::with_few_traces);
        let question = case.question();
        let outer = &question.traces[..rng.usize(1..=traces)];
        let mut fixed: Vec<_> = outer.iter().map(|each| random::lasso(rng, &each.model)).collect();
        let found = decision(&question, &fixed);
        assert_eq!(found.holds, oracle::holds(&question, &fixed), "{}", case.text());
        fixed.extend(found.lassos.into_iter().flatten());
        assert_eq!(found.holds, oracle::holds(&question, &fixed), "{}", case.text());
    });
}

/// The winner plays the procedure's lassos and the loser plays at random, block by block. Each
/// round has one complement fewer, and the semantics of LTL judges the end.
#[test]
fn the_winner_can_answer_any_lassos_on_branching_models() {
    with_seeds(400, |rng| {
        let case = branching_case(rng);
        let question = case.question();
        let first = decision(&question, &[]);
        for _ in 0..3 {
            let (mut played, mut last) = (Vec::new(), first.clone());
            while let Some(trace) = question.traces.get(played.len()) {
                played
                    .extend(last.lassos.unwrap_or_else(|| vec![random::lasso(rng, &trace.model)]));
                last = decision(&question, &played);
                assert_eq!(last.holds, first.holds, "{played:?} in\n{}", case.text());
            }
            assert_eq!(oracle::holds(&question, &played), first.holds, "{}", case.text());
        }
    });
}

#[test]
fn a_negation_gets_the_opposite_verdict() {
    with_seeds(300, |rng| {
        let case = branching_case(rng);
        let prefix = case.prefix.iter().map(|is_universal| !is_universal).collect();
        let negation = Case { prefix, body: format!("!{}", case.body), ..case.clone() };
        assert_ne!(holds(&case), holds(&negation), "{}", case.text());
    });
}

#[test]
fn a_verdict_survives_unrolling_and_renaming() {
    with_seeds(300, |rng| {
        let case = branching_case(rng);
        let verdict = holds(&case);
        let unrolled = case.models.iter().map(Model::unrolled).collect();
        let renamed = case.models.iter().map(|model| model.renamed(rng)).collect();
        for models in [unrolled, renamed] {
            assert_eq!(holds(&Case { models, ..case.clone() }), verdict, "{}", case.text());
        }
    });
}

#[test]
fn fairness_sets_mean_what_the_formula_could_say() {
    let mut changed_verdicts = 0;
    with_seeds(500, |rng| {
        let traces = rng.usize(1..=3);
        let case = Case::new(rng, traces, 2, |rng| Model::fair(rng, 3));
        let mut spelled_out = case.clone();
        for (trace, &is_universal) in case.prefix.iter().enumerate().rev() {
            let op = if is_universal { "->" } else { "&" };
            spelled_out.body = format!("((G F fair[T{trace}]) {op} {})", spelled_out.body);
        }
        let verdict = decision(&with_fairness(case.question()), &[]).holds;
        assert_eq!(verdict, holds(&spelled_out), "{}", case.text());
        changed_verdicts += usize::from(verdict != holds(&case));
    });
    assert!(changed_verdicts > 10, "{changed_verdicts}");
}
