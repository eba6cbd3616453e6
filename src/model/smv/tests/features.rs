//! Processes, `ISA`, words, whole arrays and odd names.

use super::{graph, model, refuses, try_load, value};
use crate::base::{Budget, joined};
use crate::model::{Model, kripke::Kripke};
use std::sync::Arc;

fn names(model: &Kripke) -> String {
    joined(model.variables.iter().map(|each| each.name()), " ")
}

#[test]
fn one_process_moves_and_what_others_assign_stays() {
    let text = "MODULE set(x, to) ASSIGN next(x) := to;
        MODULE main VAR x : 0..2; one : process set(x, 1); two : process set(x, 2);
        ASSIGN init(x) := 0; TRANS running -> x = 0 TRANS two.running -> x = 1 TRANS one.running -> x != 1";
    assert_eq!(graph(text), "*0,main>0,main|0,one *0,one>1,two 1,two>2,one 2,one>1,two");
    assert_eq!(
        names(&model(text)),
        "x _process_selector_ one.to two.to running one.running two.running"
    );

    // Nobody assigns `free`. The plain instance moves with the process that holds it.
    let nested = "MODULE bit VAR b : boolean; ASSIGN init(b) := FALSE; next(b) := TRUE;
        MODULE p VAR inner : bit; MODULE main VAR free : 0..1; a : process p; INIT free = 0 TRANS running";
    assert_eq!(
        graph(nested),
        "*0,false,main>0,false,main|1,false,main 1,false,main>0,false,main|1,false,main"
    );
    assert!(
        graph(&nested.replace("TRANS running", "TRANS a.running"))
            .starts_with("*0,false,a>0,true,a|1,true,a")
    );
}

#[test]
fn assignments_of_different_processes_are_not_circular() {
    let text = "MODULE copy(to, from) ASSIGN next(to) := next(from);
        MODULE main VAR x : 0..1; y : 0..1; a : process copy(x, y); b : process copy(y, x);
        INIT x = 0 & y = 1 TRANS _process_selector_ = a";
    assert_eq!(graph(text), "*0,1,a>1,1,a 1,1,a>1,1,a");
}

#[test]
fn isa_brings_in_a_body_that_sees_the_names_around_it() {
    let text = "MODULE start ASSIGN init(n) := first; MODULE step ISA start ASSIGN next(n) := n;
        MODULE cell(first) VAR n : 0..3; ISA step MODULE main VAR a : cell(1); b : cell(3);";
    assert_eq!(graph(text), "*1,3>1,3");
}

#[test]
fn words_compute_as_in_the_manual() {
    for (expression, expected) in [
        ("0h_0b = 0ub8_1011 & 0b_0000_1011 = 0d8_11 & 0uo8_13 = uwconst(11, 8)", "true"),
        ("0ud4_9 + 0ud4_9 - 0ud4_3", "15"),
        ("0sd4_7 + 0sd4_1", "-8"),
        ("0ud4_6 * 0ud4_3 / 0ud4_2", "1"),
        ("-0sd4_7 / 0sd4_2", "-3"),
        ("-0sd4_7 mod 0sd4_2", "-1"),
        ("-0ud4_1", "15"),
        ("!0ub4_0101 & 0ub4_1100 | 0ub4_0001 xor 0ub4_0011", "10"),
        ("(0ub2_01 -> 0ub2_00) :: (0ub2_01 <-> 0ub2_11 xnor 0ub2_00)", "10"),
        ("0ub4_0101 << 2", "4"),
        ("0sb4_1011 >> 0ud2_2", "-2"),
        ("0ub4_1011 >> 1 + 1", "2"),
        ("0sb7_1011001[4:1]", "12"),
        ("0ub4_1101 :: 0sb2_10", "54"),
        ("-0ub2_01 :: 0ub1_0", "6"),
        ("extend(0sb3_101, 2) = 0sb5_11101 & extend(0ub3_101, 2) = 0ub5_00101", "true"),
        ("resize(0sb5_10011, 3) = 0sb3_111 & resize(0ub5_10110, 3) = 0ub3_110", "true"),
        ("signed(0ud3_5) = -0sd3_3 & unsigned(-0sd3_3) = 0ud3_5 & swconst(-4, 3) < 0sd3_0", "true"),
        ("sizeof(0o_17) + toint(0sb2_11) + toint(word1(bool(0ub1_1)))", "6"),
        ("max(0ud2_1, 0ud2_3) + 0ud2_1", "0"),
        ("(0d32_4000000000 * 0d32_4000000000)[31:16]", "30272"),
        ("0d64_5 - 0d64_2", "3"),
    ] {
        assert_eq!(value(expression), expected, "{expression}");
    }
    assert_eq!(
        graph("VAR w : signed word[2]; INIT w = 0sd2_1 TRANS next(w) - w = 0sd2_2"),
        "*1>-1 -1>1"
    );
    assert_eq!(
        graph("VAR w : word[64]; ASSIGN init(w) := 0d64_1; next(w) := w xor 0d64_3;"),
        "*1>2 2>1"
    );
}

#[test]
fn whole_arrays_are_assigned_compared_defined_and_chosen() {
    let declared = "VAR a : array 0..1 of 0..3; b : array 0..1 of 0..3; DEFINE k := [1, 2];";
    let start = "ASSIGN init(a) := k; init(b) := CONSTARRAY(typeof(b), 0);";
    for steps in [
        "next(a) := b; next(b) := a;",
        "next(a) := b; next(b) := a = k ? k : a;",
        "TRANS next(a) = b & next(b)[0] = a[0] & next(b[1]) = (a != b ? a : b)[1]",
        "next(same[0]) := b[0]; next(a[1]) := b[1]; TRANS later = a DEFINE same := a; later := next(b);",
    ] {
        let model = model(&format!("{declared} {start} {steps}"));
        let values = |state| joined(model.variables[..4].iter().map(|it| it.value(state)), "");
        assert_eq!(joined(model.graph.states().map(values), " "), "1200 0012", "{steps}");
    }
    // The index is read in the source, and the element in the target.
    let indexed = "VAR i : 0..1; a : array 0..1 of 0..1; INIT i = 0 INVAR a[0] != a[1] & a[i] = 0";
    assert_eq!(graph(&format!("{indexed} TRANS next(a)[i] = 1")), "*0,0,1>1,1,0 1,1,0>0,0,1");
    let rows = "VAR g : array 0..1 of array 0..0 of 0..1; DEFINE row := g[1]; INVAR row[0] = 1 & g[0] != row";
    assert_eq!(
        (graph(rows), names(&model(rows))),
        ("*0,1,1>0,1,1".into(), "g[0][0] g[1][0] row[0]".into())
    );
}

#[test]
fn odd_names_are_read() {
    let text = r#"MODULE clock VAR "door open" : {"on hold"}; MODULE main CONSTANTS door.shut;
        VAR c : clock; slot.01 : {+1}; x : 0..slot.1; "x" : {a.b}; DEFINE a--b := door.shut; INVAR x = +1"#;
    assert_eq!(names(&model(text)), r#"c.door open slot.1 x "x" a--b"#);
    assert_eq!(graph(text), "*on hold,1,1,a.b,door.shut>on hold,1,1,a.b,door.shut");
}

#[test]
fn dashes_start_a_comment_unless_such_a_name_is_declared() {
    assert_eq!(
        graph("MODULE main--the only one\nVAR x : boolean; INVAR x--always\n"),
        "*true>true"
    );
    assert_eq!(graph("VAR x : boolean; LTLSPEC x--or FAIRNESS FALSE\nINVAR x"), "*true>true");
    assert_eq!(graph("VAR x : boolean; x--y : boolean; INVAR x & !x--y"), "*true,false>true,false");
    let (_, either, warnings) = try_load("VAR s : {idle--waiting\n, busy}; INVAR s != busy");
    assert_eq!(either.unwrap().variables[0].value(0).to_string(), "idle");
    assert!(warnings[0].message.contains("`idle--waiting`"));
    refuses("VAR x--y : boolean; INVAR x--y & z", "z", "not declared");
}

#[test]
fn what_is_never_used_is_only_a_warning() {
    let text = "MODULE odd VAR n : integer; MODULE broken VAR 1 +; MODULE m(p)
        MODULE main VAR y : 0..1; a : m(nothing); DEFINE share := 4 / y;";
    let (_, loaded, warnings) = try_load(text);
    assert_eq!(names(&loaded.unwrap()), "y");
    assert!(warnings[0].message.starts_with("the unused module `broken` is skipped"));
    assert!(warnings[1].message.starts_with("formulas cannot use `share`"));
    refuses(&format!("{text} VAR b : broken;"), "1", "expected a name");
    refuses("MODULE main VAR a : m; MODULE n VAR x : 0..1; MODUL m", "m", "expected `:`");
}

#[test]
fn under_all_paths_fairness_is_ignored_and_a_dead_end_stays() {
    let text =
        "MODULE main VAR x : 0..2; INIT x = 0 TRANS x = 0 | x = next(x) & x = 1 FAIRNESS x = 0";
    let budget = Budget::unlimited();
    let fair = Arc::new(
        Model::of_text(crate::model::Language::Smv, text, 0, &budget, &mut Vec::new()).unwrap(),
    );
    let all = fair.with_all_paths().list(&budget).unwrap();
    assert_eq!((fair.list(&budget).unwrap().state_count(), all.state_count()), (1, 3));
    assert_eq!((all.successors(2), all.fairness.len()), (&[2][..], 0));
    assert_eq!(
        joined(all.graph.states().map(|it| all.variables[1].value(it)), " "),
        "false false true"
    );
}
