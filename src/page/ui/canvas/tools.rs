//! What floats over a drawing: hints, fixes, the selection's buttons, and the fields of a state.

use super::state::{Canvas, CanvasMsg, CanvasProps, Closing, StateFields, ZOOM_STEP};
use crate::base::joined;
use crate::page::editor::{Drawing, Effect, Gesture, ModelEdit};
use crate::page::ui::browser::{focus_node, is_inside};
use crate::page::ui::widgets::*;
use crate::reason::words::count;
use yew::prelude::*;

const MOST_CHIPS: usize = 6;

impl Canvas {
    pub fn tools(&self, props: &CanvasProps) -> Html {
        let zoom = |factor| self.send.reform(move |_| CanvasMsg::Zoom(factor));
        let (drawing, is_empty) = (&props.drawing, props.drawing.centres.is_empty());
        let is_busy = !matches!(self.gestures.current, Gesture::Idle | Gesture::Press { .. });
        html! { <>
            if props.editable && is_empty {
                <p class="canvas-hint">
                    <strong>{ "Double-click or double-tap to add a state" }</strong>
                    { "Then drag from its rim to draw an edge. With a keyboard, press N." }
                </p>
            }
            if !is_empty {
                <div class="view-tools" hidden={props.editable && self.state.has_selection()}>
                    { icon_button(Icon::MINUS, "Zoom out", zoom(1.0 / ZOOM_STEP)) }
                    { icon_button(Icon::PLUS, "Zoom in", zoom(ZOOM_STEP)) }
                    { icon_button(Icon::FIT, "Fit the drawing", self.send.reform(|_| CanvasMsg::Fit)) }
                    if props.editable {
                        { icon_button(Icon::TIDY, "Tidy the layout", self.edits(ModelEdit::Tidy)) }
                    }
                </div>
            }
            if props.editable {
                { self.fixes(drawing) }
                if let Some(fields) = &self.fields {
                    { self.fields(drawing, fields) }
                } else if !is_busy && self.state.has_selection() {
                    { self.selection_tools(props) }
                }
            }
            <p class="unseen" aria-live="polite">{ self.announcement(drawing) }</p>
        </> }
    }

    /// A button's action. The focus goes back to the drawing, so that its keys go on working.
    fn acts(&self, effect: Effect) -> Callback<MouseEvent> {
        let svg = self.svg.clone();
        self.send.reform(move |_| {
            focus_node(&svg);
            CanvasMsg::Effect(effect.clone())
        })
    }

    fn edits(&self, edit: ModelEdit) -> Callback<MouseEvent> {
        self.acts(Effect::Edit(edit))
    }

    fn fixes(&self, drawing: &Drawing) -> Html {
        let dead_ends = &drawing.dead_ends;
        let name = |state: usize| &drawing.figure.states[state].name;
        let (problem, remedy, edit) = if drawing.lacks_initial_state() {
            let edit = ModelEdit::SetInitial { states: vec![0], initial: true };
            ("No initial state".to_owned(), format!("Start at {}", name(0)), edit)
        } else {
            let edit = ModelEdit::loops(dead_ends);
            match dead_ends[..] {
                [] => return html!(),
                [state] => (format!("{} is a dead end", name(state)), "Add a loop".into(), edit),
                _ => (count(dead_ends.len(), "dead end"), "Add loops".into(), edit),
            }
        };
        html! {
            <p class="fix"><span>{ problem }</span><button onclick={self.edits(edit)}>{ remedy }</button></p>
        }
    }

    fn selection_tools(&self, props: &CanvasProps) -> Html {
        let (drawing, states) = (&props.drawing, self.state.selected_states());
        let toggle = |label: &str, class: &'static str, is_on: bool, edit| {
            html! {
                <button {class} title={label.to_owned()} aria-pressed={is_on.to_string()} onclick={self.edits(edit)}>{ label }</button>
            }
        };
        let others = props.propositions.iter().filter(|name| !drawing.propositions.contains(name));
        let chips = drawing.propositions.iter().chain(others).take(MOST_CHIPS).map(|name| {
            let holds = !states.iter().all(|&state| drawing.carries(state, name));
            let edit =
                ModelEdit::SetProposition { states: states.clone(), name: name.clone(), holds };
            toggle(name, "chip proposition", !holds, edit)
        });
        let initial = !states.iter().all(|&state| drawing.figure.states[state].initial);
        html! {
            <div class="selection-tools" role="toolbar" aria-label="Selection">
                if !states.is_empty() {
                    { for chips }
                    { toggle("Initial", "chip", !initial, ModelEdit::SetInitial { states: states.clone(), initial }) }
                    if let [state] = states[..] {
                        { icon_button(Icon::PENCIL, "Name and labels", self.acts(Effect::Describe(state))) }
                    }
                    { icon_button(Icon::LOOP, "Add a loop", self.edits(ModelEdit::loops(&states))) }
                    { icon_button(Icon::COPY, "Duplicate", self.edits(self.state.duplication())) }
                }
                { icon_button(Icon::TRASH, "Delete", self.edits(self.state.deletion())) }
            </div>
        }
    }

    fn fields(&self, drawing: &Drawing, fields: &StateFields) -> Html {
        let state = &drawing.figure.states[fields.state];
        let at = self.state.viewport().to_screen(drawing.centres[fields.state]);
        let (svg, name, send) = (self.svg.clone(), self.name_field.clone(), self.send.clone());
        let onkeydown = move |event: KeyboardEvent| {
            if matches!(event.key().as_str(), "Enter" | "Escape") && !event.is_composing() {
                event.prevent_default();
                send.emit(CanvasMsg::CloseFields(if event.key() == "Enter" {
                    Closing::Confirmed
                } else {
                    Closing::Cancelled
                }));
                // The fields stay if they have a refusal to show.
                if name.get().is_none() {
                    focus_node(&svg);
                }
            }
        };
        let (name, send) = (self.name_field.clone(), self.send.clone());
        let onfocusout = move |event: FocusEvent| {
            let form = name.get().and_then(|name| name.parent_node());
            if form.is_some_and(|form| !is_inside(event.related_target(), &form)) {
                send.emit(CanvasMsg::CloseFields(Closing::Left));
            }
        };
        html! {
            <div class="state-fields" style={format!("--x:{:.0}px;--y:{:.0}px", at.x, at.y)} {onkeydown} {onfocusout}>
                <input ref={self.name_field.clone()} ~defaultValue={fields.begun.clone().unwrap_or_else(|| state.name.clone())} aria-label="State name"
                    spellcheck="false" autocapitalize="off" />
                <input ref={self.labels_field.clone()} ~defaultValue={state.labels.join(", ")} aria-label="Labels"
                    placeholder="labels: a, n=1" spellcheck="false" autocapitalize="off" />
                if let Some(refusal) = &fields.refusal { <p role="alert">{ sentence(refusal) }</p> }
            </div>
        }
    }

    /// What a screen reader says as the keyboard moves about the drawing.
    fn announcement(&self, drawing: &Drawing) -> String {
        let states = &drawing.figure.states;
        if let Gesture::Connect { from, onto: Some(onto), .. } = self.gestures.current {
            return format!("Edge from {} to {}", states[from].name, states[onto].name);
        }
        let Some(state) = self.state.lone_state().map(|state| &states[state]) else {
            return String::new();
        };
        let successors = joined(state.successors.iter().map(|&to| &states[to].name), ", ");
        let initial = if state.initial { ", initial" } else { "" };
        let labels = state.labels.join(", ");
        format!("{}{initial}. {labels}. Edges to: {successors}.", state.name)
    }
}
