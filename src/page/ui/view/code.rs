//! A program on the stage: its code with each trace's marker, and the values beside it.

use crate::model::kripke::{PROCESS_SELECTOR, Value};
use crate::model::program::LINE;
use crate::page::editor::highlight_program;
use crate::page::playback::{CellValue, ValueRow};
use crate::page::ui::{state::PageState, widgets::trace_class};
use std::rc::Rc;
use web_sys::HtmlElement;
use yew::prelude::*;

/// The table on the timeline has the rest.
const MOST_VARIABLES: usize = 60;

/// Where a trace's next step stands, in one of its threads.
#[derive(Clone, PartialEq)]
struct Marker {
    trace: usize,
    name: String,
    /// 0 once the thread has ended.
    line: usize,
    /// The next step is not this thread's.
    rests: bool,
    has_failed: bool,
}

pub fn code(page: &PageState, model: &str, text: &Rc<str>) -> Html {
    let (run, step) = (page.run(), page.playback.player.step);
    let now = run.and_then(|run| Some((run, run.column(step)?)));
    let traces = page.run_traces().iter().enumerate().filter(|(_, info)| info.model == model);
    let traces =
        Vec::from_iter(traces.filter(|it| now.is_some_and(|(run, _)| !run.leaves_open(it.0))));
    let (mut markers, mut columns) = (Vec::new(), Vec::new());
    for ((trace, info), (run, column)) in traces.iter().copied().filter_map(|it| Some((it, now?))) {
        let rows = run.values.rows.iter().filter(|row| row.trace == trace);
        let mover = rows
            .clone()
            .find(|row| row.variable == PROCESS_SELECTOR)
            .map(|it| it.at(column).to_string());
        let place = &run.frames[column].traces[trace];
        let will_wait = run.frame(step + 1).is_some_and(|next| next.traces[trace].waits);
        for row in rows.clone() {
            if let (Some(thread), CellValue::One(Value::Int(line))) =
                (thread_of(row), row.at(column))
            {
                let rests = will_wait || mover.as_ref().is_some_and(|it| it != thread);
                let has_failed = !place.failed.is_empty() && !place.is_set;
                markers.push(Marker {
                    trace,
                    name: info.name.clone(),
                    line: *line as usize,
                    rests,
                    has_failed,
                });
            }
        }
        let shown = rows.filter(|row| thread_of(row).is_none() && row.variable != PROCESS_SELECTOR);
        columns.push((trace, &info.name, column, Vec::from_iter(shown.take(MOST_VARIABLES))));
    }
    let variables = columns.first().map_or(&[][..], |it| &it.3);
    let row = |(index, first): (usize, &&ValueRow)| {
        let cells = columns.iter().filter_map(|(trace, _, column, rows)| {
            let own = rows.get(index)?;
            let class = classes!(trace_class(*trace), own.changes_at(*column).then_some("changed"));
            Some(html! { <td {class}>{ own.at(*column).to_string() }</td> })
        });
        let differs = columns
            .iter()
            .any(|it| it.3.get(index).is_some_and(|own| own.differs_from(first, it.2)));
        html! { <tr class={classes!(differs.then_some("differs"))}><th scope="row">{ &first.variable }</th>{ for cells }</tr> }
    };
    html! {
        <div class="program">
            <Listing text={text.clone()} {markers} width={traces.len().max(1)} label={format!("Code of {model}")} />
            if !variables.is_empty() {
                <div class="store" tabindex="0" role="group" aria-label={format!("Values in {model}")}><table>
                    <tr><td />for (trace, name, ..) in &columns { <th scope="col" class={trace_class(*trace)}>{ name.as_str() }</th> }</tr>
                    { for variables.iter().enumerate().map(row) }
                </table></div>
            }
        </div>
    }
}

/// The thread whose line the row holds, if it is such a row.
fn thread_of(row: &ValueRow) -> Option<&str> {
    let before = row.variable.strip_suffix(LINE)?;
    if before.is_empty() { Some(before) } else { before.strip_suffix('.') }
}

#[derive(Properties, PartialEq)]
struct ListingProps {
    text: Rc<str>,
    markers: Vec<Marker>,
    /// How many markers the gutter has room for.
    width: usize,
    label: String,
}

#[component]
fn Listing(ListingProps { text, markers, width, label }: &ListingProps) -> Html {
    let scroller = use_node_ref();
    let lines = use_memo(text.clone(), |text| {
        let styled = |line: &str| {
            let pieces = highlight_program(line).into_iter();
            Html::from_iter(
                pieces.map(|it| html! { <span class={it.style}>{ &line[it.range] }</span> }),
            )
        };
        Vec::from_iter(text.lines().map(styled))
    });
    use_effect_with((markers.clone(), scroller.clone()), |(_, scroller)| {
        _ = follow_marker(scroller)
    });
    let line = |number: usize, content: Html| {
        let here = Vec::from_iter(markers.iter().filter(|it| it.line == number));
        let is_next = here.iter().any(|it| !it.rests);
        let tint = here
            .first()
            .filter(|first| here.iter().all(|it| it.trace == first.trace))
            .map(|it| trace_class(it.trace));
        let mut shown = here.clone();
        shown.dedup_by_key(|it| it.trace);
        html! {
            <li class={classes!(tint, (!here.is_empty()).then_some("current"), is_next.then_some("next"))} data-line={number.to_string()}>
                <span class="markers">for it in shown {
                    <b class={classes!(trace_class(it.trace), it.rests.then_some("rests"), it.has_failed.then_some("failed"))}>{ &it.name }</b>
                }</span>
                <span class="line-number">{ (number > 0).then_some(number) }</span>
                <code>{ content }</code>
            </li>
        }
    };
    html! {
        <ol class="code-lines" ref={scroller} tabindex="0" aria-label={label.clone()} style={format!("--markers:{width}")}>
            { for (1..).zip(lines.iter()).map(|(number, content)| line(number, content.clone())) }
            { line(0, html! { <span class="comment">{ "the end" }</span> }) }
        </ol>
    }
}

/// Scrolls the listing alone, and never the page.
fn follow_marker(scroller: &NodeRef) -> Option<()> {
    let listing = scroller.cast::<HtmlElement>()?;
    let find = |selector| listing.query_selector(selector).ok()?;
    let line = find(".next").or_else(|| find(".current"))?.get_bounding_client_rect();
    let room = listing.get_bounding_client_rect();
    if line.top() < room.top() || line.bottom() > room.bottom() {
        listing.scroll_by_with_x_and_y(0.0, line.top() - room.top() - room.height() / 3.0);
    }
    Some(())
}
