//! Links, other tools' files, and exports. Nothing here reads or writes a file.

mod decode;
mod dialect;
mod dot;
mod drawn;
mod explicit;
pub mod export;
pub mod gallery;
pub mod import;
pub mod link;
mod scanner;
#[cfg(test)]
mod tests;

pub use decode::decode;
pub use dialect::Dialect;
pub use dot::to_dot;
pub use drawn::kripke_text;
#[cfg(any(test, not(target_arch = "wasm32")))]
pub use drawn::whole_figure;
