//! Downloads: the document, pictures, the values along a run, and files for other tools.

use crate::base::{joined, limits, with_commas};
use crate::page::files::{FileJob, FileReply, PictureFormat};
use crate::page::playback::RunCsv;
use crate::page::ui::{browser, state::*, worker::files};
use crate::text::formats::export::ExportFormat;
use wasm_bindgen_futures::spawn_local;

pub const DOWNLOAD_REFUSED: &str = "The browser refused the download.";
const LONGEST_FILE_STEM: usize = 100;

impl PageState {
    pub fn export(&mut self, format: Export) {
        match format {
            Export::Document => {
                self.drop_lecturers_attempts();
                self.download(&self.file_name("lockstep"), &self.workspace().text().clone())
            }
            Export::Svg => self.export_picture(PictureFormat::Svg, "svg"),
            Export::Png => self.export_picture(PictureFormat::Svg, "png"),
            Export::Tikz => self.export_picture(PictureFormat::Tikz, "tex"),
            Export::Dot => self.export_picture(PictureFormat::Dot, "dot"),
            Export::Csv if self.run().is_none() => {
                self.notify("There is no run to save the values of.")
            }
            Export::Csv => {
                self.playback.csv = Some(RunCsv::default());
                self.on_new_run();
            }
            Export::Peer(_)
                if self.workspace().blocking_error().is_some() || self.traces.is_empty() =>
            {
                self.notify("This export needs a formula, and a text with no errors.");
            }
            Export::Peer(format) => self.export_for_peer(format),
        }
    }

    fn export_for_peer(&self, format: ExportFormat) {
        let (text, check) = (self.workspace().text().to_string(), self.workspace().check_index());
        let notify = self.callback(UiMsg::Notify);
        spawn_local(async move {
            let failure = match files::ask(FileJob::Export { text, check, format }).await {
                Ok(FileReply::Export(Ok(files))) => {
                    let saved =
                        files.iter().try_for_each(|it| browser::download(&it.name, &it.text));
                    saved.err().map(|_| DOWNLOAD_REFUSED.into())
                }
                Ok(FileReply::Export(Err(why))) => Some(why),
                other => other.err(),
            };
            failure.into_iter().for_each(|why| notify.emit(why));
        });
    }

    /// `lockstep mark` knows a file's student by its name.
    pub fn save_for(&mut self, student: &str) {
        let stem = file_stem(&format!("{student} {}", self.workspace().title()));
        self.download(&format!("{stem}.lockstep"), &self.workspace().text().clone());
    }

    pub fn file_name(&self, ending: &str) -> String {
        format!("{}.{ending}", file_stem(self.workspace().title()))
    }

    pub fn download(&mut self, name: &str, text: &str) {
        if browser::download(name, text).is_err() {
            self.notify(DOWNLOAD_REFUSED);
        }
    }

    /// Adds the stretch at hand, and saves the file after the last.
    pub fn continue_csv(&mut self) {
        let (Some(mut csv), Some(run)) = (self.playback.csv.take(), self.run()) else { return };
        csv.extend(run, self.run_traces());
        if csv.next_step >= run.length {
            // Without the mark, some spreadsheets would not read it as UTF-8.
            let mark = if csv.text.is_ascii() { "" } else { "\u{feff}" };
            self.download(&self.file_name("csv"), &format!("{mark}{}", csv.text));
        } else if csv.text.len() > limits::FILE_BYTES {
            self.notify(format!(
                "As CSV, this run is past the limit of {} MiB.",
                limits::FILE_BYTES >> 20
            ));
        } else {
            let [done, all] = [csv.next_step, run.length].map(with_commas);
            self.notify(format!("Saving the values: {done} of {all} steps…"));
            self.playback.csv = Some(csv);
        }
    }
}

pub fn file_stem(title: &str) -> String {
    let words = title.split(|c: char| !c.is_alphanumeric());
    let stem = joined(words.filter(|word| !word.is_empty()), "-");
    let stem: String = stem.to_lowercase().chars().take(LONGEST_FILE_STEM).collect();
    if stem.is_empty() { "untitled".into() } else { stem }
}
