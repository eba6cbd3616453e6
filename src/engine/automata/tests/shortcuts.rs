//! Each way to cut the search short, against the plain search on the same formula.

use super::random::{Case, Model, with_fairness};
use super::{decision, oracle, with_seeds};
use crate::base::Budget;
use crate::engine::automata::automaton::{ANYTHING, Automaton, START};
use crate::engine::automata::decide::{decide_with, quantified_from};
use crate::engine::automata::formula::{FormulaId, FormulaShape};
use crate::engine::automata::search::{Goal, accepting_run, lassos::lift_all};
use crate::engine::automata::shortcuts::{
    enumeration, fair_simulation, handicaps, sampling, shortening,
};
use crate::engine::automata::{build::AutomatonBuilder, context::Context};
use crate::model::kripke::Path;
use fastrand::Rng;

/// An `∃∀` case.
fn case(rng: &mut Rng, depth: usize) -> Case {
    Case { prefix: vec![false, true], ..Case::new(rng, 2, depth, |rng| Model::branching(rng, 4)) }
}

/// Whether some trace 0 satisfies `body`.
fn is_satisfiable(context: &mut Context, body: FormulaId, effort: u64) -> bool {
    let mut builder = AutomatonBuilder { effort, ..AutomatonBuilder::default() };
    let mut product = builder.projection(context, &[0], body).unwrap();
    accepting_run(context, &mut product, Goal::AnyRun).unwrap().is_some()
}

#[test]
fn a_won_game_leaves_no_counterexample() {
    let budget = Budget::unlimited();
    let (mut won, mut lost_though_true) = (0, 0);
    with_seeds(500, |rng| {
        let mut case = case(rng, 3);
        let assumption =
            rng.choice(["true", "G F a[T0]", "G F a[T0] & G F !b[T0]", "G (a[T0] -> X b[T0])"]);
        // The `U` only keeps the two parts apart on their way through the translation.
        case.body = format!("({}) U ({})", assumption.unwrap(), case.body);
        let question = case.question();
        let context = &mut Context::new(&question, &[], &budget);
        let both = context.translate().unwrap();
        let FormulaShape::Until(assumption, wanted) = context.formulas[both].shape else {
            return;
        };
        if context.formulas[wanted].traces.len() < 2 {
            return;
        }
        let mut opponent = !context.formulas.exists(&[1], !wanted);
        if rng.bool() {
            opponent = !context.exists(&[1], !wanted).unwrap();
        }
        let body = context.formulas.and([assumption, opponent]);
        let is_won = fair_simulation::refutes(context, &[0], body, opponent, false).unwrap();
        let has_counterexample = is_satisfiable(context, body, 0);
        assert!(!(is_won && has_counterexample), "{}", case.text());
        won += usize::from(is_won);
        lost_though_true += usize::from(!is_won && !has_counterexample);
    });
    assert!(won > 50 && won > 3 * lost_though_true, "{won} {lost_though_true}");
}

#[test]
fn a_game_won_on_a_coarse_model_is_won_on_the_model() {
    let budget = Budget::unlimited();
    let (mut won, mut lost_by_coarsening) = (0, 0);
    with_seeds(400, |rng| {
        let model = Model::fair(rng, 12);
        let other = if rng.bool() { model.clone() } else { Model::fair(rng, 4) };
        let mut case = Case { models: vec![model, other], ..case(rng, 2) };
        if rng.bool() {
            case.body = "F (a[T0] xor a[T1])".into();
        }
        let question = if rng.bool() { with_fairness(case.question()) } else { case.question() };
        let context = &mut Context::new(&question, &[], &budget);
        let body = quantified_from(context, 1).unwrap();
        let [on_coarse, on_model] = [true, false].map(|is_coarse| {
            fair_simulation::refutes(context, &[0], body, body, is_coarse).unwrap()
        });
        assert!(!on_coarse || on_model && !is_satisfiable(context, body, 0), "{}", case.text());
        won += usize::from(on_coarse);
        lost_by_coarsening += usize::from(on_model && !on_coarse);
    });
    assert!(won > 50 && lost_by_coarsening > 5, "{won} {lost_by_coarsening}");
}

#[test]
fn a_side_that_wins_under_a_handicap_wins_without_it() {
    let mut wins = [0; 2];
    with_seeds(200, |rng| {
        let is_fair = rng.u8(..4) == 0;
        let model =
            |rng: &mut Rng| if is_fair { Model::fair(rng, 3) } else { Model::with_few_traces(rng) };
        let traces = if is_fair { 3 } else { rng.usize(3..=5) };
        let case = Case::new(rng, traces, if is_fair { 2 } else { 3 }, model);
        let question = if is_fair { with_fairness(case.question()) } else { case.question() };
        let holds = |fixed: &[Path]| {
            if !is_fair {
                return oracle::holds(&question, fixed);
            }
            let context = &mut Context::new(&question, fixed, &Budget::unlimited());
            decide_with(context, fixed.len(), Goal::AnyRun).unwrap().holds
        };
        let verdict = holds(&[]);
        for mut handicap in handicaps::all(&question) {
            let budget = Budget::unlimited().with_work(3000);
            let Ok(Some(decided)) = handicap.win(&question, rng, &budget) else { continue };
            assert_eq!(decided.holds, verdict, "{}", case.text());
            let outer_wins = verdict != case.prefix[0];
            assert_eq!(decided.lassos.is_some(), outer_wins, "{}", case.text());
            if let Some(lassos) = decided.lassos {
                assert_eq!(lassos.len(), question.outer_block().len());
                for (trace, lasso) in question.traces.iter().zip(&lassos) {
                    assert!(oracle::is_tight_trace(&trace.model, lasso), "{}", case.text());
                }
                assert_eq!(holds(&lassos), verdict, "{lassos:?} in\n{}", case.text());
            }
            wins[usize::from(outer_wins)] += 1;
        }
    });
    assert!(wins.iter().all(|&count| count > 100), "{wins:?}");
}

#[test]
fn shrinking_the_automata_changes_no_verdict() {
    let budget = Budget::unlimited();
    with_seeds(300, |rng| {
        let case = Case::new(rng, 3, 2, |rng| Model::branching(rng, 3));
        let question = case.question();
        let context = &mut Context::new(&question, &[], &budget);
        let body = context.translate().unwrap();
        if context.formulas[body].traces.len() < 3 {
            return;
        }
        let inner = context.formulas.exists(&[2], body);
        let body = !context.formulas.exists(&[1], !inner);
        // The last search finds the automata shrunk already.
        let [plain, shrunk, again] =
            [0, u64::MAX, 0].map(|effort| is_satisfiable(context, body, effort));
        assert_eq!([plain, plain], [shrunk, again], "{}", case.text());
    });
}

#[test]
fn trying_each_candidate_agrees_with_the_complement() {
    let budget = Budget::unlimited();
    with_seeds(300, |rng| {
        let mut case = case(rng, 3);
        case.models[0] = Model::forced(rng);
        let question = case.question();
        let context = &mut Context::new(&question, &[], &budget);
        let body = quantified_from(context, 1).unwrap();
        if context.formulas[body].traces.is_empty() {
            return;
        }
        let models = AutomatonBuilder::default().projection(context, &[0], body).unwrap().models;
        let found = enumeration::satisfying_lassos(context, &models, body).unwrap();
        assert_eq!(found.is_some(), is_satisfiable(context, body, 0), "{}", case.text());
        for (_, lasso) in found.into_iter().flatten() {
            assert!(oracle::is_tight_trace(&question.traces[0].model, &lasso));
            assert!(decision(&question, &[lasso]).holds, "{}", case.text());
        }
    });
}

#[test]
fn a_sampled_or_shortened_lasso_is_a_fair_trace_that_satisfies_the_body() {
    let budget = Budget::unlimited();
    let (mut found, mut missed, mut shortened) = (0, 0, 0);
    with_seeds(300, |rng| {
        let is_fair = rng.bool();
        let model =
            |rng: &mut Rng| if is_fair { Model::fair(rng, 4) } else { Model::with_few_traces(rng) };
        let case = Case { prefix: vec![false, false, true], ..Case::new(rng, 3, 3, model) };
        let question = if is_fair { with_fairness(case.question()) } else { case.question() };
        let context = &mut Context::new(&question, &[], &budget);
        let body = quantified_from(context, 2).unwrap();
        if context.formulas[body].class.guarantee {
            return;
        }
        let Some(mut letters) = sampling::satisfying_letters(context, &[0, 1], body, 2000).unwrap()
        else {
            missed += usize::from(decision(&question, &[]).holds);
            return;
        };
        let models = AutomatonBuilder::default().projection(context, &[0, 1], body).unwrap().models;
        let length = letters.steps.len();
        if rng.bool() {
            shortening::shorten(context, &models, body, &mut letters, u64::MAX).unwrap();
        }
        shortened += usize::from(letters.steps.len() < length);
        let sampled = lift_all(context, &models, letters.paths(&models)).unwrap();
        let lassos = Vec::from_iter(sampled.into_iter().map(|(_, lasso)| lasso));
        for (trace, lasso) in question.traces.iter().zip(&lassos) {
            assert!(oracle::is_tight_trace(&trace.model, lasso), "{}", case.text());
        }
        let holds = if is_fair {
            decision(&question, &lassos).holds
        } else {
            oracle::holds(&question, &lassos)
        };
        assert!(holds, "{lassos:?} in\n{}", case.text());
        found += 1;
    });
    assert!(found > 50 && found > 5 * missed && shortened > 5, "{found} {missed} {shortened}");
}

/// Against a walk through all the subsets.
#[test]
fn skipping_the_subsets_that_cover_another_changes_no_verdict() {
    let budget = Budget::unlimited();
    let mut verdicts = [0; 2];
    with_seeds(400, |rng| {
        let models = vec![Model::branching(rng, 4), Model::dense(rng, 9)];
        let body = rng.choice(["F (a[T0] xor a[T1])", "F (a[T0] & !a[T1] | b[T1] & X b[T0])"]);
        let case = Case { prefix: vec![false, true], models, body: body.unwrap().into() };
        let question = case.question();
        let context = &mut Context::new(&question, &[], &budget);
        let body = quantified_from(context, 1).unwrap();
        let mut product = AutomatonBuilder::default().projection(context, &[0], body).unwrap();
        let (mut met, mut edges, mut done) = (vec![START], Vec::new(), 0);
        while let Some(&state) = met.get(done) {
            product.step(context, state, &mut edges).unwrap();
            for edge in edges.drain(..) {
                met.extend((!met.contains(&edge.target)).then_some(edge.target));
            }
            done += 1;
        }
        let runs_empty = met.contains(&ANYTHING);
        for effort in [0, u64::MAX] {
            assert_eq!(is_satisfiable(context, body, effort), runs_empty, "{}", case.text());
        }
        verdicts[usize::from(runs_empty)] += 1;
    });
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}
