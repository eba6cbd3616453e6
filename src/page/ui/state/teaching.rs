//! Where the tour stands, and an exercise's marks.

use super::page::PageState;
use crate::marking::CheckMark;
use crate::page::lesson::{TOUR, TourStop};

/// The entry that a first visit opens.
pub const WELCOME: &str = "welcome";

impl PageState {
    pub fn is_welcome(&self) -> bool {
        self.documents.current.example.is_some_and(|example| example.name == WELCOME)
    }

    /// With its place in the tour.
    pub fn tour_stop(&self) -> Option<(usize, &'static TourStop)> {
        let name = self.documents.current.example?.name;
        TOUR.iter().enumerate().find(|(_, stop)| stop.example == name)
    }

    /// Or why the exercise cannot be marked. `None` until those of the text as it is now have come.
    pub fn marks(&self) -> Option<&Result<Vec<CheckMark>, String>> {
        let (fingerprint, marks) = self.documents.current.marks.as_ref()?;
        (Some(fingerprint) == self.workspace().exercise_fingerprint()).then_some(marks)
    }
}
