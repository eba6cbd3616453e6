//! The Encoding tab: the engine and prophecy, which technique decided, and the SAT queries. Under
//! `engine paper` those are a `ladder`, and otherwise a `list`. Read [`encoding`] first.

mod constraints;
mod ladder;
mod list;
mod settings;
mod solution;

use crate::base::joined;
use crate::engine::{Engine, Query};
use crate::page::lesson::division_of_work;
use crate::page::ui::{state::*, widgets::glossed};
use crate::{page::editor::Edit, reason::words::count};
use yew::prelude::*;

pub fn encoding(page: &PageState) -> Html {
    let (checking, engine) = (&page.checking, page.workspace().engine());
    let has_queries = !checking.queries.is_empty();
    let decider = checking.story().and_then(|story| story.decider);
    html! { <>
        { settings::settings(page) }
        if let Some(decider) = decider { <p class="decider">{ glossed(&division_of_work(decider, has_queries)) }</p> }
        if let PageStatus::Answered(_, why) = page.status() && decider.is_none() {
            <p class="decider">{ format!("There is no verdict: {why}.") }</p>
        }
        if engine == Engine::Paper {
            { ladder::lesson(page) }
        } else if has_queries {
            <button class="link" onclick={page.sends(Edit::Engine("paper".into()))}>{ "Let splr do it all, as in the paper" }</button>
            { legend(page) }
            { list::queries(page) }
        }
    </> }
}

fn legend(page: &PageState) -> Html {
    let blocks = page.traces.chunk_by(|a, b| a.quantifier == b.quantifier).zip(["P", "Q"]);
    let mut meanings = Vec::from_iter(blocks.map(|(block, letter)| {
        format!("{letter} is {}", joined(block.iter().map(|info| &info.model), " × "))
    }));
    meanings.resize(2, "Q has one nameless state".into());
    html! { <p class="technique">{ format!("In the paper’s terms, {}.", joined(meanings, " and ")) }</p> }
}

fn size(query: &Query) -> String {
    format!("{}, {}", count(query.variables, "variable"), count(query.clauses, "clause"))
}

/// A browser's clock is no finer than 0.1 ms.
fn time(query: &Query) -> String {
    match query.milliseconds {
        ..0.05 => "< 0.1 ms".into(),
        ..100.0 => format!("{:.1} ms", query.milliseconds),
        _ => format!("{:.2} s", query.milliseconds / 1000.0),
    }
}

fn download(page: &PageState) -> Html {
    html! { <button class="outlined" onclick={page.sends(QueryMsg::Download)}>{ "Download DIMACS" }</button> }
}

fn waiting(page: &PageState) -> Html {
    let text = if page.checking.is_running {
        "The clauses will come when the check ends."
    } else {
        "Listing the clauses…"
    };
    html! { <p class="progress late">{ text }</p> }
}
