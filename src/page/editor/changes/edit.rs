//! Edits to a document's title, models and checks.

use super::revision::{fresh_name, usable_name};
use super::splice::Splicer;
use crate::base::{Idx, Span, indices};
use crate::engine::Verdict;
use crate::logic::{Notation, Timing, print_name, quote};
use crate::text::document::{
    Binder, Check, Document, Formula, Lexer, Setting, TokenKind, WrittenModel, quantified_models,
};

indices! {
    /// A model's place among the document's.
    pub struct ModelIndex;
}

/// An edit of a check applies to the chosen one.
#[derive(Clone)]
pub enum Edit {
    Title(String),
    AddModel,
    RenameModel(ModelIndex, String),
    CopyModel(ModelIndex),
    RemoveModel(ModelIndex),
    /// Puts this text in the place of the model's.
    ReplaceModel(ModelIndex, String),
    /// With this formula, which may be empty.
    AddCheck(String),
    CopyCheck,
    RemoveCheck,
    /// In a document with no checks, this adds one.
    Formula(String),
    /// Makes the trace at this place in the prefix range over the model.
    Assign(usize, ModelIndex),
    /// Exchanges the models of the two quantifiers.
    SwapModels,
    /// Adds that clause to the formula.
    UpToStuttering,
    /// Puts each text in the place of its span.
    Respell(Vec<(Span, String)>),
    /// What follows the keyword. `auto` takes the line away.
    Engine(String),
    Prophecy(String),
    Predict(Verdict),
}

pub fn apply(text: &str, document: &Document, check: usize, edit: &Edit) -> Result<String, String> {
    let mut writer = DocumentWriter { splicer: Splicer::new(text), document };
    let model = |index: &ModelIndex| &document.models[index.index()];
    let check = document.checks.get(check);
    let prefix = check.map_or(&[][..], Check::prefix);
    match (edit, check) {
        (Edit::Title(title), _) => writer.set_title(title),
        (Edit::AddModel, _) => {
            let like = document.models.last().map_or("K1", |last| &last.name.text);
            writer.add_model(like, " {\n}");
        }
        (Edit::RenameModel(index, name), _) => writer.rename_model(model(index), name)?,
        (Edit::CopyModel(index), _) => {
            let WrittenModel { name, span, .. } = model(index);
            writer.add_model(&name.text, &text[name.span.end as usize..span.end as usize]);
        }
        (Edit::RemoveModel(index), _) => {
            writer.spell_out_models();
            writer.splicer.remove_item(extent(model(index)).range());
        }
        (Edit::ReplaceModel(index, new), _) => {
            writer.splicer.replace(model(index).span.range(), new)
        }
        (Edit::AddCheck(formula), _) => writer.set_formula(None, formula),
        (Edit::Respell(changes), _) => {
            changes.iter().for_each(|(span, new)| writer.splicer.replace(span.range(), new))
        }
        (Edit::Formula(formula), _) => writer.set_formula(check, formula),
        (_, None) => {}
        (Edit::CopyCheck, Some(check)) => writer.append(&text[check.span.range()]),
        (Edit::RemoveCheck, Some(check)) => writer.splicer.remove_item(check.span.range()),
        (Edit::Assign(trace, index), _) => {
            prefix.get(*trace).inspect(|binder| writer.assign(binder, &model(index).name.text));
        }
        (Edit::SwapModels, _) => {
            if let [a, b] = prefix
                && let (Some(first), Some(second)) = (&a.model, &b.model)
            {
                writer.assign(a, &second.text);
                writer.assign(b, &first.text);
            }
        }
        (Edit::UpToStuttering, Some(check)) => writer.add_stuttering_clause(check),
        (Edit::Engine(value), Some(check)) => writer.set(check, &check.engine, "engine", value),
        (Edit::Predict(verdict), Some(check)) => {
            writer.set(check, &check.prediction, "predict", verdict.word())
        }
        (Edit::Prophecy(value), Some(check)) => {
            writer.set(check, &check.prophecy, "prophecy", value)
        }
    }
    Ok(writer.splicer.finish())
}

/// Text from the document or from a field, on one line and without comments.
pub fn on_one_line(text: &str) -> String {
    let (mut line, mut end) = (String::new(), 0);
    for token in Lexer::new(text).filter(|token| token.kind != TokenKind::Comment) {
        if !line.is_empty() {
            line += if token.starts_line { " " } else { &text[end..token.span.start as usize] };
        }
        line += token.text;
        end = token.span.end as usize;
    }
    line
}

/// The model with the notes below it.
fn extent(model: &WrittenModel) -> Span {
    let end = model.notes.iter().map(|note| note.span.end).fold(model.span.end, u32::max);
    Span { end, ..model.span }
}

struct DocumentWriter<'a> {
    splicer: Splicer<'a>,
    document: &'a Document,
}

impl DocumentWriter<'_> {
    fn set_title(&mut self, title: &str) {
        let gap = if self.document.notes.is_empty() { "\n\n" } else { "\n" };
        match &self.document.title {
            Some(old) => self.splicer.replace(old.span.range(), &quote(title)),
            None => self.splicer.insert(0, format!("title {}{gap}", quote(title))),
        }
    }

    /// After the last quantifier's full stop. A formula that has none there is written out anew.
    fn add_stuttering_clause(&mut self, check: &Check) {
        let (Some(formula), Some(last)) = (&check.formula, check.prefix().last()) else { return };
        let (start, timing) =
            (last.model.as_ref().unwrap_or(&last.trace).span.end as usize, Timing::UpToStuttering);
        if self.splicer.text[start..].starts_with('.') {
            self.splicer.insert(start + 1, format!(" {}", timing.clause().trim_end()));
        } else {
            self.set_formula(
                Some(check),
                &Formula { timing, ..formula.clone() }.print(Notation::Ascii),
            );
        }
    }

    fn append(&mut self, item: &str) {
        let text = self.splicer.text;
        let line_breaks = text.len() - text.trim_end_matches('\n').len();
        let gap = if text.is_empty() { 0 } else { 2_usize.saturating_sub(line_breaks) };
        self.splicer.insert(text.len(), format!("{}{item}\n", "\n".repeat(gap)));
    }

    /// Its name counts on from `like`.
    fn add_model(&mut self, like: &str, body: &str) {
        let name = fresh_name(like, |name| self.document.model_index(name).is_some());
        let text = format!("model {}{body}", print_name(&name));
        self.spell_out_models();
        match self.document.models.last() {
            Some(last) => {
                let at = self.splicer.after_comment(extent(last).end as usize);
                self.splicer.insert(at, format!("\n\n{text}"));
            }
            None => self.append(&text),
        }
    }

    fn assign(&mut self, binder: &Binder, model: &str) {
        let name = print_name(model);
        match &binder.model {
            Some(old) => self.splicer.replace(old.span.range(), &name),
            None => self.splicer.insert(binder.trace.span.end as usize, format!(" in {name}")),
        }
    }

    /// Writes out each `in` that was left out, since its default depends on the number of models.
    fn spell_out_models(&mut self) {
        for check in self.document.checks.iter().filter(|check| check.tried_on.is_none()) {
            for (binder, index) in quantified_models(self.document, check) {
                if binder.model.is_none() {
                    self.assign(binder, &self.document.models[index].name.text);
                }
            }
        }
    }

    fn rename_model(&mut self, model: &WrittenModel, typed: &str) -> Result<(), String> {
        let name = usable_name(typed, "A model")?;
        if *model.name.text != *name && self.document.model_index(&name).is_some() {
            return Err(format!("There is already a model named {name}."));
        }
        let mut mentions = vec![model.name.span];
        mentions.extend(
            self.document.exercise_mentions().filter(|it| **it == model.name).map(|it| it.span),
        );
        for check in self.document.written_checks() {
            // Read from the tokens, so that it follows into a formula that is only half typed.
            let start = check.formula_span.start as usize;
            let tokens: Vec<_> = Lexer::new(&self.splicer.text[check.formula_span.range()])
                .filter(|token| token.kind != TokenKind::Comment)
                .collect();
            for pair in tokens.windows(2) {
                let follows_in = pair[0].is_keyword("in") || pair[0].kind == TokenKind::Mark('∈');
                if follows_in && pair[1].is_name() && pair[1].name() == *model.name.text {
                    let range = pair[1].span.range();
                    mentions.push(Span::new(start + range.start, start + range.end));
                }
            }
            mentions.extend(
                check.automaton().filter(|&name| *name == model.name).map(|name| name.span),
            );
        }
        for span in mentions {
            self.splicer.replace(span.range(), &print_name(&name));
        }
        Ok(())
    }

    fn set_formula(&mut self, check: Option<&Check>, typed: &str) {
        let formula = format!(" {}", on_one_line(typed));
        match check {
            Some(check) => {
                let range =
                    check.span.start as usize + "check".len()..check.formula_span.end as usize;
                self.splicer.replace(range, formula.trim_end());
            }
            None => self.append(format!("check{formula}").trim_end()),
        }
    }

    fn set<T>(&mut self, check: &Check, line: &Option<Setting<T>>, keyword: &str, value: &str) {
        let value = on_one_line(value);
        match (line.as_ref().map(|line| line.span), value.is_empty() || value == "auto") {
            (Some(span), true) => self.splicer.remove_statement(span.range()),
            (Some(span), false) => {
                self.splicer.replace(span.range(), &format!("{keyword} {value}"))
            }
            (None, true) => {}
            (None, false) => {
                let at = self.splicer.after_comment(check.formula_span.end as usize);
                self.splicer.insert(at, format!("\n  {keyword} {value}"));
            }
        }
    }
}
