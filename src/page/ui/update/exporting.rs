//! Downloads: the document, pictures of what is on show, and files for other tools.

use crate::base::joined;
use crate::figure::{Panel, to_dot, to_svg, to_tikz};
use crate::page::ui::{browser, state::*};
use crate::page::{playback::key_of, service::Job};
use wasm_bindgen_futures::spawn_local;

const LONGEST_FILE_STEM: usize = 100;

impl PageState {
    pub fn export(&mut self, format: Export) {
        let stem = file_stem(self.workspace().title());
        let (ending, text) = match format {
            Export::Document => ("lockstep", self.workspace().text().to_string()),
            Export::Svg => ("svg", to_svg(&self.exported_panels())),
            Export::Tikz => ("tex", to_tikz(&self.exported_panels())),
            Export::Dot => ("dot", to_dot(&self.exported_panels())),

            Export::Png => {
                let (svg, notify) = (to_svg(&self.exported_panels()), self.callback(UiMsg::Notify));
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
            let traces = self.traces.iter().filter(|info| info.model == panel.title);
            let traces = traces.map(|it| format!("{} {} · ", it.quantifier.sign(), it.name));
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
