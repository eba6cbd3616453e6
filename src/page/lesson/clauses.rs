//! Clauses as a person would write them.

use crate::base::{Order, set_of};
use crate::engine::{ClauseGroup, NamedClauses};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// A constraint with more clauses than this is shown by some of each shape.
const MOST_SHOWN_WHOLE: usize = 100;
const MOST_OF_ONE_SHAPE: usize = 12;
const MOST_LITERALS_SHOWN: usize = 30;

/// A [`ClauseGroup`] for reading.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClauseSample {
    pub number: String,
    pub meaning: String,
    pub formula: String,
    pub count: usize,
    pub clauses: Vec<String>,
}

pub fn samples(NamedClauses { names, groups }: &NamedClauses) -> Vec<ClauseSample> {
    let sample = |group: &ClauseGroup| ClauseSample {
        number: group.number.clone(),
        meaning: group.meaning.clone(),
        formula: group.formula.clone(),
        count: group.clauses.len(),
        clauses: by_shape(&group.clauses, names).map(|it| as_implication(it, names)).collect(),
    };
    groups.iter().map(sample).collect()
}

/// Clauses that are alike come together, and those that mix the most kinds of variable first: the
/// others only define helpers. A kind is a sign and the first letter of a name.
fn by_shape<'c>(clauses: &'c [Vec<i32>], names: &[String]) -> impl Iterator<Item = &'c Vec<i32>> {
    let most = if clauses.len() > MOST_SHOWN_WHOLE { MOST_OF_ONE_SHAPE } else { usize::MAX };
    let mut alike = FxHashMap::<_, Vec<_>>::default();
    for clause in clauses {
        let kind = |&it: &i32| (it > 0, names[it.unsigned_abs() as usize - 1].chars().next());
        let kept = alike.entry(set_of(clause.iter().map(kind))).or_default();
        kept.extend((kept.len() < most).then_some(clause));
    }
    let mut shapes = Vec::from_iter(alike);
    shapes.order_by(|(a, _), (b, _)| b.len().cmp(&a.len()).then(a.cmp(b)));
    shapes.into_iter().flat_map(|(_, clauses)| clauses)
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
