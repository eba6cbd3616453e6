//! `lockstep mark`, and `expect` under `lockstep check`.

use crate::scratch::{Ran, Scratch};
use serde_json::Value;

const EXERCISE: &str = "exercise \"Hide the secret, and keep the light.\"
  edit model Device
model Device { init low, high  low -> on  on {light} -> on  high {secret} -> high }
check forall A. forall B. G (light[A] <-> light[B])
  expect holds
check forall A. G !light[A]
  expect violated
";

fn mended() -> String {
    EXERCISE.replace("-> high", "-> on")
}

/// Each submission's name, and `passed` or its reason.
fn outcomes(ran: &Ran) -> Vec<(String, String)> {
    let report: Value = serde_json::from_str(&ran.out).expect(&ran.err);
    let outcome = |it: &Value| {
        assert_eq!(it["passed"] == true, it["reason"].is_null(), "{it}");
        (it["name"].as_str().unwrap().into(), it["reason"].as_str().unwrap_or("passed").into())
    };
    report["submissions"].as_array().unwrap().iter().map(outcome).collect()
}

#[test]
fn files_folders_and_lists_of_links_are_marked_in_order_and_each_fails_alone() {
    let (right, wrong) =
        (format!("https://example.org/{}", lockstep::link(&mended())), lockstep::link(EXERCISE));
    let endless = "model Device smv \"\"\"MODULE main VAR light : boolean; n : 0..1999; m : 0..999;
        ASSIGN init(n) := 0; init(m) := 0; next(m) := {m, (m + 1) mod 1000}; next(n) := {n, (n + 1) mod 2000};\"\"\"";
    let list = format!(
        "student,link\r\nAda L,{right}\r\n\r\n\"Bo\";\"{wrong}\"\r\nCy,\r\n{}\r\n",
        &right[..50]
    );
    let scratch = Scratch::with(&[
        ("list.csv", &list),
        ("wrapped.txt", &format!("{}\n{}\n", &right[..70], &right[70..])),
    ]);
    std::fs::create_dir_all(scratch.0.join("class/b")).unwrap();
    scratch.write("class/task.lockstep", EXERCISE);
    scratch.write("class/.hidden", "");
    scratch.write("class/a.lockstep", EXERCISE.replace("expect holds", "expect violated"));
    scratch.write(
        "class/b/late.lockstep",
        format!("# from {wrong}\n{}", mended().replace("model", "MODEL").replace("check", "Check")),
    );
    scratch.write("class/c.lockstep", "model Device {\n init s\n s -> ,\n}");
    scratch.write("class/d.lockstep", endless);
    scratch.write("class/e.pdf", b"%PDF\0\x01\x02\xff");
    scratch.write(
        "class/f.eml",
        format!("Hello,\nhere: {}\n{}\n\nBest, Di", &right[..70], &right[70..]),
    );
    scratch.write("class/g.txt", format!("Bo {right}\nCy {wrong}"));
    let (terms, names) =
        ("a[A] & ".repeat(8000), Vec::from_iter((0..8000).map(|it| format!("M{it}"))));
    scratch.write(
        "class/h.lockstep",
        format!("check forall A. {terms} true\n expect holds in {}", names.join(",")),
    );
    let ran = scratch.lockstep(&format!(
        "mark class/task.lockstep class nothing list.csv wrapped.txt {right} --json --timeout 0.3"
    ));
    let expected = [
        ("class/a.lockstep", "check 1 is violated, but should hold"),
        ("class/b/late.lockstep", "passed"),
        ("class/c.lockstep", "line 3: expected"),
        ("class/d.lockstep", "check 1 has no verdict"),
        ("class/e.pdf", ""),
        ("class/f.eml", "passed"),
        ("class/g.txt: Bo", "passed"),
        ("class/g.txt: Cy", "check 1 is violated"),
        ("class/h.lockstep", "past the limit"),
        ("nothing", "cannot read"),
        ("Ada L", "passed"),
        ("Bo", "check 1 is violated"),
        ("Cy", "no link"),
        ("list.csv:6", "cut off"),
        ("wrapped.txt", "passed"),
        (&right, "passed"),
    ];
    let found = outcomes(&ran);
    assert_eq!((ran.status, found.len()), (1, expected.len()), "{found:?}");
    for ((name, outcome), (expected_name, words)) in found.iter().zip(expected) {
        assert!(
            name == expected_name
                && outcome.contains(words)
                && (outcome == "passed") == (words == "passed"),
            "{name}: {outcome}"
        );
    }
}

#[test]
fn names_stay_text_in_a_table_and_in_csv() {
    let list = format!(
        "=SUM(A1) {0}\n\u{1b}[2J {1}\n",
        lockstep::link(&mended()),
        lockstep::link(EXERCISE)
    );
    let scratch = Scratch::with(&[("task", EXERCISE), ("list", &list), ("good", &mended())]);
    let reason = "check 1 is violated, but should hold";
    let csv = format!(
        "name,passed,met,of,reason\r\n'=SUM(A1),true,2,2,\r\n\u{1b}[2J,false,1,2,\"{reason}\"\r\n"
    );
    assert_eq!(scratch.lockstep("mark task list --csv").out, csv);
    let table =
        format!("=SUM(A1)  passed  2/2\n\u{fffd}[2J      failed  1/2  {reason}\n1 of 2 passed\n");
    assert_eq!(scratch.lockstep("mark task list").out, table);
    assert_eq!(scratch.lockstep("mark task good").status, 0);
}

#[test]
fn a_faulty_exercise_is_refused() {
    for (from, to, words) in [
        (
            "exercise \"Hide the secret, and keep the light.\"\n  edit model Device",
            "",
            "is no exercise",
        ),
        ("edit model Device", "edit model Devise", "did you mean `Device`?"),
        ("  expect ", "  # ", "nothing to mark"),
        ("edit model Device", "edit formula", "exactly one check"),
        ("forall A. G !", "forall A in Devise. G !", "no model named `Devise`"),
        ("expect holds", "expect holds in Devise", "no model named `Devise`"),
        ("G !light[A]", "G !light[Z]", "`Z`"),
        ("expect holds", "expect hold", "did you mean `holds`?"),
    ] {
        Scratch::with(&[("task", &EXERCISE.replace(from, to))])
            .lockstep("mark task task")
            .refuses(words);
    }
}

#[test]
fn check_says_when_a_verdict_is_not_the_expected_one_and_ends_as_ever() {
    let scratch = Scratch::with(&[("task", EXERCISE), ("good", &mended())]);
    let (task, good) = (scratch.lockstep("check task"), scratch.lockstep("check good"));
    assert_eq!((task.status, good.status), (1, 1));
    assert_eq!(task.out.matches("differs from `expect holds`").count(), 1, "{task:?}");
    assert!(!good.out.contains("expect") && good.err.is_empty(), "{good:?}");
    let ran = scratch.lockstep("check task --json");
    assert_eq!(
        Vec::from_iter(ran.checks().iter().map(|it| it["expected"].clone())),
        ["holds", "violated"]
    );
    assert!(ran.err.contains("task:5:3") && ran.err.matches("warning").count() == 1, "{ran:?}");
}
