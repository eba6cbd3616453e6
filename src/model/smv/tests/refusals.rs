use super::{graph, model, refuses, try_load};
use crate::{base::Budget, model::Model};
use std::time::Duration;

#[test]
fn faults_in_reachable_states_are_errors() {
    let counter = |next: &str| {
        format!("VAR x : 0..3; a : array 0..1 of 0..0; ASSIGN init(x) := 0; next(x) := {next};")
    };
    refuses(&counter("x + 1"), "x", "assigned 4, which is out of its range");
    refuses(&counter("case x < 2 : x + 1; esac"), "case", "reachable state x = 2");
    refuses(&counter("1 / (1 - x)"), "1 / (1 - x)", "divides by zero");
    refuses(&counter("1 + x + a[x]"), "a[x]", "outside its array");
    refuses(&counter("(x + 4000000000) * 4000000000"), "(x +", "overflows");
    refuses("VAR x : 0..1; DEFINE q := 1 mod x;", "1 mod x", "divides by zero");
    refuses("VAR x : 0..1; TRANS 1 / next(x) = 1", "1 / next(x)", "divides by zero");
    assert_eq!(model(&counter("case x = 0 : 1; x = 1 : 0; x = 2 : 9; esac")).state_count(), 2);
    let guarded = "VAR x : 0..1; DEFINE q := 1 / x; ok := x = 0 | q = 1;";
    assert_eq!(graph(guarded), "*0,true>0,true|1,true *1,true>0,true|1,true");
    assert!(try_load(guarded).2[0].message.contains("formulas cannot use `q`"));
}

#[test]
fn mistakes_are_named() {
    refuses("MODULE m(p) DEFINE d := p; MODULE main VAR a : m(a.p);", "a", "nested");
    let declared = "VAR count : 0..3; on : boolean; IVAR i : boolean;";
    let refuses = |rest, marked, words| refuses(&format!("{declared} {rest}"), marked, words);
    refuses("INIT cuont = 1", "cuont", "did you mean `count`?");
    refuses("TRANS next(count) = count-1", "count-1", "spaces around a minus");
    refuses("INIT count == 1", "==", "NuSMV writes `=`");
    refuses("INIT case on : on; DEFINE d := on;", "DEFINE", "`esac`");
    refuses("INIT count", "count", "expected a Boolean");
    refuses("ASSIGN next(on) := 2;", "2", "expected a Boolean");
    refuses("TRANS next(count) = {1, 2}", "{1, 2}", "follow `in`");
    refuses("ASSIGN init(on) := TRUE; on := FALSE;", "on", "assigned twice");
    refuses("ASSIGN next(i) := TRUE;", "i", "is an input");
    refuses("INVAR i", "i", "cannot be read here");
    refuses("INIT next(on)", "next", "cannot be used here");
    refuses("DEFINE a := b; b := !a;", "a", "circular");
    let cycle = "ASSIGN next(on) := next(count) = 1; next(count) := toint(next(on));";
    refuses(cycle, "on", "circular");
    refuses("VAR on : 0..1;", "on", "declared twice");
    refuses("VAR s : {on, off}; INIT s = on", "on", "symbolic constant");
    refuses("VAR b : bolean;", "bolean", "did you mean `boolean`?");
    refuses("VAR b : 3..1;", "3..1", "empty");
    refuses("VAR m : main;", "main", "contains itself");
    refuses("ASSIGN init(on) := TRUE next(on) := on;", "next", "expected `;`");
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    for (text, name) in [
        ("VAR w : unsigned word[4];", "unsigned"),
        ("VAR n : integer;", "integer"),
        ("VAR p : process worker;", "process"),
        ("COMPASSION (TRUE, TRUE)", "COMPASSION"),
        ("ISA base", "ISA"),
        ("DEFINE d := 0ub4_1010;", "0ub4_1010"),
        ("DEFINE d := 1 << 2;", "<<"),
        ("DEFINE d := resize(1, 2);", "resize"),
    ] {
        refuses(text, name, "not supported");
    }
    let (_, loaded, warnings) = try_load("SPEC AG (x -> A [x U y]) LTLSPEC G x VAR x : boolean;");
    assert_eq!(loaded.unwrap().state_count(), 2);
    assert_eq!(warnings[0].message, "this specification is skipped, and 1 more");
}

#[test]
fn limits_are_named() {
    refuses("VAR a : array 0..39 of boolean;", "main", "2000000 states");
    refuses("VAR x : 0..9000000000; INIT x > 5", "main", "2000000 states");
    refuses("VAR x : 0..9000000000; ASSIGN init(x) := 0..9000000000;", "x", "2000000 states");
    refuses("VAR a : array 0..999 of array 0..999 of boolean;", "0..999", "200000 names");
    for opener in ["(", "!", "- ", "{", "a[", "case TRUE : ", "TRUE -> ", "abs("] {
        refuses(&format!("INIT {}", opener.repeat(100_000)), "", "200 deep");
    }
    refuses(&format!("INIT 1{} = 1", " / 1".repeat(100_000)), "1", "200 deep");
    refuses(&format!("INIT a{}", ".a".repeat(100_000)), "a", "200 deep");
    let chained = |order: &mut dyn Iterator<Item = usize>| {
        let definitions: String = order.map(|i| format!("d{} := d{i} + x;", i + 1)).collect();
        format!("VAR x : 0..1; DEFINE d0 := x;{definitions}")
    };
    refuses(&chained(&mut (0..5000)), "d", "200 deep");
    refuses(&chained(&mut (0..5000).rev()), "d", "200 deep");
    let no_time = Budget::new(Duration::ZERO, usize::MAX, |_| {});
    let model = Model::smv("MODULE main VAR x : 0..9;", 0, &no_time, &mut Vec::new());
    assert!(model.and_then(|model| model.list(&no_time)).unwrap_err().is_exhaustion);
}
