//! Which SAT queries to ask, and in what order: first any witness, and then ever smaller ones. Read
//! `forall_exists.rs` first.

mod ask;
mod exists_forall;
mod forall_exists;
mod lookahead;
mod simulations;

pub use ask::ask;
pub use exists_forall::ExistsForallQueries;
pub use forall_exists::{ForallExistsQueries, SimulationFirst};
