//! Figures and witnesses as files for slides and papers, one writer a format. Read `svg.rs` first.

mod dot;
mod placed;
mod summary;
mod svg;
mod tex_text;
mod tikz;

pub use dot::to_dot;
pub use summary::{Summary, SummaryRow};
pub use svg::to_svg;
pub use tikz::to_tikz;
