//! The bar that says what to do: on a first visit, on a stop of the tour, or in an exercise.

use crate::base::counted;
use crate::engine::Verdict;
use crate::marking::CheckMark;
use crate::page::editor::{Edit, ExerciseKind};
use crate::page::lesson::{TOUR, TourGoal, TourStop};
use crate::page::playback::Activity;
use crate::page::ui::{state::*, widgets::*};
use crate::text::document::Exercise;
use yew::prelude::*;

pub fn task(page: &PageState) -> Html {
    match (&page.workspace().document().exercise, page.tour_stop()) {
        (Some(own), _) => exercise(page, own),
        _ if page.ui.presenting => html!(),
        (_, Some((place, stop))) => tour_stop(page, place, stop),
        _ if page.is_welcome() => welcome(page),
        _ => html!(),
    }
}

fn opens_stop(page: &PageState, place: usize) -> Option<Callback<MouseEvent>> {
    Some(page.sends(NavigationMsg::OpenExample(TOUR.get(place)?.entry())))
}

fn welcome(page: &PageState) -> Html {
    html! {
        <section class="task welcome" aria-label="Welcome">
            <p><strong>{ "Lockstep checks HyperLTL:" }</strong>{ " LTL over several traces at once, so it can ask whether a secret leaks." }</p>
            <button class="primary" onclick={opens_stop(page, 0)}>{ "Take the tour" }</button>
        </section>
    }
}

fn tour_stop(page: &PageState, place: usize, stop: &TourStop) -> Html {
    let progress = page.documents.current.stop_progress;
    let is_done = progress != StopProgress::ToDo;
    let lesson = if progress == StopProgress::Done {
        stop.lesson
    } else {
        "But you took another way than the task’s. Go on, or undo your changes and try that one."
    };
    let (label, onclick) = match opens_stop(page, place + 1) {
        Some(opens) => (if is_done { "Next stop →" } else { "Skip" }, opens),
        None => {
            ("Try the exercises →", page.sends(UiMsg::Dialog(Some(Dialog::Gallery("exercises")))))
        }
    };
    html! {
        <section class={classes!("task", is_done.then_some("done"))} aria-label="Tour">
            <span class="task-kind">{ format!("{} of {}", place + 1, TOUR.len()) }</span>
            <p aria-live="polite">if is_done { <strong>{ "✓ Done. " }</strong>{ lesson } } else { { stop.task } }</p>
            <div class="task-buttons">
                if stop.goal == TourGoal::WinChallenge && !is_done {
                    <button class="primary" onclick={page.sends(PlayMsg::Start(Activity::Challenge))}>{ "Be the mouse" }</button>
                }
                <button class={classes!("next", is_done.then_some("primary"))} {onclick}>{ label }</button>
            </div>
        </section>
    }
}

fn exercise(page: &PageState, exercise: &Exercise) -> Html {
    let (workspace, kind) = (page.workspace(), ExerciseKind::of(&exercise.editable));
    let (document, chosen) = (workspace.document(), workspace.check_index());
    let marks = page.marks().and_then(|marks| marks.as_deref().ok()).unwrap_or_default();
    let is_solved = !marks.is_empty() && marks.iter().all(CheckMark::is_met);
    let counting = document.checks.iter().enumerate().filter(|(_, check)| exercise.counts(check));
    let chips = counting.map(|(index, check)| {
        let mark = marks.iter().find(|mark| mark.check == index && mark.wanted.is_some());
        let (class, sign, state) = match mark {
            Some(mark) if mark.is_met() => ("met", "✓", "met"),
            Some(_) => ("unmet", "✕", "not met"),
            None => ("open", "·", "not marked yet"),
        };
        let name = check.tried_on.as_ref().map_or_else(|| format!("Check {}", index + 1), |model| model.text.to_string());
        let wanted = check.expected().filter(|_| kind != ExerciseKind::Predict);
        html! {
            <button class={classes!("chip", class)} aria-current={(index == chosen).then_some("true")} onclick={page.sends(DocumentMsg::ChooseCheck(index))}>
                <span role="img" aria-label={state}>{ sign }</span>{ name }
                if let Some(wanted) = wanted { { " " }<small>{ if wanted == Verdict::Holds { "must hold" } else { "must fail" } }</small> }
            </button>
        }
    });
    let own = marks
        .iter()
        .find(|mark| mark.check == chosen && (kind == ExerciseKind::Predict || !mark.is_met()));
    let outcome = match (page.marks(), own.or_else(|| marks.iter().find(|mark| !mark.is_met()))) {
        (Some(Err(why)), _) => why.clone(),
        _ if is_solved
            && page.documents.current.previewed_text.as_ref() == Some(workspace.text()) =>
        {
            "It is solved as it stands, so an untouched copy would pass.".into()
        }
        _ if kind == ExerciseKind::Formalize && workspace.formula_source().ends_with(". true") => {
            "Select the formula below, and write yours.".into()
        }
        _ if is_solved => format!("✓ Solved: {} met.", counted(marks.len(), "check")),
        (_, Some(mark)) => mark.describe(document) + ".",
        _ => String::new(),
    };
    let unpredicted = document
        .checks
        .iter()
        .position(|check| check.prediction.is_none())
        .filter(|_| kind == ExerciseKind::Predict);
    let predict = |verdict: Verdict, label: &'static str| {
        html! {
            <button class="outlined" onclick={page.sends(Edit::Predict(verdict))}>{ label }</button>
        }
    };
    html! {
        <section class={classes!("task", "exercise", is_solved.then_some("done"))} aria-label="Exercise">
            <span class="task-kind">{ kind.name() }</span>
            <p>{ &*exercise.task.text }</p>
            if !page.ui.presenting { <div class="task-buttons">{ exercise_buttons(page, is_solved) }</div> }
            <div class="marks">
                <div role="group" aria-label="Checks to meet">{ for chips }</div>
                if workspace.conceals_verdict() {
                    <div class="prediction" role="group" aria-label="Your prediction">
                        { "Your prediction:" }{ predict(Verdict::Holds, "Holds") }{ predict(Verdict::Violated, "Violated") }
                    </div>
                } else {
                    <p aria-live="polite">{ sentence(&outcome) }</p>
                    if let Some(next) = unpredicted { <button class="outlined" onclick={page.sends(DocumentMsg::ChooseCheck(next))}>{ "Next check →" }</button> }
                }
            </div>
        </section>
    }
}

fn exercise_buttons(page: &PageState, is_solved: bool) -> Html {
    let is_locked = page.workspace().students_exercise().is_some();
    let (label, message) = match page.documents.current.previewed_text {
        Some(_) => ("Hand out", UiMsg::Share),
        None => ("Hand in", UiMsg::HandIn),
    };
    html! { <>
        if is_locked {
            <button class={if is_solved { "primary" } else { "outlined" }} onclick={page.sends(message)}>{ label }</button>
        } else {
            <button class="outlined" onclick={page.sends(DocumentMsg::Lock(true))}>{ "Preview as a student" }</button>
        }
        <Menu label="Exercise" face={Icon::MORE.svg()}>
            { item("Change the task or the kind…", page.sends(UiMsg::Dialog(Some(Dialog::Handout)))) }
            if is_locked { { item("Edit it as the lecturer", page.sends(DocumentMsg::Lock(false))) } }
        </Menu>
    </> }
}
