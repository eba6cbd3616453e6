//! The page's markup. Views draw the state and dispatch messages; they compute nothing of note.

mod choice;
mod dialogs;
mod encoding;
mod formula_bar;
mod header;
mod held;
mod help;
mod highlighted;
mod icons;
mod matrix;
mod menu;
mod prose;
mod question;
mod share;
mod side;
mod stage;
mod text_pane;
mod timeline;
mod transport;
mod typeset;
mod verdict;
mod why;

pub use icons::{Icon, icon_button};

use super::app::{App, ChromeMsg, Export, Tab};
use held::held;
pub use prose::sentence;
use yew::prelude::*;

const TRACE_COLOURS: usize = 6;

/// The class that gives a trace its colour.
pub fn trace_class(trace: usize) -> String {
    format!("trace-{}", trace % TRACE_COLOURS)
}

pub fn page(app: &App) -> Html {
    let glide = app.watching.player.step_milliseconds() * 0.45;
    html! {
        <div class={classes!("page", app.chrome.presenting.then_some("presenting"))} style={format!("--glide:{glide:.0}ms")}>
            { header::header(app) }
            if app.documents.cannot_save {
                <p class="banner" role="alert">
                    { "This browser’s storage is full or switched off, so your work is not being saved here. " }
                    <button onclick={app.sends(Export::Document)}>{ "Save it as a file" }</button>
                </p>
            }
            <main class={classes!((app.chrome.tab == Tab::Text).then_some("with-text"))}>
                { question::question(app) }
                { held(app.checking.holds_typing(), || stage::stage(app)) }
                <section class="playback" aria-label="Playback">
                    <div class="controls">{ held(app.checking.is_just_begun(), || transport::transport(app)) }</div>
                    { held(app.checking.is_just_begun(), || timeline::timeline(app)) }
                </section>
                { held(app.checking.holds_typing(), || side::side(app)) }
                <div class="notices" aria-live="polite">
                    if let Some((notice, _)) = &app.chrome.notice {
                        <p><span>{ sentence(notice) }</span>{ icon_button(Icon::Close, "Dismiss", app.sends(ChromeMsg::DismissNotice)) }</p>
                    }
                </div>
            </main>
            { dialogs::dialog(app) }
        </div>
    }
}
