//! The component for one drawing. It passes the browser's events to `editor`'s gestures, draws the
//! outcome, and reports edits to its parent. Read `state.rs` first.

mod events;
mod parts;
mod picture;
mod state;
mod tools;

pub use state::{Canvas, CanvasEvent};

use super::browser;
use crate::page::editor::{Effect, Gesture, Gestures, ModelEdit, keys::Naming};
use state::{CanvasMsg, CanvasProps};
use yew::prelude::*;

impl Component for Canvas {
    type Message = CanvasMsg;
    type Properties = CanvasProps;

    fn create(context: &Context<Self>) -> Self {
        let props = context.props();
        let mut canvas =
            Self { send: context.link().callback(|it: CanvasMsg| it), ..Self::default() };
        (canvas.state.editable, canvas.state.most_zoom) = (props.editable, props.most_zoom);
        canvas.state.show(props.drawing.clone());
        canvas
    }

    fn changed(&mut self, context: &Context<Self>, old: &CanvasProps) -> bool {
        let props = context.props();
        (self.state.editable, self.state.most_zoom) = (props.editable, props.most_zoom);
        if !props.editable {
            self.state.select([]);
            self.fields = None;
        }
        if props.drawing != old.drawing {
            (self.hover, self.gestures) = (None, Gestures::default());
            // The fields for a name that began with a shortcut stay while that is undone.
            self.fields.take_if(|fields| fields.begun.is_none() || !fields.wants_focus);
            self.naming.iter_mut().filter(|it| !it.typed.is_empty()).for_each(|it| it.edits += 1);
            self.state.show(props.drawing.clone());
        }
        true
    }

    fn update(&mut self, context: &Context<Self>, message: CanvasMsg) -> bool {
        let (props, state) = (context.props(), &mut self.state);
        match message {
            CanvasMsg::Resized(size) => {
                state.size = size;
                state.reveal(0..state.scene.shapes.len());
            }
            CanvasMsg::Press(pointer) => {
                (self.naming, self.view_at_press) = (None, state.view);
                self.gestures.press(pointer, state);
                self.may_scroll = self.gestures.may_scroll(state);
            }
            CanvasMsg::Drag(pointer) if self.gestures.current == Gesture::Idle => {
                return self.hover_over(props, Some(self.state.hit(&pointer)));
            }
            CanvasMsg::Drag(pointer) => self.gestures.drag(pointer, state),
            CanvasMsg::Release(pointer) => {
                let effect = self.gestures.release(pointer, state);
                let is_new = matches!(effect, Some(Effect::Edit(ModelEdit::AddState { .. })));
                self.naming = is_new.then(|| Naming::of(state.drawing.centres.len()));
                self.apply(props, effect);
            }
            CanvasMsg::Touch(event) => {
                if !self.may_scroll && event.cancelable() {
                    event.prevent_default();
                }
                return false;
            }
            CanvasMsg::Leave => return self.hover_over(props, None),
            CanvasMsg::Cancel => {
                (state.view, self.gestures) = (self.view_at_press, Gestures::default());
                state.select([]);
                state.restore_scene();
            }
            CanvasMsg::Zoom(factor) => state.zoom(factor),
            CanvasMsg::ZoomAbout(at, factor) => state.move_view(at, at, factor),
            CanvasMsg::Fit => state.view = None,
            CanvasMsg::Key(event) => self.press_key(props, &event),
            CanvasMsg::Clipboard(event) => drop(self.use_clipboard(props, &event)),
            CanvasMsg::Effect(effect) => {
                self.naming = None;
                self.apply(props, Some(effect));
            }
            CanvasMsg::CloseFields(how) => self.close_fields(props, how),
            CanvasMsg::Blur => state.select([]),
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let props = context.props();
        html! { <div class="canvas">{ self.picture(props) }{ self.tools(props) }</div> }
    }

    fn rendered(&mut self, _: &Context<Self>, is_first: bool) {
        if is_first {
            self.listeners = events::listen(&self.svg, &self.send);
        }
        if self.fields.as_mut().is_some_and(|each| std::mem::take(&mut each.wants_focus))
            && browser::find::<web_sys::Element>(".state-fields :focus").is_none()
            && let Some(field) = self.name_field.cast::<web_sys::HtmlInputElement>()
        {
            let _ = field.focus();
            match self.fields.as_ref().and_then(|fields| fields.begun.as_ref()) {
                Some(begun) => {
                    drop(field.set_selection_range(begun.len() as u32, begun.len() as u32))
                }
                None => field.select(),
            }
        }
    }
}
