//! Checks the paper's SIM_EA: lassos, and a relation that holds all that the ∀ block can do.

use super::checker::{Checker, Visited};
use super::{Plan, Refusal, paths::aligned_tuples, refusal::require};
use crate::logic::Monitor;

impl Checker<'_> {
    pub fn plan(&mut self, Plan { lassos, related }: &Plan) -> Result<(), Refusal> {
        let outer = aligned_tuples(self.outer, lassos, true)?;
        require(related.len() == outer.len(), "its relation has the wrong length")?;
        let mut visited: Vec<_> = related.iter().map(|tuples| Visited::new(tuples.len())).collect();
        let mut reached = 0;
        let mut pending = vec![(0, None, Monitor::START)];
        while let Some((position, from, monitor)) = pending.pop() {
            self.tick(reached)?;
            self.inner.for_each_move(from, |inner| {
                let index = related[position].binary_search_by(|tuple| tuple.iter().cmp(inner));
                let index = index.map_err(|_| {
                    Refusal::at(
                        "its relation misses a ∀ state",
                        self.places(&outer[position], inner),
                    )
                })?;
                let monitor = self.step(monitor, &outer[position], inner)?;
                let monitor = monitor.ok_or_else(|| {
                    Refusal::at("a ∀ path defeats the plan", self.places(&outer[position], inner))
                })?;
                if visited[position].insert(index, monitor) {
                    let next = lassos[0].position(position + 1);
                    pending.push((next, Some(&related[position][index][..]), monitor));
                    reached += 1;
                }
                Ok::<_, Refusal>(())
            })?;
        }
        Ok(())
    }
}
