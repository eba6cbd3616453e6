//! Which figures are on show, and where on the stage.

use super::{interface::ArrangementKey, page::PageState};
use crate::figure::{Point, Scene, point};
use crate::page::editor::{Arrangement, Drawing, MOST_DRAWINGS, ModelIndex, ShownModel, arrange};
use crate::{base::joined, page::playback::Subject};
use std::rc::Rc;

/// The room that is kept for a figure that is still to come, or to be drawn.
const EMPTY_FIGURE: Point = point(330.0, 260.0);
/// About the room that the table of values leaves to all the drawings.
const ABOVE_THE_TABLE: Point = point(940.0, 180.0);
/// A program asks for room for so many columns and lines, and for its gutter and its values.
const MOST_CODE: (usize, usize) = (60, 24);
const CHARACTER: Point = point(8.1, 20.2);
const BESIDE_CODE: Point = point(220.0, 36.0);

pub struct StagePanel {
    pub subject: Subject,
    /// `None` if it shows a figure derived from a model.
    pub model: Option<ModelIndex>,
    pub title: String,
    pub drawing: Option<Rc<Drawing>>,
    /// A program's text, if that is shown in the place of the drawing.
    pub code: Option<Rc<str>>,
    /// Whether the drawing is the document's own, and so can be edited.
    pub is_own: bool,
    pub summary: Option<String>,
}

impl PageState {
    pub fn panels(&self) -> Vec<StagePanel> {
        self.panels_with(true)
    }

    /// Unless it `shows_code`, each program is its graph.
    pub fn panels_with(&self, shows_code: bool) -> Vec<StagePanel> {
        let models = self.workspace().models().indices().take(MOST_DRAWINGS);
        let models =
            models.filter(|&index| self.is_on_stage(&self.workspace().models()[index].name));
        let models = models.map(|index| self.model_panel(index, shows_code));
        let shows_prophecy = self.stage.expects_prophecy
            && !self.playback.is_prophecy_off
            && !self.playback.is_walking();
        models.chain(shows_prophecy.then(|| self.prophecy_panel())).collect()
    }

    /// A lecture of several checks shows the models of one at a time.
    fn is_on_stage(&self, model: &str) -> bool {
        let (workspace, traces) = (self.workspace(), self.run_traces());
        let is_automaton =
            workspace.check().and_then(|it| it.automaton()).is_some_and(|it| *it.text == *model);
        let is_lecture =
            self.ui.presenting && workspace.document().checks.len() > 1 && !traces.is_empty();
        !is_lecture || is_automaton || traces.iter().any(|trace| trace.model == model)
    }

    pub fn most_zoom(&self) -> f64 {
        if self.ui.presenting { 2.4 } else { 1.4 }
    }

    pub fn arrangement(&self, panels: &[StagePanel]) -> Option<Arrangement> {
        let (document, size) = (self.documents.opened, self.stage.size);
        let mut arranged = self.stage.arranged.borrow_mut();
        // Figures from the worker come with the first verdict.
        let had_verdict =
            |(last, _): &(ArrangementKey, _)| last.document == document && last.has_verdict;
        let has_verdict = arranged.as_ref().is_some_and(had_verdict)
            || (self.checking.story().is_some() && panels.iter().any(|panel| !panel.is_own));
        let presented_check = self.ui.presenting.then(|| self.workspace().check_index());
        let programs = panels.iter().filter(|panel| panel.code.is_some()).count();
        let key = ArrangementKey {
            document,
            size,
            panels: panels.len(),
            programs,
            has_verdict,
            presented_check,
        };
        arranged.take_if(|(last, _)| *last != key);
        let fresh = || {
            let figures: Vec<Point> = panels.iter().map(StagePanel::figure_size).collect();
            (key, arrange(&figures, size, self.most_zoom()))
        };
        arranged.get_or_insert_with(fresh).1.clone()
    }

    pub fn shown_code(&self, model: &str) -> Option<&Rc<str>> {
        let shown = self.workspace().models().iter().find(|it| *it.name == *model)?;
        shown.code.as_ref().filter(|_| self.stage.graphs.iter().all(|it| it != model))
    }

    fn model_panel(&self, index: ModelIndex, shows_code: bool) -> StagePanel {
        let ShownModel { name, drawing, .. } = &self.workspace().models()[index];
        let code = self.shown_code(name).filter(|_| shows_code).cloned();
        let model = self.checking.models.iter().find(|model| *model.name == **name);
        let model = model.filter(|_| drawing.is_none());
        let excerpt = self.run().and_then(|run| run.excerpt(name, self.playback.player.step));
        let summary = model.map(|model| {
            let part = match (model.is_whole, excerpt) {
                _ if code.is_some() => return model.states.clone(),
                (true, _) => "",
                (false, Some(_)) if self.playback.is_walking() => "; near the walk",
                (false, Some(_)) => "; near the witness",
                (false, None) => "; its beginning",
            };
            joined([&model.states].into_iter().chain(&model.edges), ", ") + part
        });
        let figure = model.filter(|_| code.is_none()).map(|model| excerpt.unwrap_or(&model.figure));
        let is_low = self.shows_values() && self.stage.size.x >= ABOVE_THE_TABLE.x * 0.8;
        let share = self.workspace().models().len() as f64;
        let room = is_low.then(|| point(ABOVE_THE_TABLE.x / share, ABOVE_THE_TABLE.y));
        StagePanel {
            subject: Subject::Model(name.to_string()),
            model: Some(index),
            title: name.to_string(),
            drawing: drawing
                .clone()
                .or_else(|| figure.map(|figure| self.stage.drawing(figure, room))),
            code,
            is_own: drawing.is_some(),
            summary,
        }
    }

    fn prophecy_panel(&self) -> StagePanel {
        let shown =
            self.checking.prophecy().zip(self.traces.first()).and_then(|(prophecy, info)| {
                let name = &prophecy.name;
                match (&prophecy.product, &prophecy.automaton) {
                    (Some(figure), other) if other.is_none() || !self.playback.shows_automaton => {
                        Some((Subject::Product, format!("{} × {name}", info.model), Some(figure)))
                    }
                    (_, Some(it)) => {
                        Some((Subject::Automaton, format!("Prophecy {name}"), Some(it)))
                    }
                    _ => None,
                }
            });
        let (subject, title, figure) = shown.unwrap_or((Subject::Product, "Prophecy".into(), None));
        let drawing = figure.map(|figure| self.stage.drawing(figure, None));
        StagePanel {
            subject,
            model: None,
            title,
            drawing,
            code: None,
            is_own: false,
            summary: None,
        }
    }
}

impl StagePanel {
    fn figure_size(&self) -> Point {
        if let Some(code) = &self.code {
            let longest = code.lines().map(|line| line.chars().count()).max().unwrap_or(0);
            let (columns, rows) = (longest.min(MOST_CODE.0), code.lines().count().min(MOST_CODE.1));
            return point(
                BESIDE_CODE.x + CHARACTER.x * columns as f64,
                BESIDE_CODE.y + CHARACTER.y * rows as f64,
            );
        }
        let Some(drawing) = self.drawing.as_ref().filter(|drawing| !drawing.centres.is_empty())
        else {
            return EMPTY_FIGURE;
        };
        Scene::new(&drawing.figure, &drawing.centres).bounds.size()
    }
}
