//! SIM_EA (the paper's Section 4.1): a lasso of n states of P that suits all that Q can do.
//!
//! The k slots y_j hold all of Q, and the solver chooses the n slots x_i. The constraints put every
//! state that Q can reach into the relation, at its place on the lasso. If all those satisfy the
//! predicate, the lasso suits every trace of Q, and `∃∀□Pred` holds (Lemma 2).

use super::shared::{self, MONITOR, exploration_is_exhaustive, related_pairs_go_on};
use super::shared::{related_states_satisfy_pred, states_are_legal};
use super::{PrintedConstraint, Variables};
use crate::engine::paper::model::Clauses;
use crate::engine::sat::{Constraint, Literal};

pub static CONSTRAINTS: &[PrintedConstraint] = &[
    (&LEGAL_STATES, states_are_legal),
    (&ALL_OF_Q, exploration_is_exhaustive),
    (&INITIAL_STATES, initial_state_simulates_initial_states),
    (&SUCCESSORS, successors_are_simulated),
    (&JUMP_BACK, last_state_jumps_back),
    (&PREDICATE, related_states_satisfy_pred),
    (&MONITOR, related_pairs_go_on),
    (&FAIRNESS, loop_is_fair),
];

pub static LEGAL_STATES: Constraint = shared::legal_states("(1)");

pub static ALL_OF_Q: Constraint = Constraint {
    number: "(2)",
    meaning: "No state of Q is left out: as the paper’s footnote allows, each gets its own slot.",
    formula: "⋀_{j≠r} (K_Q(y_j) ∧ K_Q(y_r)) → (y_j ≠ y_r)",
};

pub static INITIAL_STATES: Constraint = Constraint {
    number: "(3)",
    meaning: "The path starts in an initial state of P, which is related to every initial state of Q.",
    formula: "I_P(x_1) ∧ (⋀_{j=1}^{k} I_Q(y_j) → T(x_1, y_j))",
};

pub fn initial_state_simulates_initial_states(variables: &Variables, out: &mut Clauses) {
    variables.model.initial(out, &[], &variables.chosen[0]);
    for y_j in variables.initial_rows() {
        out.implies(&[variables.is_filled[y_j.state]], [variables.related(y_j, 0)]);
    }
}

/// succ_T(x, x′), if `given` is true: whatever is related to x, its successors are related to x′.
fn succ_t(variables: &Variables, out: &mut Clauses, given: Literal, x: usize, next_x: usize) {
    let is_filled = &variables.is_filled;
    for y in variables.instance.rows() {
        for &(monitor, related) in variables.continuations(y, x) {
            for next_y in variables.next_rows(y, monitor) {
                let given = [given, is_filled[y.state], is_filled[next_y.state], related];
                out.implies(&given, [variables.related(next_y, next_x)]);
            }
        }
    }
}

pub static SUCCESSORS: Constraint = Constraint {
    number: "(4)",
    meaning: "The path follows the edges of P, and the relation follows every edge of Q.",
    formula: "⋀_{i=1}^{n−1} [δ_P(x_i, x_{i+1}) ∧ succ_T(x_i, x_{i+1})]\n\
              succ_T(x, x′) ≔ ⋀_{y=y_1}^{y_k} T(x, y) → (⋀_{y′=y_1}^{y_k} δ_Q(y, y′) → T(x′, y′))",
};

pub fn successors_are_simulated(variables: &Variables, out: &mut Clauses) {
    let x = &variables.chosen;
    for i in 0..x.len() - 1 {
        variables.model.transition(out, &[], &x[i], &x[i + 1]);
        succ_t(variables, out, Literal::TRUE, i, i + 1);
    }
}

static JUMP_BACK: Constraint = Constraint {
    number: "(5)",
    meaning: "The last state moves back to one on the path, and the relation follows it there.",
    formula: "⋁_{i=1}^{n} [δ_P(x_n, x_i) ∧ succ_T(x_n, x_i)]",
};

fn last_state_jumps_back(variables: &Variables, out: &mut Clauses) {
    let (x, last) = (&variables.chosen, variables.chosen.len() - 1);
    out.implies(&[], variables.jumps_to.iter().copied());
    for (i, &jumps) in variables.jumps_to.iter().enumerate() {
        variables.model.transition(out, &[jumps], &x[last], &x[i]);
        succ_t(variables, out, jumps, last, i);
    }
}

pub static PREDICATE: Constraint = shared::predicate("(6)");

static FAIRNESS: Constraint = Constraint {
    number: "",
    meaning: "Not in the paper: the loop visits each fairness set of P.",
    formula: "",
};

fn loop_is_fair(variables: &Variables, out: &mut Clauses) {
    for (set, is_member) in variables.model.fairness_tests().into_iter().enumerate() {
        // Whether the set is visited at this slot or a later one.
        let mut is_visited = Literal::FALSE;
        for (x_i, &jumps) in variables.chosen.iter().zip(&variables.jumps_to).rev() {
            let later = is_visited;
            is_visited = out.variable(|| format!("fair{}({})", set + 1, x_i.name));
            variables.model.passes(out, &[is_visited, !later], x_i, is_member);
            out.implies(&[jumps], [is_visited]);
        }
    }
}
