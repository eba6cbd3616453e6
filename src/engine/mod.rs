//! Answers a question. Each way to do that is a `Technique`: the subset constructions in `safety`,
//! the SAT queries in `sat`, and the complete procedure in `automata`. `lineup` says which of them
//! an engine has, `portfolio` gives them turns, and every answer passes through `run`, which has its
//! evidence checked. Read `technique.rs` first, and then `portfolio.rs`.

mod answer;
pub mod automata;
pub mod games;
mod lineup;
mod portfolio;
mod query;
mod run;
mod safety;
mod sat;
mod settings;
mod stop;
mod task;
mod technique;
#[cfg(test)]
pub mod tests;

pub use answer::{Answer, Method, Verdict};
pub use lineup::check;
pub use query::{ClauseGroup, NamedClauses, Query};
pub use run::Event;
pub use settings::{Engine, Prophecy, Settings};
pub use stop::Failure;
pub use task::{ListedTask, Task, no_variable, unknown_symbol};
