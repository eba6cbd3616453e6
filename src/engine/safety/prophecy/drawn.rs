//! The product with a drawn prophecy automaton.

use super::{ProphecyProduct, STEP};
use crate::base::{Budget, Budgeted, Graph, Idx, Interner};
use crate::evidence::VertexId;
use crate::logic::{Question, Slot};
use crate::model::kripke::{Kripke, StateId, Value};

impl ProphecyProduct {
    /// It is without the pairs that disagree or lead nowhere.
    pub(super) fn with_automaton(
        mut self,
        question: &Question,
        name: &str,
        automaton: &Kripke,
        budget: &Budget,
    ) -> Budgeted<Self> {
        let shared = shared_variables(question, automaton);
        let agree = |&(vertex, guess): &(VertexId, StateId)| {
            shared.iter().all(|&(slot, variable)| {
                self.read(question, vertex, slot) == automaton.variables[variable].value(guess)
            })
        };
        let mut pairs = Interner::default();
        let join =
            |pairs: &mut Interner<VertexId, _>, vertices: &[VertexId], guesses: &[StateId]| {
                budget.charge(vertices.len().saturating_mul(guesses.len()));
                let all =
                    vertices.iter().flat_map(|&one| guesses.iter().map(move |&other| (one, other)));
                all.filter(agree).map(|pair| pairs.intern(pair)).collect::<Vec<_>>()
            };
        let initial = join(&mut pairs, &self.initial, &automaton.initial);
        let mut moves = Graph::default();
        while moves.state_count() < pairs.count() {
            budget.tick(STEP, pairs.count(), pairs.bytes() + moves.bytes())?;
            let (vertex, guess) = pairs[Idx::new(moves.state_count())];
            moves.push_state(join(
                &mut pairs,
                self.moves.successors(vertex),
                automaton.successors(guess),
            ));
        }
        self.copy_vertices(
            &Vec::from_iter(pairs.values().iter().map(|pair| pair.0)),
            moves,
            initial,
        );
        let guesses =
            pairs.values().iter().map(|pair| Value::Symbol(automaton.state_name(pair.1).into()));
        self.foretold.push((name.to_owned(), guesses.collect()));
        self.keep_live(&[]);
        Ok(self)
    }
}

/// The variables on which a drawn prophecy must agree with the ∀ block: a slot, and an index into
/// the prophecy's variables. `a` is that of the first trace to have one, and `a_B` is trace B's.
pub fn shared_variables(question: &Question, automaton: &Kripke) -> Vec<(Slot, usize)> {
    let slot_named = |name: &str| {
        let on_any_trace = |is_suffixed: bool| {
            question.outer_block().iter().enumerate().find_map(|(index, trace)| {
                let suffix = if is_suffixed { format!("_{}", trace.name) } else { String::new() };
                let variable = trace.model.variable_index(name.strip_suffix(&suffix)?)?;
                Some(Slot { trace: index, variable })
            })
        };
        on_any_trace(false).or_else(|| on_any_trace(true))
    };
    let variables = automaton.variables.iter().enumerate();
    variables.filter_map(|(index, variable)| Some((slot_named(variable.name())?, index))).collect()
}
