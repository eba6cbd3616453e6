//! Unrolling with no loop, for the two negative outcomes in the paper's first table.
//!
//! `∀∃□Pred` is violated if along some finite path of P the matching states of Q run out: a
//! satisfiable query shows that. `∃∀□Pred` is violated if no finite path of some length stays
//! compatible with all that Q can reach: an unsatisfiable one shows that. The paper leaves both to
//! a QBF solver; with Q's states enumerated they are plain SAT. What holds for one length holds for
//! every greater one, since paths never end.

use super::path_clauses::{
    ALL_OF_Q, Ending, INITIAL_STATES, LEGAL_STATES, PREDICATE, PathClauses, SUCCESSORS,
};
use super::{Layers, path_variables::PathVariables};
use crate::base::{Budget, Budgeted};
use crate::engine::safety::SafetyProblem;
use crate::engine::sat::cnf::{Cnf, Constraint};
use crate::engine::sat::solver::SatAssignment;
use crate::{logic::Quantifier, model::kripke::TupleId};

static NO_MATCH: Constraint =
    Constraint::pruned("", "No state of Q still matches after the last step.");
static FOR_COUNTEREXAMPLE: [&Constraint; 5] =
    [&LEGAL_STATES, &ALL_OF_Q, &INITIAL_STATES, &SUCCESSORS, &NO_MATCH];
static FOR_ATTEMPT: [&Constraint; 5] =
    [&LEGAL_STATES, &ALL_OF_Q, &INITIAL_STATES, &SUCCESSORS, &PREDICATE];

pub struct Unrolling {
    pub cnf: Cnf,
    path: PathVariables,
}

impl Unrolling {
    /// Asks for a path of P with `length` states: under `∀∃` one that Q cannot match, and under
    /// `∃∀` one that Q cannot defeat.
    pub fn new(
        problem: &mut SafetyProblem,
        layers: &mut Layers,
        length: usize,
        most_kept: usize,
        budget: &Budget,
    ) -> Budgeted<Self> {
        let (constraints, ending) = match problem.question.outer_quantifier() {
            Quantifier::Forall => (&FOR_COUNTEREXAMPLE, Ending::NoneLeft(&NO_MATCH)),
            Quantifier::Exists => (&FOR_ATTEMPT, Ending::Open),
        };
        let cnf = Cnf::new(constraints, most_kept);
        let (cnf, path) =
            PathClauses::new(cnf, problem, layers, length, budget)?.finish(&ending)?;
        Ok(Self { cnf, path })
    }

    pub fn decode(&self, assignment: &SatAssignment) -> Vec<TupleId> {
        self.path.decode(assignment)
    }
}
