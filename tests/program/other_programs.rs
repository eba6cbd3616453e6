//! Exports, given to the programs that they are for: Graphviz, CaDiCaL and pdflatex.

use crate::{
    checking::{FORESEEN, MODELS, PLANNED, SIMULATED, VIOLATED},
    scratch::Scratch,
};
use std::{collections::BTreeSet, io::Write, process::Command};

/// Each name with the text that SVG has for it.
const AWKWARD: [(&str, &str); 9] = [
    ("a_b", "a_b"),
    ("50%", "50%"),
    ("\"<x>\"", "&quot;&lt;x&gt;&quot;"),
    ("\\n\\", "\\n\\"),
    ("{$#~^", "{$#~^"),
    ("&amp;", "&amp;amp;"),
    ("[é]", "[é]"),
    ("жπ", "жπ"),
    ("状態", "状態"),
];

/// A ring in which each awkward name names a state and a proposition, and a check with a lasso.
fn awkward_document() -> Scratch {
    let names = AWKWARD.map(|(name, _)| format!("\"{}\"", name.replace('"', "\"\"")));
    let line = |(name, next)| format!("{name} {{{name}}} -> {next}\n");
    let lines: String = names.iter().zip(names.iter().cycle().skip(1)).map(line).collect();
    let [first, model, trace, ..] = &names;
    let check = format!("check exists {trace}. G F {first}[{trace}]");
    Scratch::with(&[("d", &format!("model {model} {{ init {first}\n{lines} }}\n{check}"))])
}

/// `scripts/test` installs Graphviz and CaDiCaL. A plain `cargo test` does without them, and says so.
fn is_missing(program: &str, probe: &str) -> bool {
    let is_there = Command::new(program).arg(probe).output().is_ok_and(|ran| ran.status.success());
    if !is_there {
        // The test harness would hide what `eprintln!` writes.
        let notice = format!("skipped a test of exports, as `{program} {probe}` fails\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    !is_there
}

#[test]
fn graphviz_shows_every_name_as_it_is() {
    if is_missing("dot", "-V") {
        return;
    }
    let scratch = awkward_document();
    for arguments in ["convert d --to dot", "convert d --to dot --witness"] {
        let dot = scratch.lockstep(arguments).output();
        let drawn = scratch.run(Command::new("dot").arg("-Tsvg"), &dot);
        assert!(!drawn.err.contains("syntax") && !drawn.err.contains("Error"), "{}", drawn.err);
        let svg = drawn.output();
        for (_, shown) in AWKWARD {
            assert!(svg.contains(&format!(">{shown}</text>")), "no {shown} in {svg}");
        }
    }
}

#[test]
fn a_graph_that_graphviz_has_rewritten_keeps_its_verdicts() {
    if is_missing("dot", "-V") {
        return;
    }
    let scratch = Scratch::with(&[]);
    let dot = scratch.piped("convert - --to dot", MODELS).output();
    let laid_out = scratch.run(Command::new("dot").arg("-Tdot"), &dot).output();
    let models = scratch.piped("convert - --to lockstep", &laid_out).output();
    let ran = scratch.piped("check - --json", &[&models, FORESEEN, VIOLATED].concat());
    assert_eq!(ran.verdicts(), "holds violated");
}

#[test]
fn cadical_agrees_on_the_exported_clauses() {
    if is_missing("cadical", "--version") {
        return;
    }
    let scratch = Scratch::with(&[]);
    let own =
        [SIMULATED, FORESEEN, VIOLATED, PLANNED].map(|check| ("-", MODELS.to_owned() + check));
    let gallery = ["#example=abp", "#example=gcw", "#example=vertex-cover", "#example=rp-none"];
    let mut statuses = Vec::new();
    for (input, text) in own.into_iter().chain(gallery.map(|link| (link, String::new()))) {
        for prophecy in ["auto", "none"] {
            let arguments = format!("convert {input} --to dimacs --prophecy {prophecy}");
            let dimacs = scratch.piped(&arguments, &text).output();
            let solved = scratch.run(Command::new("cadical").arg("-q"), &dimacs);
            let result = solved.out.lines().find_map(|line| line.strip_prefix("s "));
            let result = format!("c result: {}", result.expect(&solved.err).to_lowercase());
            assert_eq!(dimacs.lines().nth(1), Some(&*result), "{arguments}\n{text}");
            statuses.push(solved.status);
        }
    }
    assert!(statuses.contains(&10) && statuses.contains(&20), "both results occur: {statuses:?}");
}

/// Two models over `a`, and a check of one alternation.
fn random_document(rng: &mut fastrand::Rng) -> String {
    let mut model = |name| {
        let count = rng.usize(2..=5);
        let state = |it| {
            let [first, second] = [(); 2].map(|()| rng.usize(..count));
            format!("s{it} {{a={}}} -> s{first}, s{second}\n", it > 0 && rng.bool())
        };
        format!("model {name} {{ init s0\n{} }}\n", String::from_iter((0..count).map(state)))
    };
    let models = model("P") + &model("Q");
    let prefix = rng.choice(["forall A. exists B.", "exists A. forall B."]).unwrap();
    let bodies =
        ["G (a[A] <-> a[B])", "G (a[A] -> a[B])", "G (a[B] -> X a[A])", "G (a[B] <-> X a[A])"];
    format!("{models}check {prefix} {}\n engine paper\n", rng.choice(bodies).unwrap())
}

#[test]
fn cadical_agrees_with_every_rung() {
    if is_missing("cadical", "--version") {
        return;
    }
    let (scratch, mut outcomes) = (Scratch::with(&[]), BTreeSet::new());
    let random = (0..60).map(|seed| random_document(&mut fastrand::Rng::with_seed(seed)));
    for text in random.chain([format!("{MODELS}{FORESEEN} engine paper\n")]) {
        let check = scratch.piped("check - --json --evidence", &text).checks().remove(0);
        for (number, query) in (1..).zip(check["queries"].as_array().unwrap()) {
            let arguments = format!("convert - --to dimacs --query {number}");
            let dimacs = scratch.piped(&arguments, &text).output();
            let header = format!("\np cnf {} {}\n", query["variables"], query["clauses"]);
            assert!(dimacs.contains(&header), "query {number} of\n{text}");
            let status = scratch.run(Command::new("cadical").arg("-q"), &dimacs).status;
            let expected = if query["satisfiable"] == true { 10 } else { 20 };
            assert_eq!(status, expected, "query {number} of\n{text}");
            outcomes.insert((query["method"].to_string(), status));
        }
    }
    assert_eq!(outcomes.len(), 8, "each of four methods has both results: {outcomes:?}");
}

#[test]
fn pdflatex_sets_a_picture_on_one_page() {
    let scratch = awkward_document();
    if is_missing("kpsewhich", "tikz.sty") {
        return;
    }
    for input in ["d", "#example=intro-phi2"] {
        scratch.lockstep(&format!("convert {input} --to tikz --witness -o picture.tex")).output();
        let arguments = ["-halt-on-error", "-interaction=nonstopmode", "picture.tex"];
        let log = scratch.run(Command::new("pdflatex").args(arguments), "").output();
        assert!(log.contains("(1 page") && !log.contains("Overfull"), "{log}");
    }
}
