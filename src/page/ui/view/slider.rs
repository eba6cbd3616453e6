//! The slider over a run's steps, with marks at the step that decides and at the loop's start.

use crate::base::with_commas;
use crate::engine::Verdict;
use crate::page::playback::ShownRun;
use crate::page::ui::browser::field;
use crate::page::ui::state::{CheckOutcome, PageState, PlaybackMsg};
use yew::prelude::*;

/// The timeline shows about this many steps at once. A longer run's slider has a row of its own.
const MOST_STEPS_AT_A_GLANCE: usize = 24;

struct StepMark {
    step: usize,
    class: &'static str,
    sign: &'static str,
    label: String,
}

pub fn needs_own_row(run: &ShownRun) -> bool {
    run.length > MOST_STEPS_AT_A_GLANCE
}

fn marks(page: &PageState, run: &ShownRun) -> Vec<StepMark> {
    let is_violated = matches!(page.checking.outcome, CheckOutcome::Answer(Verdict::Violated, _));
    let is_failure = is_violated && page.playback.game.is_none();
    let (class, sign, verb) =
        if is_failure { ("failure", "✕", "Fails") } else { ("key", "◆", "Decided") };
    let when = if run.key_lasts { "from" } else { "at" };
    let key = run.key_step.map(|step| StepMark {
        step,
        class,
        sign,
        label: format!("{verb} {when} step {step}"),
    });
    let lap = run.loop_start.map(|step| StepMark {
        step,
        class: "lap-start",
        sign: "↺",
        label: format!("Loop starts at step {step}"),
    });
    lap.into_iter().chain(key).collect()
}

/// The marks of a long run's slider have buttons with words beside it, and so are only pictures.
pub fn slider(page: &PageState, run: Option<&ShownRun>) -> Html {
    let last = run.map_or(0, |run| run.length - 1);
    let scrub = page
        .callback(|event: InputEvent| PlaybackMsg::Seek(field(&event).value_as_number() as usize));
    let has_words = run.is_some_and(needs_own_row);
    let mark = |StepMark { step, class, sign, label }| {
        let (class, style) =
            (classes!("step-mark", class), format!("--at:{:.4}", step as f64 / last.max(1) as f64));
        let onclick = page.sends(PlaybackMsg::Seek(step));
        match has_words {
            true => {
                html! { <span {class} {style} {onclick} title={label} aria-hidden="true">{ sign }</span> }
            }
            false => {
                html! { <button {class} {style} {onclick} title={label.clone()} aria-label={label}>{ sign }</button> }
            }
        }
    };
    html! {
        <span class="slider">
            <input type="range" aria-label="Step" min="0" max={last.to_string()} disabled={run.is_none()} oninput={scrub}
                value={run.map_or(0, |run| run.position(page.playback.player.step)).to_string()} />
            { for run.into_iter().flat_map(|run| marks(page, run)).map(mark) }
        </span>
    }
}

pub fn slider_row(page: &PageState, run: &ShownRun) -> Html {
    let typed =
        page.filter(|event: InputEvent| field(&event).value().parse().ok().map(PlaybackMsg::Seek));
    html! {
        <div class="slider-row">
            { slider(page, Some(run)) }
            <label>
                <input type="number" aria-label="Step number" min="0" max={(run.length - 1).to_string()}
                    value={run.position(page.playback.player.step).to_string()} oninput={typed} />
                { format!(" of {}", with_commas(run.length - 1)) }
            </label>
            for StepMark { step, class, sign, label } in marks(page, run) {
                <button class="chip" onclick={page.sends(PlaybackMsg::Seek(step))}><span {class} aria-hidden="true">{ sign }</span>{ label }</button>
            }
        </div>
    }
}
