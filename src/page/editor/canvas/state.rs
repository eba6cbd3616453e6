//! A drawing as it is shown: its scene, the part that is in view, and the selection.

use super::{
    clipboard,
    viewport::{MARGIN, Viewport},
};
use crate::base::toggle;
use crate::figure::{Arrow, Point, Scene, Shape, point};
use crate::page::editor::{Drawing, ModelEdit};
use std::rc::Rc;

/// The room that the zoom buttons take in the lower right corner. A fitted drawing has no state there.
const VIEW_TOOLS: Point = point(136.0, 38.0);

#[derive(Default)]
pub struct CanvasState {
    pub drawing: Rc<Drawing>,
    pub scene: Scene,
    pub editable: bool,
    pub most_zoom: f64,
    /// Of the panel, on screen.
    pub size: Point,
    /// `None` while the drawing is simply fitted to the panel.
    pub view: Option<Viewport>,
    /// An edit made here is on its way, so the next drawing is the user's own doing.
    pub expects_edit: bool,
    /// A drag has moved states in the scene, and not in the drawing.
    is_scene_shifted: bool,
    /// By name, so that the selection outlives edits that renumber states.
    selected_states: Vec<String>,
    selected_edges: Vec<(String, String)>,
}

impl CanvasState {
    /// Takes the next drawing, and brings what has changed into view.
    pub fn show(&mut self, new: Rc<Drawing>) {
        let old = std::mem::replace(&mut self.drawing, new.clone());
        (self.scene, self.is_scene_shifted) = (Scene::new(&new.figure, &new.centres), false);
        let (states, all) = (&new.figure.states, || 0..new.centres.len());
        if std::mem::take(&mut self.expects_edit) {
            let is_added = |&state: &usize| old.index_of(&states[state].name).is_none();
            let is_relabelled = |&state: &usize| {
                old.figure.states.get(state).is_some_and(|was| was.labels != states[state].labels)
            };
            if all().any(|state| is_added(&state)) {
                self.select(all().filter(is_added));
            }
            self.reveal(all().filter(|state| is_added(state) || is_relabelled(state)));
        } else if self.editable {
            self.reveal(all().filter(|&state| old.centres.get(state) != new.centres.get(state)));
        } else {
            self.view = None;
        }
    }

    /// Shows states where a drag has them. The view is fixed, so that it is not refitted meanwhile.
    pub fn shift_scene(&mut self, moves: &[(usize, Point)]) {
        (self.view, self.is_scene_shifted) = (Some(self.viewport()), true);
        self.scene.shift(&self.drawing.figure, moves);
    }

    pub fn restore_scene(&mut self) {
        if std::mem::take(&mut self.is_scene_shifted) {
            self.scene = Scene::new(&self.drawing.figure, &self.drawing.centres);
        }
    }

    /// The SVG path along which a trace's token crosses an edge.
    pub fn token_path(&self, edge: &Arrow) -> String {
        edge.glide(&self.scene.shapes)
    }

    pub fn viewport(&self) -> Viewport {
        let most_zoom = if self.scene.shapes.len() < 2 { 1.0 } else { self.most_zoom };
        let fitted = |size| Viewport::fitting(&self.scene.bounds, size, most_zoom);
        self.view.unwrap_or_else(|| {
            let (whole, tools) = (fitted(self.size), self.size - VIEW_TOOLS);
            let is_covered = |shape: &Shape| {
                let corner = whole.to_screen(shape.bounds().corners()[1]);
                corner.x > tools.x && corner.y > tools.y
            };
            match self.scene.shapes.iter().any(is_covered) {
                true => fitted(point(self.size.x, tools.y + MARGIN)),
                false => whole,
            }
        })
    }

    /// Zooms by `factor`, and carries what was on screen at `from` to `to`.
    pub fn move_view(&mut self, from: Point, to: Point, factor: f64) {
        self.view = Some(self.viewport().moved(from, to, factor));
    }

    /// About the middle of the panel.
    pub fn zoom(&mut self, factor: f64) {
        self.move_view(self.size * 0.5, self.size * 0.5, factor);
    }

    /// Goes back to fitting if one of these states is out of sight.
    pub fn reveal(&mut self, states: impl IntoIterator<Item = usize>) {
        let mut areas = states.into_iter().map(|state| self.scene.shapes[state].bounds());
        self.view.take_if(|view| areas.any(|area| !view.shows(area, self.size)));
    }

    pub fn select(&mut self, states: impl IntoIterator<Item = usize>) {
        self.selected_states = states.into_iter().map(|state| self.name(state)).collect();
        self.selected_edges.clear();
    }

    pub fn toggle_state(&mut self, state: usize) {
        toggle(self.name(state), &mut self.selected_states);
    }

    pub fn toggle_edge(&mut self, from: usize, to: usize) {
        toggle((self.name(from), self.name(to)), &mut self.selected_edges);
    }

    pub fn selected_states(&self) -> Vec<usize> {
        self.selected_states.iter().filter_map(|name| self.drawing.index_of(name)).collect()
    }

    pub fn selected_edges(&self) -> Vec<(usize, usize)> {
        let (drawing, edges) = (&self.drawing, self.selected_edges.iter());
        let edges = edges.filter_map(|(from, to)| drawing.index_of(from).zip(drawing.index_of(to)));
        edges.filter(|(from, to)| drawing.figure.states[*from].successors.contains(to)).collect()
    }

    /// The state, if just one is selected.
    pub fn lone_state(&self) -> Option<usize> {
        if let [state] = self.selected_states()[..] { Some(state) } else { None }
    }

    pub fn has_selection(&self) -> bool {
        !(self.selected_states().is_empty() && self.selected_edges().is_empty())
    }

    pub fn deletion(&self) -> ModelEdit {
        ModelEdit::Delete { states: self.selected_states(), edges: self.selected_edges() }
    }

    pub fn duplication(&self) -> ModelEdit {
        ModelEdit::Paste(clipboard::excerpt(&self.drawing, &self.selected_states()))
    }

    fn name(&self, state: usize) -> String {
        self.drawing.figure.states[state].name.clone()
    }
}
