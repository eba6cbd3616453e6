//! The form that turns the open document into an exercise.

use crate::engine::Verdict;
use crate::page::editor::{ExerciseKind, Handout};
use crate::page::ui::browser::field;
use crate::page::ui::state::{NavigationMsg, PageMsg};
use crate::page::ui::widgets::{choice, sentence};
use std::rc::Rc;
use yew::prelude::*;

const KINDS: [(ExerciseKind, &str); 3] = [
    (
        ExerciseKind::Predict,
        "Each verdict and its witness stay hidden until the student has chosen.",
    ),
    (
        ExerciseKind::Repair,
        "The student changes some models until each check comes out as it must.",
    ),
    (
        ExerciseKind::Formalize,
        "The student writes one formula, which is tried on each model. Your own checks are left out.",
    ),
];
const VERDICTS: [(Option<Verdict>, &str); 3] = [
    (Some(Verdict::Holds), "must hold"),
    (Some(Verdict::Violated), "must fail"),
    (None, "does not count"),
];

type SetVerdict = Box<dyn Fn(&mut Handout, Option<Verdict>)>;

#[derive(Properties, PartialEq)]
pub struct HandoutFormProps {
    pub text: Rc<str>,
    pub first: Handout,
    pub dispatch: Callback<PageMsg>,
}

#[component]
pub fn HandoutForm(HandoutFormProps { text, first, dispatch }: &HandoutFormProps) -> Html {
    let handout = use_state(|| first.clone());
    let change = {
        let handout = handout.clone();
        Rc::new(move |change: &dyn Fn(&mut Handout)| {
            let mut changed = (*handout).clone();
            change(&mut changed);
            handout.set(changed);
        })
    };
    let clicks = |act: Box<dyn Fn(&mut Handout)>| {
        let change = change.clone();
        Callback::from(move |_: MouseEvent| change(&act))
    };
    let row = |name: &str, now: Option<Verdict>, set: SetVerdict| {
        let (change, chosen) =
            (change.clone(), VERDICTS.iter().position(|it| it.0 == now).unwrap_or(0));
        let choose = Callback::from(move |index: usize| change(&|it| set(it, VERDICTS[index].0)));
        html! { <div role="group" aria-label={name.to_owned()}><span>{ name }</span>{ choice("Verdict", VERDICTS.iter().map(|it| it.1.into()), chosen, choose) }</div> }
    };
    let typed = change.clone();
    let oninput = move |event: InputEvent| typed(&|it| it.task = field(&event).value());
    let written = handout.write(text);
    let onclick = written
        .clone()
        .ok()
        .map(|text| dispatch.reform(move |_| NavigationMsg::OpenHandout(text.clone()).into()));
    html! {
        <div class="handout">
            <div class="kinds" role="group" aria-label="Kind">
                for (kind, _) in KINDS {
                    <button class="chip" aria-pressed={(handout.kind == kind).to_string()} onclick={clicks(Box::new(move |it| it.kind = kind))}>{ kind.name() }</button>
                }
            </div>
            <p>{ KINDS.iter().find(|it| it.0 == handout.kind).map_or("", |it| it.1) }</p>
            <input aria-label="Task" placeholder="The task, in a sentence or two" value={handout.task.clone()} {oninput} />
            if handout.kind == ExerciseKind::Repair {
                <div class="kinds" role="group" aria-label="Students may change">
                    { "Students may change" }
                    for (index, model) in handout.models.iter().enumerate() {
                        <button class="chip" aria-pressed={model.is_editable.to_string()} onclick={clicks(Box::new(move |it| it.models[index].is_editable ^= true))}>{ &model.name }</button>
                    }
                </div>
                <div class="rows">for (index, (formula, verdict)) in handout.checks.iter().enumerate() { { row(formula, *verdict, Box::new(move |it, new| it.checks[index].1 = new)) } }</div>
            } else if handout.kind == ExerciseKind::Formalize {
                <div class="rows">for (index, model) in handout.models.iter().enumerate() { { row(&model.name, model.verdict, Box::new(move |it, new| it.models[index].verdict = new)) } }</div>
            }
            <button class="switch" role="switch" aria-checked={handout.keeps_notes.to_string()} onclick={clicks(Box::new(|it| it.keeps_notes ^= true))}>{ "Keep the notes and comments" }</button>
            <small role="status">{ sentence(written.as_ref().err().map_or("It opens as a new document, which Share hands out. Back returns to this one.", |why| why)) }</small>
            <button class="primary" disabled={onclick.is_none()} {onclick}>{ "Preview as a student" }</button>
        </div>
    }
}
