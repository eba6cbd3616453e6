//! The playback's buttons, and the sentence about the current step.

use super::moves::moves;
use super::slider::{needs_own_row, slider, slider_row};
use crate::page::playback::Activity;
use crate::page::ui::state::{PageState, PlayMsg, PlaybackMsg};
use crate::page::ui::widgets::*;
use yew::prelude::*;

pub fn transport(page: &PageState) -> Html {
    let (player, story) = (&page.playback.player, page.checking.story());
    let run = page.run().map(|run| &**run).filter(|run| run.length > 0);
    let acts = |message: PlaybackMsg| run.map(|_| page.sends(message));
    // In a lecture they lead to the other checks, even from one with no run.
    let steps =
        |message: PlaybackMsg| (run.is_some() || page.ui.presenting).then(|| page.sends(message));
    let (toggle_icon, toggle_label) =
        if player.playing && run.is_some() { (Icon::PAUSE, "Pause") } else { (Icon::PLAY, "Play") };
    let labels = page.runs().iter().map(|run| run.label.clone());
    let activity = page.playback.game.as_ref().map(|game| &game.play.activity);
    let (is_game, is_walk) = (activity.is_some_and(|it| !it.is_walk()), page.playback.is_walking());
    let can_switch = page.checking.prophecy().is_some_and(|prophecy| prophecy.without.is_some());
    let long = run.filter(|run| needs_own_row(run));
    html! { <>
        <div class="transport">
            { icon_button(Icon::START, "Go to step 0", acts(PlaybackMsg::Seek(0))) }
            { icon_button(Icon::BACK, "Previous step", steps(PlaybackMsg::Backward)) }
            <span class="toggle">{ icon_button(toggle_icon, toggle_label, acts(PlaybackMsg::Toggle)) }</span>
            { icon_button(Icon::FORWARD, "Next step", steps(PlaybackMsg::Onward)) }
            if long.is_none() { { slider(page, run) } }
            <button class="speed" aria-label={format!("Speed: {} times", player.speed)} title="Speed" disabled={run.is_none()}
                onclick={page.sends(PlaybackMsg::ChangeSpeed(2.0))}>{ format!("{}×", player.speed) }</button>
            if page.runs().len() > 1 {
                { choice("Run", labels, player.run, page.callback(PlaybackMsg::ChooseRun)) }
            }
            <p class="caption" aria-live={if player.playing { "off" } else { "polite" }}>
                if let Some(run) = run {
                    <strong>{ format!("Step {}. ", run.position(player.step)) }</strong>
                    { narration(run.frame(player.step).map_or("It comes when the checker is free.", |it| &it.caption), page.run_traces()) }
                }
            </p>
            <span class="activities">
                if can_switch && !is_walk {
                    <button class="switch" role="switch" aria-checked={(!page.playback.is_prophecy_off).to_string()}
                        onclick={page.sends(PlaybackMsg::SwitchProphecy)}>{ "Prophecy" }</button>
                }
                if is_walk {
                    <button id="walk" class="outlined" onclick={page.sends(PlayMsg::End)}>{ "End the walk" }</button>
                } else if let Some(walk) = page.usual_walk().filter(|_| !is_game) {
                    <button id="walk" title="Choose every move yourself" onclick={page.sends(PlayMsg::Start(walk))}>{ "Walk" }</button>
                }
                if let Some(side) = story.and_then(|story| story.losing_side.as_ref()).filter(|_| !is_walk) {
                    <button id="game" class="outlined" disabled={page.playback.is_prophecy_off}
                        onclick={page.sends(if is_game { PlayMsg::End } else { PlayMsg::Start(Activity::Game) })}>
                        { if is_game { "End the game".into() } else { format!("Play as {side}") } }
                    </button>
                }
            </span>
        </div>
        if let Some(run) = long { { slider_row(page, run) } }
        if !page.lists_moves_aside() { { moves(page) } }
    </> }
}
