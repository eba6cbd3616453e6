//! From the reachable states to a Kripke structure: drops what lies on no trace, and gives every
//! variable and definition its values.

use super::compassion::FairGraph;
use super::{evaluator::Evaluator, packed::PackedStates, search::explore};
use crate::base::{Budget, Diagnostic, Graph, IndexVec, Interner, set_of};
use crate::model::kripke::{Kind, Kripke, StateId, Variable};
use crate::model::smv::compile::{FIRST_SYMBOL, Sort, System, TermId, is_fault};
use crate::model::smv::syntax::{Role, SmvResult};
use crate::model::text::{GoesOn, NO_FAIR_PATH, NO_INFINITE_PATH, NO_INITIAL_STATE};
use std::sync::Arc;

/// Which paths of a model count as its traces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paths {
    /// The infinite ones that meet its fairness constraints.
    Fair,
    /// Fairness is ignored, and a path that runs into a dead end stays there.
    All,
}

/// The name of what says, under [`Paths::All`], which states have no successor of their own.
pub const DEAD_END: &str = "dead end";
/// The name of what tells apart the copies of a state that `COMPASSION` makes.
pub const COMPASSION_COPY: &str = "compassion copy";

/// The variable that listing puts after the model's own, if it adds one.
pub fn added_variable(system: &System, paths: Paths) -> Option<(Arc<str>, Kind)> {
    match paths {
        Paths::All => Some((DEAD_END.into(), Kind::Bool)),
        Paths::Fair => (!system.compassion.is_empty()).then(|| (COMPASSION_COPY.into(), Kind::Int)),
    }
}

/// Lists the states of a model that lie on a trace.
pub fn list(
    system: &System,
    paths: Paths,
    budget: &Budget,
    goes_on: GoesOn,
    warnings: &mut Vec<Diagnostic>,
) -> SmvResult<Kripke> {
    let (packed, graph, initial) = explore(system, budget, goes_on)?;
    if initial.is_empty() {
        return Err(Diagnostic::error(system.span, NO_INITIAL_STATE));
    }
    let builder =
        KripkeBuilder { system, evaluator: Evaluator::new(system), packed, budget, warnings };
    match paths {
        Paths::Fair => builder.fair_paths(graph, initial),
        Paths::All => builder.all_paths(&graph, &initial),
    }
}

struct KripkeBuilder<'a> {
    system: &'a System,
    evaluator: Evaluator<'a>,
    packed: PackedStates,
    budget: &'a Budget,
    warnings: &'a mut Vec<Diagnostic>,
}

impl KripkeBuilder<'_> {
    fn all_paths(mut self, graph: &Graph, initial: &[StateId]) -> SmvResult<Kripke> {
        let (mut total, mut dead_ends) = (Graph::default(), Vec::new());
        for state in graph.states() {
            let stays = graph.successors(state).is_empty().then_some(state);
            total.push_state(graph.successors(state).iter().copied().chain(stays));
            dead_ends.extend(stays);
        }
        let all = Vec::from_iter(graph.states());
        let mut variables = self.variables(&all)?;
        variables.push(Variable::proposition(DEAD_END.into(), dead_ends).auxiliary_if(true));
        Ok(Kripke { variables, ..Kripke::from_subgraph(total, initial, &all) })
    }

    fn fair_paths(mut self, graph: Graph, initial: Vec<StateId>) -> SmvResult<Kripke> {
        let system = self.system;
        let error = |message| Diagnostic::error(system.span, message);
        let originals = Vec::from_iter(graph.states());
        let fairness = self.truths(&originals, &system.fairness)?;
        let compassion = self.truths(&originals, system.compassion.as_flattened())?;
        let dead_end = graph.states().find(|&state| graph.successors(state).is_empty());
        let mut fair = FairGraph {
            copy_numbers: vec![0; originals.len()],
            graph,
            initial,
            fairness,
            originals,
        };
        if !compassion.is_empty() {
            fair = fair.with_compassion(compassion.as_chunks().0, self.budget, system.span)?;
        }
        let FairGraph { graph, initial, fairness, originals, copy_numbers } = fair;
        let live = graph.live_states(&fairness);
        let kept: Vec<StateId> = graph.states().filter(|&state| live[state as usize]).collect();
        if kept.is_empty() {
            return Err(error(if graph.live_states(&[]).contains(&true) {
                NO_FAIR_PATH
            } else {
                NO_INFINITE_PATH
            }));
        }
        self.warn_of(dead_end);
        let of_kept = |all: &[u32]| Vec::from_iter(kept.iter().map(|&state| all[state as usize]));
        let mut variables = self.variables(&of_kept(&originals))?;
        if !compassion.is_empty() {
            let mut column = VariableBuilder::default();
            of_kept(&copy_numbers).into_iter().for_each(|number| column.push(number.into()));
            variables
                .push(column.finish(&COMPASSION_COPY.into(), Sort::Int, &[]).auxiliary_if(true));
        }
        let restrict = |set: Vec<bool>| kept.iter().map(|&state| set[state as usize]).collect();
        let fairness =
            fairness.into_iter().map(restrict).filter(|set: &Vec<_>| set.contains(&false));
        let fairness = fairness.collect();
        Ok(Kripke { variables, fairness, ..Kripke::from_subgraph(graph, &initial, &kept) })
    }

    /// For each condition, whether it holds in each of the states.
    fn truths(&mut self, states: &[StateId], conditions: &[TermId]) -> SmvResult<Vec<Vec<bool>>> {
        self.evaluate(states, conditions)?.into_iter().map(|column| Ok(column?.truths())).collect()
    }

    /// A model with inputs gets no warning: an input that a constraint rules out is a dead end too.
    fn warn_of(&mut self, dead_end: Option<StateId>) {
        let has_inputs = self.system.variables.iter().any(|each| each.role == Role::Input);
        if let Some(state) = dead_end.filter(|_| !has_inputs) {
            self.packed.load(state, &mut self.evaluator);
            let message = "some paths run into a dead end, and so are not traces";
            let warning = Diagnostic::warning(self.system.span, message);
            self.warnings.push(self.evaluator.in_state(warning));
        }
    }

    fn variables(&mut self, states: &[StateId]) -> SmvResult<Vec<Variable>> {
        let System { variables: declared, outputs, symbols, .. } = self.system;
        self.check_budget(0, states.len().saturating_mul(declared.len() + outputs.len()))?;
        let mut variables = Vec::new();
        for (index, variable) in declared.iter().enumerate() {
            let mut column = VariableBuilder::default();
            variable.domain.listed.iter().for_each(|&value| _ = column.code(value));
            for &state in states {
                column.push(variable.domain.value(self.packed.code(state, index)));
            }
            variables.push(column.finish(&variable.name, variable.domain.sort, symbols));
        }
        let terms: Vec<TermId> = outputs.iter().map(|output| output.term).collect();
        for (output, column) in outputs.iter().zip(self.evaluate(states, &terms)?) {
            match column {
                Ok(mut column) => {
                    // A formula may compare it with a value that it happens never to take.
                    if matches!(output.sort, Sort::Symbol | Sort::Mixed) {
                        (0..symbols.len()).for_each(|at| _ = column.code(FIRST_SYMBOL + at as i64));
                    }
                    if output.sort == Sort::Mixed {
                        column.code(0);
                    }
                    let variable = column.finish(&output.name, output.sort, symbols);
                    variables.push(variable.auxiliary_if(output.is_auxiliary));
                }
                // Nobody asked for it, so it may be that nothing is amiss.
                Err(_) if output.is_auxiliary => {}
                Err(fault) => {
                    let message =
                        format!("formulas cannot use `{}`: {}", output.name, fault.message);
                    let warning = Diagnostic::warning(fault.span, message);
                    self.warnings.push(Diagnostic { help: fault.help, ..warning });
                }
            }
        }
        Ok(variables)
    }

    /// For each term, its values in these states, or its first fault.
    fn evaluate(
        &mut self,
        states: &[StateId],
        terms: &[TermId],
    ) -> SmvResult<Vec<SmvResult<VariableBuilder>>> {
        let mut columns = vec![Ok(VariableBuilder::default()); terms.len()];
        for (done, &state) in states.iter().enumerate().filter(|_| !terms.is_empty()) {
            self.check_budget(done, done.saturating_mul(terms.len()))?;
            self.packed.load(state, &mut self.evaluator);
            for (&term, result) in terms.iter().zip(&mut columns) {
                let Ok(column) = result else { continue };
                match self.evaluator.value(term) {
                    fault if is_fault(fault) => {
                        let error = self.evaluator.program.explain(fault);
                        *result = Err(self.evaluator.in_state(error));
                    }
                    value => column.push(value),
                }
            }
        }
        Ok(columns)
    }

    fn check_budget(&self, done: usize, codes: usize) -> SmvResult<()> {
        let bytes = codes.saturating_mul(size_of::<u32>());
        (self.budget.tick("labelling the model's states", done, bytes))
            .map_err(|exhausted| Diagnostic::exhausted(self.system.span, exhausted))
    }
}

/// Most values are small and not negative, and so need no hashing.
const SMALL: i64 = 64;

/// The values of one variable in all states, gathered state by state.
#[derive(Clone, Default)]
struct VariableBuilder {
    values: Interner<u32, i64>,
    small_codes: IndexVec<u32, Option<u32>>,
    codes: Vec<u32>,
}

impl VariableBuilder {
    /// Adds the value to the domain if it is new.
    #[inline]
    fn code(&mut self, value: i64) -> u32 {
        if !(0..SMALL).contains(&value) {
            return self.values.intern(value);
        }
        *self.small_codes.grow_to(value as u32).get_or_insert_with(|| self.values.intern(value))
    }

    #[inline]
    fn push(&mut self, value: i64) {
        let code = self.code(value);
        self.codes.push(code);
    }

    fn truths(&self) -> Vec<bool> {
        self.codes.iter().map(|&code| self.values[code] == 1).collect()
    }

    /// The domain comes out sorted, and a Boolean's has both values.
    fn finish(mut self, name: &Arc<str>, sort: Sort, symbols: &[Arc<str>]) -> Variable {
        if sort == Sort::Bool {
            self.code(0);
            self.code(1);
        }
        let sorted = set_of(self.values.values().iter().copied());
        let rank = |value| sorted.partition_point(|other| other < value) as u32;
        let ranks: Vec<u32> = self.values.values().iter().map(rank).collect();
        self.codes.iter_mut().for_each(|code| *code = ranks[*code as usize]);
        let domain = sorted.iter().map(|&value| sort.decode(value, symbols)).collect();
        Variable::new(name.clone(), domain, self.codes)
    }
}
