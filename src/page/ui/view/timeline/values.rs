//! One line of the table of values. It is a component, so that scrolling redraws only those in sight.

use super::rows::placed;
use crate::page::playback::{Grid, LineKind, Reading, ShownRun, TableLine, TraceInfo, with_shown};
use crate::page::ui::state::{PageMsg, TableMsg};
use crate::page::ui::widgets::{Icon, subscript};
use std::{ops::Range, rc::Rc};
use yew::prelude::*;

/// A longer value may not fit its cell.
const MOST_LETTERS_WITHOUT_TITLE: usize = 12;

#[derive(Properties)]
pub struct ValueLineProps {
    pub run: Rc<ShownRun>,
    pub line: Rc<TableLine>,
    pub traces: Rc<[TraceInfo]>,
    pub grid: Option<Grid>,
    pub now: Option<usize>,
    /// `None` if the line is out of sight.
    pub columns: Option<Range<usize>>,
    pub is_pinned: bool,
    pub dispatch: Callback<PageMsg>,
}

/// The lines are made anew whenever the run or the user's choices change.
impl PartialEq for ValueLineProps {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.line, &other.line)
            && (self.now, &self.columns) == (other.now, &other.columns)
    }
}

#[component]
pub fn ValueLine(props: &ValueLineProps) -> Html {
    let ValueLineProps { run, line, traces, grid, now, columns, is_pinned, dispatch } = props;
    let (rows, name) = (|| line.rows.iter().map(|&row| &run.values.rows[row]), &line.name);
    let sends = |message: fn(String) -> TableMsg| {
        let name = name.clone();
        dispatch.reform(move |_: MouseEvent| message(name.clone()).into())
    };
    let own = if let LineKind::Values(place) = line.kind { rows().nth(place) } else { None };
    let is_folded = line.kind == LineKind::Group { is_folded: true };
    let cells = with_shown(columns.clone().unwrap_or_default(), *now).map(|column| {
        let (changes, differs, text) = match own {
            Some(own) => (own.changes_at(column), rows().any(|it| own.differs_from(it, column)), own.at(column).to_string()),
            None if is_folded => {
                let changes = rows().any(|row| row.changes_at(column));
                let neighbours = rows().zip(rows().skip(1)).filter(|(a, b)| a.variable == b.variable);
                (changes, { neighbours }.any(|(a, b)| a.differs_from(b, column)), if changes { "•" } else { "" }.into())
            }
            None => (false, false, String::new()),
        };
        let class = classes!(
            (Some(column) == *now).then_some("now"),
            (changes || column == 0).then_some(if changes { "changed" } else { "first" }),
            differs.then_some("differs"),
            own.filter(|it| matches!(it.at(column), Reading::Several(_))).map(|_| "several"),
        );
        let title = (text.len() > MOST_LETTERS_WITHOUT_TITLE).then(|| text.clone());
        html! { <td key={column} {class} {title} style={placed(*grid, column)} data-step={(run.first_step + column).to_string()}>{ text }</td> }
    });
    let tool = |icon: Icon, verb: &str, is_on: Option<bool>, message| {
        let label = format!("{verb} {name}");
        html! { <button class="line-tool" aria-label={label.clone()} title={label} aria-pressed={is_on.map(|it| it.to_string())} onclick={sends(message)}>{ icon.svg() }</button> }
    };
    let has_tools = columns.is_some() && line.kind == LineKind::Values(0);
    let class = classes!(
        "value-row",
        line.starts_section.then_some("section"),
        columns.is_some().then_some("in-sight"),
        own.is_some_and(|row| row.is_read).then_some("read"),
    );
    html! {
        <tr {class} data-trace={own.map(|row| traces[row.trace].name.clone())} data-variable={own.map(|_| name.clone())}>
            <th scope="row" style={format!("--depth:{}", line.depth)}>
                <div tabindex="-1">
                    if let Some(row) = own {
                        <span class="variable" title={name.clone()}>{ name }</span>
                        <span class="math">{ subscript(row.trace, &traces[row.trace].name) }</span>
                    } else {
                        <button class="fold" aria-expanded={(!is_folded).to_string()} onclick={sends(TableMsg::Fold)}>
                            { Icon::DOWN.svg() }<span class="variable">{ name }</span>
                        </button>
                    }
                    if has_tools { { tool(Icon::CLOSE, "Hide", None, TableMsg::Hide) }{ tool(Icon::PIN, "Pin", Some(*is_pinned), TableMsg::Pin) } }
                </div>
            </th>
            { for cells }
        </tr>
    }
}
