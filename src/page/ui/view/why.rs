//! The explanation: sentences made from the witness, the document's notes, and any problems.

use super::{
    matrix::matrix,
    prose::{narration, sentence},
    trace_class,
    verdict::{Status, status},
};
use crate::{
    base::diagnostic::{Diagnostic, Excerpt},
    page::{
        editor::Edit,
        playback::{Actor, Frame, Standing, grouped},
        ui::app::{App, ChromeMsg, DocumentMsg},
    },
    text::formats::gallery::EXAMPLES,
};
use yew::prelude::*;

const TOUR: &str = "Tour";

pub fn why(app: &App, diagnostics: &[Diagnostic]) -> Html {
    let (workspace, checking) = (app.workspace(), &app.checking);
    let document = workspace.document();
    let model_notes = document.models.iter().flat_map(|model| &model.notes);
    let notes = document
        .notes
        .iter()
        .chain(workspace.check().into_iter().flat_map(|c| &c.notes))
        .chain(model_notes);
    let warnings = diagnostics.iter().filter(|each| !each.is_error());
    let frame = app.run().and_then(|run| run.frame(app.watching.player.step));
    let story = checking.story().filter(|_| !app.watching.is_prophecy_off);
    let lead = match status(app) {
        Status::Broken(error) => html! { <>
            { problem(app, &error, true) }
            if workspace.suggests_swap(&error) {
                <button class="outlined" onclick={app.sends(DocumentMsg::Edit(Edit::SwapModels(workspace.check_index())))}>
                    { "Try the models the other way round" }
                </button>
            }
        </> },
        Status::Failed(why) => html! { <p class="problem error">{ sentence(why) }</p> },
        Status::NoFormula => html! {
            <p>{ "Draw one model or two, then type a formula above. It is checked as you type. If you are new here, try the tour under Examples." }</p>
        },
        Status::Stopped => html! { <p>{ "The check was stopped before it had an answer." }</p> },
        Status::Checking | Status::Answered(..) => {
            let paragraphs = app.telling().into_iter().flat_map(|telling| &telling.paragraphs);
            html! { <div class="telling">{ for paragraphs.map(|text| html! { <p>{ narration(text, &app.actors) }</p> }) }</div> }
        }
    };
    html! { <>
        { lead }
        if let Some(progress) = &checking.progress {
            <p class="progress">
                if story.is_some() { { "The verdict stands, and this is the best witness so far. " } }
                { sentence(&format!("{}: {} so far.", progress.step, grouped(progress.items))) }
            </p>
        }
        for text in frame.into_iter().flat_map(|frame| &frame.details) { <p class="detail">{ narration(text, &app.actors) }</p> }
        { for warnings.map(|warning| problem(app, warning, false)) }
        for note in notes { <p class="note">{ &*note.text }</p> }
        if !app.chrome.presenting { { tour_link(app) } }
        if let Some(frame) = frame { { values(app, frame) } }
        if let Some(story) = story {
            if let Some(relation) = &story.relation { { matrix(app, relation) } }
            <p class="technique">{ &story.technique }</p>
        }
    </> }
}

pub fn problem(app: &App, diagnostic: &Diagnostic, with_excerpt: bool) -> Html {
    let Excerpt { line, column, before, marked, after } =
        diagnostic.excerpt(app.workspace().text());
    html! {
        <div class={classes!("problem", if diagnostic.is_error() { "error" } else { "warning" })}>
            <p>{ sentence(&diagnostic.message) }</p>
            if with_excerpt { <pre>{ before.trim_start() }<mark>{ marked }</mark>{ after }</pre> }
            if let Some(help) = &diagnostic.help { <p class="help">{ sentence(help) }</p> }
            <button class="link" onclick={app.sends(ChromeMsg::ShowInText(diagnostic.span))}>{ format!("Line {line}, column {column}") }</button>
        </div>
    }
}

/// On a stop of the tour, the way to the next one.
pub fn tour_link(app: &App) -> Html {
    let current = app.documents.current.example.filter(|example| example.group == TOUR);
    let mut rest =
        EXAMPLES.iter().skip_while(|example| Some(example.name) != current.map(|c| c.name));
    match rest.nth(1).filter(|next| next.group == TOUR) {
        Some(next) => {
            html! { <button class="outlined next" onclick={app.sends(DocumentMsg::OpenExample(next))}>{ "Next stop of the tour →" }</button> }
        }
        None => Html::default(),
    }
}

/// The variables of the traces whose models are not drawn from the text.
fn values(app: &App, frame: &Frame) -> Html {
    let is_summarized =
        |model: &str| app.checking.models.iter().any(|summary| summary.name == model);
    let tables = app.actors.iter().zip(&frame.standings).enumerate();
    let tables = tables.filter(|(_, (actor, standing))| {
        is_summarized(&actor.model) && !standing.values.is_empty()
    });
    let table = |(trace, (actor, standing)): (usize, (&Actor, &Standing))| {
        html! {
            <div class={classes!("values", trace_class(trace))}>
                <span class="trace-chip">{ &actor.name }</span>
                for reading in &standing.values {
                    <code class={classes!(reading.changed.then_some("changed"))}>{ format!("{}={}", reading.variable, reading.value) }</code>
                }
            </div>
        }
    };
    html! { <>{ for tables.map(table) }</> }
}
