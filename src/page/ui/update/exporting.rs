//! Downloads: the document, pictures of what is on show, and files for other tools.

use crate::base::{joined, limits, with_commas};
use crate::figure::{Panel, Summary, to_dot, to_svg, to_tikz};
use crate::logic::{Notation, print_expr};
use crate::page::ui::{browser, state::*};
use crate::page::{
    playback::{csv, key_of, summarize},
    service::Job,
};
use crate::{engine::Verdict, text::document::Reference};
use wasm_bindgen_futures::spawn_local;

const LONGEST_FILE_STEM: usize = 100;

impl PageState {
    pub fn export(&mut self, format: Export) {
        let stem = file_stem(self.workspace().title());
        let picture = |write: fn(&[Panel], Option<&Summary>) -> String| {
            write(&self.exported_panels(), self.summary().as_ref())
        };
        let (ending, text) = match format {
            Export::Document => ("lockstep", self.workspace().text().to_string()),
            Export::Svg => ("svg", picture(to_svg)),
            Export::Tikz => ("tex", picture(to_tikz)),
            Export::Dot => ("dot", picture(to_dot)),
            Export::Csv if self.run().is_none() => {
                return self.notify("There is no run to save the values of.");
            }
            Export::Csv => {
                self.playback.csv = Some((String::new(), 0));
                return self.on_new_run();
            }
            Export::Png => {
                let (svg, notify) = (picture(to_svg), self.callback(UiMsg::Notify));
                return spawn_local(async move {
                    if browser::download_as_png(&format!("{stem}.png"), &svg).await.is_err() {
                        notify.emit("The browser could not make the PNG. Try SVG.".into());
                    }
                });
            }
            Export::Peer(_)
                if self.workspace().blocking_error().is_some() || self.traces.is_empty() =>
            {
                return self.notify("This export needs a formula, and a text with no errors.");
            }
            Export::Peer(format) => {
                if self.checking.is_running {
                    self.notify("The files will come when the check ends.");
                }
                return self.ask_worker(Job::Export(format));
            }
        };
        self.download(&format!("{stem}.{ending}"), &text);
    }

    pub fn download(&mut self, name: &str, text: &str) {
        if browser::download(name, text).is_err() {
            self.notify("The browser refused the download.");
        }
    }

    /// Adds the stretch at hand if it is the next one, and saves the file after the last.
    pub fn continue_csv(&mut self) {
        let (Some((mut text, mut next)), Some(run)) = (self.playback.csv.take(), self.run()) else {
            return;
        };
        if (run.first_step..=run.stretch().end).contains(&next) {
            text += &csv(run, self.run_traces(), next..run.stretch().end);
            next = run.stretch().end;
        }
        if next == run.length {
            // Without the mark, some spreadsheets would not read it as UTF-8.
            let mark = if text.is_ascii() { "" } else { "\u{feff}" };
            self.download(
                &format!("{}.csv", file_stem(self.workspace().title())),
                &format!("{mark}{text}"),
            );
        } else if text.len() > limits::FILE_BYTES {
            self.notify(format!(
                "As CSV, this run is past the limit of {} MiB.",
                limits::FILE_BYTES >> 20
            ));
        } else {
            self.notify(format!(
                "Saving the values: {} of {} steps…",
                with_commas(next),
                with_commas(run.length)
            ));
            self.playback.csv = Some((text, next));
        }
    }

    fn summary(&self) -> Option<Summary> {
        let formula = self.workspace().check().and_then(|check| check.formula.as_ref());
        let mut nodes = Vec::new();
        formula.iter().for_each(|it| it.body.walk(&mut |node| nodes.push(node)));
        let timeline = self.run().filter(|run| run.length > 0).map(|run| {
            let text = |part: usize| {
                print_expr(nodes[run.parts[part].node], Notation::Unicode, &Reference::to_string)
            };
            let parts = Vec::from_iter(self.shown_parts(run).into_iter().map(|it| (it, text(it))));
            let lines = if self.shows_values() {
                self.table.choices.lines(&run.values)
            } else {
                Vec::new()
            };
            summarize(run, self.run_traces(), self.playback.player.step, &parts, &lines)
        });
        let verdict = match self.status() {
            PageStatus::Answered(verdict, why) => {
                let is_checked = verdict == Verdict::Unknown
                    || self.checking.story().is_some_and(|it| it.is_checked);
                let warnings = self.diagnostics().into_iter().filter(|it| !it.is_error());
                let warnings =
                    String::from_iter(warnings.map(|it| format!(" Warning: {}.", it.message)));
                format!(
                    "{verdict:?}{}: {why}.{warnings}",
                    if is_checked { "" } else { " (unchecked)" }
                )
            }
            _ => String::new(),
        };
        let mut summary = timeline.unwrap_or_default();
        if self.playback.game.is_some() {
            summary.remarks.insert_str(0, "These moves were chosen by hand. ");
        }
        let formula = formula.map(|it| it.print(Notation::Unicode)).unwrap_or_default();
        self.ui.exports_summary.then_some(Summary { formula, verdict, ..summary })
    }

    /// The drawings as they stand on the page, with the run that is on show.
    fn exported_panels(&self) -> Vec<Panel> {
        let snapshot = self.snapshot();
        let export = |panel: StagePanel| {
            let drawing = panel.drawing?;
            let mut figure = drawing.figure.clone();
            for (state, &centre) in figure.states.iter_mut().zip(&drawing.centres) {
                state.position = Some(centre);
            }
            let faded = snapshot.overlay(&panel.subject).faded;
            let traces = self.run_traces().iter().filter(|info| info.model == panel.title);
            let traces = traces.map(|it| it.label() + " · ");
            let heading = traces.collect::<String>() + &panel.title;
            let is_faded = |&at: &usize| faded.contains(&key_of(&figure.states[at]));
            let faded = (0..figure.states.len()).filter(is_faded).collect();
            Some(Panel { heading, routes: snapshot.routes(&panel.subject, &figure), faded, figure })
        };
        self.panels().into_iter().filter_map(export).collect()
    }
}

pub fn file_stem(title: &str) -> String {
    let words = title.split(|c: char| !c.is_alphanumeric());
    let stem = joined(words.filter(|word| !word.is_empty()), "-");
    let stem: String = stem.to_lowercase().chars().take(LONGEST_FILE_STEM).collect();
    if stem.is_empty() { "untitled".into() } else { stem }
}
