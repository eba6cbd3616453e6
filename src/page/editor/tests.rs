use super::{changes::revision::Revision, *};
use crate::base::{Idx, Span, for_all};
use crate::figure::{Figure, FigureState, Scene, point};
use proptest::{collection::vec, prelude::*, sample::select};
use std::{collections::BTreeMap, rc::Rc};

const FIRST: ModelIndex = ModelIndex(0);

const TIDY: &str = "\
title \"Two\"   # first

model K1 {
  init s1
  s1 @ 0,0 -> s2       # second
  # third
  s2 @ 120,0 {a} -> s1, s2
}
note \"About K1\"

check forall A. exists B. G (a[A] <-> a[B])  # fourth
";

const UNTIDY: &str = "\
model \"odd one\" { init init  init -> note, 3 # first
  note {a, # second
   n=1} @ 5,5 -> init; 3 -> # third
     only, 3  note -> 3 only {n=2}
  init 3 } # fourth
model Bare {x->y}
check forall A in \"odd one\". true";

fn first_drawing(text: &str) -> Rc<Drawing> {
    Workspace::new(text, 0).models()[FIRST].drawing.clone().unwrap()
}

fn edited(text: &str, edit: ModelEdit) -> String {
    let mut workspace = Workspace::new(text, 0);
    workspace.edit_model(FIRST, &edit).unwrap();
    workspace.text().to_string()
}

fn changed(text: &str, edit: Edit) -> String {
    let mut workspace = Workspace::new(text, 0);
    workspace.edit(&edit, EditSource::Gesture).unwrap();
    workspace.text().to_string()
}

#[test]
fn a_gesture_changes_only_what_it_concerns() {
    let at = point(240.4, -0.2);
    assert_eq!(edited(TIDY, ModelEdit::Move(vec![(0, at)])), TIDY.replace("@ 0,0", "@ 240,0"));
    assert_eq!(
        edited(TIDY, ModelEdit::AddState { at, from: Some(1) }),
        TIDY.replace("s1, s2\n", "s1, s2, s3\n  s3 @ 240,0\n")
    );
    let rename = ModelEdit::Describe { state: 1, name: "check".into(), labels: "{a}".into() };
    assert_eq!(edited(TIDY, rename), TIDY.replace("s2", "\"check\""));
    assert_eq!(
        edited(TIDY, ModelEdit::Delete { states: vec![1], edges: vec![] }),
        TIDY.replace("  s2 @ 120,0 {a} -> s1, s2\n", "").replace(" -> s2", "")
    );
}

#[test]
fn moving_one_state_of_an_automatic_layout_pins_no_other() {
    let text = "model K {\n  init a\n  a -> b\n  b -> c, d\n  c -> a\n  d -> a\n}\n";
    let moved = edited(text, ModelEdit::Move(vec![(2, point(900.0, 900.0))]));
    assert_eq!(moved, text.replace("c -> a", "c @ 900,900 -> a"));
}

#[test]
fn a_long_label_pushes_away_only_the_states_in_its_way() {
    let text = "model M {\n init a\n a @ 0,0 -> b\n b @ 100,0 -> c\n c @ 190,0\n d @ 90,200\n}";
    let labelled = |labels: &str| {
        edited(text, ModelEdit::Describe { state: 0, name: "a".into(), labels: labels.into() })
    };
    assert!(labelled("p").contains("b @ 100,0"));
    let text = labelled("request_is_pending");
    assert!(text.contains("a @ 0,0") && text.contains("d @ 90,200"), "{text}");
    let drawing = first_drawing(&text);
    for pair in Scene::new(&drawing.figure, &drawing.centres).shapes[..3].windows(2) {
        assert!(pair[1].bounds().x - pair[0].bounds().corners()[1].x > 25.0, "{text}");
    }
}

#[test]
fn a_new_model_does_not_change_what_a_formula_ranges_over() {
    let added = changed(TIDY, Edit::AddModel);
    let expected = "note \"About K1\"\n\nmodel K2 {\n}\n\ncheck forall A in K1. exists B in K1.";
    assert!(added.contains(expected));
    let renamed = changed(&added, Edit::RenameModel(FIRST, "my model".into()));
    assert_eq!(renamed.matches("\"my model\"").count(), 3);
    assert!(!changed(&added, Edit::RemoveModel(FIRST)).contains("About K1"));
}

#[test]
fn settings_come_and_go_below_their_check() {
    let set = changed(TIDY, Edit::Engine("sat".into()));
    assert!(set.ends_with("# fourth\n  engine sat\n"));
    assert_eq!(changed(&set, Edit::Engine("auto".into())), TIDY);
}

#[test]
fn a_formula_can_be_typed_letter_by_letter() {
    let mut workspace = Workspace::new(BLANK, 0);
    let formula = "forall A. G (note[A] = \"x # y\")";
    for (time, end) in (1..=formula.len()).enumerate() {
        let source = EditSource::Typing { field: TextField::Formula, time: time as f64 };
        workspace.edit(&Edit::Formula(formula[..end].into()), source).unwrap();
        assert!(!workspace.is_stale());
    }
    assert_eq!(**workspace.text(), format!("{BLANK}\ncheck {formula}\n"));
    workspace.undo();
    assert_eq!(&**workspace.text(), BLANK);
}

#[test]
fn a_broken_text_keeps_the_last_drawing_and_refuses_gestures() {
    let mut workspace = Workspace::new(TIDY, 0);
    let before = workspace.models().clone();
    workspace.set_text(TIDY.replace("-> s2", "-> -> s2"), EditSource::Gesture);
    assert!(workspace.is_stale());
    assert_eq!(*workspace.models(), before);
    assert!(workspace.edit_model(FIRST, &ModelEdit::Tidy).is_err());
}

#[test]
fn only_what_an_answer_depends_on_is_in_the_fingerprint() {
    let fingerprint = |text: &str| Workspace::new(text, 0).fingerprint().clone();
    let moved = TIDY.replace("@ 0,0", "@ -10.5,300").replace("Two", "Three").replace("third", "3");
    assert_eq!(fingerprint(TIDY), fingerprint(&moved));
    assert_ne!(fingerprint(TIDY), fingerprint(&TIDY.replace("{a}", "{b}")));
    let at = TIDY.find("a[B]").unwrap();
    let carried = fingerprint(TIDY).carry(Span::new(at, at + 4), &fingerprint(&moved));
    assert_eq!(&moved[carried.range()], "a[B]");
}

#[test]
fn copied_states_are_read_back() {
    let figure = clipboard::excerpt(&first_drawing(TIDY), &[1, 0]);
    assert_eq!(clipboard::read(&clipboard::write(figure.clone())), Some(figure));
}

/// A figure, whatever the order of its states and edges.
fn by_name(figure: &Figure) -> BTreeMap<&str, String> {
    let describe = |state: &FigureState| {
        let mut successors: Vec<_> =
            state.successors.iter().map(|&to| &figure.states[to].name).collect();
        successors.sort();
        format!("{:?}", (&state.labels, state.initial, state.position, successors))
    };
    figure.states.iter().map(|state| (state.name.as_str(), describe(state))).collect()
}

fn random_edit(rng: &mut fastrand::Rng, drawing: &Drawing) -> ModelEdit {
    let count = drawing.centres.len();
    let at = point(f64::from(rng.i32(-9..9) * 60), f64::from(rng.i32(-9..9) * 60));
    if count == 0 {
        return ModelEdit::AddState { at, from: None };
    }
    let (a, b) = (rng.usize(..count), rng.usize(..count));
    let words = ["init", "note", "a", "7", "say \"x\"", "x # y", "é\\", "}"];
    let word = rng.choice(words).unwrap().to_owned();
    match rng.u8(..if count > 9 { 10 } else { 13 }) {
        0 => ModelEdit::Move(vec![(a, at)]),
        1 | 2 => ModelEdit::AddEdges(vec![(a, b)]),
        3 => ModelEdit::Delete { states: vec![a], edges: vec![] },
        4 | 5 => {
            let edges = drawing.figure.states[a].successors.iter().map(|&to| (a, to));
            ModelEdit::Delete { states: vec![], edges: edges.filter(|_| rng.bool()).collect() }
        }
        6 => {
            let labels = rng.choice(["", "a, n=-1", "m=\"p q\", b=false", "a b"]).unwrap().into();
            ModelEdit::Describe { state: a, name: word, labels }
        }
        7 => ModelEdit::SetProposition { states: vec![a, b], name: word, holds: rng.bool() },
        8 => ModelEdit::SetInitial { states: vec![a, b], initial: rng.bool() },
        9 => ModelEdit::Tidy,
        10 => ModelEdit::Paste(clipboard::excerpt(drawing, &[a])),
        _ => ModelEdit::AddState { at, from: rng.bool().then_some(a) },
    }
}

/// Makes the edit that `seed` picks, and checks that the text reads back as it should.
fn edit_at_random(workspace: &mut Workspace, seed: u64) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let model = ModelIndex::new(rng.usize(..workspace.models().len()));
    let before = workspace.text().clone();
    if rng.u8(..8) == 0 {
        let name = format!("in {}", rng.u32(..));
        let rename = Edit::RenameModel(model, name.clone());
        let edits = [Edit::CopyModel(model), rename, Edit::Title(name), Edit::AddModel];
        workspace.edit(&rng.choice(edits).unwrap(), EditSource::Gesture).unwrap();
        return assert_eq!(workspace.parsed().errors, [], "{before}\n{}", workspace.text());
    }
    let drawing = |workspace: &Workspace| workspace.models()[model].drawing.clone().unwrap();
    let edit = random_edit(&mut rng, &drawing(workspace));
    let prefix = ["s", "q", "r", "t", "u", "v"][model.index() % 6];
    let Ok(expected) = Revision::new(&drawing(workspace), &edit, prefix) else { return };
    workspace.edit_model(model, &edit).unwrap();
    let (after, story) = (workspace.text(), format!("{edit:?}\n{before}\n{}", workspace.text()));
    assert_eq!(workspace.parsed().errors, [], "{story}");
    assert_eq!(by_name(&drawing(workspace).figure), by_name(&expected.figure()), "{story}");
    for comment in ["# first", "# second", "# third", "# fourth"] {
        assert_eq!(after.matches(comment).count(), before.matches(comment).count(), "{story}");
    }
}

#[test]
fn random_edits_parse_back_and_undo() {
    for_all(
        150,
        (select(&[BLANK, TIDY, UNTIDY][..]), vec(any::<u64>(), 0..=40)),
        |(first, seeds)| {
            let mut workspace = Workspace::new(first, 0);
            seeds.into_iter().for_each(|seed| edit_at_random(&mut workspace, seed));
            let last = workspace.text().clone();
            while workspace.history().can_undo() {
                workspace.undo();
            }
            assert_eq!(&**workspace.text(), first);
            while workspace.history().can_redo() {
                workspace.redo();
            }
            assert_eq!(*workspace.text(), last);
        },
    );
}

#[test]
fn a_student_changes_only_what_the_exercise_allows() {
    let repair = "exercise \"Mend it.\"\n edit model L\nmodel K { init s\n s -> s }\nmodel L { init t\n t -> t }\ncheck forall A in L. G a[A]\n expect holds\n";
    let formalize = repair
        .replace("model L\nmodel", "formula\nmodel")
        .replace(" in L", "")
        .replace("holds", "holds in K, L");
    let predict = repair.replace(" edit model L\n", "");
    for (text, permitted) in
        [(repair, [true, false, false]), (&formalize, [false, false, true]), (&predict, [false; 3])]
    {
        let mut workspace = Workspace::new(text, 0);
        let changes = [("t -> t", "t {a} -> t"), ("s -> s", "s {a} -> s"), ("a[A]", "a[A] & ")];
        assert_eq!(
            changes.map(|(from, to)| workspace.permits(&text.replace(from, to)).is_ok()),
            permitted
        );
        assert!(workspace.permits(&text.replace("holds", "violated")).is_err());
        assert!(workspace.edit(&Edit::RemoveCheck, EditSource::Gesture).is_err());
        assert_eq!(workspace.conceals_verdict(), *text == predict);
        let half_typed = text.replacen("init", "init ,", 2);
        workspace.set_text(half_typed.clone(), EditSource::Gesture);
        assert!(
            workspace.is_stale()
                && workspace.permits(&half_typed.replace("holds", "violated")).is_err()
        );
        assert!(workspace.permits(text).is_ok());
        workspace.is_locked = false;
        assert!(workspace.permits("").is_ok() && !workspace.conceals_verdict());
    }
}

#[test]
fn a_note_is_outdated_by_another_formula_or_model_and_by_nothing_else() {
    let entry = crate::text::formats::gallery::example("tour-two-traces").unwrap().text;
    for (original, from, to, is_outdated) in [
        (entry, "forall B", "exists B", true),
        (entry, "{secret} -> dark1\n}", "{secret, light} -> dark1\n}", true),
        (entry, "@ 0,0", "@ 5,5", false),
        (entry, "light[B])", "light[B] )\n  engine exact", false),
        (&entry.replace("Some faults", "Mine"), "forall B", "exists B", true),
    ] {
        let mut workspace = Workspace::new(original, 0);
        workspace.set_text(original.replace(from, to), EditSource::Gesture);
        assert_eq!(workspace.is_outdated(&workspace.document().notes[0]), is_outdated, "{to}");
        let reopened = Workspace::new(workspace.text(), 0);
        assert_eq!(
            reopened.is_outdated(&reopened.document().notes[0]),
            is_outdated && original == entry
        );
    }
}
