//! A NuSMV file's own specifications. The verdicts here are NuSMV's.

use super::{files, import};
use crate::base::joined;
use crate::{Options, check};

/// Each check's body with its `paths` line, or else its verdict.
fn checks(model: &str) -> (Vec<String>, String) {
    let text = import(&files(&[("M.smv", model)])).text;
    let body =
        |check: &str| check.split("\n  note").next().unwrap().replace("\n ", "").replace("[A]", "");
    let bodies = text.split("check forall A in M. ").skip(1).map(body).collect();
    let report =
        check(&text, &Options::default()).unwrap_or_else(|error| panic!("{error}\n{text}"));
    (bodies, joined(report.verdicts().iter().map(|it| it.word()), " "))
}

const COUNTER: &str =
    "MODULE main VAR n : 0..3; s : {lo, hi}; w : word[2]; a : array 0..1 of boolean;
    DEFINE share := 6 / n; ASSIGN init(n) := 0; next(n) := (n + 1) mod 4; s := n < 2 ? lo : hi;
    init(w) := 0d2_0; next(w) := w + 0d2_1; a[0] := TRUE; a[1] := n = 1;\n";

#[test]
fn a_specification_keeps_its_words_where_a_formula_has_them() {
    for (specification, body, verdict) in [
        ("LTLSPEC G n - 1 < 3 & X n = 1", "G (n - 1 < 3) & X (n = 1)", "holds"),
        ("LTLSPEC NAME p := n = 0 U n = 2 U n = 1;", "(n = 0 U n = 2) U n = 1", "violated"),
        (
            "LTLSPEC s = hi V n < 3 <-> a[0] -> FALSE",
            "(s = \"hi\" R n < 3 <-> a[0]) -> false",
            "violated",
        ),
        (
            "INVARSPEC n in {0, 1} xnor !(n in 2..3)",
            "G (n = 0 | n = 1 <-> !(n >= 2 & n <= 3))",
            "holds",
        ),
        ("INVARSPEC w = 0d2_3 -> next(toint(w)) = 0", "G (w = 3 -> X (w = 0))", "holds"),
        ("LTLSPEC G [1, 2] n > 0", "X (n > 0 & X (n > 0))", "holds"),
        ("LTLSPEC F [2, 3] a[1] = 1", "X X ((a[1] <-> true) | X (a[1] <-> true))", "violated"),
        ("LTLSPEC G w + 0d2_1 > w", "G \"w + 0d2_1 > w\"", "violated"),
        (
            "LTLSPEC G (n < 2 & a[n] -- guarded\n & F n = 3 | n > 1)",
            "G (\"n < 2 & a[n]\" & F (n = 3) | n > 1)",
            "holds",
        ),
        ("INVARSPEC n = 0 | share > 1", "G \"n = 0 | share > 1\"", "holds"),
        ("INVARSPEC next(n) = n + 1", "G X \"was next(n) = n + 1\"", "violated"),
    ] {
        assert_eq!(
            checks(&format!("{COUNTER}{specification}")),
            (vec![body.into()], verdict.into())
        );
    }
}

#[test]
fn an_invariant_is_about_every_reachable_state() {
    let specifications = "LTLSPEC G x != 1 INVARSPEC x != 1 INVARSPEC x = 1 -> next(x) = 2";
    let dead_end =
        format!("MODULE main VAR x : 0..2; INIT x = 0 TRANS x = 0 & next(x) < 2 {specifications}");
    let (bodies, verdicts) = checks(&dead_end);
    assert_eq!(
        bodies[1..],
        ["G (x != 1) paths all", "G ((x = 1 -> X (x = 2)) | \"dead end\") paths all"]
    );
    assert_eq!(verdicts, "holds violated holds");
    let unfair = "MODULE main VAR x : 0..2; ASSIGN init(x) := 0; next(x) := x = 0 ? {0, 1} : 1; FAIRNESS x = 0";
    assert_eq!(checks(&format!("{unfair} {specifications}")).1, "holds violated violated");
}

#[test]
fn a_module_has_its_specifications_in_each_instance() {
    let text = "MODULE cell(start) VAR b : boolean; ASSIGN init(b) := start; LTLSPEC b INVARSPEC count(b, start) < 2
        MODULE spare LTLSPEC nothing
        MODULE main VAR on : boolean; p : cell(on); q : process cell(FALSE); LTLSPEC b = start IN p";
    let (bodies, verdicts) = checks(text);
    assert_eq!(
        bodies,
        ["p.b", "q.b", "G \"p.count(b, start) < 2\"", "G \"q.count(b, start) < 2\"", "p.b <-> on"]
    );
    assert_eq!(verdicts, "violated violated violated holds holds");
}

#[test]
fn what_cannot_be_read_is_skipped_by_name() {
    let text = format!(
        "{COUNTER}SPEC NAME live := AG EF n = 0 LTLSPEC G (n = 1 -> Y n = 0) LTLSPEC n = 0 S n = 1
        LTLSPEC F n = 3 LTLSPEC G m = 1 COMPUTE MIN [n = 0, n = 3] LTLSPEC G [0, 9000] n < 4 INVARSPEC G n"
    );
    assert_eq!(checks(&text), (vec!["F (n = 3)".into()], "holds".into()));
    let imported = import(&files(&[("M.smv", &text)]));
    let reasons = [
        "in CTL",
        "operator `Y`",
        "operator `S`",
        "`m` is not declared",
        "length of a path",
        "too large",
        "expected an operator",
    ];
    assert_eq!(imported.skipped.len(), reasons.len());
    for (skipped, reason) in imported.skipped.iter().zip(reasons) {
        assert!(skipped.diagnostic.message.contains(reason), "{skipped:?}");
    }
    assert!(
        imported
            .text
            .contains("note \"Not checked, as it is in CTL: SPEC NAME live := AG EF n = 0\"")
    );
}

#[test]
fn added_names_never_meet() {
    let nested =
        "MODULE main VAR x : array 0..1 of boolean; k : m(x); i : 0..1; ASSIGN x[0] := TRUE;
        LTLSPEC G k.p[i] LTLSPEC G x[i]
        MODULE m(p) VAR i : 0..1; ASSIGN i := 0; LTLSPEC G p[i]";
    assert_eq!(checks(nested).1, "violated violated holds");
    let shared = "MODULE main VAR a : m(k); c : m(j); k : one; j : two;
        LTLSPEC max(q.u, 0) = 0 IN a LTLSPEC k.u = 0
        MODULE m(q) MODULE one VAR u : 0..1; ASSIGN u := 0; MODULE two VAR v : boolean;";
    assert_eq!(checks(shared).1, "holds");
}

#[test]
fn a_guard_reaches_past_a_temporal_operand_and_an_unguarded_fault_is_skipped() {
    for (specification, verdicts) in [
        ("G (n = 0 | X n = 0 | 6 / n > 2)", "holds holds"),
        ("G (n != 0 -> X n = 0 | share > 3)", "violated holds"),
        ("G (n < 2 -> X n = 1 | a[n])", "holds holds"),
        ("G 6 / n > 0", "holds"),
        ("G share < 7", "holds"),
        ("G (n < 2 -> F a[n])", "holds"),
        ("F next(n) >= 1 / n", "holds"),
    ] {
        let text = format!("{COUNTER}LTLSPEC {specification} LTLSPEC G n < 4");
        assert_eq!(checks(&text).1, verdicts, "{specification}");
    }
}

#[test]
fn with_a_formula_they_stay_skipped() {
    let model = format!("{COUNTER}LTLSPEC G w + 0d2_1 > w");
    for other in ["forall A. G n[A] < 4", "check forall A in M. G n[A] < 4"] {
        let text = import(&files(&[("M.smv", &model), ("other", other)])).text;
        assert!(text.contains(&model) && text.matches("check ").count() == 1, "{text}");
    }
}
