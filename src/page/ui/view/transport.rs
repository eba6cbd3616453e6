//! The playback's buttons, the sentence about the current step, and a game's moves.

use super::{Icon, choice::choice, icon_button};
use crate::page::{
    playback::Hover,
    ui::app::{App, WatchMsg},
};
use web_sys::HtmlInputElement;
use yew::prelude::*;

const MOST_CHOICE_BUTTONS: usize = 40;

pub fn transport(app: &App) -> Html {
    let (player, story) = (&app.watching.player, app.checking.story());
    let run = app.run().filter(|run| !run.frames.is_empty());
    let acts = |message: WatchMsg| run.map(|_| app.sends(message));
    let (toggle_icon, toggle_label) =
        if player.playing && run.is_some() { (Icon::Pause, "Pause") } else { (Icon::Play, "Play") };
    let scrub = app.link.callback(|event: InputEvent| {
        WatchMsg::Seek(event.target_unchecked_into::<HtmlInputElement>().value_as_number() as usize)
    });
    let labels = app.runs().iter().map(|run| run.label.clone());
    let position = run.map_or(0, |run| run.position(player.step));
    let can_switch =
        story.and_then(|story| story.foresight.as_ref()).is_some_and(|f| f.without.is_some());
    let is_playing_game = app.watching.game.is_some();
    html! { <>
        <div class="transport">
            { icon_button(Icon::Start, "Go to step 0", acts(WatchMsg::Seek(0))) }
            { icon_button(Icon::Back, "Previous step", acts(WatchMsg::Back)) }
            <span class="toggle">{ icon_button(toggle_icon, toggle_label, acts(WatchMsg::Toggle)) }</span>
            { icon_button(Icon::Forward, "Next step", acts(WatchMsg::Forward)) }
            <input type="range" aria-label="Step" min="0" max={run.map_or(0, |run| run.frames.len() - 1).to_string()}
                value={position.to_string()} disabled={run.is_none()} oninput={scrub} />
            <button class="speed" aria-label={format!("Speed: {} times", player.speed)} title="Speed" disabled={run.is_none()}
                onclick={app.sends(WatchMsg::ChangeSpeed(2.0))}>{ format!("{}×", player.speed) }</button>
            if app.runs().len() > 1 {
                { choice("Run", labels, player.run, app.link.callback(WatchMsg::ChooseRun)) }
            }
            <p class="caption" aria-live={if player.playing { "off" } else { "polite" }}>
                if let Some(frame) = run.and_then(|run| run.frame(player.step)) {
                    <strong>{ format!("Step {position}. ") }</strong>{ &frame.caption }
                }
            </p>
            if can_switch {
                <button class="switch" role="switch" aria-checked={(!app.watching.is_prophecy_off).to_string()}
                    onclick={app.sends(WatchMsg::SwitchProphecy)}>{ "Prophecy" }</button>
            }
            if let Some(side) = story.and_then(|story| story.losing_side.as_ref()) {
                <button id="game" class="outlined" disabled={app.watching.is_prophecy_off} onclick={app.sends(WatchMsg::ToggleGame)}>
                    { if is_playing_game { "End the game".into() } else { format!("Play as {side}") } }
                </button>
            }
        </div>
        { game(app) }
    </> }
}

fn game(app: &App) -> Html {
    let Some(game) = &app.watching.game else { return Html::default() };
    let offer = app.offer();
    let choices = offer.iter().flat_map(|offer| offer.remaining()).take(MOST_CHOICE_BUTTONS);
    let buttons = choices.map(|(index, choice)| {
        let hover = WatchMsg::Hover(Some(Hover::Choice(index)));
        html! {
            <button class="chip choice" onclick={app.sends(WatchMsg::Choose(index))}
                onpointerenter={app.sends(hover.clone())} onfocus={app.sends(hover)}
                onpointerleave={app.sends(WatchMsg::Hover(None))}>{ &choice.label }</button>
        }
    });
    let can_go_back = !(game.moves.is_empty() && game.picked.is_empty());
    html! {
        <div class="game" aria-busy={offer.is_none().to_string()}>
            <p aria-live="polite">{ game.round.as_ref().map_or("Setting up the game…", |round| &round.prompt) }</p>
            <div class="choices">{ for buttons }</div>
            <button disabled={!can_go_back} onclick={app.sends(WatchMsg::TakeBack)}>{ Icon::Undo.svg() }{ "Take back" }</button>
        </div>
    }
}
