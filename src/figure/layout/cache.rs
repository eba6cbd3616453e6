//! Remembers the last few layouts. Most keystrokes and gestures leave a component as it was.

use super::{choice::best_layout, subgraph::Subgraph};
use crate::figure::{Point, shape::sizes_of};
use std::cell::RefCell;

const MOST_CACHED: usize = 32;

/// All that a layout depends on.
#[derive(PartialEq)]
struct CacheKey {
    /// Each state's successors, and whether it is initial.
    states: Vec<(Vec<usize>, bool)>,
    /// Within the whole figure, and as the component is drawn alone to be judged.
    sizes: [Vec<Point>; 2],
    share: f64,
}

thread_local! {
    static CACHE: RefCell<Vec<(CacheKey, Vec<Point>)>> = const { RefCell::new(Vec::new()) };
}

pub fn cached_layout(graph: &Subgraph, share: f64) -> Vec<Point> {
    let states = graph.figure.states.iter();
    let states = states.map(|state| (state.successors.clone(), state.initial)).collect();
    let alone = sizes_of(&graph.figure, &graph.neighbours);
    let key = CacheKey { states, sizes: [graph.sizes.clone(), alone], share };
    CACHE.with_borrow_mut(|cache| {
        let known = cache.iter().position(|(known, _)| *known == key);
        let layout = known.map_or_else(|| best_layout(graph, share), |at| cache.remove(at).1);
        cache.insert(0, (key, layout.clone()));
        cache.truncate(MOST_CACHED);
        layout
    })
}
