//! The bar under the table of values.

use crate::base::with_commas;
use crate::page::playback::ShownRun;
use crate::page::ui::{browser::field, state::*, widgets::*};
use crate::reason::words::count;
use yew::prelude::*;

pub fn tools(page: &PageState, run: &ShownRun, is_outdated: bool) -> Html {
    let (choices, is_large) = (&page.table.choices, page.table.is_large);
    let filter = page.callback(|event: InputEvent| TableMsg::Filter(field(&event).value()));
    let hidden = choices
        .hidden
        .iter()
        .map(|name| item(&format!("Show {name}"), page.sends(TableMsg::Hide(name.clone()))));
    let [first, last] = [run.first_step, run.stretch().end.saturating_sub(1)].map(with_commas);
    html! {
        <div class="table-tools" role="toolbar" aria-label="Values">
            <input type="search" aria-label="Filter the variables" placeholder="Filter" value={choices.filter.clone()}
                oninput={filter} spellcheck="false" autocapitalize="off" />
            <button class="chip" aria-pressed={choices.changes_only.to_string()} onclick={page.sends(TableMsg::ChangesOnly)}>{ "Changes only" }</button>
            if !choices.hidden.is_empty() {
                <Menu label="Hidden variables" face={html! { <><span>{ format!("{} hidden", choices.hidden.len()) }</span>{ Icon::DOWN.svg() }</> }}>
                    { item("Show all", page.sends(TableMsg::ShowAll)) }<hr />{ for hidden }
                </Menu>
            }
            <p class="legend">
                if is_outdated {
                    <span class="caveat">{ "Out of date: from the last check" }</span>
                } else {
                    if run.frames.len() < run.length { <span class="caveat">{ format!("Steps {first}–{last}; the slider leads to the others") }</span> }
                    if run.values.left_out > 0 { <span class="caveat">{ format!("{} left out", count(run.values.left_out, "variable")) }</span> }
                    <span class="changed">{ "changed" }</span>
                    if run.laps.len() > 1 { <span class="differs">{ "traces differ" }</span> }
                }
            </p>
            <button title="Save the values of every step" disabled={is_outdated} onclick={page.sends(Export::Csv)}>{ "CSV" }</button>
            { icon_button(if is_large { Icon::SHRINK } else { Icon::GROW }, if is_large { "Shrink the table" } else { "Enlarge the table" }, page.sends(TableMsg::Enlarge)) }
            { icon_button(Icon::CLOSE, "Hide the values", page.sends(TableMsg::Open(false))) }
        </div>
    }
}
