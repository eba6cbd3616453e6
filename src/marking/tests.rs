use super::*;
use crate::text::document::parse;
use crate::text::formats::gallery::EXERCISES;

const REPAIR: &str = "exercise \"Hide the secret, and keep the light.\"
  edit model Device
model Device { init low, high  low -> on  on {light} -> on  high {secret} -> high }
model Spec { init s  s -> t  t {light} -> t }
check forall A in Device. forall B in Device. G (light[A] <-> light[B])
  expect holds
check exists A in Device. forall B in Spec. secret[A] & F (light[A] & light[B])
  expect holds
check forall A in Device. false
";

const FORMALIZE: &str = "exercise \"Say that p always holds.\"
  edit formula
model Good { init s  s {p} -> s }
model Bad { init s  s {p} -> t  t -> t }
check forall A. true
  expect holds in Good
  expect violated in Bad
";

/// What is wrong with the submission: nothing, if it passes.
fn faults(exercise: &str, submission: &str) -> Vec<String> {
    let (Parsed { document, errors }, budget) = (parse(exercise), Budget::unlimited());
    assert_eq!(errors, []);
    match Marker::new(
        &document,
        crate::text::document::build_model,
        &crate::engine::check_quietly,
        &budget,
    )
    .unwrap()
    .mark(&parse(submission), &budget)
    {
        Ok(marks) => {
            marks.iter().filter(|it| !it.is_met()).map(|it| it.describe(&document)).collect()
        }
        Err(error) => vec![error.message],
    }
}

#[test]
fn a_repair_counts_by_its_editable_models_alone() {
    let unmet = ["check 1 is violated, but should hold", "check 2 is violated, but should hold"];
    let mended = REPAIR.replace("-> high", "-> on");
    for (from, to) in [
        ("", ""),
        ("expect holds", "expect violated"),
        ("G (light[A] <-> light[B])", "true"),
        ("G (light[A] <-> light[B])", "(("),
        ("t {light}", "t"),
        ("edit model Device", "edit formula"),
        ("  expect holds\n", "  engine paper\n"),
    ] {
        assert_eq!(faults(REPAIR, &REPAIR.replace(from, to)), unmet, "{to}");
        assert_eq!(faults(REPAIR, &mended.replace(from, to)), [""; 0], "{to}");
    }
    assert_eq!(
        faults(REPAIR, &mended.replace("Device", "Mine")),
        ["the submission has no model named `Device`"]
    );
    assert!(
        faults(REPAIR, &mended.replace("on {light} -> on", "on {light}"))[0].contains("dead end")
    );
}

#[test]
fn a_formula_is_tried_on_the_exercises_own_models() {
    let with = |formula| FORMALIZE.replace("forall A. true", formula);
    assert_eq!(faults(FORMALIZE, &with("forall A. G p[A]")), [""; 0]);
    assert_eq!(faults(FORMALIZE, &with("forall A. X X !p[A]")).len(), 2);
    let bent = with("forall A. p[A]").replace("s {p} -> t", "s -> t");
    assert_eq!(faults(FORMALIZE, &bent), ["on `Bad` the formula holds, but should not"]);
    let copying = faults(FORMALIZE, &with("forall A. exists B in Good. G (p[A] = p[B])"));
    assert!(copying.len() == 2 && copying[0].contains("cannot name `Good`"), "{copying:?}");
}

#[test]
fn a_right_answer_may_leave_no_state_with_a_value_that_the_formula_names() {
    let models =
        "model M { init s  s {st=ok} -> t  t {st=bad} -> s }\nmodel N { init s  s {st=ok} -> s }";
    let formula = "check forall A. G st[A] != bad";
    let repair = format!("exercise \"\"\n edit model M\n{models}\n{formula}\n expect holds in M");
    assert_eq!(faults(&repair, &repair).len(), 1);
    assert_eq!(faults(&repair, "model M { init s  s {st=ok} -> s }"), [""; 0]);
    let formalize = repair
        .replace("model M\n", "formula\n")
        .replace("holds in M", "holds in N\n expect violated in M");
    assert_eq!(faults(&formalize, formula), [""; 0]);
    assert!(faults(&formalize, "check forall A. G st[A] != st")[0].contains("needs a trace"));
}

#[test]
fn near_misses_do_not_pass_the_unit() {
    let pair = "check forall A. forall B.";
    for (name, answer) in [
        ("ex-response", "check forall A. G (ask[A] -> X X grant[A])"),
        ("ex-response", "check forall A. !ask[A] & G (ask[A] -> F grant[A])"),
        ("ex-determinism", &format!("{pair} G (beep[A] <-> beep[B]) -> G (key[A] <-> key[B])")),
        ("ex-determinism", &format!("{pair} G (key[A] -> X beep[A]) | G (key[A] -> X X beep[A])")),
        ("ex-deniable", "check exists A. G !secret[A] & X X light[A]"),
        ("ex-deniable", "check forall A. exists B. G (!secret[B] & (light[A] -> light[B]))"),
        ("ex-deniable", "check forall A. exists B. X !secret[B] & G (light[A] <-> light[B])"),
        (
            "ex-timing",
            "model Check { init s  s {done} -> g, b  g {right} -> c  c {compare} -> c  b {wrong} -> c }",
        ),
    ] {
        let faults = faults(EXERCISES.iter().find(|it| it.name == name).unwrap().text, answer);
        assert!(faults.first().is_some_and(|it| it.contains("but should")), "{answer}: {faults:?}");
    }
}

#[test]
fn a_prediction_is_held_against_the_exercises_own_check() {
    let exercise = "exercise \"Guess.\"\nmodel M { init s  s {p} -> s }\ncheck forall A. G p[A]\ncheck forall A. F !p[A]\n";
    let predicting = |first, second| exercise.replace("G p[A]", first).replace("F !p[A]", second);
    assert_eq!(
        faults(exercise, &predicting("true\n predict holds", "true\n predict violated")),
        [""; 0]
    );
    let bent = predicting("G p[A]", "true\n predict holds\n expect holds");
    assert_eq!(
        faults(exercise, &bent),
        ["check 1 has no prediction", "check 2 is violated, against the prediction"]
    );
    let mistaken = format!("{exercise}  expect holds\n");
    let believer = predicting("true\n predict holds", "true\n predict holds");
    assert_eq!(faults(&mistaken, &believer), ["check 2 is violated, against the prediction"]);
}

#[test]
fn each_exercise_of_the_unit_passes_its_right_answer_and_no_other() {
    assert_eq!(EXERCISES.len(), 13);
    for exercise in EXERCISES {
        let answer = |kind| {
            let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/answers");
            std::fs::read_to_string(format!("{folder}/{}.{kind}.lockstep", exercise.name)).unwrap()
        };
        assert_eq!(faults(exercise.text, &answer("right")), [""; 0], "{}", exercise.name);
        for wrong in [&answer("wrong"), exercise.text] {
            let faults = faults(exercise.text, wrong);
            let is_on_its_merits =
                |it: &String| it.contains("but should") || it.contains("prediction");
            assert!(
                !faults.is_empty() && faults.iter().all(is_on_its_merits),
                "{}: {faults:?}",
                exercise.name
            );
        }
    }
}
