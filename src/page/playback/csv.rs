//! A run's values as CSV, gathered a stretch at a time.

use super::{ShownRun, TraceInfo};
use crate::base::csv_line;

#[derive(Default)]
pub struct RunCsv {
    pub text: String,
    /// The first step that has no line yet.
    pub next_step: usize,
}

impl RunCsv {
    /// Adds a line for each further step in the run's stretch, unless that would leave a gap. It has
    /// every row, whatever the table shows.
    pub fn extend(&mut self, run: &ShownRun, traces: &[TraceInfo]) {
        if !run.stretch().contains(&self.next_step) {
            return;
        }
        let rows = &run.values.rows;
        if self.next_step == 0 {
            let states = traces.iter().map(|trace| trace.name.clone());
            let variables =
                rows.iter().map(|row| format!("{}[{}]", row.variable, traces[row.trace].name));
            self.text += &csv_line(
                ["step".into(), "in loop".into()].into_iter().chain(states).chain(variables),
            );
        }
        for step in self.next_step..run.stretch().end {
            let (column, repeats) =
                (step - run.first_step, run.loop_start.is_some_and(|it| it <= step));
            let states = run.frames[column].traces.iter().map(|place| match place.count {
                count if count > place.states.len() => format!("{count} states"),
                _ => place.states.join("|"),
            });
            let values = rows.iter().map(|row| row.at(column).to_string());
            self.text += &csv_line(
                [step.to_string(), repeats.to_string()].into_iter().chain(states).chain(values),
            );
        }
        self.next_step = run.stretch().end;
    }
}
