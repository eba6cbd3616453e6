//! The states that splr put in the slots, and the relation. Both point into the drawings.

use crate::page::lesson::ShownSolution;
use crate::page::playback::{Heading, Hover};
use crate::page::ui::view::side::matrix::matrix;
use crate::page::ui::{state::PageState, widgets::trace_class};
use yew::prelude::*;

pub fn solution(page: &PageState, found: &ShownSolution) -> Html {
    let snapshot = page.snapshot();
    let first_trace = if found.is_path { 0 } else { snapshot.outer_trace_count() };
    let slot = |(index, held): (usize, &Heading)| {
        let own = Some(held.clone());
        let hover =
            if found.is_path { Hover::Headings(own, None) } else { Hover::Headings(None, own) };
        let class = classes!("slot", snapshot.points_at(held, first_trace).then_some("lit"));
        html! {
            <li {class} tabindex="0" data-tip={(!held.values.is_empty()).then(|| held.values.clone())} onpointerenter={page.hovers(hover.clone())} onfocus={page.hovers(hover)} onblur={page.hovers(None)}>
                <small>{ held.slot.clone() }if found.loop_start == Some(index) { <span title="The last slot jumps back here">{ " ↺" }</span> }</small>
                <span>{ held.name() }if let Some(remark) = &held.remark { { " " }{ remark } }</span>
            </li>
        }
    };
    let slots = found.chosen_slots();
    html! { <>
        <ol class={classes!("slots", trace_class(first_trace))} aria-label="Slots" onpointerleave={page.hovers(None)}>
            { for slots.iter().enumerate().map(slot) }
        </ol>
        if slots.len() < found.bound { <p class="technique">{ format!("These are the first {} slots of {}.", slots.len(), found.bound) }</p> }
        { matrix(page, &found.relation, "The relation T", !found.is_path && found.flaw.is_none()) }
    </> }
}
