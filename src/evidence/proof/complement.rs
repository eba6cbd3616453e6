//! The attacks on a claim with no strategy: the prover chooses after the opponent's whole traces.
//!
//! A deterministic automaton follows all that the prover could do. An attack succeeds if its traces
//! are fair and that automaton rejects them. To show that, the opponent at some step names the odd
//! priority that it has just seen. It must then see that one again and again, and never a lower one.

use super::{Attacks, Claim, Determinized, Promise, Sets};
use crate::base::{Account, Budget, Budgeted};
use crate::evidence::{Refusal, refusal::require};

/// A state is the priority that was named, or this, then the tree, and then the opponent's states.
const NOT_NAMED: u32 = 0;
/// The other promises are the fairness sets, in order.
const SEE_THE_PRIORITY: Promise = 0;

pub struct Complement<'c> {
    claim: &'c Claim,
    prover: Determinized<'c>,
    budget: Budget,
    account: Account,
}

impl<'c> Complement<'c> {
    pub fn new(claim: &'c Claim, sets: Sets, budget: &Budget) -> Result<Self, Refusal> {
        require(claim.hidden_traces().0.is_empty(), "this prefix needs a strategy")?;
        let (budget, account) = (budget.clone(), budget.open("following every answer for a proof"));
        Ok(Self { claim, prover: Determinized::of_prover(claim, sets), budget, account })
    }
}

impl Attacks for Complement<'_> {
    fn start(&mut self) -> Vec<u32> {
        vec![NOT_NAMED, self.prover.start]
    }

    fn edges(&mut self, from: &[u32], visit: &mut dyn FnMut(&[u32], &[Promise])) -> Budgeted<()> {
        let (opponent, named) = (self.claim.watched_traces(), from[0]);
        self.account.record(self.sets().count(), self.prover.bytes());
        opponent.for_each_move(Some(&from[2..]).filter(|it| !it.is_empty()), |states| {
            let (tree, priority) = self.prover.step(from[1], states, false, &self.budget)?;
            if priority < named || self.prover.is_sure(tree) {
                return Ok(());
            }
            let traces = opponent.0.iter().zip(states);
            let is_in_set = traces.flat_map(|(trace, &state)| {
                trace.model.fairness.iter().map(move |set| set[state as usize])
            });
            let is_kept =
                (SEE_THE_PRIORITY..).zip([priority == named].into_iter().chain(is_in_set));
            let pending = Vec::from_iter(
                is_kept.filter_map(|(promise, is_kept)| (!is_kept).then_some(promise)),
            );
            let mut to = [&[named, tree], states].concat();
            self.claim.forget_labels(0, &mut to[2..]);
            visit(&to, &pending);
            if named == NOT_NAMED && priority % 2 == 1 {
                to[0] = priority;
                visit(&to, &pending);
            }
            self.budget.spend(8)
        })
    }

    fn sets(&self) -> &Sets {
        self.prover.sets()
    }
}
