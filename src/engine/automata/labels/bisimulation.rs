//! Finds the states of a model that have the same traces, as far as some labels can tell.
//!
//! The inputs of a model multiply its states, but many of those list the same successors. So the
//! refinement works on *choices*, the distinct lists of successors, and reads each list once.

use super::refinement::refine;
use crate::base::{Account, Budget, Budgeted, Graph, Order, SliceInterner, list_bytes, make_set};
use crate::{engine::automata::formula::TraceDomain, model::kripke::StateId};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Refinement can take a round for each choice. It may read each list this often.
const PASSES_ALLOWED: usize = if cfg!(test) { 3 } else { 64 };

/// Traces often share a model, and a formula's automaton is built many times, so results are kept.
pub struct Bisimulations {
    choices: FxHashMap<usize, Choices>,
    /// For a model and the labels of its states.
    known: FxHashMap<(usize, Vec<u32>), Rc<Partition>>,
    bytes: usize,
    account: Account,
}

pub struct Partition {
    /// For each state. States of one class have the same label and the same future.
    pub classes: Vec<u32>,
    /// For each state. States with one future have successors in the same classes.
    pub futures: Vec<u32>,
}

struct Choices {
    of_state: Vec<u32>,
    lists: SliceInterner<u32, StateId>,
    /// For each choice, those that list a state with it.
    earlier: Graph,
}

impl Bisimulations {
    pub fn new(budget: &Budget) -> Self {
        let account = budget.open("merging the states that the formula cannot tell apart");
        Self { choices: FxHashMap::default(), known: FxHashMap::default(), bytes: 0, account }
    }

    /// Classes and futures count up from 0, in the order of the states.
    pub fn partition(
        &mut self,
        domain: &TraceDomain,
        labels: Vec<u32>,
        budget: &Budget,
    ) -> Budgeted<Rc<Partition>> {
        let key = (domain.identity, labels);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        if !self.choices.contains_key(&domain.identity) {
            let choices = Choices::new(&domain.graph, budget)?;
            self.bytes += choices.bytes();
            self.choices.insert(domain.identity, choices);
        }
        let (choices, labels) = (&self.choices[&domain.identity], &key.1);
        let kept_bytes = 3 * list_bytes(labels);
        self.account.record(labels.len(), self.bytes + kept_bytes + choices.bytes());
        let blocks = choices.blocks(labels, budget)?;
        let block_of_each = choices.of_state.iter().map(|&choice| blocks[choice as usize]);
        let (mut classes, mut futures) = (labels.clone(), vec![0; labels.len()]);
        refine(&mut classes, block_of_each.clone());
        refine(&mut futures, block_of_each);
        self.bytes += kept_bytes;
        self.account.record(labels.len(), self.bytes);
        Ok(self.known.entry(key).or_insert(Rc::new(Partition { classes, futures })).clone())
    }
}

/// For each state, a number that it shares only with states of the same label and the same future.
pub fn bisimilar_states(
    graph: &Graph,
    mut labels: Vec<u32>,
    budget: &Budget,
) -> Budgeted<Vec<u32>> {
    let choices = Choices::new(graph, budget)?;
    let blocks = choices.blocks(&labels, budget)?;
    refine(&mut labels, choices.of_state.iter().map(|&choice| blocks[choice as usize]));
    Ok(labels)
}

impl Choices {
    fn new(graph: &Graph, budget: &Budget) -> Budgeted<Self> {
        let (mut lists, mut of_state) = (SliceInterner::default(), Vec::new());
        for state in graph.states() {
            budget.spend(1 + graph.successors(state).len() / 8)?;
            of_state.push(lists.intern(graph.successors(state)));
        }
        let mut later = <Graph>::default();
        for choice in 0..lists.count() as u32 {
            later.push_state(lists[choice].iter().map(|&state| of_state[state as usize]));
        }
        Ok(Self { earlier: later.reversed(lists.count()), of_state, lists })
    }

    fn bytes(&self) -> usize {
        list_bytes(&self.of_state) + self.lists.bytes() + self.earlier.bytes()
    }

    /// For each choice, its block in the coarsest bisimulation, or itself if that takes too long.
    /// Each round looks again only at the choices that lead to one that has changed its block.
    fn blocks(&self, labels: &[u32], budget: &Budget) -> Budgeted<Vec<u32>> {
        let count = self.lists.count();
        let (mut blocks, mut sizes) = (vec![0; count], vec![count]);
        let mut allowance = PASSES_ALLOWED.saturating_mul(self.earlier.edge_count());
        let (mut suspects, mut is_suspect) = (Vec::from_iter(0..count as u32), vec![true; count]);
        let mut signature = Vec::new();
        while !suspects.is_empty() {
            let (mut signatures, mut signed) = (SliceInterner::<u32, u64>::default(), Vec::new());
            for choice in suspects.drain(..) {
                is_suspect[choice as usize] = false;
                let (block, states) = (blocks[choice as usize], &self.lists[choice]);
                if sizes[block as usize] > 1 {
                    allowance = allowance.saturating_sub(states.len());
                    budget.spend(states.len())?;
                    signature.clear();
                    signature.extend(states.iter().map(|&state| {
                        let later = blocks[self.of_state[state as usize] as usize];
                        u64::from(labels[state as usize]) << 32 | u64::from(later)
                    }));
                    make_set(&mut signature);
                    signed.push((block, signatures.intern(&signature), choice));
                }
            }
            if allowance == 0 {
                return Ok(Vec::from_iter(0..count as u32));
            }
            signed.sort_unstable();
            for of_block in signed.chunk_by(|a, b| a.0 == b.0) {
                let block = of_block[0].0 as usize;
                let mut groups: Vec<_> = of_block.chunk_by(|a, b| a.1 == b.1).collect();
                // The choices that were not looked at keep the block, or else the largest group does.
                if of_block.len() == sizes[block] {
                    groups.order_by_key(|group| group.len());
                    groups.pop();
                }
                for group in groups {
                    for &(.., choice) in group {
                        blocks[choice as usize] = sizes.len() as u32;
                        let is_new = |&&each: &&u32| {
                            !std::mem::replace(&mut is_suspect[each as usize], true)
                        };
                        suspects.extend(self.earlier.successors(choice).iter().filter(is_new));
                    }
                    sizes[block] -= group.len();
                    sizes.push(group.len());
                }
            }
        }
        Ok(blocks)
    }
}
