//! Checks that no attempt of the ∃ block gets past a step, by trying all of them breadth first.

use super::checker::{Checker, ReachableSet};
use super::{Refusal, Refutation, Tuple, paths::aligned_tuples, refusal::require};
use crate::base::Budgeted;
use crate::logic::{MonitorState, Trace};
use crate::model::kripke::{Path, StateId};
use rustc_hash::{FxHashMap, FxHashSet};

/// Where the attempts stand in one step, grouped by all that the ∀ block may have done meanwhile.
type Attempts = FxHashMap<ReachableSet, FxHashSet<Tuple>>;

impl Refutation {
    /// The one whose best attempt is these paths, which may be empty, and then any move.
    pub fn after(mut paths: Vec<Path>, traces: &[Trace]) -> Self {
        let depth = paths[0].states.len();
        for (path, Trace { model, .. }) in paths.iter_mut().zip(traces) {
            path.states.push(model.moves_from(path.states.last().copied())[0]);
        }
        Self { depth, best_attempt: paths }
    }
}

impl Checker<'_> {
    pub fn best_attempt_lasts(&mut self, refutation: &Refutation) -> Result<(), Refusal> {
        let attempt = aligned_tuples(self.outer, &refutation.best_attempt, false)?;
        require(attempt.len() - 1 == refutation.depth, "its best attempt has the wrong length")?;
        let mut reached = self.initial_set()?;
        for outer in &attempt[..refutation.depth] {
            let monitors = self.withstand(outer, &reached)?;
            let monitors = monitors.ok_or_else(|| {
                Refusal::at("its best attempt fails early", self.outer.places(outer))
            })?;
            reached = self.move_on(&reached, monitors)?;
        }
        Ok(())
    }

    pub fn no_attempt_gets_past(&mut self, depth: usize) -> Result<(), Refusal> {
        let mut first_moves = FxHashSet::default();
        self.add_moves(None, &mut first_moves, &mut 0)?;
        let mut attempts = Attempts::from_iter([(self.initial_set()?, first_moves)]);
        for _ in 0..=depth {
            attempts = self.advance(attempts)?;
        }
        require(attempts.is_empty(), "an attempt gets past its depth")
    }

    fn advance(&mut self, attempts: Attempts) -> Result<Attempts, Refusal> {
        let (mut next, mut held) = (Attempts::default(), 0);
        for (reached, outers) in attempts {
            let mut survivors = FxHashMap::default();
            for outer in outers {
                self.tick(held)?;
                if let Some(monitors) = self.withstand(&outer, &reached)? {
                    let moves = survivors.entry(monitors).or_insert_with_key(|monitors| {
                        held += monitors.len() / 4;
                        FxHashSet::default()
                    });
                    self.add_moves(Some(&outer), moves, &mut held)?;
                }
            }
            for (monitors, moves) in survivors {
                next.entry(self.move_on(&reached, monitors)?).or_default().extend(moves);
            }
        }
        Ok(next)
    }

    fn add_moves(
        &self,
        from: Option<&[StateId]>,
        moves: &mut FxHashSet<Tuple>,
        held: &mut usize,
    ) -> Budgeted<()> {
        self.outer.for_each_move(from, |tuple| {
            *held += usize::from(!moves.contains(tuple) && moves.insert(tuple.to_vec()));
            self.tick(*held)
        })
    }

    /// The monitor's next state for each member of the set. `None` if one defeats `outer`.
    fn withstand(
        &mut self,
        outer: &[StateId],
        reached: &ReachableSet,
    ) -> Budgeted<Option<Vec<MonitorState>>> {
        let mut monitors = Vec::new();
        for (inner, monitor) in reached.members() {
            let Some(next) = self.step(monitor, outer, inner)? else { return Ok(None) };
            monitors.push(next);
        }
        Ok(Some(monitors))
    }

    /// The set of the next step, without the members that can no longer violate the body.
    fn move_on(
        &self,
        reached: &ReachableSet,
        monitors: Vec<MonitorState>,
    ) -> Budgeted<ReachableSet> {
        let members = reached.members().map(|(inner, _)| Some(inner)).zip(monitors);
        self.successors(members.filter(|&(_, monitor)| !self.monitor.is_satisfied(monitor)))
    }
}
