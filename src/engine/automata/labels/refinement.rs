//! Numbers for the states of a model, equal where a formula cannot tell the states apart.
//!
//! Labels count up from 0, in the order in which the states first show them.

use crate::{base::Interner, model::kripke::StateId};

pub struct Labels {
    pub at_start: Vec<u32>,
    /// Often much coarser, since many formulas compare inputs or secrets only at the start.
    pub later: Vec<u32>,
}

/// Tells apart the states that have one label but different codes.
pub fn refine(labels: &mut [u32], codes: impl Iterator<Item = u32> + Clone) {
    let span = |largest: Option<u32>| largest.map_or(0, |largest| largest as usize + 1);
    let (label_span, code_span) = (span(labels.iter().copied().max()), span(codes.clone().max()));
    if label_span.saturating_mul(code_span) > 4 * labels.len() {
        let mut pairs = Interner::<u32, _>::default();
        return labels
            .iter_mut()
            .zip(codes)
            .for_each(|(label, code)| *label = pairs.intern((*label, code)));
    }
    let (mut numbers, mut count) = (vec![u32::MAX; label_span * code_span], 0);
    for (label, code) in labels.iter_mut().zip(codes) {
        let number = &mut numbers[*label as usize * code_span + code as usize];
        if *number == u32::MAX {
            (*number, count) = (count, count + 1);
        }
        *label = *number;
    }
}

/// For each label, the first state that has it.
pub fn examples(labels: &[u32]) -> Vec<StateId> {
    let mut examples = Vec::new();
    for (state, &label) in (0..).zip(labels) {
        if label as usize == examples.len() {
            examples.push(state);
        }
    }
    examples
}
