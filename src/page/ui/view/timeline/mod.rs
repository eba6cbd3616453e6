//! A column for each step, and rows for the traces, the truth of the body's parts, and the values.
//! `scroller.rs`, the one to read first, keeps the page quick however large the table is.

mod rows;
mod scroller;
mod tools;
mod values;

use super::typeset::Typesetter;
use crate::page::ui::state::PageState;
use scroller::{PartHeading, Scroller};
use yew::prelude::*;

pub fn timeline(page: &PageState) -> Html {
    let (playback, traces, room) = (&page.playback, page.run_traces(), page.room_for_parts());
    let outdated =
        playback.outdated.as_ref().filter(|_| page.run().is_none() && page.shows_values());
    let (run, traces, step) = match (page.run(), outdated) {
        (_, Some(old)) => (Some(&old.run), &old.traces[..], old.step),
        (run, None) => {
            (run.filter(|run| run.laps.len() == traces.len()), traces, playback.player.step)
        }
    };
    // The height does not hang on the answer, so that the drawings stay put as answers come and go.
    let style = (!playback.shows_all_parts)
        .then(|| format!("--traces:{};--parts:{room}", traces.len().max(2)));
    let Some(run) = run else { return html! { <div class="timeline" {style} /> } };
    let typesetter = Typesetter::new(page).filter(|_| outdated.is_none());
    let parts = typesetter.iter().flat_map(|typesetter| {
        page.shown_parts(run).into_iter().map(|index| {
            let node = run.parts[index].node;
            PartHeading { index, label: typesetter.part(node), hover: typesetter.hover(node) }
        })
    });
    let is_open = page.shows_values();
    html! { <>
        <Scroller run={run.clone()} traces={traces.to_vec()} {step} hover={playback.hover.clone()} parts={Vec::from_iter(parts)}
            shows_all_parts={(room < run.parts.len() && outdated.is_none()).then_some(playback.shows_all_parts)}
            choices={page.table.choices.clone()} {is_open} is_outdated={outdated.is_some()} seeks={playback.seeks} {style}
            dispatch={page.dispatch.clone()} />
        if is_open { { tools::tools(page, run, outdated.is_some()) } }
    </> }
}
