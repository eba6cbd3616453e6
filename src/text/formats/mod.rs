//! The ways into and out of a document: `link` puts it in an address, `gallery` holds the examples,
//! `import` reads other tools' files, and `export` writes them. Nothing here touches the file
//! system. Read `import/mod.rs` first.

mod drawn;
pub mod export;
pub mod gallery;
pub mod import;
pub mod link;
#[cfg(test)]
mod tests;

#[cfg(any(test, not(target_arch = "wasm32")))]
pub use drawn::drawn_from_kripke;
pub use drawn::kripke_text;
pub use import::decode;
