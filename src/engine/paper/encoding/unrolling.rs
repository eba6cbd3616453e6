//! Plain unrolling: SIM_EA's path with no jump back, for the two ways to be violated.
//!
//! `∃∀□Pred` is violated if no *attempt* of n states suits all that Q can reach along it: an
//! unsatisfiable query shows that. `∀∃□Pred` is violated if along a path of n states the matching
//! states of Q run out: a satisfiable query shows that. The clauses only ever force states of Q into
//! the relation, so the solver gains nothing by adding more, and no quantifier over Q is needed.

use super::shared::{MONITOR, exploration_is_exhaustive, related_pairs_go_on};
use super::shared::{related_states_satisfy_pred, states_are_legal};
use super::sim_ea::{ALL_OF_Q, INITIAL_STATES, LEGAL_STATES, PREDICATE, SUCCESSORS};
use super::sim_ea::{initial_state_simulates_initial_states, successors_are_simulated};
use super::{PrintedConstraint, Variables};
use crate::engine::{paper::model::Clauses, sat::Constraint};

pub static ATTEMPT: &[PrintedConstraint] = &[
    (&LEGAL_STATES, states_are_legal),
    (&ALL_OF_Q, exploration_is_exhaustive),
    (&INITIAL_STATES, initial_state_simulates_initial_states),
    (&SUCCESSORS, successors_are_simulated),
    (&PREDICATE, related_states_satisfy_pred),
    (&MONITOR, related_pairs_go_on),
];

pub static COUNTEREXAMPLE: &[PrintedConstraint] = &[
    (&LEGAL_STATES, states_are_legal),
    (&ALL_OF_Q, exploration_is_exhaustive),
    (&INITIAL_STATES, initial_state_simulates_initial_states),
    (&MATCHES, related_pairs_go_on),
    (&MATCHES_MOVE_ON, successors_are_simulated),
    (&NO_MATCH_IS_LEFT, no_match_is_left),
];

static MATCHES: Constraint = Constraint {
    number: "",
    meaning: "A related state of Q matches if it satisfies the formula’s predicate.",
    formula: "⋀_{i=1}^{n} ⋀_{j=1}^{k} (T(x_i, y_j) ∧ Pred(L_P(x_i), L_Q(y_j))) → match(x_i, y_j)",
};

static MATCHES_MOVE_ON: Constraint = Constraint {
    number: "",
    meaning: "The path follows the edges of P, and the relation follows every edge out of a match.",
    formula: "⋀_{i=1}^{n−1} [δ_P(x_i, x_{i+1}) ∧ ⋀_{j, r} (match(x_i, y_j) ∧ δ_Q(y_j, y_r)) → \
              T(x_{i+1}, y_r)]",
};

static NO_MATCH_IS_LEFT: Constraint = Constraint {
    number: "",
    meaning: "At the end of the path, no state of Q matches.",
    formula: "⋀_{j=1}^{k} ¬match(x_n, y_j)",
};

fn no_match_is_left(variables: &Variables, out: &mut Clauses) {
    for y_j in variables.instance.rows() {
        for &(_, matches) in variables.continuations(y_j, variables.chosen.len() - 1) {
            out.implies(&[matches], []);
        }
    }
}
