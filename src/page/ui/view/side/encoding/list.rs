//! The pruned queries, each of which opens to its clauses.

use super::{constraints::clauses, download, size, time, waiting};
use crate::page::ui::state::*;
use crate::{engine::Query, page::service::Listing};
use yew::prelude::*;

pub fn queries(page: &PageState) -> Html {
    let queries = page.checking.queries.iter().enumerate();
    html! { <ol class="queries">{ for queries.map(|(index, each)| query(page, index, each)) }</ol> }
}

fn query(page: &PageState, index: usize, query: &Query) -> Html {
    let open = page.checking.open_query.as_ref().filter(|open| open.index == index);
    let result = query.satisfiable.map_or("stopped", |sat| if sat { "sat" } else { "unsat" });
    html! {
        <li>
            <button class="query" aria-expanded={open.is_some().to_string()} onclick={page.sends(QueryMsg::Open(index))}>
                <span>
                    <strong>{ query.goal.method.name() }</strong>{ ": " }{ &query.goal.text }
                    <small>{ format!("{}, {}", size(query), time(query)) }</small>
                </span>
                <span class={classes!("result", result)}>{ result }</span>
            </button>
            if let Some(open) = open {
                { open.listing.as_ref().map_or_else(|| waiting(page), |it| listing(page, it)) }
            }
        </li>
    }
}

fn listing(page: &PageState, listing: &Listing) -> Html {
    html! {
        <div class="listing">
            for constraint in &listing.constraints {
                <div>
                    <p><strong>{ &constraint.number }</strong>{ " " }{ &constraint.meaning }</p>
                    { clauses(constraint) }
                </div>
            }
            { download(page) }
        </div>
    }
}
