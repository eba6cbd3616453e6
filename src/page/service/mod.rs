//! What the page asks of its worker, and how the worker answers. No browser is needed to run it.
//! Read `protocol.rs` first, and then `server.rs`.

mod inspecting;
mod interacting;
mod large;
mod models;
mod packed;
mod protocol;
mod server;
#[cfg(test)]
mod tests;

pub use interacting::{Interaction, interact};
pub use large::{LARGE_MODELS, LargeModels};
pub use protocol::*;
pub use server::Server;
