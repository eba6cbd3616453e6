//! The paper's constraints, one function each. Read `sim_ae.rs` first, and then `sim_ea.rs`.
//!
//! P is the product of the outer block's models, with slots x_i, and Q that of the inner block's,
//! with slots y_j. One of them is explored in full: as the paper's footnotes allow, each of its slots
//! is *fixed* to a state of its own. The states in the slots of the other are *chosen* by the solver.
//! `instance` holds the two, `variables` the variables of one query, `shared` the constraints that
//! all encodings have, and `solution` reads an assignment.

mod instance;
mod shared;
mod sim_ae;
mod sim_ea;
mod solution;
mod unrolling;
mod variables;

pub use instance::Instance;
pub use solution::Solution;
pub use variables::Variables;

use super::model::Clauses;
use crate::engine::sat::{Cnf, Constraint};
use crate::engine::{Method, QueryGoal};
use crate::{base::counted, logic::Quantifier};

/// A constraint, with the function that writes its clauses.
type PrintedConstraint = (&'static Constraint, fn(&Variables, &mut Clauses));

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoding {
    SimAe,
    SimEa,
    /// Unrolling under `∀∃`.
    Counterexample,
    /// Unrolling under `∃∀`.
    Attempt,
}

impl Encoding {
    pub fn of(method: Method, outer: Quantifier) -> Self {
        match (method, outer) {
            (Method::Unrolling, Quantifier::Forall) => Self::Counterexample,
            (Method::Unrolling, Quantifier::Exists) => Self::Attempt,
            (_, Quantifier::Forall) => Self::SimAe,
            (_, Quantifier::Exists) => Self::SimEa,
        }
    }

    pub fn constraints(self) -> &'static [PrintedConstraint] {
        match self {
            Self::SimAe => sim_ae::CONSTRAINTS,
            Self::SimEa => sim_ea::CONSTRAINTS,
            Self::Counterexample => unrolling::COUNTEREXAMPLE,
            Self::Attempt => unrolling::ATTEMPT,
        }
    }

    pub fn goal(self, bound: usize, prophecy: Option<String>) -> QueryGoal {
        match self {
            Self::SimAe => {
                let text = format!("a simulation by {}", counted(bound, "state"));
                QueryGoal::simulation(bound, text, prophecy)
            }
            Self::SimEa => QueryGoal::lasso(bound),
            Self::Counterexample => QueryGoal::counterexample(bound),
            Self::Attempt => QueryGoal::attempt(bound),
        }
    }
}

impl Variables<'_> {
    /// Declares the variables of a query with `bound` chosen slots, and writes every constraint but
    /// the `omitted` one. See [`Cnf::new`] for `most_kept`.
    pub fn query<'i>(
        instance: &'i Instance,
        bound: usize,
        omitted: Option<usize>,
        most_kept: usize,
    ) -> (Variables<'i>, Cnf) {
        let constraints = instance.encoding.constraints();
        let mut cnf = Cnf::new(&Vec::from_iter(constraints.iter().map(|it| it.0)), most_kept);
        let variables = Variables::new(instance, bound, &mut cnf);
        for (index, &(constraint, write)) in constraints.iter().enumerate() {
            if Some(index) != omitted {
                write(&variables, &mut Clauses { cnf: &mut cnf, constraint });
            }
        }
        (variables, cnf)
    }
}
