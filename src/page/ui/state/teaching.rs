//! Where the tour stands, and an exercise's marks.

use super::{page::PageState, panels::StagePanel};
use crate::marking::CheckMark;
use crate::page::lesson::{TOUR, TourGoal, TourStop};
use crate::text::document::Editable;

/// The entry that a first visit opens.
pub const WELCOME: &str = "welcome";

/// Or why the exercise cannot be marked.
pub type Marks = Result<Vec<CheckMark>, String>;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum StopProgress {
    #[default]
    ToDo,
    Done,
    /// But on other models than those that the stop's lesson speaks of.
    DoneAnotherWay,
}

impl PageState {
    pub fn is_welcome(&self) -> bool {
        self.documents.current.example.is_some_and(|example| example.name == WELCOME)
    }

    /// The techniques' names mean nothing before the tour's last stop.
    pub fn is_for_beginners(&self) -> bool {
        self.is_welcome() || self.tour_stop().is_some_and(|(place, _)| place + 1 < TOUR.len())
    }

    /// With its place in the tour.
    pub fn tour_stop(&self) -> Option<(usize, &'static TourStop)> {
        self.documents.current.stop.map(|place| (place, &TOUR[place]))
    }

    /// The drawing that a task is about, which a phone shows first.
    pub fn is_task_about(&self, panel: &StagePanel) -> bool {
        let workspace = self.workspace();
        match (workspace.document().exercise.as_ref().map(|it| &it.editable), self.tour_stop()) {
            (Some(Editable::Models(names)), _) => names.iter().any(|it| *it.text == *panel.title),
            (Some(_), _) => self.traces.iter().any(|trace| trace.model == panel.title),
            (_, Some((_, stop))) if stop.goal == TourGoal::SwitchProphecyOff => {
                panel.model.is_none()
            }
            (_, Some((_, stop))) if matches!(stop.goal, TourGoal::MakeItHold(..)) => {
                self.traces.last().is_some_and(|trace| trace.model == panel.title)
            }
            _ => false,
        }
    }

    /// `None` until those of the text as it is now have come.
    pub fn marks(&self) -> Option<&Marks> {
        let (fingerprint, marks) = self.documents.current.marks.as_ref()?;
        (Some(fingerprint) == self.workspace().exercise_fingerprint()).then_some(marks)
    }
}
