//! Runs an automaton on one word, which is a lasso for each trace that it reads.

use super::cycles::AcceptingRun;
use super::emptiness::{Goal, accepting_run};
use crate::base::{Account, Budgeted, SliceInterner};
use crate::engine::automata::automaton::{ANYTHING, Automaton, START, State, Transition};
use crate::engine::automata::context::Context;
use crate::model::kripke::Path;

pub fn is_accepted(
    context: &mut Context,
    automaton: &mut dyn Automaton,
    word: &[(usize, Path)],
) -> Budgeted<bool> {
    Ok(run_on(context, automaton, word)?.is_some())
}

/// An accepting run.
pub fn run_on(
    context: &mut Context,
    automaton: &mut dyn Automaton,
    word: &[(usize, Path)],
) -> Budgeted<Option<AcceptingRun>> {
    let mut product = WordProduct::new(context, automaton, word);
    let mut run = accepting_run(context, &mut product, Goal::AnyRun)?;
    let edges = run.iter_mut().flat_map(|run| &mut run.edges);
    for edge in edges.filter(|edge| edge.target != ANYTHING) {
        edge.target = State(product.states[edge.target][0]);
    }
    Ok(run)
}

struct WordProduct<'a> {
    automaton: &'a mut dyn Automaton,
    word: &'a [(usize, Path)],
    /// A state of the automaton, and then a position on each lasso.
    states: SliceInterner<State, u32>,
    scratch: Vec<u32>,
    account: Account,
}

impl<'a> WordProduct<'a> {
    fn new(
        context: &mut Context,
        automaton: &'a mut dyn Automaton,
        word: &'a [(usize, Path)],
    ) -> Self {
        let mut scratch = vec![0; 1 + word.len()];
        scratch[0] = START.0;
        let account = context.budget.open("trying the candidates one by one");
        Self {
            automaton,
            word,
            states: SliceInterner::starting_with(&[&[], &scratch]),
            scratch,
            account,
        }
    }
}

impl Automaton for WordProduct<'_> {
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Transition>,
    ) -> Budgeted<()> {
        self.scratch.copy_from_slice(&self.states[state]);
        for ((trace, lasso), position) in self.word.iter().zip(&mut self.scratch[1..]) {
            context.letter[*trace] = lasso.states[*position as usize];
            *position = lasso.position(*position as usize + 1) as u32;
        }
        let first = edges.len();
        self.automaton.step(context, State(self.scratch[0]), edges)?;
        for edge in edges[first..].iter_mut().filter(|edge| edge.target != ANYTHING) {
            self.scratch[0] = edge.target.0;
            edge.target = self.states.intern(&self.scratch);
        }
        self.account.record(self.states.count(), self.states.bytes());
        Ok(())
    }
}
