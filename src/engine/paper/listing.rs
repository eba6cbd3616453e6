//! Gives up early on a product or a monitor that could only make queries too large.

use crate::base::{Budget, Budgeted, Exhausted, Resource, Work, with_commas};
use crate::engine::stop::Stop;

const LISTING_WORK: Work = 4_000_000;

pub fn list_if_small<T>(
    budget: &Budget,
    list: impl FnOnce(&Budget) -> Budgeted<T>,
) -> Result<T, Stop> {
    list(&budget.with_work(LISTING_WORK)).map_err(|exhausted| match exhausted {
        Exhausted { resource: Resource::Work, progress } => Stop::NeedsAnotherEngine(format!(
            "the queries would be too large, as was seen while {} ({} so far)",
            progress.step,
            with_commas(progress.items),
        )),
        _ => exhausted.into(),
    })
}
