//! A deterministic parity automaton for "the last few traces can be chosen so that a formula holds"
//! (Safra, 1988; Piterman, 2006).
//!
//! A *run* is a choice of those traces so far, with the tableau's obligations. Its state is a tree
//! that holds all the runs. A run that completes a round of its promises goes down into a new child.
//! Where runs meet, the one in the oldest branch goes on. A node whose runs have all gone down takes
//! them back, and *flashes*. Some run is accepting just if some node lives for ever and flashes again
//! and again. Nodes are numbered by age, so a step's priority is odd for the oldest node that dies, or
//! even if an older one flashes: the automaton accepts if the least that recurs is even.

use super::tableau::{Sets, Tableau};
use super::{Claim, unfolding::PartId};
use crate::base::{Budget, Budgeted, is_subset, set_of};
use crate::evidence::Block;

use crate::model::kripke::StateId;
use rustc_hash::FxHashMap;

/// In [`Sets`], a tree is a list of its runs, each followed by its branch: the list of the nodes
/// from the root down to it. A run is the promise that it awaits, its obligations, and its states.
pub type TreeId = u32;

/// The priority of a step in which no node dies or flashes.
const QUIET: u32 = u32::MAX;

pub struct Determinized<'q> {
    claim: &'q Claim,
    tableau: Tableau<'q>,
    chosen: Block<'q>,
    /// Obligations that the traces can always still meet.
    assumptions: Vec<PartId>,
    pub start: TreeId,
    /// While no trace is chosen, a step depends only on the tree and the letter.
    steps: FxHashMap<(TreeId, u32), (TreeId, u32)>,
}

impl<'q> Determinized<'q> {
    /// For the played traces, which must be the last: that they can be fair and make the body true.
    pub(super) fn of_prover(claim: &'q Claim, sets: Sets) -> Self {
        let mut tableau = Tableau::new(&claim.question, sets);
        let assumptions = tableau.fairness(claim.played.clone(), true);
        let goal = tableau.translate(&claim.question.body, true);
        Self::new(claim, tableau, claim.played.start, assumptions, goal)
    }

    /// For the hidden traces, if there are any: that they can be fair while the flag comes again and
    /// again, and the body is false or a played trace unfair.
    pub fn of_opponent(claim: &'q Claim) -> Self {
        let (question, mut tableau) =
            (&claim.question, Tableau::new(&claim.question, Sets::default()));
        let mut assumptions = tableau.fairness(claim.played.end..question.traces.len(), true);
        assumptions.push(tableau.flag_recurs());
        let mut failures = tableau.fairness(claim.played.clone(), false);
        failures.push(tableau.translate(&question.body, false));
        let goal = tableau.any(failures);
        Self::new(claim, tableau, claim.played.end, assumptions, goal)
    }

    fn new(
        claim: &'q Claim,
        mut tableau: Tableau<'q>,
        first_chosen: usize,
        assumptions: Vec<PartId>,
        goal: PartId,
    ) -> Self {
        let (sets, assumptions) = (&mut tableau.sets, set_of(assumptions));
        let obligations = sets.intern(&set_of(assumptions.iter().copied().chain([goal])));
        let tree = [sets.intern(&[0, obligations]), sets.intern(&[0])];
        let (start, chosen) = (sets.intern(&tree), Block(&claim.question.traces[first_chosen..]));
        Self { claim, tableau, chosen, assumptions, start, steps: FxHashMap::default() }
    }

    pub(super) fn sets(&self) -> &Sets {
        &self.tableau.sets
    }

    /// Whether some run has nothing left to do but keep the assumptions.
    pub fn is_sure(&self, tree: TreeId) -> bool {
        let sets = self.sets();
        sets[tree].chunks(2).any(|it| is_subset(&sets[sets[it[0]][1]], &self.assumptions))
    }

    pub fn run_count(&self, tree: TreeId) -> usize {
        self.sets()[tree].len() / 2
    }

    /// The next tree and the step's priority, where the traces that are not chosen go to `given`.
    pub fn step(
        &mut self,
        tree: TreeId,
        given: &[StateId],
        flag: bool,
        budget: &Budget,
    ) -> Budgeted<(TreeId, u32)> {
        if !self.chosen.0.is_empty() {
            return self.step_afresh(tree, given, flag, budget);
        }
        let key = (tree, self.tableau.letter(given, flag, budget).0);
        if let Some(&known) = self.steps.get(&key) {
            return Ok(known);
        }
        let step = self.step_afresh(tree, given, flag, budget)?;
        Ok(*self.steps.entry(key).or_insert(step))
    }

    fn step_afresh(
        &mut self,
        tree: TreeId,
        given: &[StateId],
        flag: bool,
        budget: &Budget,
    ) -> Budgeted<(TreeId, u32)> {
        let read = |it: &[u32]| (self.sets()[it[0]].to_vec(), self.sets()[it[1]].to_vec());
        let runs = Vec::from_iter(self.sets()[tree].chunks(2).map(read));
        let nodes = runs.iter().flat_map(|(_, branch)| branch).max().map_or(0, |last| last + 1);
        let mut branches = FxHashMap::<u32, Vec<u32>>::default();
        for (run, branch) in runs {
            let states = Some(&run[2..]).filter(|it| !it.is_empty());
            self.chosen.for_each_move(states, |chosen| {
                let letter = self.tableau.letter(&[given, chosen].concat(), flag, budget);
                for edge in &*self.tableau.edges(run[1], letter, budget)? {
                    budget.charge(8 + branch.len());
                    let awaited =
                        self.sets()[edge.pending].iter().copied().find(|&it| it >= run[0]);
                    let mut next = [&[awaited.unwrap_or(0), edge.next], chosen].concat();
                    self.claim.forget_labels(given.len(), &mut next[2..]);
                    let next = self.tableau.sets.intern(&next);
                    let mut branch = branch.clone();
                    branch.extend(awaited.is_none().then(|| nodes + branch[branch.len() - 1]));
                    if branches.get(&next).is_none_or(|other| is_older(&branch, other)) {
                        branches.insert(next, branch);
                    }
                }
                budget.spend(4)
            })?;
        }
        let mut runs = set_of(branches);
        let priority = flash_and_renumber(&mut runs, nodes);
        let sets = &mut self.tableau.sets;
        let tree =
            Vec::from_iter(runs.iter().flat_map(|(run, branch)| [*run, sets.intern(branch)]));
        Ok((sets.intern(&tree), priority))
    }

    pub fn bytes(&self) -> usize {
        self.tableau.bytes() + self.steps.len() * 24
    }
}

/// Where they part, the first goes to the older node. Of two on one line, it is the deeper.
fn is_older(first: &[u32], second: &[u32]) -> bool {
    first
        .iter()
        .zip(second)
        .find(|(a, b)| a != b)
        .map_or(first.len() > second.len(), |(a, b)| a < b)
}

/// Returns the step's priority. The nodes below `old_nodes` were there before the step.
fn flash_and_renumber(runs: &mut [(u32, Vec<u32>)], old_nodes: u32) -> u32 {
    let with_own_run = set_of(runs.iter().filter_map(|(_, branch)| branch.last().copied()));
    let alive = set_of(runs.iter().flat_map(|(_, branch)| branch.iter().copied()));
    let dead = (0..old_nodes).find(|node| alive.binary_search(node).is_err());
    let mut priority = dead.map_or(QUIET, |node| 2 * node + 1);
    for (_, branch) in runs.iter_mut() {
        if let Some(at) = branch.iter().position(|node| with_own_run.binary_search(node).is_err()) {
            priority = priority.min(2 * branch[at] + 2);
            branch.truncate(at + 1);
        }
    }
    let kept = set_of(runs.iter().flat_map(|(_, branch)| branch.iter().copied()));
    for node in runs.iter_mut().flat_map(|(_, branch)| branch) {
        *node = kept.partition_point(|it| it < node) as u32;
    }
    priority
}
