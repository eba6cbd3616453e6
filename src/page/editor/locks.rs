//! What a student may change of an exercise, and what is hidden from them. Both are a courtesy: the
//! link holds the whole text, and it is marking that counts.

use super::Workspace;
use super::changes::history::changed_range;
use crate::reason::words::list_of;
use crate::text::document::{Editable, Exercise};
use std::ops::Range;

impl Workspace {
    /// `None` for the lecturer too.
    pub fn students_exercise(&self) -> Option<&Exercise> {
        self.document().exercise.as_ref().filter(|_| self.is_locked)
    }

    pub fn lets_edit_model(&self, name: &str) -> bool {
        self.students_exercise().is_none_or(|exercise| exercise.lets_edit(name))
    }

    pub fn lets_edit_formula(&self) -> bool {
        self.students_exercise().is_none_or(|exercise| exercise.editable == Editable::Formula)
    }

    /// The chosen check's verdict waits for a prediction.
    pub fn conceals_verdict(&self) -> bool {
        self.students_exercise().is_some_and(|exercise| exercise.editable == Editable::Nothing)
            && self.check().is_some_and(|check| check.prediction.is_none())
    }

    /// Whether the text may become `new`. The error is for the user to read.
    pub fn permits(&self, new: &str) -> Result<(), String> {
        // While a model is half typed, nobody can tell where it ends.
        let Some(exercise) = self.students_exercise().filter(|_| !self.is_stale()) else {
            return Ok(());
        };
        let (text, document, changed) =
            (self.text(), self.document(), changed_range(self.text(), new));
        let lies_in = |own: Range<usize>| own.start <= changed.start && changed.end <= own.end;
        let (is_permitted, what) = match &exercise.editable {
            Editable::Nothing => (false, "you only predict the verdicts".into()),
            Editable::Models(names) => {
                let mut own =
                    document.models.iter().filter(|model| exercise.lets_edit(&model.name.text));
                let is_inside =
                    own.any(|it| lies_in(it.name.span.end as usize..it.span.end as usize));
                (
                    is_inside,
                    format!(
                        "only {} can be changed",
                        list_of(names, |it| format!("`{}`", it.text), "and")
                    ),
                )
            }
            Editable::Formula => {
                let is_inside = self.check().is_some_and(|check| {
                    let after_spaces =
                        text.len() - text[check.formula_span.end as usize..].trim_start().len();
                    lies_in(check.span.start as usize + "check".len()..after_spaces)
                });
                (is_inside, "only the formula can be changed".into())
            }
        };
        if is_permitted || new == &**text {
            Ok(())
        } else {
            Err(format!("In this exercise {what}."))
        }
    }
}
