//! A SAT query in a form that leaves the program.

use super::Method;
use crate::base::counted;
use serde::{Deserialize, Serialize};

/// One call of the SAT solver.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Query {
    pub goal: QueryGoal,
    pub variables: usize,
    pub clauses: usize,
    /// `None` if the solver was stopped.
    pub satisfiable: Option<bool>,
    pub milliseconds: f64,
    /// Present if [`super::Settings::keep_clauses`] allows a query of this size.
    pub named_clauses: Option<NamedClauses>,
}

/// What a query asks for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct QueryGoal {
    pub method: Method,
    /// The states of Q that a simulation may use, or the states on a path of P.
    pub bound: usize,
    /// As a `prophecy` line would take it.
    pub prophecy: Option<String>,
    /// For people to read: "at most 8 states of Q".
    pub text: String,
}

impl QueryGoal {
    pub(super) fn simulation(bound: usize, text: String, prophecy: Option<String>) -> Self {
        let (method, text) = match &prophecy {
            Some(prophecy) => (Method::SimAeProphecy, format!("{text}, with prophecy {prophecy}")),
            None => (Method::SimAe, text),
        };
        Self { method, bound, prophecy, text }
    }

    pub(super) fn lasso(length: usize) -> Self {
        Self::path(Method::SimEa, "a lasso of", length)
    }

    pub(super) fn counterexample(length: usize) -> Self {
        Self::path(Method::Unrolling, "a counterexample of", length)
    }

    pub(super) fn attempt(length: usize) -> Self {
        Self::path(Method::Unrolling, "an attempt that lasts", length)
    }

    /// What the solver is doing, to read on from "while".
    pub(super) fn step(&self) -> String {
        format!("solving the SAT query for {}", self.text)
    }

    fn path(method: Method, kind: &str, bound: usize) -> Self {
        Self { method, bound, prophecy: None, text: format!("{kind} {}", counted(bound, "state")) }
    }
}

/// A query's clauses, for people to read and for other solvers to try.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NamedClauses {
    /// The name of variable `v` is at `v - 1`: "sim(s2,q3)".
    pub names: Vec<String>,
    pub groups: Vec<ClauseGroup>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClauseGroup {
    /// The paper's number for the constraint, such as "(4′)". Empty if it has none.
    pub number: String,
    /// What the constraint says, in a sentence.
    pub meaning: String,
    /// The constraint as printed, with TeX's `_{…}` and `^{…}`. Empty for a pruned encoding.
    pub formula: String,
    /// Literals as in DIMACS. Empty where the constraint holds by construction.
    pub clauses: Vec<Vec<i32>>,
}

impl NamedClauses {
    pub fn to_dimacs(&self) -> String {
        let clause_count: usize = self.groups.iter().map(|group| group.clauses.len()).sum();
        // A line break in a state's name must not end the comment.
        let comment = |text: String| format!("c {}\n", text.replace(char::is_control, " "));
        let mut dimacs = String::new();
        for (index, name) in self.names.iter().enumerate() {
            dimacs += &comment(format!("{} = {name}", index + 1));
        }
        dimacs += &format!("p cnf {} {clause_count}\n", self.names.len());
        for group in &self.groups {
            dimacs += &comment(format!("{} {}", group.number, group.meaning));
            for clause in &group.clauses {
                dimacs.extend(clause.iter().map(|literal| format!("{literal} ")));
                dimacs += "0\n";
            }
        }
        dimacs
    }
}
