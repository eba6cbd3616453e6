//! How a question is to be checked.

use super::sizing::MOST_STATES_LISTED;
use crate::{logic::Expr, model::kripke::Kripke};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Which techniques may be used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Engine {
    /// The verdict from whichever has it first, and the witness from the SAT solver where it can.
    #[default]
    Auto,
    /// The paper's encodings, pruned by graph searches, on the SAT solver. They may run out.
    Sat,
    /// No SAT solver, unless a model is too large to list.
    Exact,
    /// The paper's encodings as printed, with no search ahead of the SAT solver. They may run out.
    Paper,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Prophecy<M = Kripke> {
    /// The least lookahead that gives a simulation, or else formulas that give a strategy.
    #[default]
    Auto,
    None,
    /// Each reads only the outer block. Each is a Boolean formula, or a term under a run of `X`s:
    /// `X X n` foretells the value of `n`.
    Formulas {
        formulas: Vec<Expr>,
        text: String,
    },
    /// A drawn automaton. It may lose traces: nothing has checked that yet.
    Automaton {
        name: Arc<str>,
        model: Arc<M>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Settings<M = Kripke> {
    pub engine: Engine,
    pub prophecy: Prophecy<M>,
    /// Whether to look for the smallest witness once the verdict is known.
    pub minimize: bool,
    /// Whether to look for a proof of a verdict that comes without one.
    pub prove: bool,
    /// Queries with at most this many clauses are reported with their clauses. 0 reports none.
    pub keep_clauses: usize,
    /// A model with more states is checked as a circuit first.
    pub most_states_listed: usize,
}

impl<M> Prophecy<M> {
    /// The same, with its automaton converted if it has one.
    pub fn with_model<N, E>(
        &self,
        convert: impl FnOnce(&M) -> Result<Arc<N>, E>,
    ) -> Result<Prophecy<N>, E> {
        Ok(match self {
            Self::Auto => Prophecy::Auto,
            Self::None => Prophecy::None,
            Self::Formulas { formulas, text } => {
                Prophecy::Formulas { formulas: formulas.clone(), text: text.clone() }
            }
            Self::Automaton { name, model } => {
                Prophecy::Automaton { name: name.clone(), model: convert(model)? }
            }
        })
    }
}

impl<M> Default for Settings<M> {
    fn default() -> Self {
        Self {
            engine: Engine::Auto,
            prophecy: Prophecy::Auto,
            minimize: true,
            prove: true,
            keep_clauses: 0,
            most_states_listed: MOST_STATES_LISTED,
        }
    }
}
