//! The drawings and programs, each in a panel with a heading.

use super::code::code;
use crate::page::editor::{Arrangement, Edit, ModelIndex};
use crate::page::playback::{Activity, Subject};
use crate::page::ui::{browser, canvas::Canvas, state::*, widgets::*};
use crate::{figure::Rect, logic::print_name, text::document::Editable};
use std::rc::Rc;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// A small figure may be this much larger than its neighbours, where it has the room.
const SCALE_LATITUDE: f64 = 1.15;

const UNREAD: &str = "There is no drawing until this model has been read.";
const UNFORETOLD: &str = "The prophecy is drawn once there is a verdict.";

pub fn stage(page: &PageState) -> Html {
    let (workspace, snapshot, panels) = (page.workspace(), page.snapshot(), page.panels());
    let (is_stale, presenting) = (workspace.is_stale(), page.ui.presenting);
    let propositions = Rc::new(workspace.suggested_propositions());
    let arrangement = page.arrangement(&panels);
    let shared_zoom = arrangement.as_ref().map_or(1.0, |each| each.zoom * SCALE_LATITUDE);
    let most_zoom = shared_zoom.clamp(1.0, page.most_zoom());
    let view = |(index, panel): (usize, &StagePanel)| {
        let key = format!("{} {:?}", page.documents.opened, panel.model);
        let editable = panel.is_own
            && !is_stale
            && !presenting
            && page.playback.game.is_none()
            && workspace.lets_edit_model(&panel.title);
        let place = arrangement.as_ref().map(|arrangement| arrangement.panels[index]);
        let is_cornered =
            place.is_some_and(|place| place.y == 0.0 && place.x + place.width > 0.999);
        let style = arrangement.as_ref().map(|Arrangement { panels, figures, .. }| {
            let (Rect { x, y, width, height }, figure) = (panels[index], figures[index]);
            format!("--left:{x:.4};--top:{y:.4};--width:{width:.4};--height:{height:.4};--figure-width:{:.0};--figure-height:{:.0}", figure.x, figure.y)
        });
        let class = classes!(
            "panel",
            panel.model.is_none().then_some("derived"),
            is_cornered.then_some("cornered"),
            page.is_task_about(panel).then_some("in-task")
        );
        html! {
            <section {key} {class} {style}>
                { heading(page, panel) }
                if let Some(text) = &panel.code { { code(page, &panel.title, text) } } else {
                    // The canvas outlives its figures, since making one anew costs the browser a layout.
                    <Canvas drawing={panel.drawing.clone().unwrap_or_default()} {index} {editable} {most_zoom} overlay={snapshot.overlay(&panel.subject)}
                            label={format!("Drawing of {}", panel.title)} model={panel.model.map(|_| panel.title.clone())}
                            propositions={propositions.clone()} events={page.canvas_events.clone()} />
                    if panel.drawing.is_none() {
                        <p class="canvas-hint waiting">{ if panel.model.is_some() { UNREAD } else { UNFORETOLD } }</p>
                    }
                }
            </section>
        }
    };
    html! {
        <section class={classes!("stage", is_stale.then_some("stale"))} aria-label="Drawings">
            <div class={classes!("panels", arrangement.is_some().then_some("arranged"))}>{ for panels.iter().enumerate().map(view) }</div>
            if is_stale {
                <p class="stale-mark">{ "Out of date: the text has an error" }</p>
            } else if !presenting && workspace.students_exercise().is_none() {
                <button class="add-model" aria-label="Add a model" title="Add a model"
                    onclick={page.sends(Edit::AddModel)}>{ Icon::PLUS.svg() }if panels.len() < 3 { { "Model" } }</button>
            }
        </section>
    }
}

fn heading(page: &PageState, panel: &StagePanel) -> Html {
    let traces = page.run_traces().iter().enumerate();
    let traces = traces.filter(|(_, info)| panel.model.is_some() && info.model == panel.title);
    let traces = traces.map(|(trace, info)| trace_chip(trace, info));
    let (workspace, exercise) = (page.workspace(), page.workspace().students_exercise());
    let model =
        panel.model.filter(|_| !page.ui.presenting && !workspace.is_stale() && exercise.is_none());
    let is_repair = exercise.is_some_and(|it| matches!(it.editable, Editable::Models(_)));
    html! {
        <div class="panel-heading">
            { for traces }
            if let Some(model) = model { { model_controls(page, model, &panel.title) } } else { <h2>{ &panel.title }</h2> }
            if is_repair && panel.model.is_some() { <small class="fixed">{ if workspace.lets_edit_model(&panel.title) { "yours to change" } else { "fixed" } }</small> }
            if let Some(summary) = &panel.summary { <small>{ summary }</small> }
            if panel.model.is_some_and(|it| workspace.models()[it].code.is_some()) { { program_views(page, panel) } }
            if panel.model.is_none() { { prophecy_views(page, &panel.subject) } }
        </div>
    }
}

fn model_controls(page: &PageState, model: ModelIndex, name: &str) -> Html {
    let edits = |label, edit| item(label, page.sends(edit));
    let rename = page.callback(move |event: Event| {
        let field = browser::field(&event);
        let typed = field.value();
        // If the name is refused, the field shows the old one again.
        field.set_value(&field.default_value());
        Edit::RenameModel(model, typed)
    });
    let onkeydown = |event: KeyboardEvent| {
        let field = browser::field(&event);
        if event.key() == "Escape" {
            field.set_value(&field.default_value());
        }
        if matches!(event.key().as_str(), "Enter" | "Escape") {
            let _ = field.blur();
        }
    };
    let focus_name = Callback::from(move |_| {
        let field = browser::find::<HtmlInputElement>(&format!("#model-name-{}", model.0));
        field.filter(|field| field.focus().is_ok()).iter().for_each(HtmlInputElement::select);
    });
    html! { <>
        <span class="model-name" data-value={name.to_owned()}>
            <input key={name} id={format!("model-name-{}", model.0)} class="own-undo" aria-label="Model name" size="1"
                ~defaultValue={name.to_owned()} onchange={rename} {onkeydown} spellcheck="false" />
        </span>
        <Menu label={format!("Model {name}")} face={Icon::MORE.svg()}>
            { item("Walk this model", page.sends(PlayMsg::Start(Activity::WalkOf(name.into())))) }
            { item("Rename", focus_name) }
            { edits("Make a copy", Edit::CopyModel(model)) }
            if page.workspace().models()[model].is_text { { item("Turn into a drawing", page.sends(CheckMsg::Draw(model))) } }
            for (trace, info) in page.traces.iter().enumerate().filter(|(_, info)| info.model != name) {
                { item(&format!("Let {} range over it", info.name), page.sends(Edit::Assign(trace, model))) }
            }
            if !page.traces.is_empty() && page.traces.iter().all(|info| info.model != name) {
                { edits("Use it as the prophecy", Edit::Prophecy(format!("model {}", print_name(name)))) }
            }
            { edits("Remove", Edit::RemoveModel(model)) }
        </Menu>
    </> }
}

fn program_views(page: &PageState, panel: &StagePanel) -> Html {
    let view = |label: &'static str, is_graph: bool| {
        html! {
            <button class="chip" aria-pressed={(is_graph == panel.code.is_none()).to_string()}
                onclick={page.sends(UiMsg::ShowGraph(panel.title.clone(), is_graph))}>{ label }</button>
        }
    };
    html! { <span class="faces">{ view("Code", false) }{ view("Graph", true) }</span> }
}

fn prophecy_views(page: &PageState, shown: &Subject) -> Html {
    let prophecy = page.checking.prophecy();
    if prophecy.is_none_or(|each| each.product.is_none() || each.automaton.is_none()) {
        return html!();
    }
    let view = |label: &'static str, subject: Subject| {
        html! {
            <button class="chip" aria-pressed={(subject == *shown).to_string()}
                onclick={page.sends(PlaybackMsg::ShowAutomaton(subject == Subject::Automaton))}>{ label }</button>
        }
    };
    html! { <span class="views">{ view("Product", Subject::Product) }{ view("Automaton", Subject::Automaton) }</span> }
}
