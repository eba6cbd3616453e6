//! Bounds on how many literals are true.
//!
//! Counting is by a totalizer (Bailleux and Boufkhad, 2003): a balanced tree of unary sums, each
//! cut off at the largest count that matters. Unit propagation alone finds every excess.

use super::cnf::{Cnf, Constraint, Literal};
use crate::base::{Budget, Budgeted};

/// Up to this many literals, forbidding each pair takes fewer clauses than counting.
const MOST_PAIRED: usize = 6;

impl Cnf {
    pub fn at_most(
        &mut self,
        constraint: &'static Constraint,
        most: usize,
        literals: &[Literal],
        budget: &Budget,
    ) -> Budgeted<()> {
        if most == 0 {
            literals.iter().for_each(|&literal| self.add(constraint, [!literal]));
        } else if most == 1 && literals.len() <= MOST_PAIRED {
            for (index, &first) in literals.iter().enumerate() {
                literals[..index]
                    .iter()
                    .for_each(|&second| self.add(constraint, [!second, !first]));
            }
        } else if most < literals.len() {
            self.count(constraint, most, literals, budget)?;
        }
        Ok(())
    }

    /// Allows at most `most` of the literals to be true. Entry `i` of the result is true if more
    /// than `i` of them are.
    pub fn count(
        &mut self,
        constraint: &'static Constraint,
        most: usize,
        literals: &[Literal],
        budget: &Budget,
    ) -> Budgeted<Vec<Literal>> {
        debug_assert!(most > 0);
        if literals.len() <= 1 {
            return Ok(literals.to_vec());
        }
        let (left, right) = literals.split_at(literals.len() / 2);
        let left = self.count(constraint, most, left, budget)?;
        let right = self.count(constraint, most, right, budget)?;
        let counter = self.variable_count() + 1;
        let sum: Vec<_> = (1..=most.min(literals.len()))
            .map(|count| self.variable(|| format!("count{counter}≥{count}")))
            .collect();
        let at_least = |counts: &[Literal], count: usize| match count {
            0 => Literal::TRUE,
            _ => counts.get(count - 1).copied().unwrap_or(Literal::FALSE),
        };
        for i in 0..=left.len() {
            budget.charge(right.len());
            self.tick(0, budget)?;
            for j in 0..=right.len().min(most + 1 - i) {
                self.add(
                    constraint,
                    [!at_least(&left, i), !at_least(&right, j), at_least(&sum, i + j)],
                );
            }
        }
        Ok(sum)
    }
}
