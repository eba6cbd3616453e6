//! The row that asks and answers: the choice of check, its formula, and the verdict.

use super::{
    Icon,
    choice::choice,
    formula_bar::FormulaBar,
    menu::{Menu, item},
    typeset::Typesetter,
    verdict::verdict,
};
use crate::page::{
    editor::{Edit, Vocabulary},
    ui::{
        app::{App, DocumentMsg},
        browser,
    },
};
use yew::prelude::*;

pub fn question(app: &App) -> Html {
    let workspace = app.workspace();
    let (chosen, count) = (workspace.check_index(), workspace.document().checks.len());
    let checks = (1..=count).map(|number| format!("Check {number} of {count}"));
    let edits = |label, edit| item(label, app.sends(DocumentMsg::Edit(edit)));
    let adds = app.sends(DocumentMsg::Edit(Edit::AddCheck));
    let add = move |event: MouseEvent| {
        adds.emit(event);
        browser::focus("#formula");
    };
    let typeset = Typesetter::new(app).and_then(|typesetter| typesetter.formula());
    let mut vocabulary = Vocabulary::of_document(workspace.document());
    app.checking.models.iter().for_each(|model| vocabulary.merge(&model.vocabulary));
    html! {
        <section class="question" aria-label="Formula and verdict">
            if count > 1 {
                { choice("Check", checks, chosen, app.link.callback(DocumentMsg::ChooseCheck)) }
            }
            <FormulaBar formula={workspace.formula_line()} {typeset} {vocabulary} faults={workspace.faults_in_formula(&app.diagnostics())}
                check={chosen} editable={!app.chrome.presenting} dispatch={app.dispatch.clone()} />
            if count > 0 && !app.chrome.presenting {
                <Menu label="Checks" face={Icon::More.svg()}>
                    { item("Add a check", add.into()) }
                    { edits("Copy this check", Edit::CopyCheck(chosen)) }
                    { edits("Remove this check", Edit::RemoveCheck(chosen)) }
                </Menu>
            }
            { verdict(app) }
        </section>
    }
}
