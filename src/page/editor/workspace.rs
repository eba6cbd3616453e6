//! An open document: its text, its history, and what the page shows of it.

use super::analysis::abridged::{AbridgedParse, parse_abridged};
use super::analysis::fingerprint::CheckFingerprint;
use super::analysis::notes::NoteOrigins;
use super::changes::edit::{self, Edit, ModelIndex, on_one_line};
use super::changes::history::{EditSource, History};
use super::changes::reconcile::reconcile;
use super::changes::respell::respellings;
use super::changes::revision::{ModelEdit, Revision};
use super::drawing::{Drawing, distinct, fits_a_drawing};
use super::locks::FixedText;
use crate::base::{Diagnostic, Idx, IndexVec, Span, joined};
use crate::engine::Engine;
use crate::figure::Figure;
use crate::model::{Language, program::numbered_part};
use crate::text::document::{Binder, Check, Document, Name, Parsed};
use std::rc::Rc;

pub const BLANK: &str = "model K1 {\n}\n";
/// The first letters of new states' names, model by model, as in the paper.
const NAME_PREFIXES: [&str; 6] = ["s", "q", "r", "t", "u", "v"];
/// Laying out every model of a document that has hundreds would freeze the tab.
pub const MOST_DRAWINGS: usize = 24;
/// In bytes. A longer program is shown as its graph.
const LONGEST_CODE_SHOWN: usize = 60_000;

/// A model as the page shows it.
#[derive(Clone, Debug, PartialEq)]
pub struct ShownModel {
    pub name: Rc<str>,
    /// `None` for text, and for a model too large to draw whole.
    pub drawing: Option<Rc<Drawing>>,
    pub is_text: bool,
    /// A program's text, from its line 1 on.
    pub code: Option<Rc<str>>,
}

#[derive(Default)]
pub struct Workspace {
    text: Rc<str>,
    abridged: AbridgedParse,
    history: History,
    check: usize,
    /// From the last text that had no syntax error outside its checks.
    models: IndexVec<ModelIndex, ShownModel>,
    fingerprint: Rc<CheckFingerprint>,
    /// Of its first check, which for an exercise covers all that is marked.
    exercise_fingerprint: Option<Rc<CheckFingerprint>>,
    note_origins: NoteOrigins,
    /// It is shown as to a student. So it is if it was opened as an exercise, and not while one is written.
    pub is_locked: bool,
    pub(super) fixed_text: FixedText,
}

impl Workspace {
    pub fn new(text: &str, check: usize) -> Self {
        // A text area reads every line end as `\n`, and spans must agree with it.
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let mut workspace = Self { check, ..Self::default() };
        workspace.load(text);
        workspace.note_origins = NoteOrigins::new(&workspace.text, &workspace.abridged);
        workspace.is_locked = workspace.document().exercise.is_some();
        workspace
    }

    pub fn text(&self) -> &Rc<str> {
        &self.text
    }

    pub fn parsed(&self) -> &Parsed {
        &self.abridged.parsed
    }

    pub fn document(&self) -> &Document {
        &self.parsed().document
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn models(&self) -> &IndexVec<ModelIndex, ShownModel> {
        &self.models
    }

    pub fn fingerprint(&self) -> &Rc<CheckFingerprint> {
        &self.fingerprint
    }

    pub fn exercise_fingerprint(&self) -> Option<&Rc<CheckFingerprint>> {
        self.exercise_fingerprint.as_ref()
    }

    /// An exercise's notes are written for a text that is meant to change.
    pub fn is_outdated(&self, note: &Name) -> bool {
        self.document().exercise.is_none() && self.note_origins.is_outdated(note, &self.fingerprint)
    }

    /// Whether the models and the chosen formula are those of this text's first check.
    pub fn has_subject_of(&self, text: &str) -> bool {
        CheckFingerprint::new(text, &parse_abridged(&text.into()), 0).subject
            == self.fingerprint.subject
    }

    pub fn title(&self) -> &str {
        self.document().title.as_ref().map_or("", |title| &title.text)
    }

    /// Something to know an untitled document by.
    pub fn title_or_models(&self) -> String {
        let models = joined(self.models.iter().take(3).map(|model| &model.name), ", ");
        match self.title() {
            "" if !self.models.is_empty() => format!("Untitled: {models}"),
            title => title.to_owned(),
        }
    }

    pub fn check_index(&self) -> usize {
        self.check
    }

    pub fn check(&self) -> Option<&Check> {
        self.document().checks.get(self.check)
    }

    /// As it stands in the text.
    pub fn formula_source(&self) -> &str {
        self.check().and_then(|check| self.text.get(check.formula_span.range())).unwrap_or_default()
    }

    pub fn formula_line(&self) -> String {
        on_one_line(self.formula_source())
    }

    /// The diagnostics that lie in the chosen formula, with spans in [`Self::formula_line`].
    pub fn faults_in_formula(&self, diagnostics: &[Diagnostic]) -> Vec<Diagnostic> {
        let Some(formula) = self.check().map(|check| check.formula_span) else { return Vec::new() };
        let inside =
            |each: &&Diagnostic| formula.start <= each.span.start && each.span.end <= formula.end;
        let carried = |each: &Diagnostic| {
            let end = self.line_at(formula.to(each.span)).len();
            let start = end.saturating_sub(self.line_at(each.span).len());
            Diagnostic { span: Span::new(start, end), ..each.clone() }
        };
        diagnostics.iter().filter(inside).map(carried).collect()
    }

    /// The edit that mends a mistyped name, with the name that it puts there.
    pub fn remedy(&self, diagnostic: &Diagnostic) -> Option<(String, Edit)> {
        let suggestion = diagnostic.respelling()?.suggestion();
        let changes = respellings(&self.text, self.document(), self.check(), diagnostic);
        let edit = (!changes.is_empty()).then_some(Edit::Respell(changes))?;
        let is_permitted = self.students_exercise().is_none()
            || edit::apply(&self.text, self.document(), self.check, &edit)
                .is_ok_and(|it| self.permits(&it).is_ok());
        is_permitted.then_some((suggestion, edit))
    }

    /// Whether the error could come of two imported models having gone to the wrong quantifiers.
    pub fn suggests_swap(&self, error: &Diagnostic) -> bool {
        let Some(check) = self.check() else { return false };
        matches!(check.prefix(), [Binder { model: Some(a), .. }, Binder { model: Some(b), .. }] if a != b)
            && check.formula_span.range().contains(&(error.span.start as usize))
            && self.models.iter().all(|model| model.is_text)
    }

    /// What follows the keyword on a `prophecy` or `engine` line.
    pub fn setting_line(&self, line: Option<Span>) -> Option<String> {
        let line = self.line_at(line?);
        let value = line.trim_start_matches(char::is_alphabetic).trim_start();
        (!value.is_empty()).then(|| value.to_owned())
    }

    pub fn engine(&self) -> Engine {
        self.check().and_then(|check| check.engine.as_ref()).map_or(Engine::Auto, |line| line.value)
    }

    fn line_at(&self, span: Span) -> String {
        on_one_line(self.text.get(span.range()).unwrap_or_default())
    }

    /// The propositions of all the drawings, or a start if there are none.
    pub fn suggested_propositions(&self) -> Vec<String> {
        let drawings = self.models.iter().filter_map(|model| model.drawing.as_ref());
        let used: Vec<&str> =
            drawings.flat_map(|each| &each.propositions).map(|it| &**it).collect();
        let is_plain = used.iter().all(|name| name.len() == 1);
        distinct(used.into_iter().chain(["a", "b"].into_iter().filter(|_| is_plain)))
    }

    /// Whether the text is so broken that the drawings may no longer match it.
    pub fn is_stale(&self) -> bool {
        self.parsed().errors.iter().any(|error| check_with(self.document(), error).is_none())
    }

    /// The first syntax error that keeps the chosen check from running.
    pub fn blocking_error(&self) -> Option<&Diagnostic> {
        self.parsed().errors.iter().find(|it| keeps_from_running(self.document(), it, self.check))
    }

    pub fn choose_check(&mut self, check: usize) {
        self.check = check.min(self.document().checks.len().saturating_sub(1));
        self.fingerprint = Rc::new(CheckFingerprint::new(&self.text, &self.abridged, self.check));
    }

    pub fn set_text(&mut self, text: String, source: EditSource) {
        if *self.text != *text {
            self.history.record(&self.text, &text, source);
            self.load(text);
        }
    }

    pub fn undo(&mut self) {
        self.history.undo(&self.text).into_iter().for_each(|text| self.load(text));
    }

    pub fn redo(&mut self) {
        self.history.redo(&self.text).into_iter().for_each(|text| self.load(text));
    }

    pub fn edit(&mut self, edit: &Edit, source: EditSource) -> Result<(), String> {
        if !matches!(edit, Edit::Respell(_))
            && (!matches!(edit, Edit::Formula(..)) || self.check().is_none())
        {
            self.refuse_if_stale()?;
        }
        let text = edit::apply(&self.text, self.document(), self.check, edit)?;
        // A student may put their name in the title.
        if !matches!(edit, Edit::Title(_) | Edit::Predict(_)) {
            self.permits(&text)?;
        }
        if matches!(edit, Edit::AddCheck(_) | Edit::CopyCheck) {
            self.check = self.document().checks.len();
        }
        self.set_text(text, source);
        Ok(())
    }

    pub fn edit_model(&mut self, index: ModelIndex, edit: &ModelEdit) -> Result<(), String> {
        self.refuse_if_stale()?;
        let model = &self.document().models[index.index()];
        let (Some(drawn), Some(drawing)) = (model.drawn(), &self.models[index].drawing) else {
            return Err("This model can only be edited as text.".into());
        };
        let prefix = NAME_PREFIXES[index.index() % NAME_PREFIXES.len()];
        let revision = Revision::new(drawing, edit, prefix)?;
        let text = reconcile(&self.text, model.span, drawn, &drawing.figure, &revision);
        self.permits(&text)?;
        self.set_text(text, EditSource::Gesture);
        Ok(())
    }

    fn refuse_if_stale(&self) -> Result<(), String> {
        if self.is_stale() { Err("Mend the error in the text first.".into()) } else { Ok(()) }
    }

    fn load(&mut self, text: String) {
        self.text = text.into();
        self.abridged = parse_abridged(&self.text);
        self.choose_check(self.check);
        let first = || Rc::new(CheckFingerprint::new(&self.text, &self.abridged, 0));
        self.exercise_fingerprint = self.document().exercise.is_some().then(first);
        if !self.is_stale() {
            self.fixed_text = FixedText::of(&self.text, self.document());
        } else if !self.models.is_empty() {
            return;
        }
        let models = self.document().models.iter().enumerate().map(|(index, model)| {
            let drawn =
                model.drawn().filter(|drawn| index < MOST_DRAWINGS && fits_a_drawing(drawn));
            let drawing =
                drawn.map(|drawn| self.drawing(Figure::from_model(drawn, &model.name.text)));
            let program = model.text().filter(|(language, _)| *language != Language::Smv);
            let code = program
                .map(|(_, text)| numbered_part(text).trim_end())
                .filter(|it| it.len() <= LONGEST_CODE_SHOWN);
            ShownModel {
                name: (*model.name.text).into(),
                drawing,
                is_text: model.drawn().is_none(),
                code: code.map(Rc::from),
            }
        });
        self.models = models.collect();
    }

    /// Reuses the layout of a figure that has not changed.
    fn drawing(&self, figure: Figure) -> Rc<Drawing> {
        let mut drawings = self.models.iter().filter_map(|model| model.drawing.as_ref());
        let unchanged = drawings.find(|drawing| drawing.figure == figure).cloned();
        unchanged.unwrap_or_else(|| Rc::new(Drawing::new(figure)))
    }
}

/// Whether the syntax error lies in this check, or outside all checks.
pub fn keeps_from_running(document: &Document, error: &Diagnostic, check: usize) -> bool {
    let span_of = |check: usize| document.checks.get(check).map(|it| it.span);
    check_with(document, error).is_none_or(|own| span_of(own) == span_of(check))
}

/// The index of the check that a syntax error lies in.
pub fn check_with(document: &Document, error: &Diagnostic) -> Option<usize> {
    let at = error.span.start;
    document.checks.iter().position(|check| (check.span.start..check.span.end).contains(&at))
}
