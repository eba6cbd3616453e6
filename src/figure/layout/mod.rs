//! Where the states go.
//!
//! No one method suits trees, rings, meshes and tangles alike. So each connected component is laid
//! out in several ways, and the drawing that reads best in a panel wins: read `choice.rs` first.
//! Pinned positions are applied last, so that a pin moves no state but its own.

mod anneal;
mod choice;
mod crowding;
mod grid;
mod layers;
mod measures;
mod packing;
mod pins;
mod rings;
mod stress;
mod subgraph;

pub use crowding::make_room;

use super::{Figure, Point, shape::sizes_of};

/// The centre of each state. Those that are not pinned get whole numbers.
pub fn layout(figure: &Figure) -> Vec<Point> {
    layout_for(figure, measures::PANEL)
}

/// The same for a panel of another size than the usual.
pub fn layout_for(figure: &Figure, panel: Point) -> Vec<Point> {
    let neighbours = figure.neighbours();
    let sizes = sizes_of(figure, &neighbours);
    let pins = pins::in_pixels(figure, &sizes);
    if let Some(centres) = pins.iter().copied().collect() {
        return centres;
    }
    let automatic = packing::pack(figure, &neighbours, &sizes, &pins, panel);
    pins::apply(&pins, &automatic, &neighbours, &sizes)
}
