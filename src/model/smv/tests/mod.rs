//! NuSMV text in, states and steps out. Read `samples.rs` first.

mod fairness;
mod features;
mod random;
mod refusals;
mod samples;

use crate::base::{Budget, Diagnostic, joined};
use crate::model::{Language, Model, kripke::Kripke};
use std::sync::Arc;

fn try_load(text: &str) -> (String, Result<Arc<Kripke>, Diagnostic>, Vec<Diagnostic>) {
    let source =
        if text.contains("MODULE") { text.to_owned() } else { format!("MODULE main {text}") };
    let mut warnings = Vec::new();
    let loaded = Model::of_text(Language::Smv, &source, 0, &Budget::unlimited(), &mut warnings)
        .and_then(|model| {
            let listed = model.list(&Budget::unlimited());
            warnings.extend_from_slice(model.listing_warnings());
            listed
        });
    (source, loaded, warnings)
}

#[track_caller]
fn model(text: &str) -> Arc<Kripke> {
    let (source, loaded, _) = try_load(text);
    loaded.unwrap_or_else(|error| panic!("{}", error.render("test", &source)))
}

/// Each state as its values, with `*` if it is initial, and its successors: `*0,true>1,true`.
#[track_caller]
fn graph(text: &str) -> String {
    let model = model(text);
    let state = |&state: &u32| joined(model.own_variables().map(|each| each.value(state)), ",");
    let line = |from| {
        let mut successors: Vec<String> = model.successors(from).iter().map(state).collect();
        successors.sort();
        let mark = if model.initial.contains(&from) { "*" } else { "" };
        format!("{mark}{}>{}", state(&from), successors.join("|"))
    };
    let mut lines: Vec<String> = model.graph.states().map(line).collect();
    lines.sort();
    lines.join(" ")
}

#[track_caller]
fn value(expression: &str) -> String {
    model(&format!("DEFINE d := {expression};")).variables[0].value(0).to_string()
}

#[track_caller]
fn refuses(text: &str, marked: &str, words: &str) {
    let (source, loaded, _) = try_load(text);
    let error = loaded.expect_err("an error");
    let shown = error.render("test", &source);
    assert!(source[error.span.range()].starts_with(marked) && shown.contains(words), "{shown}");
}

#[test]
fn operators_bind_and_compute_as_in_the_manual() {
    for (expression, expected) in [
        ("!FALSE & FALSE", "false"),
        ("TRUE | TRUE & FALSE", "true"),
        ("TRUE | TRUE xor TRUE", "false"),
        ("TRUE xor TRUE xor TRUE", "true"),
        ("FALSE xnor FALSE | TRUE", "true"),
        ("FALSE -> FALSE -> FALSE", "true"),
        ("FALSE -> TRUE <-> FALSE", "true"),
        ("TRUE | FALSE ? 1 : 2", "1"),
        ("FALSE ? 1 : TRUE ? 2 : 3", "2"),
        ("FALSE <-> FALSE ? FALSE : TRUE", "false"),
        ("10 - 3 - 2 + 2 * 3 mod 4", "7"),
        ("-7 / 2 * 10 + -7 mod 2", "-31"),
        ("1 + 1 in {0} union 2..3 = TRUE", "true"),
        ("{1, 3} in 0..3 & 1..2 in {2, 1} & !({1, 4} in 0..3) & !(1..2 in 1)", "true"),
        ("count(TRUE, FALSE, 1 < 2) + toint(TRUE) + abs(-2) + max(1, 4) + min(1, 4)", "10"),
        ("bool(2) & !bool(0) & 1 <= 1 & 2 >= 1 & 2 > 1 & 1 != 2", "true"),
        ("case FALSE : 1 / 0; 1 : 5; esac /-- note --/ -- note\n", "5"),
    ] {
        assert_eq!(value(expression), expected, "{expression}");
    }
}

#[test]
fn assignments_and_constraints_give_the_graph() {
    assert_eq!(graph("VAR x : -1..0;"), "*-1>-1|0 *0>-1|0");
    let light = "VAR s : {off, on, 3}; ASSIGN init(s) := off;
        next(s) := case s = off : {on, 3}; s in {on} : off; TRUE : s; esac;";
    assert_eq!(graph(light), "*off>3|on 3>3 on>off");
    let later = "VAR b : 0..2; a : 0..2; c : 0..4; ASSIGN c := a + b; init(b) := a; init(a) := 0;
        next(b) := next(a); next(a) := (a + 1) mod 2;";
    assert_eq!(graph(later), "*0,0,0>1,1,2 1,1,2>0,0,0");
    assert_eq!(graph("VAR x : 0..3; INVAR (x > 1 ? {x, 1} : 0..1) in {1, 2}"), "*2>2");
    assert_eq!(graph("FROZENVAR k : 1..2; VAR x : 0..9; INVAR x = k * 3"), "*1,3>1,3 *2,6>2,6");
    let input = "IVAR go : boolean; VAR n : 0..1; ASSIGN init(n) := 0;
        next(n) := go ? n + 1 : n; TRANS go -> n = 0";
    assert_eq!(graph(input), "*false,0>false,0|true,0 *true,0>false,1 false,1>false,1");
}

#[test]
fn modules_and_arrays_are_written_out() {
    let text = "MODULE cell(carry, start) VAR bit : boolean;
        ASSIGN init(bit) := start; next(bit) := bit xor carry; DEFINE out := bit & carry;
        MODULE main VAR low : cell(TRUE, FALSE); high : cell(low.out, FALSE);";
    let names =
        |text| model(text).own_variables().map(|each| each.name().to_string()).collect::<Vec<_>>();
    assert_eq!(names(text), ["low.bit", "high.bit", "low.out", "high.out"]);
    assert_eq!(model(text).state_count(), 4);

    let by_reference = "MODULE set(row, owner, to) ASSIGN row[owner.last] := to;
        MODULE main DEFINE last := N - 1; N := 2; VAR a : array 0..last of {u, v}; m : set(a, self, v);
        INVAR a[0] != a[1]";
    assert_eq!(graph(by_reference), "*u,v,1,2>u,v,1,2");

    let flat = "VAR p1-TOKEN : 0..1; P[0].x : 4..4; P[1].x : 7..7;
        DEFINE here := P[p1-TOKEN].x; T := [[1, 2], [3, 4]]; cell := T[1][p1-TOKEN]; INVAR here > 4";
    assert_eq!(graph(flat), "*1,4,7,7,1,2,3,4,4>1,4,7,7,1,2,3,4,4");
    assert_eq!(names(flat)[..2], ["p1-TOKEN", "P[0].x"]);
}

#[test]
fn what_lies_on_no_trace_is_dropped() {
    let dead_end = "VAR x : 0..3; INIT x < 2 TRANS x = 0 ? next(x) <= 1 : next(x) = x + 1";
    assert_eq!(graph(dead_end), "*0>0");
    assert!(try_load(dead_end).2[0].help.as_ref().unwrap().ends_with("x = 3"));
    let fair = "VAR x : 0..3; ASSIGN init(x) := 0;
        next(x) := case x = 0 : {0, 1, 3}; x = 3 : 3; TRUE : {1, 2}; esac; FAIRNESS x in {1, 3} JUSTICE x = 2";
    assert_eq!(graph(fair), "*0>0|1 1>1|2 2>1|2");
    assert_eq!(model(fair).fairness, [[false, true, false], [false, false, true]]);
    refuses("VAR x : boolean; INIT x & !x", "main", "no initial state");
    refuses("VAR x : 0..5; TRANS next(x) > x", "main", "dead end");
    refuses("VAR x : boolean; INVAR x FAIRNESS !x", "main", "fairness");
}

#[test]
fn moves_that_overlap_give_each_successor_once() {
    let text = "VAR x : 0..1; y : 0..1; z : 0..1; INIT x + y + z = 0 DEFINE keep := next(z) = z;
        TRANS next(x) = 0 & keep | next(y) = 0 & keep";
    assert_eq!(graph(text).split(' ').next(), Some("*0,0,0>0,0,0|0,1,0|1,0,0"));
}

#[test]
fn only_states_with_the_same_options_share_their_successors() {
    let model = model(
        "VAR free : 0..7; x : 0..2; y : 0..2; ASSIGN init(x) := 0; init(y) := 0;
        next(x) := free = 0 ? {0, 1} : free = 1 ? {0, 2} : 0; next(y) := free = 2 ? {0, 1} : 0;",
    );
    for state in model.graph.states() {
        let value = |variable: usize, state| model.variables[variable].code(state);
        let most = |variable| model.successors(state).iter().map(|&to| value(variable, to)).max();
        let expected = [(1, 0), (2, 0), (0, 1)].get(value(0, state) as usize).unwrap_or(&(0, 0));
        assert_eq!(most(1).zip(most(2)), Some(*expected));
    }
}

#[test]
fn wide_domains_are_never_walked() {
    let text = "VAR x : 0..1000000000000; y : -1000000000000..1000000000000; z : 0..1000000000000;
        INIT x = 5 & x + y = 0 INVAR z * 2 = x - y
        TRANS (next(x) - x = 1 | next(x) = 5) & next(y) = -next(x) & next(x) < 105";
    assert_eq!(model(text).state_count(), 100);
    let bits: String = (0..60).map(|i| format!("VAR b{i} : boolean; INIT !b{i} ")).collect();
    let frame =
        |i| (0..60).map(move |j| format!("next(b{j}) = {}", if i == j { "TRUE" } else { "FALSE" }));
    let steps = joined((0..3).map(|i| joined(frame(i), " & ")), " | ");
    let text = format!("{bits} TRANS (b0 | b1 -> next(b0)) & ({steps})");
    assert_eq!(model(&text).state_count(), 4);
}

#[test]
fn long_chains_are_not_nesting() {
    let chain = |link: &str| value(&["1"; 5000].join(link));
    assert_eq!([" + ", " - ", " & ", " xor "].map(chain), ["5000", "-4998", "true", "false"]);
    assert_eq!(value(&format!("{}TRUE{}", "(TRUE & ".repeat(199), ")".repeat(199))), "true");
    // Written out, the last definition would have 2^100 leaves.
    let doubling: String = (1..100).map(|i| format!("d{i} := d{0} & (x | d{0});", i - 1)).collect();
    let text = format!("VAR x : boolean; y : boolean; DEFINE d0 := y; {doubling} INVAR d99");
    assert_eq!(model(&text).state_count(), 2);
}
