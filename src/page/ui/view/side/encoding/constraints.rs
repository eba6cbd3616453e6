//! Each constraint as the paper prints it, with its clauses, and the switch that leaves it out.

use super::solution::solution;
use crate::base::with_commas;
use crate::page::lesson::{ClauseSample, Symbol, read_notation};
use crate::page::ui::{state::*, widgets::sentence};
use crate::reason::words::count;
use yew::prelude::*;

const SIGNS: [(&str, &str); 2] = [
    ("≤", "After a slot, ≤q says that it holds q, or a state that is listed before q."),
    ("·m", "·m1, ·m2 and so on are the states of the body’s monitor."),
];

/// `bound` is the paper's letter for the bound, and its value.
pub fn constraints(
    page: &PageState,
    all: &[ClauseSample],
    trial: Option<&Trial>,
    bound: (char, usize),
) -> Html {
    // What the paper lacks is shown only where it has a part in this query.
    let shown = all.iter().enumerate().filter(|(_, it)| it.count > 0 || !it.number.is_empty());
    let constraint = |(index, constraint): (usize, &ClauseSample)| {
        let trial = trial.filter(|trial| trial.constraint == index);
        let name =
            if constraint.number.is_empty() { &constraint.meaning } else { &constraint.number };
        html! {
            <li key={index} class={classes!("constraint", trial.is_some().then_some("off"))}>
                <p><strong>{ &constraint.number }</strong>{ " " }{ &constraint.meaning }</p>
                <button class="switch" role="switch" aria-checked={trial.is_none().to_string()} aria-label={format!("Constraint {name}")}
                    title="Switch it off, and see what splr finds without it" disabled={constraint.count == 0} onclick={page.sends(QueryMsg::Switch(index))} />
                for line in constraint.formula.lines() { <p class="math printed">{ typeset(&read_notation(line)) }</p> }
                { clauses(constraint) }
                if let Some(trial) = trial { <div class="trial" role="status">{ outcome(page, &trial.outcome, bound) }</div> }
            </li>
        }
    };
    html! { <>
        <p class="technique">{ "Switch one off to see what it is for. That never changes the verdict." }</p>
        <ol class="constraints">{ for shown.map(constraint) }</ol>
    </> }
}

pub fn clauses(constraint: &ClauseSample) -> Html {
    if constraint.count == 0 {
        return html! { <small>{ "It needs no clauses here." }</small> };
    }
    let uses = |sign| constraint.clauses.iter().any(|clause| clause.contains(sign));
    let others = constraint.count - constraint.clauses.len();
    html! {
        <details class="clauses">
            <summary>{ count(constraint.count, "clause") }</summary>
            for (_, meaning) in SIGNS.into_iter().filter(|&(sign, _)| uses(sign)) { <p class="technique">{ meaning }</p> }
            for clause in &constraint.clauses { <code>{ clause }</code> }
            if others > 0 { <small>{ format!("The DIMACS file has {} more like these.", with_commas(others)) }</small> }
        </details>
    }
}

fn outcome(page: &PageState, outcome: &TrialOutcome, (letter, bound): (char, usize)) -> Html {
    match outcome {
        TrialOutcome::Pending => {
            html! { <p class="progress late">{ "splr climbs the ladder without it…" }</p> }
        }
        TrialOutcome::Failed(why) => html! { <p>{ format!("Without it, {why}.") }</p> },
        TrialOutcome::Unsatisfiable => {
            html! { <p>{ format!("Even without it, the answer is no up to {letter} = {bound}.") }</p> }
        }
        TrialOutcome::Solved(found) => html! { <>
            <p>{ format!("Without it, splr says yes at {letter} = {}.", found.bound) }</p>
            if let Some(flaw) = &found.flaw {
                <p class="refusal"><strong>{ "The checker refuses this “witness”. " }</strong>{ sentence(flaw) }{ "." }</p>
            } else {
                <p>{ "This one passes the checker, but only the whole query gives a verdict." }</p>
            }
            { solution(page, found) }
        </> },
    }
}

fn typeset(symbols: &[Symbol]) -> Html {
    let symbol = |symbol: &Symbol| match symbol {
        Symbol::Italic(letter) => html! { <i>{ letter }</i> },
        Symbol::Upright(text) => text.into(),
        Symbol::Subscript(script) => html! { <sub>{ typeset(script) }</sub> },
        Symbol::BigOperator(sign, below, above) => html! {
            <span class="big"><span>{ typeset(above) }</span><span class="sign">{ sign }</span><span>{ typeset(below) }</span></span>
        },
    };
    symbols.iter().map(symbol).collect()
}
