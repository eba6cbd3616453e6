//! Questions whose answers can be argued in a sentence.

use super::decision;
use crate::engine::automata::complement::Construction::{self, Breakpoints, Safra, Subsets};
use crate::engine::automata::{build::AutomatonBuilder, context::Context, decide::quantified_from};
use crate::logic::{Quantifier, Question};
use crate::{base::Budget, model::kripke::Path, text::document};

/// `Any` has every trace over `a`. In `Settles`, `a` changes at most once, from false to true.
const MODELS: &str = "
model Any { init off, on \n off -> off, on \n on {a} -> off, on }
model Settles { init off \n off -> off, on \n on {a} -> on }
";

pub fn question(formula: &str) -> Question {
    document::question(&format!("{MODELS}check {formula}")).0
}

/// The constructions for the quantifiers inside the outer block, the costliest first.
fn constructions(question: &Question) -> Vec<Construction> {
    let budget = Budget::unlimited();
    let context = &mut Context::new(question, &[], &budget);
    let rest = quantified_from(context, question.outer_block().len()).unwrap();
    let is_universal = question.traces[0].quantifier == Quantifier::Forall;
    let mut builder = AutomatonBuilder::default();
    builder.automaton(context, if is_universal { !rest } else { rest }).unwrap();
    builder.constructions.sort_by(|a, b| b.cmp(a));
    builder.constructions
}

#[track_caller]
fn check(formula: &str, holds: bool, expected: &[Construction]) {
    let question = question(formula);
    assert_eq!(decision(&question, &[]).holds, holds);
    assert_eq!(constructions(&question), expected);
}

#[test]
fn infinitely_often_under_an_inner_exists_takes_safra_trees() {
    let copy = "forall A in Any. exists B in Any. G (a[A] <-> a[B]) &";
    check(&format!("{copy} (F G !a[A] | G F a[B])"), true, &[Safra, Subsets]);
    check(&format!("{copy} (F G a[A] | G F a[B])"), false, &[Safra, Subsets]);
    // `B` can rise and stay up, which is often enough if `A` comes up again and again.
    let meet = "forall A in Any. exists B in Settles. G F (a[A] & a[B])";
    check(&format!("{meet} | F G !a[A]"), true, &[Safra]);
    check(&format!("{meet} | F G a[A]"), false, &[Safra]);
}

#[test]
fn two_alternations_take_safra_trees_twice() {
    let prefix = "forall A in Any. exists B in Any. forall C in Any.";
    let copies = "(G (a[B] <-> a[C]) -> (F G (a[C] <-> a[A]) <-> G F (a[C] & a[A])))";
    // `B` copies an `A` that comes up again and again, and does the opposite of any other.
    check(&format!("{prefix} {copies}"), true, &[Safra, Safra]);
    check(&format!("{prefix} {copies} & G (a[A] <-> a[B])"), false, &[Safra, Safra]);
}

#[test]
fn simpler_bodies_take_simpler_constructions() {
    let prefix = "forall A in Any. exists B in Settles.";
    check(&format!("{prefix} G (a[B] -> a[A])"), true, &[Subsets]);
    check(&format!("{prefix} F (a[B] & a[A])"), false, &[Subsets]);
    check(&format!("{prefix} F G (a[B] <-> a[A])"), false, &[Breakpoints]);
    check(&format!("{prefix} F G a[A] -> F G (a[B] <-> a[A])"), true, &[Breakpoints]);
}

#[test]
fn an_assumption_on_the_outer_trace_stays_out_of_the_complement() {
    let (prefix, delay) = ("forall A in Any. exists B in Any.", "G (a[A] <-> X a[B])");
    check(&format!("{prefix} F G a[A] -> {delay}"), true, &[Subsets]);
    check(&format!("{prefix} {delay} & (G F a[A] -> X G a[B])"), false, &[Subsets, Subsets]);
}

#[test]
fn a_lasso_is_as_short_as_the_formula_allows() {
    let lassos = |formula| decision(&question(formula), &[]).lassos.unwrap();
    assert_eq!(lassos("exists A in Settles. F a[A]"), [Path::lasso(vec![0, 1], 1)]);
    assert_eq!(lassos("forall A in Settles. F a[A]"), [Path::lasso(vec![0], 0)]);
    let alternating = lassos("exists A in Any. !a[A] & G F a[A] & G F !a[A]");
    assert_eq!(alternating, [Path::lasso(vec![0, 1], 0)]);
}

#[test]
fn there_may_be_more_promises_than_bits_in_a_word() {
    let states: String =
        (0..70).map(|n| format!("s{n} {{n={n}}} -> s0, s{}\n", (n + 1) % 70)).collect();
    let visits: Vec<_> = (0..70).map(|n| format!("G F n[A] = {n}")).collect();
    let text = format!("model M {{ init s0\n{states}}}\ncheck exists A. {}", visits.join(" & "));
    let lassos = decision(&document::question(&text).0, &[]).lassos.unwrap();
    assert_eq!(lassos, [Path::lasso((0..70).collect(), 0)]);
}

#[test]
fn nested_equivalences_are_not_spelled_out() {
    let nested = |core: &str| (0..81).fold(core.to_owned(), |rest, _| format!("({rest} <-> a[B])"));
    // The second core turns out to be a predicate only when its `F` has been folded away.
    for core in ["a[A]", "(a[A] | F false)"] {
        let formula = format!("forall A in Any. exists B in Settles. G {}", nested(core));
        check(&formula, false, &[Subsets]);
    }
}

#[test]
fn states_that_leave_the_same_of_each_predicate_share_a_label() {
    let text = "model M { init s0 \n s0 {n=0} -> s1 \n s1 {n=1} -> s2
                          s2 {n=1, done} -> s3 \n s3 {n=2, done} -> s3 }
                check forall A. exists B. n[A] < n[B] & F (done[A] & n[A] = n[B])";
    let (question, budget) = (document::question(text).0, Budget::unlimited());
    let context = &mut Context::new(&question, &[], &budget);
    let body = quantified_from(context, 2).unwrap();
    let labels = context.labels(body, 0).unwrap();
    assert_eq!((labels.at_start, labels.later), (vec![0, 1, 2, 3], vec![0, 0, 1, 2]));
}

#[test]
fn a_condition_that_reads_no_trace_leaves_each_outer_trace_one_lasso() {
    let text = "model Falls { init on \n off -> off \n on {a} -> on, off }
                model Up { init on \n on {a} -> on }
                model Down { init off \n off -> off }
                check forall A in Falls. exists B in Up. forall C in Down.
                  G a[A] <-> F (a[B] <-> a[C])";
    let question = document::question(text).0;
    let lassos = decision(&question, &[]).lassos.unwrap();
    assert_eq!((lassos[0].states.len(), decision(&question, &lassos).holds), (1, false));
}
