//! The one budget of a check: work, memory, and the user's deadline.
//!
//! Searches count their work and estimate their memory, so a limit on either ends a search at the
//! same point on every run. Only the deadline reads the clock, and it ends the whole check. Read
//! `allowance.rs` first.

mod allowance;
mod exhausted;
mod ledger;

pub use allowance::Budget;
pub use exhausted::{Budgeted, Exhausted, Progress, Resource};
pub use ledger::{Account, Work, list_bytes, map_bytes};
