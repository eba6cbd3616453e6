//! Finds the move at which the ∃ side would have to guess, in a true ∀∃ formula with no simulation.
//!
//! A reply is *safe* if every future of the ∀ side can still be matched from it. The ∃ side plays
//! safe replies; if there is no simulation, the ∀ side can force a move that has none. Each reply
//! to that move is then defeated by some future, and those futures are what is shown.

use crate::base::{Idx, IndexVec};
use crate::engine::games::{Arena, Attractors, Demand, Position};
use crate::page::playback::runs::outline::OutlineStep;
use crate::reason::words;
use crate::reason::{InnerReplay, InnerTuples, moves};
use crate::{evidence::Tuple, logic::MonitorState};
use rustc_hash::{FxHashMap, FxHashSet};

const MOST_SHOWN: usize = 6;
const MOST_POSITIONS: usize = 3_000;

/// A tuple of each block, and the monitor's state.
type JointState = (Tuple, (Tuple, MonitorState));

pub enum NeedToGuess {
    /// A plain simulation exists.
    None,
    Guess {
        explanation: String,
        /// For each, a label and the steps to its defeat.
        guesses: Vec<(String, Vec<OutlineStep>)>,
    },
}

/// `None` if the question is too large to work it out.
pub fn need_to_guess(replay: &mut InnerReplay) -> Option<NeedToGuess> {
    let SafeReplies { arena, joint_states, demands } = SafeReplies::explore(replay)?;
    let forcing = Attractors::new(&arena).forcing_demands();
    let (mut entries, mut position) = (Vec::new(), Arena::START);
    let (outer_side, inner_side) = (words::side(replay.outer), words::side(replay.inner));
    let (outer, replies) = loop {
        let Some(demand) = forcing[position] else { return Some(NeedToGuess::None) };
        let (outer, replies) = &demands[demand];
        let Some(&next) = arena.replies().successors(demand).first() else {
            break (outer, replies);
        };
        let (inner, _) = &joint_states[next].as_ref()?.1;
        let caption = format!("So far {inner_side} can keep every future of {outer_side} open.");
        entries.push(OutlineStep {
            fixed: [&outer[..], inner].concat(),
            caption,
            ..OutlineStep::default()
        });
        position = next;
    };
    let names: Vec<String> =
        replies.iter().map(|(inner, _)| words::tuple(replay.inner, inner)).collect();
    let explanation = format!(
        "At step {}, with {outer_side} at {}, {inner_side} must choose {} without knowing what \
         comes next. Each choice loses to some future of {outer_side}.",
        entries.len(),
        words::tuple(replay.outer, outer),
        words::list(&names, "or"),
    );
    let mut guesses = Vec::new();
    for (reply, name) in replies.iter().zip(&names).take(MOST_SHOWN) {
        let mut entries = entries.clone();
        let caption = format!("{inner_side} must guess, and here tries {name}.");
        entries.push(OutlineStep {
            fixed: [&outer[..], &reply.0].concat(),
            caption,
            ..OutlineStep::default()
        });
        for (fixed, reached) in defeat(replay, &(outer.clone(), reply.clone()))?? {
            let outcome =
                if reached.alive.is_empty() { ", and the guess turns out wrong" } else { "" };
            let caption = format!(
                "{outer_side} can go on to {}{outcome}.",
                words::tuple(replay.outer, &fixed)
            );
            entries.push(OutlineStep {
                fixed,
                reached: Some(reached),
                caption,
                ..OutlineStep::default()
            });
        }
        guesses.push((format!("Guessing {}", words::unmarked(name)), entries));
    }
    Some(NeedToGuess::Guess { explanation, guesses })
}

/// The shortest future of the outer block that cannot be matched from here, if there is one.
fn defeat(
    replay: &mut InnerReplay,
    from: &JointState,
) -> Option<Option<Vec<(Tuple, InnerTuples)>>> {
    let mut found = vec![(from.0.clone(), InnerTuples::of(from.1.clone()), 0)];
    let mut seen = FxHashSet::default();
    let mut current = 0;
    while current < found.len() {
        for outer in moves(replay.outer, Some(&found[current].0))? {
            let reached = replay.advance(Some(&found[current].1), &outer)?;
            if reached.alive.is_empty() {
                let mut future = vec![(outer, reached)];
                while current > 0 {
                    let (outer, reached, parent) = found[current].clone();
                    future.push((outer, reached));
                    current = parent;
                }
                future.reverse();
                return Some(Some(future));
            }
            if seen.insert((outer.clone(), reached.alive.clone())) {
                found.push((outer, reached, current));
            }
        }
        current += 1;
    }
    Some(None)
}

/// The game in which the ∃ side has only its safe replies.
struct SafeReplies {
    arena: Arena,
    /// `None` at the start.
    joint_states: IndexVec<Position, Option<JointState>>,
    /// The move of the ∀ side, and all its replies, safe or not.
    demands: IndexVec<Demand, (Tuple, Vec<(Tuple, MonitorState)>)>,
}

impl SafeReplies {
    fn explore(replay: &mut InnerReplay) -> Option<Self> {
        let (arena, demands) = Default::default();
        let mut game = Self { arena, demands, joint_states: vec![None].into() };
        let mut positions: FxHashMap<JointState, Option<Position>> = FxHashMap::default();
        let mut position = Arena::START;
        while let Some(from) = game.joint_states.get(position.index()).cloned() {
            let reached = from.as_ref().map(|(_, inner)| InnerTuples::of(inner.clone()));
            let mut made = Vec::new();
            for outer in moves(replay.outer, from.as_ref().map(|(outer, _)| &outer[..]))? {
                let replies = replay.advance(reached.as_ref(), &outer)?.alive;
                let mut safe = Vec::new();
                for joint in replies.iter().map(|reply| (outer.clone(), reply.clone())) {
                    if !positions.contains_key(&joint) {
                        let is_safe = defeat(replay, &joint)?.is_none();
                        let added = is_safe.then(|| game.joint_states.add(Some(joint.clone())));
                        positions.insert(joint.clone(), added);
                    }
                    safe.extend(positions[&joint]);
                }
                game.arena.add_demand(safe);
                made.push(game.demands.add((outer, replies)));
            }
            game.arena.demands.expand(position, &made);
            position.0 += 1;
            if game.joint_states.len() > MOST_POSITIONS {
                return None;
            }
        }
        Some(game)
    }
}
