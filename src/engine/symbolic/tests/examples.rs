use super::{answer_with, as_usual};
use crate::base::Budget;
use crate::circuit::{Gates, Latch, Machine, Signal};
use crate::engine::tests::INTRODUCTION;
use crate::engine::{Answer, Failure, MOST_STATES_LISTED, Method, Verdict};
use crate::evidence::{EmptinessProof, Evidence, Layer, Refusal, SymbolicArgument};

/// With a billion values of a dial beside the given lines.
fn large(lines: &str, check: &str) -> String {
    format!(
        "model M smv \"\"\"MODULE main FROZENVAR dial : 0..999999999; {lines}\"\"\"\ncheck {check}"
    )
}

fn argument(answer: &Answer) -> &SymbolicArgument {
    let Evidence::Symbolic(evidence) = &answer.evidence else { panic!("{answer:?}") };
    &evidence.argument
}

const CLOCK: &str =
    "VAR c : 0..999999999999; ASSIGN init(c) := 0; next(c) := (c + 1) mod 1000000000000;";

#[test]
fn a_counterexample_is_finite_where_no_lasso_could_be_shown() {
    let answer = as_usual(&large(CLOCK, "forall A. G (c[A] < 40 | dial[A] != 123456789)")).unwrap();
    assert_eq!((answer.method, answer.is_checked), (Some(Method::Unrolling), true));
    assert_eq!(answer.evidence.outer_paths()[0].states.len(), 41);
}

#[test]
fn an_invariant_is_proved_without_walking_a_long_path() {
    let answer = as_usual(&large(CLOCK, "forall A. forall B. G c[A] = c[B]")).unwrap();
    assert_eq!((answer.verdict, answer.is_checked), (Verdict::Holds, true));
}

#[test]
fn a_loop_that_closes_only_on_the_slice_is_marked_unchecked() {
    let answer =
        as_usual(&large(&format!("{CLOCK} VAR a : boolean;"), "forall A. F a[A]")).unwrap();
    assert_eq!((answer.verdict, answer.is_checked), (Verdict::Violated, false));
    assert_eq!(*argument(&answer), SymbolicArgument::PartialLoop);
}

#[test]
fn an_error_is_reported_though_the_formula_never_reads_it() {
    let message =
        |lines: &str, body: &str| match as_usual(&large(lines, &format!("forall A. {body}"))) {
            Err(Failure::BadInput(error)) => error.message,
            other => panic!("{other:?}"),
        };
    let counter = "VAR n : 0..9; ASSIGN init(n) := 0; next(n) := dial = 77 ? n + 1 : n;";
    assert_eq!(message(counter, "true"), "`n` is assigned 10, which is out of its range");
    assert_eq!(
        message("DEFINE d := 7 / (dial - 5);", "G d[A] < 9"),
        "formulas cannot use `d`: this divides by zero"
    );
    assert_eq!(message("", "G 7 / (dial[A] - 5) < 9"), "division by zero when dial[A] = 5");
    assert!(message("VAR a : boolean; FAIRNESS a & dial < 0", "false").contains("has no trace"));
}

#[test]
fn a_model_is_large_if_listing_tries_a_wide_range_in_vain() {
    let lines =
        "VAR a : boolean; b : boolean; FROZENVAR wide : 0..999999999; ASSIGN init(b) := a; INIT b";
    let budget = Budget::unlimited().with_work(20_000_000);
    let answer = answer_with(&large(lines, "forall A. a[A]"), MOST_STATES_LISTED, true, &budget);
    assert_eq!(answer.unwrap().verdict, Verdict::Holds);
}

#[test]
fn each_way_to_win_is_named() {
    let lines = "VAR a : boolean; b : boolean; ASSIGN next(b) := a;";
    let win = |body: &str| {
        argument(&as_usual(&large(lines, &format!("forall A. exists B. {body}"))).unwrap()).clone()
    };
    assert!(matches!(win("dial[A] = dial[B] & G (b[A] <-> b[B])"), SymbolicArgument::Copying(_)));
    assert_eq!(
        win("G (a[A] xor a[B]) & G F (dial[A] + dial[B] = 999999999)"),
        SymbolicArgument::Game { lookahead: 0 }
    );
    assert_eq!(win("G X (a[A] xor b[B])"), SymbolicArgument::Game { lookahead: 1 });
    assert_eq!(win("(F G a[A]) <-> a[B]"), SymbolicArgument::Game { lookahead: 0 });
}

#[test]
fn the_inner_side_never_chooses_an_input_of_the_outer_one() {
    let late = "model N smv \"\"\"MODULE main VAR n : 0..60; c : boolean; DEFINE b := n < 60 & c;
        ASSIGN init(n) := 0; next(n) := n < 60 ? n + 1 : n;\"\"\"\n";
    for body in ["G (a[A] -> X b[B])", "G (F a[A] | X b[B])"] {
        let text = late.to_owned()
            + &large("VAR a : boolean;", &format!("forall A in M. exists B in N. {body}"));
        assert_eq!(as_usual(&text).unwrap().verdict, Verdict::Violated, "{body}");
    }
}

#[test]
fn a_witness_is_shown_whatever_its_predicates_fold_to() {
    let lines = format!(
        "{CLOCK} VAR x : 0..99999999; y : boolean; ASSIGN init(x) := 0; next(x) := 0 union 5..99999999;"
    );
    for formula in [
        "forall A. G (y[A] -> X X X X X X x[A] < 0)",
        "forall A. forall B. F (x[A] = 77 | y[B])",
        "forall A. F (y[A] & c[A] >= 0)",
        "forall A. G x[A] != 77",
    ] {
        assert_eq!(
            as_usual(&large(&lines, formula)).unwrap().verdict,
            Verdict::Violated,
            "{formula}"
        );
    }
}

#[test]
fn running_out_of_memory_is_unknown_and_says_what_grew() {
    let lines = "FROZENVAR x : 0..999999; y : 0..999999; VAR p : 0..999999999999; q : boolean; ASSIGN init(p) := x * y; next(p) := p;";
    let text = large(lines, "forall A. exists B. G (x[A] = y[B] & p[A] = p[B] & (q[A] xor q[B]))");
    let reason = answer_with(&text, 0, true, &Budget::unlimited().with_memory(2 << 20))
        .unwrap()
        .reason
        .unwrap();
    assert!(reason.starts_with("memory ran out while "), "{reason}");
}

#[test]
fn sim_ae_picks_the_fewest_states_of_a_circuit() {
    let lines =
        "VAR n : 0..999999999; DEFINE a := n = dial; ASSIGN next(n) := {n, (n + 1) mod 1000, 0};";
    let text = INTRODUCTION.to_owned()
        + &large(lines, "forall A in K1. exists B in M. G (a[A] <-> a[B])\n engine paper");
    let answer = as_usual(&text).unwrap();
    let Evidence::Simulation(simulation) = &answer.evidence else { panic!("{answer:?}") };
    assert_eq!((simulation.states_used(), answer.minimal, answer.is_checked), (2, true, true));
}

/// A latch that may rise once and then stays, and a run that must see it low again and again.
#[test]
fn the_checker_of_emptiness_refuses_each_false_claim() {
    let gates = &mut Gates::default();
    let [is_high, rises] = [(); 2].map(|()| gates.flag());
    let latches = vec![Latch { now: is_high, next: gates.or(is_high, rises) }];
    let machine = Machine {
        latches,
        inputs: vec![rises],
        start: vec![is_high],
        fairness: vec![!is_high],
        ..Machine::default()
    };
    let mut flaw = |machine: &Machine, invariant, candidates, kept: &[Signal]| {
        let layers = kept.iter().map(|&kept| Layer { condition: 0, kept }).collect();
        match (EmptinessProof { invariant, candidates, layers }).check(
            gates,
            machine,
            &Budget::unlimited(),
        ) {
            Err(Refusal::Flawed(flaw)) => flaw,
            outcome => format!("{outcome:?}"),
        }
    };
    let (all, none, from_low) =
        (Signal::TRUE, Signal::FALSE, Machine { start: vec![!is_high], ..machine.clone() });
    assert_eq!(flaw(&machine, is_high, is_high, &[none]), "Ok(())");
    assert!(flaw(&from_low, is_high, is_high, &[none]).contains("starts outside"));
    assert!(flaw(&from_low, !is_high, all, &[none]).contains("leaves the invariant"));
    assert!(flaw(&from_low, all, is_high, &[none]).contains("outside its sets"));
    assert!(flaw(&from_low, all, all, &[none]).contains("that it drops"));
    assert!(flaw(&from_low, all, all, &[!is_high]).contains("are left"));
    assert!(
        flaw(&machine.clone().reaching(rises), is_high, none, &[]).contains("breaks the formula")
    );
}
