//! Clauses as a person would write them.

use super::{ClauseSample, Clauses};
use crate::engine::{ClauseGroup, NamedClauses};

const MOST_CLAUSES_SHOWN: usize = 100;
const MOST_LITERALS_SHOWN: usize = 30;

pub fn readable(clauses: &NamedClauses) -> Clauses {
    let sample = |group: &ClauseGroup| ClauseSample {
        number: group.number.clone(),
        meaning: group.meaning.clone(),
        count: group.clauses.len(),
        clauses: (group.clauses.iter().take(MOST_CLAUSES_SHOWN))
            .map(|clause| as_implication(clause, &clauses.names))
            .collect(),
    };
    Clauses { groups: clauses.groups.iter().map(sample).collect(), dimacs: clauses.to_dimacs() }
}

/// `¬a ∨ b ∨ c` as `a → b ∨ c`.
fn as_implication(clause: &[i32], names: &[String]) -> String {
    let side = |positive: bool, joint: &str| {
        let literals = clause.iter().filter(|&&literal| (literal > 0) == positive);
        let mut shown: Vec<&str> =
            literals.map(|l| &*names[l.unsigned_abs() as usize - 1]).collect();
        if shown.len() > MOST_LITERALS_SHOWN {
            shown.splice(MOST_LITERALS_SHOWN.., ["…"]);
        }
        shown.join(joint)
    };
    match (side(false, " ∧ "), side(true, " ∨ ")) {
        _ if clause.is_empty() => "false".into(),
        (given, follows) if given.is_empty() => follows,
        (given, follows) if follows.is_empty() && clause.len() == 1 => format!("¬{given}"),
        (given, follows) if follows.is_empty() => format!("¬({given})"),
        (given, follows) => format!("{given} → {follows}"),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_clause_reads_as_an_implication() {
        let names = ["a", "b", "c"].map(String::from);
        let read = |clause: &[i32]| super::as_implication(clause, &names);
        assert_eq!(read(&[2, -1, 3]), "a → b ∨ c");
        assert_eq!(read(&[-1, -2]), "¬(a ∧ b)");
        assert_eq!(read(&[-3]), "¬c");
    }
}
