//! How the page is arranged: its tab, dialog, notice and theme, and the stage of drawings.

use crate::base::Span;
use crate::figure::{Figure, Point, layout, layout_for};
use crate::page::editor::{Arrangement, Drawing, MOST_DRAWINGS};
use crate::page::ui::widgets::Tip;
use gloo_timers::callback::Timeout;
use std::{cell::RefCell, rc::Rc};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Why,
    Text,
    Encoding,
}

#[derive(Clone, PartialEq)]
pub enum Dialog {
    /// With what its search starts as.
    Gallery(&'static str),
    Handout,
    Recent,
    Help,
    Grammar,
    Templates,
    /// `address` is `None` if the document is too long for a link.
    Share {
        address: Option<String>,
        is_copied: Option<bool>,
        is_hand_in: bool,
    },
    /// Files that could not be opened: a heading, and the reasons.
    Refusal(String, String),
}

#[derive(Default)]
pub struct UiState {
    pub tab: Tab,
    pub dialog: Option<Dialog>,
    pub notice: Option<(String, Timeout)>,
    pub tip: Option<Tip>,
    pub presenting: bool,
    pub is_dark: bool,
    /// Counts the edits that were refused, after each of which a field must show the text again.
    pub refusals: usize,
    /// To be selected in the text, once that is on the page.
    pub to_select: Option<Span>,
    /// The selector of an element to scroll to, once it is on the page.
    pub to_reveal: Option<&'static str>,
    /// The same, to give it the focus.
    pub to_focus: Option<&'static str>,
    /// Exported pictures have the formula, the verdict and the timeline too.
    pub exports_summary: bool,
}

#[derive(Default)]
pub struct StageState {
    pub size: Point,
    /// The last answer had a prophecy. Its panel stays through edits, so that nothing jumps.
    pub expects_prophecy: bool,
    /// The programs that are shown as their graphs.
    pub graphs: Vec<String>,
    /// The layouts of the last few figures that came from the worker.
    drawings: RefCell<Vec<(Rc<Drawing>, Option<Point>)>>,
    pub arranged: RefCell<Option<(ArrangementKey, Option<Arrangement>)>>,
}

/// Panels are rearranged only when this changes, and so never while the user draws.
#[derive(PartialEq)]
pub struct ArrangementKey {
    pub document: usize,
    pub size: Point,
    pub panels: usize,
    pub programs: usize,
    pub has_verdict: bool,
    /// In a lecture, each check has its own models on show.
    pub presented_check: Option<usize>,
}

impl StageState {
    /// `panel` is the room that it has, if that is not the usual.
    pub fn drawing(&self, figure: &Figure, panel: Option<Point>) -> Rc<Drawing> {
        let mut drawings = self.drawings.borrow_mut();
        let known = drawings.iter().position(|it| it.0.figure == *figure && it.1 == panel);
        let centres = || panel.map_or_else(|| layout(figure), |panel| layout_for(figure, panel));
        let fresh = || Rc::new(Drawing::with_centres(centres(), figure.clone()));
        let drawing = known.map_or_else(fresh, |at| drawings.remove(at).0);
        drawings.insert(0, (drawing.clone(), panel));
        drawings.truncate(MOST_DRAWINGS + 1);
        drawing
    }
}
