//! The timeline as plain text, for an exported picture.

use super::{LineKind, ShownRun, TableLine, TraceInfo};
use crate::figure::{Summary, SummaryRow};
use crate::reason::words::{capitalized, count};

/// More would not fit a page or a slide.
const MOST_STEPS: usize = 24;
const MOST_VALUE_ROWS: usize = 24;

/// The steps around `step`. `parts` are indices of the run's parts, each with its text.
pub fn summarize(
    run: &ShownRun,
    traces: &[TraceInfo],
    step: usize,
    parts: &[(usize, String)],
    lines: &[TableLine],
) -> Summary {
    let size = run.frames.len().min(MOST_STEPS);
    let first = run.column(step).unwrap_or(0).saturating_sub(size / 2).min(run.frames.len() - size);
    let (columns, frames) = (first..first + size, &run.frames[first..first + size]);
    let steps = columns.clone().map(|column| (run.first_step + column).to_string());
    // A row's heading comes before its steps.
    let places = |is_marked: &dyn Fn(usize) -> bool| {
        Vec::from_iter(columns.clone().filter(|&it| is_marked(it)).map(|it| it - first + 1))
    };
    let key = places(&|column| run.key_step == Some(run.first_step + column));
    let mut timeline =
        vec![SummaryRow { bold: key.clone(), ..SummaryRow::new(None, "step", steps) }];
    for (trace, info) in traces.iter().enumerate().filter(|(trace, _)| !run.leaves_open(*trace)) {
        let cells = frames.iter().map(|frame| frame.traces[trace].text());
        timeline.push(SummaryRow::new(Some(trace), &info.label(), cells));
    }
    for (part, text) in parts {
        let cells = frames.iter().map(|frame| frame.truths[*part].sign().into());
        let key = if run.parts[*part].is_key { key.clone() } else { Vec::new() };
        timeline.push(SummaryRow {
            bold: key.clone(),
            shaded: key,
            ..SummaryRow::new(None, text, cells)
        });
    }
    let rows = Vec::from_iter(lines.iter().filter_map(|line| match line.kind {
        LineKind::Values(place) => Some(&run.values.rows[line.rows[place]]),
        LineKind::Group { .. } => None,
    }));
    for row in rows.iter().take(MOST_VALUE_ROWS) {
        let (heading, cell) =
            (format!("{}[{}]", row.variable, traces[row.trace].name), |at| row.at(at).to_string());
        let namesakes =
            Vec::from_iter(run.values.rows.iter().filter(|it| it.variable == row.variable));
        timeline.push(SummaryRow {
            bold: places(&|column| row.changes_at(column)),
            shaded: places(&|column| namesakes.iter().any(|other| row.differs_from(other, column))),
            ..SummaryRow::new(Some(row.trace), &heading, columns.clone().map(cell))
        });
    }
    let remarks = [
        (!run.label.is_empty()).then(|| run.label.clone()),
        run.key_step.map(|step| format!("step {step} decides")),
        (size < run.length)
            .then(|| format!("these are {size} of its {}", count(run.length, "step"))),
        run.repetition(),
        run.is_cut_short.then(|| "the run goes on".into()),
        rows.len()
            .checked_sub(MOST_VALUE_ROWS + 1)
            .map(|it| format!("left out: {} of values", count(it + 1, "row"))),
    ];
    let remarks = Vec::from_iter(remarks.iter().flatten().map(|it| capitalized(it) + "."));
    Summary { timeline, remarks: remarks.join(" "), ..Summary::default() }
}
