//! The lines that specifications add to their model, and whether the model can bear them.

use crate::base::{Budget, joined};
use crate::model::smv::explore::{Paths, list};
use crate::model::smv::reading::Reading;
use std::{collections::BTreeMap, sync::Arc};

/// The declaration of a name for a part of a specification.
pub struct Addition {
    /// Where its module ends.
    pub at: u32,
    pub line: String,
    /// As a formula reads it.
    pub name: Arc<str>,
    /// Whether it might lack a value in some state.
    pub can_fail: bool,
}

/// Each line once, by where it goes.
pub fn by_place<'a>(all: impl Iterator<Item = &'a Addition>) -> BTreeMap<u32, Vec<String>> {
    let mut places = BTreeMap::<u32, Vec<String>>::new();
    for Addition { at, line, .. } in all {
        let lines = places.entry(*at).or_default();
        if !lines.contains(line) {
            lines.push(line.clone());
        }
    }
    places
}

/// For each specification's additions, whether one lacks a value in a reachable state.
/// In doubt the answer is no, and the check will show the fault.
pub fn find_partial(source: &str, needs: &[Vec<Addition>], budget: &Budget) -> Vec<bool> {
    let fails = |additions: &[Vec<Addition>]| {
        let risky = Vec::from_iter(additions.iter().flatten().filter(|it| it.can_fail));
        !risky.is_empty() && have_values(source, &risky, budget) == Some(false)
    };
    let is_any_to_blame = fails(needs) && have_values(source, &[], budget) == Some(true);
    needs.chunks(1).map(|own| is_any_to_blame && fails(own)).collect()
}

/// `None` if the budget runs out, or the model is too large to list.
fn have_values(source: &str, additions: &[&Addition], budget: &Budget) -> Option<bool> {
    let mut text = source.to_owned();
    for (&at, lines) in by_place(additions.iter().copied()).iter().rev() {
        text.insert_str(at as usize, &format!("\n{}\n", joined(lines, "\n")));
    }
    let listed = Reading::new(&text, budget)
        .and_then(|reading| list(&reading.system, Paths::All, budget, &|_| true, &mut Vec::new()));
    match listed {
        Ok(kripke) => {
            let is_listed =
                |it: &&Addition| kripke.variables.iter().any(|has| *has.name() == it.name);
            Some(additions.iter().all(is_listed))
        }
        Err(error) => (!error.is_exhaustion && !error.is_past_limit).then_some(false),
    }
}
