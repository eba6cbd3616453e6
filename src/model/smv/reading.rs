//! From a model's text to its transition system.

use super::compile::System;
use super::syntax::{DoubleDash, Module, SmvResult, has_joined_dashes, lexeme_at, parse};
use crate::base::{Budget, Diagnostic, Span};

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
    /// `a--b` is one name in a model that declares such a name. In any other, `--` starts a comment.
    pub fn new(source: &'a str, budget: &Budget) -> SmvResult<Self> {
        let with = |dashes| {
            let modules = parse(source, dashes)?;
            Ok(Self { system: System::compile(&modules, budget)?, modules, dashes })
        };
        if !has_joined_dashes(source) {
            return with(DoubleDash::StartsComment);
        }
        let as_names: SmvResult<Self> = with(DoubleDash::ContinuesName);
        if as_names.as_ref().is_ok_and(Self::declares_dashes) {
            return as_names;
        }
        match (with(DoubleDash::StartsComment), as_names) {
            (Ok(reading), _) | (_, Ok(reading)) => Ok(reading),
            // The reading that gets further is the likelier one.
            (Err(one), Err(other)) => {
                Err(if other.span.start > one.span.end { other } else { one })
            }
        }
    }

    fn declares_dashes(&self) -> bool {
        let names = self.system.readable_variables();
        names.iter().map(|each| &each.0).chain(&self.system.symbols).any(|name| name.contains("--"))
    }
}

pub fn read(source: &str, budget: &Budget, warnings: &mut Vec<Diagnostic>) -> SmvResult<System> {
    let Reading { modules, system, .. } = Reading::new(source, budget)?;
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
