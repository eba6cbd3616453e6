//! A SAT query in a form that leaves the program.

use super::Method;
use serde::{Deserialize, Serialize};

/// One call of the SAT solver.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Query {
    pub method: Method,
    /// What was asked, such as "at most 8 states of Q".
    pub bound: String,
    pub variables: usize,
    pub clauses: usize,
    /// `None` if the solver was stopped.
    pub satisfiable: Option<bool>,
    pub milliseconds: f64,
    /// Present if [`super::Settings::keep_clauses`] allows a query of this size.
    pub named_clauses: Option<NamedClauses>,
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
