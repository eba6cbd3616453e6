//! The bar at the top.

use crate::page::editor::{Edit, TextField};
use crate::page::ui::browser::{field, files};
use crate::page::ui::{state::*, widgets::*};
use crate::text::formats::export::ExportFormat;
use yew::prelude::*;

pub fn header(page: &PageState) -> Html {
    let workspace = page.workspace();
    let shows = |dialog| page.sends(UiMsg::Dialog(Some(dialog)));
    let (theme_icon, theme_label) =
        if page.ui.is_dark { (Icon::SUN, "Light theme") } else { (Icon::MOON, "Dark theme") };
    let theme = icon_button(theme_icon, theme_label, page.sends(UiMsg::SwitchTheme));
    let share =
        html! { <button class="primary" onclick={page.sends(UiMsg::Share)}>{ "Share" }</button> };
    if page.ui.presenting {
        return html! {
            <header>
                <h1 class="title">{ if workspace.title().is_empty() { "Lockstep" } else { workspace.title() } }</h1>
                { theme }{ share }
                { icon_button(Icon::CLOSE, "Stop presenting", page.sends(UiMsg::Present(false))) }
            </header>
        };
    }
    let retitle = page.callback(|event: InputEvent| {
        DocumentMsg::Typed(TextField::Title, Edit::Title(field(&event).value()))
    });
    let picked = page.callback(|event: Event| {
        let picker = field(&event);
        let picked = files(picker.files());
        // Else picking the same file again would be no change.
        picker.set_value("");
        ImportMsg::Files(picked)
    });
    let history = workspace.history();
    let exports = |label, format| item(label, page.sends(format));
    html! {
        <header>
            <h1 class="brand"><img src="icon.svg" alt="" width="24" height="24" /><span>{ "Lockstep" }</span></h1>
            <button onclick={shows(Dialog::Gallery(""))}>{ "Examples" }</button>
            <button onclick={page.sends(NavigationMsg::New)}>{ "New" }</button>
            <Menu label="Open" face={html! { <>{ "Open" }{ Icon::DOWN.svg() }</> }}>
                { item("Open files…", page.callback(|_| ImportMsg::Browse)) }
                { item("Recent documents…", shows(Dialog::Recent)) }
            </Menu>
            <input class="title" aria-label="Title" placeholder="Untitled" value={workspace.title().to_owned()} oninput={retitle} />
            { icon_button(Icon::UNDO, "Undo", history.can_undo().then(|| page.sends(DocumentMsg::Undo))) }
            { icon_button(Icon::REDO, "Redo", history.can_redo().then(|| page.sends(DocumentMsg::Redo))) }
            <Menu label="Export" face={html! { <>{ "Export" }{ Icon::DOWN.svg() }</> }}>
                { exports("Save as .lockstep", Export::Document) }
                { item("Make an exercise…", shows(Dialog::Handout)) }
                <hr />
                // It leaves the menu open, for the format to be chosen next.
                <button role="menuitemcheckbox" tabindex="-1" aria-checked={page.ui.exports_summary.to_string()}
                    onclick={page.callback(|event: MouseEvent| { event.stop_propagation(); UiMsg::SwitchSummary })}>
                    { "With formula, verdict and timeline" }
                </button>
                { exports("Picture: SVG", Export::Svg) }
                { exports("Picture: PNG", Export::Png) }
                { exports("LaTeX: TikZ", Export::Tikz) }
                { exports("Graphviz: DOT", Export::Dot) }
                <hr />
                { exports("Values: CSV", Export::Csv) }
                { exports("For NuSMV", Export::Peer(ExportFormat::NuSmv)) }
                { exports("For AutoHyper", Export::Peer(ExportFormat::AutoHyper)) }
            </Menu>
            <button onclick={page.sends(UiMsg::Present(true))}>{ "Present" }</button>
            { share }{ theme }
            { icon_button(Icon::HELP, "Help", shows(Dialog::Help)) }
            <input id="files" type="file" multiple=true hidden=true onchange={picked} />
        </header>
    }
}
