//! Answers a question. Each way to do that is a `Technique`: the subset constructions in `safety`,
//! the paper's encodings as printed in `paper` and pruned in `sat`, and the complete procedure in `automata`. `stuttering` asks those others about traces that do not keep step, and `symbolic` takes the models that `sizing` finds too large to list. `lineup` says which of them
//! an engine has, `portfolio` gives them turns, and every answer passes through `run`, which has its
//! evidence checked. Read `technique.rs` first, and then `portfolio.rs`.

mod answer;
pub mod automata;
pub mod games;
mod lineup;
pub mod paper;
mod portfolio;
pub mod proofs;
mod query;
mod run;
mod safety;
mod sat;
mod settings;
mod sizing;
mod stop;
pub mod stuttering;
pub mod symbolic;
mod task;
mod technique;
#[cfg(test)]
pub mod tests;

pub use answer::{Answer, Decider, Method, Verdict};
#[cfg(any(test, not(target_arch = "wasm32")))]
pub use lineup::check_quietly;
pub use lineup::{SYMBOLIC_ENGINE, check, check_with};
pub use query::{ClauseGroup, NamedClauses, Query, QueryGoal};
pub use run::Event;
pub use safety::prophecy_text;
pub use settings::{Engine, Prophecy, Settings};
pub use sizing::{MOST_STATES_LISTED, SymbolicEngine};
pub use stop::Failure;
pub use task::{ListedTask, Task, no_variable, unknown_symbol};
