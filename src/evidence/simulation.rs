//! Checks the paper's SIM_AE, with or without a prophecy.
//!
//! Two things make it a proof: every path of the ∀ block is one of the arena, and the replies
//! satisfy the body along every path of the arena.

use super::{
    Arena, Simulation,
    checker::{Checker, Refusal, Visited, require},
};
use crate::base::old::Interner;

impl Checker<'_> {
    pub fn simulation(&mut self, simulation: &Simulation) -> Result<(), Refusal> {
        require(!self.inner.has_fairness(), "its replies may be unfair")?;
        self.arena_is_well_formed(&simulation.arena)?;
        self.arena_keeps_every_path(&simulation.arena)?;
        self.replies_satisfy_the_body(simulation)
    }

    fn arena_is_well_formed(&self, arena: &Arena) -> Result<(), Refusal> {
        let count = arena.positions.len();
        let exist = |positions: &[u32]| positions.iter().all(|&index| (index as usize) < count);
        require(
            arena.moves.state_count() == count
                && exist(&arena.initial)
                && arena.moves.states().all(|position| exist(arena.moves.successors(position)))
                && arena.positions.iter().all(|position| self.outer.is_tuple(&position.states)),
            "its arena is malformed",
        )
    }

    /// Follows the set of positions that fit a path so far. By König's lemma, an infinite path is
    /// kept if all its prefixes are.
    fn arena_keeps_every_path(&self, arena: &Arena) -> Result<(), Refusal> {
        let states = |position: u32| &arena.positions[position as usize].states[..];
        let mut seen = Interner::default();
        let mut offered = arena.initial.clone();
        let mut from = None;
        for set in 0.. {
            self.tick(seen.bytes() / 64)?;
            offered.sort_by_key(|&position| (states(position), position));
            offered.dedup();
            let mut kept_moves = 0_isize;
            for fitting in offered.chunk_by(|&a, &b| states(a) == states(b)) {
                seen.intern(fitting);
                kept_moves += 1;
            }
            self.outer.for_each_move(from, |tuple| {
                let is_kept =
                    offered.binary_search_by(|&position| states(position).cmp(tuple)).is_ok();
                kept_moves -= 1;
                require(is_kept, "its arena loses a path")
            })?;
            require(kept_moves == 0, "its arena has a move that the models lack")?;
            if set == seen.count() {
                break;
            }
            let fitting = seen.get(set as u32);
            from = Some(states(fitting[0]));
            offered.clear();
            offered.extend(fitting.iter().flat_map(|&position| arena.moves.successors(position)));
        }
        Ok(())
    }

    fn replies_satisfy_the_body<'s>(&mut self, simulation: &'s Simulation) -> Result<(), Refusal> {
        let Simulation { arena, pairs, openings } = simulation;
        let mut visited = Visited::new(pairs.len());
        let each_reply = |from, moves: &'s [u32], replies: &'s [u32], monitor| {
            require(moves.len() == replies.len(), "a move has no reply")?;
            let play = move |(&position, &reply)| (from, position, reply as usize, monitor);
            Ok::<_, Refusal>(moves.iter().zip(replies).rev().map(play))
        };
        let mut pending =
            Vec::from_iter(each_reply(None, &arena.initial, openings, self.monitor.start())?);
        while let Some((from, position, reply, monitor)) = pending.pop() {
            self.tick(visited.surplus() + pending.len() / 2)?;
            let pair = pairs.get(reply).filter(|pair| pair.position == position);
            let pair = pair.ok_or(Refusal::Flawed("a reply is to another move"))?;
            require(self.inner.is_move(from, &pair.states), "a reply is not a move")?;
            let outer = &arena.positions[position as usize].states;
            let monitor = self.step(monitor, outer, &pair.states);
            let monitor = monitor.ok_or(Refusal::Flawed("a reply violates the body"))?;
            if visited.insert(reply, monitor) {
                let moves = arena.moves.successors(position);
                pending.extend(each_reply(Some(&pair.states[..]), moves, &pair.replies, monitor)?);
            }
        }
        require(visited.has_every_index(), "it has a pair that no play reaches")
    }
}
