//! A document as it is written. Spans let an edit change just the part that it concerns.

use crate::base::{Diagnostic, Span, bail, limits::MODEL_STATES};
use crate::engine::{Engine, Verdict};
use crate::logic::{
    Expr, Notation, Quantifier, Timing, print_expr, print_name, print_value, print_variable,
};
use crate::model::Language;
use crate::model::kripke::{StateId, Value};
use crate::model::smv::Paths;
use std::{fmt, sync::Arc};

pub type Parse<T> = Result<T, Diagnostic>;

#[derive(Debug, Default)]
pub struct Document {
    pub title: Option<Name>,
    /// The notes that belong to the title, or to nothing.
    pub notes: Vec<Name>,
    pub models: Vec<WrittenModel>,
    pub checks: Vec<Check>,
    pub exercise: Option<Exercise>,
}

#[derive(Debug)]
pub struct Exercise {
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page shows it"))]
    pub task: Name,
    pub editable: Editable,
    /// From `exercise` to the end of its last `edit` line.
    pub span: Span,
}

/// What a student may change.
#[derive(Debug, Default, PartialEq)]
pub enum Editable {
    /// The student predicts the verdicts.
    #[default]
    Nothing,
    Models(Vec<Name>),
    Formula,
}

/// A name or other text, without its quotes. Equality ignores the span, which includes them.
#[derive(Clone, Debug, Default)]
pub struct Name {
    pub text: Arc<str>,
    pub span: Span,
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

#[derive(Debug)]
pub struct WrittenModel {
    pub name: Name,
    pub body: ModelBody,
    pub notes: Vec<Name>,
    /// From `model` to the closing brace or quotes.
    pub span: Span,
}

#[derive(Debug)]
pub enum ModelBody {
    Drawn(DrawnModel),
    /// Its text starts `offset` bytes into the document.
    Text {
        language: Language,
        source: Arc<str>,
        offset: u32,
    },
}

#[derive(Debug, Default)]
pub struct DrawnModel {
    /// In the order of their first lines; states with no line of their own come last.
    pub states: Vec<DrawnState>,
    pub statements: Vec<Statement>,
}

/// All that a model's statements say about one state.
#[derive(Debug, Default)]
pub struct DrawnState {
    /// Its span is on the state's first line, or else at its first mention.
    pub name: Name,
    pub has_line: bool,
    pub initial: bool,
    pub position: Option<(f64, f64)>,
    pub labels: Vec<Label>,
    /// Without repeats.
    pub successors: Vec<StateId>,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub name: Arc<str>,
    pub value: Value,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub state: StateId,
    pub span: Span,
}

/// An `init` line, or a state's line.
#[derive(Debug, Default)]
pub struct Statement {
    pub span: Span,
    /// `None` on an `init` line.
    pub subject: Option<Mention>,
    /// With its `@`.
    pub position: Option<Span>,
    /// With their braces.
    pub labels: Option<Span>,
    pub arrow: Option<Span>,
    /// The successors, or the initial states.
    pub targets: Vec<Mention>,
}

#[derive(Clone, Debug, Default)]
pub struct Check {
    /// `None` if it has a syntax error.
    pub formula: Option<Formula>,
    /// Empty, and just after `check`, if there is no formula.
    pub formula_span: Span,
    pub prophecy: Option<Setting<ProphecyChoice>>,
    pub engine: Option<Setting<Engine>>,
    pub paths: Option<Setting<Paths>>,
    pub expect: Option<Setting<Verdict>>,
    pub prediction: Option<Setting<Verdict>>,
    /// The model of its `expect … in …` line, which serves each quantifier that names none. The
    /// checks for that text's other models have the same spans.
    pub tried_on: Option<Name>,
    pub notes: Vec<Name>,
    /// From `check` to the end of its last setting or note.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Setting<T> {
    pub value: T,
    /// With its keyword.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ProphecyChoice {
    Auto,
    None,
    Formulas(Vec<Expr<Reference>>),
    Model(Name),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    pub prefix: Vec<Binder>,
    pub timing: Timing,
    pub body: Expr<Reference>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Binder {
    pub quantifier: Quantifier,
    pub trace: Name,
    pub model: Option<Name>,
}

/// `x[A]`, or a bare word. Only the models can tell whether that is `x_A` or a symbol.
#[derive(Clone, Debug, PartialEq)]
pub struct Reference {
    pub name: Arc<str>,
    pub trace: Option<Name>,
}

impl Document {
    pub fn model_index(&self, name: &str) -> Option<usize> {
        self.models.iter().position(|model| &*model.name.text == name)
    }

    pub fn find_model(&self, name: &Name) -> Parse<usize> {
        self.model_index(&name.text).ok_or_else(|| {
            Diagnostic::error(name.span, format!("there is no model named `{}`", name.text))
                .with_nearest(&name.text, self.models.iter().map(|model| &*model.name.text))
        })
    }

    /// Each text of a check once, however many models it is tried on.
    pub fn written_checks(&self) -> impl Iterator<Item = &Check> {
        self.checks.chunk_by(|a, b| a.span == b.span).map(|same| &same[0])
    }

    /// Where `expect` and `edit` lines name models.
    pub fn exercise_mentions(&self) -> impl Iterator<Item = &Name> {
        let editable = match &self.exercise {
            Some(Exercise { editable: Editable::Models(names), .. }) => &names[..],
            _ => &[],
        };
        editable.iter().chain(self.checks.iter().flat_map(|check| &check.tried_on))
    }
}

impl Exercise {
    pub fn lets_edit(&self, model: &str) -> bool {
        matches!(&self.editable, Editable::Models(names) if names.iter().any(|it| *it.text == *model))
    }

    /// Whether the check has a part in the mark.
    pub fn counts(&self, check: &Check) -> bool {
        self.editable == Editable::Nothing || check.expect.is_some()
    }
}

impl WrittenModel {
    pub fn drawn(&self) -> Option<&DrawnModel> {
        match &self.body {
            ModelBody::Drawn(drawn) => Some(drawn),
            ModelBody::Text { .. } => None,
        }
    }

    /// Its language and its text, unless it is drawn.
    pub fn text(&self) -> Option<(Language, &Arc<str>)> {
        match &self.body {
            ModelBody::Drawn(_) => None,
            ModelBody::Text { language, source, .. } => Some((*language, source)),
        }
    }
}

impl DrawnModel {
    /// Adds a state of which only the name is known, unless the model is full.
    pub fn add_state(&mut self, name: Name) -> Result<StateId, Diagnostic> {
        if self.states.len() == MODEL_STATES {
            bail!(name.span, "a model has a limit of {MODEL_STATES} states");
        }
        self.states.push(DrawnState { name, ..DrawnState::default() });
        Ok(self.states.len() as StateId - 1)
    }
}

impl Check {
    /// Empty if there is no formula.
    pub fn prefix(&self) -> &[Binder] {
        self.formula.as_ref().map_or(&[], |formula| &formula.prefix)
    }

    pub fn counts_all_paths(&self) -> bool {
        self.paths.as_ref().is_some_and(|line| line.value == Paths::All)
    }

    pub fn expected(&self) -> Option<Verdict> {
        self.expect.as_ref().map(|line| line.value)
    }

    /// The model that it names as its prophecy.
    pub fn automaton(&self) -> Option<&Name> {
        let ProphecyChoice::Model(name) = &self.prophecy.as_ref()?.value else { return None };
        Some(name)
    }
}

impl Label {
    /// One that comes from no text.
    pub fn new(name: Arc<str>, value: Value) -> Self {
        Self { name, value, span: Span::default() }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.value {
            Value::Bool(true) => write!(f, "{}", print_name(&self.name)),
            value => write!(f, "{}={}", print_name(&self.name), print_value(value)),
        }
    }
}

impl Reference {
    /// The variable's name, if this is a bare word that ends in `_` and the trace's name. A PDF
    /// loses the `_`, so before a Greek letter it may be missing.
    pub fn subscripted_by(&self, trace: &str) -> Option<&str> {
        let stem = self.name.strip_suffix(trace)?;
        let is_greek = trace.starts_with(|first| ('α'..='ω').contains(&first));
        let variable = stem.strip_suffix('_').or(is_greek.then_some(stem))?;
        (self.trace.is_none() && !variable.is_empty()).then_some(variable)
    }
}

impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.trace {
            Some(trace) => f.write_str(&print_variable(&self.name, &trace.text)),
            None => f.write_str(&self.name),
        }
    }
}

impl fmt::Display for Expr<Reference> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&print_expr(self, Notation::Ascii, &Reference::to_string))
    }
}

impl Formula {
    /// Text that parses back to this formula.
    pub fn print(&self, notation: Notation) -> String {
        let mut text = String::new();
        for Binder { quantifier, trace, model } in &self.prefix {
            text += match (quantifier, notation) {
                (Quantifier::Forall, Notation::Ascii) => "forall ",
                (Quantifier::Exists, Notation::Ascii) => "exists ",
                (Quantifier::Forall, Notation::Unicode) => "∀",
                (Quantifier::Exists, Notation::Unicode) => "∃",
            };
            text += &print_name(&trace.text);
            if let Some(model) = model {
                text += if notation == Notation::Ascii { " in " } else { "∈" };
                text += &print_name(&model.text);
            }
            text += ". ";
        }
        text + self.timing.clause() + &print_expr(&self.body, notation, &Reference::to_string)
    }
}
