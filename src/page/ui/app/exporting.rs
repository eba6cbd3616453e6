//! Downloads: the document, pictures of what is on show, and files for other tools.

use super::{App, ChromeMsg};
use crate::{
    figure::{Figure, FigureState, Panel, to_dot, to_svg, to_tikz},
    page::{
        playback::{key_of, sign},
        service::{Job, PeerFormat},
        ui::browser,
    },
};
use wasm_bindgen_futures::spawn_local;

const LONGEST_FILE_STEM: usize = 60;

#[derive(Clone, Copy)]
pub enum Export {
    Document,
    Svg,
    Png,
    Tikz,
    Dot,
    Dimacs,
    Peer(PeerFormat),
}

impl App {
    pub(super) fn export(&mut self, format: Export) {
        let stem = self.file_stem();
        let (ending, text) = match format {
            Export::Document => ("lockstep", self.workspace().text().to_string()),
            Export::Svg => ("svg", to_svg(&self.exported_panels())),
            Export::Tikz => ("tex", to_tikz(&self.exported_panels())),
            Export::Dot => ("dot", to_dot(&self.exported_panels())),
            Export::Dimacs => match &self.checking.opened_query {
                Some((_, Some(clauses))) => ("cnf", clauses.dimacs.clone()),
                _ => return,
            },
            Export::Png => {
                let (svg, link) = (to_svg(&self.exported_panels()), self.link.clone());
                return spawn_local(async move {
                    if browser::download_as_png(&format!("{stem}.png"), &svg).await.is_err() {
                        link.send_message(ChromeMsg::Notify(
                            "The browser could not make the PNG. Try SVG.".into(),
                        ));
                    }
                });
            }
            Export::Peer(_)
                if self.workspace().blocking_error().is_some() || self.actors.is_empty() =>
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

    pub(super) fn download(&mut self, name: &str, text: &str) {
        if browser::download(name, text).is_err() {
            self.notify("The browser refused the download.");
        }
    }

    fn file_stem(&self) -> String {
        let words = self
            .workspace()
            .title()
            .split(|c: char| !c.is_alphanumeric())
            .filter(|w| !w.is_empty());
        let stem: String = words
            .collect::<Vec<_>>()
            .join("-")
            .to_lowercase()
            .chars()
            .take(LONGEST_FILE_STEM)
            .collect();
        if stem.is_empty() { "untitled".into() } else { stem }
    }

    /// The drawings as they stand on the page, with the run that is on show.
    fn exported_panels(&self) -> Vec<Panel> {
        let moment = self.moment();
        let export = |panel: super::Panel| {
            let board = panel.board?;
            let pinned = |(state, &centre): (&FigureState, _)| FigureState {
                position: Some(centre),
                ..state.clone()
            };
            let states = board.figure.states.iter().zip(&board.centres).map(pinned).collect();
            let figure = Figure { name: board.figure.name.clone(), states };
            let faded = moment.overlay(&panel.subject).faded;
            let traces = self.actors.iter().filter(|actor| actor.model == panel.title);
            let traces =
                traces.map(|actor| format!("{} {} · ", sign(actor.quantifier), actor.name));
            Some(Panel {
                heading: traces.collect::<String>() + &panel.title,
                routes: moment.routes(&panel.subject, &figure),
                faded: (0..figure.states.len())
                    .filter(|&at| faded.contains(&key_of(&figure.states[at])))
                    .collect(),
                figure,
            })
        };
        self.panels().into_iter().filter_map(export).collect()
    }
}
