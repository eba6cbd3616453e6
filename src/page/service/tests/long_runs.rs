//! Every step of a run can be reached, and has the model's values.

use super::*;
use crate::model::kripke::Value;
use crate::page::playback::{CellValue, RunCsv, TraceInfo};
use crate::reason::words::unmarked;

fn counter(top: usize, back: usize, formula: &str) -> String {
    format!(
        "model M smv \"\"\"MODULE main VAR low : 0..9; c : 0..{top};
         ASSIGN init(c) := 0; next(c) := c < {top} ? c + 1 : {back}; low := c mod 10;\"\"\"
         check {formula}"
    )
}

fn run_around(page: &mut Page, step: usize) -> Rc<ShownRun> {
    match page.ask(Job::Stretch(step)).pop() {
        Some(Reply::Answer { mut story, .. }) => story.explanation.runs.remove(0),
        other => panic!("{other:?}"),
    }
}

fn value(run: &ShownRun, trace: usize, variable: &str, step: usize) -> CellValue {
    let row = run.values.rows.iter().find(|it| it.trace == trace && it.variable == variable);
    row.unwrap().at(run.column(step).unwrap()).clone()
}

#[test]
fn a_long_counterexample_ends_where_it_fails() {
    for (top, formula) in [
        (699, "forall A. G c[A] < 699"),
        (1500, "forall A. exists B. G (c[A] = c[B] & c[B] < 1500)"),
    ] {
        let run = Page::new(&counter(top, 437, formula)).story().1.explanation.runs.remove(0);
        assert_eq!((run.stretch(), run.key_step, run.is_cut_short), (0..top + 1, Some(top), false));
        let failing = (0..=top).filter(|&step| run.frames[step].truths[0] == Truth::False);
        assert_eq!(Vec::from_iter(failing), [top]);
        assert_eq!(
            value(&run, run.laps.len() - 1, "c", top),
            CellValue::One(Value::Int(top as i64))
        );
        assert_eq!(run.values.rows[0].variable, "c", "what the formula reads comes first");
    }
}

#[test]
fn each_step_of_a_very_long_run_lies_in_some_stretch() {
    let (top, back) = (14_999, 437);
    for formula in ["forall A. F G c[A] = 0", "exists A. G c[A] >= 0", "forall A. G c[A] >= 0"] {
        let mut page = Page::new(&counter(top, back, formula));
        for step in [0, 7_777, top, top + 5] {
            let run = run_around(&mut page, if step > top { back + 4 } else { step });
            assert_eq!((run.length, run.loop_start), (top + 1, Some(back)), "{formula}");
            assert!(run.frames.len() < run.length);
            let c = run.position(step) as i64;
            assert_eq!(value(&run, 0, "c", step), CellValue::One(Value::Int(c)));
            assert_eq!(value(&run, 0, "low", step), CellValue::One(Value::Int(c % 10)));
        }
    }
}

#[test]
fn a_trace_that_could_be_in_several_states_shows_what_they_agree_on() {
    let text = "model M { init p  p {n=0, k=1} -> q, r  q {n=1, k=2} -> q  r {n=2, k=2} -> r }
        check exists A. forall B. G (k[A] = k[B])";
    let run = Page::new(text).story().1.explanation.runs.remove(0);
    assert_eq!(value(&run, 1, "k", 1), CellValue::One(Value::Int(2)));
    assert_eq!(value(&run, 1, "n", 1), CellValue::Several("1|2".into()));
}

#[test]
fn a_numbered_state_is_named_with_its_values() {
    let story = Page::new(&counter(2, 1, "forall A. F G c[A] = 0")).story().1;
    let told = unmarked(&story.explanation.paragraphs[0]);
    assert!(told.contains("s0 {c=0, low=0}, then repeats s1 {c=1, low=1} → s2 {c=2, …}"), "{told}");
    assert_eq!(unmarked(&story.explanation.runs[0].frames[2].caption), "A is at s2 {c=2, low=2}.");
}

#[test]
fn csv_has_a_line_for_each_step_and_keeps_text_as_text() {
    let text =
        "model M { init \"=p\"  \"=p\" {\"@v\"=\"a,b\", n=-1} -> q  q {\"@v\"=\"+x\", n=2} -> q }
        check exists A. G n[A] != 0";
    let run = Page::new(text).story().1.explanation.runs.remove(0);
    let lines = "step,in loop,A,n[A],'@v[A]\r\n0,false,'=p,-1,\"a,b\"\r\n1,true,q,2,'+x\r\n";
    let mut csv = RunCsv::default();
    csv.extend(&run, &[TraceInfo::walking("M")]);
    assert_eq!(csv.text, lines);
}
