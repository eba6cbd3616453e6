//! Files and text that are picked, dropped or pasted.

use crate::base::{joined, limits};
use crate::page::editor::{EditSource, PASTED};
use crate::page::ui::{browser, state::*};
use crate::reason::words::list_of;
use crate::text::formats::decode;
use crate::text::formats::import::{Content, File, Located, assemble};
use crate::text::formats::link::{Link, LinkPlace, LinkSource};
use js_sys::Uint8Array;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlInputElement;

async fn read(files: Vec<web_sys::File>) -> Result<Vec<File>, String> {
    let mut texts = Vec::new();
    for file in files {
        let name = file.name();
        if file.size() > limits::FILE_BYTES as f64 {
            let limit = limits::FILE_BYTES >> 20;
            return Err(format!("{name}: the file is past the limit of {limit} MiB"));
        }
        let bytes = JsFuture::from(file.array_buffer()).await;
        let bytes =
            bytes.map_err(|_| format!("{name}: the browser could not read it; is it a folder?"))?;
        let text =
            decode(&Uint8Array::new(&bytes).to_vec()).map_err(|why| format!("{name}: {why}"))?;
        texts.push(File::new(&name, text));
    }
    Ok(texts)
}

impl PageState {
    pub fn on_import(&mut self, message: ImportMsg) {
        match message {
            ImportMsg::Browse => {
                browser::find::<HtmlInputElement>("#files").iter().for_each(|picker| picker.click())
            }
            ImportMsg::Files(files) => {
                let done = self.callback(ImportMsg::Read);
                spawn_local(async move { done.emit(read(files).await) });
            }
            ImportMsg::Read(Ok(files)) => self.import(files),
            ImportMsg::Read(Err(why)) => self.refuse(why),
            ImportMsg::Pasted(text) => match Link::decode(&text) {
                _ if text.trim().contains(' ') => self.import(vec![File::new(PASTED, text)]),
                Ok(Some(Link { source, place })) => self.open(source, place),
                Ok(None) => self.notify("That is not a link, a document, a model or a formula."),
                Err(why) => self.notify(why),
            },
        }
    }

    fn refuse(&mut self, why: String) {
        self.ui.dialog = Some(Dialog::Refusal("That could not be opened".into(), why));
    }

    fn import(&mut self, files: Vec<File>) {
        if files.is_empty() {
            return;
        }
        self.ui.dialog = None;
        let Documents { imported, current, .. } = &mut self.documents;
        if let Some((text, names)) = imported.replace_models(&current.workspace, &files) {
            self.replace_text(text);
            let names = list_of(&names, |name| format!("`{name}`"), "and");
            return self.notify(format!(
                "Read {names} anew from the file. Undo brings back what was there."
            ));
        }
        let before = self.workspace().text().clone();
        let import = self.documents.imported.plan(self.workspace(), files);
        let (files, base) = (&import.files, if import.joins { &*before } else { "" });
        let show = |Located { file, diagnostic }: &Located| match file {
            Some(index) => diagnostic.render(&files[*index].name, &files[*index].text),
            None => diagnostic.render("this document", base),
        };
        let assembled = match assemble(base, files, None) {
            Ok(assembled) => assembled,
            Err(error) => return self.refuse(show(&error)),
        };
        if import.joins {
            self.change(|workspace| {
                workspace.set_text(assembled.text, EditSource::Gesture);
                workspace.choose_check(usize::MAX);
                Ok(())
            });
        } else {
            self.open(LinkSource::Text(assembled.text), LinkPlace::default());
            // Lists it under the recent documents, even though it is unchanged.
            self.documents.current.saved_text = "".into();
            self.save_soon();
        }
        let has_formula = files.iter().any(|file| file.content == Content::Formula);
        if has_formula && !self.traces.is_empty() && self.workspace().models().len() > 1 {
            let pairs = self.traces.iter().map(|it| format!("`{}` over `{}`", it.name, it.model));
            let pairs = joined(pairs, ", ");
            self.notify(format!(
                "The traces range so: {pairs}. Each model’s ⋯ menu can change that."
            ));
        }
        if !assembled.warnings.is_empty() {
            let warnings = joined(assembled.warnings.iter().map(show), "\n");
            self.ui.dialog = Some(Dialog::Refusal("Opened, with a warning".into(), warnings));
        }
        let after = self.workspace().text().clone();
        self.documents.imported.record(import, &before, after);
    }
}
