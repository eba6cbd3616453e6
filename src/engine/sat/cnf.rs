//! Formulas in conjunctive normal form, with each clause filed under the constraint that it is for.

use crate::base::{Budget, Budgeted, Graph};
use crate::engine::{ClauseGroup, NamedClauses};
use std::ops::Not;

/// A variable, its negation, or a constant. Clauses are simplified by the constants in them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Literal(pub(super) i32);

impl Literal {
    pub const TRUE: Self = Self(i32::MAX);
    pub const FALSE: Self = Self(-i32::MAX);
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(-self.0)
    }
}

#[derive(Debug)]
pub struct Constraint {
    /// The paper's number for it, if it has one.
    pub number: &'static str,
    pub meaning: &'static str,
    /// See [`ClauseGroup::formula`].
    pub formula: &'static str,
}

impl Constraint {
    /// One whose clauses are not those of a printed formula.
    pub const fn pruned(number: &'static str, meaning: &'static str) -> Self {
        Self { number, meaning, formula: "" }
    }
}

pub struct Cnf {
    constraints: Vec<&'static Constraint>,
    /// A formula with more clauses than this keeps no names.
    most_kept: usize,
    variable_count: usize,
    clauses: Graph<u32, i32>,
    scratch: Vec<i32>,
    suggestions: Vec<Literal>,
    /// Each variable's name and each clause's constraint, while those are kept.
    names: Vec<String>,
    filed_under: Vec<&'static Constraint>,
}

impl Cnf {
    /// Clauses are filed by the address of their constraint, so each must be a `static`.
    /// Names are kept for a formula of at most `most_kept` clauses.
    pub fn new(constraints: &[&'static Constraint], most_kept: usize) -> Self {
        let (variable_count, clauses, scratch, suggestions, names, filed_under) =
            Default::default();
        Self {
            constraints: constraints.to_vec(),
            most_kept,
            variable_count,
            clauses,
            scratch,
            suggestions,
            names,
            filed_under,
        }
    }

    pub fn variable(&mut self, name: impl FnOnce() -> String) -> Literal {
        if self.keeps_names() {
            self.names.push(name());
        }
        self.variable_count += 1;
        Literal(self.variable_count.try_into().expect("the budget ends a query long before"))
    }

    /// Of a variable, while names are kept.
    pub fn name_of(&self, Literal(variable): Literal) -> Option<&str> {
        self.names.get(usize::try_from(variable - 1).ok()?).map(|name| &**name)
    }

    pub fn add(
        &mut self,
        constraint: &'static Constraint,
        clause: impl IntoIterator<Item = Literal>,
    ) {
        self.scratch.clear();
        for literal in clause {
            match literal {
                Literal::TRUE => return,
                Literal::FALSE => {}
                Literal(literal) => self.scratch.push(literal),
            }
        }
        self.clauses.push_state(self.scratch.iter().copied());
        if self.keeps_names() {
            self.filed_under.push(constraint);
        }
    }

    /// Asks the solver to try a variable's literal before all else. It may still choose otherwise.
    pub fn suggest(&mut self, literal: Literal) {
        self.suggestions.push(literal);
    }

    pub fn variable_count(&self) -> usize {
        self.variable_count
    }

    pub fn clause_count(&self) -> usize {
        self.clauses.state_count()
    }

    pub fn literal_count(&self) -> usize {
        self.clauses.edge_count()
    }

    /// The formula together with the solver's copy of it.
    pub fn solver_bytes(&self) -> usize {
        self.variable_count * 200 + self.clause_count() * 120 + self.literal_count() * 12
    }

    /// Checks that the budget has room to solve the formula, beside `other_bytes`.
    pub fn tick(&self, other_bytes: usize, budget: &Budget) -> Budgeted<()> {
        budget.charge(2);
        budget.tick(
            "writing the clauses of a SAT query",
            self.clause_count(),
            self.solver_bytes() + other_bytes,
        )
    }

    pub fn named_clauses(&self) -> Option<NamedClauses> {
        let group = |&constraint: &&Constraint| ClauseGroup {
            number: constraint.number.to_owned(),
            meaning: constraint.meaning.to_owned(),
            formula: constraint.formula.to_owned(),
            clauses: (self.clauses().zip(&self.filed_under))
                .filter(|(_, filed)| std::ptr::eq(**filed, constraint))
                .map(|(clause, _)| clause.to_vec())
                .collect(),
        };
        let groups = self.constraints.iter().map(group);
        self.keeps_names()
            .then(|| NamedClauses { names: self.names.clone(), groups: groups.collect() })
    }

    pub(super) fn clauses(&self) -> impl Iterator<Item = &[i32]> {
        self.clauses.states().map(|clause| self.clauses.successors(clause))
    }

    pub(super) fn suggestions(&self) -> &[Literal] {
        &self.suggestions
    }

    fn keeps_names(&self) -> bool {
        self.most_kept > 0 && self.clause_count() <= self.most_kept
    }
}
