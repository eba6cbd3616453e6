//! The limits on input. Each is far above what people bring; past one, a quick refusal names it.

pub const FILE_BYTES: usize = 64 << 20;
pub const LINK_TEXT_BYTES: usize = 8 << 20;
/// Keeps every recursion over a syntax tree inside the browser's small stack.
pub const NESTING: usize = 200;
pub const MODEL_STATES: usize = 2_000_000;
/// A few free NuSMV variables join every state to every other, long before the states run out.
pub const MODEL_TRANSITIONS: usize = 128_000_000;
/// Variables, definitions and instances of a NuSMV model, once arrays and modules are written out.
pub const SMV_NAMES: usize = 200_000;
/// The checks with `expect … in`, once they are written out for each model.
pub const REPEATED_CHECK_BYTES: usize = 1 << 20;
/// What a search in a browser may hold.
pub const PAGE_MEMORY_BYTES: usize = 1 << 30;
