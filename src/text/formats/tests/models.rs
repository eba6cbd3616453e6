use super::{files, import, refuses};

/// The statements of the one model that the text imports as, on one line.
#[track_caller]
fn model(text: &str) -> String {
    let imported = import(&files(&[("m", text)])).text;
    let statements =
        imported.strip_prefix("model m {").expect(&imported).trim_end().strip_suffix('}');
    statements.unwrap().trim().replace("\n  ", "; ")
}

#[test]
fn autohyper_systems_come_in_three_forms() {
    let expected = "init 0, 7; 0 {y, z=false} -> 0, 7; 7 {x, y} -> 0";
    for system in [
        "aps \"x\" \"y\" \"z\"\ninit 0 7\n--BODY--\nState: 0 [f t f]\n0 7\nState: 7 [t t f]\n0",
        "AP: \"x\" \"y\" \"z\"\nInit: 0 7\n--BODY--\nState: 0 {1}\n0 7\nState: 7 {0 1}\n0\n--END--\n",
        "Variables: (\"x\" Bool) (\"y\" Bool) (\"z\" Bool) Init: 0 7 --BODY--
         State: 0 {(\"x\" false) \"y\"} 0 7 State: 7 {(\"x\" true) (“y” true)} 0 --END--",
    ] {
        assert_eq!(model(system), expected);
    }
    let numbers = "Variables: (\"n[0]\" Int) Init: 1 --BODY-- State: 1 {(\"n[0]\" -3)} 1 --END--";
    assert_eq!(model(numbers), "init 1; 1 {\"n[0]\"=-3} -> 1");
}

#[test]
fn faults_in_autohyper_systems_are_named() {
    let typed =
        |body: &str| format!("Variables: (\"on\" Bool) (\"n\" Int) Init: 0 --BODY-- {body}");
    refuses(&typed("State: 0 {(\"n\" 1)} 4 --END--"), "4", "never defined");
    refuses(&typed("State: 0 {(\"n\" 1)} 0"), "", "`--END--`");
    refuses(&typed("State: 0 {\"on\"} 0 --END--"), "{\"on\"}", "no value to `n`");
    refuses(&typed("State: 0 {\"n\"} 0 --END--"), "{\"n\"}", "must be an integer");
    refuses(&typed("State: 0 {\"om\"} 0 --END--"), "\"om\"", "did you mean `on`?");
    refuses("aps \"x\" init 0 --BODY-- State: 0 [t f] 0", "[t f]", "expected 1 value,");
    refuses("aps init 0 --BODY-- State: 0 [] 0 State: 00 [] 0", "00", "defined twice");
    refuses("AP: \"x\" Init: --BODY-- --END--", "-", "an initial state");
}

#[test]
fn dot_is_read_as_people_draw_it() {
    let expected = "init s0; s0 {a, n=1} -> s0, s1; s1 {n=2} -> s0";
    for graph in [
        r#"digraph G { rankdir=LR; start [shape=point]; start -> s0; s0 [label="s0\n{a, n=1}"]; s1 [label="\N: n=2"]; s0 -> {s0 s1}; s1 -> s0 }"#,
        r#"/* c */ strict digraph { node [shape=none, label=""]; ""; node [shape=circle]; s0 [label="a,n=1"] s1 [label="!a & n=2"] "" -> s0 -> s0:n -> s1 -> s0 }"#,
        r#"digraph { 0 [label="s0\na\nn=1", initial=true]; 1 [label="s1\nn=2"]; 0 -> 0; 0 -> 1 [dir=both]; 1 -> 1 [style=invis] } // c"#,
        r#"digraph { subgraph x { s0 [label=<<b>s0</b><br/>{a, n=1}> init] } s1 [shape=record label="{s1|n=" + "2}"] s0 -> s0, s1; s0 -> s1 [dir=back] }"#,
    ] {
        assert_eq!(model(graph), expected, "{graph}");
    }
}

#[test]
fn what_dot_leaves_unclear_is_named() {
    let warnings = import(&files(&[("m", r#"digraph { a -> a [label="go"] }"#)])).warnings;
    assert!(warnings[0].diagnostic.message.contains("labels of edges"));
    assert!(warnings[1].diagnostic.message.contains("initial"));
    refuses("graph { a -- b }", "graph", "direction");
    refuses(r#"digraph { a [label="x > 3"] }"#, r#""x > 3""#, "label cannot be read");
    refuses("digraph { a -> }", "}", "expected a name");
    refuses(&format!("digraph {}", "{".repeat(100_000)), "{", "200 levels");
}

#[test]
fn hygaviz_leaves_out_the_line_before_the_states() {
    let system = |between: &str| {
        model(&format!("aps \"on\"\ninit 0\n{between}State: 0 {{}}\n1\nState: 1 {{0}}\n1"))
    };
    assert_eq!(system(""), system("--BODY--\n"));
}

#[test]
fn circuits_are_refused_by_name() {
    refuses("aag 1 1 0 0 0\n2\n", "", "this is AIGER");
    refuses(
        "// A wire.\n`timescale 1ns/1ps\nmodule wire_through(input d);\nendmodule\n",
        "",
        "this is Verilog",
    );
    assert!(
        crate::text::formats::decode(b"aig 3 2 0 1 1\n6\n\x02\x02").unwrap_err().contains("AIGER")
    );
    import(&files(&[(
        "m.smv",
        "-- From module top, up to its endmodule\nMODULE top VAR module : {endmodule};",
    )]));
}
