//! Writes the clauses of one constraint, as implications.

use crate::engine::sat::{Cnf, Constraint, Literal};

pub struct Clauses<'c> {
    pub cnf: &'c mut Cnf,
    pub constraint: &'static Constraint,
}

impl Clauses<'_> {
    /// If all of `given` are true, then one of `options` is.
    pub fn implies(&mut self, given: &[Literal], options: impl IntoIterator<Item = Literal>) {
        self.cnf.add(self.constraint, given.iter().map(|&premise| !premise).chain(options));
    }

    pub fn variable(&mut self, name: impl FnOnce() -> String) -> Literal {
        self.cnf.variable(name)
    }

    /// A new variable that implies both of these. It is named for them.
    pub fn both(&mut self, first: Literal, second: Literal) -> Literal {
        let names = self.cnf.name_of(first).zip(self.cnf.name_of(second));
        let name = names.map(|(first, second)| format!("[{first}∧{second}]"));
        let both = self.variable(|| name.unwrap_or_default());
        self.implies(&[both], [first]);
        self.implies(&[both], [second]);
        both
    }
}

/// Slots count from 1, as in the paper: index 11 of `x` is `x₁₂`.
pub fn slot_name(letter: char, index: usize) -> String {
    let lowered = |digit: char| char::from_u32(u32::from('₀') + digit.to_digit(10)?);
    [letter].into_iter().chain((index + 1).to_string().chars().filter_map(lowered)).collect()
}
