//! Searching over the bound of a query, and naming it.

use super::run::Stop;

/// The least length that passes, given one that fails, a greater one that passes, and that every
/// length above a passing one passes.
pub fn bisect(
    mut failing: usize,
    mut passing: usize,
    mut passes: impl FnMut(usize) -> Result<bool, Stop>,
) -> Result<usize, Stop> {
    while passing - failing > 1 {
        let middle = failing.midpoint(passing);
        *(if passes(middle)? { &mut passing } else { &mut failing }) = middle;
    }
    Ok(passing)
}

pub fn states(count: usize) -> String {
    format!("{count} state{}", if count == 1 { "" } else { "s" })
}
