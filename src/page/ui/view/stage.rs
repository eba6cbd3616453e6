//! The drawings, each in a panel with a heading.

use super::{
    Icon,
    menu::{Menu, item},
    trace_class,
};
use crate::{
    figure::Rect,
    logic::print_name,
    page::{
        editor::{Arrangement, Edit},
        playback::{Subject, sign},
        ui::{
            app::{App, CheckMsg, DocumentMsg, Panel, WatchMsg},
            browser,
            canvas::Canvas,
        },
    },
};
use std::rc::Rc;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// A small figure may be this much larger than its neighbours, where it has the room.
const SCALE_LATITUDE: f64 = 1.15;

const UNREAD: &str = "There is no drawing until this model has been read.";
const UNFORETOLD: &str = "The prophecy is drawn once there is a verdict.";

pub fn stage(app: &App) -> Html {
    let (workspace, moment, panels) = (app.workspace(), app.moment(), app.panels());
    let (is_stale, presenting) = (workspace.is_stale(), app.chrome.presenting);
    let propositions = Rc::new(workspace.suggested_propositions());
    let arrangement = app.arrangement(&panels);
    let shared_zoom = arrangement.as_ref().map_or(1.0, |each| each.zoom * SCALE_LATITUDE);
    let most_zoom = shared_zoom.clamp(1.0, app.most_zoom());
    let view = |(index, panel): (usize, &Panel)| {
        let key = format!("{} {:?}", app.documents.opened, panel.sheet);
        let editable = panel.is_own && !is_stale && !presenting && app.watching.game.is_none();
        let place = arrangement.as_ref().map(|arrangement| arrangement.panels[index]);
        let is_cornered =
            place.is_some_and(|place| place.y == 0.0 && place.x + place.width > 0.999);
        let style = arrangement.as_ref().map(|Arrangement { panels, figures, .. }| {
let (Rect { x, y, width, height }, figure) = (panels[index], figures[index]);
format!("--left:{x:.4};--top:{y:.4};--width:{width:.4};--height:{height:.4};--figure-width:{:.0};--figure-height:{:.0}", figure.x, figure.y)
});
        let class = classes!(
            "panel",
            panel.sheet.is_none().then_some("derived"),
            is_cornered.then_some("cornered")
        );
        html! {
            <section {key} {class} {style}>
                { heading(app, panel) }
                // The canvas outlives its figures, since making one anew costs the browser a layout.
                <Canvas board={panel.board.clone().unwrap_or_default()} {index} {editable} {most_zoom} overlay={moment.overlay(&panel.subject)}
                        label={format!("Drawing of {}", panel.title)} model={panel.sheet.map(|_| panel.title.clone())}
                        propositions={propositions.clone()} events={app.canvas_events.clone()} />
                if panel.board.is_none() {
                    <p class="canvas-hint waiting">{ if panel.sheet.is_some() { UNREAD } else { UNFORETOLD } }</p>
                }
            </section>
        }
    };
    html! {
        <section class={classes!("stage", is_stale.then_some("stale"))} aria-label="Drawings">
            <div class={classes!("panels", arrangement.is_some().then_some("arranged"))}>{ for panels.iter().enumerate().map(view) }</div>
            if is_stale {
                <p class="stale-mark">{ "Out of date: the text has an error" }</p>
            } else if !presenting {
                <button class="add-model" aria-label="Add a model" title="Add a model"
                    onclick={app.sends(DocumentMsg::Edit(Edit::AddModel))}>{ Icon::Plus.svg() }if panels.len() < 3 { { "Model" } }</button>
            }
        </section>
    }
}

fn heading(app: &App, panel: &Panel) -> Html {
    let actors = app
        .actors
        .iter()
        .enumerate()
        .filter(|(_, actor)| panel.sheet.is_some() && actor.model == panel.title);
    let traces = actors.map(|(trace, actor)| html! {
        <span class={classes!("trace-chip", trace_class(trace))}>{ sign(actor.quantifier) }{ " " }{ &actor.name }</span>
    });
    let model = panel.sheet.filter(|_| !app.chrome.presenting && !app.workspace().is_stale());
    html! {
        <div class="panel-heading">
            { for traces }
            if let Some(model) = model { { model_controls(app, model, &panel.title) } } else { <h2>{ &panel.title }</h2> }
            if let Some(summary) = &panel.summary { <small>{ summary }</small> }
            if panel.sheet.is_none() { { prophecy_views(app, &panel.subject) } }
        </div>
    }
}

fn model_controls(app: &App, model: usize, name: &str) -> Html {
    let edits = |label, edit| item(label, app.sends(DocumentMsg::Edit(edit)));
    let check = app.workspace().check_index();
    let rename = app.link.callback(move |event: Event| {
        let field: HtmlInputElement = event.target_unchecked_into();
        let typed = field.value();
        // If the name is refused, the field shows the old one again.
        field.set_value(&field.default_value());
        DocumentMsg::Edit(Edit::RenameModel(model, typed))
    });
    let onkeydown = |event: KeyboardEvent| {
        let field: HtmlInputElement = event.target_unchecked_into();
        if event.key() == "Escape" {
            field.set_value(&field.default_value());
        }
        if matches!(event.key().as_str(), "Enter" | "Escape") {
            let _ = field.blur();
        }
    };
    let focus_name = Callback::from(move |_| {
        let field = browser::find::<HtmlInputElement>(&format!("#model-name-{model}"));
        field.filter(|field| field.focus().is_ok()).iter().for_each(HtmlInputElement::select);
    });
    html! { <>
        <span class="model-name" data-value={name.to_owned()}>
            <input key={name} id={format!("model-name-{model}")} class="own-undo" aria-label="Model name" size="1"
                ~defaultValue={name.to_owned()} onchange={rename} {onkeydown} spellcheck="false" />
        </span>
        <Menu label={format!("Model {name}")} face={Icon::More.svg()}>
            { item("Rename", focus_name) }
            { edits("Make a copy", Edit::CopyModel(model)) }
            if app.workspace().sheets()[model].is_smv { { item("Turn into a drawing", app.sends(CheckMsg::Draw(model))) } }
            for (trace, actor) in app.actors.iter().enumerate().filter(|(_, actor)| actor.model != name) {
                { item(&format!("Let {} range over it", actor.name), app.sends(DocumentMsg::Edit(Edit::Assign { check, trace, model }))) }
            }
            if !app.actors.is_empty() && app.actors.iter().all(|actor| actor.model != name) {
                { edits("Use it as the prophecy", Edit::Prophecy(check, format!("model {}", print_name(name)))) }
            }
            { edits("Remove", Edit::RemoveModel(model)) }
        </Menu>
    </> }
}

fn prophecy_views(app: &App, shown: &Subject) -> Html {
    let foresight = app.checking.story().and_then(|story| story.foresight.as_ref());
    if foresight
        .is_none_or(|foresight| foresight.product.is_none() || foresight.automaton.is_none())
    {
        return Html::default();
    }
    let view = |label: &'static str, subject: Subject| {
        html! {
            <button class="chip" aria-pressed={(subject == *shown).to_string()}
                onclick={app.sends(WatchMsg::ShowAutomaton(subject == Subject::Automaton))}>{ label }</button>
        }
    };
    html! { <span class="views">{ view("Product", Subject::Product) }{ view("Automaton", Subject::Automaton) }</span> }
}
