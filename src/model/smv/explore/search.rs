//! Breadth-first search of the reachable states.
//!
//! The targets of one step are found in three stages. Assignments that read only the source give
//! their variables a few options. The solver cuts the product of the options down to regions that
//! satisfy the constraint. Each region is then enumerated one variable after another, and an
//! assignment that reads the target is worked out once the variables that it reads have values.

use super::evaluator::{Evaluator, too_many_states};
use super::solve::{Found, Solver, tighten};
use super::{bounds::Bounds, packed::PackedStates};
use crate::base::limits::{MODEL_STATES, MODEL_TRANSITIONS};
use crate::base::{Budget, Diagnostic, Graph, make_set};
use crate::model::kripke::StateId;
use crate::model::smv::compile::{StepRelation, System, is_fault};
use crate::model::smv::syntax::SmvResult;
use crate::model::text::{GoesOn, Growth, past_limit};
use rustc_hash::FxHashMap;
use std::cell::Cell;

/// From this many successors on, copying them from a state with the same options beats a search.
const WORTH_COPYING: u64 = 32;
/// With a free variable, states are likelier to have the same options.
const WORTH_COPYING_IF_FREE: u64 = 4;
/// More tries than this mean that the search runs through a wide range in vain.
const TRIES_PER_EDGE: usize = 64;

/// Gives the reachable states, their graph, which may have dead ends, and the initial states.
pub fn explore(
    system: &System,
    budget: &Budget,
    goes_on: GoesOn,
) -> SmvResult<(PackedStates, Graph, Vec<StateId>)> {
    let mut explorer = Explorer::new(system, budget, goes_on);
    explorer.find_targets(&system.initial)?;
    let initial = explorer.targets.clone();
    while explorer.graph.state_count() < explorer.packed.count() {
        let source = explorer.graph.state_count() as StateId;
        explorer.packed.load(source, &mut explorer.evaluator);
        explorer.source = Some(source);
        explorer.find_targets(system.transition_from(&explorer.evaluator.slots))?;
        if explorer.graph.edge_count() + explorer.targets.len() > MODEL_TRANSITIONS {
            return Err(past_limit(system.span, MODEL_TRANSITIONS, "transitions"));
        }
        explorer.graph.push_state(explorer.targets.iter().copied());
    }
    Ok((explorer.packed, explorer.graph, initial))
}

/// Whether the state whose values come first in `slots` has no successor.
pub fn is_dead_end(system: &System, slots: &[i64], budget: &Budget) -> SmvResult<bool> {
    let mut explorer = Explorer::new(system, budget, &|growth| growth.states == 0);
    explorer.evaluator.slots.copy_from_slice(slots);
    match explorer.find_targets(system.transition_from(slots)) {
        Err(error) if error.is_exhaustion => Err(error),
        outcome => Ok(outcome.is_ok() && explorer.targets.is_empty()),
    }
}

struct Explorer<'a> {
    system: &'a System,
    evaluator: Evaluator<'a>,
    budget: &'a Budget,
    goes_on: GoesOn<'a>,
    solver: Solver,
    packed: PackedStates,
    graph: Graph,
    /// The state whose successors are sought, or `None` for the initial states.
    source: Option<StateId>,
    targets: Vec<StateId>,
    /// The variables of a region that are not yet fixed.
    open: Vec<usize>,
    /// The options of each variable whose rule reads the target.
    computed: Vec<Vec<i64>>,
    /// The first state that had these options, where nothing else decides the successors.
    by_options: FxHashMap<Vec<i64>, StateId>,
    option_bytes: usize,
    tries: Cell<usize>,
}

impl<'a> Explorer<'a> {
    fn new(system: &'a System, budget: &'a Budget, goes_on: GoesOn<'a>) -> Self {
        let count = system.variables.len();
        Self {
            system,
            evaluator: Evaluator::new(system),
            budget,
            goes_on,
            solver: Solver::new(count),
            packed: PackedStates::new(&system.variables),
            graph: Graph::default(),
            source: None,
            targets: Vec::new(),
            open: Vec::new(),
            computed: vec![Vec::new(); count],
            by_options: FxHashMap::default(),
            option_bytes: 0,
            tries: Cell::new(0),
        }
    }

    fn find_targets(&mut self, step: &StepRelation) -> SmvResult<()> {
        self.targets.clear();
        self.tick()?;
        let mark = self.evaluator.program.mark();
        let result = match self.set_options(step, true) {
            Ok(()) if self.evaluator.program.as_constant(step.constraint) == Some(1) => {
                self.unconstrained(step)
            }
            Ok(()) => self.constrained(step),
            Err(error) => {
                // An assignment need not make sense for an input that the constraint rules out.
                self.set_options(step, false)?;
                let is_ruled_out = self.solver.refutes(&mut self.evaluator, step.constraint);
                if is_ruled_out { Ok(()) } else { Err(self.located(error)) }
            }
        };
        self.evaluator.program.truncate(mark);
        result
    }

    fn located(&self, error: Diagnostic) -> Diagnostic {
        match self.source {
            Some(_) if error.help.is_none() => self.evaluator.in_state(error),
            _ => error,
        }
    }

    fn tick(&self) -> SmvResult<()> {
        self.tries.set(self.tries.get().saturating_add(1));
        let growth = Growth::of(&self.graph, self.packed.count());
        let found = growth.states + growth.edges + self.targets.len();
        let misses = self.tries.get().saturating_sub(found.saturating_mul(TRIES_PER_EDGE));
        Growth { misses, ..growth }.vet(self.goes_on, self.system.span)?;
        let bytes = self.packed.bytes()
            + self.graph.edge_count() * size_of::<StateId>()
            + self.option_bytes
            + self.solver.bytes()
            + self.evaluator.program.bytes();
        (self.budget.tick("listing the model's states", self.packed.count(), bytes))
            .map_err(|exhausted| Diagnostic::exhausted(self.system.span, exhausted))
    }

    fn set_options(&mut self, step: &StepRelation, obey_rules: bool) -> SmvResult<()> {
        for (variable, rule) in step.rules.iter().enumerate() {
            let options = &mut self.solver.options[variable];
            self.solver.bounds[variable] = match rule {
                Some(rule) if obey_rules && rule.reads.is_empty() => {
                    self.evaluator.assigned(variable, rule, options)?;
                    Bounds { low: options[0], high: options[options.len() - 1] }
                }
                _ => {
                    let domain = &self.system.variables[variable].domain;
                    options.clone_from(&domain.listed);
                    Bounds { low: domain.low, high: domain.high }
                }
            };
        }
        Ok(())
    }

    fn constrained(&mut self, step: &StepRelation) -> SmvResult<()> {
        self.solver.start(&self.evaluator.program, step.constraint);
        loop {
            match self.solver.advance(&mut self.evaluator, step) {
                Found::Done if self.solver.may_overlap => {
                    make_set(&mut self.targets);
                    return Ok(());
                }
                Found::Done => return Ok(()),
                Found::Nothing => self.tick()?,
                Found::Region(truth) => {
                    let before = self.targets.len();
                    self.enumerate_region(step)?;
                    if is_fault(truth) && self.targets.len() > before {
                        return Err(self.located(self.evaluator.program.explain(truth)));
                    }
                }
            }
        }
    }

    fn unconstrained(&mut self, step: &StepRelation) -> SmvResult<()> {
        let Solver { bounds, options, .. } = &self.solver;
        let sizes = bounds.iter().zip(options).map(|(bounds, options)| match options.len() {
            0 => bounds.high.abs_diff(bounds.low) + 1,
            listed => listed as u64,
        });
        let size = sizes.fold(1, u64::saturating_mul);
        let has_free = step.rules.iter().any(Option::is_none);
        let is_worth_copying = size >= if has_free { WORTH_COPYING_IF_FREE } else { WORTH_COPYING };
        if is_worth_copying && step.rules.iter().flatten().all(|rule| rule.reads.is_empty()) {
            if size > MODEL_STATES as u64 {
                return Err(too_many_states(self.system.span));
            }
            let states = self.packed.count().max(size as usize);
            Growth::of(&self.graph, states).vet(self.goes_on, self.system.span)?;
            if let Some(source) = self.source {
                let key = self.options_key(step);
                let key_bytes = size_of_val(&key[..]) + size_of_val(&key);
                let first = *self.by_options.entry(key).or_insert(source);
                if first != source {
                    self.targets.extend_from_slice(self.graph.successors(first));
                    return Ok(());
                }
                self.option_bytes += key_bytes;
            }
        }
        self.enumerate_region(step)
    }

    /// Identifies the options, by the least target and the rules that offer more than one value.
    fn options_key(&mut self, step: &StepRelation) -> Vec<i64> {
        let mut key = Vec::new();
        for (variable, rule) in step.rules.iter().enumerate() {
            self.set(variable, self.solver.bounds[variable].low);
            if let (Some(_), options @ [_, _, ..]) = (rule, &self.solver.options[variable][..]) {
                key.extend([variable as i64, options.len() as i64].iter().chain(options));
            }
        }
        key.push(self.packed.intern().into());
        key
    }

    /// Adds every state of the solver's region that the remaining rules allow.
    fn enumerate_region(&mut self, step: &StepRelation) -> SmvResult<()> {
        self.open.clear();
        for &variable in &step.order {
            match self.solver.bounds[variable] {
                bounds if bounds.is_point() && step.late_rule(variable).is_none() => {
                    self.set(variable, bounds.low)
                }
                _ => self.open.push(variable),
            }
        }
        // A backtracking search: the open variables before `level` have a value, and the one at
        // `level` takes its first value if `is_fresh`, or else its next.
        let (mut level, mut is_fresh) = (0, true);
        loop {
            let value = match self.open.get(level) {
                None => {
                    self.add_target()?;
                    None
                }
                Some(&variable) => {
                    let mut bounds = self.solver.bounds[variable];
                    if !is_fresh {
                        bounds.low = self.evaluator.slots[step.rules.len() + variable] + 1;
                    }
                    let mut options = &self.solver.options[variable];
                    if let Some(rule) = step.late_rule(variable) {
                        if is_fresh {
                            self.tick()?;
                            self.evaluator.target_changed();
                            (self.evaluator.assigned(variable, rule, &mut self.computed[variable]))
                                .map_err(|error| self.located(error))?;
                        }
                        options = &self.computed[variable];
                    }
                    tighten(options, bounds).map(|rest| (variable, rest.low))
                }
            };
            is_fresh = value.is_some();
            match value {
                Some((variable, value)) => {
                    self.set(variable, value);
                    level += 1;
                }
                None if level == 0 => return Ok(()),
                None => level -= 1,
            }
        }
    }

    #[inline]
    fn set(&mut self, variable: usize, value: i64) {
        self.evaluator.slots[self.system.variables.len() + variable] = value;
        let code = self.system.variables[variable].domain.code(value);
        self.packed.set_code(variable, code.expect("options lie within the domain"));
    }

    fn add_target(&mut self) -> SmvResult<()> {
        self.targets.push(self.packed.intern());
        if self.packed.count() > MODEL_STATES {
            return Err(too_many_states(self.system.span));
        }
        if self.targets.len().is_multiple_of(64) { self.tick() } else { Ok(()) }
    }
}
