//! The verdict, and the one button that goes with it.

use super::{Icon, sentence};
use crate::{
    base::diagnostic::Diagnostic,
    engine::check::Verdict,
    page::ui::app::{App, CheckMsg, Outcome},
};
use yew::prelude::*;

/// What the page has to say, most pressing first.
pub enum Status<'a> {
    Broken(Diagnostic),
    Failed(&'a str),
    NoFormula,
    Checking,
    Stopped,
    Answered(Verdict, &'a str),
}

pub fn status(app: &App) -> Status<'_> {
    let workspace = app.workspace();
    if let Some(why) = &app.documents.link_error {
        return Status::Failed(why);
    }
    if let Some(error) = workspace.blocking_error() {
        return Status::Broken(error.clone());
    }
    // The faults of a drawing that is still being made are marked on the drawing.
    let is_drawing =
        workspace.check().is_none() && workspace.sheets().iter().all(|s| s.board.is_some());
    match &app.checking.outcome {
        Outcome::Rejected(_) if !is_drawing => {
            let mut found = app.diagnostics().into_iter().skip(workspace.parsed().errors.len());
            found.next().map_or(Status::Checking, Status::Broken)
        }
        Outcome::Failed(why) => Status::Failed(why),
        _ if workspace.check().is_none() => Status::NoFormula,
        Outcome::Answer(verdict, story) => Status::Answered(*verdict, &story.headline),
        Outcome::Stopped => Status::Stopped,
        Outcome::Pending | Outcome::Rejected(_) => Status::Checking,
    }
}

pub fn verdict(app: &App) -> Html {
    let status = status(app);
    let (hook, icon, word, detail) = match &status {
        Status::Broken(error) => ("error", Some(Icon::Warning), "Error", sentence(&error.message)),
        Status::Failed(why) => ("error", Some(Icon::Warning), "Error", sentence(why)),
        Status::NoFormula => ("unknown", Some(Icon::Pencil), "No formula yet", Html::default()),
        Status::Checking => ("checking", None, "Checking", Html::default()),
        Status::Stopped => ("unknown", Some(Icon::Help), "Unknown", "stopped".into()),
        Status::Answered(Verdict::Holds, why) => {
            ("holds", Some(Icon::Check), "Holds", (*why).into())
        }
        Status::Answered(Verdict::Violated, why) => {
            ("violated", Some(Icon::Close), "Violated", (*why).into())
        }
        Status::Answered(Verdict::Unknown, why) => {
            ("unknown", Some(Icon::Help), "Unknown", (*why).into())
        }
    };
    let may_go_on = matches!(
        app.checking.outcome,
        Outcome::Stopped | Outcome::Failed(_) | Outcome::Answer(Verdict::Unknown, _)
    );
    html! { <>
        <p id="verdict" role="status" data-verdict={hook}>
            <span class="mark">{ icon.map(Icon::svg) }</span>
            <span><strong>{ word }</strong>{ " " }<small>{ detail }</small></span>
        </p>
        if app.checking.is_running {
            <button class="outlined late" onclick={app.sends(CheckMsg::Stop)}>{ "Stop" }</button>
        } else if may_go_on {
            <button class="outlined" title="With an hour to finish" onclick={app.sends(CheckMsg::Again)}>{ "Try again" }</button>
        }
    </> }
}
