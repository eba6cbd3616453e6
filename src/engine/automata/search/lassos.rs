//! Turns a run on quotients into short lassos of the models themselves.

use super::cycles::AcceptingRun;
use super::emptiness::{Goal, accepting_run};
use crate::base::{Account, Budgeted, Interner};
use crate::engine::automata::automaton::{Automaton, START, State, Transition};
use crate::engine::automata::product::{Projection, Quotient};
use crate::engine::automata::{context::Context, promises::Promise};
use crate::model::kripke::{Path, StateId};

/// Traces, each with a lasso.
pub type Lassos = Vec<(usize, Path)>;

/// What the moves of some quotients read along a run.
pub struct Letters {
    /// For each step, a state for each quotient.
    pub steps: Vec<Vec<StateId>>,
    /// The step that follows the last, if any. It is never the first.
    pub loop_start: Option<usize>,
}

impl Letters {
    /// Those of an accepting run of the projection on the word `given`.
    pub fn along(
        context: &mut Context,
        projection: &mut Projection,
        run: &AcceptingRun,
        given: &[(usize, Path)],
    ) -> Budgeted<Self> {
        let (mut steps, mut state) = (Vec::new(), START);
        for (step, &edge) in run.edges.iter().enumerate() {
            given.iter().for_each(|(trace, lasso)| context.letter[*trace] = lasso.state_at(step));
            steps.push(projection.letter_of(context, state, edge)?);
            state = edge.target;
        }
        Ok(Self { steps, loop_start: run.loop_start })
    }

    pub fn paths(&self, models: &[Quotient]) -> Lassos {
        let paths = models.iter().enumerate().map(|(index, model)| {
            let states = self.steps.iter().map(|letter| letter[index]).collect();
            (model.trace, Path { states, loop_start: self.loop_start }.tightened())
        });
        paths.collect()
    }
}

/// For each model, a lasso that looks like its path, which lists states read by the quotient's moves.
pub fn lift_all(context: &mut Context, models: &[Quotient], paths: Lassos) -> Budgeted<Lassos> {
    let lifted = models.iter().zip(paths).map(|(model, (trace, mut path))| {
        let (first, classes) = (Some(path.states[0]), &model.partition.classes);
        path.states.iter_mut().for_each(|state| *state = classes[*state as usize]);
        Ok((trace, follow(context, trace, first, &path.tightened(), classes)?))
    });
    lifted.collect()
}

/// A short lasso for a trace that the formula does not care about.
pub fn any(context: &mut Context, trace: usize) -> Budgeted<Path> {
    follow(context, trace, None, &Path::default(), &[])
}

/// A fair lasso whose states have the classes in `pattern`. After a finite pattern it is free.
fn follow(
    context: &mut Context,
    trace: usize,
    first: Option<StateId>,
    pattern: &Path,
    classes: &[u32],
) -> Budgeted<Path> {
    let account = context.budget.open(format!("finding a lasso for {}", context.names(&[trace])));
    let fairness =
        context.domains[trace].fairness.iter().map(|_| context.promises.fresh()).collect();
    let states = Interner::starting_with([(StateId::MAX, 1), (StateId::MAX, 0)]);
    let mut paths = PatternPaths { trace, first, pattern, classes, fairness, states, account };
    let run = accepting_run(context, &mut paths, Goal::ShortRun)?;
    let AcceptingRun { edges, loop_start } =
        run.expect("every path of a quotient is one of its model");
    let states = edges.iter().map(|edge| paths.states[edge.target].0).collect();
    Ok(Path { states, loop_start }.tightened())
}

/// The paths of a model that follow a pattern.
struct PatternPaths<'a> {
    trace: usize,
    first: Option<StateId>,
    pattern: &'a Path,
    classes: &'a [u32],
    fairness: Vec<Promise>,
    /// A state of the model, and the position in the pattern that comes next.
    states: Interner<State, (StateId, u32)>,
    account: Account,
}

impl Automaton for PatternPaths<'_> {
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Transition>,
    ) -> Budgeted<()> {
        let domain = &context.domains[self.trace];
        let (at, position) = self.states[state];
        let successors = match state {
            START if self.first.is_some() => self.first.as_slice(),
            START => domain.initial,
            _ => domain.graph.successors(at),
        };
        let wanted = self.pattern.states.get(position as usize);
        let next_position = match self.pattern.loop_start {
            Some(_) => self.pattern.position(position as usize + 1) as u32,
            None => position + u32::from(wanted.is_some()),
        };
        for &to in successors {
            if wanted.is_none_or(|&class| self.classes[to as usize] == class) {
                let pending =
                    context.promises.set(domain.missed_sets(to).map(|set| self.fairness[set]));
                edges.push(Transition { target: self.states.intern((to, next_position)), pending });
            }
        }
        self.account.record(self.states.count(), self.states.bytes());
        context.budget.spend(successors.len())
    }
}
