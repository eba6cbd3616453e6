//! Events of the whole page: shortcuts, history, and files that are dropped or pasted.

use super::browser::{self, files, storage};
use super::state::*;
use crate::page::editor::{BLANK, TextField};
use crate::page::files::is_foreign;
use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{
    ClipboardEvent, DragEvent, Event, HtmlElement, KeyboardEvent, MouseEvent, StorageEvent,
};
use yew::Callback;

const FIELDS: &str = "input:not([type=range]), textarea, select";

pub fn listen(dispatch: &Callback<PageMsg>) -> Vec<EventListener> {
    type PageHandler = fn(&Event) -> Option<PageMsg>;
    let translations: [(&str, PageHandler); 10] = [
        ("popstate", |_| Some(NavigationMsg::AddressChanged.into())),
        ("pagehide", |_| Some(SaveMsg::PageHidden.into())),
        ("visibilitychange", |_| Some(SaveMsg::PageHidden.into())),
        ("storage", |event| {
            let id = storage::id_of(&event.dyn_ref::<StorageEvent>()?.key()?)?.to_owned();
            Some(SaveMsg::SavedElsewhere(id).into())
        }),
        ("fullscreenchange", |_| {
            let has_left = browser::document().fullscreen_element().is_none();
            has_left.then(|| UiMsg::Present(false).into())
        }),
        ("keydown", |event| claim(event, shortcut(event.dyn_ref()?))),
        ("click", release_button),
        ("paste", |event| claim(event, paste(event.dyn_ref()?))),
        ("drop", |event| claim(event, dropped(event))),
        ("dragover", |event| {
            let kinds = event.dyn_ref::<DragEvent>()?.data_transfer()?.types();
            kinds.includes(&"Files".into(), 0).then(|| event.prevent_default());
            None
        }),
    ];
    let listen = |(kind, translate): (&'static str, PageHandler)| {
        let (dispatch, options) =
            (dispatch.clone(), EventListenerOptions::enable_prevent_default());
        EventListener::new_with_options(&browser::window(), kind, options, move |event| {
            if !event.default_prevented()
                && let Some(message) = translate(event)
            {
                dispatch.emit(message);
            }
        })
    };
    translations.map(listen).into()
}

fn claim(event: &Event, message: Option<PageMsg>) -> Option<PageMsg> {
    message.inspect(|_| event.prevent_default())
}

fn shortcut(event: &KeyboardEvent) -> Option<PageMsg> {
    if browser::is_within(event, "dialog[open], .state-fields, .own-undo") || event.alt_key() {
        return None;
    }
    let key = event.key().to_lowercase();
    if event.ctrl_key() || event.meta_key() {
        return match (key.as_str(), event.shift_key()) {
            ("z", false) => Some(DocumentMsg::Undo.into()),
            ("z", true) | ("y", false) => Some(DocumentMsg::Redo.into()),
            ("s", false) => Some(Export::Document.into()),
            ("o", false) => Some(ImportMsg::Browse.into()),
            _ => None,
        };
    }
    // A clicker goes on working after something was chosen from a list.
    let is_clicker = key.starts_with("page") && browser::is_within(event, "select");
    if (browser::is_within(event, FIELDS) && !is_clicker) || browser::is_within(event, ".menu-list")
    {
        return None;
    }
    Some(match key.as_str() {
        "arrowright" => PlaybackMsg::Forward.into(),
        "pagedown" => PlaybackMsg::Onward.into(),
        "arrowleft" => PlaybackMsg::Back.into(),
        "pageup" => PlaybackMsg::Backward.into(),
        "home" => PlaybackMsg::Seek(0).into(),
        "end" => PlaybackMsg::SeekEnd.into(),
        " " if !browser::is_within(event, "button, summary") => PlaybackMsg::Toggle.into(),
        "[" => PlaybackMsg::ChangeSpeed(0.5).into(),
        "]" => PlaybackMsg::ChangeSpeed(2.0).into(),
        "?" => UiMsg::Dialog(Some(Dialog::Help)).into(),
        "escape" => UiMsg::Present(false).into(),
        _ => return None,
    })
}

/// A button that was clicked with a pointer lets go of the focus, so that Space plays and pauses.
fn release_button(event: &Event) -> Option<PageMsg> {
    let focused: HtmlElement = browser::document().active_element()?.dyn_into().ok()?;
    let is_plain_button = focused.matches("button:not(dialog *, .menu *)").ok()?;
    if event.dyn_ref::<MouseEvent>()?.detail() > 0 && is_plain_button {
        let _ = focused.blur();
    }
    None
}

fn paste(event: &ClipboardEvent) -> Option<PageMsg> {
    let data = event.clipboard_data()?;
    let pasted = files(data.files());
    if !pasted.is_empty() {
        return Some(ImportMsg::Files(pasted).into());
    }
    let text = data.get_data("text/plain").ok().filter(|text| !text.trim().is_empty())?;
    let opens = !browser::is_within(event, FIELDS) || (replaces_all(event) && is_foreign(&text));
    let fields = [("#text", TextField::Text), ("#formula", TextField::Formula)];
    let field = fields.into_iter().find(|(selector, _)| browser::is_within(event, selector));
    opens.then(|| ImportMsg::Pasted(text, field.map(|it| it.1)).into())
}

/// Whether a paste would take the place of the whole formula, or of the whole text.
fn replaces_all(event: &Event) -> bool {
    let read = |name: &str| js_sys::Reflect::get(event.target()?.as_ref(), &name.into()).ok();
    let offset = |name| read(name)?.as_f64().map(|offset| offset as usize);
    let Some(text) = read("value").and_then(|value| value.as_string()) else { return false };
    let all = (Some(0), Some(text.encode_utf16().count()));
    browser::is_within(event, "#text, #formula")
        && (text == BLANK || (offset("selectionStart"), offset("selectionEnd")) == all)
}

fn dropped(event: &Event) -> Option<PageMsg> {
    let dropped = files(event.dyn_ref::<DragEvent>()?.data_transfer()?.files());
    (!dropped.is_empty()).then(|| ImportMsg::Files(dropped).into())
}
