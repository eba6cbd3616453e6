//! Lockstep is a HyperLTL model checker.

// Each module uses only those above it.
mod limits;

mod unicode;

mod diagnostic;

mod budget;

mod kripke;

mod logic;

mod witness;

mod sat;

mod encoding;

mod subsets;

mod automata;

mod check;

mod smv;

mod document;

mod drawing;

mod formats;

mod api;

#[cfg(not(target_arch = "wasm32"))]
mod cli;

// Only the page uses the next three, so only the wasm32 build can tell what is dead in them.
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, unused_imports))]
mod editor;

#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, unused_imports))]
mod playback;

#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, unused_imports))]
mod service;

#[cfg(target_arch = "wasm32")]
mod ui;

pub use api::*;
#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub use ui::{run_page, run_worker};

/// The entry of the `lockstep` program. It is not for other callers, and may change.
#[doc(hidden)]
pub fn run_command_line() -> std::process::ExitCode {
    #[cfg(not(target_arch = "wasm32"))]
    return cli::main();
    #[cfg(target_arch = "wasm32")]
    std::process::ExitCode::SUCCESS
}
