//! Shortens a lasso that satisfies a body.
//!
//! A run closes its loop only when its automata repeat themselves, and a walk wanders. The models
//! have often repeated themselves long before. Wherever they do, the loop could close or a stretch
//! could go, and the test says whether the body still holds.

use super::candidate_test::CandidateTest;
use crate::base::{Budgeted, Order, SliceInterner};
use crate::engine::automata::{
    context::Context, formula::FormulaId, product::Quotient, search::lassos::Letters,
};
use crate::model::kripke::Path;
use std::ops::Range;

/// A visit to a place is paired with so many of those before it.
const REPEATS_TRIED: usize = 16;

/// Keeps what it has gained when the effort is spent.
pub fn shorten(
    context: &mut Context,
    models: &[Quotient],
    body: FormulaId,
    letters: &mut Letters,
    effort: u64,
) -> Budgeted<()> {
    let mut test = None;
    context.attempt(effort, |context| {
        'shorter: loop {
            for order in shorter_orders(&places(models, letters), letters.loop_start) {
                context.budget.spend(1 + order.states.len())?;
                let steps = order.states.iter().map(|&step| letters.steps[step].clone());
                let shorter = Letters { steps: steps.collect(), loop_start: order.loop_start };
                let lassos = shorter.paths(models);
                if !lassos.iter().all(|(trace, lasso)| context.domains[*trace].is_fair(lasso)) {
                    continue;
                }
                let test = match &mut test {
                    Some(test) => test,
                    None => test.insert(CandidateTest::new(context, body, 0)?),
                };
                if test.accepts(context, &lassos)? {
                    *letters = shorter;
                    continue 'shorter;
                }
            }
            return Ok(());
        }
    })?;
    Ok(())
}

/// For each step, a number for where the traces stand after it.
fn places(models: &[Quotient], letters: &Letters) -> Vec<u32> {
    let mut tuples = SliceInterner::default();
    let places = letters.steps.iter().map(|letter| {
        let futures = models.iter().zip(letter);
        let futures = futures.map(|(model, &state)| model.partition.futures[state as usize]);
        tuples.intern(&Vec::from_iter(futures))
    });
    places.collect()
}

/// Shorter lassos through the steps, from each two that end in the same place. A finite path has none.
fn shorter_orders(
    places: &[u32],
    loop_start: Option<usize>,
) -> impl Iterator<Item = Path<usize>> + use<> {
    let (end, start) = (places.len(), loop_start.unwrap_or(0));
    let mut steps = Vec::from_iter((0..end).filter(|_| loop_start.is_some()));
    steps.order_by_key(|&step| places[step]);
    // Steps count from 1 here, so that each names the position that follows it.
    let mut repeats = Vec::new();
    for alike in steps.chunk_by(|&a, &b| places[a] == places[b]) {
        for (rank, &later) in alike.iter().enumerate() {
            let earlier = &alike[rank.saturating_sub(REPEATS_TRIED)..rank];
            repeats.extend(earlier.iter().map(|&earlier| (earlier + 1, later + 1)));
        }
    }
    // Each is a few ranges of steps, and the position where its loop starts.
    let mut orders = Vec::new();
    for (from, to) in repeats {
        orders.push(([0..to, 0..0, 0..0], from));
        if to <= start {
            orders.push(([0..from, to..end, 0..0], start - (to - from)));
        } else if from < start {
            orders.push(([0..from, to..end, start..to], from));
        } else if to - from < end - start {
            orders.push(([0..from, to..end, 0..0], start));
        }
    }
    let length = |ranges: &[Range<usize>; 3]| ranges.iter().map(Range::len).sum::<usize>();
    orders.retain(|(ranges, _)| length(ranges) < end);
    orders.order_by_key(|(ranges, _)| length(ranges));
    orders
        .into_iter()
        .map(|(ranges, start)| Path::lasso(ranges.into_iter().flatten().collect(), start))
}
