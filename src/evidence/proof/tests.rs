//! The checker accepts a true proof, and refuses it once it is damaged.

use super::*;
use crate::base::{Idx, SliceInterner};
use crate::engine::tests::{answer, proofs::FORESIGHT};
use crate::engine::{Engine, Verdict};
use crate::evidence::Evidence;
use crate::logic::{Node, Slot};
use crate::text::document;

type Damage = (fn(&mut Proof), &'static str);

#[track_caller]
fn assert_refused(text: &str, damages: &[Damage]) {
    let (question, found) = (document::question(text).0, answer(text, Engine::Auto));
    let (holds, Evidence::Proof(sound)) = (found.verdict == Verdict::Holds, found.evidence) else {
        panic!()
    };
    let check = |proof: &Proof, holds| proof.check(&question, holds, &Budget::unlimited());
    assert_eq!(check(&sound, holds), Ok(()));
    assert!(check(&sound, !holds).is_err());
    for (damage, expected) in damages.iter().chain(&DAMAGES_TO_INVARIANT) {
        let mut damaged = (*sound).clone();
        damage(&mut damaged);
        let outcome = check(&damaged, holds);
        assert!(
            matches!(&outcome, Err(Refusal::Flawed(flaw)) if flaw.contains(expected)),
            "{outcome:?}, not {expected}"
        );
    }
}

fn without_member(proof: &mut Proof, lost: usize) {
    let RankedInvariant { members, ranks, .. } = &mut proof.invariant;
    let kept = (0..members.count()).filter(|&it| it != lost).map(|it| &members[Idx::new(it)]);
    *members = SliceInterner::starting_with(&Vec::from_iter(kept));
    ranks.remove(lost);
}

const DAMAGES_TO_INVARIANT: [Damage; 7] = [
    (|it| without_member(it, 0), "does not hold at the start"),
    (|it| without_member(it, 1), "not closed"),
    (|it| it.invariant.ranks.truncate(1), "no rank"),
    (|it| it.invariant.ranks[MemberId(1)] = 999, "no rank"),
    (|it| it.invariant.ranks.swap(0, 1), "higher rank"),
    (|it| it.invariant.starved.fill(None), "should starve"),
    (|it| it.invariant.starved.fill(Some(999)), "should starve"),
];

fn strategy(proof: &mut Proof) -> &mut Strategy {
    proof.strategy.as_mut().unwrap()
}

/// The node where P waits, and Q is at this state.
fn waiting_at(proof: &mut Proof, reply: u32) -> &mut StrategyNode {
    strategy(proof).nodes.iter_mut().find(|it| it.watched == [0] && it.reply == [reply]).unwrap()
}

#[test]
fn damaged_strategies_are_refused() {
    assert_refused(
        FORESIGHT,
        &[
            (|it| waiting_at(it, 1).reply = vec![0], "a reply is not a move"),
            (|it| waiting_at(it, 1).reply = vec![9], "malformed"),
            (|it| waiting_at(it, 2).foretold.clear(), "malformed"),
            (|it| waiting_at(it, 2).foretold[0] ^= true, "not closed"),
            (|it| waiting_at(it, 0).foretold[0] ^= true, "two replies"),
            (|it| waiting_at(it, 0).watched = vec![1], "a reply is to no move"),
            (|it| waiting_at(it, 1).next.truncate(1), "not closed"),
            (|it| strategy(it).initial.truncate(1), "not closed"),
            (|it| drop(strategy(it).nodes.pop()), "a node is missing"),
            (
                |it| {
                    strategy(it).prophecies[0] =
                        Node::Variable(Slot { trace: 1, variable: 0 }).into()
                },
                "not watched",
            ),
            (|it| it.strategy = None, "does not hold at the start"),
            (|it| it.lassos.push(Path::lasso(vec![0], 0)), "lassos cannot show"),
        ],
    );
}

/// The invariant is made anew for each, so only what the strategy does can be at fault.
#[test]
fn a_strategy_that_loses_has_no_invariant() {
    let (question, found) = (document::question(FORESIGHT).0, answer(FORESIGHT, Engine::Auto));
    let Evidence::Proof(sound) = found.evidence else { panic!() };
    let claim = Claim::new(&question, true, &[]).unwrap();
    let damages: [fn(&mut Proof); 4] = [
        |it| strategy(it).nodes.iter_mut().for_each(|node| node.foretold[0] ^= true),
        |it| strategy(it).nodes.iter_mut().for_each(|node| node.reply[0] = node.reply[0].min(1)),
        |it| waiting_at(it, 1).next.truncate(1),
        |it| waiting_at(it, 2).next.clear(),
    ];
    for damage in damages {
        let mut damaged = (*sound).clone();
        damage(&mut damaged);
        assert!(crate::engine::tests::is_losing(&claim, damaged.strategy.as_ref()));
    }
}

#[test]
fn damaged_invariants_are_refused() {
    assert_refused(&format!("{FORESIGHT} prophecy none"), &[]);
    assert_refused("model M { init s \n s -> t \n t {a} -> s \n } check forall A. G F a[A]", &[]);
}

#[test]
fn damaged_lassos_are_refused() {
    let text = "
        model P { init s \n s -> s, t \n t {a} -> t \n }
        model Q { init q \n q -> r \n r {b} -> q \n }
        check exists A in P. forall B in Q. G F (a[A] & b[B])";
    assert_refused(
        text,
        &[
            (|it| it.lassos[0] = Path::lasso(vec![0, 0], 1), "not closed"),
            (|it| it.lassos[0].loop_start = Some(0), "does not close"),
            (|it| it.lassos[0].loop_start = None, "no loop"),
            (|it| it.lassos.clear(), "one path for each trace"),
        ],
    );
}
