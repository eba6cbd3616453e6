//! The paper's ladders where the ∃ models are too large to list.
//!
//! The slots of the ∃ block are bit vectors, and the ladders are climbed as ever. The few states that
//! the solver picks are then replayed on the models' text. They make submodels, on which the same rung
//! gives the evidence in the usual way: what a part of an ∃ model can do, the whole can.

use super::encoding::{Encoding, Instance, Solution};
use super::model::{BlockGraph, CircuitSlots, MetStates};
use super::{ladder::Ladder, listing::list_if_small};
use crate::base::{Budget, Diagnostic};
use crate::engine::safety::{ProphecyProduct, SafetyProblem};
use crate::engine::symbolic::{Submodels, validate_models};
use crate::engine::{
    Answer, Decider, Method, Prophecy, Verdict, run::Run, sat::ask, stop::Stop,
    technique::Technique,
};
use crate::evidence::{Evidence, SymbolicArgument, SymbolicEvidence, Tuple};
use crate::logic::{Quantifier, Question};
use crate::model::{Model, circuit::Submodel};
use std::ops::Range;

/// The valuations that the solver gave one ∃ trace.
type PickedStates = Vec<Vec<u64>>;

pub struct EncodingsOnCircuits;

impl<'a> Technique<'a> for EncodingsOnCircuits {
    fn takes(&self, run: &Run<'a>) -> Result<(), Stop> {
        SafetyProblem::monitor_for(run.formula()).map(drop)
    }

    fn decide(&mut self, run: &mut Run<'a>, budget: &Budget) -> Result<(), Stop> {
        let (formula, mut submodels) = (run.formula(), Submodels::new(run.formula()));
        if formula
            .traces
            .iter()
            .any(|it| it.quantifier == Quantifier::Forall && it.model.listed().is_none())
        {
            let why =
                "the paper’s encodings give each state of a ∀ model a slot, and one has too many";
            return Err(Stop::NeedsAnotherEngine(why.into()));
        }
        validate_models(run.task, budget)?;
        // So far each submodel has one state, and only names its variables.
        let named = Submodels::new(formula).listed_task(run.task, &|_, _| true, budget)?;
        let (encoding, bound, chosen) = climb(&named.question, &named.prophecy, run, budget)?;
        for (trace, states) in existential(&named.question).zip(&chosen) {
            if let Some(submodel) =
                submodels.of(trace).filter(|_| formula.traces[trace].model.listed().is_none())
            {
                add_moves_among(states, submodel, budget)?;
            }
        }
        run.task.use_submodels(submodels.listed_task(run.task, &|_, _| true, budget)?);
        if encoding == Encoding::Attempt {
            let evidence = SymbolicEvidence {
                paths: Vec::new(),
                argument: SymbolicArgument::NoAttempt(bound),
                is_confirmed: false,
            };
            let evidence = Evidence::Symbolic(evidence.into());
            return run.report(Answer::settled(
                Decider::PrintedEncoding,
                Verdict::Violated,
                Method::Unrolling,
                evidence,
            ));
        }
        let listed = run.listed()?;
        let problem = &mut SafetyProblem::new(&listed.question, budget)?;
        let (outer, prophecy) = outer_states(&listed.prophecy, problem, budget)?;
        let mut ladder = Ladder::new(encoding, problem, outer, prophecy, budget)?;
        ladder.height = bound - 1;
        let evidence = ladder
            .climb_by(0, |cnf, goal| cnf.solve(&goal.step(), budget))?
            .ok_or_else(Stop::disagreement)?;
        let goal = ladder.goal(bound);
        let answer =
            Answer::settled(Decider::PrintedEncoding, Verdict::Holds, goal.method, evidence);
        run.report(Answer { minimal: true, prophecy: goal.prophecy, ..answer })
    }
}

fn existential(question: &Question) -> Range<usize> {
    let split = question.outer_block().len();
    if question.outer_quantifier() == Quantifier::Exists {
        0..split
    } else {
        split..question.traces.len()
    }
}

fn outer_states(
    prophecy: &Prophecy,
    problem: &mut SafetyProblem,
    budget: &Budget,
) -> Result<(ProphecyProduct, Option<String>), Stop> {
    let prophecy = if problem.question.is_forall_exists() { prophecy } else { &Prophecy::None };
    list_if_small(budget, |it| ProphecyProduct::as_given(prophecy, problem, it))
}

/// The rung that decides, with the states that it gives each ∃ trace. No ladder here has a top.
fn climb(
    question: &Question,
    prophecy: &Prophecy,
    run: &Run,
    budget: &Budget,
) -> Result<(Encoding, usize, Vec<PickedStates>), Stop> {
    let (problem, met) = (&mut SafetyProblem::new(question, budget)?, MetStates::default());
    let encodings = match question.outer_quantifier() {
        Quantifier::Forall if problem.exists_has_fairness() => {
            return Err(Stop::unfair_simulation());
        }
        Quantifier::Forall => &[Encoding::SimAe][..],
        Quantifier::Exists => &[Encoding::SimEa, Encoding::Attempt],
    };
    // A listed model's slots hold the number of its state.
    let traces = existential(question);
    let numbered = Vec::from_iter(
        question.traces[traces.clone()].iter().map(|it| Model::drawn(it.model.clone())),
    );
    let models = run.formula().traces[traces.clone()].iter().zip(&numbered);
    let models = Vec::from_iter(
        models
            .map(|(it, numbered)| if it.model.listed().is_some() { numbered } else { &*it.model }),
    );
    let mut ladders = Vec::new();
    for &encoding in encodings {
        let (outer, prophecy) = outer_states(prophecy, problem, budget)?;
        let fixed = match encoding {
            Encoding::SimAe => BlockGraph::outer(problem, &outer),
            _ => list_if_small(budget, |it| BlockGraph::inner(problem, it))?,
        };
        let predicates = problem.monitor.formula.predicates.clone();
        let slots = CircuitSlots::new(
            question,
            predicates,
            (traces.start, models.clone()),
            met.clone(),
            budget,
        )?;
        let slots = slots.ok_or_else(|| {
            Stop::NeedsAnotherEngine(
                "the paper’s encodings cannot keep a large model’s compassion".into(),
            )
        })?;
        let instance = Instance::over(encoding, problem, fixed, Box::new(slots), budget)?;
        ladders.push(Ladder { instance, outer, prophecy, height: 0 });
    }
    for (bound, ladder) in (1..).flat_map(|bound| ladders.iter().map(move |ladder| (bound, ladder)))
    {
        let ((variables, cnf), encoding) =
            (ladder.query(bound, None, run.task.settings.keep_clauses)?, ladder.instance.encoding);
        match (encoding, ask(run, &cnf, ladder.goal(bound), budget)?) {
            (Encoding::Attempt, None) => return Ok((encoding, bound, Vec::new())),
            (Encoding::SimAe | Encoding::SimEa, Some(found)) => {
                let tuples: Vec<Tuple> = Solution::new(variables, found).contents.concat();
                let states = |trace: usize| {
                    tuples.iter().map(|it| met.borrow()[it[trace]].clone()).collect()
                };
                return Ok((encoding, bound, (0..traces.len()).map(states).collect()));
            }
            _ => {}
        }
    }
    unreachable!("the queries outgrow their limit first")
}

/// All that the model's text allows, from its initial states on.
fn add_moves_among(
    states: &[Vec<u64>],
    submodel: &mut Submodel,
    budget: &Budget,
) -> Result<(), Diagnostic> {
    let (mut sources, mut done) = (vec![None], 0);
    while let Some(&source) = sources.get(done) {
        for state in states {
            let target = submodel.add_move(source, state, budget)?;
            sources.extend((!sources.contains(&target)).then_some(target));
        }
        done += 1;
    }
    Ok(())
}
