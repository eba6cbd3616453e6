//! The attacks on a strategy, or on a claim that leaves the prover nothing to play.
//!
//! The opponent moves its traces, and at each step declares the truth of each prophecy, which then
//! becomes an obligation of the tableau: so a liar's attack never succeeds. The strategy moves the
//! prover's traces. An attack succeeds if the opponent's traces are fair, and the body comes out
//! false, or a played trace is unfair, or the strategy is left without an answer.

use super::tableau::{Sets, Tableau};
use super::{Attacks, Claim, Promise, Strategy, answers::Answers, unfolding::PartId};
use crate::base::{Account, Budget, Budgeted, set_of};
use crate::evidence::Refusal;

/// A state is the strategy's list of next nodes, the obligations, and then the states of all the
/// traces. This stands for no list.
const UNANSWERED: u32 = u32::MAX;

pub struct Composition<'c> {
    claim: &'c Claim,
    strategy: Option<&'c Strategy>,
    answers: Answers,
    tableau: Tableau<'c>,
    success: Vec<PartId>,
    /// For each prophecy, that it is false, and that it is true.
    declarations: Vec<[PartId; 2]>,
    budget: Budget,
    account: Account,
}

impl<'c> Composition<'c> {
    pub fn new(
        claim: &'c Claim,
        strategy: Option<&'c Strategy>,
        sets: Sets,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let answers = strategy.map(|it| Answers::of(claim, it)).transpose()?.unwrap_or_default();
        let (question, mut tableau) = (&claim.question, Tableau::new(&claim.question, sets));
        let mut failures = tableau.fairness(claim.played.clone(), false);
        failures.push(tableau.translate(&question.body, false));
        failures.extend(strategy.map(|_| tableau.flag_comes()));
        let mut success = vec![tableau.any(failures)];
        success.extend(tableau.fairness(0..claim.played.start, true));
        success.extend(tableau.fairness(claim.played.end..question.traces.len(), true));
        let prophecies = strategy.iter().flat_map(|it| &it.prophecies);
        let declarations =
            prophecies.map(|it| [false, true].map(|truth| tableau.translate(it, truth))).collect();
        let (budget, account) = (budget.clone(), budget.open("unfolding the body for its proof"));
        Ok(Self { claim, strategy, answers, tableau, success, declarations, budget, account })
    }

    /// The obligations, with those that come of declaring these truths.
    fn declare(&mut self, obligations: u32, truths: u32) -> u32 {
        let declared =
            self.declarations.iter().enumerate().map(|(bit, it)| it[truths as usize >> bit & 1]);
        let all = set_of(self.tableau.sets[obligations].iter().copied().chain(declared));
        self.tableau.sets.intern(&all)
    }
}

impl Attacks for Composition<'_> {
    fn start(&mut self) -> Vec<u32> {
        vec![Answers::INITIAL, self.tableau.sets.intern(&set_of(self.success.clone()))]
    }

    fn edges(&mut self, from: &[u32], visit: &mut dyn FnMut(&[u32], &[Promise])) -> Budgeted<()> {
        let (claim, list, played) = (self.claim, from[0], self.claim.played.clone());
        let states = Some(&from[2..]).filter(|it| !it.is_empty());
        // Once the strategy has no answer, it only remains to see whether the opponent has lied.
        let ways = if list == UNANSWERED { 0 } else { 1 << self.declarations.len() };
        let mut obligations = Vec::from_iter((0..ways).map(|truths| self.declare(from[1], truths)));
        obligations.extend((list == UNANSWERED).then_some(from[1]));
        let (mut now, mut asked) = (vec![0; claim.question.traces.len()], Vec::new());
        let mut to = vec![0; 2 + now.len()];
        self.account.record(self.tableau.sets.count(), self.tableau.bytes());
        claim.watched_traces().for_each_move(states.map(|it| &it[..played.start]), |watched| {
            now[..played.start].copy_from_slice(watched);
            for (truths, &obligations) in (0..).zip(&obligations) {
                if let Some(strategy) = self.strategy {
                    asked.clear();
                    asked.extend([list, truths].iter().chain(watched));
                    let answer = self.answers.to(&asked);
                    to[0] = answer.map_or(UNANSWERED, |it| self.answers.list_after(it));
                    match answer {
                        Some(answer) => {
                            now[played.clone()].copy_from_slice(&strategy.nodes[answer].reply)
                        }
                        None => now[played.clone()].fill(0),
                    }
                }
                claim.hidden_traces().for_each_move(
                    states.map(|it| &it[played.end..]),
                    |hidden| {
                        now[played.end..].copy_from_slice(hidden);
                        to[2..].copy_from_slice(&now);
                        claim.forget_labels(0, &mut to[2..]);
                        let letter = self.tableau.letter(&now, to[0] == UNANSWERED, &self.budget);
                        let edges = self.tableau.edges(obligations, letter, &self.budget)?;
                        for edge in &*edges {
                            to[1] = edge.next;
                            visit(&to, &self.tableau.sets[edge.pending]);
                        }
                        self.budget.spend(2 + 2 * edges.len())
                    },
                )?;
            }
            Ok(())
        })
    }

    fn sets(&self) -> &Sets {
        &self.tableau.sets
    }
}
