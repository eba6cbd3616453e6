//! Complementation, by the cheapest construction that is right for the automaton's [`Class`].
//!
//! Each follows all runs of the automaton at once, and so has one successor for each letter.

mod breakpoints;
mod runs;
mod safra;
mod subsets;

use super::{automaton::Automaton, class::Class, context::Context, formula::Formula};
use crate::base::budget::Exhausted;
use fixedbitset::FixedBitSet;
use runs::Runs;

/// An automaton to be complemented.
pub struct Operand {
    pub automaton: Box<dyn Automaton>,
    pub class: Class,
    /// For each state, others that simulate it and that it does not simulate. Empty if not known.
    pub betters: Vec<FixedBitSet>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Construction {
    Subsets,
    Breakpoints,
    Safra,
}

impl Construction {
    pub fn cheapest_for(class: Class) -> Self {
        match class {
            Class { safety: true, .. } | Class { guarantee: true, .. } => Self::Subsets,
            Class { persistence: true, .. } => Self::Breakpoints,
            _ => Self::Safra,
        }
    }

    /// The complement of `operand`, the automaton of `formula`, whose quantifiers bind `traces`.
    pub fn apply(
        self,
        context: &mut Context,
        traces: &[usize],
        formula: Formula,
        operand: Operand,
    ) -> Result<Box<dyn Automaton>, Exhausted> {
        let means = match self {
            Self::Subsets => "subsets",
            Self::Breakpoints => "breakpoints",
            Self::Safra => "Safra trees",
        };
        let step =
            format!("complementing the automaton for {} with {means}", context.names(traces));
        let must_die_out = !operand.class.guarantee;
        let runs = Runs::new(context, formula, operand, step)?;
        Ok(match self {
            Self::Subsets => Box::new(subsets::Subsets::new(context, runs, must_die_out)),
            Self::Breakpoints => Box::new(breakpoints::Breakpoints::new(context, runs)),
            Self::Safra => Box::new(safra::Safra::new(context, runs)),
        })
    }
}
