//! NuSMV models, read into Kripke structures with the semantics of the NuSMV manual.
//!
//! The text is parsed, its modules and arrays are written out, and its expressions are compiled to
//! a small program. A search then lists the reachable states, and those on no trace are dropped.
//! An input variable becomes part of the state that its transition leaves, as in NuSMV's own LTL.

mod bounds;
mod column;
mod compile;
mod constants;
mod declaration;
mod domain;
mod explore;
mod expression;
mod lexer;
mod lower;
mod machine;
mod names;
mod nodes;
mod odometer;
mod operators;
mod parser;
mod places;
mod program;
mod reduce;
mod sets;
mod shapes;
mod solve;
mod step;
mod store;
mod structure;
mod syntax;
mod system;
#[cfg(test)]
mod tests;

use super::kripke::Kripke;
use crate::base::{budget::Budget, diagnostic::Diagnostic};

/// Enumerates the reachable states of `source`. Spans are counted from the start of `source`.
pub fn load(
    source: &str,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Kripke, Diagnostic> {
    let modules = parser::parse(source, warnings)?;
    let (system, program) = system::System::compile(&modules, budget)?;
    let machine = &mut machine::Machine::new(program);
    let reachable = explore::explore(&system, machine, budget)?;
    structure::Builder { system: &system, machine, budget, warnings }.build(reachable)
}

/// Whether the text opens as a NuSMV model does, or as one with a slip that the parser will name.
pub fn is_model(text: &str) -> bool {
    let is_foreign = |line: &&str| {
        line.trim().is_empty()
            || line.trim_start().starts_with(['#', '@'])
            || line.trim_start().starts_with("//")
    };
    let skipped = text.split_inclusive('\n').take_while(is_foreign).map(str::len).sum();
    lexer::token_at(text, skipped).text.eq_ignore_ascii_case("MODULE")
}
