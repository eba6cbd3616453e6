//! Solves games on an arena that is built in full, by attractors.

use super::{Arena, Demand, Position};
use crate::base::{Budget, Budgeted, Graph, Idx, IndexVec};

#[derive(Clone, Copy, PartialEq)]
enum Mover {
    Challenger,
    Defender,
}

/// An arena as one graph, whose nodes are the positions and then the demands.
pub struct Attractors {
    moves: Graph,
    earlier: Graph,
    position_count: usize,
}

/// For each node, who wins there, and the winner's move if it is the winner's turn.
struct Solution {
    winners: Vec<Mover>,
    choices: Vec<u32>,
}

impl Attractors {
    pub fn new(arena: &Arena) -> Self {
        let (mut moves, position_count) = (Graph::default(), arena.positions().len());
        for position in arena.positions() {
            let demands = arena.demands.successors(position).iter();
            moves.push_state(demands.map(|demand| Idx::new(position_count + demand.index())));
        }
        for demand in arena.replies().states() {
            moves.push_state(arena.replies().successors(demand).iter().map(|reply| reply.0));
        }
        Self { earlier: moves.reversed(moves.state_count()), moves, position_count }
    }

    /// For each position from which the challenger can leave the defender with no reply, the demand
    /// that does so soonest.
    pub fn forcing_demands(&self) -> IndexVec<Position, Option<Demand>> {
        let mut open = vec![true; self.moves.state_count()];
        let mut forcing = vec![None; self.position_count];
        let choices = &mut vec![0; open.len()];
        for node in self.remove_attractor(&mut open, Mover::Challenger, |_| false, choices) {
            let Some(demand) = node.checked_sub(self.position_count) else { continue };
            for maker in self.earlier.successors(Idx::new(node)) {
                forcing[maker.index()].get_or_insert(Demand::new(demand));
            }
        }
        forcing.into()
    }

    /// The defender's reply to each demand that it wins, if it wins from the start. The challenger
    /// wins an endless play if the least priority that recurs in it is even.
    pub fn defender_strategy(
        &self,
        of_position: impl Fn(Position) -> u32,
        of_demand: impl Fn(Demand) -> u32,
        budget: &Budget,
    ) -> Budgeted<Option<IndexVec<Demand, Option<Position>>>> {
        let (count, positions) = (self.moves.state_count(), self.position_count);
        let priority = |at: usize| {
            at.checked_sub(positions)
                .map_or_else(|| of_position(Idx::new(at)), |it| of_demand(Idx::new(it)))
        };
        let priorities = Vec::from_iter((0..count).map(priority));
        let mut solution =
            Solution { winners: vec![Mover::Defender; count], choices: vec![0; count] };
        let mut open = vec![true; count];
        for player in [Mover::Challenger, Mover::Defender] {
            let won = self.remove_attractor(&mut open, player, |_| false, &mut solution.choices);
            won.into_iter().for_each(|at| solution.winners[at] = player);
        }
        if open[Arena::START.index()] {
            self.solve(open, &priorities, &mut solution, budget)?;
        }
        let Solution { winners, choices } = solution;
        let reply = |at: usize| (winners[at] == Mover::Defender).then(|| Position(choices[at]));
        Ok((winners[Arena::START.index()] == Mover::Defender)
            .then(|| (positions..count).map(reply).collect()))
    }

    /// Zielonka's algorithm, on a part of the arena where every node has a move.
    fn solve(
        &self,
        mut open: Vec<bool>,
        priorities: &[u32],
        solution: &mut Solution,
        budget: &Budget,
    ) -> Budgeted<()> {
        loop {
            budget.spend((self.moves.edge_count() + open.len()) / 2)?;
            let nodes = Vec::from_iter((0..open.len()).filter(|&at| open[at]));
            let Some(least) = nodes.iter().map(|&at| priorities[at]).min() else { return Ok(()) };
            let [player, other] = if least % 2 == 0 {
                [Mover::Challenger, Mover::Defender]
            } else {
                [Mover::Defender, Mover::Challenger]
            };
            // Priorities of one parity, with none of the other between them, are as good as each other.
            let limit =
                nodes.iter().map(|&at| priorities[at]).filter(|it| it % 2 != least % 2).min();
            let is_goal = |at: usize| limit.is_none_or(|limit| priorities[at] < limit);
            let mut rest = open.clone();
            self.remove_attractor(&mut rest, player, is_goal, &mut solution.choices);
            self.solve(rest.clone(), priorities, solution, budget)?;
            let is_lost = |at: usize| rest[at] && solution.winners[at] == other;
            if !nodes.iter().any(|&at| is_lost(at)) {
                for at in nodes {
                    solution.winners[at] = player;
                    let mut moves = self.moves.successors(Idx::new(at)).iter();
                    if let Some(&any) = moves.find(|to| is_goal(at) && open[to.index()]) {
                        solution.choices[at] = any;
                    }
                }
                return Ok(());
            }
            let lost = self.remove_attractor(&mut open, other, is_lost, &mut solution.choices);
            lost.into_iter().for_each(|at| solution.winners[at] = other);
        }
    }

    /// Removes the nodes from which `player` can force a goal, or leave the other no move.
    /// Returns them, the nearest first, and puts the moves that do so in `choices`.
    fn remove_attractor(
        &self,
        open: &mut [bool],
        player: Mover,
        is_goal: impl Fn(usize) -> bool,
        choices: &mut [u32],
    ) -> Vec<usize> {
        let is_own = |at: usize| (at < self.position_count) == (player == Mover::Challenger);
        let exits_of = |at: u32| {
            let moves = if open[at.index()] { self.moves.successors(at) } else { &[] };
            moves.iter().filter(|to| open[to.index()]).count()
        };
        let mut exits: Vec<_> = self.moves.states().map(exits_of).collect();
        let is_stuck = |at: usize| exits[at] == 0 && !is_own(at);
        let mut removed: Vec<_> =
            (0..open.len()).filter(|&at| open[at] && (is_goal(at) || is_stuck(at))).collect();
        removed.iter().for_each(|&at| open[at] = false);
        let mut done = 0;
        while let Some(&at) = removed.get(done) {
            done += 1;
            for before in self.earlier.successors(Idx::new(at)).iter().map(|before| before.index())
            {
                if open[before] {
                    exits[before] -= 1;
                    if is_own(before) || exits[before] == 0 {
                        (open[before], choices[before]) = (false, Idx::new(at));
                        removed.push(before);
                    }
                }
            }
        }
        removed
    }
}
