//! Runs the searches on circuits, and turns what they find into an answer.

use super::confirming::{Proved, confirm_no_reply};
use super::problem::Problem;
use super::runs::{Runs, find_run};
use super::turns::{Search, Share, advance, race};
use super::validation::{ensure_traces, rule_out_faults};
use super::witness::{Submodels, complete};
use super::{copying::copy, count_states, game::play, guessing::guess};
use crate::base::limits::MODEL_STATES;
use crate::base::{Budget, Exhausted, Resource, Work};
use crate::circuit::MachineRun;
use crate::engine::proofs::ProofSearch;
use crate::engine::{
    Answer, Decider, Method, Prophecy, Task, Verdict, run::Run, sizing, stop::Stop,
    technique::Technique,
};
use crate::evidence::{Evidence, SymbolicArgument, SymbolicEvidence};
use crate::logic::{Monitor, Node, Quantifier, Question, UnaryOp};
use crate::model::kripke::Path;
use std::rc::Rc;

const MOST_LOOKAHEAD: usize = 3;
/// What it may take to show that a model is past the limit, so that listing it is not even tried.
const COUNTING_WORK: Work = 2_000_000;
/// Confirming a verdict may take this much, and as much again as finding it did.
const CONFIRMING_WORK: Work = 4_000_000;

/// About the form ∀∃ of [`Problem`].
pub enum Finding {
    /// A run of the outer machine that has no reply.
    Run(MachineRun, Decider),
    Holds(SymbolicArgument, Option<Box<Proved>>),
}

type Outcome<'a> = Result<(Rc<Problem<'a>>, Finding), Stop>;

#[derive(Default)]
pub struct Symbolic<'a> {
    search: Option<Search<'a, Outcome<'a>>>,
    found: Option<(Rc<Problem<'a>>, Finding)>,
}

impl<'a> Technique<'a> for Symbolic<'a> {
    fn takes(&self, _: &Run<'a>) -> Result<(), Stop> {
        Ok(())
    }

    fn turn(&self, run: &Run<'a>, round: u32) -> Result<Work, Stop> {
        sizing::symbolic_turn(run, round)
    }

    fn decide(&mut self, run: &mut Run<'a>, turn: &Budget) -> Result<(), Stop> {
        let mut may_keep_turn = self.search.is_none();
        let mut search =
            self.search.take().unwrap_or_else(|| Box::pin(search(run.task, run.budget)));
        let mut turn = turn;
        let (problem, finding) = loop {
            if let Some(outcome) = advance(search.as_mut()) {
                break outcome?;
            }
            if turn.work_left() == 0 && std::mem::take(&mut may_keep_turn) && is_past_the_limit(run)
            {
                turn = run.budget;
            }
            if turn.work_left() == 0 {
                self.search = Some(search);
                return Err(
                    Exhausted::new(Resource::Work, "searching the models' circuits", 0).into()
                );
            }
        };
        drop(search);
        report(&problem, &finding, run)?;
        self.found = Some((problem, finding));
        Ok(())
    }

    fn reads_submodels(&self) -> bool {
        true
    }

    fn improve(&mut self, run: &mut Run<'a>) -> Result<(), Stop> {
        let wanting = run.best().filter(|it| !it.is_checked && run.task.settings.prove).cloned();
        let Some(((problem, finding), best)) = self.found.take().zip(wanting) else {
            return Ok(());
        };
        let Evidence::Symbolic(evidence) = &best.evidence else {
            return if run.task.has_submodels() { ProofSearch.improve(run) } else { Ok(()) };
        };
        let budget = &run.budget.with_work(CONFIRMING_WORK + run.budget.work());
        let is_confirmed = match finding {
            Finding::Holds(_, Some(proved)) => proved.is_confirmed(budget)?,
            Finding::Run(lasso, _) if evidence.argument == SymbolicArgument::NoReply => {
                confirm_no_reply(&problem, &lasso, budget)?
            }
            _ => false,
        };
        if !is_confirmed {
            return Ok(());
        }
        let evidence = SymbolicEvidence { is_confirmed, ..*evidence.clone() };
        run.report(Answer { evidence: Evidence::Symbolic(evidence.into()), ..best })
    }
}

fn is_past_the_limit(run: &Run) -> bool {
    let (limit, budget) = (MODEL_STATES as f64, run.budget.with_work(COUNTING_WORK));
    let mut large = run.formula().traces.iter().filter(|it| it.model.is_unlisted());
    large.any(|it| count_states(&it.model, limit, &budget).states > limit)
}

async fn search<'a>(task: &'a Task, budget: &'a Budget) -> Outcome<'a> {
    let problem = Problem::new(task, budget)?;
    rule_out_faults(&problem, task, budget).await?;
    let finding = if problem.alternates() {
        let lookahead =
            if matches!(task.settings.prophecy, Prophecy::Auto) { MOST_LOOKAHEAD } else { 0 };
        let searches: Vec<(_, Search<_>)> = vec![
            (Share::Steady(6), Box::pin(copy(&problem, budget))),
            (Share::Fading(3), Box::pin(guess(&problem, budget))),
            (Share::Steady(2), Box::pin(play(&problem, lookahead, budget))),
        ];
        race(budget, searches).await?.expect("guessing ends only with an answer or with its budget")
    } else {
        match find_run(&problem.gates, &problem.outer, 0, budget).await? {
            Runs::Some(run, decider) => Finding::Run(run, decider),
            Runs::None(emptiness) => {
                let proved = Proved {
                    gates: problem.gates.clone(),
                    machine: problem.outer.clone(),
                    emptiness,
                };
                Finding::Holds(SymbolicArgument::NoRun, Some(proved.into()))
            }
        }
    };
    let with_lassos = if matches!(finding, Finding::Run(..)) { problem.outer_count() } else { 0 };
    ensure_traces(&problem, with_lassos, budget).await?;
    Ok((problem.into(), finding))
}

fn report(problem: &Problem, finding: &Finding, run: &mut Run) -> Result<(), Stop> {
    let (question, budget) = (problem.question, run.budget);
    let (mut submodels, mut paths, mut is_open) =
        (Submodels::new(question), Vec::new(), vec![false; question.traces.len()]);
    if let Finding::Run(found, _) = finding {
        // The tableau may see a violation coming, a step ahead for each `X`. The monitor waits for it.
        let mut nexts = 1;
        question
            .body
            .walk(&mut |it| nexts += usize::from(matches!(it.node, Node::Unary(UnaryOp::Next, _))));
        for (trace, circuit) in problem.circuits[..problem.outer_count()].iter().enumerate() {
            let completion = complete(&problem.gates, circuit, found, nexts, budget)?;
            is_open[trace] = completion.loop_start.is_none() && found.loop_start.is_some();
            paths.push(submodels.path(trace, &completion, found.loop_start, budget)?);
        }
    }
    if question.traces.iter().any(|it| it.model.listed().is_none()) {
        let is_shown =
            |trace: usize, variable: usize| !is_open[trace] || problem.keeps(trace, variable);
        run.task.use_submodels(submodels.listed_task(run.task, &is_shown, budget)?);
    }
    let symbolic = |argument, paths| {
        Evidence::Symbolic(SymbolicEvidence { paths, argument, is_confirmed: false }.into())
    };
    let (decider, evidence) = match finding {
        Finding::Holds(argument, proved) => (
            proved.as_ref().map_or(Decider::DecisionDiagrams, |it| it.emptiness.decider()),
            symbolic(argument.clone(), paths),
        ),
        Finding::Run(_, decider) => {
            let is_inner_listed = question.split().1.iter().all(|it| it.model.listed().is_some());
            let evidence = match up_to_the_violation(run.question()?, &paths, budget)? {
                Some(finite) if !is_open.contains(&true) => Evidence::Counterexample(finite),
                _ if paths[0].loop_start.is_none() => {
                    return Err(Stop::OutOfReach(LATE_MONITOR.into()));
                }
                _ if is_open.contains(&true) => symbolic(SymbolicArgument::PartialLoop, paths),
                _ if is_inner_listed => Evidence::Lassos(paths),
                _ => symbolic(SymbolicArgument::NoReply, paths),
            };
            (*decider, evidence)
        }
    };
    let holds = matches!(finding, Finding::Holds(..))
        == (question.outer_quantifier() == Quantifier::Forall);
    let method = if matches!(evidence, Evidence::Counterexample(_)) {
        Method::Unrolling
    } else {
        Method::Automata
    };
    run.report(Answer::settled(
        decider,
        if holds { Verdict::Holds } else { Verdict::Violated },
        method,
        evidence,
    ))
}

const LATE_MONITOR: &str = "a counterexample was found, but could not be confirmed";

/// The paths of all the ∀ traces, as far as the step at which they break a safety body.
fn up_to_the_violation(
    question: &Question,
    paths: &[Path],
    budget: &Budget,
) -> Result<Option<Vec<Path>>, Stop> {
    let is_universal =
        question.blocks().count() == 1 && question.outer_quantifier() == Quantifier::Forall;
    let Some(mut monitor) = Monitor::new(&question.body).ok().filter(|_| is_universal) else {
        return Ok(None);
    };
    let (mut state, mut steps) = (Monitor::START, Vec::new());
    let longest = paths.iter().map(|it| it.states.len()).max().unwrap_or(0);
    for step in 0..if paths[0].loop_start.is_some() { 4 * longest + 100 } else { longest } {
        steps.push(Path::tuple_at(paths, step));
        match monitor.step(
            state,
            |formula, it| question.holds_in(&formula.predicates[it], &steps[step]),
            budget,
        )? {
            Some(next) => state = next,
            None => return Ok(Some(Path::of_each_trace(&steps, None))),
        }
    }
    Ok(None)
}
