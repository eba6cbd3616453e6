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
    let mut timeline = vec![SummaryRow::new(None, "step", steps)];
    for (trace, info) in traces.iter().enumerate().filter(|(trace, _)| !run.leaves_open(*trace)) {
        let cells = frames.iter().map(|frame| frame.traces[trace].text());
        timeline.push(SummaryRow::new(Some(trace), &info.label(), cells));
    }
    for (part, text) in parts {
        let cells = frames.iter().map(|frame| frame.truths[*part].sign().into());
        timeline.push(SummaryRow::new(None, text, cells));
    }
    let rows = Vec::from_iter(lines.iter().filter_map(|line| match line.kind {
        LineKind::Values(place) => Some(&run.values.rows[line.rows[place]]),
        LineKind::Group { .. } => None,
    }));
    for row in rows.iter().take(MOST_VALUE_ROWS) {
        let (heading, cell) =
            (format!("{}[{}]", row.variable, traces[row.trace].name), |at| row.at(at).to_string());
        timeline.push(SummaryRow::new(Some(row.trace), &heading, columns.clone().map(cell)));
    }
    let remarks = [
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
