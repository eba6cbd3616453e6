//! Copied states, as text: they can be pasted into another drawing, another tab, or an email.

use crate::base::Span;
use crate::figure::{Figure, FigureState};
use crate::page::editor::changes::{reconcile::reconcile, revision::Revision};
use crate::page::editor::{Drawing, MOST_DRAWN_STATES};
use crate::text::document::{DrawnModel, parse};

const HEADING: &str = "model \"Copied states\" {\n";

/// The given states, where they stand, with the edges among them.
pub fn excerpt(drawing: &Drawing, states: &[usize]) -> Figure {
    let copy = |&index: &usize| {
        let state = &drawing.figure.states[index];
        let index_of = |to| states.iter().position(|kept| kept == to);
        let successors = state.successors.iter().filter_map(index_of).collect();
        FigureState { successors, position: Some(drawing.centres[index]), ..state.clone() }
    };
    Figure { name: String::new(), states: states.iter().map(copy).collect() }
}

pub fn write(figure: Figure) -> String {
    let empty = format!("{HEADING}}}");
    let revision = Revision { states: figure.states.into_iter().map(Some).collect() };
    let span = Span::new(0, empty.len());
    reconcile(&empty, span, &DrawnModel::default(), &Figure::default(), &revision)
}

/// `None` unless the text came from [`write`].
pub fn read(text: &str) -> Option<Figure> {
    if !text.starts_with(HEADING.trim_end()) {
        return None;
    }
    let document = parse(text).document;
    let drawn = document.models.first()?.drawn()?;
    (drawn.states.len() <= MOST_DRAWN_STATES).then(|| Figure::from_model(drawn, ""))
}
