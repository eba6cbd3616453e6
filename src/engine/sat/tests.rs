//! The solver's wrapper and the cardinality constraints.

use super::cnf::{Cnf, Constraint, Literal};
use super::solver::SatAssignment;
use crate::base::{Budget, Exhausted, Resource, for_all};
use crate::engine::stop::Stop;
use proptest::{collection::vec, prelude::*};
use std::time::Duration;

static ANY: Constraint = Constraint::pruned("(0)", "Anything.");
static CONSTRAINTS: [&Constraint; 1] = [&ANY];

fn with_variables(count: usize) -> (Cnf, Vec<Literal>) {
    let mut cnf = Cnf::new(&CONSTRAINTS, 100);
    let literals = (0..count).map(|index| cnf.variable(|| format!("v\n{index}"))).collect();
    (cnf, literals)
}

fn solution(cnf: &Cnf) -> Option<SatAssignment> {
    cnf.solve("solving", &Budget::unlimited()).unwrap()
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
    assert_eq!(cnf.named_clauses().unwrap().to_dimacs(), dimacs);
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

/// Each pigeon sits in a hole of its own. With too few holes, this is hard for resolution.
fn pigeons(count: usize, holes: usize) -> Cnf {
    let (mut cnf, sits) = with_variables(count * holes);
    sits.chunks(holes).for_each(|holes| cnf.add(&ANY, holes.iter().copied()));
    for hole in 0..holes {
        let pigeons: Vec<_> = sits.iter().skip(hole).step_by(holes).copied().collect();
        cnf.at_most(&ANY, 1, &pigeons, &Budget::unlimited()).unwrap();
    }
    cnf
}

#[test]
fn a_hard_query_stops_at_each_kind_of_limit() {
    let cnf = pigeons(20, 19);
    let whole = Budget::unlimited();
    for (budget, expected) in [
        (Budget::new(Duration::from_millis(5), usize::MAX, |_| {}), Resource::Time),
        (whole.with_work(1_000_000), Resource::Work),
        (whole.with_memory(cnf.solver_bytes() + 4000), Resource::Memory),
    ] {
        let stop = cnf.solve("solving", &budget).err();
        assert!(
            matches!(stop, Some(Stop::Exhausted(Exhausted { resource, .. })) if resource == expected)
        );
    }
}

/// All the clauses that it learns on the way would not fit.
#[test]
fn a_long_query_fits_in_the_memory_of_the_clauses_that_it_keeps() {
    let cnf = pigeons(9, 8);
    let budget = Budget::unlimited().with_memory(cnf.solver_bytes() + (1 << 20));
    assert!(cnf.solve("solving", &budget).unwrap().is_none());
}

/// A wrong "unsatisfiable" would be the fault of what one solver hands on to the next.
#[test]
fn a_planted_solution_is_never_lost() {
    const VARIABLES: usize = 200;
    let clauses = vec([(); 3].map(|()| (0..VARIABLES, any::<bool>())), 1000..1600);
    for_all(30, (vec(any::<bool>(), VARIABLES), clauses), |(planted, clauses)| {
        let (mut cnf, variables) = with_variables(VARIABLES);
        // The opposite assignment satisfies these too, so no count of literals gives the plant away.
        let is_mixed = |clause: &&[(usize, bool); 3]| {
            (1..3).contains(&clause.iter().filter(|&&(it, truth)| planted[it] == truth).count())
        };
        let literal =
            |(it, truth): (usize, bool)| if truth { variables[it] } else { !variables[it] };
        let clauses =
            Vec::from_iter(clauses.iter().filter(is_mixed).map(|clause| clause.map(literal)));
        clauses.iter().for_each(|&clause| cnf.add(&ANY, clause));
        let found = solution(&cnf).expect("the planted assignment is a solution");
        assert!(clauses.iter().all(|clause| clause.iter().any(|&it| found.satisfies(it))));
    });
}
