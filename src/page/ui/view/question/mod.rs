//! The row that asks and answers: the choice of check, its formula, and the verdict.
//! Read [`question`] first.

mod formula_bar;

use super::{side::remedy, typeset::Typesetter};
use crate::page::editor::{Edit, Vocabulary};
use crate::page::ui::{browser, state::*, widgets::*};
use crate::reason::words::count;
use crate::{base::Diagnostic, engine::Verdict};
use formula_bar::FormulaBar;
use yew::prelude::*;

pub fn question(page: &PageState) -> Html {
    let workspace = page.workspace();
    let (chosen, count) = (workspace.check_index(), workspace.document().checks.len());
    let checks =
        (1..).zip(&workspace.document().checks).map(|(number, check)| match &check.tried_on {
            Some(model) => format!("On {}", model.text),
            None => format!("Check {number} of {count}"),
        });
    let (is_author, may_type) =
        (workspace.students_exercise().is_none(), workspace.lets_edit_formula());
    let edits = |label, edit| item(label, page.sends(edit));
    let adds = page.sends(Edit::AddCheck(String::new()));
    let shows = |dialog| page.sends(UiMsg::Dialog(Some(dialog)));
    let add = move |event: MouseEvent| {
        adds.emit(event);
        browser::focus("#formula");
    };
    let typeset = Typesetter::new(page).and_then(|typesetter| typesetter.formula());
    let mut vocabulary = Vocabulary::default();
    page.vocabularies().iter().for_each(|own| vocabulary.merge(own));
    html! {
        <section class="question" aria-label="Formula and verdict">
            if count > 1 {
                { choice("Check", checks, chosen, page.callback(DocumentMsg::ChooseCheck)) }
            }
            <FormulaBar formula={workspace.formula_line()} source={workspace.formula_source().to_owned()} {typeset} {vocabulary} faults={workspace.faults_in_formula(&page.diagnostics())}
                editable={!page.ui.presenting && may_type} offers_templates={is_author} dispatch={page.dispatch.clone()} />
            if !page.ui.presenting { <span class="grammar-button">{ icon_button(Icon::BOOK, "Grammar", shows(Dialog::Grammar)) }</span> }
            if count > 0 && !page.ui.presenting && is_author {
                <Menu label="Checks" face={Icon::MORE.svg()}>
                    { item("Add a check", add.into()) }
                    { item("Add from a template…", shows(Dialog::Templates)) }
                    { edits("Copy this check", Edit::CopyCheck) }
                    { edits("Remove this check", Edit::RemoveCheck) }
                    { item("Make an exercise…", shows(Dialog::Handout)) }
                </Menu>
            }
            { verdict(page) }
        </section>
    }
}

/// The verdict, and the one button that goes with it.
fn verdict(page: &PageState) -> Html {
    let (hook, icon, word, detail) = match &page.status() {
        PageStatus::Broken(error) => {
            ("error", Some(Icon::WARNING), "Error", sentence(&error.message))
        }
        PageStatus::Failed(why) => ("error", Some(Icon::WARNING), "Error", sentence(why)),
        PageStatus::NoFormula => ("unknown", Some(Icon::PENCIL), "No formula yet", html!()),
        PageStatus::Concealed => {
            ("unknown", Some(Icon::HELP), "Hidden", "until you have predicted it".into())
        }
        PageStatus::Checking => ("checking", None, "Checking", html!()),
        PageStatus::Stopped => ("unknown", Some(Icon::HELP), "Unknown", "stopped".into()),
        PageStatus::Answered(verdict, why) => match verdict {
            Verdict::Holds => ("holds", Some(Icon::CHECK), "Holds", (*why).into()),
            Verdict::Violated => ("violated", Some(Icon::CLOSE), "Violated", (*why).into()),
            Verdict::Unknown => ("unknown", Some(Icon::HELP), "Unknown", (*why).into()),
        },
    };
    let is_decided = matches!(hook, "holds" | "violated");
    let is_checked = is_decided && page.checking.story().is_some_and(|story| story.is_checked);
    let warnings = Vec::from_iter(page.diagnostics().into_iter().filter(|it| !it.is_error()));
    // There is room only for what is wrong, and not for what follows from it.
    let briefly = |it: &Diagnostic| sentence(it.message.split(", so ").next().unwrap_or_default());
    let detail = warnings.first().filter(|_| is_decided).map_or(detail, briefly);
    let (unchecked, why_unchecked) = match page.checking.is_running {
        true => ("proving…", "The verdict is known. A proof of it is being looked for."),
        false => (
            "unchecked",
            "No separate checker has confirmed this verdict: its proof is out of reach.",
        ),
    };
    let error = if let PageStatus::Broken(error) = page.status() { Some(error) } else { None };
    let mistyped = error.as_ref().or(warnings.first().filter(|_| is_decided));
    let mistyped =
        mistyped.filter(|it| !page.ui.presenting && page.workspace().remedy(it).is_some());
    let may_go_on = matches!(
        page.checking.outcome,
        CheckOutcome::Stopped | CheckOutcome::Failed(_) | CheckOutcome::Answer(Verdict::Unknown, _)
    );
    let expected = page.workspace().check().and_then(|check| check.expected());
    let surprise = expected.filter(|expected| is_decided && expected.word() != hook);
    let card = || {
        html! {
            <span class={classes!("card", hook, (!warnings.is_empty()).then_some("with-warnings"))}>
                <span class="mark">{ icon.map(Icon::svg) }</span>
                <span>
                    <strong>{ word }</strong>{ " " }
                    if is_decided && !is_checked { <span class="caveat term" tabindex="0" data-tip={why_unchecked}>{ unchecked }</span>{ " " } }
                    if is_decided && !warnings.is_empty() { <span class="caveat warnings">{ count(warnings.len(), "warning") }</span>{ " " } }
                    if let Some(expected) = surprise { <span class="caveat">{ format!("expected: {}", expected.word()) }</span>{ " " } }
                    <small>{ detail }</small>
                </span>
            </span>
        }
    };
    let button = || {
        html! {
            if page.checking.is_running {
                <button class="outlined late" onclick={page.sends(CheckMsg::Stop)}>{ "Stop" }</button>
            } else if let Some(diagnostic) = mistyped {
                { remedy(page, diagnostic) }
            } else if page.checking.story().is_some_and(|story| story.needs_another_engine) {
                <button class="outlined" title="Engine auto has every technique" onclick={page.sends(Edit::Engine("auto".into()))}>{ "Use auto" }</button>
            } else if may_go_on {
                <button class="outlined" title="With an hour to finish" onclick={page.sends(CheckMsg::Again)}>{ "Try again" }</button>
            }
        }
    };
    // While the old drawings and text are still on show, so is their verdict: a frame with the signs of
    // waiting would hold up the answer. The hook says `checking` at once.
    let is_frozen = page.checking.freezes_drawings();
    html! { <>
        <p id="verdict" role="status" data-verdict={hook} data-checked={is_checked.to_string()} data-warnings={warnings.len().to_string()}>
            { freezable(is_frozen, card) }
        </p>
        { freezable(is_frozen, button) }
    </> }
}
