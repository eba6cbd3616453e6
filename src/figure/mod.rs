//! Figures of models, as plain data. A [`Figure`] lists states and edges, `layout` gives each state
//! a place, `scene` adds outlines and arrows, and `export` writes files. Read `data.rs` first.

mod data;
mod export;
mod geometry;
mod layout;
mod scene;
mod shape;
mod sources;
mod spatial_hash;
#[cfg(test)]
mod tests;
mod text;

pub use data::{Figure, FigureState, Panel, Route};
pub use export::{Summary, SummaryRow, to_dot, to_svg, to_tikz};
pub use geometry::{Point, Rect, cheapest, point};
#[cfg(target_arch = "wasm32")]
pub use layout::layout_for;
pub use layout::{layout, make_room};
pub use scene::{Arrow, Scene};
pub use shape::Shape;
pub use sources::Sketcher;
pub use text::TextRole;
