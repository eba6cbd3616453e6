//! The row that asks and answers: the choice of check, its formula, and the verdict.
//! Read [`question`] first.

mod formula_bar;
mod verdict;

use super::typeset::Typesetter;
use crate::page::editor::{Edit, Vocabulary};
use crate::page::ui::state::{DocumentMsg, PageState};
use crate::page::ui::{browser, widgets::*};
use formula_bar::FormulaBar;
use verdict::verdict;
use yew::prelude::*;

pub fn question(page: &PageState) -> Html {
    let workspace = page.workspace();
    let (chosen, count) = (workspace.check_index(), workspace.document().checks.len());
    let checks = (1..=count).map(|number| format!("Check {number} of {count}"));
    let edits = |label, edit| item(label, page.sends(edit));
    let adds = page.sends(Edit::AddCheck);
    let add = move |event: MouseEvent| {
        adds.emit(event);
        browser::focus("#formula");
    };
    let typeset = Typesetter::new(page).and_then(|typesetter| typesetter.formula());
    let mut vocabulary = Vocabulary::of_document(workspace.document());
    page.checking.models.iter().for_each(|model| vocabulary.merge(&model.vocabulary));
    html! {
        <section class="question" aria-label="Formula and verdict">
            if count > 1 {
                { choice("Check", checks, chosen, page.callback(DocumentMsg::ChooseCheck)) }
            }
            <FormulaBar formula={workspace.formula_line()} {typeset} {vocabulary} faults={workspace.faults_in_formula(&page.diagnostics())}
                editable={!page.ui.presenting} dispatch={page.dispatch.clone()} />
            if count > 0 && !page.ui.presenting {
                <Menu label="Checks" face={Icon::MORE.svg()}>
                    { item("Add a check", add.into()) }
                    { edits("Copy this check", Edit::CopyCheck) }
                    { edits("Remove this check", Edit::RemoveCheck) }
                </Menu>
            }
            { verdict(page) }
        </section>
    }
}
