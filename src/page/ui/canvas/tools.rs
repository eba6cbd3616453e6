//! What floats over a drawing: hints, fixes, the selection's buttons, and the fields of a state.

use super::{Canvas, Describing, Msg};
use crate::page::{
    editor::{Effect, Gesture, ModelEdit, clipboard},
    playback::count,
    ui::view::{Icon, icon_button, sentence},
};
use wasm_bindgen::JsCast;
use web_sys::{HtmlInputElement, Node, SvgElement};
use yew::prelude::*;

pub const ZOOM_STEP: f64 = 1.25;
const MOST_CHIPS: usize = 6;

impl Canvas {
    pub(super) fn tools(&self, context: &Context<Self>) -> Html {
        let props = context.props();
        let zoom = |factor| context.link().callback(move |_| Msg::Zoom { about: None, factor });
        let is_empty = props.board.centres.is_empty();
        let is_busy = !matches!(self.gestures.current, Gesture::Idle | Gesture::Press { .. });
        html! { <>
            if props.editable && is_empty {
                <p class="canvas-hint">
                    <strong>{ "Double-click or double-tap to add a state" }</strong>
                    { "Then drag from its rim to draw an edge. With a keyboard, press N." }
                </p>
            }
            if !is_empty {
                <div class="view-tools" hidden={props.editable && !self.selection.is_empty(&props.board)}>
                    { icon_button(Icon::Minus, "Zoom out", zoom(1.0 / ZOOM_STEP)) }
                    { icon_button(Icon::Plus, "Zoom in", zoom(ZOOM_STEP)) }
                    { icon_button(Icon::Fit, "Fit the drawing", context.link().callback(|_| Msg::Fit)) }
                    if props.editable {
                        { icon_button(Icon::Tidy, "Tidy the layout", self.edits(context, ModelEdit::Tidy)) }
                    }
                </div>
            }
            if props.editable {
                { self.fixes(context) }
                if let Some(describing) = &self.describing {
                    { self.fields(context, describing) }
                } else if !is_busy && !self.selection.is_empty(&props.board) {
                    { self.selection_tools(context) }
                }
            }
            <p class="unseen" aria-live="polite">{ self.announcement(context) }</p>
        </> }
    }

    /// A button's action. The focus goes back to the drawing, so that its keys go on working.
    fn acts(&self, context: &Context<Self>, effect: Effect) -> Callback<MouseEvent> {
        let svg = self.svg.clone();
        context.link().callback(move |_| {
            svg.cast::<SvgElement>().and_then(|svg| svg.focus().ok());
            Msg::Effect(effect.clone())
        })
    }

    fn edits(&self, context: &Context<Self>, edit: ModelEdit) -> Callback<MouseEvent> {
        self.acts(context, Effect::Edit(edit))
    }

    fn fixes(&self, context: &Context<Self>) -> Html {
        let board = &context.props().board;
        let dead_ends = &board.dead_ends;
        let name = |state: usize| &board.figure.states[state].name;
        let (problem, remedy, edit) = if board.lacks_initial_state() {
            let edit = ModelEdit::SetInitial { states: vec![0], initial: true };
            ("No initial state".to_owned(), format!("Start at {}", name(0)), edit)
        } else {
            let edit = ModelEdit::AddEdges(dead_ends.iter().map(|&state| (state, state)).collect());
            match dead_ends[..] {
                [] => return Html::default(),
                [state] => (format!("{} is a dead end", name(state)), "Add a loop".into(), edit),
                _ => (count(dead_ends.len(), "dead end"), "Add loops".into(), edit),
            }
        };
        html! {
            <p class="fix"><span>{ problem }</span><button onclick={self.edits(context, edit)}>{ remedy }</button></p>
        }
    }

    fn selection_tools(&self, context: &Context<Self>) -> Html {
        let props = context.props();
        let board = &props.board;
        let states = self.selection.states(board);
        let toggle = |label: &str, class: &'static str, is_on: bool, edit: ModelEdit| {
            html! {
                <button {class} title={label.to_owned()} aria-pressed={is_on.to_string()} onclick={self.edits(context, edit)}>{ label }</button>
            }
        };
        let mut propositions = board.propositions.clone();
        for name in props.propositions.iter() {
            propositions.extend((!propositions.contains(name)).then(|| name.clone()));
        }
        let chips = propositions.into_iter().take(MOST_CHIPS).map(|name| {
            let holds = !states.iter().all(|&state| board.carries(state, &name));
            let edit =
                ModelEdit::SetProposition { states: states.clone(), name: name.clone(), holds };
            toggle(&name, "chip proposition", !holds, edit)
        });
        let initial = !states.iter().all(|&state| board.figure.states[state].initial);
        let loops = ModelEdit::AddEdges(states.iter().map(|&state| (state, state)).collect());
        let copies = ModelEdit::Paste(clipboard::excerpt(board, &states));
        html! {
            <div class="selection-tools" role="toolbar" aria-label="Selection">
                if !states.is_empty() {
                    { for chips }
                    { toggle("Initial", "chip", !initial, ModelEdit::SetInitial { states: states.clone(), initial }) }
                    if let [state] = states[..] {
                        { icon_button(Icon::Pencil, "Name and labels", self.acts(context, Effect::Describe(state))) }
                    }
                    { icon_button(Icon::Loop, "Add a loop", self.edits(context, loops)) }
                    { icon_button(Icon::Copy, "Duplicate", self.edits(context, copies)) }
                }
                { icon_button(Icon::Trash, "Delete", self.edits(context, self.selection.deletion(board))) }
            </div>
        }
    }

    fn fields(&self, context: &Context<Self>, describing: &Describing) -> Html {
        let props = context.props();
        let state = &props.board.figure.states[describing.state];
        let at = self.viewport(props).to_screen(props.board.centres[describing.state]);
        let (name, labels) = (self.name_field.clone(), self.labels_field.clone());
        let typed = move || {
            Some(name.cast::<HtmlInputElement>()?.value())
                .zip(Some(labels.cast::<HtmlInputElement>()?.value()))
        };
        let onkeydown = {
            let (typed, svg, link) = (typed.clone(), self.svg.clone(), context.link().clone());
            let name = self.name_field.clone();
            Callback::from(move |event: KeyboardEvent| {
                if matches!(event.key().as_str(), "Enter" | "Escape") && !event.is_composing() {
                    event.prevent_default();
                    link.send_message(Msg::Described(typed().filter(|_| event.key() == "Enter")));
                    // The fields stay if they have a refusal to show.
                    if name.get().is_none() {
                        svg.cast::<SvgElement>().and_then(|svg| svg.focus().ok());
                    }
                }
            })
        };
        let form = self.name_field.clone();
        let onfocusout = context.link().batch_callback(move |event: FocusEvent| {
            let next = event.related_target().and_then(|target| target.dyn_into::<Node>().ok());
            let stays = form.get()?.parent_node()?.contains(next.as_ref());
            (!stays).then(|| Msg::Described(typed()))
        });
        html! {
            <div class="state-fields" style={format!("--x:{:.0}px;--y:{:.0}px", at.x, at.y)} {onkeydown} {onfocusout}>
                <input ref={self.name_field.clone()} ~defaultValue={state.name.clone()} aria-label="State name"
                    spellcheck="false" autocapitalize="off" />
                <input ref={self.labels_field.clone()} ~defaultValue={state.labels.join(", ")} aria-label="Labels"
                    placeholder="labels: a, n=1" spellcheck="false" autocapitalize="off" />
                if let Some(refusal) = &describing.refusal { <p role="alert">{ sentence(refusal) }</p> }
            </div>
        }
    }

    /// What a screen reader says as the keyboard moves about the drawing.
    fn announcement(&self, context: &Context<Self>) -> String {
        let board = &context.props().board;
        let states = &board.figure.states;
        if let Gesture::Connect { from, onto: Some(onto), .. } = self.gestures.current {
            return format!("Edge from {} to {}", states[from].name, states[onto].name);
        }
        let Some(state) = self.selection.lone_state(board).map(|state| &states[state]) else {
            return String::new();
        };
        let successors: Vec<&str> = state.successors.iter().map(|&to| &*states[to].name).collect();
        let initial = if state.initial { ", initial" } else { "" };
        format!(
            "{}{initial}. {}. Edges to: {}.",
            state.name,
            state.labels.join(", "),
            successors.join(", ")
        )
    }
}
