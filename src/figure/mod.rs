//! Figures of models: layout and edge geometry, as plain data.

mod badges;
mod crowding;
mod edge;
mod export;
mod figure;
mod free_space;
mod geometry;
mod layout;
mod nearby;
mod ports;
mod routing;
mod scene;
mod shape;
mod sources;
#[cfg(test)]
mod tests;
mod text;

pub use crowding::stretch_needed;
pub use edge::Edge;
pub use export::{to_dot, to_svg, to_tikz};
pub use figure::{Figure, FigureState, Panel, Point, Route};
pub use geometry::Rect;
pub use layout::layout;
pub use scene::Scene;
pub use shape::Shape;
pub use text::TextRole;
