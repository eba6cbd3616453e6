//! Adds documents and models to the text that is being put together.

use super::{File, Imported, dot, explicit, hardware, specifications};
use crate::base::{Diagnostic, Order, Span};
use crate::text::document::{
    self, BLOCK_QUOTES, Document, DrawnModel, Name, Parse, QUOTES, quantified_models,
};
use crate::text::formats::drawn::model_text;
use crate::{
    logic::print_name,
    model::{Language, program, smv},
};

#[derive(Default)]
pub struct Assembly {
    pub imported: Imported,
    pub model_names: Vec<String>,
    has_title: bool,
    /// Whether NuSMV files bring their own specifications as checks.
    pub brings_specifications: bool,
}

/// A span of a document, and what replaces it.
type Splice = (Span, String);

pub fn parsed(text: &str) -> Parse<Document> {
    let document::Parsed { document, errors } = document::parse(text);
    errors.into_iter().next().map_or(Ok(document), Err)
}

/// Breaks each run of three quotes, with no byte moved.
fn without_quotes(text: &str) -> String {
    let (mut plain, mut run) = (String::with_capacity(text.len()), 0);
    for character in text.chars() {
        run = if QUOTES.contains(&character) { (run + 1) % 3 } else { 0 };
        plain.push(match character {
            '"' if run == 0 => '\'',
            _ if run == 0 && QUOTES.contains(&character) => '’',
            _ => character,
        });
    }
    plain
}

impl Assembly {
    /// Reserves a name for a model: the wanted one, or that with a number.
    fn claim(&mut self, wanted: &str) -> String {
        let (mut name, mut number) = (wanted.to_owned(), 1);
        while self.model_names.contains(&name) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        self.model_names.push(name.clone());
        name
    }

    /// Copies a document. More models may follow, so its checks come to name theirs.
    pub fn add_document(&mut self, text: &str, file: Option<usize>) -> Parse<()> {
        let document = parsed(text)?;
        let names: Vec<String> =
            document.models.iter().map(|model| self.claim(&model.name.text)).collect();
        let renamed = |name: &Name| -> Option<Splice> {
            let new = &names[document.model_index(&name.text)?];
            (**new != *name.text).then(|| (name.span, print_name(new).into_owned()))
        };
        let mut edits: Vec<Splice> =
            document.models.iter().filter_map(|model| renamed(&model.name)).collect();
        edits.extend(document.exercise_mentions().filter_map(renamed));
        for check in document.written_checks() {
            for (binder, index) in quantified_models(&document, check) {
                let after_trace = Span { start: binder.trace.span.end, ..binder.trace.span };
                edits.extend(match &binder.model {
                    Some(model) => renamed(model),
                    None if check.tried_on.is_some() => None,
                    None => Some((after_trace, format!(" in {}", print_name(&names[index])))),
                });
            }
            edits.extend(check.automaton().and_then(renamed));
        }
        if let Some(title) = &document.title
            && std::mem::replace(&mut self.has_title, true)
        {
            let before = document::Lexer::new(text).take_while(|token| token.span != title.span);
            let keyword = before.filter(|token| token.is_keyword("title")).last();
            edits.extend(keyword.map(|keyword| (keyword.span, "note".to_owned())));
        }
        self.brings_specifications &= document.checks.iter().all(specifications::is_specification);
        if !text.trim().is_empty() {
            self.imported.separate();
            self.copy_edited(text, Span::new(0, text.len()), edits, file);
        }
        Ok(())
    }

    fn copy_edited(&mut self, text: &str, part: Span, mut edits: Vec<Splice>, file: Option<usize>) {
        edits.order_by_key(|(span, _)| span.start);
        edits.push((Span { start: part.end, ..part }, String::new()));
        let mut copied = part.start as usize;
        for (span, replacement) in edits {
            self.imported.copy(&text[copied..span.start as usize], file, copied);
            self.imported.text += &replacement;
            copied = span.end as usize;
        }
        if !self.imported.text.ends_with('\n') {
            self.imported.text.push('\n');
        }
    }

    /// Gives the names of the models that the file holds.
    pub fn add_models(&mut self, file: &File, index: usize) -> Parse<Vec<String>> {
        let mut warnings = Vec::new();
        hardware::refuse(&file.text)?;
        let models = if smv::is_model(&file.text) {
            return Ok(vec![self.add_text(Language::Smv, file, index)]);
        } else if program::is_boolean_program(&file.text) {
            return Ok(vec![self.add_text(Language::BooleanProgram, file, index)]);
        } else if explicit::is_system(&file.text) {
            vec![(String::new(), explicit::read_system(&file.text)?)]
        } else if dot::is_graph(&file.text) {
            dot::read_models(&file.text, &mut warnings)?
        } else {
            return self.add_models_of_document(&file.text, index);
        };
        self.imported.warn(index, warnings);
        let add = |(name, model): &(String, _)| {
            self.add_drawn(if name.is_empty() { file.stem() } else { name }, model, index)
        };
        Ok(models.iter().map(add).collect())
    }

    fn add_text(&mut self, language: Language, file: &File, index: usize) -> String {
        let name = self.claim(file.stem());
        self.imported.separate();
        let opening =
            format!("model {} {} {BLOCK_QUOTES}\n", print_name(&name), language.keywords());
        self.imported.translate(&opening, index, [].into_iter());
        // Three quotes in a row would end the block. These languages have them only in comments.
        let source = without_quotes(file.text.trim_end());
        let own = (self.brings_specifications && language == Language::Smv)
            .then(|| specifications::own_specifications(&source))
            .flatten();
        let edits = own.as_ref().map(|own| specifications::edits(&source, own)).unwrap_or_default();
        self.copy_edited(&source, Span::new(0, source.len()), edits, Some(index));
        self.imported.text += &format!("{BLOCK_QUOTES}\n");
        if let Some(own) = own {
            self.add_specifications(&name, index, &own.specifications);
        }
        name
    }

    fn add_drawn(&mut self, name: &str, model: &DrawnModel, index: usize) -> String {
        let name = self.claim(name);
        let (text, lines) = model_text(&name, &model.states);
        let sources = model.states.iter().map(|state| state.name.span);
        self.imported.separate();
        self.imported.translate(&(text + "\n"), index, lines.into_iter().zip(sources));
        name
    }

    fn add_models_of_document(&mut self, text: &str, index: usize) -> Parse<Vec<String>> {
        let models = if document::is_document(text) { parsed(text)?.models } else { vec![] };
        if models.is_empty() {
            let help = "NuSMV starts with `MODULE`, DOT with `digraph`, an AutoHyper system with \
                        `Variables:`, `AP:` or `aps`, and a drawn model with `model`";
            return Err(
                Diagnostic::error(Span::default(), "this file holds no model").with_help(help)
            );
        }
        let add = |model: &document::WrittenModel| {
            let name = self.claim(&model.name.text);
            let edit = (model.name.span, print_name(&name).into_owned());
            let edits = if *name == *model.name.text { Vec::new() } else { vec![edit] };
            self.imported.separate();
            self.copy_edited(text, model.span, edits, Some(index));
            name
        };
        Ok(models.iter().map(add).collect())
    }
}
