//! Lockstep is a HyperLTL model checker.

// Each module uses only those above it. `docs/architecture.md` is the map.
mod base;

mod circuit;

mod model;

mod logic;

mod evidence;

mod engine;

mod reason;

mod text;

mod marking;

mod figure;

mod page;

mod api;

#[cfg(not(target_arch = "wasm32"))]
mod cli;

pub use crate::api::*;
#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub use crate::page::ui::{
    run_drawn_worker, run_file_worker, run_page, run_symbolic_worker, run_worker,
};

/// The entry of the `lockstep` program. It is not for other callers, and may change.
#[doc(hidden)]
pub fn run_command_line() -> std::process::ExitCode {
    #[cfg(not(target_arch = "wasm32"))]
    return cli::main();
    #[cfg(target_arch = "wasm32")]
    std::process::ExitCode::SUCCESS
}
