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
    Undo,
    Notify(String),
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
    CloseFields(Closing),
    Blur,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Closing {
    Confirmed,
    Cancelled,
    /// The focus has gone elsewhere.
    Left,
}

#[derive(Default)]
pub struct Canvas {
    pub state: CanvasState,
    pub gestures: Gestures,
    pub hover: Option<Hit>,
    /// To go back to if the browser takes the gesture for scrolling.
    pub view_at_press: Option<Viewport>,
    pub may_scroll: bool,
    /// A pointer has just made a state, so typing names it.
    pub naming: Option<keys::Naming>,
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
    /// What has been typed of a new name.
    pub begun: Option<String>,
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
                self.fields =
                    Some(StateFields { state, begun: None, refusal: None, wants_focus: true });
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

    /// Fields that are left never stay open, since checks would run without what they show.
    pub fn close_fields(&mut self, props: &CanvasProps, how: Closing) {
        let Some(fields) = self.fields.take().filter(|_| how != Closing::Cancelled) else { return };
        let read = |field: &NodeRef| Some(field.cast::<HtmlInputElement>()?.value());
        let Some((name, labels)) = read(&self.name_field).zip(read(&self.labels_field)) else {
            return;
        };
        let state = fields.state;
        let describe = |name: &str, labels: &str| ModelEdit::Describe {
            state,
            name: name.into(),
            labels: labels.into(),
        };
        let Some(refusal) = describe(&name, &labels).refusal(&props.drawing) else {
            return self.apply(props, Some(Effect::Edit(describe(&name, &labels))));
        };
        if how == Closing::Confirmed {
            return self.fields = Some(StateFields { refusal: Some(refusal), ..fields });
        }
        let old = &props.drawing.figure.states[state];
        let halves = [
            (describe(&name, &old.labels.join(", ")), &labels),
            (describe(&old.name, &labels), &name),
        ];
        let (good, lost) =
            halves.into_iter().find(|(edit, _)| edit.refusal(&props.drawing).is_none()).unzip();
        let lost = lost.cloned().unwrap_or_else(|| format!("{name} {{{labels}}}"));
        self.apply(props, good.map(Effect::Edit));
        props
            .events
            .emit((props.index, CanvasEvent::Notify(format!("“{lost}” was not taken. {refusal}"))));
    }

    pub fn press_key(&mut self, props: &CanvasProps, event: &KeyboardEvent) {
        let name = event.key().to_lowercase();
        let (shift, command) = (event.shift_key(), event.ctrl_key() || event.meta_key());
        let key = keys::Key { name: &name, shift, command };
        if let Some(mut naming) = self.naming.take_if(|_| name != "shift").filter(|_| !command) {
            match naming.meaning_of(&event.key(), event.time_stamp()) {
                Some(keys::KeyMeaning::Name) if naming.state < props.drawing.centres.len() => {
                    (0..naming.edits)
                        .for_each(|_| props.events.emit((props.index, CanvasEvent::Undo)));
                    let (state, begun) = (naming.state, Some(naming.typed));
                    self.fields =
                        Some(StateFields { state, begun, refusal: None, wants_focus: true });
                    self.gestures = Gestures::default();
                    self.state.select([state]);
                    return event.prevent_default();
                }
                Some(keys::KeyMeaning::Shortcut) => self.naming = Some(naming),
                _ => {}
            }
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
