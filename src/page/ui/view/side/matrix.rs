//! A relation between states as a matrix.

use crate::page::playback::{Heading, Hover, Relation};
use crate::page::ui::{state::PageState, widgets::trace_class};
use yew::prelude::*;

const MOST_LINES: usize = 40;

/// If it `follows_playback`, it marks the pair that the traces stand on.
pub fn matrix(
    page: &PageState,
    relation: &Relation,
    caption: &'static str,
    follows_playback: bool,
) -> Html {
    let Relation { rows, columns, cells } = relation;
    if rows.len().max(columns.len()) > MOST_LINES {
        return html! { <p class="technique">{ "The relation is too large for a matrix. Point at a state to see its partners." }</p> };
    }
    let snapshot = page.snapshot();
    let frame = snapshot.run.and_then(|run| run.frame(snapshot.step)).filter(|_| follows_playback);
    let is_now = |row: &Heading, column: &Heading| {
        frame.is_some_and(|frame| {
            let mut states = row.states.iter().chain(&column.states).zip(&frame.traces);
            states.all(|(state, place)| place.states.contains(state))
                && row.remark.as_ref()
                    == frame.foretold.as_ref().and_then(|foretold| foretold.text.as_ref())
        })
    };
    let outer = snapshot.outer_trace_count();
    let is_used = |column: usize| cells.iter().any(|cell| cell.1 == column);
    let cell = |row: usize, column: usize| {
        if !cells.contains(&(row, column)) {
            return html! { <td /> };
        }
        let class = classes!(
            is_now(&rows[row], &columns[column]).then_some("now"),
            snapshot.touches(relation, (row, column)).then_some("lit"),
        );
        html! {
            <td {class} onpointerenter={page.hovers(Hover::Headings(Some(rows[row].clone()), Some(columns[column].clone())))}>
                <span role="img" aria-label="related" />
            </td>
        }
    };
    let is_wide =
        columns.len() > 8 || columns.iter().any(|column| column.name().chars().count() > 3);
    html! {
        <div class="matrix-frame">
            <table class={classes!("matrix", is_wide.then_some("wide"))} onpointerleave={page.hovers(None)}>
                <caption>{ caption }</caption>
                <tr class={trace_class(outer)}>
                    <td />
                    for (index, column) in columns.iter().enumerate() {
                        <th scope="col" class={classes!((!is_used(index)).then_some("unused"))}><span>{ heading(column, false) }</span></th>
                    }
                </tr>
                for (index, row) in rows.iter().enumerate() {
                    <tr>
                        <th scope="row" class={trace_class(0)}>{ heading(row, true) }</th>
                        { for (0..columns.len()).map(|column| cell(index, column)) }
                    </tr>
                }
            </table>
        </div>
    }
}

/// There is room for values only beside a row.
fn heading(heading: &Heading, is_row: bool) -> Html {
    html! { <>
        if let Some(slot) = &heading.slot { <small class="slot-name">{ slot }{ " " }</small> }
        <bdi data-tip={(!heading.values.is_empty()).then(|| heading.values.clone())}>{ heading.name() }</bdi>
        if is_row && !heading.values.is_empty() { { " " }<small>{ &heading.values }</small> }
        if let Some(remark) = &heading.remark { { " " }<small>{ remark }</small> }
    </> }
}
