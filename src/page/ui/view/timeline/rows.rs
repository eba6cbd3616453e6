//! The timeline's rows of steps, of traces, and of the truth of the body's parts.

use super::scroller::{PartHeading, ScrollerProps};
use crate::base::joined;
use crate::page::playback::{CellSizes, Hover, Subject, TraceStates, Truth, tiles};
use crate::page::ui::state::{PageMsg, PlaybackMsg, TableMsg};
use crate::page::ui::widgets::{trace_chip, trace_class};
use crate::reason::words::{capitalized, list};
use std::ops::Range;
use yew::prelude::*;

const MOST_VALUES_IN_A_TIP: usize = 24;

pub struct Rows<'a> {
    pub props: &'a ScrollerProps,
    pub grid: Option<CellSizes>,
    /// The column of the step on show.
    pub now: Option<usize>,
    pub columns: Range<usize>,
}

/// The style of a cell that comes after so many that are not in the page.
pub fn after_gap(grid: Option<CellSizes>, skipped: usize) -> Option<String> {
    grid.filter(|_| skipped > 0)
        .map(|grid| format!("margin-left:{}px", skipped * grid.column_width))
}

impl Rows<'_> {
    /// `cell` is given a column and its step. It gives classes, a tip, and the content.
    fn cells(
        &self,
        tag: &'static str,
        cell: &mut dyn FnMut(usize, usize) -> (Classes, Option<String>, Html),
    ) -> Html {
        let columns = tiles(self.columns.clone(), self.now).flat_map(|(tile, skipped)| {
            tile.zip([skipped].into_iter().chain(std::iter::repeat(0)))
        });
        let cells = columns.map(|(column, skipped)| {
            let step = self.props.run.first_step + column;
            let ((own, tip, content), is_lit) = (cell(column, step), self.props.hover == Some(Hover::Step(step)));
            let class = classes!(own, (Some(column) == self.now).then_some("now"), is_lit.then_some("lit"));
            html! {
                <@{tag} key={column} {class} style={after_gap(self.grid, skipped)} data-step={step.to_string()} data-tip={tip}>{ content }</@>
            }
        });
        cells.collect()
    }

    /// The words drop out whole where they do not fit.
    fn aside(&self, class: &'static str, sign: &str, words: Option<&String>) -> Html {
        let Some(words) = words.filter(|_| self.grid.is_none()) else { return html!() };
        html! { <td class={classes!("aside", class)}><p>{ sign }{ " " }<span>{ words }</span></p></td> }
    }

    fn sends<E>(&self, message: impl Into<PageMsg> + Clone + 'static) -> Callback<E> {
        self.props.dispatch.reform(move |_| message.clone().into())
    }

    pub fn steps(&self) -> Html {
        let ScrollerProps { run, shows_all_parts, is_open, .. } = self.props;
        let repetition = run.repetition();
        let cells = self.cells("th", &mut |_, step| {
            let tip = repetition.as_ref().filter(|_| run.loop_start <= Some(step));
            (
                classes!(tip.map(|_| "repeats")),
                tip.map(|it| format!("{}.", capitalized(it))),
                step.into(),
            )
        });
        html! {
            <tr>
                <th scope="col">
                    if !is_open && !run.values.rows.is_empty() {
                        <button aria-label="Show the values" onclick={self.sends(TableMsg::Open(true))}>{ "values" }</button>
                    }
                    if let Some(shows_all) = shows_all_parts {
                        <button onclick={self.sends(PlaybackMsg::ToggleParts)}>{ if *shows_all { "fewer parts" } else { "more parts" } }</button>
                    }
                    { "step" }
                </th>
                { cells }{ self.aside("", "↺", repetition.as_ref()) }
            </tr>
        }
    }

    pub fn traces(&self) -> Html {
        let ScrollerProps { run, hover, .. } = self.props;
        let rows = self.props.traces.iter().enumerate().map(|(trace, info)| {
            let mut kinds = Vec::new();
            let cells = self.cells("td", &mut |column, step| {
                let place = &run.frames[column].traces[trace];
                let is_lit = matches!(hover, Some(Hover::State(Subject::Model(model), state))
                    if *model == info.model && place.states.contains(state));
                // One cell of each kind is enough for the keyboard to stop at.
                let kind = (place.count == 0, place.is_set, place.failed.is_empty() || place.is_set, place.waits);
                let is_first = !kinds.contains(&kind);
                kinds.extend(is_first.then_some(kind));
                let is_pointed_at = *hover == Some(Hover::Step(step));
                let values = if is_pointed_at { self.values_of(trace, column) } else { String::new() };
                (lap_class(run.laps[trace], step), None, pill(place, &info.name, &values, is_lit, is_first))
            });
            html! {
                <tr class={classes!("trace-row", trace_class(trace))} hidden={run.leaves_open(trace)}>
                    <th scope="row" onpointerenter={self.sends(PlaybackMsg::Hover(Some(Hover::Trace(trace))))}>{ trace_chip(trace, info) }</th>
                    { cells }
                    if run.is_cut_short && run.first_step + self.columns.end == run.length {
                        <td data-tip="The run goes on, but is shown no further.">{ "…" }</td>
                    }
                </tr>
            }
        });
        rows.collect()
    }

    fn values_of(&self, trace: usize, column: usize) -> String {
        let mut rows = self.props.run.values.rows.iter().filter(|row| row.trace == trace);
        let shown = rows.by_ref().take(MOST_VALUES_IN_A_TIP);
        let shown = Vec::from_iter(shown.map(|row| format!("{}={}", row.variable, row.at(column))));
        joined(shown.into_iter().chain(rows.next().map(|_| "…".into())), ", ")
    }

    pub fn parts(&self) -> Html {
        let run = &self.props.run;
        let rows = self.props.parts.iter().map(|PartHeading { index, label, hover }| {
            let (part, mut has_tab_stop) = (&run.parts[*index], false);
            let key_step = run.key_step.filter(|_| part.is_key);
            let decides = key_step.map(|step| match run.key_lasts {
                true => format!("decides, from step {step} on"),
                false => format!("decides, at step {step}"),
            });
            let cells = self.cells("td", &mut |column, step| {
                let value = run.frames[column].truths[*index];
                let is_tab_stop = value == Truth::Mixed && !std::mem::replace(&mut has_tab_stop, true);
                let is_key = key_step.is_some_and(|key| key == step || run.key_lasts && key < step);
                let tip = decides.as_ref().filter(|_| is_key).map(|it| format!("This part {it}."));
                (classes!(is_key.then_some("key")), tip, truth(value, is_tab_stop))
            });
            let is_lit = matches!(self.props.hover, Some(Hover::Part(node, _)) if node == part.node);
            html! {
                <tr class={classes!("part-row", part.is_always_due.then_some("due"), (part.node == 0).then_some("whole"), is_lit.then_some("lit"))}>
                    <th scope="row" onpointerenter={self.sends(PlaybackMsg::Hover(hover.clone()))}><span class="math">{ label.clone() }</span></th>
                    { cells }{ self.aside("decides", "←", decides.as_ref()) }
                </tr>
            }
        });
        rows.collect()
    }
}

/// The style sheet draws a lap's way back as an arrow under its cells.
fn lap_class(lap: Option<(usize, usize)>, step: usize) -> Classes {
    let Some((first, last)) = lap.filter(|&(first, last)| (first..=last).contains(&step)) else {
        return Classes::new();
    };
    classes!("lap", (step == first).then_some("lap-first"), (step == last).then_some("lap-last"))
}

/// What a pill means, unless it is just a state.
fn meaning(place: &TraceStates, trace: &str) -> Option<String> {
    match (place.count, place.is_set, place.failed.is_empty()) {
        (0, true, _) => Some(format!(
            "{trace} has no state left: every path that it could have taken has broken the formula."
        )),
        (count, true, _) => {
            let mut named = place.states.clone();
            named.resize(count, String::new());
            let failed = list(&place.failed, "or");
            Some(format!(
                "Dashed: {trace} is not fixed to one path, and could be in any of these states. Here: {}.{}",
                list(&named, "or"),
                if failed.is_empty() {
                    failed
                } else {
                    format!(" The formula breaks at {failed}.")
                },
            ))
        }
        (_, false, false) => Some("The formula breaks here.".into()),
        _ if place.waits => Some(format!("{trace} waits at {}, and takes no step.", place.text())),
        _ => None,
    }
}

fn pill(
    place: &TraceStates,
    trace: &str,
    values: &str,
    is_lit: bool,
    is_first_of_kind: bool,
) -> Html {
    let has_failed = !place.failed.is_empty()
        && place.failed.iter().all(|state| place.count == 0 || place.states.contains(state));
    let class = classes!(
        "place",
        place.is_set.then_some("one-of"),
        place.waits.then_some("waits"),
        is_lit.then_some("lit"),
        has_failed.then_some("failed")
    );
    let text = if place.waits { "wait".into() } else { place.text() };
    match meaning(place, trace) {
        Some(tip) => html! {
            <span {class} data-tip={tip} tabindex={is_first_of_kind.then_some("0")} aria-describedby="tip">{ text }</span>
        },
        None => {
            html! { <span {class} title={format!("{text}\n{values}").trim_end().to_owned()}>{ text }</span> }
        }
    }
}

fn truth(truth: Truth, is_tab_stop: bool) -> Html {
    let (class, label) = match truth {
        Truth::True => ("true", "true"),
        Truth::False => ("false", "false"),
        Truth::Mixed => (
            "mixed",
            "True for some of the states that the dashed trace could go to, and false for others.",
        ),
        Truth::Open => ("open", "Not settled: it hangs on what this run does not show."),
    };
    let tip = matches!(truth, Truth::Mixed | Truth::Open).then_some(label);
    html! { <span class={classes!("truth", class)} role="img" aria-label={label} data-tip={tip} tabindex={is_tab_stop.then_some("0")}>{ truth.sign() }</span> }
}
