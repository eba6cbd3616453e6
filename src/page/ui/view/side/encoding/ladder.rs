//! The ladders of `engine paper`, and below them the rung that is open.

use super::{constraints::constraints, solution::solution};
use super::{download, legend, size, time, waiting};
use crate::base::with_commas;
use crate::page::lesson::{ShownLadder, ladders};
use crate::page::ui::{state::*, widgets::*};
use yew::prelude::*;

/// Of a taller ladder, the lower rungs share one line.
const MOST_RUNGS_SHOWN: usize = 200;

pub fn lesson(page: &PageState) -> Html {
    let checking = &page.checking;
    let ladders = ladders(&checking.queries, &page.traces);
    let open = checking.open_query.as_ref();
    let ladder_of_open =
        open.and_then(|open| ladders.iter().find(|it| it.rungs.contains(&open.index)));
    // Until a rung is open, the newest ladders are those that grow.
    let is_unfolded = |index: usize| match ladder_of_open {
        Some(own) => std::ptr::eq(own, &ladders[index]),
        None => index + 2 >= ladders.len(),
    };
    html! { <>
        { for ladders.iter().enumerate().map(|(index, each)| ladder(page, each, is_unfolded(index))) }
        if let Some(progress) = &checking.progress { <p class="progress">{ sentence(&format!("{}…", progress.step)) }</p> }
        if let Some((open, ladder)) = open.zip(ladder_of_open) { { open_rung(page, open, ladder) } }
    </> }
}

fn ladder(page: &PageState, ladder: &ShownLadder, is_unfolded: bool) -> Html {
    let queries = &page.checking.queries;
    let (lower, shown) = ladder.rungs.split_at(ladder.rungs.len().saturating_sub(MOST_RUNGS_SHOWN));
    let largest = shown.iter().map(|&index| queries[index].clauses).max().unwrap_or(0).max(1);
    let rung = |(place, &index): (usize, &usize)| {
        let query = &queries[index];
        let is_open = page.checking.open_query.as_ref().is_some_and(|open| open.index == index);
        let (bound, answer) = (query.goal.bound, ShownLadder::answer(query));
        let label =
            format!("{} = {bound}: {answer}. {}, {}", ladder.letter, size(query), time(query));
        html! {
            <li key={index} style={format!("--size:{:.3};--place:{place}", query.clauses as f64 / largest as f64)}>
                <button class="rung" aria-label={label} aria-current={is_open.to_string()} onclick={page.sends(QueryMsg::Open(index))}>
                    <span class="math"><i>{ ladder.letter }</i>{ format!(" = {bound}") }</span>
                    <span class={classes!("answer", answer)}>{ answer }</span>
                    <span>{ with_commas(query.variables) }</span>
                    <span>{ with_commas(query.clauses) }</span>
                    <span>{ time(query) }</span>
                </button>
            </li>
        }
    };
    html! {
        <details class="ladder" open={is_unfolded}>
            <summary>
                <strong>{ &ladder.question }</strong>
                <small><span class="term" data-tip={meaning_of(&ladder.name)}>{ &ladder.name }</span>{ ": " }{ ladder.summary(&ladder.rungs, queries) }</small>
            </summary>
            <div class="rung columns" aria-hidden="true">
                <span /><span /><span>{ "variables" }</span><span>{ "clauses" }</span><span>{ "time" }</span>
            </div>
            <div class="rungs">
                <ol>
                    if !lower.is_empty() { <li><small>{ sentence(&ladder.summary(lower, queries)) }</small></li> }
                    <>{ for shown.iter().enumerate().map(rung) }</>
                </ol>
            </div>
        </details>
    }
}

fn open_rung(page: &PageState, open: &OpenQuery, ladder: &ShownLadder) -> Html {
    let Some(listing) = &open.listing else { return waiting(page) };
    let query = &page.checking.queries[open.index];
    let bound = html! { <span class="math"><i>{ ladder.letter }</i>{ format!(" = {}", query.goal.bound) }</span> };
    html! {
        <div class="open-rung" aria-busy={(!open.is_current).to_string()} inert={!open.is_current}>
            if let Some(found) = &listing.solution {
                <h3>{ "What splr found for " }{ bound.clone() }</h3>
                { solution(page, found) }
            }
            <div class="titled"><h3>{ "The constraints for " }{ bound }</h3>{ download(page) }</div>
            { legend(page) }
            { constraints(page, &listing.constraints, open.trial.as_ref(), (ladder.letter, query.goal.bound)) }
        </div>
    }
}
