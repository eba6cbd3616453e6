//! A syntax tree to questions. `build.rs` makes models, and `bind.rs` ties each check to them, with
//! `resolve.rs` for its names and `types.rs` for its types. No states of NuSMV models are
//! listed here. Read `bind.rs` first.

mod bind;
mod build;
mod resolve;
mod types;

pub use bind::{bind_check, ensure_bound, quantified_models};
pub use build::*;

use super::{Document, Parse};
use crate::base::{Budget, Diagnostic};
use crate::{engine::Task, model::Model};
use std::sync::Arc;

/// Builds every model of a document that has no syntax errors, and binds every check.
pub fn compile(
    document: &Document,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Parse<(Vec<Arc<Model>>, Vec<Task>)> {
    let models = document.models.iter().map(|model| build_model(model, budget, warnings));
    let models = models.collect::<Parse<Vec<_>>>()?;
    let checks =
        document.checks.iter().map(|check| bind_check(document, check, &models, budget, warnings));
    checks.collect::<Parse<_>>().map(|checks| (models, checks))
}
