//! What a model's text says of one state, or of one step. The evaluators that list a model say it.

use crate::base::{Budget, Diagnostic};
use crate::model::kripke::Value;

/// A state is given by the code of each of its circuit's registers. Spans count from the start of the text.
pub trait Semantics {
    /// With no source, whether the state is initial. An error is one of the model, at this move.
    fn is_move(
        &mut self,
        from: Option<&[u64]>,
        to: &[u64],
        budget: &Budget,
    ) -> Result<bool, Diagnostic>;

    fn facts(&mut self, state: &[u64], budget: &Budget) -> Result<StateFacts, Diagnostic>;

    /// One for each of the model's variables.
    fn readings(&self) -> Vec<Reading>;
}

pub struct StateFacts {
    /// One for each of the model's variables. A definition may have none.
    pub values: Vec<Result<Value, Diagnostic>>,
    /// Whether it lies in each fairness set.
    pub fairness: Vec<bool>,
    /// Whether it requests and whether it grants, for each constraint of compassion.
    pub compassion: Vec<[bool; 2]>,
}

pub struct Reading {
    /// What a formula may compare the variable with, though no state at hand has it.
    pub known_values: Vec<Value>,
    pub is_auxiliary: bool,
}
