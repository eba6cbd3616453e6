//! The moves of a game or a walk.

use crate::base::with_commas;
use crate::page::playback::{Choice, Hover, Offer};
use crate::page::ui::state::{PageState, PlayInProgress, PlayMsg};
use crate::page::ui::{browser::field, widgets::*};
use crate::reason::words::count;
use yew::prelude::*;

/// More steps to loop back to than this go in a list.
const MOST_LOOP_BUTTONS: usize = 4;
const RANDOM_WALKS: [usize; 4] = [1, 10, 100, 1000];

pub fn moves(page: &PageState) -> Html {
    let Some(PlayInProgress { play, round, is_current, obstacle, .. }) = &page.playback.game else {
        return html!();
    };
    let offer = round.as_ref().and_then(|round| round.offer.as_ref());
    let prompt = match (round, obstacle) {
        (_, Some(why)) => sentence(why),
        (Some(round), _) => narration(&round.prompt, page.run_traces()),
        _ => "Setting up…".into(),
    };
    let shown = page.run().map_or(0, |run| run.position(page.playback.player.step));
    let has_filter = offer.is_some_and(|it| it.needs_filter) || !play.filter.is_empty();
    let is_roomy =
        has_filter || offer.is_some_and(|it| it.choices.iter().any(|it| !it.values.is_empty()));
    html! {
        <div class={classes!("game", is_roomy.then_some("roomy"))} aria-busy={(!is_current).to_string()}>
            <p aria-live="polite">{ prompt }</p>
            if let Some(offer) = offer.filter(|_| has_filter) { { filter(page, offer, &play.filter) } }
            <div class="choices">if let Some(offer) = offer { { choices(page, offer, *is_current) } }</div>
            <div class="game-tools">
                if offer.is_some() {
                    <Menu label="Random walk" face={html! { <><span>{ "Random" }</span>{ Icon::DOWN.svg() }</> }}>
                        for steps in RANDOM_WALKS { { item(&count(steps, "step"), page.sends(PlayMsg::Random(steps))) } }
                    </Menu>
                }
                if offer.is_some() && shown + 1 < play.moves.len() {
                    <button onclick={page.sends(PlayMsg::GoBackTo(shown))}>{ Icon::UNDO.svg() }{ format!("Back to step {shown}") }</button>
                } else {
                    <button disabled={play.moves.is_empty() && play.picked.is_empty()} onclick={page.sends(PlayMsg::TakeBack)}>{ Icon::UNDO.svg() }{ "Take back" }</button>
                }
            </div>
        </div>
    }
}

fn filter(page: &PageState, offer: &Offer, typed: &str) -> Html {
    let oninput = page.callback(|event: InputEvent| PlayMsg::Filter(field(&event).value()));
    let example = offer
        .suggestions
        .first()
        .map(|it| format!("Filter: {it}"))
        .unwrap_or_else(|| "Filter by name".into());
    let tally = match offer.passing == offer.total {
        true if offer.is_partial => format!("over {}", count(offer.total, "move")),
        true => count(offer.total, "move"),
        false => format!("{} of {}", with_commas(offer.passing), count(offer.total, "move")),
    };
    html! {
        <div class="move-filter">
            if let Some(info) = page.run_traces().get(offer.trace) { { trace_chip(offer.trace, info) } }
            <input type="search" aria-label="Filter the moves" placeholder={example} list="move-values" value={typed.to_owned()} {oninput}
                spellcheck="false" autocapitalize="off" autocomplete="off" />
            <datalist id="move-values">for term in &offer.suggestions { <option value={term.clone()} /> }</datalist>
            <small role="status">{ tally }</small>
        </div>
    }
}

fn choices(page: &PageState, offer: &Offer, is_current: bool) -> Html {
    let go = |(index, Choice { label, changes, values, .. }): (usize, &Choice)| {
        let (hover, is_numbered) = (Hover::Choice(index), !values.is_empty());
        html! {
            <button class="chip choice" disabled={!is_current} onclick={page.sends(PlayMsg::Choose(index))}
                title={is_numbered.then(|| values.clone())} aria-label={(!is_numbered).then(|| label.clone())}
                onpointerenter={page.hovers(hover.clone())} onfocus={page.hovers(hover)} onpointerleave={page.hovers(None)}>
                if is_numbered {
                    <span>{ changes }</span>{ " " }<small>{ label }</small>
                } else {
                    <span>{ label }</span>if !changes.is_empty() { { " " }<small>{ changes }</small> }
                }
            </button>
        }
    };
    let closing = |start: &usize| format!("↺ loop back to step {start}");
    let (starts, unlisted) = (offer.loop_starts.clone(), offer.passing - offer.choices.len());
    let loops = if starts.len() > MOST_LOOP_BUTTONS {
        let labels = Vec::from_iter(
            ["↺ loop back to…".into()].into_iter().chain(starts.iter().map(closing)),
        );
        let close = page
            .filter(move |index: usize| Some(PlayMsg::LoopBackTo(starts[index.checked_sub(1)?])));
        choice("Close a loop", labels.into_iter(), 0, close)
    } else {
        Html::from_iter(starts.iter().map(|start| html! {
            <button class="chip choice" disabled={!is_current} onclick={page.sends(PlayMsg::LoopBackTo(*start))}>{ closing(start) }</button>
        }))
    };
    html! { <>
        { loops }
        if !offer.common.is_empty() { <small class="common">{ format!("Every move: {}", offer.common) }</small> }
        <>{ for offer.choices.iter().enumerate().map(go) }</>
        if let Some(complaint) = &offer.complaint { <small>{ sentence(complaint) }</small> }
        if offer.is_partial {
            <button class="link" onclick={page.sends(PlayMsg::ListMore)}>{ "There are more: filter them, or show more" }</button>
        } else if unlisted > 0 {
            <button class="link" onclick={page.sends(PlayMsg::ListMore)}>{ format!("{} more are not listed: show more", with_commas(unlisted)) }</button>
        }
    </> }
}
