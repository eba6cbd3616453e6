//! What the writers share: the colours of traces, and a panel after layout.

use crate::figure::{Panel, Route, Scene, layout};

/// By a trace's place in the prefix.
const TRACE_COLOURS: [&str; 6] = ["2563eb", "d9480f", "0b8a6b", "9333ea", "b8860b", "db2777"];

/// As six hexadecimal digits, with no `#`.
pub fn colour_of(route: &Route) -> &'static str {
    trace_colour(route.colour)
}

pub fn trace_colour(trace: usize) -> &'static str {
    TRACE_COLOURS[trace % TRACE_COLOURS.len()]
}

/// A panel with its geometry, and what the witness does to each part of it.
pub struct PlacedPanel<'a> {
    pub panel: &'a Panel,
    pub scene: Scene,
    pub is_faded: Vec<bool>,
}

impl<'a> PlacedPanel<'a> {
    pub fn new(panel: &'a Panel) -> Self {
        let scene = Scene::new(&panel.figure, &layout(&panel.figure));
        let is_faded = |state| panel.faded.contains(&state) || !scene.shapes[state].reachable;
        let is_faded = (0..scene.shapes.len()).map(is_faded).collect();
        Self { panel, scene, is_faded }
    }

    pub fn routes_through(&self, state: usize) -> Vec<&'a Route> {
        self.panel.routes.iter().filter(|route| route.visits(state)).collect()
    }

    pub fn routes_along(&self, from: usize, to: usize) -> Vec<&'a Route> {
        self.panel.routes.iter().filter(|route| route.takes(from, to)).collect()
    }

    pub fn routes_from(&self, state: usize) -> Vec<&'a Route> {
        self.panel.routes.iter().filter(|route| route.walk.first() == Some(&Some(state))).collect()
    }
}
