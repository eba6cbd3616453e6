//! From the reachable states to a Kripke structure: drops what lies on no trace, and gives every
//! variable and definition its column of values.

use super::{
    column::Column,
    domain::Sort,
    explore::Reachable,
    machine::Machine,
    program::{FIRST_SYMBOL, NodeId, is_fault},
    store::Store,
    syntax::Role,
    system::System,
};
use crate::{
    base::{budget::Budget, diagnostic::Diagnostic, graph::Graph},
    model::kripke::{Kripke, StateId, StateNames, Variable},
};

pub struct Builder<'a> {
    pub system: &'a System,
    pub machine: &'a mut Machine,
    pub budget: &'a Budget,
    pub warnings: &'a mut Vec<Diagnostic>,
}

impl Builder<'_> {
    pub fn build(
        mut self,
        Reachable { store, graph, initial }: Reachable,
    ) -> Result<Kripke, Diagnostic> {
        let error = |message| Diagnostic::error(self.system.span, message);
        if initial.is_empty() {
            return Err(error("the model has no initial state: nothing meets its constraints"));
        }
        let all: Vec<StateId> = graph.states().collect();
        let mut fairness = Vec::new();
        for column in self.evaluate(&store, &all, &self.system.fairness)? {
            fairness.push(column?.truths());
        }
        let live = graph.live_states(&fairness);
        let kept: Vec<StateId> = graph.states().filter(|&state| live[state as usize]).collect();
        if kept.is_empty() {
            return Err(error(if graph.live_states(&[]).contains(&true) {
                "the model has no trace: no path meets its fairness constraints"
            } else {
                "the model has no trace: every path runs into a dead end"
            }));
        }
        self.warn_of_dead_ends(&store, &graph);
        let variables = self.variables(&store, &kept)?;
        let restrict = |set: Vec<bool>| kept.iter().map(|&state| set[state as usize]).collect();
        let fairness =
            fairness.into_iter().map(restrict).filter(|set: &Vec<_>| set.contains(&false));
        let (graph, initial) = if kept.len() == all.len() {
            (graph, initial)
        } else {
            renumber(&graph, &initial, &kept)
        };
        Ok(Kripke {
            graph,
            initial,
            names: StateNames::Numbered,
            variables,
            fairness: fairness.collect(),
        })
    }

    /// An input that a constraint rules out is a dead end too, but one that nobody would call so.
    fn warn_of_dead_ends(&mut self, store: &Store, graph: &Graph) {
        let variables = &self.system.variables;
        let dead_end = graph.states().find(|&state| graph.successors(state).is_empty());
        if let Some(state) =
            dead_end.filter(|_| variables.iter().all(|each| each.role != Role::Input))
        {
            store.unpack(state, variables, &mut self.machine.slots);
            let message = "some paths run into a dead end, and so are not traces";
            let warning = Diagnostic::warning(self.system.span, message);
            self.warnings.push(self.system.in_state(warning, &self.machine.slots));
        }
    }

    fn variables(
        &mut self,
        store: &Store,
        states: &[StateId],
    ) -> Result<Vec<Variable>, Diagnostic> {
        let System { variables: declared, outputs, symbols, .. } = self.system;
        self.check_budget(0, states.len().saturating_mul(declared.len() + outputs.len()))?;
        let mut variables = Vec::new();
        for (index, variable) in declared.iter().enumerate() {
            let mut column = Column::default();
            variable.domain.listed.iter().for_each(|&value| _ = column.code(value));
            for &state in states {
                column.push(variable.domain.value(store.code(state, index)));
            }
            variables.push(column.finish(&variable.name, variable.domain.sort, symbols));
        }
        let nodes: Vec<NodeId> = outputs.iter().map(|output| output.node).collect();
        for (output, column) in outputs.iter().zip(self.evaluate(store, states, &nodes)?) {
            match column {
                Ok(mut column) => {
                    // A formula may compare it with a value that it happens never to take.
                    if matches!(output.sort, Sort::Symbol | Sort::Mixed) {
                        (0..symbols.len()).for_each(|at| _ = column.code(FIRST_SYMBOL + at as i64));
                    }
                    if output.sort == Sort::Mixed {
                        column.code(0);
                    }
                    variables.push(column.finish(&output.name, output.sort, symbols));
                }
                Err(fault) if output.is_used => {
                    let message =
                        format!("formulas cannot use `{}`: {}", output.name, fault.message);
                    self.warnings.push(Diagnostic {
                        help: fault.help,
                        ..Diagnostic::warning(fault.span, message)
                    });
                }
                Err(fault) => return Err(fault),
            }
        }
        Ok(variables)
    }

    /// For each node, its values in these states, or its first fault.
    fn evaluate(
        &mut self,
        store: &Store,
        states: &[StateId],
        nodes: &[NodeId],
    ) -> Result<Vec<Result<Column, Diagnostic>>, Diagnostic> {
        let mut columns = vec![Ok(Column::default()); nodes.len()];
        for (done, &state) in states.iter().enumerate().filter(|_| !nodes.is_empty()) {
            self.check_budget(done, done.saturating_mul(nodes.len()))?;
            store.unpack(state, &self.system.variables, &mut self.machine.slots);
            self.machine.source_changed();
            for (&node, result) in nodes.iter().zip(&mut columns) {
                let Ok(column) = result else { continue };
                match self.machine.value(node) {
                    fault if is_fault(fault) => {
                        let error = self.machine.program.explain(fault);
                        *result = Err(self.system.in_state(error, &self.machine.slots));
                    }
                    value => column.push(value),
                }
            }
        }
        Ok(columns)
    }

    fn check_budget(&self, done: usize, codes: usize) -> Result<(), Diagnostic> {
        (self.budget.tick(
            "labelling the model's states",
            done,
            codes.saturating_mul(size_of::<u32>()),
        ))
        .map_err(|exhausted| Diagnostic::exhausted(self.system.span, exhausted))
    }
}

fn renumber(graph: &Graph, initial: &[StateId], kept: &[StateId]) -> (Graph, Vec<StateId>) {
    let mut numbers = vec![None; graph.state_count()];
    for (number, &state) in (0..).zip(kept) {
        numbers[state as usize] = Some(number);
    }
    let number = |&state: &StateId| numbers[state as usize];
    let mut pruned = Graph::default();
    for &state in kept {
        pruned.push_state(graph.successors(state).iter().filter_map(number));
    }
    (pruned, initial.iter().filter_map(number).collect())
}
