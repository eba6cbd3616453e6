//! Whether NuSMV itself would accept a model's text. We read more than it does, and it also finds
//! fault with states that cannot be reached. In doubt the answer is no.

mod grammar;
mod totality;

pub use grammar::is_reserved;

use super::{System, commented_out, reading::Reading, syntax::Role};
use crate::base::Budget;

/// The largest integer that NuSMV reads. The least is its negation.
pub const LARGEST_INTEGER: i64 = i32::MAX as i64;

/// Why NuSMV might refuse a text, as a clause.
type Objection = &'static str;

/// The text as NuSMV accepts it. Its specifications are commented out, since we do not check that
/// they are well formed.
pub fn text_for_nusmv(source: &str, budget: &Budget) -> Result<String, Objection> {
    let reading = Reading::new(source, budget).map_err(|_| "it has an error")?;
    grammar::vet(source, &reading)?;
    reading.system.leniency.map_or(Ok(()), Err)?;
    let System { compassion, variables, .. } = &reading.system;
    if !compassion.is_empty() && variables.iter().any(|variable| variable.role == Role::Input) {
        return Err("NuSMV can misjudge `COMPASSION` beside inputs or processes");
    }
    totality::vet(&reading.system)?;
    let (mut text, mut copied) = (String::new(), 0);
    for &(_, span) in reading.modules.iter().flat_map(|module| &module.specifications) {
        text += &source[copied..span.start as usize];
        text += &commented_out(source, span);
        copied = span.end as usize;
    }
    Ok(text + &source[copied..])
}
