//! Turns pointer events into edits. There are no modes: where a drag starts decides what it does.

use super::{board::Board, revision::ModelEdit, selection::Selection, viewport::Viewport};
use crate::figure::{Point, Scene, Shape};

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

#[derive(Clone, Copy, Debug)]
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

/// What a gesture acts on.
pub struct Surface<'a> {
    pub board: &'a Board,
    pub scene: &'a Scene,
    pub editable: bool,
    pub view: &'a mut Viewport,
    pub selection: &'a mut Selection,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    Edit(ModelEdit),
    /// Open the state's name and labels for typing.
    Describe(usize),
    /// A state was tapped on a drawing that is not being edited.
    Pick(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    Body(usize),
    Rim(usize),
    Edge(usize, usize),
    Space,
}

/// Points are the drawing's, except in `Press`, `Pan` and `Pinch`.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Gesture {
    #[default]
    Idle,
    Press {
        target: Target,
        at: Point,
    },
    /// `guides` are the x and y that the held state has snapped to.
    Move {
        held: usize,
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
    last_tap: Option<(Pointer, Target)>,
}

fn distance(a: Point, b: Point) -> f64 {
    (a.x - b.x).hypot(a.y - b.y)
}

/// Where a state's handle for drawing edges sits.
pub fn handle(shape: &Shape, zoom: f64) -> Point {
    Point { x: shape.centre.x + shape.width / 2.0 + HANDLE_GAP / zoom, y: shape.centre.y }
}

impl Surface<'_> {
    /// The nearest state, and how far outside its rim the point is on screen.
    fn nearest(&self, screen: Point) -> Option<(usize, f64)> {
        let at = self.view.to_drawing(screen);
        let distances = self.scene.shapes.iter().map(|shape| shape.distance(at) * self.view.zoom);
        distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))
    }

    pub fn target(&self, pointer: &Pointer) -> Target {
        let zoom = self.view.zoom;
        let on_handle = |state: &usize| {
            let handle = self.view.to_screen(handle(&self.scene.shapes[*state], zoom));
            self.editable && distance(handle, pointer.at) < HANDLE_REACH
        };
        let chosen = self.selection.lone_state(self.board);
        let edge = pointer.edge.filter(|_| self.editable);
        match (self.nearest(pointer.at), edge) {
            (Some((state, gap)), _) if gap < -RIM_INSIDE * zoom.min(1.0) => Target::Body(state),
            (Some((state, gap)), _) if gap < RIM_OUTSIDE || on_handle(&state) => Target::Rim(state),
            (_, Some((from, to))) => Target::Edge(from, to),
            _ => chosen.filter(on_handle).map_or(Target::Space, Target::Rim),
        }
    }

    /// Moves the selection so that `held` is at `wanted`, or in line with a state close to that.
    fn dragged(&self, held: usize, grip: Point, screen: Point) -> Gesture {
        let (centres, moving) = (&self.board.centres, self.selection.states(self.board));
        let at = self.view.to_drawing(screen);
        let wanted = Point { x: at.x - grip.x, y: at.y - grip.y };
        let snap = |axis: fn(&Point) -> f64| {
            let still = (0..centres.len()).filter(|state| !moving.contains(state));
            let gap = |line: &f64| (line - axis(&wanted)).abs() * self.view.zoom;
            let lines = still.map(|state| axis(&centres[state])).filter(|l| gap(l) < SNAP_REACH);
            lines.min_by(|a, b| gap(a).total_cmp(&gap(b)))
        };
        let guides = [snap(|point| point.x), snap(|point| point.y)];
        let dx = guides[0].unwrap_or(wanted.x) - centres[held].x;
        let dy = guides[1].unwrap_or(wanted.y) - centres[held].y;
        let moved =
            |&state: &usize| (state, Point { x: centres[state].x + dx, y: centres[state].y + dy });
        Gesture::Move { held, grip, moves: moving.iter().map(moved).collect(), guides }
    }

    fn connecting(&self, from: usize, screen: Point) -> Gesture {
        let onto =
            self.nearest(screen).filter(|&(_, gap)| gap < DROP_REACH).map(|(state, _)| state);
        Gesture::Connect { from, at: self.view.to_drawing(screen), onto }
    }

    /// Nudges a new state into line with a state that it almost lines up with.
    fn aligned(&self, at: Point) -> Point {
        let snap = |axis: fn(&Point) -> f64| {
            let is_near = |line: &f64| (line - axis(&at)).abs() * self.view.zoom < SNAP_REACH;
            self.board.centres.iter().map(axis).find(is_near).unwrap_or(axis(&at))
        };
        Point { x: snap(|point| point.x), y: snap(|point| point.y) }
    }
}

impl Gestures {
    pub fn press(&mut self, pointer: Pointer, surface: &Surface) {
        self.down.retain(|&(id, _)| id != pointer.id);
        self.down.push((pointer.id, pointer.at));
        self.current = match self.down.len() {
            1 => Gesture::Press { target: surface.target(&pointer), at: pointer.at },
            _ => Gesture::Pinch,
        };
    }

    pub fn drag(&mut self, pointer: Pointer, surface: &mut Surface) {
        let Some(index) = self.down.iter().position(|&(id, _)| id == pointer.id) else { return };
        let before = std::mem::replace(&mut self.down[index].1, pointer.at);
        match self.current {
            Gesture::Press { target, at } if distance(at, pointer.at) >= DRAG_THRESHOLD => {
                self.current = begin(target, at, pointer.extends, surface);
                self.down[index].1 = at;
                self.drag(pointer, surface);
            }
            Gesture::Move { held, grip, .. } => {
                self.current = surface.dragged(held, grip, pointer.at)
            }
            Gesture::Connect { from, .. } => self.current = surface.connecting(from, pointer.at),
            Gesture::Marquee { from, .. } => {
                self.current = Gesture::Marquee { from, to: surface.view.to_drawing(pointer.at) };
            }
            Gesture::Pan => *surface.view = surface.view.moved(before, pointer.at, 1.0),
            Gesture::Pinch if self.down.len() == 2 => {
                let other = self.down[1 - index].1;
                let factor =
                    distance(pointer.at, other).max(1.0) / distance(before, other).max(1.0);
                let middle =
                    |a: Point| Point { x: (a.x + other.x) / 2.0, y: (a.y + other.y) / 2.0 };
                *surface.view = surface.view.moved(middle(before), middle(pointer.at), factor);
            }
            Gesture::Idle | Gesture::Press { .. } | Gesture::Pinch => {}
        }
    }

    pub fn release(&mut self, pointer: Pointer, surface: &mut Surface) -> Option<Effect> {
        self.down.retain(|&(id, _)| id != pointer.id);
        let last_tap = self.last_tap.take();
        let edit = match std::mem::take(&mut self.current) {
            Gesture::Press { target, .. } => return self.tap(pointer, target, last_tap, surface),
            Gesture::Move { moves, .. } => ModelEdit::Move(moves),
            Gesture::Connect { from, onto: Some(to), .. } => ModelEdit::AddEdges(vec![(from, to)]),
            Gesture::Connect { from, at, .. } => {
                ModelEdit::AddState { at: surface.aligned(at), from: Some(from) }
            }
            Gesture::Marquee { from, to } => {
                let between = |a: f64, b: f64, value: f64| (a.min(b)..=a.max(b)).contains(&value);
                let centres = surface.board.centres.iter().enumerate();
                let inside = centres
                    .filter(|(_, c)| between(from.x, to.x, c.x) && between(from.y, to.y, c.y));
                *surface.selection = Selection::of_states(surface.board, inside.map(|(i, _)| i));
                return None;
            }
            Gesture::Idle | Gesture::Pan | Gesture::Pinch => return None,
        };
        Some(Effect::Edit(edit))
    }

    pub fn cancel(&mut self) {
        *self = Self::default();
    }

    fn tap(
        &mut self,
        pointer: Pointer,
        target: Target,
        last_tap: Option<(Pointer, Target)>,
        surface: &mut Surface,
    ) -> Option<Effect> {
        let is_double = last_tap.is_some_and(|(last, last_target)| {
            last_target == target
                && pointer.time - last.time < DOUBLE_TAP_MILLISECONDS
                && distance(last.at, pointer.at) < DOUBLE_TAP_REACH
        });
        self.last_tap = (!is_double).then_some((pointer, target));
        if !pointer.extends {
            *surface.selection = Selection::default();
        }
        match target {
            Target::Body(state) | Target::Rim(state) if !surface.editable => {
                Some(Effect::Pick(state))
            }
            Target::Body(state) | Target::Rim(state) => {
                surface.selection.toggle_state(surface.board, state);
                (is_double && !pointer.extends).then_some(Effect::Describe(state))
            }
            Target::Edge(from, to) => {
                surface.selection.toggle_edge(surface.board, (from, to));
                None
            }
            Target::Space => {
                let at = surface.aligned(surface.view.to_drawing(pointer.at));
                let adds = is_double && surface.editable;
                adds.then_some(Effect::Edit(ModelEdit::AddState { at, from: None }))
            }
        }
    }
}

fn begin(target: Target, screen: Point, extends: bool, surface: &mut Surface) -> Gesture {
    let at = surface.view.to_drawing(screen);
    match target {
        _ if !surface.editable => Gesture::Pan,
        Target::Body(held) => {
            if !surface.selection.states(surface.board).contains(&held) {
                *surface.selection = Selection::of_states(surface.board, [held]);
            }
            let centre = surface.board.centres[held];
            surface.dragged(held, Point { x: at.x - centre.x, y: at.y - centre.y }, screen)
        }
        Target::Rim(from) => surface.connecting(from, screen),
        _ if extends => Gesture::Marquee { from: at, to: at },
        Target::Edge(..) | Target::Space => Gesture::Pan,
    }
}
