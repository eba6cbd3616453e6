//! `lockstep mark`.

use super::arguments::{Inputs, Marking};
use super::input::Input;
use super::status::{Exit, Status};
use super::submissions::{Submission, gather};
use super::terminal::{counting_bar, print, refuse};
use crate::api::Options;
use crate::base::{Budget, Span, csv_line, joined, printable, shortened};
use crate::engine::Verdict;
use crate::engine::check_quietly;
use crate::marking::{CheckMark, Marker};
use crate::text::document::{Document, build_model, is_formula, parse};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

const LONGEST_NAME_IN_A_TABLE: usize = 60;

/// Scripts rely on every field here.
#[derive(Serialize)]
struct MarkedSubmission {
    name: String,
    passed: bool,
    /// How many of the checks that count are met.
    met: usize,
    of: usize,
    #[serde(skip_serializing_if = "String::is_empty")]
    reason: String,
    checks: Vec<MarkedCheck>,
}

#[derive(Serialize)]
struct MarkedCheck {
    /// From 1.
    check: usize,
    wanted: Option<Verdict>,
    verdict: Verdict,
    met: bool,
}

pub fn mark(Marking { exercise, submissions, json, csv, timeout }: &Marking) -> Exit<Status> {
    let input = Input::read(&Inputs::file(exercise))?;
    let options = Options { timeout: *timeout, ..Options::default() };
    let mut marker =
        Marker::new(&input.document, build_model, &check_quietly, &options.budget(|_| {}))
            .map_err(|it| input.fail(it))?;
    let submissions = gather(submissions, exercise);
    if submissions.is_empty() {
        return Err(refuse("there are no submissions there"));
    }
    let (bar, mut marked) = (counting_bar(submissions.len()), Vec::new());
    for submission in submissions {
        bar.set_message(printable(submission.name.chars()));
        marked.push(mark_one(&mut marker, &input.document, submission, &options.budget(|_| {})));
        bar.inc(1);
    }
    bar.finish_and_clear();
    print(&match (json, csv) {
        (true, _) => format!(
            "{{\"submissions\":{}}}\n",
            serde_json::to_string(&marked).expect("all keys are text")
        ),
        (_, true) => as_csv(&marked),
        _ => as_table(&marked),
    })?;
    Ok(if marked.iter().all(|it| it.passed) { Status::Success } else { Status::Violated })
}

fn mark_one(
    marker: &mut Marker,
    exercise: &Document,
    submission: Submission,
    budget: &Budget,
) -> MarkedSubmission {
    let name = submission.name.clone();
    let marks = submission.text().and_then(|text| {
        let text = if is_formula(&text) { format!("check {text}") } else { text };
        marker.mark(&parse(&text), budget).map_err(|error| match error.span == Span::default() {
            true => error.message,
            false => format!("line {}: {}", error.excerpt(&text).line, error.message),
        })
    });
    let (reason, marks) = match marks {
        Ok(marks) => (shortfall(&marks, exercise), marks),
        Err(why) => (why, Vec::new()),
    };
    let checks = Vec::from_iter(marks.iter().map(|mark| MarkedCheck {
        check: mark.check + 1,
        wanted: mark.wanted,
        verdict: mark.found.clone().unwrap_or(Verdict::Unknown),
        met: mark.is_met(),
    }));
    let (met, of) = (checks.iter().filter(|it| it.met).count(), marker.checks_that_count());
    MarkedSubmission { name, passed: met == of, met, of, reason, checks }
}

/// A fault that keeps every check from its verdict is told once.
fn shortfall(marks: &[CheckMark], exercise: &Document) -> String {
    match marks {
        [CheckMark { found: Err(why), wanted: Some(_), .. }, _, ..]
            if marks.iter().all(|it| it.found == marks[0].found) =>
        {
            format!("no check has a verdict: {why}")
        }
        _ => joined(marks.iter().filter(|it| !it.is_met()).map(|it| it.describe(exercise)), "; "),
    }
}

fn as_csv(marked: &[MarkedSubmission]) -> String {
    let lines = marked.iter().map(|it| {
        csv_line([
            &it.name,
            &it.passed.to_string(),
            &it.met.to_string(),
            &it.of.to_string(),
            &it.reason,
        ])
    });
    [csv_line(["name", "passed", "met", "of", "reason"])].into_iter().chain(lines).collect()
}

fn as_table(marked: &[MarkedSubmission]) -> String {
    let name =
        |it: &MarkedSubmission| printable(shortened(&it.name, LONGEST_NAME_IN_A_TABLE).chars());
    let width = marked.iter().map(|it| name(it).width()).max().unwrap_or(0);
    let lines = marked.iter().map(|it| {
        let (padding, word) =
            (" ".repeat(width - name(it).width()), if it.passed { "passed" } else { "failed" });
        let line = format!(
            "{}{padding}  {word}  {}/{}  {}",
            name(it),
            it.met,
            it.of,
            printable(it.reason.chars())
        );
        line.trim_end().to_owned() + "\n"
    });
    let passed = marked.iter().filter(|it| it.passed).count();
    lines.chain([format!("{passed} of {} passed\n", marked.len())]).collect()
}
