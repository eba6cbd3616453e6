//! Complements any Büchi automaton, through Safra's trees with Piterman's names.
//!
//! The runs are kept in a tree of nested sets. A run that takes an accepting edge moves into a new
//! child of its node; where runs meet, the one further down the older branch stays. A node whose
//! runs have all moved down takes them back and *flashes*. The word is accepted just if some node
//! lives for ever and flashes again and again. Nodes are named by age, so this is a parity
//! condition on the oldest node that dies or flashes in each step. The complement guesses the
//! moment from which the gravest event is always the same, and is not a flash.

use super::operand::{LetterId, OperandSteps};
use crate::base::{Budgeted, IndexVec, Interner, SliceInterner, indices, map_bytes};
use crate::engine::automata::automaton::{ANYTHING, Automaton, START, State, Transition};
use crate::engine::automata::context::Context;
use crate::engine::automata::promises::{Pending, Promise};
use rustc_hash::FxHashMap;

/// `2n + 1` if node `n` dies and `2n + 2` if it flashes. The smaller, the graver.
type ParityEvent = u32;
const NO_EVENT: ParityEvent = ParityEvent::MAX;
/// In place of the guessed event, before the guess.
const UNDECIDED: ParityEvent = 0;

indices! { struct SafraTreeId; struct MemberId; }
const NO_TREE: SafraTreeId = SafraTreeId(0);

pub struct SafraComplement {
    runs: OperandSteps,
    /// A state of the automaton, and the promise that it waits for. The states of a reduced
    /// automaton stand for themselves.
    members: Interner<MemberId, (State, Promise)>,
    /// During a step, the node that each member goes to.
    nodes: IndexVec<MemberId, Option<u32>>,
    /// The number of nodes, each node's parent, and then each member with its deepest node.
    trees: SliceInterner<SafraTreeId, u32>,
    /// A tree and the guessed event.
    states: Interner<State, (SafraTreeId, ParityEvent)>,
    steps: FxHashMap<(SafraTreeId, LetterId), Option<(SafraTreeId, ParityEvent)>>,
    unconfirmed: Pending,
}

impl SafraComplement {
    pub fn new(context: &mut Context, runs: OperandSteps) -> Self {
        let mut trees = SliceInterner::starting_with(&[&[]]);
        // The root alone, which holds the start.
        let start = trees.intern(&[1, 0, START.0, 0]);
        Self {
            runs,
            members: Interner::starting_with([(ANYTHING, Promise(0)), (START, Promise(0))]),
            nodes: IndexVec::default(),
            trees,
            states: Interner::starting_with([(NO_TREE, UNDECIDED), (start, UNDECIDED)]),
            steps: FxHashMap::default(),
            unconfirmed: context.promises.fresh_set(),
        }
    }

    /// `None` if a run is sure to accept.
    fn successor(
        &mut self,
        context: &mut Context,
        tree: SafraTreeId,
        letter: LetterId,
    ) -> Budgeted<Option<(SafraTreeId, ParityEvent)>> {
        let tree = &self.trees[tree];
        let old_count = tree[0];
        let (parents, placed) = tree[1..].split_at(old_count as usize);
        // Node `old_count + n` is the new child of node `n`.
        let parents: Vec<_> = parents.iter().copied().chain(0..old_count).collect();
        let ranks = post_order(&parents);
        let (mut moved, has_counter) = (Vec::new(), !self.runs.is_reduced());
        for entry in placed.chunks(2) {
            let (state, awaited) = match has_counter {
                true => self.members[MemberId(entry[0])],
                false => (State(entry[0]), Promise(0)),
            };
            for edge in self.runs.edges(context, state, letter)? {
                if edge.target == ANYTHING {
                    moved.into_iter().for_each(|member| self.nodes[member] = None);
                    return Ok(None);
                }
                let (awaited, is_accepting) = context.promises.advance(awaited, edge.pending);
                let node = entry[1] + if is_accepting { old_count } else { 0 };
                let member = match has_counter {
                    true => self.members.intern((edge.target, awaited)),
                    false => MemberId(edge.target.0),
                };
                let best = self.nodes.grow_to(member);
                moved.extend(best.is_none().then_some(member));
                if best.is_none_or(|best| ranks[node as usize] < ranks[best as usize]) {
                    *best = Some(node);
                }
            }
        }
        moved.sort_unstable();
        let mut placed = Vec::from_iter(
            moved
                .into_iter()
                .map(|member| (member, self.nodes[member].take().expect("a run has moved there"))),
        );
        self.runs
            .drop_simulated(&mut placed, |&(member, node)| (ranks[node as usize], State(member.0)));
        context.budget.spend(2 * placed.len() + parents.len())?;
        let (tree, event) = prune(&parents, &placed);
        Ok(Some((self.trees.intern(&tree), event)))
    }
}

/// Each node's rank when children come before their parent, and older siblings before younger.
/// A parent's name is less than its children's.
fn post_order(parents: &[u32]) -> Vec<u32> {
    let mut sizes = vec![1; parents.len()];
    for node in (1..parents.len()).rev() {
        sizes[parents[node] as usize] += sizes[node];
    }
    // The next rank to give out in each subtree. After all children, it is the node's own.
    let mut ranks = vec![0; parents.len()];
    for node in 1..parents.len() {
        let parent = parents[node] as usize;
        ranks[node] = ranks[parent];
        ranks[parent] += sizes[node];
    }
    ranks
}

/// Removes the empty nodes and those below a flash, and renames the rest.
fn prune(parents: &[u32], placed: &[(MemberId, u32)]) -> (Vec<u32>, ParityEvent) {
    if placed.is_empty() {
        return (Vec::new(), NO_EVENT);
    }
    let mut has_own = vec![false; parents.len()];
    placed.iter().for_each(|&(_, node)| has_own[node as usize] = true);
    let mut is_alive = has_own.clone();
    for node in (1..parents.len()).rev() {
        is_alive[parents[node] as usize] |= is_alive[node];
    }
    let event = (0..parents.len() / 2)
        .find(|&node| !has_own[node])
        .map_or(NO_EVENT, |node| 2 * node as ParityEvent + 1 + ParityEvent::from(is_alive[node]));

    let mut tree = vec![0];
    let mut names = vec![0; parents.len()];
    let mut takes_back = vec![false; parents.len()];
    for node in (0..parents.len()).filter(|&node| is_alive[node]) {
        let parent = parents[node] as usize;
        if takes_back[parent] {
            (names[node], takes_back[node]) = (names[parent], true);
        } else {
            tree.push(names[parent]);
            (names[node], takes_back[node]) = (tree[0], !has_own[node]);
            tree[0] += 1;
        }
    }
    tree.extend(placed.iter().flat_map(|&(member, node)| [member.0, names[node as usize]]));
    (tree, event)
}

impl Automaton for SafraComplement {
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Transition>,
    ) -> Budgeted<()> {
        let letter = self.runs.letter(context, state);
        let (tree, guess) = self.states[state];
        let step = match self.steps.get(&(tree, letter)) {
            Some(&known) => known,
            None => {
                let step = self.successor(context, tree, letter)?;
                self.steps.insert((tree, letter), step);
                step
            }
        };
        match step {
            None => {}
            Some((NO_TREE, _)) => edges.push(Transition::TO_ANYTHING),
            Some((tree, event)) => {
                let mut add = |guess, pending| {
                    edges.push(Transition { target: self.states.intern((tree, guess)), pending });
                };
                if event % 2 == 1 && (guess == UNDECIDED || guess == event) {
                    add(event, Pending::NONE);
                }
                if guess < event {
                    add(guess, self.unconfirmed);
                }
            }
        }
        let tables = self.members.bytes() + self.trees.bytes() + self.states.bytes();
        self.runs.record(self.states.count(), tables + map_bytes(&self.steps));
        Ok(())
    }
}
