use super::{files, import, refuses};
use crate::logic::Notation;
use crate::text::document::formula_from;
use crate::text::formats::import::{Dialect, read_formula};

/// Gives the help of each warning.
#[track_caller]
fn reads(dialect: Option<Dialect>, text: &str, body: &str) -> Vec<String> {
    let mut warnings = Vec::new();
    let read = read_formula(text, dialect, &mut warnings);
    let read = read.unwrap_or_else(|error| panic!("{}", error.render("test", text)));
    let expected = formula_from(&format!("forall A. exists B. {body}")).unwrap();
    assert_eq!(read.print(Notation::Ascii), expected.print(Notation::Ascii));
    warnings.into_iter().map(|warning| warning.help.unwrap_or(warning.message)).collect()
}

#[track_caller]
fn agrees(prefix: &str, theirs: &str, ours: &str) {
    assert_eq!(reads(None, &format!("{prefix} {theirs}"), ours), [""; 0]);
}

/// The dialect groups it otherwise than Lockstep, and the warning shows how.
#[track_caller]
fn differs(prefix: &str, theirs: &str, ours: &str) {
    let warnings = reads(None, &format!("{prefix} {theirs}"), ours);
    assert!(matches!(&warnings[..], [only] if only.contains(ours)), "{warnings:?}");
}

const LOWER: &str = "forall A. exists B.";
const UPPER: &str = "Forall A . Exists B .";

#[test]
fn autohyper_has_three_kinds_of_atom() {
    let theirs = r#"GF"a"_A & !{"n"_A = "p.m"_B + 1 * -2} | 0"#;
    agrees(LOWER, theirs, "G F a[A] & !(n[A] = p.m[B] + 1 * -2) | false");
    let theirs = r#"F!{("G"_A != 1) & true} -> X(1) U “b”_B"#;
    agrees(LOWER, theirs, "F !(G[A] != 1 & true) -> X true U b[B]");
    let theirs = "G({p1-T & X = TRUE}_A <-> ! {PIN[2]}_A = {n - 1}_B)";
    agrees(LOWER, theirs, r#"G ("p1-T"[A] & X[A] = true <-> !(PIN[2][A] = n[B] - 1))"#);
    agrees(LOWER, "G(*p1-T*_A <-> *n*_A = *n*_B)", r#"G ("p1-T"[A] <-> n[A] = n[B])"#);
    agrees(LOWER, r#""a"_A M "b"_B"#, "!(!a[A] W !b[B])");
}

#[test]
fn autohyper_groups_to_the_left() {
    differs(LOWER, r#""a"_A -> "b"_A -> "c"_A"#, "(a[A] -> b[A]) -> c[A]");
    differs(LOWER, r#""a"_A U "b"_A W "c"_A"#, "(a[A] U b[A]) W c[A]");
    differs(LOWER, r#""a"_A xor "b"_A | "c"_A"#, "a[A] xor (b[A] | c[A])");
}

#[test]
fn hyperqb_2_has_the_loosest_equality() {
    let theirs = "G(~p.l[A] & (n[A] = #b101) -> GOAL[B] | FALSE)";
    agrees(UPPER, theirs, "G (!p.l[A] & n[A] = 5 -> GOAL[B] | false)");
    differs(UPPER, "a[A] & b[A] = c[B] -> d[B]", "(a[A] & b[A]) = (c[B] -> d[B])");
    differs(UPPER, "p1-T[A] = b[A] -> ~b[A]", r#""p1-T"[A] = (b[A] -> !b[A])"#);
    differs(UPPER, "G a[A] = F b[B]", "(G a[A]) = (F b[B])");
    differs(UPPER, "a[A] R b[A] U c[A]", "(a[A] R b[A]) U c[A]");
}

#[test]
fn hyperqb_1_has_the_loosest_conjunction() {
    let theirs = "\n# a /\\ b\nG(*PIN[2][A]=3* <-> ~(*n[A] != n[B]*))";
    agrees(LOWER, theirs, "G (PIN[2][A] = 3 <-> !(n[A] != n[B]))");
    agrees(LOWER, "a[A] U *n[A]=n[B]*", "a[A] U n[A] = n[B]");
    agrees(LOWER, "F p1-T[A]", r#"F "p1-T"[A]"#);
    differs(LOWER, "a[A] /\\ b[A] \\/ c[A]", "a[A] & (b[A] | c[A])");
    differs(LOWER, "a[A] \\/ b[A] -> c[A]", "a[A] | (b[A] -> c[A])");
    differs(LOWER, "~*n[A]=1* U b[A]", "!(n[A] = 1 U b[A])");
    let warnings = reads(None, "forall A. exists B. a[A]\n/\\ b[A] # off\n/\\ c[A]", "a[A] & c[A]");
    assert!(warnings[0].contains("drops a whole line"));
}

#[test]
fn hyperlasso_has_the_operators_of_nusmv() {
    agrees(LOWER, "a[A] V G s[B] = idle -- a comment", "a[A] R G (s[B] = idle)");
    agrees(LOWER, "(n[A] * 2 mod 3 = 1) xnor p.b[B]", "n[A] * 2 mod 3 = 1 <-> p.b[B]");
    differs(LOWER, "a[A] V b[A] U c[A]", "(a[A] R b[A]) U c[A]");
    differs(LOWER, "(a[A] V b[A]) <-> b[B] -> c[B]", "(a[A] R b[A] <-> b[B]) -> c[B]");
    agrees(LOWER, "V[A] U V[B]", "V[A] U V[B]");
}

/// The body of the check that the formula becomes, and the warnings.
fn imported(formula: &str) -> (String, Vec<String>) {
    let model = "MODULE door(key) VAR is-open : boolean; MODULE main
        VAR n : 0..1; a : boolean; a-b : boolean; front : door(a);";
    let imported = import(&files(&[("M.smv", model), ("f.hq", formula)]));
    let body = imported.text.rsplit_once("in M. ").unwrap().1.trim().to_owned();
    (body, imported.warnings.into_iter().map(|it| it.diagnostic.message).collect())
}

#[test]
fn an_ill_typed_reading_gives_way_to_a_well_typed_one() {
    let (body, warnings) = imported("Forall A . Exists B . G(n[A] = n[B] & ~a[A])");
    assert_eq!(body, "G (n[A] = n[B] & !a[A])");
    assert!(
        matches!(&warnings[..], [only] if only.ends_with("read by hyperltl-bmc's")),
        "{warnings:?}"
    );
    // Where the first reading is well typed it stands, and so it does where none is.
    assert_eq!(imported("Forall A . a[A] = a[A] & a[A]").0, "a[A] = (a[A] & a[A])");
    assert_eq!(imported("Forall A . n[A] = a[A] & a[A]").0, "n[A] = (a[A] & a[A])");
}

#[test]
fn a_dash_is_a_dot_only_where_the_model_has_no_such_name() {
    let (body, _) =
        imported("forall A. front-is-open[A] /\\ a-b[A] /\\ front-key[A] /\\ no-such[A]");
    assert_eq!(body, r#""front.is-open"[A] & "a-b"[A] & a[A] & "no-such"[A]"#);
}

#[test]
fn what_no_peer_reads_is_lockstep() {
    agrees(LOWER, "a[A] & b[A] = c[B] * 2", "a[A] & (b[A] = c[B] * 2)");
    agrees(UPPER, "!a[A] & act[A] = go", "!a[A] & (act[A] = go)");
    agrees(LOWER, "a[A] /\\ b[A] & c[A] \\/ d_B", "a[A] & b[A] & c[A] | d_B");
    agrees("\\forall A. \\exists B.", "\\Box{(a_{A})}", "G a_A");
}

#[test]
fn the_dialect_can_be_overruled() {
    let text = "forall A. exists B. ~a[A] U b[B]";
    assert!(reads(None, text, "(!a[A]) U b[B]")[0].contains("hyperqb1"));
    reads(Some(Dialect::HyperQb1), text, "!(a[A] U b[B])");
    let body = "a[A] & b[A] = b[B]";
    reads(Some(Dialect::Lockstep), &format!("{UPPER} {body}"), "a[A] & (b[A] = b[B])");
    reads(Some(Dialect::HyperQb2), &format!("{LOWER} {body}"), "(a[A] & b[A]) = b[B]");
}

#[test]
fn faults_and_other_logics_are_named() {
    refuses(r#"forall A. E p. G({p} <-> "a"_A)"#, "E p.", "propositional");
    refuses(r#"A p. forall A. G {p}"#, "A p.", "propositional");
    agrees(UPPER, "E t . G(a[A][t] = a[B][t])", "up to stuttering. G (a[A] = a[B])");
    agrees(UPPER, "A t . F(a[A][t] & a[B][t])", "under every stuttering. F (a[A] & a[B])");
    refuses("Forall A . Exists B . E t . G(a[A][t] = a[B][u])", "u", "trajectory");
    refuses("forall A. exists t. G(a[A][t] /\\ b[A][t])", "a[A][", "trajectory");
    refuses(r#"forall A. G("a"_A & )"#, ")", "for AutoHyper");
    refuses(r#"forall A. G({"a"_A = 1)"#, ")", "`}`");
}

#[test]
fn nesting_has_a_limit_that_chains_do_not_reach() {
    let read = |body: String| {
        read_formula(&format!("forall A. {body}"), Some(Dialect::AutoHyper), &mut Vec::new())
    };
    for opener in ["(", "!", "X", "1 -> ", "1 M "] {
        assert!(read(opener.repeat(50_000) + "1").unwrap_err().message.contains("200"), "{opener}");
    }
    assert!(read(["\"a\"_A"; 20_000].join(" & ")).is_ok());
    assert!(read(format!("{}1{}", "(X ".repeat(199), ")".repeat(199))).is_ok());
}

#[test]
fn of_several_trajectories_all_but_one_must_be_idle() {
    use crate::text::formats::import::assemble;
    let with = |first: &str| {
        let formula = format!(
            "Forall A . Exists B . A t . E u . G({first}[A][t] = {first}[B][t]) -> G(o[A][u] = o[B][u])"
        );
        let model = "MODULE main FROZENVAR h : boolean; VAR o : boolean;";
        assemble("", &files(&[("f.hq", &formula), ("M.smv", model)]), Default::default())
    };
    assert!(with("h").unwrap().text.contains("up to stuttering. G (h[A] = h[B])"));
    for (first, words) in [("o", "nested trajectories `A t . E u .`"), ("zz", "`zz`")] {
        assert!(with(first).err().unwrap().diagnostic.message.contains(words), "{first}");
    }
    refuses("Forall A . E t . Forall B . G(a[A][t] = a[B][t])", "Forall", "after a trajectory");
}
