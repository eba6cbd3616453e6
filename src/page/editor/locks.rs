//! What a student may change of an exercise, and what is hidden from them. Both are a courtesy: the
//! link holds the whole text, and it is marking that counts.

use super::Workspace;
use crate::reason::words::list_of;
use crate::text::document::{Document, Editable, Exercise};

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
        let Some(exercise) = self.students_exercise() else { return Ok(()) };
        let what = match &exercise.editable {
            _ if self.fixed_text.is_kept_in(new) => return Ok(()),
            Editable::Nothing => "you only predict the verdicts".into(),
            Editable::Models(names) => {
                format!(
                    "only {} can be changed",
                    list_of(names, |it| format!("`{}`", it.text), "and")
                )
            }
            Editable::Formula => "only the formula can be changed".into(),
        };
        Err(format!("In this exercise {what}."))
    }
}

/// The pieces of an exercise's text around what a student may change. They outlast a syntax error,
/// since nobody can tell where a half-typed model ends.
#[derive(Default)]
pub struct FixedText(Vec<String>);

impl FixedText {
    pub fn of(text: &str, document: &Document) -> Self {
        let Some(exercise) = &document.exercise else { return Self::default() };
        let models = document.models.iter().filter(|model| exercise.lets_edit(&model.name.text));
        let bodies = models.map(|it| it.name.span.end as usize..it.span.end as usize);
        let check = document.checks.first().filter(|_| exercise.editable == Editable::Formula);
        let formula = check.map(|check| {
            let after = text[check.formula_span.end as usize..].trim_start();
            check.span.start as usize + "check".len()..text.len() - after.len()
        });
        let (mut pieces, mut start) = (Vec::new(), 0);
        for editable in bodies.chain(formula) {
            pieces.push(text[start..editable.start].into());
            start = editable.end;
        }
        pieces.push(text[start..].into());
        Self(pieces)
    }

    fn is_kept_in(&self, text: &str) -> bool {
        match &self.0[..] {
            [] => true,
            [whole] => text == whole,
            [first, between @ .., last] => {
                let inside = text.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
                let skip = |rest, piece: &String| Some(str::split_once(rest, &**piece)?.1);
                inside.and_then(|inside| between.iter().try_fold(inside, skip)).is_some()
            }
        }
    }
}
