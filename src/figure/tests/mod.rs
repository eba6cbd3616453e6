//! Seeded figures, and what must be true of any drawing.

mod exports;
mod layouts;
mod scenes;

use super::*;
use crate::text::document;
use fastrand::Rng;

/// State 0 is initial.
fn figure_of(count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Figure {
    let state = |index| FigureState {
        name: format!("s{index}"),
        initial: index == 0,
        ..Default::default()
    };
    let mut figure = Figure { name: "K".into(), states: (0..count).map(state).collect() };
    for (from, to) in edges {
        if !figure.states[from].successors.contains(&to) {
            figure.states[from].successors.push(to);
        }
    }
    figure
}

fn parsed(model_body: &str) -> Figure {
    let parsed = document::parse(&format!("model K {{\n{model_body}\n}}"));
    assert!(parsed.errors.is_empty(), "{:?}", parsed.errors);
    Figure::from_model(parsed.document.models[0].drawn().unwrap(), "K")
}

fn random_figure(rng: &mut Rng, most_states: usize) -> Figure {
    let count = rng.usize(1..=most_states);
    let edges: Vec<_> =
        (0..rng.usize(..=2 * count)).map(|_| (rng.usize(..count), rng.usize(..count))).collect();
    let mut figure = figure_of(count, edges);
    let wordiness = rng.usize(..4);
    for state in &mut figure.states {
        state.initial |= rng.usize(..8) == 0;
        state.labels = (0..rng.usize(..=wordiness))
            .map(|_| "x".repeat(rng.usize(1..=wordiness * 5)))
            .collect();
    }
    figure
}

fn scene_of(figure: &Figure) -> Scene {
    Scene::new(figure, &layout(figure))
}

/// The least distance between an arrow and a state's rim; negative if it enters the state.
fn clearance(edge: &Arrow, shape: &Shape) -> f64 {
    edge.samples(3.0).map(|at| shape.distance(at)).fold(f64::INFINITY, f64::min)
}

fn assert_no_states_overlap(scene: &Scene) {
    for (index, shape) in scene.shapes.iter().enumerate() {
        for other in &scene.shapes[..index] {
            let nearest = shape.rim_toward(other.centre);
            let corners = [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)];
            let corners = corners.map(|(x, y)| shape.rim_facing(point(x, y).unit()));
            let is_apart = corners.into_iter().chain([nearest]).all(|at| other.distance(at) > 4.0);
            assert!(is_apart, "{shape:?} overlaps {other:?}");
        }
    }
}
