//! How a trace looks to the body: the classes that it goes through, however long it stays in each.

use crate::base::{Budget, Budgeted, Graph, Interner, set_of};
use crate::model::kripke::{Collapse, Kripke, Path, StateId};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub collapse: Collapse,
    /// For each state of the model. Of a first state the body may read more than of later ones.
    pub opening_classes: Vec<u32>,
    /// For each collapsed state, the merged state that stands for it.
    blocks: Vec<StateId>,
    /// For each merged state, the first collapsed state that it stands for.
    firsts: Vec<StateId>,
    /// The collapsed model with its bisimilar states merged. It is often far smaller.
    merged: Arc<Kripke>,
}

/// For each collapsed state, a number that it shares only with those that it could be merged with,
/// if their futures were alike too.
pub fn colours(collapse: &Collapse, opening_classes: &[u32]) -> Vec<u32> {
    let Collapse { classes, kripke, originals, is_sink } = collapse;
    let (mut colours, mut is_initial) =
        (Interner::<u32, _>::default(), vec![false; originals.len()]);
    kripke.initial.iter().for_each(|&state| is_initial[state as usize] = true);
    let colour = |(state, &original): (usize, &StateId)| {
        let opening = is_initial[state].then(|| opening_classes[original as usize]);
        let fairness = Vec::from_iter(kripke.fairness.iter().map(|set| set[state]));
        colours.intern((classes[original as usize], opening, is_sink[state], fairness))
    };
    originals.iter().enumerate().map(colour).collect()
}

impl View {
    /// Collapsed states with one number in `blocks` are merged.
    pub fn new(collapse: Collapse, opening_classes: Vec<u32>, blocks: &[u32]) -> Self {
        let (kripke, mut numbers, mut firsts) =
            (&collapse.kripke, Interner::<StateId, u32>::default(), Vec::new());
        let blocks = Vec::from_iter(blocks.iter().map(|&block| numbers.intern(block)));
        for (state, &block) in (0..).zip(&blocks) {
            firsts.extend((block as usize == firsts.len()).then_some(state));
        }
        let image = |states: &[StateId]| set_of(states.iter().map(|&it| blocks[it as usize]));
        let mut graph = Graph::default();
        firsts.iter().for_each(|&state| graph.push_state(image(kripke.successors(state))));
        let members = |set: &Vec<bool>| firsts.iter().map(|&state| set[state as usize]).collect();
        let fairness = kripke.fairness.iter().map(members).collect();
        let merged =
            Kripke { fairness, ..kripke.relabelled(graph, image(&kripke.initial), &firsts) }.into();
        Self { collapse, opening_classes, blocks, firsts, merged }
    }

    pub fn merged(&self) -> &Arc<Kripke> {
        &self.merged
    }

    /// Whether each collapsed state has the colour and the steps of the merged one.
    pub(super) fn merges_only_bisimilar_states(&self) -> bool {
        let (kripke, colours) =
            (&self.collapse.kripke, colours(&self.collapse, &self.opening_classes));
        kripke.graph.states().all(|state| {
            let block = self.blocks[state as usize];
            let steps = set_of(kripke.successors(state).iter().map(|&to| self.blocks[to as usize]));
            colours[state as usize] == colours[self.firsts[block as usize] as usize]
                && steps == self.merged.successors(block)
        })
    }

    /// A state of the model that a merged state stands for.
    pub fn original(&self, state: StateId) -> StateId {
        self.collapse.originals[self.firsts[state as usize] as usize]
    }

    fn is_sink(&self, state: StateId) -> bool {
        self.collapse.is_sink[self.firsts[state as usize] as usize]
    }

    pub fn class(&self, state: StateId) -> u32 {
        self.collapse.classes[state as usize]
    }

    /// The states of a path at which it changes visibly, after its first. A path that falls silent
    /// ends in a loop of one state.
    pub fn look_of(&self, path: &Path) -> Path {
        path.without_repeats(|state| self.class(state))
    }

    /// The same for a path of the merged model, in the states of the model itself.
    pub fn look_of_collapsed(&self, path: &Path) -> Path {
        let last = path.states.len() - 1;
        let loop_start = path.loop_start.or(self.is_sink(path.states[last]).then_some(last));
        self.look_of(&Path { loop_start, ..path.map(|state| self.original(state)) })
    }

    /// The beginning, or all, of the look of a trace that looks like none of these lassos.
    pub fn another_look(&self, lassos: &[Path], budget: &Budget) -> Budgeted<Option<Path>> {
        let kripke = &self.merged;
        let looks = Vec::from_iter(lassos.iter().map(|lasso| self.look_of(lasso)));
        let opening = |state: StateId| self.opening_classes[state as usize];
        // A merged state, and the looks that match so far, each with its position.
        let mut nodes = Interner::<u32, (StateId, Vec<(usize, usize)>)>::default();
        let mut parents = Vec::new();
        for &state in &kripke.initial {
            let alike = (0..looks.len())
                .filter(|&it| opening(looks[it].states[0]) == opening(self.original(state)));
            nodes.intern((state, alike.map(|look| (look, 0)).collect()));
        }
        parents.resize(nodes.count(), None);
        for node in 0.. {
            let Some((state, matching)) = nodes.values().get(node).cloned() else { break };
            if matching.is_empty() {
                let way = std::iter::successors(Some(node), |&node: &usize| parents[node]);
                let mut states = Vec::from_iter(way.map(|node| nodes[node as u32].0));
                states.reverse();
                return Ok(Some(self.look_of_collapsed(&Path::finite(states))));
            }
            for &to in kripke.successors(state) {
                let follows = |&(look, position): &(usize, usize)| {
                    let next = looks[look].after(position)?;
                    let falls_silent = next == position;
                    let is_alike =
                        self.class(looks[look].states[next]) == self.class(self.original(to));
                    (is_alike && falls_silent == self.is_sink(to)).then_some((look, next))
                };
                nodes.intern((to, matching.iter().filter_map(follows).collect()));
                parents.resize(nodes.count(), Some(node));
                budget.charge(matching.len());
            }
            budget.tick("going through the traces", nodes.count(), 4 * nodes.bytes())?;
        }
        Ok(None)
    }
}
