//! The clauses that SIM_EA and both unrollings share: a path of P, and all that Q can do along it.
//!
//! `x(i,p)` says that the path is at `p` in step `i`, and `sim(i,q)` that Q can be at `q` then. The
//! clauses only force `sim` variables to be true, and the queries only forbid that. So the solver
//! gains nothing by setting more of them than Q can reach, and no quantifier over Q is needed.

use super::{Layers, layer::MonitorOutcomes, path_variables::PathVariables};
use crate::base::{Budget, Budgeted};
use crate::engine::safety::{InnerState, SafetyProblem};
use crate::engine::sat::cnf::{Cnf, Constraint, Literal};
use crate::{logic::Quantifier, model::kripke::TupleId};
use rustc_hash::FxHashMap;
use std::iter::once;

/// With more certain states of Q than this, they become constants. Small queries keep them as
/// variables, to read like the paper.
const MOST_CERTAIN_SHOWN: usize = if cfg!(test) { 6 } else { 1000 };

pub static LEGAL_STATES: Constraint =
    Constraint::pruned("(1)", "At each step, the path is in exactly one state of P.");
pub static ALL_OF_Q: Constraint =
    Constraint::pruned("(2)", "Q is explored in full: its states are enumerated.");
pub static INITIAL_STATES: Constraint = Constraint::pruned(
    "(3)",
    "The path starts in an initial state, which is related to all initial states of Q.",
);
pub static SUCCESSORS: Constraint = Constraint::pruned(
    "(4)",
    "The path follows the edges of P, and the relation follows every edge of Q.",
);
pub static PREDICATE: Constraint =
    Constraint::pruned("(6)", "Related states satisfy the predicate.");

/// What is asked of the states of Q that survive the last step.
pub enum Ending {
    /// Nothing.
    Open,
    /// That there are none.
    NoneLeft(&'static Constraint),
    /// That their moves are related at the step where the loop starts, whichever is chosen.
    Loop(&'static Constraint, Vec<(usize, Literal)>),
}

pub struct PathClauses<'a, 'q> {
    pub cnf: Cnf,
    pub problem: &'a mut SafetyProblem<'q>,
    pub layers: &'a mut Layers,
    pub budget: &'a Budget,
    /// For each step, a literal for each of the layer's states.
    pub path: Vec<Vec<Literal>>,
    /// By step and state of Q, with the monitor's state as it is before the step.
    related: FxHashMap<(usize, InnerState), Literal>,
    /// The same, with the monitor's state after it.
    surviving: FxHashMap<(usize, InnerState), Literal>,
    pending: Vec<(usize, InnerState, Literal)>,
    hides_certain: bool,
}

impl<'a, 'q> PathClauses<'a, 'q> {
    /// Starts with the clauses for a path of `length` states.
    pub fn new(
        cnf: Cnf,
        problem: &'a mut SafetyProblem<'q>,
        layers: &'a mut Layers,
        length: usize,
        budget: &'a Budget,
    ) -> Budgeted<Self> {
        layers.extend_to(problem, length, budget)?;
        let certain: usize = (0..length).map(|step| layers.layer(step).certain.len()).sum();
        let hides_certain = certain > MOST_CERTAIN_SHOWN;
        let (path, related, surviving, pending) = Default::default();
        let mut clauses =
            Self { cnf, problem, layers, budget, path, related, surviving, pending, hides_certain };
        for step in 0..length {
            clauses.one_legal_state(step)?;
        }
        for step in 1..length {
            clauses.path_follows_an_edge(&SUCCESSORS, Literal::TRUE, step - 1, step)?;
        }
        Ok(clauses)
    }

    /// Adds the clauses for Q, from its initial states on.
    pub fn finish(mut self, ending: &Ending) -> Budgeted<(Cnf, PathVariables)> {
        self.relate_moves(&INITIAL_STATES, &[], InnerState::START, 0)?;
        for step in (0..self.path.len()).filter(|_| self.hides_certain) {
            let certain = self.layers.layer(step).certain.iter();
            self.pending.extend(certain.map(|&inner| (step, inner, Literal::TRUE)));
        }
        let mut done = 0;
        while let Some(&(step, inner, related)) = self.pending.get(done) {
            done += 1;
            self.tick()?;
            let outcomes = self.layers.outcomes(self.problem, step, inner, self.budget)?;
            if self.problem.question.outer_quantifier() == Quantifier::Exists {
                self.predicate_holds(step, related, &outcomes);
                if let Some(monitor) = self.layers.layer(step).sole_survival(&outcomes) {
                    self.move_on(step, InnerState { monitor, ..inner }, related, ending)?;
                    continue;
                }
            }
            self.survivors_move_on(step, inner.state, related, &outcomes, ending)?;
        }
        let steps = self.path.iter().enumerate().map(|(step, literals)| {
            self.layers.layer(step).states.iter().copied().zip(literals.iter().copied()).collect()
        });
        let variables = PathVariables(steps.collect());
        Ok((self.cnf, variables))
    }

    /// (1), and P's half of (3): the first layer holds the initial states alone.
    fn one_legal_state(&mut self, step: usize) -> Budgeted<()> {
        self.tick()?;
        let product = &self.problem.outer.product;
        let variable = |&state: &TupleId| {
            self.cnf.variable(|| format!("x({step},{})", product.state_name(state)))
        };
        let literals: Vec<_> = self.layers.layer(step).states.iter().map(variable).collect();
        self.cnf.add(if step == 0 { &INITIAL_STATES } else { &LEGAL_STATES }, literals.clone());
        self.cnf.at_most(&LEGAL_STATES, 1, &literals, self.budget)?;
        self.path.push(literals);
        Ok(())
    }

    /// P's half of (4) and (5).
    pub fn path_follows_an_edge(
        &mut self,
        constraint: &'static Constraint,
        condition: Literal,
        from: usize,
        to: usize,
    ) -> Budgeted<()> {
        let (source, target) = (self.layers.layer(from), self.layers.layer(to));
        for (index, &state) in source.states.iter().enumerate() {
            self.tick()?;
            // (6) rules a defeated state out.
            if !source.is_defeated[index] {
                let moves = self.problem.outer_moves(state, self.budget)?;
                let moves = moves.iter().filter_map(|&next| target.index_of(self.problem, next));
                let premise = [!condition, !self.path[from][index]];
                self.cnf.add(
                    constraint,
                    premise.into_iter().chain(moves.map(|next| self.path[to][next])),
                );
            }
        }
        Ok(())
    }

    /// (6)
    fn predicate_holds(&mut self, step: usize, related: Literal, outcomes: &MonitorOutcomes) {
        let exceptions =
            outcomes.exceptions.iter().map(|&(index, outcome)| (self.path[step][index], outcome));
        if outcomes.usual.is_none() {
            return self.cnf.add(&PREDICATE, once(!related).chain(exceptions.map(|(at, _)| at)));
        }
        for (at, _) in exceptions.filter(|(_, outcome)| outcome.is_none()) {
            self.cnf.add(&PREDICATE, [!related, !at]);
        }
    }

    /// Where it depends on P's state whether a state of Q survives, or how.
    fn survivors_move_on(
        &mut self,
        step: usize,
        state: TupleId,
        related: Literal,
        outcomes: &MonitorOutcomes,
        ending: &Ending,
    ) -> Budgeted<()> {
        for &(index, outcome) in &outcomes.exceptions {
            if let Some(monitor) = outcome {
                let survives = self.survives(step, InnerState { state, monitor }, ending)?;
                self.cnf.add(&SUCCESSORS, [!related, !self.path[step][index], survives]);
            }
        }
        if let Some(monitor) = outcomes.usual {
            let survives = self.survives(step, InnerState { state, monitor }, ending)?;
            let exceptions = outcomes.exceptions.iter().map(|&(index, _)| self.path[step][index]);
            self.cnf.add(&SUCCESSORS, once(!related).chain(exceptions).chain([survives]));
        }
        Ok(())
    }

    fn survives(
        &mut self,
        step: usize,
        survivor: InnerState,
        ending: &Ending,
    ) -> Budgeted<Literal> {
        if let Some(&literal) = self.surviving.get(&(step, survivor)) {
            return Ok(literal);
        }
        let literal =
            self.cnf.variable(|| format!("match({step},{})", self.problem.inner_name(survivor)));
        self.surviving.insert((step, survivor), literal);
        self.move_on(step, survivor, literal, ending)?;
        Ok(literal)
    }

    /// Q's half of (4) and (5).
    fn move_on(
        &mut self,
        step: usize,
        survivor: InnerState,
        survives: Literal,
        ending: &Ending,
    ) -> Budgeted<()> {
        let is_settled = self.problem.monitor.is_satisfied(survivor.monitor);
        let is_last = step + 1 == self.path.len();
        match ending {
            // The moves of a certain survivor are certain.
            _ if !is_last && survives == Literal::TRUE => {}
            _ if !is_last && !is_settled => {
                self.relate_moves(&SUCCESSORS, &[!survives], survivor, step + 1)?;
            }
            Ending::NoneLeft(constraint) => self.cnf.add(constraint, [!survives]),
            Ending::Loop(constraint, starts) if !is_settled => {
                for &(start, is_chosen) in starts {
                    self.relate_moves(constraint, &[!is_chosen, !survives], survivor, start)?;
                }
            }
            Ending::Open | Ending::Loop(..) => {}
        }
        Ok(())
    }

    /// Every move of `from` is related at `step`, unless one of `unless` is true.
    fn relate_moves(
        &mut self,
        constraint: &'static Constraint,
        unless: &[Literal],
        from: InnerState,
        step: usize,
    ) -> Budgeted<()> {
        for &state in self.problem.inner_moves(from.state, self.budget)?.iter() {
            self.tick()?;
            let inner = InnerState { state, ..from };
            if self.hides_certain && self.layers.layer(step).certain.binary_search(&inner).is_ok() {
                continue;
            }
            let related = *self.related.entry((step, inner)).or_insert_with(|| {
                let name = || format!("sim({step},{})", self.problem.inner_name(inner));
                let related = self.cnf.variable(name);
                self.pending.push((step, inner, related));
                related
            });
            self.cnf.add(constraint, unless.iter().copied().chain([related]));
        }
        Ok(())
    }

    fn tick(&self) -> Budgeted<()> {
        let tables = (self.related.len() + self.surviving.len()) * 40 + self.pending.len() * 24;
        self.cnf.tick(tables, self.budget)
    }
}
