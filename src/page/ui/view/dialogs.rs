//! The one modal dialog, and the gallery and the list of recent documents that it can show.

use super::{Icon, help::help, icon_button, share::Share};
use crate::{
    page::ui::{
        app::{App, ChromeMsg, Dialog, DocumentMsg, Export},
        storage::{self, Autosave},
    },
    text::{
        document::{Lexer, TokenKind},
        formats::gallery::{EXAMPLES, Example},
    },
};
use wasm_bindgen::JsValue;
use web_sys::Element;
use yew::prelude::*;

pub fn dialog(app: &App) -> Html {
    let (heading, class, content) = match &app.chrome.dialog {
        None => ("", "", Html::default()),
        Some(Dialog::Gallery) => ("Examples", "broad", gallery(app)),
        Some(Dialog::Recent) => ("Recent documents", "", recent(app)),
        Some(Dialog::Help) => ("Help", "broad", help()),
        Some(Dialog::Share { address, is_copied }) => {
            let save = app.sends(Export::Document);
            (
                "Share",
                "",
                html! { <Share address={address.clone()} is_copied={*is_copied} {save} /> },
            )
        }
        Some(Dialog::Refusal(heading, why)) => {
            (heading.as_str(), "broad", html! { <pre class="refusal">{ why }</pre> })
        }
    };
    let close = || ChromeMsg::Dialog(None);
    // A click lands on the dialog itself only where it is the backdrop.
    let onclick = app.link.batch_callback(move |event: MouseEvent| {
        event
            .target_dyn_into::<Element>()
            .filter(|target| target.tag_name() == "DIALOG")
            .map(|_| close().into())
    });
    html! {
        <dialog {class} aria-label={heading.to_owned()} oncancel={app.sends(close())} {onclick}>
            if app.chrome.dialog.is_some() {
                <div class="dialog-heading"><h2>{ heading }</h2>{ icon_button(Icon::Close, "Close", app.sends(close())) }</div>
                <div class="dialog-body" tabindex="0">{ content }</div>
            }
        </dialog>
    }
}

fn gallery(app: &App) -> Html {
    let entry = |example: &'static Example| {
        let title = Lexer::new(example.text).find(|token| token.kind == TokenKind::Quoted);
        let is_current =
            app.documents.current.example.is_some_and(|current| current.name == example.name);
        html! {
            <li><button data-example={example.name} aria-current={is_current.then_some("true")}
                onclick={app.sends(DocumentMsg::OpenExample(example))}>{ title.map(|title| title.name().into_owned()) }</button></li>
        }
    };
    html! {
        <div class="gallery">
            for group in EXAMPLES.chunk_by(|a, b| a.group == b.group) {
                <section><h3>{ group[0].group }</h3><ul>{ for group.iter().map(entry) }</ul></section>
            }
        </div>
    }
}

fn recent(app: &App) -> Html {
    let entries = storage::recent();
    let entry = |(id, Autosave { title, saved, .. }): &(String, Autosave)| {
        let when = String::from(
            js_sys::Date::new(&(*saved).into()).to_locale_string("default", &JsValue::UNDEFINED),
        );
        let forget = (*id != app.documents.current.id)
            .then(|| app.sends(DocumentMsg::ForgetRecent(id.clone())));
        html! {
            <li key={id.clone()}>
                <button onclick={app.sends(DocumentMsg::OpenRecent(id.clone()))}>
                    <span>{ if title.is_empty() { "Untitled" } else { title } }</span><small>{ when }</small>
                </button>
                { icon_button(Icon::Trash, "Delete from this browser", forget) }
            </li>
        }
    };
    html! { <>
        <p>{ "Whatever you change is saved in this browser as you go, and stays until you delete it." }</p>
        <ul class="recent">{ for entries.iter().map(entry) }</ul>
    </> }
}
