//! Checks that a strategy makes only moves, and has at most one answer to each, and looks those up.

use super::{Claim, NodeId, Strategy};
use crate::base::{Idx, IndexVec, SliceInterner};
use crate::evidence::{Refusal, refusal::require};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Answers {
    /// For each node, a number for its list of next nodes. Many have the same.
    lists: IndexVec<NodeId, u32>,
    /// A list, the truths of the prophecies as bits, and a move of the watched traces.
    questions: SliceInterner<u32, u32>,
    answers: Vec<NodeId>,
}

impl Answers {
    /// The list of the initial nodes.
    pub const INITIAL: u32 = 0;

    pub fn of(claim: &Claim, strategy: &Strategy) -> Result<Self, Refusal> {
        is_well_formed(claim, strategy)?;
        let mut lists = SliceInterner::starting_with(&[&strategy.initial]);
        let numbers = strategy.nodes.iter().map(|node| lists.intern(&node.next)).collect();
        let mut table = Self { lists: numbers, ..Self::default() };
        for list in 0..lists.count() as u32 {
            for &answer in &lists[list] {
                let node = &strategy.nodes[answer];
                let truths = node.foretold.iter().rfold(0, |later, &it| later << 1 | u32::from(it));
                let question =
                    table.questions.intern(&[&[list, truths], &node.watched[..]].concat());
                require(question as usize == table.answers.len(), "a move has two replies")?;
                table.answers.push(answer);
            }
        }
        makes_moves(claim, strategy, None)?;
        let mut done = FxHashSet::default();
        for (id, node) in strategy.nodes.indices().zip(strategy.nodes.iter()) {
            let mut states = [&node.watched[..], &node.reply].concat();
            claim.forget_labels(0, &mut states);
            if done.insert((table.lists[id], states)) {
                makes_moves(claim, strategy, Some(id))?;
            }
        }
        Ok(table)
    }

    pub fn to(&self, question: &[u32]) -> Option<NodeId> {
        self.questions.find(question).map(|it| self.answers[it as usize])
    }

    pub fn list_after(&self, node: NodeId) -> u32 {
        self.lists[node]
    }
}

fn is_well_formed(
    claim: &Claim,
    Strategy { prophecies, initial, nodes }: &Strategy,
) -> Result<(), Refusal> {
    let mut slots = prophecies.iter().flat_map(|it| it.variables());
    require(
        slots.all(|slot| slot.trace < claim.played.start),
        "a prophecy reads a trace that is not watched",
    )?;
    require(prophecies.len() <= Strategy::MOST_PROPHECIES, "it has too many prophecies")?;
    for node in nodes.iter() {
        let has_states = claim.watched_traces().is_tuple(&node.watched)
            && claim.played_traces().is_tuple(&node.reply);
        require(has_states && node.foretold.len() == prophecies.len(), "a node is malformed")?;
    }
    let mut named = nodes.iter().flat_map(|node| &node.next).chain(initial);
    require(named.all(|node| node.index() < nodes.len()), "a node is missing")
}

fn makes_moves(claim: &Claim, strategy: &Strategy, from: Option<NodeId>) -> Result<(), Refusal> {
    let (watched, played) = (claim.watched_traces(), claim.played_traces());
    let before = from.map(|it| &strategy.nodes[it]);
    for node in strategy.after(from).iter().map(|&it| &strategy.nodes[it]) {
        require(
            watched.is_move(before.map(|it| &it.watched[..]), &node.watched),
            "a reply is to no move",
        )?;
        let last_reply = before.map(|it| &it.reply[..]);
        if !played.is_move(last_reply, &node.reply) {
            return Err(Refusal::at(
                "a reply is not a move",
                played.describe_move(last_reply, &node.reply),
            ));
        }
    }
    Ok(())
}
