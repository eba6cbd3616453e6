//! SIM_AE (the paper's Section 4.2): a relation in which Q can answer every move of P.
//!
//! If there is one, then each trace of P is matched by the trace of Q that the answers make, so
//! `∀∃□Pred` holds (Lemma 1). With fixed states, the paper's bound k on the states of Q becomes a
//! cardinality constraint. Finding the least k is NP-complete (the paper's appendix).

use crate::base::{Budget, Budgeted, Idx, IndexVec};
use crate::engine::games::{Arena, Demand, Position};
use crate::engine::safety::{SafetyProblem, SimulationGame, StateLowerBound};
use crate::engine::sat::cnf::{Cnf, Constraint, Literal};
use crate::engine::sat::solver::SatAssignment;
use crate::evidence::Simulation;
use std::iter::once;

static LEGAL_STATES: Constraint =
    Constraint::pruned("(1′)", "The relation uses legal states, and at most k of Q.");
static ALL_OF_P: Constraint =
    Constraint::pruned("(2′)", "P is explored in full: its states are enumerated.");
static INITIAL_STATES: Constraint =
    Constraint::pruned("(3′)", "Each initial state of P is related to an initial state of Q.");
static SUCCESSORS: Constraint = Constraint::pruned(
    "(4′)",
    "From a related pair, each move of P has an answer by Q that is related again.",
);
static PREDICATE: Constraint = Constraint::pruned(
    "(5′)",
    "Related pairs satisfy the predicate: no other pair has a variable.",
);
static CONSTRAINTS: [&Constraint; 5] =
    [&LEGAL_STATES, &ALL_OF_P, &INITIAL_STATES, &SUCCESSORS, &PREDICATE];

/// A demand with more replies than this gets a variable, so that they are listed only once.
const MOST_REPLIES_REPEATED: usize = if cfg!(test) { 1 } else { 6 };

pub struct SimAe<'g> {
    pub cnf: Cnf,
    game: &'g SimulationGame,
    /// For each pair, whether it is in the relation.
    related: IndexVec<Position, Literal>,
}

impl<'g> SimAe<'g> {
    /// Asks for a simulation among these pairs.
    pub fn new(
        problem: &SafetyProblem,
        game: &'g SimulationGame,
        pairs: &[Position],
        most_kept: usize,
        budget: &Budget,
    ) -> Budgeted<Self> {
        let cnf = Cnf::new(&CONSTRAINTS, most_kept);
        let mut query = Self {
            cnf,
            game,
            related: game.game.arena.positions().map(|_| Literal::FALSE).collect(),
        };
        for &pair in pairs {
            query.related[pair] =
                query.cnf.variable(|| format!("sim({})", game.pair_name(problem, pair)));
        }
        query.initial_states_are_related();
        query.moves_are_answered(pairs, budget)?;
        Ok(query)
    }

    /// (3′)
    fn initial_states_are_related(&mut self) {
        for &demand in self.arena().demands.successors(Arena::START) {
            self.cnf.add(&INITIAL_STATES, self.replies(demand));
        }
    }

    /// (4′)
    fn moves_are_answered(&mut self, pairs: &[Position], budget: &Budget) -> Budgeted<()> {
        let mut is_met = IndexVec::from(vec![None; self.arena().replies().state_count()]);
        for &pair in pairs {
            let related = self.related[pair];
            for &demand in self.arena().demands.successors(pair) {
                self.cnf.tick(0, budget)?;
                if self.arena().replies().successors(demand).len() <= MOST_REPLIES_REPEATED {
                    self.cnf.add(&SUCCESSORS, once(!related).chain(self.replies(demand)));
                    continue;
                }
                let is_met = *is_met[demand].get_or_insert_with(|| {
                    let is_met = self.cnf.variable(|| format!("answered{}", demand.index()));
                    self.cnf.add(&SUCCESSORS, once(!is_met).chain(self.replies(demand)));
                    is_met
                });
                self.cnf.add(&SUCCESSORS, [!related, is_met]);
            }
        }
        Ok(())
    }

    /// (1′), for a `most` that is not below the bound. One state of each of the bound's groups is
    /// used in any case, so only the states beyond those are counted.
    pub fn use_at_most(
        &mut self,
        problem: &SafetyProblem,
        most: usize,
        lower_bound: &StateLowerBound,
        budget: &Budget,
    ) -> Budgeted<()> {
        let mut used = IndexVec::from(vec![None; problem.inner.product.state_count()]);
        for (pair, &related) in self
            .related
            .indices()
            .zip(self.related.iter())
            .filter(|(_, each)| **each != Literal::FALSE)
        {
            let state = self.game.inner_state(pair);
            let name = || format!("used({})", problem.inner.product.state_name(state));
            let used = *used[state].get_or_insert_with(|| self.cnf.variable(name));
            self.cnf.add(&LEGAL_STATES, [!related, used]);
        }
        let spare = most - lower_bound.states();
        let mut extras = Vec::new();
        for group in lower_bound.groups() {
            let members: Vec<_> = group.iter().filter_map(|&state| used[state].take()).collect();
            self.cnf.add(&LEGAL_STATES, members.iter().copied());
            extras.extend(
                self.cnf.count(&LEGAL_STATES, spare + 1, &members, budget)?.into_iter().skip(1),
            );
        }
        extras.extend(used.iter().flatten());
        self.cnf.at_most(&LEGAL_STATES, spare, &extras, budget)
    }

    fn arena(&self) -> &'g Arena {
        &self.game.game.arena
    }

    fn replies(&self, demand: Demand) -> Vec<Literal> {
        let pairs = self.arena().replies().successors(demand);
        pairs.iter().map(|&pair| self.related[pair]).collect()
    }

    /// The part of the relation that play reaches.
    pub fn decode(&self, problem: &SafetyProblem, assignment: &SatAssignment) -> Simulation {
        self.game.simulation(problem, |pair| assignment.satisfies(self.related[pair]))
    }
}
