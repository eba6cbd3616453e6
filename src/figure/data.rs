//! What there is to draw of a model, and what a witness adds to it.

use super::geometry::Point;
use crate::base::make_set;
use serde::{Deserialize, Serialize};

/// Unlike a Kripke structure, it may be unfinished: empty, with dead ends, or with no initial state.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    pub name: String,
    pub states: Vec<FigureState>,
}

impl Figure {
    pub(super) fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        let states = self.states.iter().enumerate();
        states.flat_map(|(from, state)| state.successors.iter().map(move |&to| (from, to)))
    }

    pub fn initial(&self) -> impl Iterator<Item = usize> {
        (0..self.states.len()).filter(|&state| self.states[state].initial)
    }

    /// For each state, the others that an edge joins it to in either direction, in order.
    pub(super) fn neighbours(&self) -> Vec<Vec<usize>> {
        let mut neighbours = vec![Vec::new(); self.states.len()];
        for (from, to) in self.edges().filter(|(from, to)| from != to) {
            neighbours[from].push(to);
            neighbours[to].push(from);
        }
        neighbours.iter_mut().for_each(make_set);
        neighbours
    }

    /// Until some state is initial, all count as reachable: a drawing just begun should not fade.
    pub fn reachable(&self) -> Vec<bool> {
        let mut seen = vec![self.initial().next().is_none(); self.states.len()];
        for first in self.initial() {
            depth_first(first, &mut seen, |state| &self.states[state].successors);
        }
        seen
    }
}

/// The states not yet `seen`, as a depth-first search from `first` meets them.
pub fn depth_first<'a>(
    first: usize,
    seen: &mut [bool],
    next: impl Fn(usize) -> &'a [usize],
) -> Vec<usize> {
    let (mut order, mut pending) = (Vec::new(), vec![first]);
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut seen[state], true) {
            order.push(state);
            pending.extend(next(state).iter().rev());
        }
    }
    order
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FigureState {
    pub name: String,
    /// As the document writes them: `safe`, `cell=0`, `msg="a b"`.
    pub labels: Vec<String>,
    /// A line set apart from the labels, such as what a prophecy foretells here.
    pub remark: Option<String>,
    pub initial: bool,
    /// Indices into the figure's states, without repeats.
    pub successors: Vec<usize>,
    /// Where the document pins it.
    pub position: Option<Point>,
}

/// A figure as it is exported.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Panel {
    pub figure: Figure,
    /// Such as "∀ A · K1".
    pub heading: String,
    pub routes: Vec<Route>,
    /// States that the witness does without.
    pub faded: Vec<usize>,
}

/// Where a trace of the witness goes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Route {
    pub trace: String,
    /// The trace's place in the prefix, which picks its colour.
    pub colour: usize,
    /// The step at which `walk` starts. Only a very long run leaves some out.
    pub first_step: usize,
    /// Its state at each step, unless that is open or outside the figure.
    pub walk: Vec<Option<usize>>,
    /// The place in `walk` that follows the last one.
    pub loop_start: Option<usize>,
}

impl Route {
    pub fn visits(&self, state: usize) -> bool {
        self.walk.contains(&Some(state))
    }

    pub fn takes(&self, from: usize, to: usize) -> bool {
        let following =
            self.walk.iter().skip(1).chain(self.loop_start.map(|step| &self.walk[step]));
        self.walk.iter().zip(following).any(|step| step == (&Some(from), &Some(to)))
    }

    /// The trace's name, and the first steps at which it is on this state: "A 0,3".
    pub fn badge(&self, state: usize) -> String {
        const MOST_STEPS: usize = 3;
        let steps = (0..self.walk.len()).filter(|&step| self.walk[step] == Some(state));
        let mut steps: Vec<String> =
            steps.map(|step| (self.first_step + step).to_string()).collect();
        if steps.len() > MOST_STEPS {
            steps.splice(MOST_STEPS - 1.., ["...".to_owned()]);
        }
        format!("{} {}", self.trace, steps.join(","))
    }
}
