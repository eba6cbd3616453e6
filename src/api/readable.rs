//! Answers and their witnesses as text for a terminal.

use super::{outcome::Outcome, relation::relation};
use crate::base::{joined, printable, shortened};
use crate::engine::{Answer, Method, Verdict};
use crate::evidence::Evidence;
use crate::logic::{Notation, Quantifier, Question, Slot, Trace, print_name, print_value};
use crate::model::kripke::{Kripke, Path, StateId, StateNames, Value, Variable};
use crate::reason::{REASON_WORK, explain, vacuity, words::unmarked};

/// A longer formula, relation or path is cut short. The JSON has all of it.
const LONGEST_FORMULA: usize = 240;
const MOST_ROWS: usize = 40;
const MOST_STEPS: usize = 200;

pub fn outcome(outcome: &Outcome) -> String {
    let opening = outcome.question.as_ref().filter(|_| outcome.answer.verdict != Verdict::Unknown);
    opening.map(|it| opening_of(it, outcome.answer.verdict)).unwrap_or_default() + &rest_of(outcome)
}

/// The check, and its verdict with no line break: all that is known before its proof is.
pub fn opening_of(question: &Question, verdict: Verdict) -> String {
    format!("{}\n{}", printable(heading(question).chars()), verdict.word())
}

/// What follows [`opening_of`]. An unknown verdict has no opening, so this is all of it.
pub fn rest_of(outcome @ Outcome { question, answer, .. }: &Outcome) -> String {
    let Some(question) = question.as_ref().filter(|_| answer.verdict != Verdict::Unknown) else {
        let unknown = format!("unknown: {}", answer.reason.as_deref().unwrap_or_default());
        return as_lines(
            question
                .iter()
                .map(heading)
                .chain([unknown])
                .chain(surprise(outcome).map(|it| format!("  warning: {it}"))),
        );
    };
    let (paragraphs, warnings) = reasons(question, answer);
    let warnings = surprise(outcome).into_iter().chain(warnings).map(|it| format!("warning: {it}"));
    let mut details = Vec::from_iter(warnings.chain(paragraphs));
    for (trace, path) in answer.evidence.outer_paths().iter().enumerate() {
        details.extend(steps(question, trace, path));
    }
    if let (Evidence::Simulation(_), Some((tuples, _))) =
        (&answer.evidence, relation(&answer.evidence))
    {
        details.extend(rows(question, &tuples));
    }
    as_lines([remarks(answer)].into_iter().chain(details.iter().map(|line| format!("  {line}"))))
}

/// Says so if the verdict is not the expected one.
pub fn surprise(Outcome { answer, expected, .. }: &Outcome) -> Option<String> {
    let expected = expected.filter(|&expected| expected != answer.verdict)?;
    Some(format!(
        "the verdict `{}` differs from `expect {}`",
        answer.verdict.word(),
        expected.word()
    ))
}

/// The page's paragraphs as plain text, and what is empty about a formula that holds.
pub fn reasons(question: &Question, answer: &Answer) -> (Vec<String>, Vec<String>) {
    let paragraphs = explain(question, answer, REASON_WORK).paragraphs;
    let warnings =
        if answer.verdict == Verdict::Holds { vacuity(question, REASON_WORK) } else { Vec::new() };
    (
        paragraphs.iter().map(|it| unmarked(it)).collect(),
        warnings.into_iter().map(|it| it.message).collect(),
    )
}

fn as_lines(lines: impl Iterator<Item = String>) -> String {
    lines.map(|line| printable(line.trim_end().chars()) + "\n").collect()
}

fn heading(question: &Question) -> String {
    let binders = question.traces.iter().map(|trace| {
        let keyword = if trace.quantifier == Quantifier::Forall { "forall" } else { "exists" };
        format!("{keyword} {} in {}. ", print_name(&trace.name), print_name(&trace.model_name))
    });
    let formula = binders.collect::<String>()
        + question.timing.clause()
        + &question.print(&question.body, Notation::Ascii);
    format!("check {}", shortened(&formula, LONGEST_FORMULA))
}

fn remarks(answer: &Answer) -> String {
    let method = match answer.method {
        Some(Method::SimAe) => "sim-ae",
        Some(Method::SimAeProphecy) => "sim-ae-prophecy",
        Some(Method::SimEa) => "sim-ea",
        Some(Method::Unrolling) => "unrolling",
        Some(Method::Automata) | None => "automata",
    };
    let minimal = if answer.minimal { ", smallest witness" } else { "" };
    format!(" ({method}{minimal}{})", if answer.is_checked { "" } else { ", unchecked" })
}

/// Those of a trace's model that the formula reads, and the others that are not auxiliary.
fn shown_variables(question: &Question, trace: usize) -> Vec<&Variable> {
    let read = question.body.variables();
    let variables = question.traces[trace].model.variables.iter().enumerate();
    let is_read = |variable| read.contains(&&Slot { trace, variable });
    variables.filter(|(index, it)| !it.is_auxiliary || is_read(*index)).map(|it| it.1).collect()
}

/// A drawn state's labels; for a NuSMV state, the values that differ from those `before`.
fn values(
    model: &Kripke,
    variables: &[&Variable],
    state: StateId,
    before: Option<StateId>,
) -> String {
    let is_drawn = model.names != StateNames::Numbered;
    let shown = variables.iter().filter_map(|variable| {
        let name = variable.name();
        match (variable.value(state), before.map(|before| variable.value(before))) {
            (Value::Bool(truth), _) if is_drawn => truth.then(|| print_name(name).into_owned()),
            (now, _) if is_drawn => Some(format!("{}={}", print_name(name), print_value(now))),
            (now, Some(before)) => (now != before).then(|| format!("{name}: {before} -> {now}")),
            (now, None) => variable.turn(state).or(Some(format!("{name}={now}"))),
        }
    });
    let shown = joined(shown, ", ");
    if is_drawn && !shown.is_empty() { format!("{{{shown}}}") } else { shown }
}

fn steps(question: &Question, trace: usize, path: &Path) -> Vec<String> {
    let Trace { name, model_name, model, .. } = &question.traces[trace];
    let selector = model.process_selector();
    let mut variables = shown_variables(question, trace);
    variables.retain(|it| selector.is_none_or(|selector| it.name() != selector.name()));
    let moved = |from: Option<&StateId>| Some(format!("{} moves", selector?.value(*from?)));
    let shown = &path.states[..path.states.len().min(MOST_STEPS)];
    let width =
        shown.iter().map(|&state| model.state_name(state).chars().count()).max().unwrap_or(0);
    let mut lines = vec![format!("{name} in {model_name}")];
    for (step, &state) in shown.iter().enumerate() {
        let before = shown[..step].last();
        let values = values(model, &variables, state, before.copied());
        let values =
            joined(moved(before).into_iter().chain((!values.is_empty()).then_some(values)), "; ");
        lines.push(format!("{step:>4}  {:width$}  {values}", model.state_name(state)));
    }
    if shown.len() < path.states.len() {
        lines.push(format!("      … and {} more steps", path.states.len() - shown.len()));
    }
    let closing = moved(path.states.last()).map_or(String::new(), |moved| format!("{moved}, and "));
    lines.extend(
        path.loop_start.map(|start| format!("      then {closing}again from step {start}")),
    );
    lines
}

/// One row for each tuple of the ∀ block, with the tuples of the ∃ block that answer it.
fn rows(question: &Question, tuples: &[Vec<StateId>]) -> Vec<String> {
    let split = question.outer_block().len();
    let described = |traces: &[Trace], states: &[StateId]| {
        let names =
            traces.iter().zip(states).map(|(Trace { model, .. }, &state)| match model.names {
                StateNames::Numbered if model.own_variables().count() <= 4 => {
                    format!(
                        "{{{}}}",
                        values(model, &Vec::from_iter(model.own_variables()), state, None)
                    )
                }
                _ => model.state_name(state).into_owned(),
            });
        let names = joined(names, ", ");
        if traces.len() > 1 { format!("({names})") } else { names }
    };
    let (outer, inner) = question.traces.split_at(split);
    let groups: Vec<_> = tuples.chunk_by(|a, b| a[..split] == b[..split]).collect();
    let row = |group: &&[Vec<StateId>]| {
        let answers: Vec<_> =
            group.iter().take(MOST_ROWS).map(|tuple| described(inner, &tuple[split..])).collect();
        let (link, more) = (
            if inner.is_empty() { "" } else { "~" },
            if group.len() > MOST_ROWS { ", …" } else { "" },
        );
        format!("  {} {link} {}{more}", described(outer, &group[0]), answers.join(", "))
    };
    let mut rows: Vec<String> = groups.iter().take(MOST_ROWS).map(row).collect();
    if groups.len() > MOST_ROWS {
        rows.push(format!("  … and {} more rows", groups.len() - MOST_ROWS));
    }
    rows
}
