//! Exports what is on show as a picture.

use super::exporting::DOWNLOAD_REFUSED;
use crate::figure::{Panel, Summary};
use crate::logic::{Notation, print_expr};
use crate::page::files::{FileJob, FileReply, PictureFormat};
use crate::page::playback::{Activity, key_of, summarize};
use crate::page::ui::{browser, state::*, worker::files};
use crate::{engine::Verdict, reason::words::capitalized, text::document::Reference};
use wasm_bindgen_futures::spawn_local;

impl PageState {
    /// A file whose `ending` is `png` is drawn from the SVG.
    pub fn export_picture(&self, format: PictureFormat, ending: &'static str) {
        let name = self.file_name(ending);
        let summary = self.ui.exports_summary.then(|| self.summary());
        let (job, notify) = (
            FileJob::Picture(format, self.exported_panels(), summary),
            self.callback(UiMsg::Notify),
        );
        spawn_local(async move {
            let failure = match files::ask(job).await {
                Ok(FileReply::Picture(svg)) if ending == "png" => {
                    browser::download_as_png(&name, &svg)
                        .await
                        .err()
                        .map(|_| "The browser could not make the PNG. Try SVG.".into())
                }
                Ok(FileReply::Picture(text)) => {
                    browser::download(&name, &text).err().map(|_| DOWNLOAD_REFUSED.into())
                }
                other => other.err(),
            };
            failure.into_iter().for_each(|why| notify.emit(why));
        });
    }

    fn summary(&self) -> Summary {
        let activity = self.playback.game.as_ref().map(|game| &game.play.activity);
        let formula = self.workspace().check().and_then(|check| check.formula.as_ref());
        let formula = formula.filter(|_| !matches!(activity, Some(Activity::WalkOf(_))));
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
        let mut summary = timeline.unwrap_or_default();
        if let Some(activity) = activity {
            let what = if activity.is_walk() { "a walk" } else { "a game" };
            summary
                .remarks
                .insert_str(0, &format!("This is {what}, and not the checker’s witness. "));
        }
        if let Some(formula) = formula {
            (summary.formula, summary.verdict) =
                (formula.print(Notation::Unicode), self.verdict_line());
        }
        summary
    }

    /// With all that the page would say against it.
    fn verdict_line(&self) -> String {
        let PageStatus::Answered(verdict, why) = self.status() else { return String::new() };
        let is_checked =
            verdict == Verdict::Unknown || self.checking.story().is_some_and(|it| it.is_checked);
        let warnings = self.diagnostics().into_iter().filter(|it| !it.is_error());
        let warnings = String::from_iter(warnings.map(|it| format!(" Warning: {}.", it.message)));
        format!(
            "{}{}: {why}.{warnings}",
            capitalized(verdict.word()),
            if is_checked { "" } else { " (unchecked)" }
        )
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
            let mut heading = String::from_iter(traces.map(|it| it.label() + " · ")) + &panel.title;
            heading.extend(panel.summary.map(|it| format!(" ({it})")));
            let is_faded = |&at: &usize| faded.contains(&key_of(&figure.states[at]));
            let faded = (0..figure.states.len()).filter(is_faded).collect();
            Some(Panel { heading, routes: snapshot.routes(&panel.subject, &figure), faded, figure })
        };
        self.panels_with(false).into_iter().filter_map(export).collect()
    }
}
