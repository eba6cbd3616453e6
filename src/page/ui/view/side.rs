//! The tabs beside the drawings.

use super::{encoding::encoding, held::held, text_pane::TextPane, why};
use crate::page::ui::app::{App, ChromeMsg, Tab};
use yew::prelude::*;

pub fn side(app: &App) -> Html {
    let chosen = if app.chrome.presenting { Tab::Why } else { app.chrome.tab };
    let tab = |tab: Tab, label: &'static str| {
        html! {
            <button role="tab" aria-selected={(tab == chosen).to_string()} onclick={app.sends(ChromeMsg::Tab(tab))}>{ label }</button>
        }
    };
    let diagnostics = app.diagnostics();
    html! {
        <section class="side" aria-label="Details">
            <div class="tabs" role="tablist">{ tab(Tab::Why, "Why") }{ tab(Tab::Text, "Text") }{ tab(Tab::Encoding, "Encoding") }</div>
            if chosen == Tab::Why {
                <div class="pane why" role="tabpanel" aria-label="Why" tabindex="0">{ held(app.checking.is_just_begun(), || why::why(app, &diagnostics)) }</div>
            }
            if chosen == Tab::Encoding {
                <div class="pane encoding" role="tabpanel" aria-label="Encoding">{ encoding(app) }</div>
            }
            <div class="text-pane" role="tabpanel" aria-label="Text" hidden={chosen != Tab::Text}>
                <TextPane text={app.workspace().text().clone()} diagnostics={diagnostics.clone()}
                    is_shown={chosen == Tab::Text} dispatch={app.dispatch.clone()} />
                if chosen == Tab::Text && !diagnostics.is_empty() {
                    <div class="problems">{ for diagnostics.iter().map(|each| why::problem(app, each, false)) }</div>
                }
            </div>
        </section>
    }
}
