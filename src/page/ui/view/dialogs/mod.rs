//! The one modal dialog, and what it can show: the gallery, recent documents, help, the grammar,
//! templates, the form for an exercise, or a link to share. Read [`dialog`] first.

mod gallery;
mod grammar;
mod handout;
mod help;
mod share;
mod templates;

use crate::page::editor::Handout;
use crate::page::ui::browser::storage::{self, Autosave};
use crate::page::ui::state::*;
use crate::page::ui::widgets::{Icon, icon_button};
use gallery::Gallery;
use handout::HandoutForm;
use share::{HandIn, Share};
use templates::Templates;
use wasm_bindgen::JsValue;
use web_sys::Element;
use yew::prelude::*;

pub fn dialog(page: &PageState) -> Html {
    let (heading, class, content) = match &page.ui.dialog {
        None => ("", "", html!()),
        Some(Dialog::Gallery(search)) => {
            let current = page.documents.current.example.map(|example| example.name);
            (
                "Examples",
                "broad tall",
                html! { <Gallery search={*search} {current} dispatch={page.dispatch.clone()} /> },
            )
        }
        Some(Dialog::Handout) => {
            let (text, first) =
                (page.workspace().text().clone(), Handout::of(page.workspace().document()));
            // The key starts it afresh if another tab changes the document.
            let key = text.clone();
            (
                "Make an exercise",
                "",
                html! { <HandoutForm {key} {text} {first} dispatch={page.dispatch.clone()} /> },
            )
        }
        Some(Dialog::Recent) => ("Recent documents", "", recent(page)),
        Some(Dialog::Help) => ("Help", "broad", help::help()),
        Some(Dialog::Grammar) => ("Formulas", "broad", grammar::grammar()),
        Some(Dialog::Templates) => {
            let (vocabularies, has_formula) =
                (page.vocabularies(), !page.workspace().formula_line().is_empty());
            (
                "Templates",
                "broad",
                html! { <Templates {vocabularies} {has_formula} dispatch={page.dispatch.clone()} /> },
            )
        }
        Some(Dialog::Share { address, is_copied, is_hand_in }) => {
            let address = address.clone();
            if *is_hand_in {
                let marks =
                    page.marks().and_then(|marks| marks.as_deref().ok()).unwrap_or_default();
                let (met, of) = (marks.iter().filter(|it| it.is_met()).count(), marks.len());
                let save = page.callback(UiMsg::HandInFile);
                (
                    "Hand in",
                    "",
                    html! { <HandIn {address} is_copied={*is_copied} {met} {of} {save} /> },
                )
            } else {
                let save = page.sends(Export::Document);
                ("Share", "", html! { <Share {address} is_copied={*is_copied} {save} /> })
            }
        }
        Some(Dialog::Refusal(heading, why)) => {
            (heading.as_str(), "broad", html! { <pre class="refusal">{ why }</pre> })
        }
    };
    let close = || UiMsg::Dialog(None);
    // A click lands on the dialog itself only where it is the backdrop.
    let onclick = page.filter(move |event: MouseEvent| {
        (event.target_dyn_into::<Element>()?.tag_name() == "DIALOG").then(close)
    });
    html! {
        <dialog {class} aria-label={heading.to_owned()} oncancel={page.sends(close())} {onclick}>
            if page.ui.dialog.is_some() {
                <div class="dialog-heading"><h2>{ heading }</h2>{ icon_button(Icon::CLOSE, "Close", page.sends(close())) }</div>
                <div class="dialog-body" tabindex="0">{ content }</div>
            }
        </dialog>
    }
}

fn recent(page: &PageState) -> Html {
    let entries = storage::recent();
    let entry = |(place, (id, Autosave { title, saved, .. })): (usize, &(String, Autosave))| {
        let older_namesakes =
            entries[place + 1..].iter().filter(|(_, it)| it.title == *title).count();
        let when = js_sys::Date::new(&(*saved).into());
        let when = String::from(when.to_locale_string("default", &JsValue::UNDEFINED));
        let forget = (*id != page.documents.current.id)
            .then(|| page.sends(NavigationMsg::ForgetRecent(id.clone())));
        html! {
            <li key={id.clone()}>
                <button onclick={page.sends(NavigationMsg::OpenRecent(id.clone()))}>
                    <span>{ if title.is_empty() { "Untitled" } else { title } }if older_namesakes > 0 { { format!(" ({})", older_namesakes + 1) } }</span><small>{ when }</small>
                </button>
                { icon_button(Icon::TRASH, "Delete from this browser", forget) }
            </li>
        }
    };
    html! { <>
        <p>{ "Whatever you change is saved in this browser as you go. Safari may clear it after a week \
              without a visit, so keep what matters as a file or a link." }</p>
        <ul class="recent">{ for entries.iter().enumerate().map(entry) }</ul>
    </> }
}
