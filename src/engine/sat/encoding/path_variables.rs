//! The variables `x(i,p)` of a finished query, which stand for a path of P.

use crate::engine::safety::SafetyProblem;
use crate::engine::sat::{cnf::Literal, solver::SatAssignment};
use crate::model::kripke::{Path, TupleId};

/// For each step, the states that the path may be in.
pub struct PathVariables(pub Vec<Vec<(TupleId, Literal)>>);

impl PathVariables {
    pub fn decode(&self, assignment: &SatAssignment) -> Vec<TupleId> {
        let chosen = |step: &Vec<(TupleId, Literal)>| {
            step.iter().find(|(_, literal)| assignment.satisfies(*literal)).map(|&(state, _)| state)
        };
        self.0.iter().filter_map(chosen).collect()
    }

    /// The literals that put each of P's factors on its path.
    pub fn literals_along(
        &self,
        problem: &SafetyProblem,
        paths: &[Path],
    ) -> impl Iterator<Item = Literal> {
        self.0.iter().enumerate().filter_map(|(step, choices)| {
            let is_on_paths = |state| problem.outer.product.is_on(paths, step, state);
            choices.iter().find(|&&(state, _)| is_on_paths(state)).map(|&(_, literal)| literal)
        })
    }
}
