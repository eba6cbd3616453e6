//! The component's properties, messages and state, and what keys and the clipboard do to it.

use crate::figure::Point;
use crate::page::editor::{
    CanvasState, Drawing, Effect, Gestures, Hit, ModelEdit, Pointer, Viewport, clipboard, keys,
};
use crate::page::playback::{Overlay, key_of};
use crate::page::ui::browser::SizeWatcher;
use gloo_events::EventListener;
use std::rc::Rc;
use web_sys::{ClipboardEvent, HtmlInputElement, KeyboardEvent};
use yew::prelude::*;

pub const ZOOM_STEP: f64 = 1.25;

#[derive(Properties, PartialEq)]
pub struct CanvasProps {
    pub drawing: Rc<Drawing>,
    pub overlay: Overlay,
    /// What assistive technology calls it.
    pub label: AttrValue,
    /// The model's name, if this is a model of the document and not a figure derived from one.
    pub model: Option<AttrValue>,
    pub editable: bool,
    /// Offered as chips, besides the model's own.
    pub propositions: Rc<Vec<String>>,
    pub most_zoom: f64,
    pub events: Callback<(usize, CanvasEvent)>,
    /// Comes back with each event, so that all drawings can share one callback.
    pub index: usize,
}

pub enum CanvasEvent {
    Edit(ModelEdit),
    Hover(Option<String>),
    Pick(String),
}

pub enum CanvasMsg {
    Resized(Point),
    Press(Pointer),
    Drag(Pointer),
    Release(Pointer),
    Leave,
    Touch(web_sys::Event),
    Cancel,
    Zoom(f64),
    ZoomAbout(Point, f64),
    Fit,
    Key(KeyboardEvent),
    Clipboard(ClipboardEvent),
    Effect(Effect),
    /// Whether to keep the name and labels as typed.
    CloseFields(bool),
    Blur,
}

#[derive(Default)]
pub struct Canvas {
    pub state: CanvasState,
    pub gestures: Gestures,
    pub hover: Option<Hit>,
    /// To go back to if the browser takes the gesture for scrolling.
    pub view_at_press: Option<Viewport>,
    pub may_scroll_until: f64,
    /// A pointer has just made a state, so letters name it rather than being shortcuts.
    pub awaits_name: bool,
    pub fields: Option<StateFields>,
    pub svg: NodeRef,
    pub name_field: NodeRef,
    pub labels_field: NodeRef,
    pub send: Callback<CanvasMsg>,
    pub listeners: Option<(Vec<EventListener>, SizeWatcher)>,
}

/// The open fields for a state's name and labels.
pub struct StateFields {
    pub state: usize,
    pub refusal: Option<String>,
    pub wants_focus: bool,
}

impl Canvas {
    pub fn apply(&mut self, props: &CanvasProps, effect: Option<Effect>) {
        let emit = |event| props.events.emit((props.index, event));
        match effect {
            Some(Effect::Edit(edit)) => {
                self.state.view = (edit != ModelEdit::Tidy).then(|| self.state.viewport());
                self.state.expects_edit = true;
                emit(CanvasEvent::Edit(edit));
            }
            Some(Effect::Describe(state)) => {
                self.fields = Some(StateFields { state, refusal: None, wants_focus: true });
            }
            Some(Effect::Pick(state)) => {
                emit(CanvasEvent::Pick(key_of(&props.drawing.figure.states[state])))
            }
            None => {}
        }
    }

    /// Whether anything changed.
    pub fn hover_over(&mut self, props: &CanvasProps, hit: Option<Hit>) -> bool {
        let (before, state) = (std::mem::replace(&mut self.hover, hit), hit.and_then(Hit::state));
        if before.and_then(Hit::state) != state {
            let key = state.map(|state| key_of(&props.drawing.figure.states[state]));
            props.events.emit((props.index, CanvasEvent::Hover(key)));
        }
        before != hit
    }

    pub fn close_fields(&mut self, props: &CanvasProps, keeps: bool) {
        let Some(StateFields { state, refusal: shown, .. }) = self.fields.take() else { return };
        let read = |field: &NodeRef| Some(field.cast::<HtmlInputElement>()?.value());
        let typed = read(&self.name_field).zip(read(&self.labels_field)).filter(|_| keeps);
        let edit = typed.map(|(name, labels)| ModelEdit::Describe { state, name, labels });
        match edit.as_ref().and_then(|edit| edit.refusal(&props.drawing)) {
            None => self.apply(props, edit.map(Effect::Edit)),
            refusal => {
                self.fields = Some(StateFields { state, wants_focus: shown != refusal, refusal });
            }
        }
    }

    pub fn press_key(&mut self, props: &CanvasProps, event: &KeyboardEvent) {
        let name = event.key().to_lowercase();
        let (shift, command) = (event.shift_key(), event.ctrl_key() || event.meta_key());
        let key = keys::Key { name: &name, shift, command };
        let is_letter = name.chars().count() == 1 && name.starts_with(char::is_alphabetic);
        if name != "shift" && std::mem::take(&mut self.awaits_name) && is_letter && !command {
            // The key goes on into the field that this opens.
            return self.apply(props, self.state.lone_state().map(Effect::Describe));
        }
        match (key.name, key.command) {
            ("+" | "=", false) => self.state.zoom(ZOOM_STEP),
            ("-", false) => self.state.zoom(1.0 / ZOOM_STEP),
            ("0", false) => self.state.view = None,
            _ => {
                let pressed = keys::press(&key, &mut self.gestures.current, &mut self.state);
                let Some(effect) = pressed else { return };
                self.apply(props, effect);
                self.state.reveal(self.state.selected_states());
            }
        }
        event.prevent_default();
    }

    pub fn use_clipboard(&mut self, props: &CanvasProps, event: &ClipboardEvent) -> Option<()> {
        let (data, drawing) = (event.clipboard_data()?, &props.drawing);
        let edit = if event.type_() == "paste" {
            Some(ModelEdit::Paste(clipboard::read(&data.get_data("text/plain").ok()?)?))
        } else {
            let states = Some(self.state.selected_states()).filter(|states| !states.is_empty())?;
            data.set_data("text/plain", &clipboard::write(clipboard::excerpt(drawing, &states)))
                .ok()?;
            (event.type_() == "cut").then(|| self.state.deletion())
        };
        event.prevent_default();
        self.apply(props, edit.filter(|_| props.editable).map(Effect::Edit));
        Some(())
    }
}
