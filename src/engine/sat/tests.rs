//! The solver's wrapper and the cardinality constraints.

use super::{Assignment, Cnf, Constraint, Literal, Outcome};
use crate::base::budget::{Budget, Resource};
use std::time::Duration;

static ANY: Constraint = Constraint { number: "(0)", meaning: "Anything." };
static CONSTRAINTS: [&Constraint; 1] = [&ANY];

fn with_variables(count: usize) -> (Cnf, Vec<Literal>) {
    let mut cnf = Cnf::new(&CONSTRAINTS, 100);
    let literals = (0..count).map(|index| cnf.variable(|| format!("v\n{index}"))).collect();
    (cnf, literals)
}

fn solution(cnf: &Cnf) -> Option<Assignment> {
    match cnf.solve("solving", &Budget::unlimited()).unwrap() {
        Outcome::Satisfiable(assignment) => Some(assignment),
        Outcome::Unsatisfiable => None,
        Outcome::Failed(fault) => panic!("{fault}"),
    }
}

fn is_satisfiable(cnf: &Cnf) -> bool {
    solution(cnf).is_some()
}

#[test]
fn at_most_allows_just_the_assignments_with_so_many_true() {
    for count in [1, 2, 5, 8] {
        for most in 0..=count {
            for truths in 0..1_u32 << count {
                let (mut cnf, literals) = with_variables(count);
                cnf.at_most(&ANY, most, &literals, &Budget::unlimited()).unwrap();
                for (index, &literal) in literals.iter().enumerate() {
                    cnf.add(&ANY, [if truths >> index & 1 == 1 { literal } else { !literal }]);
                }
                assert_eq!(is_satisfiable(&cnf), truths.count_ones() as usize <= most);
            }
        }
    }
}

#[test]
fn constants_simplify_clauses() {
    let (mut cnf, literals) = with_variables(2);
    cnf.add(&ANY, [literals[0], Literal::TRUE]);
    assert!(cnf.clause_count() == 0 && is_satisfiable(&cnf));
    cnf.add(&ANY, [Literal::FALSE, !literals[0]]);
    let dimacs = "c 1 = v 0\nc 2 = v 1\np cnf 2 1\nc (0) Anything.\n-1 0\n";
    assert_eq!(cnf.listing().unwrap().to_dimacs(), dimacs);
    let assignment = solution(&cnf).unwrap();
    assert!(assignment.satisfies(!literals[0]) && assignment.satisfies(!literals[1]));
    cnf.add(&ANY, [Literal::FALSE]);
    assert!(!is_satisfiable(&cnf));
}

#[test]
fn a_suggestion_is_taken_unless_the_clauses_forbid_it() {
    for suggested in 0..20 {
        let (mut cnf, literals) = with_variables(20);
        cnf.add(&ANY, literals.iter().copied());
        cnf.at_most(&ANY, 1, &literals, &Budget::unlimited()).unwrap();
        cnf.suggest(literals[suggested]);
        assert!(solution(&cnf).unwrap().satisfies(literals[suggested]));
        cnf.add(&ANY, [!literals[suggested]]);
        assert!(solution(&cnf).unwrap().satisfies(!literals[suggested]));
    }
}

/// Twenty pigeons in nineteen holes are far beyond any solver that works by resolution.
#[test]
fn a_hard_query_stops_when_its_time_is_up() {
    let (mut cnf, sits) = with_variables(20 * 19);
    sits.chunks(19).for_each(|holes| cnf.add(&ANY, holes.iter().copied()));
    for hole in 0..19 {
        let pigeons: Vec<_> = sits.iter().skip(hole).step_by(19).copied().collect();
        cnf.at_most(&ANY, 1, &pigeons, &Budget::unlimited()).unwrap();
    }
    let outcome = cnf.solve("solving", &Budget::unlimited().share(Duration::from_millis(5)));
    assert_eq!(outcome.err().map(|exhausted| exhausted.resource), Some(Resource::Time));
}
