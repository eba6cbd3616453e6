//! Listens to a drawing's element, and says what happened in its own coordinates.

use super::{Canvas, Msg};
use crate::{
    figure::Point,
    page::{
        editor::Pointer,
        ui::{browser, resize::SizeWatcher},
    },
};
use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, EventTarget, MouseEvent, PointerEvent, SvgElement, WheelEvent};
use yew::{NodeRef, html::Scope};

pub struct Listeners {
    _listeners: Vec<EventListener>,
    _size: SizeWatcher,
}

type Translate = fn(&Event, &SvgElement) -> Option<Msg>;

impl Listeners {
    pub fn new(svg: &NodeRef, link: &Scope<Canvas>) -> Option<Self> {
        let svg: SvgElement = svg.cast()?;
        let listen = |target: &EventTarget, kind: &'static str, options, translate: Translate| {
            let (svg, link) = (svg.clone(), link.clone());
            EventListener::new_with_options(target, kind, options, move |event| {
                translate(event, &svg).into_iter().for_each(|message| link.send_message(message));
            })
        };
        let own: [(&str, Translate); 10] = [
            ("pointerdown", press),
            ("pointermove", |event, svg| Some(Msg::Drag(pointer(event, svg)))),
            ("pointerup", |event, svg| Some(Msg::Release(pointer(event, svg)))),
            ("pointercancel", |_, _| Some(Msg::Cancel)),
            ("pointerleave", |_, _| Some(Msg::Leave)),
            ("touchstart", |event, _| Some(Msg::Touch(event.clone()))),
            ("touchmove", |event, _| Some(Msg::Touch(event.clone()))),
            ("wheel", wheel),
            ("keydown", |event, _| Some(Msg::Key(event.clone().unchecked_into()))),
            // The click that follows a tap would take the focus from a field that the tap opened.
            ("touchend", |event, _| {
                event.cancelable().then(|| event.prevent_default());
                None
            }),
        ];
        let active = EventListenerOptions::enable_prevent_default();
        let first =
            EventListenerOptions { passive: false, ..EventListenerOptions::run_in_capture_phase() };
        let document = browser::document();
        let listeners =
            own.into_iter().map(|(kind, translate)| listen(&svg, kind, active, translate));
        let mut listeners: Vec<_> = listeners.collect();
        listeners
            .extend(["copy", "cut", "paste"].map(|kind| listen(&document, kind, first, clipboard)));
        listeners.push(listen(&document, "pointerdown", first, press_elsewhere));

        let resized = link.callback(Msg::Resized);
        let size = SizeWatcher::new(&svg.parent_element()?, move |size| resized.emit(size))?;
        Some(Self { _listeners: listeners, _size: size })
    }
}

fn place(event: &Event, svg: &SvgElement) -> Point {
    let (event, corner) = (event.unchecked_ref::<MouseEvent>(), svg.get_bounding_client_rect());
    Point {
        x: f64::from(event.client_x()) - corner.x(),
        y: f64::from(event.client_y()) - corner.y(),
    }
}

fn pointer(event: &Event, svg: &SvgElement) -> Pointer {
    let edge = || {
        let ends = event.target()?.dyn_into::<Element>().ok()?.get_attribute("data-edge")?;
        let (from, to) = ends.split_once(' ')?;
        from.parse().ok().zip(to.parse().ok())
    };
    let details = event.unchecked_ref::<PointerEvent>();
    Pointer {
        id: details.pointer_id(),
        at: place(event, svg),
        time: event.time_stamp(),
        extends: details.shift_key(),
        edge: edge(),
    }
}

fn press(event: &Event, svg: &SvgElement) -> Option<Msg> {
    let details = event.unchecked_ref::<PointerEvent>();
    if details.button() != 0 {
        return None;
    }
    let _ = svg.set_pointer_capture(details.pointer_id());
    // A mouse moves the focus by itself, and then shows no focus ring.
    if details.pointer_type() != "mouse" {
        let _ = svg.focus();
    }
    Some(Msg::Press(pointer(event, svg)))
}

fn press_elsewhere(event: &Event, svg: &SvgElement) -> Option<Msg> {
    let target = event.target()?.dyn_into::<web_sys::Node>().ok()?;
    (!svg.parent_element()?.contains(Some(&target))).then_some(Msg::Blur)
}

fn wheel(event: &Event, svg: &SvgElement) -> Option<Msg> {
    const PIXELS_PER_LINE: f64 = 30.0;
    event.prevent_default();
    let wheel = event.unchecked_ref::<WheelEvent>();
    let pixels = wheel.delta_y() * if wheel.delta_mode() == 0 { 1.0 } else { PIXELS_PER_LINE };
    // A pinch on a touchpad comes as small turns of the wheel with Ctrl down.
    let turn = pixels * if wheel.ctrl_key() { 0.01 } else { 0.002 };
    Some(Msg::Zoom { about: Some(place(event, svg)), factor: (-turn.clamp(-0.3, 0.3)).exp() })
}

fn clipboard(event: &Event, svg: &SvgElement) -> Option<Msg> {
    let has_focus = browser::document().active_element()? == **svg;
    has_focus.then(|| Msg::Clipboard(event.clone().unchecked_into()))
}
