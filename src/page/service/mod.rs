//! What the page asks of its worker, and how the worker answers. No browser is needed to run it.

mod listing;
mod protocol;
mod server;
#[cfg(test)]
mod tests;

pub use protocol::*;
pub use server::Server;
