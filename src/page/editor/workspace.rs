//! An open document: its text, its history, and what the page shows of it.

use super::{
    board::{Board, MOST_DRAWN_EDGES, MOST_DRAWN_STATES},
    edit::{self, Edit, on_one_line},
    essence::Essence,
    history::{History, Origin},
    reconcile::reconcile,
    revision::{ModelEdit, Revision},
    skim::{Skimmed, skim},
};
use crate::{
    base::diagnostic::{Diagnostic, Span},
    figure::Figure,
    text::document::{Check, Document, DrawnModel, Parsed},
};
use std::rc::Rc;

pub const BLANK: &str = "model K1 {\n}\n";
/// The first letters of new states' names, model by model, as in the paper.
const NAME_PREFIXES: [&str; 6] = ["s", "q", "r", "t", "u", "v"];
/// Laying out every model of a document that has hundreds would freeze the tab.
pub const MOST_BOARDS: usize = 24;

/// A model as the page shows it.
#[derive(Clone, Debug, PartialEq)]
pub struct Sheet {
    pub name: Rc<str>,
    /// `None` for NuSMV text, and for a model too large to draw whole.
    pub board: Option<Rc<Board>>,
    pub is_smv: bool,
}

#[derive(Clone)]
pub struct Workspace {
    text: Rc<str>,
    skimmed: Rc<Skimmed>,
    history: History,
    check: usize,
    /// From the last text that had no syntax error outside its checks.
    sheets: Vec<Sheet>,
    essence: Rc<Essence>,
}

impl Workspace {
    pub fn new(text: &str, check: usize) -> Self {
        // A text area reads every line end as `\n`, and spans must agree with it.
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let mut workspace = Self {
            text: "".into(),
            skimmed: Rc::default(),
            history: History::default(),
            check,
            sheets: Vec::new(),
            essence: Rc::default(),
        };
        workspace.load(text);
        workspace
    }

    pub fn text(&self) -> &Rc<str> {
        &self.text
    }

    pub fn parsed(&self) -> &Parsed {
        &self.skimmed.parsed
    }

    pub fn document(&self) -> &Document {
        &self.parsed().document
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn sheets(&self) -> &[Sheet] {
        &self.sheets
    }

    pub fn essence(&self) -> &Rc<Essence> {
        &self.essence
    }

    pub fn title(&self) -> &str {
        self.document().title.as_ref().map_or("", |title| &title.text)
    }

    /// Something to know an untitled document by.
    pub fn title_or_models(&self) -> String {
        let models: Vec<&str> = self.sheets.iter().take(3).map(|sheet| &*sheet.name).collect();
        match self.title() {
            "" if !models.is_empty() => format!("Untitled: {}", models.join(", ")),
            title => title.to_owned(),
        }
    }

    pub fn check_index(&self) -> usize {
        self.check
    }

    pub fn check(&self) -> Option<&Check> {
        self.document().checks.get(self.check)
    }

    pub fn formula_line(&self) -> String {
        self.check().map(|check| self.line_at(check.formula_span)).unwrap_or_default()
    }

    /// The diagnostics that lie in the chosen formula, with spans in [`Self::formula_line`].
    pub fn faults_in_formula(&self, diagnostics: &[Diagnostic]) -> Vec<Diagnostic> {
        let Some(formula) = self.check().map(|check| check.formula_span) else { return Vec::new() };
        let inside =
            |each: &&Diagnostic| formula.start <= each.span.start && each.span.end <= formula.end;
        let carried = |each: &Diagnostic| {
            let end = self.line_at(formula.to(each.span)).len();
            Diagnostic {
                span: Span::new(end.saturating_sub(self.line_at(each.span).len()), end),
                ..each.clone()
            }
        };
        diagnostics.iter().filter(inside).map(carried).collect()
    }

    /// Whether the error could come of two imported models having gone to the wrong quantifiers.
    pub fn suggests_swap(&self, error: &Diagnostic) -> bool {
        let Some(check) = self.check() else { return false };
        let prefix = check.formula.iter().flat_map(|formula| &formula.prefix);
        let models: Vec<_> =
            prefix.map(|binder| binder.model.as_ref().map(|model| &model.text)).collect();
        matches!(models[..], [Some(a), Some(b)] if a != b)
            && check.formula_span.range().contains(&(error.span.start as usize))
            && self.sheets.iter().all(|sheet| sheet.is_smv)
    }

    /// What follows the keyword on a `prophecy` or `engine` line.
    pub fn setting_line(&self, line: Option<Span>) -> String {
        let line = line.map(|span| self.line_at(span)).unwrap_or_default();
        line.trim_start_matches(char::is_alphabetic).trim_start().to_owned()
    }

    fn line_at(&self, span: Span) -> String {
        on_one_line(self.text.get(span.range()).unwrap_or_default())
    }

    /// The propositions of all the drawings, or a start if there are none.
    pub fn suggested_propositions(&self) -> Vec<String> {
        let boards = self.sheets.iter().filter_map(|sheet| sheet.board.as_ref());
        let used: Vec<String> = boards.flat_map(|board| board.propositions.clone()).collect();
        let starters = ["a", "b"].map(String::from).into_iter();
        let is_plain = used.iter().all(|name| name.len() == 1);
        used.into_iter().chain(starters.filter(|_| is_plain)).collect()
    }

    /// Whether the text is so broken that the drawings may no longer match it.
    pub fn is_stale(&self) -> bool {
        self.parsed().errors.iter().any(|error| check_with(self.document(), error).is_none())
    }

    /// The first syntax error that keeps the chosen check from running.
    pub fn blocking_error(&self) -> Option<&Diagnostic> {
        let blocks =
            |error: &&_| check_with(self.document(), error).is_none_or(|check| check == self.check);
        self.parsed().errors.iter().find(blocks)
    }

    pub fn choose_check(&mut self, check: usize) {
        self.check = check.min(self.document().checks.len().saturating_sub(1));
        self.essence = Rc::new(Essence::new(&self.text, &self.skimmed, self.check));
    }

    pub fn set_text(&mut self, text: String, origin: Origin) {
        if *self.text != *text {
            self.history.record(&self.text, &text, origin);
            self.load(text);
        }
    }

    pub fn undo(&mut self) {
        self.history.undo(&self.text).into_iter().for_each(|text| self.load(text));
    }

    pub fn redo(&mut self) {
        self.history.redo(&self.text).into_iter().for_each(|text| self.load(text));
    }

    pub fn edit(&mut self, edit: &Edit, origin: Origin) -> Result<(), String> {
        if !matches!(edit, Edit::Formula(..)) || self.check().is_none() {
            self.ensure_fresh()?;
        }
        let text = edit::apply(&self.text, self.document(), edit)?;
        if matches!(edit, Edit::AddCheck | Edit::CopyCheck(_)) {
            self.check = self.document().checks.len();
        }
        self.set_text(text, origin);
        Ok(())
    }

    pub fn edit_model(&mut self, index: usize, edit: &ModelEdit) -> Result<(), String> {
        self.ensure_fresh()?;
        let model = &self.document().models[index];
        let (Some(drawn), Some(board)) = (model.drawn(), &self.sheets[index].board) else {
            return Err("This model can only be edited as text.".into());
        };
        let revision = Revision::new(board, edit, NAME_PREFIXES[index % NAME_PREFIXES.len()])?;
        let text = reconcile(&self.text, model.span, drawn, &board.figure, &revision);
        self.set_text(text, Origin::Gesture);
        Ok(())
    }

    fn ensure_fresh(&self) -> Result<(), String> {
        if self.is_stale() { Err("Mend the error in the text first.".into()) } else { Ok(()) }
    }

    fn load(&mut self, text: String) {
        self.text = text.into();
        self.skimmed = Rc::new(skim(&self.text));
        self.choose_check(self.check);
        if self.is_stale() && !self.sheets.is_empty() {
            return;
        }
        let sheets = self.document().models.iter().enumerate().map(|(index, model)| {
            let drawn = model.drawn().filter(|drawn| index < MOST_BOARDS && fits_a_drawing(drawn));
            let board = drawn.map(|drawn| self.board(Figure::from_model(drawn, &model.name.text)));
            Sheet { name: (*model.name.text).into(), board, is_smv: model.drawn().is_none() }
        });
        self.sheets = sheets.collect();
    }

    /// Reuses the layout of a figure that has not changed.
    fn board(&self, figure: Figure) -> Rc<Board> {
        let mut boards = self.sheets.iter().filter_map(|sheet| sheet.board.as_ref());
        let unchanged = boards.find(|board| board.figure == figure).cloned();
        unchanged.unwrap_or_else(|| Rc::new(Board::new(figure)))
    }
}

/// The index of the check that a syntax error lies in.
pub fn check_with(document: &Document, error: &Diagnostic) -> Option<usize> {
    let at = error.span.start;
    document.checks.iter().position(|check| (check.span.start..check.span.end).contains(&at))
}

pub fn fits_a_drawing(model: &DrawnModel) -> bool {
    let edges = || model.states.iter().map(|state| state.successors.len()).sum::<usize>();
    model.states.len() <= MOST_DRAWN_STATES && edges() <= MOST_DRAWN_EDGES
}
