//! SIM_AE (the paper's Section 4.2): k states of Q that can answer every move of P.
//!
//! The n slots x_i hold all of P, and the solver chooses the k slots y_j. If it can relate them as
//! below, each trace of P is matched by the trace of Q that the answers make, so `∀∃□Pred` holds
//! (Lemma 1). A slot may stay unrelated, so what k states can do, k + 1 can.

use super::shared::{self, MONITOR, exploration_is_exhaustive, related_pairs_go_on};
use super::shared::{related_states_satisfy_pred, states_are_legal};
use super::{PrintedConstraint, Variables};
use crate::engine::paper::model::{Clauses, StateSlot};
use crate::engine::sat::{Constraint, Literal};

pub static CONSTRAINTS: &[PrintedConstraint] = &[
    (&LEGAL_STATES, states_are_legal),
    (&ALL_OF_P, exploration_is_exhaustive),
    (&INITIAL_STATES, initial_states_are_matched),
    (&SUCCESSORS, successors_are_matched),
    (&PREDICATE, related_states_satisfy_pred),
    (&MONITOR, related_pairs_go_on),
    (&ORDER, slots_ascend),
];

static LEGAL_STATES: Constraint = shared::legal_states("(1′)");

static ALL_OF_P: Constraint = Constraint {
    number: "(2′)",
    meaning: "No state of P is left out: as the paper’s footnote allows, each gets its own slot.",
    formula: "⋀_{i≠r} (K_P(x_i) ∧ K_P(x_r)) → (x_i ≠ x_r)",
};

static INITIAL_STATES: Constraint = Constraint {
    number: "(3′)",
    meaning: "Each initial state of P is related to some initial state of Q.",
    formula: "⋀_{i=1}^{n} ⋁_{j=1}^{k} I_P(x_i) → (I_Q(y_j) ∧ T(x_i, y_j))",
};

fn initial_states_are_matched(variables: &Variables, out: &mut Clauses) {
    let is_initial = |y: &StateSlot| {
        let is_initial = out.variable(|| format!("I({})", y.name));
        variables.model.initial(out, &[is_initial], y);
        is_initial
    };
    let is_initial = Vec::from_iter(variables.chosen.iter().map(is_initial));
    for x_i in variables.initial_rows() {
        let start = |(j, &is_initial)| out.both(is_initial, variables.related(x_i, j));
        let starts = Vec::from_iter(is_initial.iter().enumerate().map(start));
        out.implies(&[variables.is_filled[x_i.state]], starts);
    }
}

static SUCCESSORS: Constraint = Constraint {
    number: "(4′)",
    meaning: "From a related pair, Q can answer each move of P so that they are related again.",
    formula: "⋀_{i=1}^{n} ⋀_{t=1}^{n} δ_P(x_i, x_t) → ⋀_{j=1}^{k} [T(x_i, y_j) → \
              ⋁_{r=1}^{k} (δ_Q(y_j, y_r) ∧ T(x_t, y_r))]",
};

fn successors_are_matched(variables: &Variables, out: &mut Clauses) {
    let Variables { instance, is_filled, chosen, .. } = variables;
    for (j, y_j) in chosen.iter().enumerate() {
        let is_edge = Vec::from_iter(chosen.iter().map(|y_r| edge(variables, out, y_j, y_r)));
        // All the moves into x_t share the variables for δ_Q(y_j, y_r) ∧ T(x_t, y_r).
        let answers_to = |x_t| {
            let answer = |(r, &is_edge)| out.both(is_edge, variables.related(x_t, r));
            Vec::from_iter(is_edge.iter().enumerate().map(answer))
        };
        let answers = Vec::from_iter(instance.rows().map(answers_to));
        for x_i in instance.rows() {
            for &(monitor, related) in variables.continuations(x_i, j) {
                for x_t in variables.next_rows(x_i, monitor) {
                    let given = [is_filled[x_i.state], is_filled[x_t.state], related];
                    out.implies(&given, answers[instance.index_of(x_t)].iter().copied());
                }
            }
        }
    }
}

/// δ_Q(y, y′)
fn edge(variables: &Variables, out: &mut Clauses, from: &StateSlot, to: &StateSlot) -> Literal {
    let is_edge = out.variable(|| format!("δ({},{})", from.name, to.name));
    variables.model.transition(out, &[is_edge], from, to);
    is_edge
}

static PREDICATE: Constraint = shared::predicate("(5′)");

static ORDER: Constraint = Constraint {
    number: "",
    meaning: "Not in the paper: the slots of Q ascend, so the solver tries a set of states once, \
              and not in every order.",
    formula: "⋀_{j=1}^{k−1} y_j < y_{j+1}",
};

fn slots_ascend(variables: &Variables, out: &mut Clauses) {
    for neighbours in variables.chosen.windows(2) {
        variables.model.precedes(out, &neighbours[0], &neighbours[1]);
    }
}
