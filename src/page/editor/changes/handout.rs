//! Turns a document into an exercise to hand out.

use super::splice::Splicer;
use crate::base::{Span, joined};
use crate::engine::Verdict;
use crate::logic::{print_name, quote};
use crate::text::document::{Document, Editable, Lexer, Name, Parsed, TokenKind, parse};
use std::ops::Range;

/// What a student starts from, in the place of the lecturer's formula.
const FIRST_FORMULA: &str = "forall A. true";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExerciseKind {
    Predict,
    Repair,
    Formalize,
}

impl ExerciseKind {
    pub fn of(editable: &Editable) -> Self {
        match editable {
            Editable::Nothing => Self::Predict,
            Editable::Models(_) => Self::Repair,
            Editable::Formula => Self::Formalize,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Predict => "Predict",
            Self::Repair => "Repair",
            Self::Formalize => "Formalize",
        }
    }
}

/// The lecturer's choices.
#[derive(Clone, Debug, PartialEq)]
pub struct Handout {
    pub task: String,
    pub kind: ExerciseKind,
    pub models: Vec<HandoutModel>,
    /// For a repair: each check's formula, and its verdict once the models are right.
    pub checks: Vec<(String, Option<Verdict>)>,
    /// They often give the answer away.
    pub keeps_notes: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct HandoutModel {
    pub name: String,
    /// In a repair.
    pub is_editable: bool,
    /// What the student's formula must say of it.
    pub verdict: Option<Verdict>,
}

impl Handout {
    /// The choices that the document has already, if it is an exercise, and else likely ones.
    pub fn of(document: &Document) -> Self {
        let (exercise, is_tried) =
            (document.exercise.as_ref(), document.checks.iter().any(|it| it.tried_on.is_some()));
        let models = document.models.iter().enumerate().map(|(index, model)| {
            let own =
                document.checks.iter().find(|check| check.tried_on.as_ref() == Some(&model.name));
            let likely = if index == 0 { Verdict::Holds } else { Verdict::Violated };
            HandoutModel {
                name: model.name.text.to_string(),
                is_editable: exercise.map_or(index + 1 == document.models.len(), |it| {
                    it.lets_edit(&model.name.text)
                }),
                verdict: if is_tried {
                    own.and_then(|check| check.expected())
                } else {
                    Some(likely)
                },
            }
        });
        let has_expectations = document.checks.iter().any(|check| check.expect.is_some());
        let checks = document.written_checks().map(|check| {
            let formula =
                check.formula.as_ref().map(|it| it.print(crate::logic::Notation::Unicode));
            (
                formula.unwrap_or_default(),
                check.expected().or((!has_expectations).then_some(Verdict::Holds)),
            )
        });
        Self {
            task: exercise.map(|it| it.task.text.to_string()).unwrap_or_default(),
            kind: exercise.map_or(ExerciseKind::Predict, |it| ExerciseKind::of(&it.editable)),
            models: models.collect(),
            checks: checks.collect(),
            keeps_notes: exercise.is_some(),
        }
    }

    /// `text` is the document that [`Self::of`] was given. The error says what is still to be chosen.
    pub fn write(&self, text: &str) -> Result<String, String> {
        let names = |has: &dyn Fn(&HandoutModel) -> bool| {
            joined(self.models.iter().filter(|it| has(it)).map(|it| print_name(&it.name)), ", ")
        };
        let (editable, [good, bad]) = (
            names(&|it| it.is_editable),
            [Verdict::Holds, Verdict::Violated]
                .map(|verdict| names(&|it| it.verdict == Some(verdict))),
        );
        let text = if self.keeps_notes { text.into() } else { without_comments(text) };
        let original = parse(&text);
        self.ensure_complete(&original)?;
        let text = self.without_answers(&text, &original.document);
        let (document, mut splicer) = (parse(&text).document, Splicer::new(&text));
        let edit = match self.kind {
            ExerciseKind::Predict => String::new(),
            ExerciseKind::Repair => format!("\n  edit model {editable}"),
            ExerciseKind::Formalize => "\n  edit formula".into(),
        };
        let starts = document
            .models
            .iter()
            .map(|it| it.span.start)
            .chain(document.checks.iter().map(|it| it.span.start));
        let first = starts.min().map_or(text.len(), |start| start as usize);
        let gap = if splicer.indent_before(first).is_some() { "" } else { "\n" };
        splicer.insert(first, format!("{gap}exercise {}{edit}\n\n", quote(self.task.trim())));
        for (check, (_, verdict)) in
            document.checks.iter().zip(&self.checks).filter(|_| self.kind == ExerciseKind::Repair)
        {
            let end = splicer.after_comment(check.span.end as usize);
            splicer.insert(
                end,
                verdict.map(|it| format!("\n  expect {}", it.word())).unwrap_or_default(),
            );
        }
        let text = splicer.finish();
        Ok(match self.kind {
            ExerciseKind::Formalize => format!(
                "{}\n\ncheck {FIRST_FORMULA}\n  expect holds in {good}\n  expect violated in {bad}\n",
                text.trim_end()
            ),
            _ => text,
        })
    }

    fn ensure_complete(&self, original: &Parsed) -> Result<(), &'static str> {
        let has_model = |verdict| self.models.iter().any(|it| it.verdict == Some(verdict));
        let writes_checks = self.kind == ExerciseKind::Formalize;
        Err(match self.kind {
            _ if !original.errors.is_empty() => "Mend the error in the text first.",
            ExerciseKind::Formalize
                if !has_model(Verdict::Holds) || !has_model(Verdict::Violated) =>
            {
                "It needs a model on which the formula must hold, and one on which it must not."
            }
            _ if !writes_checks
                && original.document.checks.iter().any(|it| it.tried_on.is_some()) =>
            {
                "This needs checks that each have models of their own, with no `expect … in`."
            }
            _ if !writes_checks && self.checks.is_empty() => "It needs a formula.",
            ExerciseKind::Repair if !self.models.iter().any(|it| it.is_editable) => {
                "Choose a model for students to change."
            }
            ExerciseKind::Repair if self.checks.iter().all(|it| it.1.is_none()) => {
                "Let at least one check count."
            }
            _ if self.task.trim().is_empty() => "Write the task.",
            _ => return Ok(()),
        })
    }

    fn without_answers(&self, text: &str, document: &Document) -> String {
        let mut splicer = Splicer::new(text);
        let with_keyword = |note: &Name| Span {
            start: text[..note.span.start as usize].to_ascii_lowercase().rfind("note").unwrap_or(0)
                as u32,
            ..note.span
        };
        let mut notes = Vec::from_iter(
            document.notes.iter().chain(document.models.iter().flat_map(|it| &it.notes)),
        );
        let mut lines = Vec::new();
        for check in document.written_checks() {
            if self.kind == ExerciseKind::Formalize {
                splicer.remove_item(
                    check.span.start as usize..splicer.after_comment(check.span.end as usize),
                );
            } else {
                lines.extend(
                    [&check.expect, &check.prediction].into_iter().flatten().map(|line| line.span),
                );
                notes.extend(&check.notes);
            }
        }
        lines.extend(notes.into_iter().filter(|_| !self.keeps_notes).map(with_keyword));
        lines.into_iter().for_each(|span| splicer.remove_statement(span.range()));
        document.exercise.iter().for_each(|exercise| splicer.remove_item(exercise.span.range()));
        splicer.finish()
    }
}

/// They often give the answer away.
fn without_comments(text: &str) -> String {
    let mut splicer = Splicer::new(text);
    for comment in Lexer::outside_formula(text).filter(|token| token.kind == TokenKind::Comment) {
        let Range { start, end } = comment.span.range();
        let range = match splicer.indent_before(start) {
            Some(indent) => {
                start - indent.len()..text[end..].find('\n').map_or(end, |it| end + it + 1)
            }
            None => text[..start].trim_end_matches([' ', '\t']).len()..end,
        };
        splicer.overwrite(range, String::new());
    }
    splicer.finish()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::formats::gallery::entries;
    use crate::{base::Budget, marking::Marker};

    #[test]
    fn comments_go_with_the_notes() {
        let text =
            "# it fails\nmodel \"#1\" { init s  s -> s }\ncheck forall A. false   // fails\n";
        let handout = Handout { task: "Guess.".into(), ..Handout::of(&parse(text).document) };
        let expected =
            "exercise \"Guess.\"\n\nmodel \"#1\" { init s  s -> s }\ncheck forall A. false\n";
        assert_eq!(handout.write(text).unwrap(), expected);
    }

    #[test]
    fn any_entry_of_the_gallery_becomes_an_exercise_that_can_be_marked_and_reads_back() {
        let mut written = 0;
        for entry in entries() {
            for kind in [ExerciseKind::Predict, ExerciseKind::Repair, ExerciseKind::Formalize] {
                let task = "Say \"why\".".into();
                let handout = Handout {
                    task,
                    kind,
                    keeps_notes: false,
                    ..Handout::of(&parse(entry.text).document)
                };
                let Ok(text) = handout.write(entry.text) else { continue };
                let parsed = parse(&text);
                assert!(parsed.errors.is_empty() && !text.contains("note \""), "{text}");
                assert!(
                    Marker::new(
                        &parsed.document,
                        crate::text::document::build_model,
                        &crate::engine::check_quietly,
                        &Budget::unlimited()
                    )
                    .is_ok(),
                    "{text}"
                );
                let again = Handout::of(&parsed.document);
                assert_eq!(
                    (again.kind, &again.task, again.models.len()),
                    (kind, &handout.task, handout.models.len())
                );
                assert_eq!(text.contains("expect"), kind != ExerciseKind::Predict, "{text}");
                assert_eq!(
                    parsed.document.written_checks().count(),
                    if kind == ExerciseKind::Formalize { 1 } else { handout.checks.len() }
                );
                written += 1;
            }
        }
        assert!(written > 120, "{written}");
    }
}
