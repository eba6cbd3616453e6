//! The reasons for verdicts up to stuttering: what the formula sees of each trace, and runs that are
//! stretched so that they line up.

use super::verdicts::with_lassos;
use super::words::{self, ARROW, block_at};
use super::{Example, Inquiry, Reason, Valuations, blame};
use super::{conjuncts::reads_only, examples::wander};
use crate::base::{Budget, Order, Work, joined, set_of};
use crate::engine::{
    Verdict,
    stuttering::{ArgumentSearch, holds_within},
};
use crate::evidence::{StutteringProof, up_to_stuttering};
use crate::logic::{
    BinaryOp, ChainOp, Expr, Node, Observations, Quantifier, Question, Slot, Timing, Trace, UnaryOp,
};
use crate::model::kripke::{Path, StateId, Value, Variable};
use std::cmp::Reverse;

const MOST_EXAMPLES: usize = 3;
const MOST_SAMPLES: usize = 6;
const LONGEST_SAMPLE: usize = 200;
const MOST_STARTS_TRIED: usize = 5_000;
const MOST_CHANGES_TOLD: usize = 8;
const MOST_VALUES_TOLD: usize = 4;

pub fn tell(inquiry: &Inquiry, verdict: Verdict, proof: &StutteringProof) -> Reason {
    let (question, holds, fixed) = (inquiry.question, verdict == Verdict::Holds, &proof.lassos);
    let (asked, is_negated) = up_to_stuttering(question);
    let search = ArgumentSearch::new(&asked, &proof.views, false, &inquiry.budget);
    // The stretching tries to give the body the truth `goal`.
    let (goal, succeeds) = (!is_negated, holds != is_negated);
    let mut reason = with_lassos(question, fixed, holds);
    if fixed.is_empty() {
        let outer = question.outer_block();
        reason.headline = match (question.outer_quantifier(), holds) {
            (Quantifier::Forall, true) => {
                format!("for every {}path of {}", words::fair(outer), words::side(outer))
            }
            (Quantifier::Exists, false) => format!("no path of {} will do", words::side(outer)),
            _ => reason.headline,
        };
    }
    reason.say([claim(&asked, fixed.len(), goal, succeeds)]);
    let loser = block_at(question, fixed.len());
    let is_losers = loser.first().is_some_and(|it| (it.quantifier == Quantifier::Forall) == holds);
    let worth_showing = match (&question.body.node, succeeds) {
        _ if is_negated => Vec::new(),
        (Node::Binary(BinaryOp::Implies, premise, _), true) => due_at_start(premise),
        (_, true) => Vec::new(),
        (_, false) => due_at_start(&question.body),
    };
    let samples = if is_losers { samples(inquiry, fixed, worth_showing) } else { vec![Vec::new()] };
    let example = |sample: Vec<Path>| {
        let mut lassos = [&fixed[..], &sample].concat();
        if lassos.len() < question.traces.len() {
            lassos.extend(search.answer(&lassos)?);
        }
        let lined_up = (lassos.len() == question.traces.len())
            .then(|| search.line_up(&lassos, succeeds))??;
        Some(Example {
            blame: blame(question, &lined_up, &question.body),
            lassos: lined_up,
            ..Example::default()
        })
    };
    let mut examples = Vec::from_iter(samples.into_iter().filter_map(example));
    // Those in which a trace waits, and much happens, show the most.
    examples.order_by_key(|Example { lassos, .. }| {
        let waits = |(trace, path): (&Trace, &Path)| {
            path.states.windows(2).any(|step| trace.model.is_wait(step[0], step[1]))
        };
        let changes = lassos[0].without_repeats(|state| proof.views[0].class(state)).states.len();
        Reverse((question.traces.iter().zip(lassos).any(waits), changes.min(MOST_CHANGES_TOLD)))
    });
    examples.truncate(MOST_EXAMPLES);
    let name = if succeeds || !is_losers { "Example" } else { "Attempt" };
    for (number, example) in (1..).zip(&mut examples).filter(|_| is_losers) {
        example.label = format!("{name} {number}");
    }
    if let Some(first) = examples.first() {
        let looks = first
            .lassos
            .iter()
            .enumerate()
            .map(|(trace, it)| (trace, look(question, proof, trace, it)));
        let looks = Vec::from_iter(looks);
        let looks = looks.chunk_by(|a, b| a.1 == b.1).map(|alike| {
            format!(
                "On {}: {}",
                words::side(&question.traces[alike[0].0..][..alike.len()]),
                alike[0].1
            )
        });
        let opening =
            if is_losers { format!("In {} 1, the", name.to_lowercase()) } else { "The".into() };
        let ending = first.blame.as_ref().map(|it| match succeeds {
            true => format!("With the traces stretched to suit, {}.", it.clause),
            false => format!("If they make each of these changes together, {}.", it.clause),
        });
        reason.say(
            [format!("{opening} formula sees only this. {}.", joined(looks, ". "))]
                .into_iter()
                .chain(ending),
        );
    } else if !fixed.is_empty() {
        examples.push(Example { lassos: fixed.clone(), ..Example::default() });
    }
    Reason { examples, ..reason }
}

/// Predicates that must hold in the first states if the formula is to hold.
fn due_at_start(formula: &Expr) -> Vec<Expr> {
    match &formula.node {
        _ if !formula.is_temporal() => vec![formula.clone()],
        Node::Chain(ChainOp::And, operands) => operands.iter().flat_map(due_at_start).collect(),
        Node::Unary(UnaryOp::Globally, kept) => due_at_start(kept),
        _ => Vec::new(),
    }
}

/// A few ways for the block after `fixed` to go. Its last trace starts so that the `wanted`
/// predicates hold, where it can.
fn samples(inquiry: &Inquiry, fixed: &[Path], mut wanted: Vec<Expr>) -> Vec<Vec<Path>> {
    let (question, rng) = (inquiry.question, &mut fastrand::Rng::with_seed(0));
    let (block, mut samples) = (block_at(question, fixed.len()), Vec::new());
    wanted.retain(|it| reads_only(it, fixed.len() + block.len()));
    for _ in 0..MOST_SAMPLES {
        let mut lassos = fixed.to_vec();
        for (place, trace) in block.iter().enumerate() {
            let suits = |&start: &StateId| {
                let state = |slot: &Slot| lassos.get(slot.trace).map_or(start, |it| it.states[0]);
                let value = |slot: &Slot| question.variable(*slot).value(state(slot)).clone();
                wanted.iter().all(|it| it.value(&value) == Value::Bool(true))
            };
            let all = &trace.model.initial[..trace.model.initial.len().min(MOST_STARTS_TRIED)];
            let suited = Vec::from_iter(
                all.iter().copied().filter(|it| place + 1 == block.len() && suits(it)),
            );
            let starts = if suited.is_empty() { all } else { &suited };
            let Some(lasso) = wander(&trace.model, starts, rng.u32(..) as usize, LONGEST_SAMPLE)
            else {
                break;
            };
            lassos.push(lasso);
        }
        let own = lassos.split_off(fixed.len());
        samples.extend(Some(own).filter(|it| it.len() == block.len() && !samples.contains(it)));
    }
    samples
}

/// What is so of the traces from `first` on. `asked` is up to stuttering.
fn claim(asked: &Question, first: usize, goal: bool, succeeds: bool) -> String {
    let blocks = asked.traces[first..].chunk_by(|a, b| a.quantifier == b.quantifier);
    let quantifiers = blocks.map(|block| {
        let (fair, side) = (words::fair(block), words::side(block));
        let (article, paths) = if block.len() == 1 { ("a ", "path") } else { ("", "paths") };
        match (block[0].quantifier == Quantifier::Forall) == succeeds {
            true => format!("whatever {fair}{paths} {side} may take, "),
            false => format!("{side} can take {article}{fair}{paths} such that "),
        }
    });
    let ending = match succeeds {
        true => format!("some stretching of the traces makes the body {goal}."),
        false => format!("no stretching of the traces makes the body {goal}."),
    };
    words::capitalized(&format!(
        "{}{}{ending}",
        if first > 0 { "then " } else { "" },
        String::from_iter(quantifiers)
    ))
}

/// "out=0 → out=1, and no change after that".
fn look(question: &Question, proof: &StutteringProof, trace: usize, lasso: &Path) -> String {
    let observations = Observations::new(question);
    let seen = observations.all.iter().filter(|it| it.trace == trace);
    let slots = seen
        .flat_map(|it| it.expr.variables().into_iter().map(|slot| (!it.is_watched, slot.variable)));
    let (model, slots) = (&question.traces[trace].model, set_of(slots));
    let watched = Vec::from_iter(slots.iter().filter(|it| !it.0).map(|it| &model.variables[it.1]));
    let all = set_of(slots.iter().map(|it| it.1));
    let look = lasso.without_repeats(|state| proof.views[trace].class(state));
    let step = |pair: &[StateId]| {
        let is_changed = |it: &&Variable| it.code(pair[0]) != it.code(pair[1]);
        Valuations::listed(watched.iter().copied().filter(is_changed), pair[1], MOST_VALUES_TOLD)
    };
    let start = Valuations::listed(
        all.iter().map(|&it| &model.variables[it]),
        lasso.states[0],
        MOST_VALUES_TOLD,
    );
    let (cycle, mut states) = (look.split().1, look.states.clone());
    states.extend(cycle.first().filter(|_| cycle.len() > 1));
    let steps = [start].into_iter().chain(states.windows(2).map(step).take(MOST_CHANGES_TOLD));
    let ending = match cycle.len() {
        _ if all.is_empty() => "nothing".into(),
        _ if states.len() > MOST_CHANGES_TOLD + 1 => format!("{ARROW}and so on"),
        1 => ", and no change after that".into(),
        lap => format!(", and the last {lap} changes repeat for ever"),
    };
    joined(steps, ARROW) + &ending
}

/// A part that the stretching can settle by lining the traces up badly, and so win for nothing: a
/// premise, or an equality between traces that the body would like to fail.
pub fn misalignable_part(question: &Question) -> Option<&Expr> {
    misalignable(&Observations::new(question), &question.body, true)
}

/// `formula` is read at the start, where the body would like it to be `wanted`.
fn misalignable<'q>(seen: &Observations, formula: &'q Expr, wanted: bool) -> Option<&'q Expr> {
    match &formula.node {
        _ if seen.ignores_stretching(formula) => None,
        _ if formula.has_temporal_root() => unwanted_equality(seen, formula, wanted),
        Node::Binary(BinaryOp::Implies, premise, _)
            if wanted && !seen.ignores_stretching(premise) =>
        {
            Some(premise)
        }
        _ => operands(formula, wanted)
            .find_map(|(operand, wanted)| misalignable(seen, operand, wanted)),
    }
}

fn unwanted_equality<'q>(seen: &Observations, formula: &'q Expr, wanted: bool) -> Option<&'q Expr> {
    match (&formula.node, wanted) {
        _ if seen.changing_traces(formula).len() <= 1 => None,
        (Node::Binary(BinaryOp::Equal | BinaryOp::Iff, ..), false)
        | (Node::Binary(BinaryOp::NotEqual | BinaryOp::Xor, ..), true) => Some(formula),
        _ => operands(formula, wanted)
            .find_map(|(operand, wanted)| unwanted_equality(seen, operand, wanted)),
    }
}

/// Each with the truth that would help the formula to be `wanted`.
fn operands(formula: &Expr, wanted: bool) -> impl Iterator<Item = (&Expr, bool)> {
    let negates_first =
        matches!(formula.node, Node::Unary(UnaryOp::Not, _) | Node::Binary(BinaryOp::Implies, ..));
    formula.children().enumerate().map(move |(at, it)| (it, wanted != (negates_first && at == 0)))
}

/// Whether a question in lockstep, which is violated, is soon found to hold up to stuttering. Only
/// a body that keeps observations equal counts: any other could hold by lining the traces up badly.
pub fn fails_only_by_timing(question: &Question, work: Work) -> bool {
    let mut has_next = false;
    question.body.walk(&mut |part| has_next |= matches!(part.node, Node::Unary(UnaryOp::Next, _)));
    let budget = Budget::unlimited().with_work(work);
    !question.stutters()
        && !question.has_submodels()
        && !has_next
        && question.traces.len() > 1
        && budget.spend(question.size()).is_ok()
        && Observations::new(question).needs_changes_together()
        && holds_within(&Question { timing: Timing::UpToStuttering, ..question.clone() }, &budget)
}
