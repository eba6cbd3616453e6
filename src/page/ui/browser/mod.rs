//! What the page needs of the browser: elements, downloads, the address bar and storage. None of it
//! knows the page's state. Read `storage.rs` first: its keys are a stored format.

pub mod address;
mod dom;
pub mod storage;

pub use dom::*;
