//! SIM_AE (the paper's Section 4.2): a relation in which Q can answer every move of P.
//!
//! If there is one, then each trace of P is matched by the trace of Q that the answers make, so
//! `∀∃□Pred` holds (Lemma 1). With fixed states, the paper's bound k on the states of Q becomes a
//! cardinality constraint. Finding the least k is NP-complete (the paper's appendix).

use super::{Floor, Game};
use crate::{
    base::budget::{Budget, Exhausted},
    engine::{
        safety::Sides,
        sat::{Assignment, Cnf, Constraint, Literal},
    },
    evidence::{Pair, Simulation},
};
use std::iter::once;

static LEGAL_STATES: Constraint =
    Constraint { number: "(1′)", meaning: "The relation uses legal states, and at most k of Q." };
static ALL_OF_P: Constraint =
    Constraint { number: "(2′)", meaning: "P is explored in full: its states are enumerated." };
static INITIAL_STATES: Constraint = Constraint {
    number: "(3′)",
    meaning: "Each initial state of P is related to an initial state of Q.",
};
static SUCCESSORS: Constraint = Constraint {
    number: "(4′)",
    meaning: "From a related pair, each move of P has an answer by Q that is related again.",
};
static PREDICATE: Constraint = Constraint {
    number: "(5′)",
    meaning: "Related pairs satisfy the predicate: no other pair has a variable.",
};
static CONSTRAINTS: [&Constraint; 5] =
    [&LEGAL_STATES, &ALL_OF_P, &INITIAL_STATES, &SUCCESSORS, &PREDICATE];

/// A demand with more replies than this gets a variable, so that they are listed only once.
const MOST_REPLIES_REPEATED: usize = if cfg!(test) { 1 } else { 6 };

pub struct SimAe<'g> {
    pub cnf: Cnf,
    game: &'g Game,
    /// For each pair, whether it is in the relation.
    related: Vec<Literal>,
}

impl<'g> SimAe<'g> {
    /// Asks for a simulation among these pairs.
    pub fn new(
        sides: &Sides,
        game: &'g Game,
        pairs: &[u32],
        most_listed: usize,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let cnf = Cnf::new(&CONSTRAINTS, most_listed);
        let mut query = Self { cnf, game, related: vec![Literal::FALSE; game.pair_count()] };
        for &pair in pairs {
            query.related[pair as usize] = query.cnf.variable(|| {
                let position = game.board.position_name(sides, game.position(pair));
                format!("sim({position},{})", sides.candidate_name(game.candidate(pair)))
            });
        }
        query.initial_states_are_related();
        query.moves_are_answered(pairs, budget)?;
        Ok(query)
    }

    /// (3′)
    fn initial_states_are_related(&mut self) {
        for &demand in &self.game.opening_demands {
            self.cnf.add(&INITIAL_STATES, self.replies(demand));
        }
    }

    /// (4′)
    fn moves_are_answered(&mut self, pairs: &[u32], budget: &Budget) -> Result<(), Exhausted> {
        let mut is_met = vec![None; self.game.replies.state_count()];
        for &pair in pairs {
            let related = self.related[pair as usize];
            for &demand in self.game.demands(pair) {
                self.cnf.tick(self.game.bytes(), budget)?;
                if self.game.replies.successors(demand).len() <= MOST_REPLIES_REPEATED {
                    self.cnf.add(&SUCCESSORS, once(!related).chain(self.replies(demand)));
                    continue;
                }
                let is_met = *is_met[demand as usize].get_or_insert_with(|| {
                    let is_met = self.cnf.variable(|| format!("answered{demand}"));
                    self.cnf.add(&SUCCESSORS, once(!is_met).chain(self.replies(demand)));
                    is_met
                });
                self.cnf.add(&SUCCESSORS, [!related, is_met]);
            }
        }
        Ok(())
    }

    /// (1′), for a `most` that is not below the floor. One state of each of the floor's groups is
    /// used in any case, so only the states beyond those are counted.
    pub fn use_at_most(
        &mut self,
        sides: &Sides,
        most: usize,
        floor: &Floor,
        budget: &Budget,
    ) -> Result<(), Exhausted> {
        let mut used = vec![None; sides.inner.product.state_count()];
        for (pair, &related) in
            (0..).zip(&self.related).filter(|(_, each)| **each != Literal::FALSE)
        {
            let state = self.game.candidate(pair).state;
            let name = || format!("used({})", sides.inner.product.state_name(state));
            let used = *used[state as usize].get_or_insert_with(|| self.cnf.variable(name));
            self.cnf.add(&LEGAL_STATES, [!related, used]);
        }
        let spare = most - floor.states();
        let mut extras = Vec::new();
        for group in floor.groups() {
            let members: Vec<_> =
                group.iter().filter_map(|&state| used[state as usize].take()).collect();
            self.cnf.add(&LEGAL_STATES, members.iter().copied());
            extras.extend(
                self.cnf.count(&LEGAL_STATES, spare + 1, &members, budget)?.into_iter().skip(1),
            );
        }
        extras.extend(used.into_iter().flatten());
        self.cnf.at_most(&LEGAL_STATES, spare, &extras, budget)
    }

    fn replies(&self, demand: u32) -> Vec<Literal> {
        let pairs = self.game.replies.successors(demand);
        pairs.iter().map(|&pair| self.related[pair as usize]).collect()
    }

    /// The part of the relation that play reaches.
    pub fn decode(&self, sides: &Sides, assignment: &Assignment) -> Simulation {
        let game = self.game;
        let strategy = game.strategy(|pair| assignment.satisfies(self.related[pair as usize]));
        // A demand that the solver left unmet would leave a gap, which the checker refuses.
        let answer_all = |demands: &[u32]| {
            demands.iter().filter_map(|&demand| strategy.answers[demand as usize]).collect()
        };
        let pairs = strategy.pairs.iter().map(|&pair| Pair {
            position: game.position(pair),
            states: sides.inner.product.tuple(game.candidate(pair).state).to_vec(),
            replies: answer_all(game.demands(pair)),
        });
        let openings = answer_all(&game.opening_demands);
        Simulation { arena: game.board.to_arena(sides), pairs: pairs.collect(), openings }
    }
}
