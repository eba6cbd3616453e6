//! Which states of a model a formula cannot tell apart, now or later. Products and complements then
//! deal with one state of each class. Read `refinement.rs` first.

mod bisimulation;
mod refinement;
mod residuals;

pub use {bisimulation::*, refinement::*, residuals::*};
