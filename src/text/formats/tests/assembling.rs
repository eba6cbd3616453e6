use super::{files, import, render};
use crate::base::Budget;
use crate::text::document;
use crate::text::formats::import::{Content, assemble};

const COUNTER: &str = "-- a \"\"\"quoted\"\"\" “““comment\nMODULE main\nVAR n : 0..1;\n";
const SYSTEM: &str = "aps \"a\"\ninit 0\n--BODY--\nState: 0 [t]\n0\n";
const FORMULA: &str = "forall A. exists B.\n  G({\"n\"_A = 1} -> \"a\"_B)";
const DOCUMENT: &str = "title \"T\"\nmodel M { init s  s {a} -> s }\ncheck forall A. G a[A]\n";

/// The first error of the assembled document, in the file that it comes from.
fn later_error(named: &[(&str, &str)]) -> String {
    let (files, warnings) = (files(named), &mut Vec::new());
    let imported = import(&files);
    let document = document::parse(&imported.text).document;
    let error = document::tests::tasks(&document, &Budget::unlimited(), warnings).err().unwrap();
    render(&imported.locate(error), &files)
}

#[test]
fn files_are_recognised_by_content() {
    let named = [COUNTER, SYSTEM, "digraph {}", FORMULA, "# c\n$\\forall \\pi.", DOCUMENT, ""]
        .map(|text| ("x.smv", text));
    let contents: Vec<Content> = files(&named).iter().map(|file| file.content).collect();
    use Content::*;
    assert_eq!(contents, [Model, Model, Model, Formula, Formula, Document, Document]);
}

#[test]
fn models_go_to_the_quantifiers_in_order() {
    let text = import(&files(&[("f.hq", FORMULA), ("a/x.smv", COUNTER), ("b/x.txt", SYSTEM)])).text;
    let check = "\ncheck forall A in x. exists B in x_2. G (n[A] = 1 -> a[B])\n";
    assert!(text.ends_with(check), "{text}");
    assert_eq!(document::question(&text).0.traces[0].model.state_count(), 2);

    let twice = import(&files(&[("p.txt", SYSTEM), ("p.txt", SYSTEM), ("f", FORMULA)])).text;
    assert!(twice.contains("forall A in p. exists B in p.") && !twice.contains("p_2"));
}

#[test]
fn a_wrong_number_of_models_is_never_guessed_at() {
    let other = SYSTEM.replace("[t]", "[f]");
    let imported = import(&files(&[("x", COUNTER), ("p", SYSTEM), ("q", &other), ("f", FORMULA)]));
    assert!(imported.text.contains("check forall A. exists B."));
    assert_eq!(imported.warnings[0].diagnostic.message, "there are 3 models for 2 quantifiers");
    let two_models = files(&[("x", COUNTER), ("x", COUNTER), ("p", SYSTEM), ("f", FORMULA)]);
    assert!(assemble("", &two_models, Default::default()).is_err());
}

#[test]
fn files_can_be_added_to_a_document() {
    let added = |named: &[(&str, &str)]| {
        assemble(DOCUMENT, &files(named), Default::default()).unwrap().text
    };
    let spelled_out = DOCUMENT.replace("forall A.", "forall A in M.");
    let with = |item: &str| format!("{spelled_out}\n{item}");
    assert_eq!(added(&[("M.txt", SYSTEM)]), with("model M_2 {\n  init 0\n  0 {a} -> 0\n}\n"));
    assert_eq!(added(&[("f", "Exists B . F a[B]")]), with("check exists B in M. F a[B]\n"));
    let again = spelled_out.replace('M', "M_2").replace("title", "note");
    assert_eq!(added(&[("d", DOCUMENT)]), with(&again));
    assert_eq!(import(&files(&[("d", DOCUMENT)])).text, DOCUMENT);
    assert_eq!(import(&files(&[("f", "Exists B . F a[B]")])).text, "check exists B. F a[B]\n");
}

#[test]
fn later_errors_point_into_the_files() {
    let formula = later_error(&[("m.smv", COUNTER), ("f.hq", FORMULA)]);
    assert!(formula.contains("no variable `a`\n --> f.hq:2:20"), "{formula}");
    let smv = later_error(&[("m.smv", &format!("{COUNTER}INIT nn = 1")), ("f.hq", FORMULA)]);
    assert!(smv.contains("--> m.smv:4:6"), "{smv}");
    let comment = later_error(&[("m.smv", &format!("// counter\n{COUNTER}")), ("f.hq", FORMULA)]);
    assert!(comment.contains("--> m.smv:1:1") && comment.contains("writes `--`"), "{comment}");
    let dead_end = later_error(&[("m.txt", SYSTEM.trim_end_matches("0\n")), ("f.hq", FORMULA)]);
    assert!(dead_end.contains("dead end") && dead_end.contains("--> m.txt:4:8"), "{dead_end}");
}
