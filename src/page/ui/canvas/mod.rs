//! A drawing that can be edited. It turns browser events into gestures, and draws their outcome.

mod events;
mod keyboard;
mod parts;
mod picture;
mod tools;

use super::browser;
use crate::{
    figure::{Point, Scene},
    page::{
        editor::{
            Board, Effect, Gesture, Gestures, ModelEdit, Pointer, Selection, Surface, Target,
            Viewport,
        },
        playback::{Overlay, key_of},
    },
};
use std::rc::Rc;
use web_sys::{ClipboardEvent, KeyboardEvent};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub board: Rc<Board>,
    pub overlay: Overlay,
    /// What assistive technology calls it.
    pub label: AttrValue,
    /// The model's name, if this is a model of the document and not a figure derived from one.
    pub model: Option<AttrValue>,
    pub editable: bool,
    /// Offered as chips, besides the model's own.
    pub propositions: Rc<Vec<String>>,
    pub most_zoom: f64,
    pub events: Callback<(usize, Event)>,
    /// Comes back with each event, so that all drawings can share one callback.
    pub index: usize,
}

pub enum Event {
    Edit(ModelEdit),
    Hover(Option<String>),
    Pick(String),
}

pub enum Msg {
    Resized(Point),
    Press(Pointer),
    Drag(Pointer),
    Release(Pointer),
    Leave,
    Touch(web_sys::Event),
    Cancel,
    Zoom {
        about: Option<Point>,
        factor: f64,
    },
    Fit,
    Key(KeyboardEvent),
    Clipboard(ClipboardEvent),
    Effect(Effect),
    /// The name and labels as typed; `None` gives up.
    Described(Option<(String, String)>),
    Blur,
}

pub struct Canvas {
    svg: NodeRef,
    name_field: NodeRef,
    labels_field: NodeRef,
    size: Point,
    /// `None` while the drawing is simply fitted to the panel.
    view: Option<Viewport>,
    /// To go back to if the browser takes the gesture for scrolling.
    view_at_press: Option<Viewport>,
    may_scroll_until: f64,
    scene: Scene,
    gestures: Gestures,
    selection: Selection,
    hover: Option<Target>,
    describing: Option<Describing>,
    /// An edit made here is on its way, so the next board is the user's own doing.
    expects_edit: bool,
    /// A pointer has just made a state, so letters name it rather than being shortcuts.
    awaits_name: bool,
    listeners: Option<events::Listeners>,
}

struct Describing {
    state: usize,
    refusal: Option<String>,
    wants_focus: bool,
}

impl Canvas {
    fn viewport(&self, props: &Props) -> Viewport {
        self.view.unwrap_or_else(|| {
            let most_zoom = if self.scene.shapes.len() < 2 { 1.0 } else { props.most_zoom };
            Viewport::fitting(&self.scene.bounds, self.size, most_zoom)
        })
    }

    /// Runs `act` on the drawing as it is shown.
    fn with_surface<T>(
        &mut self,
        props: &Props,
        act: impl FnOnce(&mut Gestures, &mut Surface) -> T,
    ) -> T {
        let before = self.viewport(props);
        let mut view = before;
        let Self { scene, selection, gestures, .. } = self;
        let (board, editable) = (&*props.board, props.editable);
        let outcome =
            act(gestures, &mut Surface { board, scene, editable, view: &mut view, selection });
        // The drawing must not be refitted under the hand that is changing it.
        if view != before || matches!(self.gestures.current, Gesture::Move { .. }) {
            self.view = Some(view);
        }
        outcome
    }

    fn apply(&mut self, props: &Props, effect: Option<Effect>) {
        let emit = |event| props.events.emit((props.index, event));
        match effect {
            Some(Effect::Edit(edit)) => {
                self.view = (edit != ModelEdit::Tidy).then(|| self.viewport(props));
                self.expects_edit = true;
                emit(Event::Edit(edit));
            }
            Some(Effect::Describe(state)) => {
                self.describing = Some(Describing { state, refusal: None, wants_focus: true });
            }
            Some(Effect::Pick(state)) => {
                emit(Event::Pick(key_of(&props.board.figure.states[state])))
            }
            None => {}
        }
    }

    /// Whether anything changed.
    fn hover_over(&mut self, props: &Props, target: Option<Target>) -> bool {
        let state = |target| target_state(target).map(|s| key_of(&props.board.figure.states[s]));
        let before = std::mem::replace(&mut self.hover, target);
        if target_state(before) != target_state(target) {
            props.events.emit((props.index, Event::Hover(state(target))));
        }
        before != target
    }

    fn lay_out(&mut self, board: &Board) {
        self.scene = Scene::new(&board.figure, &board.centres);
    }

    /// Goes back to fitting if one of these states is out of sight.
    fn reveal(&mut self, mut states: impl Iterator<Item = usize>) {
        let (shapes, size) = (&self.scene.shapes, self.size);
        self.view.take_if(|view| {
            states.any(|state| {
                !shapes[state].bounds().corners().iter().all(|&at| view.shows(at, size))
            })
        });
    }

    /// On a small screen drawings fill the page, so an upward or downward swipe is left to scroll it:
    /// from the background of a figure that is all in sight, or, if it is quick, from a state of a
    /// figure that the user is only looking at.
    fn milliseconds_to_scroll(&self, props: &Props) -> f64 {
        const QUICK_SWIPE: f64 = 200.0;
        let corners = self.scene.bounds.corners();
        let is_in_sight =
            self.view.is_none_or(|view| corners.iter().all(|&at| view.shows(at, self.size)));
        let is_untouched = self.view.is_none() && self.selection.is_empty(&props.board);
        match self.gestures.current {
            Gesture::Press { target: Target::Space | Target::Edge(..), .. } if is_in_sight => {
                f64::INFINITY
            }
            Gesture::Press { .. } if is_untouched => QUICK_SWIPE,
            _ => f64::NEG_INFINITY,
        }
    }

    fn zoom(&mut self, props: &Props, about: Option<Point>, factor: f64) {
        let about = about.unwrap_or(self.size * 0.5);
        self.view = Some(self.viewport(props).moved(about, about, factor));
    }

    fn finish_describing(&mut self, props: &Props, typed: Option<(String, String)>) {
        let Some(describing) = self.describing.take() else { return };
        let state = describing.state;
        let edit = typed.map(|(name, labels)| ModelEdit::Describe { state, name, labels });
        match edit.as_ref().and_then(|edit| edit.refusal(&props.board)) {
            Some(refusal) => {
                let wants_focus = describing.refusal.as_ref() != Some(&refusal);
                self.describing = Some(Describing { state, refusal: Some(refusal), wants_focus });
            }
            None => self.apply(props, edit.map(Effect::Edit)),
        }
    }
}

fn target_state(target: Option<Target>) -> Option<usize> {
    if let Some(Target::Body(state) | Target::Rim(state)) = target { Some(state) } else { None }
}

impl Component for Canvas {
    type Message = Msg;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        let board = &context.props().board;
        Self {
            svg: NodeRef::default(),
            name_field: NodeRef::default(),
            labels_field: NodeRef::default(),
            size: Point::default(),
            view: None,
            view_at_press: None,
            may_scroll_until: 0.0,
            scene: Scene::new(&board.figure, &board.centres),
            gestures: Gestures::default(),
            selection: Selection::default(),
            hover: None,
            describing: None,
            expects_edit: false,
            awaits_name: false,
            listeners: None,
        }
    }

    fn changed(&mut self, context: &Context<Self>, old: &Props) -> bool {
        let props = context.props();
        if !props.editable {
            (self.selection, self.describing) = (Selection::default(), None);
        }
        if props.board != old.board {
            let board = &props.board;
            (self.hover, self.describing) = (None, None);
            self.gestures.cancel();
            self.lay_out(board);
            let states = board.figure.states.iter().enumerate();
            let new: Vec<usize> = states
                .filter(|(_, s)| old.board.index_of(&s.name).is_none())
                .map(|(i, _)| i)
                .collect();
            if std::mem::take(&mut self.expects_edit) {
                if !new.is_empty() {
                    self.selection = Selection::of_states(board, new.iter().copied());
                }
                let relabelled = (0..board.centres.len()).filter(|&state| {
                    old.board
                        .figure
                        .states
                        .get(state)
                        .is_some_and(|was| was.labels != board.figure.states[state].labels)
                });
                self.reveal(new.into_iter().chain(relabelled));
            } else if props.editable {
                let moved =
                    |&state: &usize| old.board.centres.get(state) != Some(&board.centres[state]);
                self.reveal((0..board.centres.len()).filter(moved));
            } else {
                self.view = None;
            }
        }
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Msg) -> bool {
        let props = context.props();
        match message {
            Msg::Resized(size) => {
                self.size = size;
                self.reveal(0..self.scene.shapes.len());
            }
            Msg::Press(pointer) => {
                (self.awaits_name, self.view_at_press) = (false, self.view);
                self.with_surface(props, |gestures, surface| gestures.press(pointer, surface));
                self.may_scroll_until = pointer.time + self.milliseconds_to_scroll(props);
            }
            Msg::Drag(pointer) if self.gestures.current == Gesture::Idle => {
                let target = self.with_surface(props, |_, surface| surface.target(&pointer));
                return self.hover_over(props, Some(target));
            }
            Msg::Drag(pointer) => {
                self.with_surface(props, |gestures, surface| gestures.drag(pointer, surface));
                if let Gesture::Move { moves, .. } = &self.gestures.current {
                    self.scene.shift(&props.board.figure, moves);
                }
            }
            Msg::Release(pointer) => {
                let effect = self
                    .with_surface(props, |gestures, surface| gestures.release(pointer, surface));
                self.lay_out(&props.board);
                self.awaits_name = matches!(effect, Some(Effect::Edit(ModelEdit::AddState { .. })));
                self.apply(props, effect);
            }
            Msg::Touch(event) => {
                if event.time_stamp() > self.may_scroll_until && event.cancelable() {
                    event.prevent_default();
                }
                return false;
            }
            Msg::Leave => return self.hover_over(props, None),
            Msg::Cancel => {
                (self.view, self.selection) = (self.view_at_press, Selection::default());
                self.gestures.cancel();
                self.lay_out(&props.board);
            }
            Msg::Zoom { about, factor } => self.zoom(props, about, factor),
            Msg::Fit => self.view = None,
            Msg::Key(event) => self.press_key(props, &event),
            Msg::Clipboard(event) => drop(self.use_clipboard(props, &event)),
            Msg::Effect(effect) => {
                self.awaits_name = false;
                self.apply(props, Some(effect));
            }
            Msg::Described(typed) => self.finish_describing(props, typed),
            Msg::Blur => self.selection = Selection::default(),
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        html! {
            <div class="canvas">
                { self.picture(context) }
                { self.tools(context) }
            </div>
        }
    }

    fn rendered(&mut self, context: &Context<Self>, first_render: bool) {
        if first_render {
            self.listeners = events::Listeners::new(&self.svg, context.link());
        }
        if self.describing.as_mut().is_some_and(|each| std::mem::take(&mut each.wants_focus))
            && browser::find::<web_sys::Element>(".state-fields :focus").is_none()
            && let Some(field) = self.name_field.cast::<web_sys::HtmlInputElement>()
        {
            let _ = field.focus();
            field.select();
        }
    }
}
