//! Proofs for any body, and their checker.
//!
//! A verdict is a `claim`: one side, the *prover*, can make the body come out its way whatever the
//! *opponent* does. A proof fixes the prover's outermost traces to lassos, and its inner ones by a
//! strategy. What the opponent can still try is a graph of *attacks*: those in `composition`, or with
//! no strategy those in `complement`. An invariant with `ranks` shows that none of them succeeds.
//! The body is read by a plain `tableau`, and not by the one that found the verdict.
//! Read `ranks.rs` first, and then `composition.rs`.

mod answers;
mod claim;
mod complement;
mod composition;
mod ranks;
mod safra;
mod tableau;
#[cfg(test)]
mod tests;
mod unfolding;

pub use claim::Claim;
pub use ranks::{Attacks, MemberId, Promise, RankedInvariant};
pub use safra::{Determinized, TreeId};
pub use tableau::Sets;

use super::{Refusal, Tuple};
use crate::base::{Budget, IndexVec, indices};
use crate::logic::{Expr, Question};
use crate::model::kripke::Path;

#[derive(Clone, Debug, PartialEq)]
pub struct Proof {
    /// For the outer block, if that is the prover's.
    pub lassos: Vec<Path>,
    pub strategy: Option<Strategy>,
    pub invariant: RankedInvariant,
}

indices! {
    pub struct NodeId;
}

/// A machine that reads the moves of the watched traces, and the truth of its prophecies, and
/// answers with moves of the played traces. Its states are those of the [`Claim`].
#[derive(Clone, Debug, PartialEq)]
pub struct Strategy {
    /// Boolean formulas over the watched traces.
    pub prophecies: Vec<Expr>,
    pub initial: Vec<NodeId>,
    pub nodes: IndexVec<NodeId, StrategyNode>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct StrategyNode {
    pub watched: Tuple,
    /// The truth of each prophecy at this step.
    pub foretold: Vec<bool>,
    pub reply: Tuple,
    pub next: Vec<NodeId>,
    /// The play was won before this step, so the reply tells nothing. The checker does not rely on that.
    pub is_won: bool,
}

impl Strategy {
    /// The checker tries every combination of their truths.
    pub const MOST_PROPHECIES: usize = 16;

    /// The nodes that may follow a node, or come first.
    pub fn after(&self, from: Option<NodeId>) -> &[NodeId] {
        from.map_or(&self.initial, |node| &self.nodes[node].next)
    }
}

impl Claim {
    /// All that the opponent can try. `sets` may number some sets in advance, in any way.
    pub fn attacks<'c>(
        &'c self,
        strategy: Option<&'c Strategy>,
        sets: Sets,
        budget: &Budget,
    ) -> Result<Box<dyn Attacks + 'c>, Refusal> {
        Ok(match strategy {
            None if !self.played.is_empty() => {
                Box::new(complement::Complement::new(self, sets, budget)?)
            }
            _ => Box::new(composition::Composition::new(self, strategy, sets, budget)?),
        })
    }
}

impl Proof {
    pub(super) fn check(
        &self,
        question: &Question,
        holds: bool,
        budget: &Budget,
    ) -> Result<(), Refusal> {
        let claim = Claim::new(question, holds, &self.lassos)?;
        let mut attacks =
            claim.attacks(self.strategy.as_ref(), self.invariant.sets.clone(), budget)?;
        self.invariant.check(&mut *attacks, budget)
    }
}
