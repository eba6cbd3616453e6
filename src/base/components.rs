//! Strongly connected components, by Tarjan's algorithm with its stack on the heap.

use super::{Graph, Order};

const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

/// For each state, the number of its component. No edge leads to a higher number.
pub fn components<Successors: Iterator<Item = u32>>(
    state_count: usize,
    successors: impl Fn(u32) -> Successors,
) -> Vec<u32> {
    let (mut components, mut count) = (vec![0; state_count], 0);
    // For an open state, the lowest height on `open`, counted from 1, that it is known to reach.
    let mut lowest = vec![UNSEEN; state_count];
    let (mut open, mut calls) = (Vec::new(), Vec::new());
    for root in 0..state_count as u32 {
        let mut entering = (lowest[root as usize] == UNSEEN).then_some(root);
        loop {
            if let Some(state) = entering.take() {
                open.push(state);
                lowest[state as usize] = open.len() as u32;
                calls.push((state as usize, open.len(), successors(state).peekable()));
            }
            let Some(&mut (state, height, ref mut rest)) = calls.last_mut() else { break };
            while let Some(seen) = rest.next_if(|&to| lowest[to as usize] != UNSEEN) {
                lowest[state] = lowest[state].min(lowest[seen as usize]);
            }
            entering = rest.peek().copied();
            if entering.is_none() {
                calls.pop();
                if lowest[state] as usize == height {
                    for member in open.drain(height - 1..) {
                        (components[member as usize], lowest[member as usize]) = (count, DONE);
                    }
                    count += 1;
                }
            }
        }
    }
    components
}

impl Graph {
    /// For each state, whether an infinite path starts there that visits each of the sets again and
    /// again. Such a path ends up in a component that has a cycle and meets them all.
    pub fn live_states(&self, fairness: &[Vec<bool>]) -> Vec<bool> {
        if fairness.is_empty() && self.states().all(|state| !self.successors(state).is_empty()) {
            return vec![true; self.state_count()];
        }
        let numbers =
            components(self.state_count(), |state| self.successors(state).iter().copied());
        let number = |&state: &u32| numbers[state as usize];
        let mut states = Vec::from_iter(self.states());
        states.order_by_key(number);
        let mut live = vec![false; self.state_count()];
        for members in states.chunk_by(|a, b| number(a) == number(b)) {
            let has_cycle = members.len() > 1 || self.successors(members[0]).contains(&members[0]);
            let meets = |set: &Vec<bool>| members.iter().any(|&state| set[state as usize]);
            let mut successors = members.iter().flat_map(|&state| self.successors(state));
            if (has_cycle && fairness.iter().all(meets)) || successors.any(|&to| live[to as usize])
            {
                members.iter().for_each(|&state| live[state as usize] = true);
            }
        }
        live
    }
}

#[cfg(test)]
mod tests {
    use super::Graph;
    use fastrand::Rng;

    #[test]
    fn a_state_is_live_if_it_reaches_a_cycle_through_every_set() {
        for seed in 0..500 {
            let rng = &mut Rng::with_seed(seed);
            let edges = (0..rng.usize(..12)).map(|_| (rng.u32(..7), rng.u32(..7)));
            let graph = Graph::from_edges(7, edges);
            let fairness: Vec<Vec<bool>> =
                (0..rng.usize(..3)).map(|_| (0..7).map(|_| rng.bool()).collect()).collect();
            let later: Vec<_> =
                graph.states().map(|state| graph.reachable_from(graph.successors(state))).collect();
            let is_on_fair_cycle = |s: usize| {
                let meets = |set: &Vec<bool>| (0..7).any(|t| set[t] && later[s][t] && later[t][s]);
                later[s][s] && fairness.iter().all(meets)
            };
            let expected = (0..7).map(|s| (0..7).any(|t| later[s][t] && is_on_fair_cycle(t)));
            assert_eq!(graph.live_states(&fairness), Vec::from_iter(expected), "seed {seed}");
        }
    }
}
