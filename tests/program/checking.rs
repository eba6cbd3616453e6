//! `lockstep check` and `lockstep link`: exit statuses, JSON, options and the kinds of input.

use crate::scratch::{Ran, Scratch};
use serde_json::{Value, json};

/// `Late` chooses after two steps, and `Early` after one. Their traces are the same.
pub const MODELS: &str = "
model Late { init s1  s1 -> s2  s2 -> s3, s4  s3 {a} -> s3  s4 -> s4 }
model Early { init q1  q1 -> q2, q3  q2 -> q4  q3 -> q5  q4 {a} -> q4  q5 -> q5 }
";
pub const SIMULATED: &str = "check forall A in Early. exists B in Late. G (a[A] <-> a[B])\n";
pub const FORESEEN: &str = "check forall A in Late. exists B in Early. G (a[A] <-> a[B])\n";
pub const VIOLATED: &str = "check forall A in Late. exists B in Early. G (a[A] -> !a[B] & a[B])\n";
pub const PLANNED: &str = "check exists A in Late. forall B in Early. G (a[B] -> a[A])\n";
const UNKNOWN: &str =
    "check forall A in Late. exists B in Early. G (a[A] <-> a[B])\n prophecy none\n engine sat\n";

fn check(checks: &[&str], options: &str) -> Ran {
    Scratch::with(&[]).piped(&format!("check - {options}"), &(MODELS.to_owned() + &checks.concat()))
}

fn answer(checks: &[&str], options: &str) -> Value {
    check(checks, &format!("--json {options}")).checks().remove(0)
}

#[test]
fn evidence_lists_each_query_in_order() {
    assert_eq!(answer(&[SIMULATED], "--engine paper").get("queries"), None);
    let queries = answer(&[SIMULATED], "--engine paper --evidence")["queries"].take();
    let outline = |it: &Value| json!([it["method"], it["bound"], it["satisfiable"]]);
    let expected = (1..=4).map(|bound| json!(["sim-ae", bound, bound == 4]));
    assert!(queries.as_array().unwrap().iter().map(outline).eq(expected), "{queries}");
    let pruned = answer(&[SIMULATED], "--engine sat --evidence")["queries"][0].take();
    assert!(["bound", "variables", "clauses"].iter().all(|it| pruned[it].as_u64() > Some(0)));
    assert_eq!(answer(&[SIMULATED], "--engine exact --evidence")["queries"], json!([]));
    let convert = |options| Scratch::with(&[]).piped(options, &[MODELS, SIMULATED].concat());
    convert("convert - --to dimacs --engine paper --query 5").refuses("the check makes 4");
    convert("convert - --to dot --query 1").refuses("goes with dimacs");
}

#[test]
fn the_exit_status_tells_the_worst_verdict() {
    for (checks, verdicts, status) in [
        (&[SIMULATED, PLANNED][..], "holds holds", 0),
        (&[UNKNOWN, VIOLATED, SIMULATED], "unknown violated holds", 1),
        (&[SIMULATED, UNKNOWN], "holds unknown", 3),
    ] {
        let ran = check(checks, "--json");
        assert_eq!((&*ran.verdicts(), ran.status, &*ran.err), (verdicts, status, ""));
        assert_eq!(check(checks, "--timeout 30").status, status);
    }
    check(&[VIOLATED, "check forall A in Late. b[C]"], "--json").refuses("binds the trace `C`");
}

#[test]
fn json_gives_each_kind_of_witness() {
    let pairs = [["q1", "s1"], ["q2", "s2"], ["q3", "s2"], ["q4", "s3"], ["q5", "s4"]];
    let simulation = json!({"pairs": pairs, "states_used": 4});
    assert_eq!(
        answer(&[SIMULATED], "--engine sat"),
        json!({"verdict": "holds", "method": "sim-ae", "simulation": simulation, "minimal": true,
            "evidence": "simulation", "checked": true})
    );
    let traces = json!({"A": {"prefix": ["s1", "s2", "s3"], "loop": []}});
    assert_eq!(
        answer(&[VIOLATED], "--engine sat"),
        json!({"verdict": "violated", "method": "unrolling", "traces": traces, "minimal": true,
            "evidence": "traces", "checked": true})
    );
    let plan = answer(&[PLANNED], "--engine sat");
    assert_eq!(plan["method"], "sim-ea");
    assert_eq!(plan["traces"], json!({"A": {"prefix": ["s1", "s2"], "loop": ["s3"]}}));
    assert!(plan["simulation"]["pairs"].as_array().unwrap().contains(&json!(["s3", "q5"])));

    let lasso = answer(&["check forall A in Early. F a[A]"], "--engine exact");
    assert_eq!([&lasso["verdict"], &lasso["method"]], ["violated", "automata"]);
    assert_eq!(lasso["traces"], json!({"A": {"prefix": ["q1", "q3"], "loop": ["q5"]}}));

    let refuted =
        answer(&["check exists A in Late. forall B in Early. G (a[A] = a[B])"], "--engine sat");
    assert_eq!((&refuted["verdict"], refuted.get("traces")), (&json!("violated"), None));
}

#[test]
fn evidence_gives_the_strategy_and_the_reasons() {
    let check = "check forall A in Late. exists B in Early. F a[A] <-> F a[B]\n";
    let found = answer(&[check], "--evidence");
    assert_eq!([&found["evidence"], &found["checked"]], [&json!("strategy"), &json!(true)]);
    let (strategy, nodes) = (&found["strategy"], found["strategy"]["nodes"].as_array().unwrap());
    assert_eq!(strategy["prophecies"], json!(["F a[A]"]));
    let reply = |foretold: bool| {
        let fits = |it: &&Value| it["states"][0] == "s2" && it["foretold"] == json!([foretold]);
        Vec::from_iter(nodes.iter().filter(fits).map(|it| it["states"][1].clone()))
    };
    assert_eq!([reply(true), reply(false)], [[json!("q2")], [json!("q3")]]);
    let sentence = "At q1, B goes to q2 when A will be at s3 in 2 steps, and to q3 when A will be at s4 in 2 steps.";
    assert!(found["reasons"].as_array().unwrap().contains(&json!(sentence)), "{found}");
    assert!(self::check(&[check], "--timeout 30").output().contains(sentence));

    let unproved = answer(&[check], "--no-proof");
    assert_eq!([&unproved["evidence"], &unproved["checked"]], [&json!("none"), &json!(false)]);
    assert!(self::check(&[check], "--no-proof").output().contains("holds (automata, unchecked)"));
}

#[test]
fn the_reported_prophecy_can_be_written_into_the_document() {
    let found = answer(&[FORESEEN], "--engine sat");
    assert_eq!(found["method"], "sim-ae-prophecy");
    let line = format!("prophecy {}", found["prophecy"].as_str().unwrap());
    let again = answer(&[FORESEEN, &line], "--engine sat");
    assert_eq!([&again["method"], &again["prophecy"]], [&found["method"], &found["prophecy"]]);
}

#[test]
fn options_overrule_the_document() {
    assert_eq!(answer(&[UNKNOWN], "--engine exact")["verdict"], "holds");
    assert_eq!(answer(&[UNKNOWN], "--prophecy auto")["method"], "sim-ae-prophecy");
    let unknown = answer(&[FORESEEN], "--engine sat --prophecy none");
    assert!(unknown["verdict"] == "unknown" && unknown["reason"].is_string(), "{unknown}");
    assert_eq!(answer(&[SIMULATED], "--no-minimize")["verdict"], "holds");
}

#[test]
fn time_that_runs_out_on_a_model_leaves_every_check_unknown() {
    let text = "model M smv \"\"\"MODULE main VAR n : 0..9;\"\"\"
        check forall A. n[A] < 5
        check exists A. n[A] < 5";
    let ran = Scratch::with(&[]).piped("check - --json --timeout 0", text);
    assert_eq!((&*ran.verdicts(), ran.status), ("unknown unknown", 3));
    assert!(ran.checks()[1]["reason"].as_str().unwrap().starts_with("time ran out"));

    let mut options = lockstep::Options::default();
    options.timeout = std::time::Duration::ZERO;
    assert_eq!(
        lockstep::check(text, &options).unwrap().verdicts(),
        [lockstep::Verdict::Unknown; 2]
    );
}

#[test]
fn a_link_stands_for_its_document() {
    let text = format!("{MODELS}{VIOLATED}{PLANNED}");
    let scratch = Scratch::with(&[("d", &text)]);
    let link = scratch.lockstep("link d --base https://example.org/a/#example=abp").output();
    assert_eq!(link, format!("https://example.org/a/{}\n", lockstep::link(&text)));
    assert_eq!(scratch.lockstep(&format!("convert {} --to lockstep", link.trim())).output(), text);
    assert_eq!(scratch.piped("check - --json", &link).verdicts(), "violated holds");
    scratch.lockstep(&format!("check {}", &link[..link.len() - 9])).refuses("cut off");
    scratch.lockstep("check #example=intro-phi7").refuses("did you mean `intro-phi1`?");
}

#[test]
fn other_tools_files_go_to_the_quantifiers_in_order() {
    let scratch = Scratch::with(&[
        ("any.smv", "MODULE main VAR x : boolean; ASSIGN init(x) := FALSE;"),
        ("never.txt", "AP: \"x\"\nInit: 0\n--BODY--\nState: 0 {}\n0\n--END--"),
        ("same.hq", "forall A. exists B. G (\"x\"_A <-> \"x\"_B)"),
    ]);
    let check =
        |models| scratch.lockstep(&format!("check --json --formula same.hq --model {models}"));
    assert_eq!(check("any.smv").verdicts(), "holds");
    assert_eq!(check("never.txt --model any.smv").verdicts(), "holds");
    let trace = &check("any.smv never.txt").checks()[0]["traces"]["A"];
    assert_eq!(trace["values"], json!([{"x": false}, {"x": true}]));
    check("any.smv never.txt never.txt").refuses("3 models");
    assert_eq!(scratch.lockstep("check any.smv same.hq never.txt").status, 1);
}

#[test]
fn the_dialect_decides_how_a_formula_is_grouped() {
    let scratch = Scratch::with(&[
        ("m.dot", "digraph { s [initial=true, label=\"{a=false, b=false}\"]; s -> s }"),
        ("f", "Forall A . a[A] & b[A] = b[A]"),
    ]);
    let recognised = scratch.lockstep("check m.dot f");
    assert!(recognised.err.contains("as `(a[A] & b[A]) = b[A]`"), "{}", recognised.err);
    assert_eq!(recognised.status, 0);
    assert_eq!(scratch.lockstep("check m.dot f --dialect lockstep").status, 1);
}

#[test]
fn a_file_saved_on_windows_gives_the_same_answer() {
    let text = format!("title \"Café\"{MODELS}{VIOLATED}").replace("s3", "é");
    let saved =
        text.replace('\n', "\r\n").replace("\"C", "“C").replace('"', "”").replace("  ", "\t\u{a0}");
    let scratch = Scratch::with(&[("clean", &text)]);
    let utf16 = "\u{feff}".encode_utf16().chain(saved.trim_end().encode_utf16());
    scratch.write("utf16", Vec::from_iter(utf16.flat_map(u16::to_le_bytes)));
    let legacy = saved.replace('“', "\u{93}").replace('”', "\u{94}");
    scratch.write("cp1252", Vec::from_iter(legacy.chars().map(|character| character as u8)));
    let expected = scratch.lockstep("check clean").out;
    assert!(expected.contains("é"), "{expected}");
    assert_eq!(scratch.lockstep("check utf16").out, expected);
    assert_eq!(scratch.lockstep("check cp1252").out, expected);
}
