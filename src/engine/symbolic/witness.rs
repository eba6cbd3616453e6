//! From a run of a machine to paths that the checkers and the page can read.
//!
//! The registers that were sliced away get values again. Each state is then replayed on the model's
//! own text, into a submodel that takes the model's place in the question.

use super::moves::MoveFinder;
use crate::base::{Budget, Budgeted, Diagnostic, Resource, Work};
use crate::circuit::{Gates, MachineRun, Solver};
use crate::engine::{ListedTask, Task, automata::decide, stop::Stop};
use crate::logic::{BinaryOp, ChainOp, Expr, Node, Quantifier, Question, Slot, Trace, UnaryOp};
use crate::model::circuit::{Circuit, Submodel};
use crate::model::kripke::{Kind, Kripke, Path, StateId};
use crate::model::{Model, smv::COMPASSION_COPY};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// What it may take to go round a loop until the sliced registers repeat too.
const MOST_FURTHER_STEPS: usize = 20_000;
const FURTHER_WORK: Work = 10_000_000;

/// States of one model along a run.
pub struct Completion {
    pub states: Vec<Vec<u64>>,
    /// `None` for a finite run, and for one lap of a loop that does not close.
    pub loop_start: Option<usize>,
    /// The state after the last, with the same inputs.
    next: Vec<u64>,
}

impl Completion {
    pub fn with_next_state(mut self) -> Vec<Vec<u64>> {
        self.states.push(self.next);
        self.states
    }
}

/// A finite run goes on for `further` steps.
pub fn complete(
    gates: &Gates,
    circuit: &Circuit,
    run: &MachineRun,
    further: usize,
    budget: &Budget,
) -> Budgeted<Completion> {
    let (machine, length) = (circuit.machine(), run.moments.len());
    let (mut solver, mut now) = (Solver::for_steps(gates, &machine, budget), machine.start.clone());
    let (mut completion, mut seen) = (
        Completion { states: Vec::new(), loop_start: None, next: Vec::new() },
        FxHashMap::default(),
    );
    let (leaves, mut share) = (machine.leaves(), budget.clone());
    for time in 0..length + if run.loop_start.is_some() { MOST_FURTHER_STEPS } else { further } {
        if time == length {
            share = budget.with_work(FURTHER_WORK);
        }
        if let Some(moment) = run.moments.get(run.position(time)) {
            now.extend(
                leaves.iter().filter_map(|&leaf| Some(leaf.negated_if(!moment.find(leaf)?))),
            );
        }
        match solver.solve(gates, &now, &share) {
            Err(why) if why.resource == Resource::Work && budget.work_left() > 0 => break,
            outcome => assert!(outcome?, "the registers that were sliced away can always follow"),
        }
        let (moment, next) = solver.step(&machine);
        let state = circuit.state_at(&moment);
        if let Some(earlier) = seen.insert((run.position(time), state.clone()), time) {
            return Ok(Completion { loop_start: Some(earlier), ..completion });
        }
        completion.next = circuit.state_at(&next);
        for (place, _) in circuit.registers.iter().enumerate().filter(|(_, it)| it.next.is_none()) {
            completion.next[place] = state[place];
        }
        completion.states.push(state);
        now = next.literals().to_vec();
    }
    if run.loop_start.is_some() {
        completion.states.truncate(length);
    }
    Ok(completion)
}

/// One for each model of a question that has a text.
pub struct Submodels<'a> {
    question: &'a Question<Model>,
    /// By the first trace that ranges over the model.
    submodels: Vec<Option<Submodel<'a>>>,
}

impl<'a> Submodels<'a> {
    pub fn new(question: &'a Question<Model>) -> Self {
        Self {
            question,
            submodels: question.traces.iter().map(|it| Submodel::new(&it.model)).collect(),
        }
    }

    fn first_sharer(&self, trace: usize) -> usize {
        let traces = &self.question.traces;
        traces.iter().position(|it| Arc::ptr_eq(&it.model, &traces[trace].model)).unwrap_or(trace)
    }

    pub fn of(&mut self, trace: usize) -> Option<&mut Submodel<'a>> {
        let first = self.first_sharer(trace);
        self.submodels[first].as_mut()
    }

    /// The states of a path, in the submodel or in the drawing.
    pub fn replay(
        &mut self,
        trace: usize,
        states: &[Vec<u64>],
        budget: &Budget,
    ) -> Result<Vec<StateId>, Stop> {
        let Some(submodel) = self.of(trace) else {
            return Ok(states.iter().map(|it| it[0] as StateId).collect());
        };
        let mut path = Vec::new();
        for state in states {
            path.push(
                submodel.add_move(path.last().copied(), state, budget)?.ok_or_else(no_such_move)?,
            );
        }
        Ok(path)
    }

    /// A path of the trace's structure in [`Self::listed_task`]. `lap_start` is that of the run.
    pub fn path(
        &mut self,
        trace: usize,
        completion: &Completion,
        lap_start: Option<usize>,
        budget: &Budget,
    ) -> Result<Path, Stop> {
        let states = self.replay(trace, &completion.states, budget)?;
        let listed = self.question.traces[trace].model.listed();
        let path = Path { states, loop_start: completion.loop_start.or(lap_start) };
        let Some(submodel) = self.of(trace) else { return Ok(path) };
        let Some(start) = path.loop_start else {
            return listed.map_or(Ok(path.clone()), |it| {
                same_start_in(it, &submodel.kripke(&|_| true), &path)
            });
        };
        let (lap, last) = (path.split().1, path.states[path.states.len() - 1]);
        match completion.loop_start {
            Some(_) => {
                _ = submodel
                    .add_move(Some(last), &completion.states[start], budget)?
                    .ok_or_else(no_such_move)?
            }
            None if listed.is_some() => {
                return Err(Stop::OutOfReach("a witness would be too long to show".into()));
            }
            None => submodel.add_shortcut(last, lap[0]),
        }
        if !submodel.compassion_sets(lap).iter().all(|set| lap.iter().any(|&it| set[it as usize])) {
            return Err(Stop::internal("a witness was refused: a loop lacks compassion"));
        }
        match listed {
            Some(listed) => same_values_in(listed, submodel.kripke(&|_| true), path, budget),
            None => Ok(path.tightened()),
        }
    }

    /// The task on the listed models, and on the submodels of the others. A submodel that no path has
    /// entered gets one first state. `is_shown` is asked of a trace and one of its variables.
    pub fn listed_task(
        &mut self,
        task: &Task,
        is_shown: &dyn Fn(usize, usize) -> bool,
        budget: &Budget,
    ) -> Result<ListedTask, Diagnostic> {
        let (question, mut structures) = (self.question, Vec::<Arc<Kripke>>::new());
        for (trace, Trace { model, .. }) in question.traces.iter().enumerate() {
            let first = self.first_sharer(trace);
            structures.push(match (model.listed(), &mut self.submodels[first]) {
                (None, Some(submodel)) if first == trace => {
                    if submodel.state_count() == 0 {
                        for state in MoveFinder::new(model, None, budget)?.moves(None, &[], 1)? {
                            submodel.add_move(None, &state, budget)?;
                        }
                    }
                    let sharers = || {
                        (0..question.traces.len())
                            .filter(|&it| Arc::ptr_eq(&question.traces[it].model, model))
                    };
                    let read = question.body.variables().into_iter();
                    let mut read = read.filter(|slot| sharers().any(|it| it == slot.trace));
                    read.find_map(|slot| submodel.fault_of(slot.variable)).map_or(Ok(()), Err)?;
                    let is_read = |variable| {
                        task.read_slots().iter().any(|it| {
                            it.variable == variable && sharers().any(|own| own == it.trace)
                        })
                    };
                    submodel
                        .kripke(&|variable| {
                            sharers().all(|it| is_shown(it, variable)) || is_read(variable)
                        })
                        .into()
                }
                (listed, _) => listed.unwrap_or_else(|| &structures[first]).clone(),
            });
        }
        task.on(structures, budget)
    }
}

fn no_such_move() -> Stop {
    Stop::internal("a witness was refused: it takes a step that its model's text does not allow")
}

/// The indices of each variable that both have.
fn shared_variables(submodel: &Kripke, listed: &Kripke) -> Vec<[usize; 2]> {
    let own =
        submodel.variables.iter().enumerate().filter(|(_, it)| **it.name() != *COMPASSION_COPY);
    own.filter_map(|(index, it)| Some([index, listed.variable_index(it.name())?])).collect()
}

/// A finite path of a listed model that has the values of this path of its submodel.
fn same_start_in(listed: &Kripke, submodel: &Kripke, path: &Path) -> Result<Path, Stop> {
    let (shared, mut options) = (shared_variables(submodel, listed), Vec::<Vec<StateId>>::new());
    for &own in &path.states {
        let mut states = listed.next_possible(options.last().map(|it| &it[..]));
        states.retain(|&state| {
            shared
                .iter()
                .all(|&[a, b]| submodel.variables[a].value(own) == listed.variables[b].value(state))
        });
        options.push(states);
    }
    let mut states = Vec::new();
    while let Some(options) = options.pop() {
        let leads_on = |&state: &StateId| {
            states.last().is_none_or(|next| listed.successors(state).contains(next))
        };
        states.push(options.into_iter().find(leads_on).ok_or_else(no_such_move)?);
    }
    states.reverse();
    Ok(Path::finite(states))
}

/// The same for a lasso, which must be fair there too.
fn same_values_in(
    listed: &Arc<Kripke>,
    submodel: Kripke,
    lasso: Path,
    budget: &Budget,
) -> Result<Path, Stop> {
    let agreements = shared_variables(&submodel, listed).into_iter().map(|variables| {
        let [own, theirs] =
            [0, 1].map(|trace| Node::Variable(Slot { trace, variable: variables[trace] }).into());
        let is_boolean = submodel.variables[variables[0]].kind() == Kind::Bool;
        Expr::binary(if is_boolean { BinaryOp::Iff } else { BinaryOp::Equal }, own, theirs)
    });
    let body = Expr::unary(UnaryOp::Globally, Expr::chain(ChainOp::And, agreements.collect()));
    let trace =
        |quantifier, model| Trace { quantifier, name: "".into(), model_name: "".into(), model };
    let traces =
        vec![trace(Quantifier::Forall, submodel.into()), trace(Quantifier::Exists, listed.clone())];
    let found = decide(&Question::new(traces, body), &[lasso], budget)?.lassos;
    found.and_then(|mut lassos| lassos.pop()).ok_or_else(no_such_move)
}
