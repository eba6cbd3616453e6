//! The page's markup. Views draw the state and dispatch messages; they compute nothing of note.
//! Each file or folder is one region of the page. Read [`whole_page`] first, which lists them.

mod code;
mod dialogs;
mod header;
mod moves;
mod question;
mod side;
mod slider;
mod stage;
mod task;
mod timeline;
mod transport;
mod typeset;

use super::{state::*, widgets::*};
use yew::prelude::*;

pub fn whole_page(page: &PageState) -> Html {
    let glide = page.playback.player.step_milliseconds() * 0.45;
    // Most events have no tip and replace none, and those must not redraw the page.
    let tip_of = |event: &Event| {
        Some(Tip::of(event)).filter(|it| it.is_some() || Tip::is_shown()).map(UiMsg::Tip)
    };
    let onpointerover = page.filter(move |event: PointerEvent| tip_of(&event));
    let onfocusin = page.filter(move |event: FocusEvent| tip_of(&event));
    let onkeydown = page.filter(|event: KeyboardEvent| {
        (event.key() != "Tab" && Tip::is_shown()).then_some(UiMsg::Tip(None))
    });
    let onwheel = page.filter(|_: WheelEvent| Tip::is_shown().then_some(UiMsg::Tip(None)));
    html! {
        <div class={classes!("page", page.ui.presenting.then_some("presenting"))} style={format!("--glide:{glide:.0}ms")}
            {onpointerover} {onfocusin} {onkeydown} {onwheel}>
            { header::header(page) }
            if page.documents.cannot_save {
                <p class="banner" role="alert">
                    { "This browser’s storage is full or switched off, so your work is not being saved here. " }
                    <button onclick={page.sends(Export::Document)}>{ "Save it as a file" }</button>
                </p>
            }
            { task::task(page) }
            <main class={classes!((page.ui.tab != Tab::Why).then_some("with-wide-side"), page.is_table_large().then_some("with-large-table"))}>
                { question::question(page) }
                { freezable(page.checking.freezes_drawings(), || stage::stage(page)) }
                <section class="playback" aria-label="Playback">
                    <div class="controls">{ freezable(page.checking.freezes_witness(), || transport::transport(page)) }</div>
                    { freezable(page.checking.freezes_witness(), || timeline::timeline(page)) }
                </section>
                { freezable(page.checking.freezes_drawings(), || side::side(page)) }
                <div class="notices" aria-live="polite">
                    if let Some((notice, _)) = &page.ui.notice {
                        <p><span>{ sentence(notice) }</span>{ icon_button(Icon::CLOSE, "Dismiss", page.sends(UiMsg::DismissNotice)) }</p>
                    }
                </div>
            </main>
            // An `if` keeps its place when empty. A bare `Option` would shift, and so rebuild, all before it.
            if let Some(tip) = &page.ui.tip { { tip.view() } }
            { dialogs::dialog(page) }
        </div>
    }
}
