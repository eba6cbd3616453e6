//! Machines on binary decision diagrams (Bryant, 1986; Burch, Clarke, McMillan, Dill and Hwang, 1992).
//!
//! `diagram` holds biodivine's operations to a budget, `order` ranks the leaves, `space` turns signals
//! into diagrams and back, and `relation` takes steps. Read `space.rs` first.

mod diagram;
mod order;
mod relation;
mod space;

pub use diagram::{Diagram, Variables};
pub use relation::Relation;
pub use space::{Space, eliminate};
