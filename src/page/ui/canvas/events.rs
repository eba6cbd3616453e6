//! Listens to a drawing's element, and says what happened in its own coordinates.

use super::state::CanvasMsg;
use crate::figure::{Point, point};
use crate::page::editor::Pointer;
use crate::page::ui::browser::{self, SizeWatcher};
use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, EventTarget, MouseEvent, PointerEvent, SvgElement, WheelEvent};
use yew::{Callback, NodeRef};

type CanvasHandler = fn(&Event, &SvgElement) -> Option<CanvasMsg>;

pub fn listen(
    svg: &NodeRef,
    send: &Callback<CanvasMsg>,
) -> Option<(Vec<EventListener>, SizeWatcher)> {
    let svg: SvgElement = svg.cast()?;
    let listen = |target: &EventTarget, kind: &'static str, options, translate: CanvasHandler| {
        let (svg, send) = (svg.clone(), send.clone());
        EventListener::new_with_options(target, kind, options, move |event| {
            translate(event, &svg).into_iter().for_each(|message| send.emit(message));
        })
    };
    let own: [(&str, CanvasHandler); 10] = [
        ("pointerdown", press),
        ("pointermove", |event, svg| Some(CanvasMsg::Drag(pointer(event, svg)))),
        ("pointerup", |event, svg| Some(CanvasMsg::Release(pointer(event, svg)))),
        ("pointercancel", |_, _| Some(CanvasMsg::Cancel)),
        ("pointerleave", |_, _| Some(CanvasMsg::Leave)),
        ("touchstart", |event, _| Some(CanvasMsg::Touch(event.clone()))),
        ("touchmove", |event, _| Some(CanvasMsg::Touch(event.clone()))),
        ("wheel", wheel),
        ("keydown", |event, _| Some(CanvasMsg::Key(event.clone().unchecked_into()))),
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
    let mut listeners = Vec::from(own.map(|(kind, handler)| listen(&svg, kind, active, handler)));
    listeners
        .extend(["copy", "cut", "paste"].map(|kind| listen(&document, kind, first, clipboard)));
    listeners.push(listen(&document, "pointerdown", first, press_elsewhere));
    Some((listeners, SizeWatcher::new(&svg.parent_element()?, send.reform(CanvasMsg::Resized))?))
}

fn place(event: &Event, svg: &SvgElement) -> Point {
    let (event, corner) = (event.unchecked_ref::<MouseEvent>(), svg.get_bounding_client_rect());
    point(event.client_x().into(), event.client_y().into()) - point(corner.x(), corner.y())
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

fn press(event: &Event, svg: &SvgElement) -> Option<CanvasMsg> {
    let details = event.unchecked_ref::<PointerEvent>();
    if details.button() != 0 {
        return None;
    }
    let _ = svg.set_pointer_capture(details.pointer_id());
    // A mouse moves the focus by itself, and then shows no focus ring.
    if details.pointer_type() != "mouse" {
        let _ = svg.focus();
    }
    Some(CanvasMsg::Press(pointer(event, svg)))
}

fn press_elsewhere(event: &Event, svg: &SvgElement) -> Option<CanvasMsg> {
    (!browser::is_inside(event.target(), &svg.parent_node()?)).then_some(CanvasMsg::Blur)
}

fn wheel(event: &Event, svg: &SvgElement) -> Option<CanvasMsg> {
    const PIXELS_PER_LINE: f64 = 30.0;
    event.prevent_default();
    let wheel = event.unchecked_ref::<WheelEvent>();
    let pixels = wheel.delta_y() * if wheel.delta_mode() == 0 { 1.0 } else { PIXELS_PER_LINE };
    // A pinch on a touchpad comes as small turns of the wheel with Ctrl down.
    let turn = pixels * if wheel.ctrl_key() { 0.01 } else { 0.002 };
    Some(CanvasMsg::ZoomAbout(place(event, svg), (-turn.clamp(-0.3, 0.3)).exp()))
}

fn clipboard(event: &Event, svg: &SvgElement) -> Option<CanvasMsg> {
    let has_focus = browser::document().active_element()? == **svg;
    has_focus.then(|| CanvasMsg::Clipboard(event.clone().unchecked_into()))
}
