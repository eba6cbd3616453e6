//! The document's text: a plain text area, over a coloured copy of it.

use crate::base::Diagnostic;
use crate::page::ui::state::{DocumentMsg, PageMsg};
use crate::page::ui::widgets::highlighted;
use std::rc::Rc;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

/// Past this, colouring would slow typing down.
const LONGEST_COLOURED: usize = 40_000;
/// Past this, a browser takes seconds to lay the text out, so it is shown only on request.
const LONGEST_SHOWN: usize = 500_000;

#[derive(Properties, PartialEq)]
pub struct TextPaneProps {
    pub text: Rc<str>,
    pub diagnostics: Vec<Diagnostic>,
    pub is_shown: bool,
    /// When it changes, the field is set back to the text.
    pub refusals: usize,
    pub dispatch: Callback<PageMsg>,
}

#[component]
pub fn TextPane(
    TextPaneProps { text, diagnostics, is_shown, dispatch, .. }: &TextPaneProps,
) -> Html {
    let is_wanted = use_state(|| false);
    if text.len() > LONGEST_SHOWN && !(*is_wanted && *is_shown) {
        return html! {
            <div class="pane">
                <p>{ format!("This text is {:.1} MB long, and editing it here will be slow.", text.len() as f64 / 1e6) }</p>
                <button class="outlined" onclick={move |_| is_wanted.set(true)}>{ "Show it anyway" }</button>
            </div>
        };
    }
    let oninput = dispatch.reform(|event: InputEvent| {
        DocumentMsg::Text(event.target_unchecked_into::<HtmlTextAreaElement>().value()).into()
    });
    let is_coloured = *is_shown && text.len() <= LONGEST_COLOURED;
    html! {
        <div class="editor">
            <div class={if is_coloured { "coloured" } else { "plain" }}>
                <div class="backdrop" aria-hidden="true">if is_coloured { { highlighted(text, diagnostics) } }</div>
                <textarea id="text" aria-label="Document text" value={AttrValue::Rc(text.clone())} {oninput}
                    spellcheck="false" autocapitalize="off" autocomplete="off" />
            </div>
        </div>
    }
}
