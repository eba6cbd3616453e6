//! Reasons name the right states and parts.

use super::{REASON_WORK, explain, vacuity, words};
use crate::engine::automata::tests::random::{Case, Model};
use crate::engine::{Engine, Verdict, tests::answer};
use crate::logic::JointLasso;
use crate::model::kripke::Value;
use crate::text::{document, formats::gallery::example, formats::gallery::listable_examples};

fn told(text: &str) -> String {
    let reason = explain(&document::question(text).0, &answer(text, Engine::Auto), REASON_WORK);
    words::unmarked(&reason.paragraphs.join(" "))
}

#[track_caller]
fn assert_tells(text: &str, phrases: &[&str]) {
    let told = told(text);
    assert!(phrases.iter().all(|it| told.contains(it)), "{told}");
}

const DOORS: &str = "
    model M {
      init hall
      hall -> left, right
      left {key} -> gate
      right -> wait
      wait -> gate
      gate {open} -> out
      out {free} -> out
    }
    check
";

#[test]
fn a_violated_forall_exists_names_the_parts_in_conflict_and_an_attempt_at_each() {
    assert_tells(
        &format!(
            "{DOORS} forall A. exists B. X (key[A] xor key[B]) & F free[B] & F (open[A] & open[B])"
        ),
        &[
            "meets ○(key[A] xor key[B]) and ◇(open[A] ∧ open[B]) together",
            "open[A] ∧ open[B] never holds",
            "fails at step 1",
        ],
    );
}

#[test]
fn a_verdict_about_all_paths_says_what_carries_it() {
    assert_tells(
        &format!("{DOORS} forall A. F G free[A]"),
        &["A in the end stays at out, where free is true"],
    );
    assert_tells(
        &format!("{DOORS} forall A. G (key[A] -> F open[A])"),
        &["from left leads on to gate"],
    );
    assert_tells(
        "model M { init s\n s -> s, t\n t {a, b} -> s }\n check forall A. G F a[A] -> G F b[A]",
        &["The premise makes A return to t again and again."],
    );
    assert_tells(
        &format!("{DOORS} exists A. F key[A] & X X X open[A]"),
        &["To meet ◇key[A], A must pass left."],
    );
    assert_tells(
        &format!("{DOORS} forall A. exists B. F key[B]"),
        &["At hall, B always goes to left, never to right."],
    );
    for (name, phrase) in [
        ("waiting", "B starts at for_b when told ◇b"),
        ("consistency", "stay at max"),
        ("delivery", "always goes to hill, never to ford"),
        ("crossing", "But B can then only be at red1."),
        ("crossing-none", "is safe at lane1 only in steps when every path of B is at red1"),
        ("tour-one-plan", "only by being at pantry in steps 2, 5, 8 and so on"),
        ("rp-none", "by being at E or N"),
        ("delivery", "never to ford, where ¬(low[B] ∧ flood[C]) can fail"),
        ("rp", "only by being at SW in step 0, at W in step 1 or at N in step 3"),
        ("gcw", "No state on this path lets B break ¬(wg[A] ∧ wg[B]) or ¬(gc[A] ∧ gc[B])"),
        ("gcw-none", "would be safe only in state none"),
        ("delivery-flood", "B must pass ford and bob"),
        ("determinism-leak", "¬(key[A] ↔ key[B]) has not held at any step so far"),
        ("tour-counterexample", "→ rinse"),
        ("rp-none", "it is at E or N, where B can break"),
        ("abp", "B copies A, into the state of the same name"),
        ("gni", "C copies A at read0 and read1, and B at send0 and send1"),
        ("symmetry", "p_asks with q_asks"),
        ("determinism", "each at idle0 or idle1; each at press0 or press1"),
        ("tour-guessing", "to boil when A will be at green in 2 steps"),
        ("waiting-oracle", "may_b (A will never be at right)"),
        ("sc-as-printed", "false, as by starting with A at off and B at on"),
        (
            "noninference-leak",
            "would have to be at write, but no move from idle or decoy leads there",
        ),
        ("noninference-leak", "by taking login at step 1, but ¬secret[B] ruled that out"),
        ("crossing-none", "must pass lane1, lane2 and pond"),
    ] {
        assert_tells(example(name).unwrap().text, &[phrase]);
    }
}

#[test]
fn a_sentence_claims_no_more_than_is_so() {
    let flip = "model M { init s\n s -> s, t\n t {a} -> s }\n check";
    assert_tells(
        &format!("{flip} exists A. forall B. X !a[B] & F a[A]"),
        &["always goes to t, never to s, until the outcome is settled"],
    );
    let ring = "model M { init s0\n s0 {b} -> s1\n s1 {a} -> s2\n s2 -> s0 }\n check forall A.";
    assert_tells(
        &format!("{ring} F G b[A] | G (a[A] -> X (a[A] U b[A]))"),
        &["b[A] fails at step 2"],
    );
    assert_tells(
        &format!("{ring} G (a[A] -> X X F G a[A]) | G (X b[A] -> X a[A])"),
        &["on the next lap"],
    );
    let late = "model M { init s\n s -> t\n t {b} -> u\n u {a} -> u }\n check";
    assert_tells(
        &format!("{late} forall A. (X a[A]) U b[A] & F G a[A]"),
        &["b[A] fails at step 0"],
    );
    let released = told(&format!("{late} forall A. exists B. (!b[A]) W a[B]"));
    assert!(!released.contains("would"), "{released}");
    let alone = told(&format!("{late} exists A. forall B. G !b[A]"));
    assert!(alone.contains("¬b[A] fails") && !alone.contains("by being at"), "{alone}");
    for (prophecy, denial) in [
        ("X X a", "○○¬a"),
        ("(a | c) U d", "¬((a ∨ c) U d)"),
        ("X a U X d", "¬(○a U ○d)"),
        ("X (a & b)", "○¬(a ∧ b)"),
    ] {
        assert_eq!(words::foretelling(prophecy, &Value::Bool(false)), denial);
    }
}

#[test]
fn a_verdict_that_is_true_for_an_empty_reason_is_seen_through() {
    let warning = |formula: &str| {
        let text = format!("{DOORS} {formula}");
        assert_eq!(answer(&text, Engine::Auto).verdict, Verdict::Holds);
        vacuity(&document::question(&text).0, REASON_WORK)
            .pop()
            .map(|it| it.message)
            .unwrap_or_default()
    };
    assert!(warning("forall A. G !kee[A]").contains("carries `kee`"));
    assert!(
        warning("forall A. G (key[A] & open[A] -> X key[A])")
            .contains("no traces meet the premise `key[A] & open[A]`")
    );
    assert!(warning("forall A. forall B. G key[A] -> G key[B]").contains("premise `G key[A]`"));
    assert!(warning("forall A. F (free[A] | key[A])").contains("`key[A]` never matters"));
    assert!(
        warning("forall A. exists B. F key[B] -> G key[A]").contains("`G key[A]` never matters")
    );
    assert_eq!(warning("forall A. G (key[A] -> X open[A])"), "");
    assert_eq!(warning("exists A. forall B. X !(key[A] & key[B])"), "");
}

#[test]
fn every_gallery_verdict_is_checked_and_only_one_is_empty() {
    for example in listable_examples() {
        let (question, settings) = document::question(example.text);
        let found = answer(example.text, settings.engine);
        assert!(found.is_checked, "{}", example.name);
        let is_empty =
            found.verdict == Verdict::Holds && !vacuity(&question, REASON_WORK).is_empty();
        assert_eq!(is_empty, example.name == "sc-as-printed", "{}", example.name);
    }
}

#[test]
fn examples_are_traces_with_the_verdicts_truth_and_their_blame_is_true() {
    let (mut whole, mut blamed) = (0, 0);
    for seed in 0..500 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let traces = rng.usize(1..=3);
        let case = Case::new(rng, traces, 3, |rng| Model::branching(rng, 4));
        let (question, text) = (case.question(), case.text());
        let found = answer(&text, Engine::Auto);
        let reason = explain(&question, &found, REASON_WORK);
        assert!(!reason.paragraphs.is_empty() && !reason.headline.is_empty(), "{text}");
        for example in reason.examples {
            for (trace, lasso) in question.traces.iter().zip(&example.lassos) {
                let before = |step: usize| step.checked_sub(1).map(|it| lasso.state_at(it));
                let is_move =
                    |step| trace.model.moves_from(before(step)).contains(&lasso.state_at(step));
                assert!((0..=lasso.states.len()).all(is_move), "{text}");
            }
            let lasso = JointLasso::new(&example.lassos, usize::MAX).unwrap();
            if example.lassos.len() == traces {
                assert_eq!(
                    lasso.truth(&question, &question.body)[0],
                    found.verdict == Verdict::Holds,
                    "{text}"
                );
                whole += 1;
            }
            if let Some(blame) = example.blame {
                let truths = lasso.truth(&question, &blame.part);
                let end = if blame.is_momentary { blame.step + 1 } else { lasso.length };
                assert!(
                    truths[blame.step..end].iter().all(|&it| it == blame.truth),
                    "{}\n{text}",
                    blame.clause
                );
                blamed += 1;
            }
        }
    }
    assert!(whole > 300 && blamed > 300, "{whole}, {blamed}");
}
