//! The bar at the top.

use super::{
    Icon, icon_button,
    menu::{Menu, item},
};
use crate::page::{
    editor::{Edit, Field},
    service::PeerFormat,
    ui::app::{App, ChromeMsg, Dialog, DocumentMsg, Export, ImportMsg},
};
use web_sys::HtmlInputElement;
use yew::prelude::*;

pub fn header(app: &App) -> Html {
    let workspace = app.workspace();
    let shows = |dialog| app.sends(ChromeMsg::Dialog(Some(dialog)));
    let (theme_icon, theme_label) =
        if app.chrome.is_dark { (Icon::Sun, "Light theme") } else { (Icon::Moon, "Dark theme") };
    let theme = icon_button(theme_icon, theme_label, app.sends(ChromeMsg::SwitchTheme));
    let share = html! { <button class="primary" onclick={app.sends(ChromeMsg::Share)}>{ "Share" }</button> };
    if app.chrome.presenting {
        return html! {
            <header>
                <h1 class="title">{ if workspace.title().is_empty() { "Lockstep" } else { workspace.title() } }</h1>
                { super::why::tour_link(app) }{ theme }{ share }
                { icon_button(Icon::Close, "Stop presenting", app.sends(ChromeMsg::Present(false))) }
            </header>
        };
    }
    let retitle = app.link.callback(|event: InputEvent| {
        DocumentMsg::Typed(
            Field::Title,
            Edit::Title(event.target_unchecked_into::<HtmlInputElement>().value()),
        )
    });
    let history = workspace.history();
    let exports = |label, format| item(label, app.sends(format));
    html! {
        <header>
            <h1 class="brand"><img src="icon.svg" alt="" width="24" height="24" /><span>{ "Lockstep" }</span></h1>
            <button onclick={shows(Dialog::Gallery)}>{ "Examples" }</button>
            <button onclick={app.sends(DocumentMsg::New)}>{ "New" }</button>
            <Menu label="Open" face={html! { <>{ "Open" }{ Icon::Down.svg() }</> }}>
                { item("Open files…", app.sends(ImportMsg::Browse)) }
                { item("Recent documents…", shows(Dialog::Recent)) }
            </Menu>
            <input class="title" aria-label="Title" placeholder="Untitled" value={workspace.title().to_owned()} oninput={retitle} />
            { icon_button(Icon::Undo, "Undo", history.can_undo().then(|| app.sends(DocumentMsg::Undo))) }
            { icon_button(Icon::Redo, "Redo", history.can_redo().then(|| app.sends(DocumentMsg::Redo))) }
            <Menu label="Export" face={html! { <>{ "Export" }{ Icon::Down.svg() }</> }}>
                { exports("Save as .lockstep", Export::Document) }
                <hr />
                { exports("Picture: SVG", Export::Svg) }
                { exports("Picture: PNG", Export::Png) }
                { exports("LaTeX: TikZ", Export::Tikz) }
                { exports("Graphviz: DOT", Export::Dot) }
                <hr />
                { exports("For NuSMV", Export::Peer(PeerFormat::Smv)) }
                { exports("For AutoHyper", Export::Peer(PeerFormat::AutoHyper)) }
            </Menu>
            <button class="wide-only" onclick={app.sends(ChromeMsg::Present(true))}>{ "Present" }</button>
            { share }{ theme }
            { icon_button(Icon::Help, "Help", shows(Dialog::Help)) }
            <input id="files" type="file" multiple=true hidden=true onchange={app.link.callback(ImportMsg::picked)} />
        </header>
    }
}
