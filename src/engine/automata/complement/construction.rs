//! Picks the cheapest construction that is right for an automaton's [`Class`].

use super::operand::{Operand, OperandSteps};
use super::{breakpoints::BreakpointComplement, safra::SafraComplement, subsets::SubsetComplement};
use crate::base::Budgeted;
use crate::engine::automata::formula::{Class, FormulaId};
use crate::engine::automata::{automaton::Automaton, context::Context};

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
        formula: FormulaId,
        operand: Operand,
    ) -> Budgeted<Box<dyn Automaton>> {
        let means = match self {
            Self::Subsets => "subsets",
            Self::Breakpoints => "breakpoints",
            Self::Safra => "Safra trees",
        };
        let step =
            format!("complementing the automaton for {} with {means}", context.names(traces));
        let must_die_out = !operand.class.guarantee;
        let runs = OperandSteps::new(context, formula, operand, step)?;
        Ok(match self {
            Self::Subsets => Box::new(SubsetComplement::new(context, runs, must_die_out)),
            Self::Breakpoints => Box::new(BreakpointComplement::new(context, runs)),
            Self::Safra => Box::new(SafraComplement::new(context, runs)),
        })
    }
}
