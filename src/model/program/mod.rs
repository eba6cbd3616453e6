//! Programs as models. `parse` reads Lockstep's own small language, and `boolean` AutoHyper's Boolean
//! programs. Both give the instructions of `code`, which `step` carries out and `explore` lists as a
//! Kripke structure. For a large program, `effects` and `circuit` give a circuit, and `replay` checks its
//! witnesses. Read `code.rs` first.

mod boolean;
mod circuit;
mod code;
mod effects;
mod explore;
mod parse;
mod readable;
mod replay;
mod step;
#[cfg(test)]
mod tests;

pub use boolean::{is_boolean_program, read_boolean_program};
pub use circuit::circuit;
pub use code::Program;
pub use explore::list;
pub use parse::{KEYWORDS, read_program};
pub use replay::ProgramSemantics;

use crate::base::Diagnostic;

type Parse<T> = Result<T, Diagnostic>;

/// The variable that says on which line a thread's next step stands. It is 0 once the thread has ended.
pub const LINE: &str = "line";
const HALTED: &str = "halted";

/// The text from its line 1 on, which is the one after the opening quotes if they end their own.
pub fn numbered_part(source: &str) -> &str {
    source.split_once('\n').filter(|(first, _)| first.trim().is_empty()).map_or(source, |it| it.1)
}
