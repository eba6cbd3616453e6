//! Files and text that are picked, dropped or pasted.

use crate::base::{joined, limits};
use crate::page::editor::{Edit, EditSource, TextField};
use crate::page::files::{FileJob, FileReply, Import, ImportOutcome, PASTED};
use crate::page::ui::{browser, state::*, worker};
use crate::reason::words::list_of;
use crate::text::formats::decode;
use crate::text::formats::import::{Content, File};
use crate::text::formats::link::Link;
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
        if matches!(message, ImportMsg::Done(..)) {
            self.documents.pending_imports -= 1;
        }
        match message {
            ImportMsg::Browse => {
                browser::find::<HtmlInputElement>("#files").iter().for_each(|picker| picker.click())
            }
            ImportMsg::Files(files) => {
                let done = self.callback(ImportMsg::Read);
                spawn_local(async move { done.emit(read(files).await) });
            }
            ImportMsg::Read(Ok(files)) => self.import(files, None),
            ImportMsg::Read(Err(why)) => self.refuse(why),
            // The document has changed meanwhile, so the files are read against it anew.
            ImportMsg::Done(pending, _) if pending.text != *self.workspace().text() => {
                self.import(pending.files, pending.field)
            }
            ImportMsg::Done(_, Ok(import)) => self.finish_import(import),
            ImportMsg::Done(mut pending, Err(why)) => {
                match pending.field.zip(pending.files.pop()) {
                    Some((TextField::Text, file)) => self.on_document(DocumentMsg::Text(file.text)),
                    Some((field, file)) => {
                        self.on_document(DocumentMsg::Typed(field, Edit::Formula(file.text)))
                    }
                    None => self.refuse(why),
                }
            }
            ImportMsg::Pasted(text, field) => match Link::decode(&text) {
                _ if text.trim().contains(' ') => self.import(vec![File::new(PASTED, text)], field),
                Ok(Some(Link { source, place })) => self.open(source, place),
                Ok(None) => self.notify("That is not a link, a document, a model or a formula."),
                Err(why) => self.notify(why),
            },
        }
    }

    fn refuse(&mut self, why: String) {
        self.ui.dialog = Some(Dialog::Refusal("That could not be opened".into(), why));
    }

    fn import(&mut self, files: Vec<File>, field: Option<TextField>) {
        self.ui.dialog = None;
        match &files[..] {
            [] => {}
            [File { content: Content::Document, text, .. }] => self.open_unsaved(text.clone()),
            _ => {
                let (text, check) =
                    (self.workspace().text().clone(), self.workspace().check_index());
                let earlier = self.documents.imported.clone();
                let job = FileJob::Import {
                    files: files.clone(),
                    earlier,
                    text: text.to_string(),
                    check,
                };
                let (pending, dispatch) =
                    (PendingImport { files, text, field }, self.dispatch.clone());
                self.documents.pending_imports += 1;
                spawn_local(async move {
                    let outcome = match worker::files::ask(job).await {
                        Ok(FileReply::Import(outcome)) => outcome,
                        other => Err(other.err().unwrap_or_default()),
                    };
                    dispatch.emit(ImportMsg::Done(pending.into(), outcome).into());
                });
            }
        }
    }

    fn finish_import(&mut self, Import { outcome, text, has_formula, warnings, files }: Import) {
        if outcome != ImportOutcome::NewDocument
            && let Err(refusal) = self.workspace().permits(&text)
        {
            return self.notify(refusal);
        }
        match outcome {
            ImportOutcome::NewDocument => self.open_unsaved(text),
            ImportOutcome::Added => self.change(|workspace| {
                let first_new = workspace.document().checks.len();
                workspace.set_text(text, EditSource::Gesture);
                workspace.choose_check(first_new);
                Ok(())
            }),
            ImportOutcome::Replaced(names) => {
                let (names, is_same) = (
                    list_of(&names, |name| format!("`{name}`"), "and"),
                    text == **self.workspace().text(),
                );
                self.replace_text(text);
                self.notify(match is_same {
                    true => format!("Read {names} again, with no change."),
                    false => format!("Replaced {names} from the file. Undo goes back; a file of another name would be another model."),
                });
            }
        }
        if has_formula && !self.traces.is_empty() && self.workspace().models().len() > 1 {
            let pairs = self.traces.iter().map(|it| format!("`{}` over `{}`", it.name, it.model));
            let pairs = joined(pairs, ", ");
            self.notify(format!(
                "The traces range so: {pairs}. Each model’s ⋯ menu can change that."
            ));
        }
        if !warnings.is_empty() {
            self.ui.dialog = Some(Dialog::Refusal("Opened, with a warning".into(), warnings));
        }
        self.documents.imported = files;
    }
}
