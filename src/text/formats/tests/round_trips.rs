//! Export followed by import keeps the verdict.

use super::import;
use crate::base::{Budget, Interner};
use crate::engine::{Engine, Settings, Verdict, tests::check};
use crate::figure::{Figure, Panel, to_dot};
use crate::logic::{Notation, Question, print_name, quote};
use crate::text::document::{self, Document};
use crate::text::formats::export::{self, ExportFormat};
use crate::text::formats::{
    drawn_from_kripke, gallery::listable_examples, import::File, kripke_text,
};
use fastrand::Rng;
use std::collections::BTreeMap;

fn verdict(question: &Question) -> Verdict {
    let settings = Settings { engine: Engine::Exact, minimize: false, ..Settings::default() };
    check(question, &settings, &Budget::unlimited(), &mut |_| {}).unwrap().verdict
}

/// Gives each quantifier the exported file of its model.
fn through_files(document: &Document, question: &Question, target: ExportFormat) -> String {
    let mut exported = export::files(document, 0, target, &Budget::unlimited()).unwrap();
    let formula = exported.pop().unwrap();
    let mut order = Interner::<u32, &str>::default();
    let mut files = vec![File::new(&formula.name, formula.text)];
    for trace in &question.traces {
        let model = &exported[order.intern(&trace.model_name) as usize];
        files.push(File::new(&model.name, model.text.clone()));
    }
    let imported = import(&files);
    assert_eq!(imported.warnings, []);
    imported.text
}

#[track_caller]
fn keeps_its_verdict(text: &str) -> Verdict {
    let (document, question) = (document::parse(text).document, document::question(text).0);
    let mut copies = [ExportFormat::NuSmv, ExportFormat::AutoHyper]
        .map(|to| through_files(&document, &question, to))
        .to_vec();
    let binders = question.traces.iter().map(|trace| {
        let (name, model) = (print_name(&trace.name), print_name(&trace.model_name));
        format!("{:?} {name} in {model}. ", trace.quantifier)
    });
    let formula = binders.collect::<String>() + &question.print(&question.body, Notation::Ascii);
    if question.traces.iter().all(|trace| trace.model.fairness.is_empty()) {
        let models =
            BTreeMap::from_iter(question.traces.iter().map(|each| (&each.model_name, &each.model)));
        let figure = |name, model| Figure::from_model(&drawn_from_kripke(model), name);
        let panels = models
            .iter()
            .map(|(name, model)| Panel { figure: figure(name, model), ..Panel::default() });
        let graph = import(&[File::new("g.dot", to_dot(&Vec::from_iter(panels), None))]).text;
        let drawn = models.iter().map(|(name, model)| kripke_text(name, model).unwrap() + "\n");
        copies.extend([graph, drawn.collect()].map(|models| format!("{models}check {formula}")));
    }
    let expected = verdict(&question);
    for copy in copies {
        assert_eq!(verdict(&document::question(&copy).0), expected, "{text}\nbecame\n{copy}");
    }
    expected
}

#[test]
fn the_gallery_survives_every_format() {
    for example in listable_examples() {
        // The other tools' formulas have no such clause, and an export refuses it.
        let in_lockstep = example.text.replace("up to stuttering.", "");
        if document::question(example.text).0.stutters() {
            let document = document::parse(example.text).document;
            assert!(
                export::files(&document, 0, ExportFormat::NuSmv, &Budget::unlimited()).is_err()
            );
        }
        assert_ne!(keeps_its_verdict(&in_lockstep), Verdict::Unknown, "{}", example.name);
    }
}

const AWKWARD: [&str; 16] = [
    "a_b", "50%", "\"<x>\"", "état", "next", "G", "state", "a b", "{x}", "a\\n", "&amp;", "π'",
    "7", "init", "a,b", "x\\",
];

fn random_body(rng: &mut Rng, depth: u32, traces: &[&str], names: &[String; 3]) -> String {
    let [flag, number, symbol] = names;
    let [a, b] = [(); 2].map(|()| traces[rng.usize(..traces.len())]);
    let shape = rng.usize(..if depth == 0 { 4 } else { 12 });

    let mut operand = || format!("({})", random_body(rng, depth - 1, traces, names));
    match shape {
        0 => format!("{flag}[{a}]"),
        1 => format!("{number}[{a}] - 1 + -{number}[{b}] * 2 < -1"),
        2 => format!("{symbol}[{a}] = {symbol}[{b}]"),
        3 => format!("{symbol}[{a}] != {}", quote(["50%", "G", "unheard of"][rng.usize(..3)])),
        4..=6 => format!("{} {}", ["G", "F", "X !"][shape - 4], operand()),
        _ => {
            let (left, right) = (operand(), operand());
            let sign = ["&", "|", "->", "<->", "xor", "U", "W", "R"][rng.usize(..8)];
            format!("{left} {sign} {right}")
        }
    }
}

fn random_document(rng: &mut Rng) -> String {
    let names = |rng: &mut Rng| {
        let mut names = AWKWARD.map(quote);
        rng.shuffle(&mut names);
        names
    };
    let [flag, number, symbol, p, q, ..] = names(rng);
    let mut text = String::new();
    for model in [&p, &q] {
        let states = &names(rng)[..rng.usize(1..5)];
        let any = |rng: &mut Rng| states[rng.usize(..states.len())].clone();
        text += &format!("model {model} {{\n init {}, {}\n", any(rng), any(rng));
        for state in states {
            let (value, word) = (rng.i32(-1..2), quote(["50%", "G", "a b"][rng.usize(..3)]));
            let labels = format!("{flag}={}, {number}={value}, {symbol}={word}", rng.bool());
            text += &format!(" {state} {{{labels}}} -> {}, {}\n", any(rng), any(rng));
        }
        text += "}\n";
    }
    let traces = [&["A", "B"][..], &["π", "π'"], &["X", "A", "B"]][rng.usize(..3)];
    let binder = |trace| {
        let quantifier = ["forall", "exists"][rng.usize(..2)];
        format!("{quantifier} {trace} in {}. ", [&p, &q][rng.usize(..2)])
    };
    let prefix: String = traces.iter().map(binder).collect();
    format!("{text}check {prefix}{}", random_body(rng, 2, traces, &[flag, number, symbol]))
}

#[test]
fn random_documents_with_awkward_names_survive_every_format() {
    let verdicts =
        (0..150).map(|seed| keeps_its_verdict(&random_document(&mut Rng::with_seed(seed))));
    assert!((40..110).contains(&verdicts.filter(|&verdict| verdict == Verdict::Holds).count()));
}

#[test]
fn fairness_and_enumerations_survive() {
    let model = "model M smv \"\"\"MODULE main VAR s : {idle, busy, 0}; on : boolean;
        ASSIGN init(s) := idle; FAIRNESS s = busy FAIRNESS on \"\"\"\ncheck ";
    for (formula, expected) in [
        ("forall A. G F (s[A] = busy)", Verdict::Holds),
        ("exists A. F G !on[A]", Verdict::Violated),
        ("forall A. exists B. G (on[A] xor on[B])", Verdict::Violated),
        ("exists A. s[A] = 0", Verdict::Violated),
    ] {
        assert_eq!(keeps_its_verdict(&format!("{model}{formula}")), expected, "{formula}");
    }
}
