//! Breadth-first search of the reachable states.
//!
//! The targets of one step are found in three stages. Assignments that read only the source give
//! their variables a few options. The solver cuts the product of the options down to regions that
//! satisfy the constraint. Each region is then counted through like an odometer, on which the
//! assignments that read the target are worked out as their turn comes.

use super::{
    bounds::Bounds,
    machine::Machine,
    program::is_fault,
    solve::{Found, Solver},
    step::Step,
    store::Store,
    system::{System, too_many_states},
};
use crate::{
    base::{
        budget::Budget,
        diagnostic::Diagnostic,
        graph::Graph,
        limits::{MODEL_STATES, MODEL_TRANSITIONS},
    },
    model::kripke::StateId,
};
use rustc_hash::FxHashMap;

/// From this many successors on, copying them from a state with the same options beats a search.
const WORTH_COPYING: u64 = 32;
/// With a free variable, states are likelier to have the same options.
const WORTH_COPYING_IF_FREE: u64 = 4;

pub type Explored<T> = Result<T, Diagnostic>;

/// It may have dead ends.
pub struct Reachable {
    pub store: Store,
    pub graph: Graph,
    pub initial: Vec<StateId>,
}

pub fn explore(system: &System, machine: &mut Machine, budget: &Budget) -> Explored<Reachable> {
    let count = system.variables.len();
    let mut solver = Solver::default();
    solver.bounds = vec![Bounds::point(0); count];
    solver.options = vec![Vec::new(); count];
    let mut explorer = Explorer {
        system,
        machine,
        budget,
        solver,
        store: Store::new(&system.variables),
        graph: Graph::default(),
        targets: Vec::new(),
        wheels: Vec::new(),
        computed: vec![Vec::new(); count],
        by_options: FxHashMap::default(),
        option_bytes: 0,
    };
    explorer.find_targets(&system.initial, None)?;
    let initial = explorer.targets.clone();
    while explorer.graph.state_count() < explorer.store.len() {
        let source = explorer.graph.state_count() as StateId;
        explorer.store.unpack(source, &system.variables, &mut explorer.machine.slots);
        explorer.machine.source_changed();
        explorer.find_targets(&system.transition, Some(source))?;
        if explorer.graph.edge_count() + explorer.targets.len() > MODEL_TRANSITIONS {
            let message = format!(
                "the model has more than {MODEL_TRANSITIONS} transitions, which is the limit"
            );
            return Err(Diagnostic::error(system.span, message));
        }
        explorer.graph.push_state(explorer.targets.iter().copied());
    }
    Ok(Reachable { store: explorer.store, graph: explorer.graph, initial })
}

pub struct Explorer<'a> {
    pub system: &'a System,
    pub machine: &'a mut Machine,
    budget: &'a Budget,
    pub solver: Solver,
    pub store: Store,
    graph: Graph,
    pub targets: Vec<StateId>,
    /// The variables of a region that are not yet fixed.
    pub wheels: Vec<usize>,
    /// The options of each variable whose rule reads the target.
    pub computed: Vec<Vec<i64>>,
    /// The first state that had these options, where nothing else decides the successors.
    by_options: FxHashMap<Vec<i64>, StateId>,
    option_bytes: usize,
}

impl Explorer<'_> {
    fn find_targets(&mut self, step: &Step, source: Option<StateId>) -> Explored<()> {
        self.targets.clear();
        self.tick()?;
        let mark = self.machine.program.mark();
        let result = match self.set_options(step, true) {
            Ok(()) if self.machine.program.as_constant(step.constraint) == Some(1) => {
                self.unconstrained(step, source)
            }
            Ok(()) => self.constrained(step, source),
            Err(error) => {
                // An assignment need not make sense for an input that the constraint rules out.
                self.set_options(step, false)?;
                let is_ruled_out = self.solver.refutes(self.machine, step.constraint);
                if is_ruled_out { Ok(()) } else { Err(self.located(error, source)) }
            }
        };
        self.machine.program.truncate(mark);
        result
    }

    pub fn located(&self, error: Diagnostic, source: Option<StateId>) -> Diagnostic {
        match source {
            Some(_) if error.help.is_none() => self.system.in_state(error, &self.machine.slots),
            _ => error,
        }
    }

    pub fn tick(&self) -> Explored<()> {
        let bytes = self.store.bytes()
            + self.graph.edge_count() * size_of::<StateId>()
            + self.option_bytes
            + self.solver.bytes()
            + self.machine.program.bytes();
        (self.budget.tick("listing the model's states", self.store.len(), bytes))
            .map_err(|exhausted| Diagnostic::exhausted(self.system.span, exhausted))
    }

    fn set_options(&mut self, step: &Step, obey_rules: bool) -> Explored<()> {
        for (variable, rule) in step.rules.iter().enumerate() {
            let options = &mut self.solver.options[variable];
            self.solver.bounds[variable] = match rule {
                Some(rule) if obey_rules && rule.reads.is_empty() => {
                    self.system.assigned(self.machine, variable, rule, options)?;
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

    fn constrained(&mut self, step: &Step, source: Option<StateId>) -> Explored<()> {
        self.solver.start(self.machine, step.constraint);
        loop {
            match self.solver.advance(self.machine, self.system, step) {
                Found::Done if self.solver.may_overlap => {
                    self.targets.sort_unstable();
                    self.targets.dedup();
                    return Ok(());
                }
                Found::Done => return Ok(()),
                Found::Nothing => self.tick()?,
                Found::Region(truth) => {
                    let before = self.targets.len();
                    self.count_through(step, source)?;
                    if is_fault(truth) && self.targets.len() > before {
                        return Err(self.located(self.machine.program.explain(truth), source));
                    }
                }
            }
        }
    }

    fn unconstrained(&mut self, step: &Step, source: Option<StateId>) -> Explored<()> {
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
            if let Some(source) = source {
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
        self.count_through(step, source)
    }

    /// The options in few words: the least target, and the rules that offer more than one value.
    fn options_key(&mut self, step: &Step) -> Vec<i64> {
        let mut key = Vec::new();
        for (variable, rule) in step.rules.iter().enumerate() {
            self.set(variable, self.solver.bounds[variable].low);
            if let (Some(_), options @ [_, _, ..]) = (rule, &self.solver.options[variable][..]) {
                key.extend([variable as i64, options.len() as i64].iter().chain(options));
            }
        }
        key.push(self.store.intern().into());
        key
    }
}
