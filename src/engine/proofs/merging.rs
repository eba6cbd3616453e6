//! Makes a strategy smaller.

use crate::base::{Budget, Budgeted, Idx, IndexVec, Interner, SliceInterner, make_set};
use crate::evidence::{NodeId, Strategy, StrategyNode};

/// Merges the nodes that behave alike, which drops what the automaton remembered in vain.
pub fn merge_alike(
    Strategy { prophecies, initial, nodes }: Strategy,
    budget: &Budget,
) -> Budgeted<Strategy> {
    let mut labels = Interner::<NodeId, _>::default();
    let mut classes: IndexVec<NodeId, NodeId> = nodes
        .iter()
        .map(|it| labels.intern((&it.watched, &it.foretold, &it.reply, it.is_won)))
        .collect();
    let mut count = labels.count();
    while count < nodes.len() {
        let mut signatures = SliceInterner::<NodeId, NodeId>::default();
        let refined = nodes.indices().map(|node| {
            let mut signature = Vec::from_iter(nodes[node].next.iter().map(|&it| classes[it]));
            make_set(&mut signature);
            signature.push(classes[node]);
            budget.spend(2 * signature.len()).map(|()| signatures.intern(&signature))
        });
        classes = refined.collect::<Budgeted<_>>()?;
        if std::mem::replace(&mut count, signatures.count()) == count {
            break;
        }
    }
    let renumber = |nodes: &[NodeId]| Vec::from_iter(nodes.iter().map(|&it| classes[it]));
    let mut merged = IndexVec::default();
    for (node, class) in nodes.iter().zip(classes.iter()) {
        if class.index() == merged.len() {
            merged.push(StrategyNode { next: renumber(&node.next), ..node.clone() });
        }
    }
    Ok(Strategy { prophecies, initial: renumber(&initial), nodes: merged })
}
