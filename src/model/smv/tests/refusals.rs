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
    refuses("VAR x : 0..1; DEFINE q := 1 mod x; INVAR q = 0", "1 mod x", "divides by zero");
    refuses("VAR w : word[2]; INVAR (w << toint(w)) = w", "(w <<", "more than its width");
    refuses("DEFINE w := 0d64_0 - 0d64_1; INVAR w = w", "0d64_0", "overflows");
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
fn mistakes_with_words_arrays_and_processes_are_named() {
    let declared = "MODULE p(x) ASSIGN next(x) := x; MODULE main
        VAR w : word[4]; a : array 0..1 of boolean; b : array 1..2 of boolean;";
    let refuses = |rest, marked, words| refuses(&format!("{declared} {rest}"), marked, words);
    refuses("INIT w = 3", "3", "as in `0ud8_200`");
    refuses(
        "INIT w = 0sd4_3",
        "0sd4_3",
        "expected an unsigned word[4], but this is a signed word[4]",
    );
    refuses("INIT w = 0ud4_16", "0ud4_16", "does not fit in 4 bits");
    refuses("INIT w = 0d_1", "0d_1", "needs its width");
    refuses("INIT w = 0b4_2", "0b4_2", "in base 2");
    refuses("INIT w = uwconst(16, 4)", "uwconst", "does not fit");
    refuses("INIT bool(w[4:4])", "w[4:4]", "has the bits [3:0]");
    refuses("DEFINE d := 1 << 2;", "1", "expected a word");
    refuses("VAR v : word[65];", "65", "from 1 to 64 bits");
    refuses("VAR v : word[64]; INIT v = 0d64_1", "v", "`ASSIGN` must give");
    refuses("INIT a = b", "b", "different indices");
    refuses("INIT a", "a", "name one of its elements");
    refuses("TRANS next(a)[2]", "2", "outside its array");
    refuses("ASSIGN next(a) := TRUE;", "TRUE", "expected an array");
    refuses("ASSIGN next(a) := a; next(a[1]) := TRUE;", "a[1]", "assigned twice");
    refuses("VAR q : p(w); r : p(w);", "x", "assigned twice");
    refuses("VAR q : process p(w); ASSIGN w := 0d4_0;", "w", "assigned twice");
    refuses("VAR q : process p(w); running : boolean;", "running", "has its own `running`");
    refuses("VAR q : process p(w); INVAR q.running", "q.running", "belongs to a step");
    refuses("FAIRNESS running", "running", "declared with `process`");
    refuses("ISA main", "main", "contains itself");
    refuses("ISA p", "p", "takes 1 argument");
}

#[test]
fn what_is_written_twice_is_shown_at_both_places() {
    for (text, first, second) in [
        ("MODULE main VAR top : boolean; DEFINE top := TRUE;", "top : b", "top := "),
        ("MODULE m(p) VAR p : 0..1; MODULE main VAR a : m(1);", "p) VAR", "p : 0"),
        ("MODULE main VAR x : 0..1; ASSIGN x := 0; init(x) := 1;", "x := 0", "x) := 1"),
        ("MODULE main VAR x : 0..1; MODULE main INIT TRUE", "main VAR", "main INIT"),
    ] {
        let error = try_load(text).1.unwrap_err();
        let from = |span: crate::base::Span| &text[span.start as usize..];
        assert!(
            from(error.first_place().unwrap()).starts_with(first)
                && from(error.span).starts_with(second),
            "{text}"
        );
        assert_eq!(error.render("m.smv", text).matches("m.smv:1:").count(), 2);
    }
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    for (text, name) in [
        ("VAR n : integer;", "integer"),
        ("VAR n : real;", "real"),
        ("FUN f : boolean -> boolean;", "FUN"),
        ("DEFINE d := floor(1);", "floor"),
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
    let model = Model::of_text(
        crate::model::Language::Smv,
        "MODULE main VAR x : 0..9;",
        0,
        &no_time,
        &mut Vec::new(),
    );
    assert!(model.and_then(|model| model.list(&no_time)).unwrap_err().is_exhaustion);
}
