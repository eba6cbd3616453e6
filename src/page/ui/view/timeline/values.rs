//! The lines of the table of values. Lines, their headings and their runs of cells are components, so
//! that scrolling draws only what comes into sight.

use super::rows::after_gap;
use crate::base::shortened;
use crate::page::playback::{
    CellSizes, CellValue, LONGEST_CELL, LineKind, ShownRun, TableLine, TraceInfo, ValueRow, tiles,
};
use crate::page::ui::state::{PageMsg, TableMsg};
use crate::page::ui::widgets::{Icon, subscript};
use std::{ops::Range, rc::Rc};
use yew::prelude::*;

/// A line with all that it is drawn from. It is made anew when the run or the user's choices change.
pub struct ShownLine {
    pub line: TableLine,
    pub run: Rc<ShownRun>,
    pub traces: Rc<[TraceInfo]>,
    pub is_pinned: bool,
    pub dispatch: Callback<PageMsg>,
}

impl PartialEq for ShownLine {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl ShownLine {
    fn rows(&self) -> impl Iterator<Item = &ValueRow> {
        self.line.rows.iter().map(|&row| &self.run.values.rows[row])
    }

    /// `None` for an array or a module.
    fn own_row(&self) -> Option<&ValueRow> {
        if let LineKind::Values(place) = self.line.kind { self.rows().nth(place) } else { None }
    }

    fn is_folded(&self) -> bool {
        self.line.kind == LineKind::Group { is_folded: true }
    }

    /// Whether the cell changes, whether traces differ in it, and its text.
    fn cell(&self, column: usize) -> (bool, bool, String) {
        match self.own_row() {
            Some(own) => {
                let differs = self.rows().any(|other| own.differs_from(other, column));
                (own.changes_at(column), differs, own.at(column).to_string())
            }
            None if self.is_folded() => {
                let changes = self.rows().any(|row| row.changes_at(column));
                let mut neighbours = self.rows().zip(self.rows().skip(1));
                let differs =
                    neighbours.any(|(a, b)| a.variable == b.variable && a.differs_from(b, column));
                (changes, differs, if changes { "•" } else { "" }.into())
            }
            None => (false, false, String::new()),
        }
    }
}

#[derive(Properties, PartialEq)]
pub struct ValueLineProps {
    pub shown: Rc<ShownLine>,
    pub grid: Option<CellSizes>,
    pub now: Option<usize>,
    /// `None` if the line is out of sight.
    pub columns: Option<Range<usize>>,
}

#[component]
pub fn ValueLine(ValueLineProps { shown, grid, now, columns }: &ValueLineProps) -> Html {
    let own = shown.own_row();
    let class = classes!(
        "value-row",
        shown.line.starts_section.then_some("section"),
        columns.is_some().then_some("in-sight"),
        own.is_some_and(|row| row.is_read).then_some("read"),
    );
    let tiles = tiles(columns.clone().unwrap_or_default(), *now).map(|(columns, skipped)| {
        let (key, now) = (columns.start, now.filter(|now| columns.contains(now)));
        html! { <Tile {key} shown={shown.clone()} {columns} {now} gap={after_gap(*grid, skipped)} /> }
    });
    html! {
        <tr {class} data-trace={own.map(|row| shown.traces[row.trace].name.clone())} data-variable={own.map(|row| row.variable.clone())}>
            <LineHeading shown={shown.clone()} has_tools={columns.is_some() && shown.line.kind == LineKind::Values(0)} />
            // As a list of their own, they are told apart by their keys.
            { Html::from_iter(tiles) }
        </tr>
    }
}

#[derive(Properties, PartialEq)]
struct TileProps {
    shown: Rc<ShownLine>,
    columns: Range<usize>,
    now: Option<usize>,
    /// The style of its first cell.
    gap: Option<String>,
}

#[component]
fn Tile(TileProps { shown, columns, now, gap }: &TileProps) -> Html {
    let cells = columns.clone().map(|column| {
        let (changes, differs, text) = shown.cell(column);
        let class = classes!(
            (Some(column) == *now).then_some("now"),
            (changes || column == 0).then_some(if changes { "changed" } else { "first" }),
            differs.then_some("differs"),
            shown.own_row().filter(|it| matches!(it.at(column), CellValue::Several(_))).map(|_| "several"),
        );
        let title = text.chars().nth(LONGEST_CELL).map(|_| text.clone());
        let text = if title.is_some() { shortened(&text, LONGEST_CELL - 1) } else { text };
        let style = gap.clone().filter(|_| column == columns.start);
        html! { <td {class} {title} {style} data-step={(shown.run.first_step + column).to_string()}>{ text }</td> }
    });
    cells.collect()
}

#[derive(Properties, PartialEq)]
struct LineHeadingProps {
    shown: Rc<ShownLine>,
    has_tools: bool,
}

#[component]
fn LineHeading(LineHeadingProps { shown, has_tools }: &LineHeadingProps) -> Html {
    let TableLine { name, depth, .. } = &shown.line;
    let sends = |message: fn(String) -> TableMsg| {
        let name = name.clone();
        shown.dispatch.reform(move |_: MouseEvent| message(name.clone()).into())
    };
    let tool = |icon: Icon, verb: &str, is_on: Option<bool>, message| {
        let label = format!("{verb} {name}");
        html! { <button class="line-tool" aria-label={label.clone()} title={label} aria-pressed={is_on.map(|it| it.to_string())} onclick={sends(message)}>{ icon.svg() }</button> }
    };
    html! {
        <th scope="row" style={format!("--depth:{depth}")}>
            <div tabindex="-1">
                if let Some(row) = shown.own_row() {
                    <span class="variable" title={name.clone()}>{ shown.line.short_name() }</span>
                    <span class="math">{ subscript(row.trace, &shown.traces[row.trace].name) }</span>
                } else {
                    <button class="fold" aria-label={name.clone()} aria-expanded={(!shown.is_folded()).to_string()} onclick={sends(TableMsg::Fold)}>
                        { Icon::DOWN.svg() }<span class="variable">{ shown.line.short_name() }</span>
                    </button>
                }
                if *has_tools { <span class="line-tools">{ tool(Icon::CLOSE, "Hide", None, TableMsg::Hide) }{ tool(Icon::PIN, "Pin", Some(shown.is_pinned), TableMsg::Pin) }</span> }
            </div>
        </th>
    }
}
