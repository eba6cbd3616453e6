//! Finds the move at which the ∃ side would have to guess, in a true ∀∃ formula with no simulation.
//!
//! A reply is *safe* if every future of the ∀ side can still be matched from it. The ∃ side plays
//! safe replies; if there is no simulation, the ∀ side can force a move that has none. Each reply
//! to that move is then defeated by some future, and those futures are what is shown.

use super::{
    cloud::{Cloud, Referee, Tuple, moves},
    script::{Beat, Script},
    words,
};
use rustc_hash::{FxHashMap, FxHashSet};

const MOST_SHOWN: usize = 6;
const MOST_STANDINGS: usize = 3_000;

/// A tuple of each block, and the monitor's state.
type Standing = (Tuple, (Tuple, u32));

pub enum Need {
    /// A plain simulation exists.
    None,
    Guess {
        explanation: String,
        scripts: Vec<Script>,
    },
}

/// `None` if the question is too large to work it out.
pub fn need_to_guess(referee: &mut Referee) -> Option<Need> {
    let game = Game::explore(referee)?;
    let forcing = game.forcing_moves();
    let (mut beats, mut node) = (Vec::new(), 0);
    let (outer_side, inner_side) = (words::side(referee.outer), words::side(referee.inner));
    let (outer, replies) = loop {
        let Some(index) = forcing[node] else { return Some(Need::None) };
        let Move { outer, replies, safe } = &game.moves[node][index];
        let Some(&next) = safe.first() else { break (outer, replies) };
        let (inner, _) = &game.standings[next - 1].1;
        let caption = format!("So far {inner_side} can keep every future of {outer_side} open.");
        beats.push(Beat { fixed: [&outer[..], inner].concat(), caption, ..Beat::default() });
        node = next;
    };
    let names: Vec<String> =
        replies.iter().map(|(inner, _)| words::tuple(referee.inner, inner)).collect();
    let explanation = format!(
        "At step {}, with {outer_side} at {}, {inner_side} must choose {} without knowing what \
         comes next. Each choice loses to some future of {outer_side}.",
        beats.len(),
        words::tuple(referee.outer, outer),
        words::list(&names, "or"),
    );
    let mut scripts = Vec::new();
    for (reply, name) in replies.iter().zip(&names).take(MOST_SHOWN) {
        let mut beats = beats.clone();
        let caption = format!("{inner_side} must guess, and here tries {name}.");
        beats.push(Beat { fixed: [&outer[..], &reply.0].concat(), caption, ..Beat::default() });
        for (fixed, cloud) in defeat(referee, &(outer.clone(), reply.clone()))?? {
            let outcome =
                if cloud.alive.is_empty() { ", and the guess turns out wrong" } else { "" };
            let caption = format!(
                "{outer_side} can go on to {}{outcome}.",
                words::tuple(referee.outer, &fixed)
            );
            beats.push(Beat { fixed, cloud: Some(cloud), caption, foretold: None });
        }
        scripts.push(Script { label: format!("Guessing {name}"), beats, ..Script::default() });
    }
    Some(Need::Guess { explanation, scripts })
}

/// The shortest future of the outer block that cannot be matched from here, if there is one.
fn defeat(referee: &mut Referee, from: &Standing) -> Option<Option<Vec<(Tuple, Cloud)>>> {
    let mut found = vec![(from.0.clone(), Cloud::of(from.1.clone()), 0)];
    let mut seen = FxHashSet::default();
    let mut current = 0;
    while current < found.len() {
        for outer in moves(referee.outer, Some(&found[current].0))? {
            let cloud = referee.advance(Some(&found[current].1), &outer)?;
            if cloud.alive.is_empty() {
                let mut future = vec![(outer, cloud)];
                while current > 0 {
                    let (outer, cloud, parent) = found[current].clone();
                    future.push((outer, cloud));
                    current = parent;
                }
                future.reverse();
                return Some(Some(future));
            }
            if seen.insert((outer.clone(), cloud.alive.clone())) {
                found.push((outer, cloud, current));
            }
        }
        current += 1;
    }
    Some(None)
}

struct Move {
    outer: Tuple,
    replies: Vec<(Tuple, u32)>,
    /// The nodes that the safe replies lead to.
    safe: Vec<usize>,
}

/// Node 0 is the start, and node `n + 1` is `standings[n]`.
struct Game {
    standings: Vec<Standing>,
    moves: Vec<Vec<Move>>,
}

impl Game {
    fn explore(referee: &mut Referee) -> Option<Self> {
        let mut game = Self { standings: Vec::new(), moves: Vec::new() };
        let mut nodes: FxHashMap<Standing, Option<usize>> = FxHashMap::default();
        while game.moves.len() <= game.standings.len() {
            let from = game.moves.len().checked_sub(1).map(|index| game.standings[index].clone());
            let cloud = from.as_ref().map(|(_, inner)| Cloud::of(inner.clone()));
            let mut own_moves = Vec::new();
            for outer in moves(referee.outer, from.as_ref().map(|(outer, _)| &outer[..]))? {
                let replies = referee.advance(cloud.as_ref(), &outer)?.alive;
                let mut safe = Vec::new();
                for standing in replies.iter().map(|reply| (outer.clone(), reply.clone())) {
                    if !nodes.contains_key(&standing) {
                        let is_safe = defeat(referee, &standing)?.is_none();
                        game.standings.extend(is_safe.then(|| standing.clone()));
                        nodes.insert(standing.clone(), is_safe.then_some(game.standings.len()));
                    }
                    safe.extend(nodes[&standing]);
                }
                own_moves.push(Move { outer, replies, safe });
            }
            game.moves.push(own_moves);
            if game.standings.len() > MOST_STANDINGS {
                return None;
            }
        }
        Some(game)
    }

    /// For each node from which the ∀ side can force a guess, its move toward the soonest one.
    fn forcing_moves(&self) -> Vec<Option<usize>> {
        let mut forcing = vec![None; self.moves.len()];
        loop {
            let forces = |each: &Move| each.safe.iter().all(|&next| forcing[next].is_some());
            let next: Vec<_> = (self.moves.iter().zip(&forcing))
                .map(|(moves, known)| known.or_else(|| moves.iter().position(forces)))
                .collect();
            if next == forcing {
                return forcing;
            }
            forcing = next;
        }
    }
}
