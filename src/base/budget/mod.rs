//! The one budget of a check: work, memory, and the user's deadline.
//!
//! Searches count their work and estimate their memory, so a limit on either ends a search at the
//! same point on every run. Only the deadline depends on the clock, and it ends the whole check. Read
//! `limit.rs` first.

mod exhausted;
mod ledger;
mod limit;

pub use exhausted::{Budgeted, Exhausted, Progress, Resource};
pub use ledger::{Account, Work, list_bytes, map_bytes};
pub use limit::Budget;
