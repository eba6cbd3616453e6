//! Recognises circuits, which other HyperLTL tools read, in order to refuse them by name.

use crate::base::{Diagnostic, Span, is_name_character};
use crate::text::document::is_document;

pub const WHAT_IS_READ: &str =
    "Lockstep reads NuSMV, DOT and AutoHyper's explicit systems and Boolean programs as models";

/// The format's name, with a way to turn it into NuSMV.
fn format_of(text: &str) -> Option<(&'static str, &'static str)> {
    let mut header = text.trim_start().lines().next()?.split_whitespace();
    if header.next() == Some("aag") && header.next().is_some_and(|it| it.parse::<u64>().is_ok()) {
        return Some(("AIGER", "`aigtosmv` converts it"));
    }
    let code = text.lines().map(str::trim).filter(|line| !line.starts_with("--"));
    let mut words = code.flat_map(|line| line.split(|c| !is_name_character(c)));
    let is_verilog = text.contains("endmodule")
        && !is_document(text)
        && !text.lines().any(|line| line.trim_start().starts_with("MODULE "))
        && words.any(|word| word == "module")
        && words.any(|word| word == "endmodule");
    is_verilog.then_some(("Verilog", "Yosys converts it, with `write_smv`"))
}

pub fn is_circuit(text: &str) -> bool {
    format_of(text).is_some()
}

pub fn refuse(text: &str) -> Result<(), Diagnostic> {
    let Some((format, advice)) = format_of(text) else { return Ok(()) };
    let error = Diagnostic::error(Span::default(), format!("this is {format}, which is not read"));
    Err(error.with_help(format!("{WHAT_IS_READ}; {advice}")))
}
