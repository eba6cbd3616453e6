mod relation;
mod side;
mod sides;
pub use sides::{Candidate, Sides};
