//! Lets searches take turns without starting again. Each is an `async` function that pauses between
//! its steps, and the one that has worked least goes next. Nothing here waits for anything.

use crate::base::{Budget, Budgeted, Resource, Work};
use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

/// A step may take this much, or a small part of all the work so far, before it must let the others catch up.
const LEAST_ALLOWANCE: Work = if cfg!(test) { 2_000 } else { 200_000 };

pub type Search<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;

/// Runs a search up to its next pause.
pub fn advance<T>(search: Pin<&mut (impl Future<Output = T> + ?Sized)>) -> Option<T> {
    match search.poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(outcome) => Some(outcome),
        Poll::Pending => None,
    }
}

pub fn finish<T>(search: impl Future<Output = T>) -> T {
    let mut search = pin!(search);
    loop {
        if let Some(outcome) = advance(search.as_mut()) {
            return outcome;
        }
    }
}

async fn pause() {
    let mut has_paused = false;
    poll_fn(
        |_| if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending },
    )
    .await
}

/// Pauses, and then takes one step. A step that outgrows its allowance is tried again with more.
pub async fn in_turn<T>(
    budget: &Budget,
    mut step: impl FnMut(&Budget) -> Budgeted<T>,
) -> Budgeted<T> {
    let mut allowance = LEAST_ALLOWANCE.max(budget.work() / 32);
    loop {
        pause().await;
        budget.charge(1);
        match step(&budget.with_work(allowance)) {
            Err(why) if why.resource == Resource::Work && budget.work_left() > 0 => {
                allowance = allowance.saturating_mul(2)
            }
            outcome => return outcome,
        }
    }
}

/// How much of the work a search gets, beside others.
#[derive(Clone, Copy)]
pub enum Share {
    Steady(Work),
    /// For one that mostly succeeds early or never. Its share halves by [`FADING_WORK`], and goes on falling.
    Fading(Work),
}

const FADING_WORK: Work = 3_000_000;

impl Share {
    /// The search for which this is least goes next.
    fn lead(self, work: Work) -> Work {
        match self {
            Self::Steady(share) => work / share,
            Self::Fading(share) => (work / share).saturating_mul(FADING_WORK + work) / FADING_WORK,
        }
    }
}

/// The first answer of some searches, each with its share of the work. One that runs out of memory
/// leaves the rest to go on.
pub async fn race<T>(
    budget: &Budget,
    searches: Vec<(Share, Search<'_, Budgeted<Option<T>>>)>,
) -> Budgeted<Option<T>> {
    let mut running =
        Vec::from_iter(searches.into_iter().map(|(share, search)| (0, share, search)));
    let mut outcome = Ok(None);
    while let Some(next) = (0..running.len()).min_by_key(|&it| running[it].1.lead(running[it].0)) {
        let ((work, _, search), before) = (&mut running[next], budget.work());
        let result = advance(search.as_mut());
        *work += budget.work() - before;
        match result {
            None => pause().await,
            Some(Ok(None)) => drop(running.remove(next)),
            Some(Err(why)) if why.resource == Resource::Memory => {
                drop(running.remove(next));
                outcome = Err(why);
            }
            Some(ending) => return ending,
        }
    }
    outcome
}
