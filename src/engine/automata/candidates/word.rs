//! Runs an automaton on one word, which is a lasso for each trace that it reads.

use crate::{
    base::budget::Exhausted,
    engine::automata::{
        automaton::{ANYTHING, Automaton, Edge, START, State},
        context::Context,
        cycles::Run,
        meter::Account,
        search::{Goal, accepting_run},
        tables::Lists,
    },
    model::kripke::Path,
};

pub fn is_accepted(
    context: &mut Context,
    automaton: &mut dyn Automaton,
    word: &[(usize, Path)],
) -> Result<bool, Exhausted> {
    Ok(run_on(context, automaton, word)?.is_some())
}

/// An accepting run.
pub fn run_on(
    context: &mut Context,
    automaton: &mut dyn Automaton,
    word: &[(usize, Path)],
) -> Result<Option<Run>, Exhausted> {
    let mut along = Along::new(context, automaton, word);
    let mut run = accepting_run(context, &mut along, Goal::AnyRun)?;
    let edges = run.iter_mut().flat_map(|run| &mut run.edges);
    for edge in edges.filter(|edge| edge.target != ANYTHING) {
        edge.target = along.states.get(edge.target)[0];
    }
    Ok(run)
}

struct Along<'a> {
    automaton: &'a mut dyn Automaton,
    word: &'a [(usize, Path)],
    /// A state of the automaton, and then a position on each lasso.
    states: Lists,
    scratch: Vec<u32>,
    account: Account,
}

impl<'a> Along<'a> {
    fn new(
        context: &mut Context,
        automaton: &'a mut dyn Automaton,
        word: &'a [(usize, Path)],
    ) -> Self {
        let mut scratch = vec![0; 1 + word.len()];
        scratch[0] = START;
        let account = context.meter.open("trying the candidates one by one");
        Self { automaton, word, states: Lists::starting_with(&scratch), scratch, account }
    }
}

impl Automaton for Along<'_> {
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Edge>,
    ) -> Result<(), Exhausted> {
        self.scratch.copy_from_slice(self.states.get(state));
        for ((trace, lasso), position) in self.word.iter().zip(&mut self.scratch[1..]) {
            context.letter[*trace] = lasso.states[*position as usize];
            *position = lasso.position(*position as usize + 1) as u32;
        }
        let first = edges.len();
        self.automaton.step(context, self.scratch[0], edges)?;
        for edge in edges[first..].iter_mut().filter(|edge| edge.target != ANYTHING) {
            self.scratch[0] = edge.target;
            edge.target = self.states.number(&self.scratch);
        }
        context.meter.record(&self.account, self.states.count(), self.states.bytes());
        Ok(())
    }
}
