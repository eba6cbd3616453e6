//! Turns pointer events into edits. There are no modes: where a drag starts decides what it does.

use super::state::CanvasState;
use crate::figure::{Point, Rect, Shape, cheapest, point};
use crate::page::editor::ModelEdit;

// Distances are in screen pixels, so that gestures feel the same at every zoom.
const DRAG_THRESHOLD: f64 = 5.0;
const SNAP_REACH: f64 = 7.0;
const RIM_INSIDE: f64 = 5.0;
const RIM_OUTSIDE: f64 = 10.0;
const HANDLE_GAP: f64 = 13.0;
const HANDLE_REACH: f64 = 14.0;
/// An edge dropped this near a state ends there, rather than at a new state.
const DROP_REACH: f64 = 16.0;
const DOUBLE_TAP_REACH: f64 = 20.0;
const DOUBLE_TAP_MILLISECONDS: f64 = 450.0;

#[derive(Clone, Copy)]
pub struct Pointer {
    pub id: i32,
    /// On screen, from the panel's corner.
    pub at: Point,
    pub time: f64,
    /// Shift is down: add to the selection.
    pub extends: bool,
    /// The edge under it, which the browser finds.
    pub edge: Option<(usize, usize)>,
}

#[derive(Clone)]
pub enum Effect {
    Edit(ModelEdit),
    /// Open the state's name and labels for typing.
    Describe(usize),
    /// A state was tapped on a drawing that is not being edited.
    Pick(usize),
}

/// What lies under a pointer.
#[derive(Clone, Copy, PartialEq)]
pub enum Hit {
    Body(usize),
    Rim(usize),
    Edge(usize, usize),
    Space,
}

impl Hit {
    pub fn state(self) -> Option<usize> {
        if let Self::Body(state) | Self::Rim(state) = self { Some(state) } else { None }
    }
}

/// Points are the drawing's, except in `Press`, `Pan` and `Pinch`. `guides` are the x and y that the
/// grabbed state has snapped to.
#[derive(Default, PartialEq)]
pub enum Gesture {
    #[default]
    Idle,
    Press {
        hit: Hit,
        at: Point,
    },
    Move {
        grabbed: usize,
        grip: Point,
        moves: Vec<(usize, Point)>,
        guides: [Option<f64>; 2],
    },
    Connect {
        from: usize,
        at: Point,
        onto: Option<usize>,
    },
    Marquee {
        from: Point,
        to: Point,
    },
    Pan,
    Pinch,
}

#[derive(Default)]
pub struct Gestures {
    pub current: Gesture,
    /// The pointers that are down, and where each last was.
    down: Vec<(i32, Point)>,
    last_tap: Option<(Pointer, Hit)>,
}

/// Where a state's handle for drawing edges sits.
pub fn handle(shape: &Shape, zoom: f64) -> Point {
    shape.centre + point(shape.width / 2.0 + HANDLE_GAP / zoom, 0.0)
}

impl CanvasState {
    /// The nearest state, and how far outside its rim the point is on screen.
    fn nearest(&self, screen: Point) -> Option<(usize, f64)> {
        let view = self.viewport();
        let gap = |shape: &Shape| shape.distance(view.to_drawing(screen)) * view.zoom;
        cheapest(self.scene.shapes.iter().map(gap).enumerate(), |state| state.1)
    }

    pub fn hit(&self, pointer: &Pointer) -> Hit {
        let view = self.viewport();
        let on_handle = |state: &usize| {
            let handle = view.to_screen(handle(&self.scene.shapes[*state], view.zoom));
            self.editable && handle.distance(pointer.at) < HANDLE_REACH
        };
        match (self.nearest(pointer.at), pointer.edge.filter(|_| self.editable)) {
            (Some((state, gap)), _) if gap < -RIM_INSIDE * view.zoom.min(1.0) => Hit::Body(state),
            (Some((state, gap)), _) if gap < RIM_OUTSIDE || on_handle(&state) => Hit::Rim(state),
            (_, Some((from, to))) => Hit::Edge(from, to),
            _ => self.lone_state().filter(on_handle).map_or(Hit::Space, Hit::Rim),
        }
    }

    /// `at`, moved into line with any state that stays and is almost in line; and those lines.
    fn snapped(&self, at: Point, moving: &[usize]) -> (Point, [Option<f64>; 2]) {
        let (centres, zoom) = (&self.drawing.centres, self.viewport().zoom);
        let snap = |axis: fn(Point) -> f64| {
            let still = (0..centres.len()).filter(|state| !moving.contains(state));
            let gap = |line: &f64| (line - axis(at)).abs() * zoom;
            cheapest(still.map(|state| axis(centres[state])), gap).filter(|l| gap(l) < SNAP_REACH)
        };
        let [x, y] = [snap(|point| point.x), snap(|point| point.y)];
        (point(x.unwrap_or(at.x), y.unwrap_or(at.y)), [x, y])
    }

    /// Moves the selection so that `grabbed` follows the pointer.
    fn drag_selection(&mut self, grabbed: usize, grip: Point, screen: Point) -> Gesture {
        let (centres, moving) = (&self.drawing.centres, self.selected_states());
        let (to, guides) = self.snapped(self.viewport().to_drawing(screen) - grip, &moving);
        let shift = to - centres[grabbed];
        let moves: Vec<_> = moving.iter().map(|&state| (state, centres[state] + shift)).collect();
        self.shift_scene(&moves);
        Gesture::Move { grabbed, grip, moves, guides }
    }

    fn connecting(&self, from: usize, screen: Point) -> Gesture {
        let onto = self.nearest(screen).filter(|&(_, gap)| gap < DROP_REACH).map(|near| near.0);
        Gesture::Connect { from, at: self.viewport().to_drawing(screen), onto }
    }

    fn new_state(&self, at: Point, from: Option<usize>) -> ModelEdit {
        ModelEdit::AddState { at: self.snapped(at, &[]).0, from }
    }
}

impl Gestures {
    pub fn press(&mut self, pointer: Pointer, canvas: &CanvasState) {
        self.down.retain(|&(id, _)| id != pointer.id);
        self.down.push((pointer.id, pointer.at));
        self.current = match self.down.len() {
            1 => Gesture::Press { hit: canvas.hit(&pointer), at: pointer.at },
            _ => Gesture::Pinch,
        };
    }

    pub fn drag(&mut self, pointer: Pointer, canvas: &mut CanvasState) {
        let Some(index) = self.down.iter().position(|&(id, _)| id == pointer.id) else { return };
        let before = std::mem::replace(&mut self.down[index].1, pointer.at);
        match self.current {
            Gesture::Press { hit, at } if at.distance(pointer.at) >= DRAG_THRESHOLD => {
                self.current = begin(hit, at, pointer.extends, canvas);
                self.down[index].1 = at;
                self.drag(pointer, canvas);
            }
            Gesture::Move { grabbed, grip, .. } => {
                self.current = canvas.drag_selection(grabbed, grip, pointer.at)
            }
            Gesture::Connect { from, .. } => self.current = canvas.connecting(from, pointer.at),
            Gesture::Marquee { from, .. } => {
                self.current =
                    Gesture::Marquee { from, to: canvas.viewport().to_drawing(pointer.at) };
            }
            Gesture::Pan => canvas.move_view(before, pointer.at, 1.0),
            Gesture::Pinch if self.down.len() == 2 => {
                let other = self.down[1 - index].1;
                let factor = other.distance(pointer.at).max(1.0) / other.distance(before).max(1.0);
                canvas.move_view(other.toward(before, 0.5), other.toward(pointer.at, 0.5), factor);
            }
            Gesture::Idle | Gesture::Press { .. } | Gesture::Pinch => {}
        }
    }

    pub fn release(&mut self, pointer: Pointer, canvas: &mut CanvasState) -> Option<Effect> {
        self.down.retain(|&(id, _)| id != pointer.id);
        canvas.restore_scene();
        let last_tap = self.last_tap.take();
        let edit = match std::mem::take(&mut self.current) {
            Gesture::Press { hit, .. } => return self.tap(pointer, hit, last_tap, canvas),
            Gesture::Move { moves, .. } => ModelEdit::Move(moves),
            Gesture::Connect { from, onto: Some(to), .. } => ModelEdit::AddEdges(vec![(from, to)]),
            Gesture::Connect { from, at, .. } => canvas.new_state(at, Some(from)),
            Gesture::Marquee { from, to } => {
                let [low, high] = Rect::around([from, to]).corners();
                let is_inside =
                    |Point { x, y }| (low.x..=high.x).contains(&x) && (low.y..=high.y).contains(&y);
                let centres = canvas.drawing.centres.clone();
                canvas.select((0..centres.len()).filter(|&state| is_inside(centres[state])));
                return None;
            }
            Gesture::Idle | Gesture::Pan | Gesture::Pinch => return None,
        };
        Some(Effect::Edit(edit))
    }

    /// Whether a vertical swipe from this press may scroll the page. On a small screen drawings fill
    /// the page, so it may if the figure is all in sight, unless it starts on a state that can be edited.
    pub fn may_scroll(&self, canvas: &CanvasState) -> bool {
        let Gesture::Press { hit, .. } = self.current else { return false };
        !(canvas.editable && hit.state().is_some())
            && canvas.view.is_none_or(|view| view.shows(canvas.scene.bounds, canvas.size))
    }

    fn tap(
        &mut self,
        pointer: Pointer,
        hit: Hit,
        last_tap: Option<(Pointer, Hit)>,
        canvas: &mut CanvasState,
    ) -> Option<Effect> {
        let is_double = last_tap.is_some_and(|(last, last_hit)| {
            last_hit == hit
                && pointer.time - last.time < DOUBLE_TAP_MILLISECONDS
                && last.at.distance(pointer.at) < DOUBLE_TAP_REACH
        });
        self.last_tap = (!is_double).then_some((pointer, hit));
        if !pointer.extends {
            canvas.select([]);
        }
        match hit {
            Hit::Body(state) | Hit::Rim(state) if !canvas.editable => Some(Effect::Pick(state)),
            Hit::Body(state) | Hit::Rim(state) => {
                canvas.toggle_state(state);
                (is_double && !pointer.extends).then_some(Effect::Describe(state))
            }
            Hit::Edge(from, to) => {
                canvas.toggle_edge(from, to);
                None
            }
            Hit::Space => {
                let edit = canvas.new_state(canvas.viewport().to_drawing(pointer.at), None);
                (is_double && canvas.editable).then_some(Effect::Edit(edit))
            }
        }
    }
}

fn begin(hit: Hit, screen: Point, extends: bool, canvas: &mut CanvasState) -> Gesture {
    let at = canvas.viewport().to_drawing(screen);
    match hit {
        _ if !canvas.editable => Gesture::Pan,
        Hit::Body(grabbed) => {
            if !canvas.selected_states().contains(&grabbed) {
                canvas.select([grabbed]);
            }
            canvas.drag_selection(grabbed, at - canvas.drawing.centres[grabbed], screen)
        }
        Hit::Rim(from) => canvas.connecting(from, screen),
        _ if extends => Gesture::Marquee { from: at, to: at },
        Hit::Edge(..) | Hit::Space => Gesture::Pan,
    }
}
