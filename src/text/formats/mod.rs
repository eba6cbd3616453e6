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

#[cfg(any(test, not(target_arch = "wasm32")))]
pub use drawn::drawn_from_kripke;
pub use drawn::kripke_text;
