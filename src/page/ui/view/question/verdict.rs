//! The verdict, and the one button that goes with it.

use crate::engine::Verdict;
use crate::page::ui::state::*;
use crate::page::ui::widgets::{Icon, sentence};
use yew::prelude::*;

pub fn verdict(page: &PageState) -> Html {
    let (hook, icon, word, detail) = match &page.status() {
        PageStatus::Broken(error) => {
            ("error", Some(Icon::WARNING), "Error", sentence(&error.message))
        }
        PageStatus::Failed(why) => ("error", Some(Icon::WARNING), "Error", sentence(why)),
        PageStatus::NoFormula => ("unknown", Some(Icon::PENCIL), "No formula yet", html!()),
        PageStatus::Checking => ("checking", None, "Checking", html!()),
        PageStatus::Stopped => ("unknown", Some(Icon::HELP), "Unknown", "stopped".into()),
        PageStatus::Answered(verdict, why) => match verdict {
            Verdict::Holds => ("holds", Some(Icon::CHECK), "Holds", (*why).into()),
            Verdict::Violated => ("violated", Some(Icon::CLOSE), "Violated", (*why).into()),
            Verdict::Unknown => ("unknown", Some(Icon::HELP), "Unknown", (*why).into()),
        },
    };
    let may_go_on = matches!(
        page.checking.outcome,
        CheckOutcome::Stopped | CheckOutcome::Failed(_) | CheckOutcome::Answer(Verdict::Unknown, _)
    );
    html! { <>
        <p id="verdict" role="status" data-verdict={hook}>
            <span class="mark">{ icon.map(Icon::svg) }</span>
            <span><strong>{ word }</strong>{ " " }<small>{ detail }</small></span>
        </p>
        if page.checking.is_running {
            <button class="outlined late" onclick={page.sends(CheckMsg::Stop)}>{ "Stop" }</button>
        } else if may_go_on {
            <button class="outlined" title="With an hour to finish" onclick={page.sends(CheckMsg::Again)}>{ "Try again" }</button>
        }
    </> }
}
