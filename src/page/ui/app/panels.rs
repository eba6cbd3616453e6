//! Which figures are on show, and where on the stage.

use super::App;
use crate::{
    figure::{Figure, Point, Scene},
    page::{
        editor::{Arrangement, Board, MOST_BOARDS, Sheet, arrange},
        playback::{Subject, count},
    },
};
use std::{cell::RefCell, rc::Rc};

/// The room that is kept for a figure that is still to come, or to be drawn.
const EMPTY_FIGURE: Point = Point { x: 330.0, y: 260.0 };

pub struct Panel {
    pub subject: Subject,
    /// The index of its model, unless it shows a figure derived from one.
    pub sheet: Option<usize>,
    pub title: String,
    pub board: Option<Rc<Board>>,
    /// Whether the board is the document's own, and so can be edited.
    pub is_own: bool,
    pub summary: Option<String>,
}

#[derive(Default)]
pub struct Staging {
    pub size: Point,
    /// The last answer had a prophecy. Its panel stays through edits, so that nothing jumps.
    pub expects_prophecy: bool,
    /// The layouts of the last few figures that came from the worker.
    boards: RefCell<Vec<Rc<Board>>>,
    arranged: RefCell<Option<(Occasion, Option<Arrangement>)>>,
}

/// Panels are rearranged only when this changes, and so never under the hand that draws.
#[derive(PartialEq)]
struct Occasion {
    document: usize,
    size: Point,
    panels: usize,
    has_verdict: bool,
}

impl Staging {
    fn board(&self, figure: &Figure) -> Rc<Board> {
        let mut boards = self.boards.borrow_mut();
        let known =
            boards.iter().position(|board| board.figure == *figure).map(|at| boards.remove(at));
        let board = known.unwrap_or_else(|| Rc::new(Board::new(figure.clone())));
        boards.insert(0, board.clone());
        boards.truncate(MOST_BOARDS + 1);
        board
    }
}

impl App {
    pub fn panels(&self) -> Vec<Panel> {
        let sheets = self.workspace().sheets().iter().enumerate().take(MOST_BOARDS);
        let models = sheets.map(|(index, sheet)| self.model_panel(index, sheet));
        let shows_prophecy = self.staging.expects_prophecy && !self.watching.is_prophecy_off;
        models.chain(shows_prophecy.then(|| self.prophecy_panel())).collect()
    }

    pub fn most_zoom(&self) -> f64 {
        if self.chrome.presenting { 2.4 } else { 1.4 }
    }

    pub fn arrangement(&self, panels: &[Panel]) -> Option<Arrangement> {
        let (document, size) = (self.documents.opened, self.staging.size);
        let mut arranged = self.staging.arranged.borrow_mut();
        // Figures from the worker come with the first verdict.
        let had_verdict = |(last, _): &(Occasion, _)| last.document == document && last.has_verdict;
        let has_verdict = arranged.as_ref().is_some_and(had_verdict)
            || (self.checking.story().is_some() && panels.iter().any(|panel| !panel.is_own));
        let occasion = Occasion { document, size, panels: panels.len(), has_verdict };
        arranged.take_if(|(last, _)| *last != occasion);
        let fresh = || {
            let figures: Vec<Point> = panels.iter().map(Panel::figure_size).collect();
            (occasion, arrange(&figures, size, self.most_zoom()))
        };
        arranged.get_or_insert_with(fresh).1.clone()
    }

    fn model_panel(&self, index: usize, sheet: &Sheet) -> Panel {
        let model = self.checking.models.iter().find(|model| *model.name == *sheet.name);
        let model = model.filter(|_| sheet.board.is_none());
        let excerpt =
            self.run().and_then(|run| run.excerpt(&sheet.name, self.watching.player.step));
        let summary = model.map(|model| {
            let part = match (model.is_whole, excerpt) {
                (true, _) => "",
                (false, Some(_)) => "; near the witness",
                (false, None) => "; its beginning",
            };
            format!("{}, {}{part}", count(model.states, "state"), count(model.edges, "edge"))
        });
        let figure = model.map(|model| excerpt.unwrap_or(&model.figure));
        Panel {
            subject: Subject::Model(sheet.name.to_string()),
            sheet: Some(index),
            title: sheet.name.to_string(),
            board: sheet.board.clone().or_else(|| figure.map(|figure| self.staging.board(figure))),
            is_own: sheet.board.is_some(),
            summary,
        }
    }

    fn prophecy_panel(&self) -> Panel {
        let foresight = self.checking.story().and_then(|story| story.foresight.as_ref());
        let shown = foresight.zip(self.actors.first()).and_then(|(foresight, actor)| {
            let name = &foresight.name;
            Some(match (&foresight.product, &foresight.automaton) {
                (Some(product), other) if other.is_none() || !self.watching.shows_automaton => {
                    (Subject::Product, product, format!("{} × {name}", actor.model))
                }
                (_, automaton) => {
                    (Subject::Automaton, automaton.as_ref()?, format!("Prophecy {name}"))
                }
            })
        });
        let board = shown.as_ref().map(|(_, figure, _)| self.staging.board(figure));
        let (subject, title) = shown
            .map_or((Subject::Product, "Prophecy".into()), |(subject, _, title)| (subject, title));
        Panel { subject, sheet: None, title, board, is_own: false, summary: None }
    }
}

impl Panel {
    fn figure_size(&self) -> Point {
        let Some(board) = self.board.as_ref().filter(|board| !board.centres.is_empty()) else {
            return EMPTY_FIGURE;
        };
        let bounds = Scene::new(&board.figure, &board.centres).bounds;
        Point { x: bounds.width, y: bounds.height }
    }
}
