//! Which states of a model a formula cannot tell apart, now or later. Products and complements then
//! deal with one state of each class. Read `refinement.rs` first.

pub mod bisimulation;
pub mod refinement;
pub mod residuals;
