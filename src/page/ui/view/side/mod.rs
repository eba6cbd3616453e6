//! The tabs beside the drawings: Why, Text and Encoding. Read `why.rs` first.

mod encoding;
mod matrix;
mod text_pane;
mod why;

pub use why::remedy;

use crate::page::ui::{state::*, widgets::freezable};
use encoding::encoding;
use text_pane::TextPane;
use yew::prelude::*;

pub fn side(page: &PageState) -> Html {
    let chosen = if page.ui.presenting { Tab::Why } else { page.ui.tab };
    let tab = |tab: Tab, label: &'static str| {
        html! {
            <button role="tab" aria-selected={(tab == chosen).to_string()} onclick={page.sends(UiMsg::Tab(tab))}>{ label }</button>
        }
    };
    let diagnostics = page.diagnostics();
    html! {
        <section class="side" aria-label="Details">
            if page.lists_moves_aside() { { super::moves::moves(page) } }
            <div class="tabs" role="tablist">{ tab(Tab::Why, "Why") }{ tab(Tab::Text, "Text") }{ tab(Tab::Encoding, "Encoding") }</div>
            if chosen == Tab::Why {
                <div class="pane why" role="tabpanel" aria-label="Why" tabindex="0">{ freezable(page.checking.freezes_witness(), || why::why(page, &diagnostics)) }</div>
            }
            if chosen == Tab::Encoding {
                <div class="pane encoding" role="tabpanel" aria-label="Encoding">{ encoding(page) }</div>
            }
            <div class="text-pane" role="tabpanel" aria-label="Text" hidden={chosen != Tab::Text}>
                <TextPane text={page.workspace().text().clone()} diagnostics={diagnostics.clone()}
                    refusals={page.ui.refusals} is_shown={chosen == Tab::Text} dispatch={page.dispatch.clone()} />
                if chosen == Tab::Text && !diagnostics.is_empty() {
                    <div class="problems">{ for diagnostics.iter().map(|each| why::problem(page, each, false)) }</div>
                }
            </div>
        </section>
    }
}
