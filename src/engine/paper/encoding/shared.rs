//! The constraints that SIM_EA and SIM_AE have in common, but for which side is fixed.

use super::Variables;
use crate::engine::{paper::model::Clauses, sat::Constraint};

/// (1) and (1′) differ only in their number.
pub const fn legal_states(number: &'static str) -> Constraint {
    let formula = "⋀_{i=1}^{n} K_P(x_i) ∧ ⋀_{j=1}^{k} K_Q(y_j)";
    Constraint { number, meaning: "Each slot holds one state of its model.", formula }
}

/// So do (6) and (5′).
pub const fn predicate(number: &'static str) -> Constraint {
    let formula = "⋀_{i=1}^{n} ⋀_{j=1}^{k} T(x_i, y_j) → Pred(L_P(x_i), L_Q(y_j))";
    Constraint { number, meaning: "Related states satisfy the formula’s predicate.", formula }
}

/// (1) and (1′). A fixed slot can hold nothing but its own state, so it needs no clause here.
pub fn states_are_legal(variables: &Variables, out: &mut Clauses) {
    for slot in &variables.chosen {
        variables.model.legal(out, slot);
    }
}

/// (2) and (2′), as the footnotes have them: the slots go through an enumeration of the states.
pub fn exploration_is_exhaustive(variables: &Variables, out: &mut Clauses) {
    for &is_filled in variables.is_filled.iter() {
        out.implies(&[], [is_filled]);
    }
}

/// (6) and (5′)
pub fn related_states_satisfy_pred(variables: &Variables, out: &mut Clauses) {
    for row in variables.instance.rows() {
        let pred = variables.instance.tests(row).pred;
        for (index, slot) in variables.chosen.iter().enumerate() {
            let given = [variables.is_filled[row.state], variables.related(row, index)];
            variables.model.passes(out, &given, slot, pred);
        }
    }
}

pub static MONITOR: Constraint = Constraint {
    number: "",
    meaning: "The body is more than □Pred, so a monitor reads each related pair, and remembers \
              what is still owed.",
    formula: "",
};

/// A related pair that does not go on to a state of the monitor has labels that lead elsewhere.
pub fn related_pairs_go_on(variables: &Variables, out: &mut Clauses) {
    for row in variables.instance.rows() {
        let tests = &variables.instance.tests(row).next;
        for (index, slot) in variables.chosen.iter().enumerate() {
            let related = variables.related(row, index);
            for (&(_, goes_on), &(_, goes_elsewhere)) in
                variables.continuations(row, index).iter().zip(tests)
            {
                if let Some(test) = goes_elsewhere {
                    let given = [variables.is_filled[row.state], related, !goes_on];
                    variables.model.passes(out, &given, slot, test);
                }
            }
        }
    }
}
