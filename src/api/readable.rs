//! Answers and their witnesses as text for a terminal.

use super::{outcome::Outcome, relation::relation};
use crate::base::{joined, printable, shortened};
use crate::engine::{Answer, Method, Verdict};
use crate::evidence::Evidence;
use crate::logic::{Notation, Quantifier, Question, Trace, print_name, print_value};
use crate::model::kripke::{Kripke, Path, StateId, StateNames, Value};

/// A longer formula, relation or path is cut short. The JSON has all of it.
const LONGEST_FORMULA: usize = 240;
const MOST_ROWS: usize = 40;
const MOST_STEPS: usize = 200;

pub fn outcome(Outcome { question, answer, .. }: &Outcome) -> String {
    let mut lines: Vec<String> = question.iter().map(heading).chain([verdict(answer)]).collect();
    if let (Some(question), witness) = (question, &answer.evidence)
        && witness.is_witness()
    {
        let mut details = vec![sentence(question, answer, witness)];
        for (trace, path) in question.traces.iter().zip(witness.outer_paths()) {
            details.extend(steps(trace, path));
        }
        if let (Evidence::Simulation(_), Some((tuples, _))) = (witness, relation(witness)) {
            details.extend(rows(question, &tuples));
        }
        lines.extend(details.iter().map(|line| format!("  {line}")));
    }
    lines.iter().map(|line| printable(line.trim_end().chars()) + "\n").collect()
}

fn heading(question: &Question) -> String {
    let binders = question.traces.iter().map(|trace| {
        let keyword = if trace.quantifier == Quantifier::Forall { "forall" } else { "exists" };
        format!("{keyword} {} in {}. ", print_name(&trace.name), print_name(&trace.model_name))
    });
    let formula = binders.collect::<String>() + &question.print(&question.body, Notation::Ascii);
    format!("check {}", shortened(&formula, LONGEST_FORMULA))
}

fn verdict(answer: &Answer) -> String {
    let verdict = match answer.verdict {
        Verdict::Holds => "holds",
        Verdict::Violated => "violated",
        Verdict::Unknown => {
            return format!("unknown: {}", answer.reason.as_deref().unwrap_or_default());
        }
    };
    let method = match answer.method {
        Some(Method::SimAe) => "sim-ae",
        Some(Method::SimAeProphecy) => "sim-ae-prophecy",
        Some(Method::SimEa) => "sim-ea",
        Some(Method::Unrolling) => "unrolling",
        Some(Method::Automata) | None => "automata",
    };
    format!("{verdict} ({method}{})", if answer.minimal { ", smallest witness" } else { "" })
}

fn sentence(question: &Question, answer: &Answer, witness: &Evidence) -> String {
    let (outer, inner) = question.split();
    let names = |block: &[Trace]| joined(block.iter().map(|trace| &trace.name), ", ");
    let (first, second) = (names(outer), names(inner));
    match witness {
        Evidence::Simulation(_) if inner.is_empty() => {
            format!("The body holds wherever {first} can go:")
        }
        Evidence::Simulation(simulation) => {
            let foresight =
                answer.prophecy.as_ref().map(|prophecy| format!(", given the prophecy {prophecy}"));
            let used = match (simulation.states_used(), inner) {
                (used, [only]) => format!("{used} of its {} states", only.model.state_count()),
                (used, _) => format!("{used} tuples of states"),
            };
            format!(
                "{second} can answer every move of {first}{}, with {used}:",
                foresight.unwrap_or_default()
            )
        }
        Evidence::Counterexample(_) if inner.is_empty() => {
            "The body fails on whatever starts like this:".into()
        }
        Evidence::Counterexample(_) => {
            format!("No choice of {second} matches this start of {first}:")
        }
        Evidence::Refutation(refutation) => {
            format!(
                "Every choice of {first} has failed by step {}. This one lasts longest:",
                refutation.depth
            )
        }
        Evidence::Plan(_) if !inner.is_empty() => {
            format!("This choice of {first} works whatever {second} does:")
        }
        _ if answer.verdict == Verdict::Holds => format!("It holds for this choice of {first}:"),
        _ => format!("It fails for this choice of {first}:"),
    }
}

/// A drawn state's labels; for a NuSMV state, the values that differ from those `before`.
fn values(model: &Kripke, state: StateId, before: Option<StateId>) -> String {
    let is_drawn = model.names != StateNames::Numbered;
    let shown = model.variables.iter().filter_map(|variable| {
        let name = variable.name();
        match (variable.value(state), before.map(|before| variable.value(before))) {
            (Value::Bool(truth), _) if is_drawn => truth.then(|| print_name(name).into_owned()),
            (now, _) if is_drawn => Some(format!("{}={}", print_name(name), print_value(now))),
            (now, Some(before)) => (now != before).then(|| format!("{name}: {before} -> {now}")),
            (now, None) => Some(format!("{name}={now}")),
        }
    });
    let shown = joined(shown, ", ");
    if is_drawn && !shown.is_empty() { format!("{{{shown}}}") } else { shown }
}

fn steps(Trace { name, model_name, model, .. }: &Trace, path: &Path) -> Vec<String> {
    let shown = &path.states[..path.states.len().min(MOST_STEPS)];
    let width =
        shown.iter().map(|&state| model.state_name(state).chars().count()).max().unwrap_or(0);
    let mut lines = vec![format!("{name} in {model_name}")];
    for (step, &state) in shown.iter().enumerate() {
        let values = values(model, state, step.checked_sub(1).map(|before| shown[before]));
        lines.push(format!("{step:>4}  {:width$}  {values}", model.state_name(state)));
    }
    if shown.len() < path.states.len() {
        lines.push(format!("      … and {} more steps", path.states.len() - shown.len()));
    }
    lines.extend(path.loop_start.map(|start| format!("      then again from step {start}")));
    lines
}

/// One row for each tuple of the ∀ block, with the tuples of the ∃ block that answer it.
fn rows(question: &Question, tuples: &[Vec<StateId>]) -> Vec<String> {
    let split = question.outer_block().len();
    let described = |traces: &[Trace], states: &[StateId]| {
        let names =
            traces.iter().zip(states).map(|(Trace { model, .. }, &state)| match model.names {
                StateNames::Numbered if model.variables.len() <= 4 => {
                    format!("{{{}}}", values(model, state, None))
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
