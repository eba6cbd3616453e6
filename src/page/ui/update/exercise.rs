//! Keeps an exercise's marks in step with its text, and its attempts apart from what is handed out.

use crate::page::ui::{browser::storage, state::*};
use crate::page::{editor::Edit, service::Job};
use crate::text::document::Editable;

/// As `lockstep mark` allows a submission.
const SECONDS_FOR_MARKS: u32 = 10;

impl PageState {
    /// What a lecturer hands out must not hold their own attempts.
    pub fn drop_lecturers_attempts(&mut self) {
        let previewed = self.documents.current.previewed_text.clone();
        if let Some(text) = previewed.filter(|text| text != self.workspace().text()) {
            let title = self.workspace().title().to_owned();
            self.replace_text(text.to_string());
            if title != self.workspace().title() {
                self.edit(&Edit::Title(title));
            }
            self.documents.current.previewed_text = Some(self.workspace().text().clone());
            self.notify("Your attempts are taken out of the exercise. Undo brings them back.");
        }
    }

    /// An exercise of the gallery opens afresh, which could look as if earlier work were lost.
    pub fn point_to_earlier_attempt(&mut self) {
        let (workspace, is_entry) = (self.workspace(), self.documents.current.example.is_some());
        let is_attempt = |(_, it): &(_, storage::Autosave)| it.title == workspace.title();
        if is_entry
            && workspace.students_exercise().is_some()
            && storage::recent().iter().any(is_attempt)
        {
            self.notify(
                "This is a fresh copy. Your earlier attempt is under Open → Recent documents.",
            );
        }
    }

    pub fn ask_for_marks(&mut self) {
        let workspace = self.workspace();
        if workspace.document().exercise.is_some()
            && workspace.parsed().errors.is_empty()
            && self.marks().is_none()
        {
            self.submit(Job::Mark, SECONDS_FOR_MARKS);
        }
    }

    /// A wrong formula is shown on a model that it is wrong about.
    pub fn on_marks(&mut self, marks: Marks) {
        let workspace = self.workspace();
        let unmet =
            Vec::from_iter(marks.iter().flatten().filter(|it| !it.is_met()).map(|it| it.check));
        let is_formula =
            workspace.students_exercise().is_some_and(|it| it.editable == Editable::Formula);
        let telling = unmet
            .first()
            .filter(|_| is_formula && !unmet.contains(&workspace.check_index()))
            .copied();
        self.documents.current.marks =
            workspace.exercise_fingerprint().cloned().map(|fingerprint| (fingerprint, marks));
        telling.into_iter().for_each(|check| self.on_document(DocumentMsg::ChooseCheck(check)));
    }
}
