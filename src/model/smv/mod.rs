//! NuSMV models, read into Kripke structures with the semantics of the NuSMV manual.
//!
//! `syntax` parses the text, `compile` makes a transition system of it, and `explore` lists its
//! states. Read them in that order.
//!
//! An input variable becomes part of the state that its transition leaves, as in NuSMV's own LTL.

mod compile;
mod explore;
mod syntax;
#[cfg(test)]
mod tests;

pub use compile::System;
pub use explore::list;
pub use syntax::parse;

/// Whether the text opens as a NuSMV model does, or as one with a slip that the parser will name.
pub fn is_model(text: &str) -> bool {
    let is_foreign = |line: &&str| {
        line.trim().is_empty()
            || line.trim_start().starts_with(['#', '@'])
            || line.trim_start().starts_with("//")
    };
    let skipped = text.split_inclusive('\n').take_while(is_foreign).map(str::len).sum();
    syntax::lexeme_at(text, skipped).text.eq_ignore_ascii_case("MODULE")
}
