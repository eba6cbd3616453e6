//! The timeline's frame. Of a large timeline it draws only the cells in sight, and those of the step
//! on show. It follows that step, unless the user has scrolled away from it.

use super::rows::Rows;
use super::values::{ShownLine, ValueLine};
use crate::page::playback::{CellSizes, Hover, ShownRun, TableChoices, TraceInfo, VisibleCells};
use crate::page::ui::browser;
use crate::page::ui::state::{PageMsg, PlaybackMsg};
use gloo_events::EventListener;
use std::rc::Rc;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

const MOST_ROOMY_STEPS: usize = 9;
const MOST_ROOMY_LETTERS: usize = 90;

#[derive(Properties)]
pub struct ScrollerProps {
    pub run: Rc<ShownRun>,
    pub traces: Vec<TraceInfo>,
    pub step: usize,
    pub hover: Option<Hover>,
    pub parts: Vec<PartHeading>,
    /// `None` if there are no more parts to show.
    pub shows_all_parts: Option<bool>,
    pub choices: TableChoices,
    /// The table of values is shown.
    pub is_open: bool,
    pub is_outdated: bool,
    /// Counts the times that the user has gone to a step, which is then scrolled to in any case.
    pub seeks: usize,
    pub style: Option<String>,
    pub dispatch: Callback<PageMsg>,
}

/// Comparing two long runs would take longer than drawing one.
impl PartialEq for ScrollerProps {
    fn eq(&self, _: &Self) -> bool {
        false
    }
}

pub struct PartHeading {
    /// Among the run's parts.
    pub index: usize,
    pub label: Html,
    pub hover: Option<Hover>,
}

#[derive(Default)]
pub struct Scroller {
    frame: NodeRef,
    values: NodeRef,
    lines: Vec<Rc<ShownLine>>,
    /// With none hidden or folded. The frame keeps this height, so that its tools stay put.
    most_lines: usize,
    grid: Option<CellSizes>,
    sight: VisibleCells,
    /// The column on show is to be scrolled to, once it is drawn.
    must_follow: bool,
    listeners: Option<(EventListener, Option<browser::SizeWatcher>)>,
}

impl Scroller {
    fn lay_out(&mut self, props: &ScrollerProps) {
        let ScrollerProps { run, choices, dispatch, .. } = props;
        let traces: Rc<[TraceInfo]> = props.traces.clone().into();
        let lines = choices.lines(&run.values).into_iter().map(|line| {
            let (is_pinned, traces) = (choices.pinned.contains(&line.name), traces.clone());
            Rc::new(ShownLine {
                line,
                run: run.clone(),
                traces,
                is_pinned,
                dispatch: dispatch.clone(),
            })
        });
        self.lines = lines.collect();
        let lines = if props.is_open { self.lines.len() } else { 0 };
        self.most_lines =
            if props.is_open { TableChoices::default().lines(&props.run.values).len() } else { 0 };
        self.grid = CellSizes::new(&props.run, lines, browser::rem(), browser::is_narrow());
    }

    fn measure(&self) -> Option<VisibleCells> {
        let (grid, frame) = (self.grid?, self.frame.cast::<Element>()?);
        let (left, top) = (
            frame.scroll_left(),
            frame.scroll_top() - self.values.cast::<HtmlElement>()?.offset_top(),
        );
        Some(grid.sight(left..left + frame.client_width(), top..top + frame.client_height()))
    }

    /// If the step on show is out of sight, where to scroll to for it.
    fn scroll_to_step(&self) -> Option<i32> {
        let frame =
            self.frame.cast::<Element>().filter(|it| it.scroll_width() > it.client_width())?;
        let bounds =
            |selector| Some(frame.query_selector(selector).ok()??.get_bounding_client_rect());
        let (now, start) = (bounds("thead .now")?, bounds("thead th")?.right());
        let end = frame.get_bounding_client_rect().left() + f64::from(frame.client_width());
        let is_in_sight = start - 1.0 <= now.left() && now.right() <= end + 1.0;
        let middle = (start + end - now.width()) / 2.0;
        (!is_in_sight).then(|| frame.scroll_left() + (now.left() - middle) as i32)
    }
}

impl Component for Scroller {
    /// It has been scrolled or resized.
    type Message = ();
    type Properties = ScrollerProps;

    fn create(context: &Context<Self>) -> Self {
        let mut scroller = Self { must_follow: true, ..Self::default() };
        scroller.lay_out(context.props());
        scroller
    }

    fn changed(&mut self, context: &Context<Self>, old: &ScrollerProps) -> bool {
        let props = context.props();
        let is_new = !Rc::ptr_eq(&props.run, &old.run) || props.is_open != old.is_open;
        if is_new || props.choices != old.choices {
            self.lay_out(props);
        }
        self.must_follow |= is_new
            || props.seeks != old.seeks
            || props.step != old.step && self.scroll_to_step().is_none();
        true
    }

    fn update(&mut self, _: &Context<Self>, (): ()) -> bool {
        self.measure().is_some_and(|sight| std::mem::replace(&mut self.sight, sight) != self.sight)
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let props = context.props();
        let (run, grid, now) = (&props.run, self.grid, props.run.column(props.step));
        let count = run.frames.len();
        let columns = match grid {
            Some(_) => self.sight.columns.start.min(count)..self.sight.columns.end.min(count),
            None => 0..count,
        };
        let rows = Rows { props, grid, now, columns: columns.clone() };
        let line = |(index, shown): (usize, &Rc<ShownLine>)| {
            let is_in_sight =
                props.is_open && (grid.is_none() || self.sight.lines.contains(&index));
            html! { <ValueLine shown={shown.clone()} {grid} {now} columns={is_in_sight.then(|| columns.clone())} /> }
        };
        let step_of = |event: &MouseEvent| {
            let cell = event.target_dyn_into::<Element>()?.closest("[data-step]").ok()??;
            cell.get_attribute("data-step")?.parse::<usize>().ok()
        };
        let dispatch = props.dispatch.clone();
        let onclick = move |event: MouseEvent| {
            step_of(&event)
                .into_iter()
                .for_each(|step| dispatch.emit(PlaybackMsg::Seek(step).into()))
        };
        // Only a pointer that moves counts, and not cells that scroll under it.
        let (dispatch, hover) = (props.dispatch.clone(), props.hover.clone());
        let onpointermove = move |event: PointerEvent| match step_of(&event) {
            Some(step) if event.pointer_type() == "mouse" && hover != Some(Hover::Step(step)) => {
                dispatch.emit(PlaybackMsg::Hover(Some(Hover::Step(step))).into());
                (event.buttons() == 1).then(|| dispatch.emit(PlaybackMsg::Seek(step).into()));
            }
            _ => {}
        };
        let class = classes!(
            "timeline",
            (grid.is_some() || has_tight_columns(run)).then_some("long"),
            grid.map(|_| "windowed"),
            props.is_open.then_some("open"),
            props.is_outdated.then_some("outdated"),
            props.choices.changes_only.then_some("changes-only"),
        );
        let style = match props.is_open {
            true => Some(format!(
                "--traces:{};--lines:{}",
                props.traces.len(),
                props.parts.len() + self.most_lines
            )),
            false => props.style.clone(),
        };
        let sizes = grid.map(|it| {
            let CellSizes { heading_width, column_width, line_height } = it;
            format!("width:{}px;--heading:{heading_width}px;--column:{column_width}px;--line:{line_height}px", it.width(count))
        });
        html! {
            <div ref={self.frame.clone()} {class} {style} tabindex="0" role="group" aria-label="Timeline">
                <table style={sizes} {onclick} {onpointermove} onpointerleave={props.dispatch.reform(|_| PlaybackMsg::Hover(None).into())}>
                    <thead>{ rows.steps() }</thead>
                    <tbody>{ rows.traces() }{ rows.parts() }</tbody>
                    <tbody ref={self.values.clone()} class="values" hidden={!props.is_open}>{ for self.lines.iter().enumerate().map(line) }</tbody>
                </table>
            </div>
        }
    }

    fn rendered(&mut self, context: &Context<Self>, is_first: bool) {
        let Some(frame) = self.frame.cast::<Element>() else { return };
        if is_first {
            let (link, resized) = (context.link().clone(), context.link().callback(|_| ()));
            let scrolled = EventListener::new(&frame, "scroll", move |_| link.send_message(()));
            self.listeners = Some((scrolled, browser::SizeWatcher::new(&frame, resized)));
        }
        // Step 0 of a timeline that has not been scrolled is in sight, and asking would cost a layout.
        let is_first_column = context.props().run.column(context.props().step) == Some(0);
        if std::mem::take(&mut self.must_follow) && !(is_first && is_first_column) {
            self.scroll_to_step().into_iter().for_each(|left| frame.set_scroll_left(left));
        }
        if self.measure().is_some_and(|sight| sight != self.sight) {
            context.link().send_message(());
        }
    }
}

fn has_tight_columns(run: &ShownRun) -> bool {
    let widest = run
        .frames
        .iter()
        .filter_map(|it| it.traces.iter().map(|it| it.text().chars().count()).max());
    run.frames.len() > MOST_ROOMY_STEPS || widest.sum::<usize>() > MOST_ROOMY_LETTERS
}
