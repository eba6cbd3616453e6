//! Edits to a document's title, models and checks.

use super::{
    revision::{fresh_name, usable_name},
    splice::Splicer,
};
use crate::{
    base::diagnostic::Span,
    logic::{print_name, quote},
    text::document::{
        Check, Document, Lexer, ProphecyChoice, Setting, TokenKind, WrittenModel, model_indices,
    },
};

/// Models and checks are indices into the document's.
#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    Title(String),
    AddModel,
    RenameModel(usize, String),
    CopyModel(usize),
    RemoveModel(usize),
    /// Puts this text in the place of the model's.
    ReplaceModel(usize, String),
    AddCheck,
    CopyCheck(usize),
    RemoveCheck(usize),
    /// In a document with no checks, this adds one.
    Formula(usize, String),
    /// Makes a trace of a check range over a model.
    Assign {
        check: usize,
        trace: usize,
        model: usize,
    },
    /// Exchanges the models of this check's two quantifiers.
    SwapModels(usize),
    /// What follows the keyword. `auto` takes the line away.
    Engine(usize, String),
    Prophecy(usize, String),
}

pub fn apply(text: &str, document: &Document, edit: &Edit) -> Result<String, String> {
    let mut editor = Editor { splicer: Splicer::new(text), document };
    let (models, checks) = (&document.models, &document.checks);
    match edit {
        Edit::Title(title) => editor.set_title(title),
        Edit::AddModel => {
            let name = editor.fresh_model_name(models.last().map_or("K1", |last| &last.name.text));
            editor.add_model(&format!("model {name} {{\n}}"));
        }
        Edit::RenameModel(model, name) => editor.rename_model(&models[*model], name)?,
        Edit::CopyModel(model) => {
            let WrittenModel { name, span, .. } = &models[*model];
            let body = &text[name.span.end as usize..span.end as usize];
            editor.add_model(&format!("model {}{body}", editor.fresh_model_name(&name.text)));
        }
        Edit::RemoveModel(model) => {
            editor.spell_out_models();
            editor.splicer.remove_item(extent(&models[*model]).range());
        }
        Edit::ReplaceModel(model, new) => editor.splicer.replace(models[*model].span.range(), new),
        Edit::AddCheck => editor.append("check"),
        Edit::CopyCheck(check) => editor.append(&text[checks[*check].span.range()]),
        Edit::RemoveCheck(check) => editor.splicer.remove_item(checks[*check].span.range()),
        Edit::Formula(check, formula) => editor.set_formula(checks.get(*check), formula),
        Edit::Assign { check, trace, model } => {
            let binder = checks[*check].formula.as_ref().map(|formula| &formula.prefix[*trace]);
            let name = print_name(&models[*model].name.text);
            match binder.map(|binder| (&binder.trace, &binder.model)) {
                Some((_, Some(old))) => editor.splicer.replace(old.span.range(), &name),
                Some((trace, None)) => {
                    editor.splicer.insert(trace.span.end as usize, format!(" in {name}"))
                }
                None => {}
            }
        }
        Edit::SwapModels(check) => {
            let prefix = checks[*check].formula.iter().flat_map(|formula| &formula.prefix);
            if let [a, b] =
                prefix.filter_map(|binder| binder.model.as_ref()).collect::<Vec<_>>()[..]
            {
                editor.splicer.replace(a.span.range(), &print_name(&b.text));
                editor.splicer.replace(b.span.range(), &print_name(&a.text));
            }
        }
        Edit::Engine(check, value) => {
            let check = &checks[*check];
            editor.set(check, check.engine.as_ref().map(|line| line.span), "engine", value);
        }
        Edit::Prophecy(check, value) => {
            let check = &checks[*check];
            editor.set(check, check.prophecy.as_ref().map(|line| line.span), "prophecy", value);
        }
    }
    Ok(editor.splicer.finish())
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

struct Editor<'a> {
    splicer: Splicer<'a>,
    document: &'a Document,
}

impl Editor<'_> {
    fn set_title(&mut self, title: &str) {
        let gap = if self.document.notes.is_empty() { "\n\n" } else { "\n" };
        match &self.document.title {
            Some(old) => self.splicer.replace(old.span.range(), &quote(title)),
            None => self.splicer.insert(0, format!("title {}{gap}", quote(title))),
        }
    }

    fn append(&mut self, item: &str) {
        let text = self.splicer.text;
        let line_breaks = text.len() - text.trim_end_matches('\n').len();
        let gap = if text.is_empty() { 0 } else { 2_usize.saturating_sub(line_breaks) };
        self.splicer.insert(text.len(), format!("{}{item}\n", "\n".repeat(gap)));
    }

    fn fresh_model_name(&self, like: &str) -> String {
        let name = fresh_name(like, |name| self.document.model_index(name).is_some());
        print_name(&name).into_owned()
    }

    fn add_model(&mut self, text: &str) {
        self.spell_out_models();
        match self.document.models.last() {
            Some(last) => {
                let at = self.splicer.after_comment(extent(last).end as usize);
                self.splicer.insert(at, format!("\n\n{text}"));
            }
            None => self.append(text),
        }
    }

    /// A quantifier with no `in` picks its model by counting them, so says which before that changes.
    fn spell_out_models(&mut self) {
        for check in &self.document.checks {
            let Some(formula) = &check.formula else { continue };
            let indices = model_indices(self.document, check, formula).unwrap_or_default();
            for (binder, index) in formula.prefix.iter().zip(indices) {
                if binder.model.is_none() {
                    let name = print_name(&self.document.models[index].name.text);
                    self.splicer.insert(binder.trace.span.end as usize, format!(" in {name}"));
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
        for check in &self.document.checks {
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
            if let Some(Setting { value: ProphecyChoice::Model(automaton), .. }) = &check.prophecy
                && *automaton == model.name
            {
                mentions.push(automaton.span);
            }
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

    fn set(&mut self, check: &Check, written: Option<Span>, keyword: &str, value: &str) {
        let value = on_one_line(value);
        match (written, value.is_empty() || value == "auto") {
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
