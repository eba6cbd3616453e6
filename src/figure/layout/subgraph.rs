//! A connected component of a figure, with its states numbered afresh.

use crate::figure::{Figure, FigureState, Point, data::depth_first};
use std::collections::VecDeque;

pub struct Subgraph {
    pub figure: Figure,
    pub sizes: Vec<Point>,
    pub neighbours: Vec<Vec<usize>>,
    /// Each pair of neighbours, once.
    pub links: Vec<[usize; 2]>,
    /// The initial states, or else the first. Never empty.
    pub roots: Vec<usize>,
    /// The room that the whole figure is laid out for.
    pub panel: Point,
}

pub const UNREACHED: usize = usize::MAX;

/// For each state, the fewest steps to it from a source, or `UNREACHED`.
pub fn distances<'a>(
    count: usize,
    sources: &[usize],
    next: impl Fn(usize) -> &'a [usize],
) -> Vec<usize> {
    let mut distances = vec![UNREACHED; count];
    sources.iter().for_each(|&source| distances[source] = 0);
    let mut pending: VecDeque<usize> = sources.iter().copied().collect();
    while let Some(state) = pending.pop_front() {
        for &other in next(state) {
            if distances[other] == UNREACHED {
                distances[other] = distances[state] + 1;
                pending.push_back(other);
            }
        }
    }
    distances
}

impl Subgraph {
    /// `members` is sorted, and closed under edges.
    pub fn new(whole: &Figure, sizes: &[Point], members: &[usize], panel: Point) -> Self {
        let renumbered = |state: &FigureState| FigureState {
            successors: state.successors.iter().flat_map(|to| members.binary_search(to)).collect(),
            ..state.clone()
        };
        let states = members.iter().map(|&member| renumbered(&whole.states[member])).collect();
        let figure = Figure { name: String::new(), states };
        let neighbours = figure.neighbours();
        let links_at =
            |a: usize| neighbours[a].iter().filter(move |&&b| a < b).map(move |&b| [a, b]);
        let links = (0..members.len()).flat_map(links_at).collect();
        let mut roots: Vec<usize> = figure.initial().collect();
        roots.extend(roots.is_empty().then_some(0));
        let sizes = members.iter().map(|&member| sizes[member]).collect();
        Self { figure, sizes, neighbours, links, roots, panel }
    }

    pub fn state_count(&self) -> usize {
        self.sizes.len()
    }

    /// Whether its states have so many arrows that they need more room than usual.
    pub fn is_busy(&self) -> bool {
        self.figure.edges().filter(|(from, to)| from != to).count() * 4 > self.state_count() * 7
    }

    pub fn successors(&self, state: usize) -> &[usize] {
        &self.figure.states[state].successors
    }

    /// Depth first, which keeps chains and cycles in order.
    pub fn reading_order(&self) -> Vec<usize> {
        let mut seen = vec![false; self.state_count()];
        let firsts = self.roots.iter().copied().chain(0..self.state_count());
        firsts.flat_map(|first| depth_first(first, &mut seen, |at| self.successors(at))).collect()
    }
}
