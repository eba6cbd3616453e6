//! The grammar of a document's items. After an error it goes on at the next item.

use super::exercise::{self, ModelExpectation};
use super::labels::{SharedNames, drop_repeated_labels, labels};
use super::{body, cursor::Cursor, formula, model};
use crate::base::{Diagnostic, Span, bail, limits};
use crate::model::Language;
use crate::text::document::lex::{Lexer, TokenKind};
use crate::text::document::{
    Check, Document, Editable, Exercise, Formula, Label, ModelBody, Name, Parse, ProphecyChoice,
    Setting, WrittenModel,
};
use crate::{engine::Engine, model::smv::Paths};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A text that is not a document at all would otherwise give an error on every line.
const MOST_ERRORS: usize = 20;

#[derive(Default)]
pub struct Parsed {
    /// Models with a syntax error are left out; checks with one are kept, with no formula.
    pub document: Document,
    pub errors: Vec<Diagnostic>,
}

pub fn parse(text: &str) -> Parsed {
    if text.len() > limits::FILE_BYTES {
        let message = format!("the text is past the limit of {} MiB", limits::FILE_BYTES >> 20);
        let errors = vec![Diagnostic::error(Span::default(), message)];
        return Parsed { errors, ..Parsed::default() };
    }
    let mut parser = DocumentParser {
        cursor: Cursor::new(Lexer::outside_formula(text)),
        document: Document::default(),
        model_names: FxHashMap::default(),
        owner: Owner::Title,
        expectations: Vec::new(),
    };
    let mut errors = Vec::new();
    while parser.cursor.current.kind != TokenKind::End && errors.len() < MOST_ERRORS {
        if let Err(error) = parser.item() {
            errors.push(error);
            parser.cursor.skip_to_item_boundary();
        }
        if let (Owner::Check, Some(check)) = (parser.owner, parser.document.checks.last_mut()) {
            check.span = parser.cursor.span_from(check.span);
        }
    }
    let mut document = parser.document;
    if errors.is_empty() {
        errors.extend(exercise::validate(&document, &parser.expectations).err());
    }
    match exercise::validate_expectations(&document.checks, &parser.expectations) {
        Ok(()) => {
            document.checks = exercise::one_for_each_model(document.checks, &parser.expectations)
        }
        Err(error) => errors.push(error),
    }
    Parsed { document, errors }
}

/// Whether the text opens as a document does.
pub fn is_document(text: &str) -> bool {
    let Cursor { current, next, .. } = Cursor::new(Lexer::outside_formula(text));
    current.is_item_keyword() || current.is_keyword("exercise") && next.kind == TokenKind::Quoted
}

/// Whether the text opens as a formula does, in any dialect.
pub fn is_formula(text: &str) -> bool {
    !is_document(text) && formula::starts_formula(Cursor::new(Lexer::new(text)))
}

/// Reads a text that is one formula and nothing else.
pub fn formula_from(text: &str) -> Parse<Formula> {
    let mut cursor = Cursor::new(Lexer::new(text));
    let formula = formula::formula(&mut cursor)?;
    match cursor.current.kind {
        TokenKind::End => Ok(formula),
        _ => Err(Diagnostic::error(cursor.current.span, "a formula's file holds nothing else")),
    }
}

/// Reads what goes between a state's braces.
pub fn parse_labels(text: &str) -> Parse<Vec<Label>> {
    all_labels(text, false)
}

/// The same from a field of its own, where spaces or semicolons may stand for the commas.
pub fn parse_typed_labels(text: &str) -> Parse<Vec<Label>> {
    all_labels(text, true)
}

fn all_labels(text: &str, is_lenient: bool) -> Parse<Vec<Label>> {
    let (mut cursor, mut names) =
        (Cursor::new(Lexer::outside_formula(text)), SharedNames::default());
    let mut all = labels(&mut cursor, &mut names)?;
    while is_lenient && (cursor.take_mark(';') || cursor.current.is_name()) {
        all.extend(labels(&mut cursor, &mut names)?);
    }
    if cursor.current.kind != TokenKind::End {
        return Err(cursor.expected("`,` between labels"));
    }
    drop_repeated_labels(&mut all)?;
    Ok(all)
}

/// The kind of item that a note or setting would belong to.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Title,
    Exercise,
    Model,
    Check,
}

struct DocumentParser<'a> {
    cursor: Cursor<'a>,
    document: Document,
    model_names: FxHashMap<Arc<str>, Span>,
    owner: Owner,
    expectations: Vec<ModelExpectation>,
}

impl DocumentParser<'_> {
    fn item(&mut self) -> Parse<()> {
        let keyword = self.cursor.current;
        if !keyword.is_item_keyword() && !keyword.is_later_keyword() {
            let error = self.cursor.expected("`model`, `check`, `title` or `note`");
            self.cursor.advance();
            if keyword.is_keyword("forall") || keyword.is_keyword("exists") {
                return Err(error.with_help("a formula goes after `check`"));
            }
            return Err(error.with_nearest(
                keyword.text,
                ["model", "check", "title", "note", "exercise", "expect"],
            ));
        }
        self.cursor.advance();
        match keyword.text.to_ascii_lowercase().as_str() {
            "title" => self.title(keyword.span),
            "note" => self.note(),
            "model" => self.model(keyword.span),
            "check" => self.check(keyword.span),
            "exercise" => self.exercise(keyword.span),
            "edit" => self.edit(keyword.span),
            "expect" => self.expect(keyword.span),
            "predict" => {
                self.setting(keyword.span, exercise::verdict, |check| &mut check.prediction)
            }
            "paths" => self.setting(keyword.span, paths, |check| &mut check.paths),
            "engine" => self.setting(keyword.span, engine, |check| &mut check.engine),
            _ => self.setting(keyword.span, prophecy, |check| &mut check.prophecy),
        }
    }

    fn text(&mut self, what: &str) -> Parse<Name> {
        let text = self.cursor.expect_name(what)?;
        if self.cursor.current.starts_line || self.cursor.current.is_item_keyword() {
            return Ok(text);
        }
        let error = self.cursor.expected("the end of the line");
        let is_bare = self.cursor.previous.kind == TokenKind::Word;
        Err(if is_bare { error.with_help("put the whole text in double quotes") } else { error })
    }

    fn title(&mut self, keyword: Span) -> Parse<()> {
        self.owner = Owner::Title;
        if self.document.title.is_some() {
            bail!(keyword, "the document already has a title");
        }
        self.document.title = Some(self.text("the title, in quotes")?);
        Ok(())
    }

    fn exercise(&mut self, keyword: Span) -> Parse<()> {
        self.owner = Owner::Exercise;
        if self.document.exercise.is_some() {
            bail!(keyword, "the document already is an exercise");
        }
        let task = self.text("the task, in quotes")?;
        let span = self.cursor.span_from(keyword);
        self.document.exercise = Some(Exercise { task, editable: Editable::Nothing, span });
        Ok(())
    }

    fn edit(&mut self, keyword: Span) -> Parse<()> {
        let own = self.document.exercise.as_mut().filter(|_| self.owner == Owner::Exercise);
        let Some(own) = own else { bail!(keyword, "`edit` goes right below `exercise`") };
        exercise::editable(&mut self.cursor, &mut own.editable)?;
        own.span = self.cursor.span_from(own.span);
        Ok(())
    }

    fn expect(&mut self, keyword: Span) -> Parse<()> {
        let Some(check) = self.document.checks.last_mut().filter(|_| self.owner == Owner::Check)
        else {
            bail!(keyword, "`expect` goes right below a check");
        };
        let value = exercise::verdict(&mut self.cursor)?;
        let has_models = !self.cursor.current.starts_line && self.cursor.take_keyword("in");
        let models = if has_models { exercise::model_names(&mut self.cursor)? } else { Vec::new() };
        self.cursor.expect_line_end()?;
        let expect = Setting { value, span: self.cursor.span_from(keyword) };
        let had_one = check.expect.is_some();
        check.expect = check.expect.take().or_else(|| (!has_models).then(|| expect.clone()));
        let index = self.document.checks.len() - 1;
        let is_own = |it: &&ModelExpectation| it.check == index;
        if had_one || !has_models && self.expectations.last().filter(is_own).is_some() {
            bail!(keyword, "this check already says what it expects");
        }
        for model in models {
            self.expectations.push(ModelExpectation {
                check: index,
                model,
                expect: expect.clone(),
            });
        }
        Ok(())
    }

    fn note(&mut self) -> Parse<()> {
        let note = self.text("the note's text, in quotes")?;
        let Document { notes, models, checks, .. } = &mut self.document;
        match (self.owner, models.last_mut(), checks.last_mut()) {
            (Owner::Model, Some(model), _) => model.notes.push(note),
            (Owner::Check, _, Some(check)) => check.notes.push(note),
            _ => notes.push(note),
        }
        Ok(())
    }

    fn model(&mut self, keyword: Span) -> Parse<()> {
        self.owner = Owner::Model;
        let cursor = &mut self.cursor;
        let name = cursor.expect_name("a name for the model")?;
        let mut notes = Vec::new();
        let language = if cursor.take_keyword("boolean") {
            if !cursor.take_keyword("program") {
                return Err(cursor.expected("`program`"));
            }
            Some(Language::BooleanProgram)
        } else {
            [Language::Smv, Language::Program]
                .into_iter()
                .find(|it| cursor.take_keyword(it.keywords()))
        };
        let body = if let Some(language) = language {
            if !cursor.take(TokenKind::Block) {
                let what = if language == Language::Smv { "NuSMV text" } else { "the program" };
                return Err(cursor.expected(&format!("{what} between `\"\"\"` and `\"\"\"`")));
            }
            let (source, offset) = cursor.previous.block_content();
            ModelBody::Text { language, source: source.into(), offset }
        } else {
            cursor.expect_mark('{', "to open the model")?;
            ModelBody::Drawn(model::drawn_model(cursor, &mut notes)?)
        };
        if let Some(first) = self.model_names.insert(name.text.clone(), name.span) {
            let message = format!("there is already a model named `{}`", name.text);
            return Err(Diagnostic::twice(first, name.span, message));
        }
        let span = cursor.span_from(keyword);
        self.document.models.push(WrittenModel { name, body, notes, span });
        Ok(())
    }

    fn check(&mut self, keyword: Span) -> Parse<()> {
        self.owner = Owner::Check;
        let cursor = &mut self.cursor;
        let mut before = Cursor::clone(cursor);
        let mut formula = formula::formula(cursor);
        before.heeds_later_keywords = formula.is_err();
        let start = if before.at_item_boundary() { keyword.end } else { before.current.span.start };
        if formula.is_err() {
            *cursor = before;
            formula = formula::formula(cursor);
        }
        cursor.skip_to_item_boundary();
        let formula_span = Span { start, end: cursor.previous.span.end };
        let mut check = Check { formula_span, span: keyword, ..Check::default() };
        let outcome = formula.map(|formula| check.formula = Some(formula));
        self.document.checks.push(check);
        outcome
    }

    fn setting<T>(
        &mut self,
        keyword: Span,
        read: fn(&mut Cursor) -> Parse<T>,
        place: fn(&mut Check) -> &mut Option<Setting<T>>,
    ) -> Parse<()> {
        let name = self.cursor.previous.text;
        let check = self.document.checks.last_mut().filter(|_| self.owner == Owner::Check);
        let Some(place) = check.map(place) else {
            bail!(keyword, "`{name}` goes right below a check");
        };
        if place.is_some() {
            bail!(keyword, "this check already sets its {name}");
        }
        let value = read(&mut self.cursor)?;
        self.cursor.expect_line_end()?;
        *place = Some(Setting { value, span: self.cursor.span_from(keyword) });
        Ok(())
    }
}

fn engine(cursor: &mut Cursor) -> Parse<Engine> {
    let engines = [
        ("auto", Engine::Auto),
        ("sat", Engine::Sat),
        ("exact", Engine::Exact),
        ("paper", Engine::Paper),
    ];
    let error = cursor.expected("`auto`, `sat`, `exact` or `paper`");
    match engines.into_iter().find(|(name, _)| cursor.take_keyword(name)) {
        Some((_, engine)) => Ok(engine),
        None => Err(error.with_nearest(cursor.current.text, engines.map(|(name, _)| name))),
    }
}

fn paths(cursor: &mut Cursor) -> Parse<Paths> {
    match () {
        () if cursor.take_keyword("fair") => Ok(Paths::Fair),
        () if cursor.take_keyword("all") => Ok(Paths::All),
        () => Err(cursor.expected("`fair` or `all`")),
    }
}

fn prophecy(cursor: &mut Cursor) -> Parse<ProphecyChoice> {
    if cursor.next.starts_line && cursor.take_keyword("auto") {
        return Ok(ProphecyChoice::Auto);
    }
    if cursor.next.starts_line && cursor.take_keyword("none") {
        return Ok(ProphecyChoice::None);
    }
    if !cursor.current.starts_line && cursor.take_keyword("model") {
        return Ok(ProphecyChoice::Model(cursor.expect_name("the prophecy automaton's name")?));
    }
    let mut formulas = vec![body::expression(cursor)?];
    while cursor.take_mark(',') {
        formulas.push(body::expression(cursor)?);
    }
    Ok(ProphecyChoice::Formulas(formulas))
}
