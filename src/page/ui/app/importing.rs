//! Files and text that are picked, dropped or pasted.

use super::{App, Dialog};
use crate::{
    base::limits,
    page::{editor::Origin, ui::browser},
    text::formats::{
        decode,
        import::{Content, File, Located, assemble},
        link::{Link, LinkPlace, LinkSource},
    },
};
use js_sys::Uint8Array;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{FileList, HtmlInputElement};
use yew::TargetCast;

#[derive(Clone)]
pub enum ImportMsg {
    Browse,
    Files(Vec<web_sys::File>),
    /// Each file's name and text, or why one of them could not be read.
    Read(Result<Vec<(String, String)>, String>),
    Pasted(String),
}

impl ImportMsg {
    pub fn picked(event: web_sys::Event) -> Self {
        let picker: HtmlInputElement = event.target_unchecked_into();
        let picked = files(picker.files());
        // Else picking the same file again would be no change.
        picker.set_value("");
        Self::Files(picked)
    }
}

pub fn files(list: Option<FileList>) -> Vec<web_sys::File> {
    list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect()
}

async fn read(files: Vec<web_sys::File>) -> Result<Vec<(String, String)>, String> {
    let mut texts = Vec::new();
    for file in files {
        let name = file.name();
        if file.size() > limits::FILE_BYTES as f64 {
            return Err(format!(
                "{name}: the file is past the limit of {} MiB",
                limits::FILE_BYTES >> 20
            ));
        }
        let bytes = JsFuture::from(file.array_buffer()).await;
        let bytes =
            bytes.map_err(|_| format!("{name}: the browser could not read it; is it a folder?"))?;
        let text =
            decode(&Uint8Array::new(&bytes).to_vec()).map_err(|why| format!("{name}: {why}"))?;
        texts.push((name, text));
    }
    Ok(texts)
}

impl App {
    pub(super) fn on_import(&mut self, message: ImportMsg) {
        match message {
            ImportMsg::Browse => {
                browser::find::<HtmlInputElement>("#files").iter().for_each(|picker| picker.click())
            }
            ImportMsg::Files(files) => {
                let link = self.link.clone();
                spawn_local(async move { link.send_message(ImportMsg::Read(read(files).await)) });
            }
            ImportMsg::Read(Ok(texts)) => self.import(texts),
            ImportMsg::Read(Err(why)) => self.refuse(why),
            ImportMsg::Pasted(text) => match Link::decode(&text) {
                _ if text.trim().contains(' ') => self.import(vec![("Pasted".into(), text)]),
                Ok(Some(Link { source, place })) => self.open(source, place),
                Ok(None) => self.notify("That is not a link, a document, a model or a formula."),
                Err(why) => self.notify(why),
            },
        }
    }

    fn refuse(&mut self, why: String) {
        self.chrome.dialog = Some(Dialog::Refusal("That could not be opened".into(), why));
    }

    fn import(&mut self, texts: Vec<(String, String)>) {
        let files: Vec<File> =
            texts.into_iter().map(|(name, text)| File::new(&name, text)).collect();
        if files.is_empty() {
            return;
        }
        self.chrome.dialog = None;
        let before = self.workspace().text().clone();
        let import = self.documents.gathering.plan(self.workspace(), files);
        let (files, base) = (&import.files, if import.joins { &*before } else { "" });
        let show = |Located { file, diagnostic }: &Located| match file {
            Some(index) => diagnostic.render(&files[*index].name, &files[*index].text),
            None => diagnostic.render("this document", base),
        };
        let imported = match assemble(base, files, None) {
            Ok(imported) => imported,
            Err(error) => return self.refuse(show(&error)),
        };
        if import.joins {
            self.change(|workspace| {
                workspace.set_text(imported.text, Origin::Gesture);
                workspace.choose_check(usize::MAX);
                Ok(())
            });
        } else {
            self.open(LinkSource::Text(imported.text), LinkPlace::default());
            self.keep_current();
        }
        let has_formula = files.iter().any(|file| file.content == Content::Formula);
        if has_formula && !self.actors.is_empty() && self.workspace().sheets().len() > 1 {
            let pairs: Vec<_> =
                self.actors.iter().map(|a| format!("`{}` over `{}`", a.name, a.model)).collect();
            self.notify(format!(
                "The traces range so: {}. Each model’s ⋯ menu can change that.",
                pairs.join(", ")
            ));
        }
        if !imported.warnings.is_empty() {
            let warnings = imported.warnings.iter().map(show).collect::<Vec<_>>().join("\n");
            self.chrome.dialog = Some(Dialog::Refusal("Opened, with a warning".into(), warnings));
        }
        let after = self.workspace().text().clone();
        self.documents.gathering.record(import, &before, after);
    }
}
