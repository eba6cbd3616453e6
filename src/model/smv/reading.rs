//! From a model's text to its transition system.

use super::compile::System;
use super::syntax::{DoubleDash, Module, SmvResult, has_joined_dashes, lexeme_at, parse};
use crate::base::{Budget, Diagnostic, Span};
use std::sync::Arc;

/// Whether the text opens as a NuSMV model does, or as one with a slip that the parser will name.
pub fn is_model(text: &str) -> bool {
    let is_foreign = |line: &&str| {
        line.trim().is_empty()
            || line.trim_start().starts_with(['#', '@'])
            || line.trim_start().starts_with("//")
    };
    let skipped = text.split_inclusive('\n').take_while(is_foreign).map(str::len).sum();
    lexeme_at(text, skipped, DoubleDash::StartsComment).text.eq_ignore_ascii_case("MODULE")
}

pub struct Reading<'a> {
    pub modules: Vec<Module<'a>>,
    pub system: System,
    pub dashes: DoubleDash,
}

impl<'a> Reading<'a> {
    /// `a--b` is one name only in a model that makes no sense with a comment there.
    pub fn new(source: &'a str, budget: &Budget) -> SmvResult<Self> {
        match Self::with(source, DoubleDash::StartsComment, budget) {
            Err(one) if has_joined_dashes(source) => {
                // The reading that gets further is the likelier one.
                Self::with(source, DoubleDash::ContinuesName, budget)
                    .map_err(|other| if other.span.start > one.span.end { other } else { one })
            }
            reading => reading,
        }
    }

    fn with(source: &'a str, dashes: DoubleDash, budget: &Budget) -> SmvResult<Self> {
        let modules = parse(source, dashes)?;
        Ok(Self { system: System::compile(&modules, budget)?, modules, dashes })
    }

    fn name_with_dashes(&self) -> Option<Arc<str>> {
        let names = self.system.readable_variables().into_iter().map(|each| each.0);
        names.chain(self.system.symbols.iter().cloned()).find(|name| name.contains("--"))
    }
}

pub fn read(source: &str, budget: &Budget, warnings: &mut Vec<Diagnostic>) -> SmvResult<System> {
    let Reading { modules, system, dashes } = Reading::new(source, budget)?;
    if dashes == DoubleDash::StartsComment && has_joined_dashes(source) {
        let as_names = Reading::with(source, DoubleDash::ContinuesName, budget);
        if let Some(name) = as_names.ok().and_then(|reading| reading.name_with_dashes()) {
            let message = format!("`--` starts a comment here, but NuSMV reads the name `{name}`");
            let help = "put a blank before a comment, or quotes round a name";
            warnings.push(Diagnostic::warning(system.span, message).with_help(help));
        }
    }
    for Module { name, error, .. } in &modules {
        warnings.extend(error.iter().map(|error| {
            let message = format!("the unused module `{name}` is skipped: {}", error.message);
            Diagnostic::warning(error.span, message)
        }));
    }
    let mut specifications = modules.iter().flat_map(|module| &module.specifications);
    if let Some(&(keyword, span)) = specifications.next() {
        let message = match specifications.count() {
            0 => "this specification is skipped".to_owned(),
            more => format!("this specification is skipped, and {more} more"),
        };
        let keyword = Span { end: span.start + keyword.len() as u32, ..span };
        let help = "a file's own specifications are checked when it is opened with no formula";
        warnings.push(Diagnostic::warning(keyword, message).with_help(help));
    }
    Ok(system)
}
