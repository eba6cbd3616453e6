//! From the look of a trace back to a trace of the model that has it.

use crate::base::{Budget, Graph, Interner};
use crate::engine::stop::Stop;
use crate::evidence::View;
use crate::model::kripke::{Kripke, Path, StateId, fair_lasso};

/// A fair lasso with this look, from its very first state. After a finite look it is free.
pub fn lift(model: &Kripke, view: &View, look: &Path, budget: &Budget) -> Result<Path, Stop> {
    // A state of the model, and its position in the look.
    let mut nodes = Interner::<StateId, (StateId, usize)>::starting_with([(look.states[0], 0)]);
    let mut graph = Graph::default();
    while let Some(&(state, position)) = nodes.values().get(graph.state_count()) {
        let next = look.after(position);
        let position_at = |to| match next {
            None => Some(position),
            Some(_) if view.class(to) == view.class(state) => Some(position),
            Some(next) => (view.class(to) == view.class(look.states[next])).then_some(next),
        };
        graph.push_state(
            model
                .successors(state)
                .iter()
                .filter_map(|&to| Some(nodes.intern((to, position_at(to)?)))),
        );
        budget.charge(model.successors(state).len());
        budget.tick("finding a trace", nodes.count(), nodes.bytes() + graph.bytes())?;
    }
    let set = |contains: &dyn Fn(StateId, usize) -> bool| {
        Vec::from_iter(nodes.values().iter().map(|&(state, at)| contains(state, at)))
    };
    let mut fairness =
        Vec::from_iter(model.fairness.iter().map(|own| set(&|state, _| own[state as usize])));
    // A path that comes back to both ends of the look's loop goes all the way round it.
    let last = look.states.len() - 1;
    fairness.extend(
        [last, look.loop_start.unwrap_or(last)].map(|due| set(&|_, position| position == due)),
    );
    let lasso = fair_lasso(&graph, &[0], &fairness)
        .ok_or_else(|| Stop::internal("a collapsed trace has no original"))?;
    Ok(lasso.map(|node| nodes[node].0).tightened())
}
