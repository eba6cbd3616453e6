//! SIM_EA (the paper's Section 4.1): a lasso of P that is related to all that Q can do.
//!
//! If every initial state of Q is related to the lasso's first position, every move of Q leads to a
//! state that is related to the next position, and related states satisfy the predicate, then the
//! lasso is a trace that suits every trace of Q, and `∃∀□Pred` holds (Lemma 2). Constraints (1) to
//! (4) and (6) are in [`super::path_clauses`]; this file closes the loop. A lasso can always be made one
//! state longer by entering its loop a step later, so the least length can be found by bisection.

use super::path_clauses::{
    ALL_OF_Q, Ending, INITIAL_STATES, LEGAL_STATES, PREDICATE, PathClauses, SUCCESSORS,
};
use super::{Layers, path_variables::PathVariables};
use crate::base::{Budget, Budgeted};
use crate::engine::safety::SafetyProblem;
use crate::engine::sat::cnf::{Cnf, Constraint, Literal};
use crate::engine::sat::solver::SatAssignment;
use crate::model::kripke::{Path, TupleId};
use std::iter::once;

static JUMP_BACK: Constraint = Constraint::pruned(
    "(5)",
    "The last state moves back to an earlier one, and the relation follows.",
);
static FAIRNESS: Constraint =
    Constraint::pruned("", "The loop visits each fairness set, if P has any.");
static CONSTRAINTS: [&Constraint; 7] =
    [&LEGAL_STATES, &ALL_OF_Q, &INITIAL_STATES, &SUCCESSORS, &JUMP_BACK, &PREDICATE, &FAIRNESS];

pub struct SimEa {
    pub cnf: Cnf,
    path: PathVariables,
    loop_starts: Vec<(usize, Literal)>,
}

impl SimEa {
    /// Asks for a lasso of `length` states. `None` if no path that long can close a loop.
    pub fn new(
        problem: &mut SafetyProblem,
        layers: &mut Layers,
        length: usize,
        most_kept: usize,
        budget: &Budget,
    ) -> Budgeted<Option<Self>> {
        let starts = layers.loop_starts(problem, length, budget)?;
        if starts.is_empty() {
            return Ok(None);
        }
        let cnf = Cnf::new(&CONSTRAINTS, most_kept);
        let mut clauses = PathClauses::new(cnf, problem, layers, length, budget)?;
        let loop_starts = last_state_jumps_back(&mut clauses, &starts)?;
        loop_is_fair(&mut clauses, &loop_starts);
        let (cnf, path) = clauses.finish(&Ending::Loop(&JUMP_BACK, loop_starts.clone()))?;
        Ok(Some(Self { cnf, path, loop_starts }))
    }

    /// Has the solver try these paths first, one for each of P's factors.
    pub fn suggest(&mut self, problem: &SafetyProblem, paths: &[Path]) {
        self.path.literals_along(problem, paths).for_each(|literal| self.cnf.suggest(literal));
    }

    /// The lasso of P. Of several loops that close, the longest is the one that is sure to be fair.
    pub fn decode(&self, assignment: &SatAssignment) -> Path<TupleId> {
        let chosen = self.loop_starts.iter().find(|(_, literal)| assignment.satisfies(*literal));
        Path { states: self.path.decode(assignment), loop_start: chosen.map(|&(start, _)| start) }
    }
}

/// P's half of (5).
fn last_state_jumps_back(
    clauses: &mut PathClauses,
    starts: &[usize],
) -> Budgeted<Vec<(usize, Literal)>> {
    let mut choices = Vec::new();
    for &start in starts {
        let is_chosen = clauses.cnf.variable(|| format!("loop({start})"));
        clauses.path_follows_an_edge(&JUMP_BACK, is_chosen, clauses.path.len() - 1, start)?;
        choices.push((start, is_chosen));
    }
    clauses.cnf.add(&JUMP_BACK, choices.iter().map(|&(_, is_chosen)| is_chosen));
    Ok(choices)
}

fn loop_is_fair(clauses: &mut PathClauses, loop_starts: &[(usize, Literal)]) {
    for (set, contains) in clauses.problem.outer.product.fairness().enumerate() {
        // Whether the set is visited at this step or a later one.
        let mut is_visited = Literal::FALSE;
        let mut starts = loop_starts.iter().rev().peekable();
        for (step, literals) in clauses.path.iter().enumerate().rev() {
            let states = clauses.layers.layer(step).states.iter().zip(literals);
            let members = states.filter(|(state, _)| contains(**state)).map(|(_, &at)| at);
            let later = is_visited;
            is_visited = clauses.cnf.variable(|| format!("fair({set},{step})"));
            clauses.cnf.add(&FAIRNESS, once(!is_visited).chain(members).chain([later]));
            if let Some(&(_, is_chosen)) = starts.next_if(|(start, _)| *start == step) {
                clauses.cnf.add(&FAIRNESS, [!is_chosen, is_visited]);
            }
        }
    }
}
