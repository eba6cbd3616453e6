//! The explanation: sentences made from the witness, the document's notes, and any problems.

use super::matrix::matrix;
use crate::base::{Diagnostic, Excerpt, with_commas};
use crate::page::ui::{state::*, widgets::*};
use crate::{engine::Decider, page::editor::Edit};
use yew::prelude::*;

pub fn why(page: &PageState, diagnostics: &[Diagnostic]) -> Html {
    let (workspace, checking) = (page.workspace(), &page.checking);
    let document = workspace.document();
    let model_notes = document.models.iter().flat_map(|model| &model.notes);
    let check_notes = workspace
        .check()
        .filter(|_| !workspace.conceals_verdict())
        .into_iter()
        .flat_map(|check| &check.notes);
    let notes = document.notes.iter().chain(check_notes).chain(model_notes);
    let warnings = diagnostics.iter().filter(|each| !each.is_error());
    let frame = page.run().and_then(|run| run.frame(page.playback.player.step));
    let story = checking.story().filter(|_| !page.playback.is_prophecy_off);
    let may_add_clause = !page.is_for_beginners()
        && !page.ui.presenting
        && workspace.students_exercise().is_none()
        && matches!(page.status(), PageStatus::Answered(..));
    let lead = match page.status() {
        PageStatus::Broken(error) => html! { <>
            { problem(page, &error, true) }
            if workspace.suggests_swap(&error) {
                <button class="outlined" onclick={page.sends(Edit::SwapModels)}>
                    { "Try the models the other way round" }
                </button>
            }
        </> },
        PageStatus::Failed(why) => html! { <p class="problem error">{ sentence(why) }</p> },
        PageStatus::NoFormula => html! { <>
            <p>{ "Draw one model or two, then type a formula above. It is checked as you type. If you are new here, try the tour under Examples." }</p>
            <button class="outlined start" onclick={page.sends(UiMsg::Dialog(Some(Dialog::Templates)))}>{ "Start from a template…" }</button>
        </> },
        PageStatus::Concealed => html! {
            <p>{ "The verdict and its witness are hidden until you have predicted it. Walk lets you try some traces first." }</p>
        },
        PageStatus::Stopped => {
            html! { <p>{ "The check was stopped before it had an answer." }</p> }
        }
        PageStatus::Checking | PageStatus::Answered(..) => {
            let paragraphs =
                page.explanation().into_iter().flat_map(|explanation| &explanation.paragraphs);
            html! { <div class="telling">{ for paragraphs.map(|text| html! { <p>{ narration(text, &page.traces) }</p> }) }</div> }
        }
    };
    html! { <>
        { for warnings.map(|warning| problem(page, warning, false)) }
        { lead }
        if story.is_some_and(|it| it.fails_only_by_timing) && may_add_clause {
            <div class="timing">
                <p><strong>{ "It fails only by timing." }</strong>{ " If a trace may wait for the others, the formula holds. But that hides timing leaks: it is right only if nobody can count the steps." }</p>
                <button class="outlined" onclick={page.sends(Edit::UpToStuttering)}>{ "Check up to stuttering" }</button>
            </div>
        }
        if let Some(progress) = &checking.progress {
            <p class="progress">
                if story.is_some() { { "The verdict stands, and this is the best witness so far. " } }
                { sentence(&format!("{}: {} so far.", progress.step, with_commas(progress.items))) }
            </p>
        }
        for text in frame.into_iter().flat_map(|frame| &frame.details) { <p class="detail">{ narration(text, &page.traces) }</p> }
        for note in notes {
            if workspace.is_outdated(note) {
                <details class="note outdated"><summary>{ "A note from before the formula or a model was changed" }</summary>{ &*note.text }</details>
            } else {
                <p class="note">{ &*note.text }</p>
            }
        }
        if let Some(relation) = story.and_then(|it| it.relation.as_ref()) { { matrix(page, relation, "Which states answer which", true) } }
        if let Some(story) = story.filter(|_| !page.is_for_beginners()) {
            <p class="technique">
                { glossed(&story.technique) }
                if story.decider == Some(Decider::PrintedEncoding) {
                    { " " }<button class="link" onclick={page.sends(UiMsg::Tab(Tab::Encoding))}>{ "Watch splr find it" }</button>
                }
            </p>
        }
    </> }
}

pub fn problem(page: &PageState, diagnostic: &Diagnostic, with_excerpt: bool) -> Html {
    let text = page.workspace().text();
    let quoted = |span| {
        let Excerpt { before, marked, after, .. } = Excerpt::new(span, text);
        html! { if with_excerpt { <pre>{ before.trim_start() }<mark>{ marked }</mark>{ after }</pre> } }
    };
    let link = |span, opening: &str| {
        let Excerpt { line, column, .. } = Excerpt::new(span, text);
        html! { <button class="link" onclick={page.sends(UiMsg::ShowInText(span))}>{ format!("{opening} {line}, column {column}") }</button> }
    };
    html! {
        <div class={classes!("problem", if diagnostic.is_error() { "error" } else { "warning" })}>
            <p>{ sentence(&diagnostic.message) }</p>
            if let Some(first) = diagnostic.first_place() { { quoted(first) }{ link(first, "First on line") } }
            { quoted(diagnostic.span) }
            if let Some(help) = &diagnostic.help { <p class="help">{ sentence(help) }</p> }
            { remedy(page, diagnostic) }
            { link(diagnostic.span, if diagnostic.first_place().is_some() { "Again on line" } else { "Line" }) }
        </div>
    }
}

/// The button that mends a mistyped name, if that is the fault.
pub fn remedy(page: &PageState, diagnostic: &Diagnostic) -> Html {
    let Some((name, edit)) = page.workspace().remedy(diagnostic) else { return html!() };
    html! { <button class="outlined remedy" onclick={page.sends(edit)}><span>{ "Use " }<code>{ name }</code></span></button> }
}
