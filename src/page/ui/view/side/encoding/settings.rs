//! The choice of engine and prophecy.

use crate::page::editor::Edit;
use crate::page::ui::{browser::field, state::*};
use yew::prelude::*;

const ENGINES: [(&str, &str); 4] = [
    ("auto", "The fastest verdict, and a witness from the SAT solver where it can give one"),
    ("paper", "The paper’s encodings as printed, on the SAT solver alone"),
    ("sat", "The paper’s encodings, pruned by graph searches"),
    ("exact", "No SAT solver"),
];

pub fn settings(page: &PageState) -> Html {
    let workspace = page.workspace();
    let Some(check) = workspace.check() else {
        return html! { <p>{ "There is no formula yet." }</p> };
    };
    let written = |line| workspace.setting_line(line).unwrap_or("auto".into());
    let engine = written(check.engine.as_ref().map(|line| line.span)).to_lowercase();
    let prophecy = written(check.prophecy.as_ref().map(|line| line.span));
    let chip = |label: &'static str, title: &'static str, current: &str, edit: fn(_) -> Edit| {
        html! {
            <button class="chip" {title} aria-pressed={(label == current).to_string()}
                onclick={page.sends(edit(label.into()))}>{ label }</button>
        }
    };
    let onchange = page.callback(|event: Event| Edit::Prophecy(field(&event).value()));
    let custom =
        if matches!(prophecy.as_str(), "auto" | "none") { String::new() } else { prophecy.clone() };
    html! { <>
        <div class="setting" role="group" aria-label="Engine">
            <span>{ "Engine" }</span>{ for ENGINES.map(|(label, title)| chip(label, title, &engine, Edit::Engine)) }
        </div>
        <div class="setting" role="group" aria-label="Prophecy">
            <span>{ "Prophecy" }</span>
            { chip("auto", "The least lookahead that gives a simulation", &prophecy, Edit::Prophecy) }
            { chip("none", "No lookahead", &prophecy, Edit::Prophecy) }
            <span class="grows">
                <input key={custom.clone()} class="own-undo" aria-label="Lookahead" placeholder="or: X X a" ~defaultValue={custom} {onchange} spellcheck="false" />
            </span>
        </div>
    </> }
}
