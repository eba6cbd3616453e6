//! Lets the techniques for a safety question take turns until one has the verdict.
//!
//! Each can be exponentially faster than the others, and there are no threads in a browser's worker.
//! So they get slices of time that grow by a constant factor, which keeps the total within a constant
//! factor of what the fastest needs. The subset construction goes on where it stopped; the others
//! start again.

use super::{
    Engine,
    exact::{self, Subsets},
    exists_forall, forall_exists,
    run::{Run, Stop},
};
use crate::{base::budget::Resource, engine::safety::Sides, logic::Quantifier};
use std::{collections::VecDeque, time::Duration};

/// The first slice is long enough to walk the models a few times.
const FIRST_SLICE: Duration = Duration::from_millis(10);
const FIRST_SLICE_PER_ITEM: Duration = Duration::from_micros(2);
const GROWTH: u32 = 4;
/// Enough for a small question, and for a shallow counterexample in a large one.
const GLANCE: Duration = Duration::from_millis(2);
/// What [`Technique::SmallSimulation`] may take.
const SMALL_GAME_BYTES: usize = 1 << 20;
const SMALL_GAME_BYTES_PER_ITEM: usize = 384;
const SMALL_GAME_SLICES: u32 = 8;
/// A search that waits for its turn may keep one part in this many of the memory.
const WAITING_SHARE: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Technique {
    /// The subset construction, for one short turn.
    Glance,
    Subsets,
    Automata,
    /// SIM_AE with little memory and ample time, so that even on a slow machine a game about as
    /// large as the models is not cut short and started again.
    SmallSimulation,
    Simulation,
    Lassos,
}

pub fn settle_verdict(run: &mut Run, sides: &mut Sides, subsets: &mut Subsets) -> Result<(), Stop> {
    let mut turns = first_turns(run, sides);
    // The complete procedure is never out of reach, so some technique runs out of a budget.
    let mut reason = Ok(());
    while let Some((technique, slice)) = turns.pop_front() {
        let budget = if turns.is_empty() { run.budget.clone() } else { run.budget.share(slice) };
        let beside_subsets = budget.less_memory(subsets.bytes());
        let outcome = match technique {
            Technique::Glance | Technique::Subsets => subsets.resume(run, sides, &budget),
            Technique::Automata => {
                exact::by_automata(run, &beside_subsets.less_memory(sides.bytes()))
            }
            Technique::SmallSimulation => {
                let bytes = (run.model_size() as usize).saturating_mul(SMALL_GAME_BYTES_PER_ITEM);
                let budget = run.budget.share(slice.saturating_mul(SMALL_GAME_SLICES));
                let budget = budget.with_memory(bytes.saturating_add(SMALL_GAME_BYTES));
                forall_exists::by_simulation(run, sides, &budget)
            }
            Technique::Simulation => forall_exists::by_simulation(run, sides, &beside_subsets),
            Technique::Lassos => exists_forall::by_sat(run, sides, &beside_subsets),
        };
        match outcome {
            Err(Stop::Failed(_)) => return outcome,
            _ if run.best().is_some() => return Ok(()),
            Err(Stop::Exhausted(_)) if run.budget.remaining().is_zero() => return outcome,
            Err(Stop::Exhausted(exhausted)) => {
                let next = match technique {
                    Technique::Glance => None,
                    Technique::SmallSimulation => Some(Technique::Simulation),
                    _ => (exhausted.resource == Resource::Time).then_some(technique),
                };
                turns.extend(next.map(|next| (next, slice.saturating_mul(GROWTH))));
                reason = Err(exhausted.into());
            }
            Ok(()) | Err(Stop::OutOfReach(_)) => {}
        }
        let is_waiting = turns.iter().any(|&(technique, _)| technique == Technique::Subsets);
        let held = subsets.bytes().saturating_add(sides.bytes());
        if !is_waiting || held > run.budget.memory_bytes() / WAITING_SHARE {
            *subsets = Subsets::default();
            sides.clear();
        }
    }
    reason
}

/// The complete procedure comes after the techniques whose every verdict is checked.
fn first_turns(run: &Run, sides: &Sides) -> VecDeque<(Technique, Duration)> {
    use Technique::*;
    let slice = FIRST_SLICE + FIRST_SLICE_PER_ITEM * run.model_size();
    let mut turns = VecDeque::from([(Subsets, slice), (Automata, 2 * slice)]);
    match (run.settings.engine, sides.outer_quantifier()) {
        // A simulation takes polynomial time, and is the witness that would be sought next.
        (Engine::Auto, Quantifier::Forall) if run.question.blocks().count() > 1 => {
            turns.push_front((SmallSimulation, 2 * slice));
            turns.push_front((Glance, GLANCE));
        }
        (Engine::Auto, Quantifier::Exists) => turns.push_back((Lassos, slice)),
        _ => {}
    }
    turns
}
