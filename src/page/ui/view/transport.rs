//! The playback's buttons, the sentence about the current step, and a game's moves.

use crate::page::playback::Hover;
use crate::page::ui::state::{PageState, PlaybackMsg};
use crate::page::ui::{browser::field, widgets::*};
use yew::prelude::*;

const MOST_CHOICE_BUTTONS: usize = 40;

pub fn transport(page: &PageState) -> Html {
    let (player, story) = (&page.playback.player, page.checking.story());
    let run = page.run().filter(|run| !run.frames.is_empty());
    let acts = |message: PlaybackMsg| run.map(|_| page.sends(message));
    let (toggle_icon, toggle_label) =
        if player.playing && run.is_some() { (Icon::PAUSE, "Pause") } else { (Icon::PLAY, "Play") };
    let scrub = page
        .callback(|event: InputEvent| PlaybackMsg::Seek(field(&event).value_as_number() as usize));
    let labels = page.runs().iter().map(|run| run.label.clone());
    let position = run.map_or(0, |run| run.position(player.step));
    let can_switch = page.checking.prophecy().is_some_and(|prophecy| prophecy.without.is_some());
    let is_playing_game = page.playback.game.is_some();
    html! { <>
        <div class="transport">
            { icon_button(Icon::START, "Go to step 0", acts(PlaybackMsg::Seek(0))) }
            { icon_button(Icon::BACK, "Previous step", acts(PlaybackMsg::Back)) }
            <span class="toggle">{ icon_button(toggle_icon, toggle_label, acts(PlaybackMsg::Toggle)) }</span>
            { icon_button(Icon::FORWARD, "Next step", acts(PlaybackMsg::Forward)) }
            <input type="range" aria-label="Step" min="0" max={run.map_or(0, |run| run.frames.len() - 1).to_string()}
                value={position.to_string()} disabled={run.is_none()} oninput={scrub} />
            <button class="speed" aria-label={format!("Speed: {} times", player.speed)} title="Speed" disabled={run.is_none()}
                onclick={page.sends(PlaybackMsg::ChangeSpeed(2.0))}>{ format!("{}×", player.speed) }</button>
            if page.runs().len() > 1 {
                { choice("Run", labels, player.run, page.callback(PlaybackMsg::ChooseRun)) }
            }
            <p class="caption" aria-live={if player.playing { "off" } else { "polite" }}>
                if let Some(frame) = run.and_then(|run| run.frame(player.step)) {
                    <strong>{ format!("Step {position}. ") }</strong>{ narration(&frame.caption, &page.traces) }
                }
            </p>
            if can_switch {
                <button class="switch" role="switch" aria-checked={(!page.playback.is_prophecy_off).to_string()}
                    onclick={page.sends(PlaybackMsg::SwitchProphecy)}>{ "Prophecy" }</button>
            }
            if let Some(side) = story.and_then(|story| story.losing_side.as_ref()) {
                <button id="game" class="outlined" disabled={page.playback.is_prophecy_off} onclick={page.sends(PlaybackMsg::ToggleGame)}>
                    { if is_playing_game { "End the game".into() } else { format!("Play as {side}") } }
                </button>
            }
        </div>
        { game(page) }
    </> }
}

fn game(page: &PageState) -> Html {
    let Some(game) = &page.playback.game else { return html!() };
    let offer = page.offer();
    // A choice with no states closes a loop, and must not be lost among many moves.
    let (closings, moves): (Vec<_>, Vec<_>) =
        offer.iter().flat_map(|it| it.remaining()).partition(|it| it.1.states.is_empty());
    let choices = moves.into_iter().take(MOST_CHOICE_BUTTONS).chain(closings);
    let buttons = choices.map(|(index, choice)| {
        let hover = Hover::Choice(index);
        html! {
            <button class="chip choice" onclick={page.sends(PlaybackMsg::Choose(index))}
                onpointerenter={page.hovers(hover.clone())} onfocus={page.hovers(hover)}
                onpointerleave={page.hovers(None)}>{ &choice.label }</button>
        }
    });
    let can_go_back = !(game.moves.is_empty() && game.picked.is_empty());
    html! {
        <div class="game" aria-busy={offer.is_none().to_string()}>
            <p aria-live="polite">{ narration(game.round.as_ref().map_or("Setting up the game…", |round| &round.prompt), &page.traces) }</p>
            <div class="choices">{ for buttons }</div>
            <button disabled={!can_go_back} onclick={page.sends(PlaybackMsg::TakeBack)}>{ Icon::UNDO.svg() }{ "Take back" }</button>
        </div>
    }
}
