//! A column for each step, a row for each trace, and rows for the truth of the body's parts.

use super::typeset::Typesetter;
use crate::page::playback::{Frame, Hover, Subject, TraceStates, Truth};
use crate::page::ui::state::{PageState, PlaybackMsg};
use crate::page::ui::widgets::{trace_chip, trace_class};
use crate::reason::words::{capitalized, list};
use yew::prelude::*;

/// Traces and parts share this many rows, until all parts are asked for.
const ROWS: usize = 6;
const LEAST_PARTS: usize = 2;
const MOST_ROOMY_STEPS: usize = 9;
const MOST_ROOMY_LETTERS: usize = 90;
const MOST_NAMED: usize = 3;

pub fn timeline(page: &PageState) -> Html {
    let traces = page.traces.len().max(2);
    let room =
        if page.ui.presenting { 1 } else { ROWS.saturating_sub(traces + 1).max(LEAST_PARTS) };
    // The height hangs on the formula alone, so that the drawings stay put as answers come and go.
    let style =
        (!page.playback.shows_all_parts).then(|| format!("--traces:{traces};--parts:{room}"));
    let Some(run) = page.run().filter(|run| run.laps.len() == page.traces.len()) else {
        return html! { <div class="timeline" {style} /> };
    };
    let hover = page.playback.hover.as_ref();
    let now = run.position(page.playback.player.step);
    let column = |step: usize| {
        classes!(
            (step == now).then_some("now"),
            (hover == Some(&Hover::Step(step))).then_some("lit")
        )
    };
    let traces = page.traces.iter().enumerate().map(|(trace, info)| {
        let mut kinds = Vec::new();
        let cells = run.frames.iter().enumerate().map(|(step, frame)| {
            let place = &frame.traces[trace];
            let is_lit = matches!(hover, Some(Hover::State(Subject::Model(model), state))
                if *model == info.model && place.states.contains(state));
            let class = classes!(column(step), lap_class(run.laps[trace], step));
            // One cell of each kind is enough for the keyboard to stop at.
            let kind = (place.count == 0, place.is_set, place.failed.is_empty() || place.is_set);
            let is_first = !kinds.contains(&kind);
            kinds.extend(is_first.then_some(kind));
            html! { <td {class} data-step={step.to_string()}>{ place_cell(place, &info.name, is_lit, is_first) }</td> }
        });
        let is_open = run.frames.iter().all(|frame| frame.traces[trace] == TraceStates::default());
        html! {
            <tr class={classes!("trace-row", trace_class(trace))} hidden={is_open && !run.frames.is_empty()}>
                <th scope="row" onpointerenter={page.hovers(Hover::Trace(trace))}>
                    { trace_chip(trace, info) }
                </th>
                { for cells }
                if run.is_cut_short { <td>{ "…" }</td> }
            </tr>
        }
    });
    let typesetter = Typesetter::new(page);
    let shown = run.main_parts(if page.playback.shows_all_parts { usize::MAX } else { room });
    let parts = shown.iter().zip(typesetter.iter().cycle()).map(|(&index, typesetter)| {
        let part = &run.parts[index];
        let first_mixed = run.frames.iter().position(|frame| frame.truths[index] == Truth::Mixed);
        let key_step = run.key_step.filter(|_| part.is_key);
        let is_key = |step| key_step.is_some_and(|key| key == step || run.key_lasts && key < step);
        let decides = key_step.map(|step| decision(step, run.key_lasts));
        let cells = run.frames.iter().enumerate().map(|(step, frame)| html! {
            <td class={classes!(column(step), is_key(step).then_some("key"))} data-step={step.to_string()}
                data-tip={decides.as_ref().filter(|_| is_key(step)).map(|it| format!("This part {it}."))}>
                { truth(frame.truths[index], first_mixed == Some(step)) }
            </td>
        });
        let is_lit = matches!(hover, Some(Hover::Part(node, _)) if *node == part.node);
        html! {
            <tr class={classes!("part-row", part.is_always_due.then_some("due"), (part.node == 0).then_some("whole"), is_lit.then_some("lit"))}>
                <th scope="row" onpointerenter={page.hovers(typesetter.hover(part.node))}>
                    <span class="math">{ typesetter.part(part.node) }</span>
                </th>
                { for cells }
                if let Some(text) = &decides { <td class="aside decides">{ aside("←", text) }</td> }
            </tr>
        }
    });
    let step_of = |event: &MouseEvent| {
        let cell = event.target_dyn_into::<web_sys::Element>()?.closest("[data-step]").ok()??;
        cell.get_attribute("data-step")?.parse::<usize>().ok()
    };
    let onclick = page.filter(move |event: MouseEvent| step_of(&event).map(PlaybackMsg::Seek));
    let onpointerover = page.filter(move |event: PointerEvent| {
        let is_scrubbing = event.buttons() == 1 && event.pointer_type() == "mouse";
        let hover = |step| PlaybackMsg::Hover(Some(Hover::Step(step)));
        step_of(&event).map(if is_scrubbing { PlaybackMsg::Seek } else { hover })
    });
    let repeats = |step| run.loop_start.is_some_and(|start| step >= start);
    let repetition = run.loop_start.map(|start| repetition(start, run.frames.len() - 1));
    let has_more = room < run.parts.len();
    html! {
        <div class={classes!("timeline", is_long(&run.frames).then_some("long"))} {style} tabindex="0" role="group" aria-label="Timeline">
            <table {onclick} {onpointerover} onpointerleave={page.hovers(None)}>
                <thead><tr>
                    <th scope="col">
                        if has_more {
                            <button onclick={page.sends(PlaybackMsg::ToggleParts)}>
                                { if page.playback.shows_all_parts { "fewer parts" } else { "more parts" } }
                            </button>
                        }
                        { "step" }
                    </th>
                    for step in 0..run.frames.len() {
                        <th scope="col" class={classes!(column(step), repeats(step).then_some("repeats"))} data-step={step.to_string()}
                            data-tip={repetition.as_ref().filter(|_| repeats(step)).map(|it| format!("{}.", capitalized(it)))}>{ step }</th>
                    }
                    if let Some(text) = &repetition { <td class="aside">{ aside("↺", text) }</td> }
                </tr></thead>
                <tbody>{ for traces }{ for parts }</tbody>
            </table>
        </div>
    }
}

/// Whether its columns must be set tightly.
fn is_long(frames: &[Frame]) -> bool {
    let widest = |frame: &Frame| frame.traces.iter().map(|it| place_text(it).chars().count()).max();
    frames.len() > MOST_ROOMY_STEPS
        || frames.iter().filter_map(widest).sum::<usize>() > MOST_ROOMY_LETTERS
}

/// The style sheet draws a lap's way back as an arrow under its cells.
fn lap_class(lap: Option<(usize, usize)>, step: usize) -> Classes {
    let Some((first, last)) = lap.filter(|&(first, last)| (first..=last).contains(&step)) else {
        return Classes::new();
    };
    classes!("lap", (step == first).then_some("lap-first"), (step == last).then_some("lap-last"))
}

/// The words drop out whole where they do not fit.
fn aside(sign: &str, words: &str) -> Html {
    html! { <p>{ sign }{ " " }<span>{ words }</span></p> }
}

fn decision(step: usize, lasts: bool) -> String {
    if lasts { format!("decides, from step {step} on") } else { format!("decides, at step {step}") }
}

fn repetition(first: usize, last: usize) -> String {
    if first == last {
        format!("step {first} repeats for ever")
    } else {
        format!("steps {first}–{last} repeat for ever")
    }
}

/// What a pill means, unless it is just a state.
fn meaning(place: &TraceStates, trace: &str) -> Option<String> {
    match (place.count, place.is_set, place.failed.is_empty()) {
        (0, true, _) => Some(format!(
            "{trace} has no state left: every path that it could have taken has broken the formula."
        )),
        (_, true, _) => Some(format!(
            "Dashed: {trace} is not fixed to one path, and could be in any of these states."
        )),
        (_, false, false) => Some("The formula breaks here.".into()),
        _ => None,
    }
}

fn place_text(place: &TraceStates) -> String {
    let names = place.states.join(",\u{2009}");
    match place.count {
        0 => "none".into(),
        count if count == 1 || count <= MOST_NAMED && names.chars().count() <= 14 => names,
        count => format!("{count} states"),
    }
}

fn place_cell(place: &TraceStates, trace: &str, is_lit: bool, is_first_of_kind: bool) -> Html {
    let class = classes!(
        "place",
        place.is_set.then_some("one-of"),
        is_lit.then_some("lit"),
        (!place.failed.is_empty()
            && place.failed.iter().all(|s| place.count == 0 || place.states.contains(s)))
        .then_some("failed"),
    );
    let text = place_text(place);
    let Some(meaning) = meaning(place, trace) else {
        return html! { <span {class} title={place.states.join(", ")}>{ text }</span> };
    };
    let tip = if place.is_set && place.count > 0 {
        let failed = list(&place.failed, "or");
        let failure =
            if failed.is_empty() { failed } else { format!(" The formula breaks at {failed}.") };
        format!("{meaning} Here: {}.{failure}", list(&place.states, "or"))
    } else {
        meaning
    };
    html! { <span {class} data-tip={tip} tabindex={is_first_of_kind.then_some("0")} aria-describedby="tip">{ text }</span> }
}

fn truth(truth: Truth, is_tab_stop: bool) -> Html {
    let (class, symbol, label) = match truth {
        Truth::True => ("true", "✓", "true"),
        Truth::False => ("false", "✕", "false"),
        Truth::Mixed => (
            "mixed",
            "◐",
            "True for some of the states that the dashed trace could go to, and false for others.",
        ),
        Truth::Open => ("open", "·", "Not settled: it hangs on what this run does not show."),
    };
    let tip = matches!(truth, Truth::Mixed | Truth::Open).then_some(label);
    html! { <span class={classes!("truth", class)} role="img" aria-label={label} data-tip={tip} tabindex={is_tab_stop.then_some("0")}>{ symbol }</span> }
}
