//! Decides formulas that bind all their traces, and picks the means.
//!
//! The search on automata built on the fly is complete, and most often the quickest. Whenever its
//! work has grown a few times over, a share of that work goes into three things that can cut
//! it short: lassos drawn at random, a game that needs no complement, and smaller automata to
//! complement.

use super::{
    build::Builder,
    candidates::{enumeration, sampling, shortening},
    complement::Construction,
    context::Context,
    formula::{Formula, Shape},
    game::Game,
    lassos::{self, Lassos, Letters},
    search::{Goal, Outcome, Search},
};
use crate::base::budget::Exhausted;

/// The work that the plain search has to itself. Tests get little, so that the rest runs too.
const FIRST_ROUND: u64 = if cfg!(test) { 300 } else { 50_000 };
const GROWTH: u64 = 3;
/// Shortening a lasso gets this much work, and half of what finding it took.
const SHORTENING: u64 = if cfg!(test) { 1000 } else { 50_000 };
/// More candidates make too large an alphabet for a costly complement.
const FEW_CANDIDATES: usize = if cfg!(test) { 1 } else { 128 };

pub fn is_true(context: &mut Context, formula: Formula) -> Result<bool, Exhausted> {
    Ok(evidence(context, formula, Goal::AnyRun)?.is_some())
}

/// `None` if the formula is false. If the goal is a short run, there are lassos for the outermost
/// existential traces that its truth depends on.
pub fn evidence(
    context: &mut Context,
    formula: Formula,
    goal: Goal,
) -> Result<Option<Lassos>, Exhausted> {
    match context.truths.get(&formula) {
        Some(false) => return Ok(None),
        Some(true) if goal == Goal::AnyRun => return Ok(Some(Lassos::new())),
        _ => context.meter.spend(1)?,
    }
    let shape = context.formulas[formula].shape.clone();
    // The part that is likely to be quickest may settle the matter.
    let mut parts = shape.parts();
    parts.sort_by_key(|&part| context.formulas[part].depth);
    let mut of_parts = parts.into_iter().map(|part| evidence(context, part, goal));
    let found = match shape {
        Shape::And(_) => {
            let each: Option<Vec<_>> =
                of_parts.map(Result::transpose).collect::<Option<Result<_, _>>>().transpose()?;
            each.map(|each: Vec<Lassos>| each.concat())
        }
        Shape::Or(_) => of_parts.find_map(Result::transpose).transpose()?,
        Shape::Forall(..) => (!is_true(context, !formula)?).then(Lassos::new),
        Shape::Exists(traces, body) => satisfy(context, &traces, body, goal)?,
        _ => unreachable!("a temporal formula that reads no trace has been folded to a constant"),
    };
    context.truths.extend([(formula, found.is_some()), (!formula, found.is_none())]);
    Ok(found)
}

fn satisfy(
    context: &mut Context,
    traces: &[usize],
    body: Formula,
    goal: Goal,
) -> Result<Option<Lassos>, Exhausted> {
    let began = context.meter.work();
    let mut builder = Builder::default();
    let mut product = builder.projection(context, traces, body)?;
    let is_costly = |part: &Formula| {
        matches!(context.formulas[*part].shape, Shape::Forall(..))
            && Construction::cheapest_for(context.formulas[!*part].class) != Construction::Subsets
    };
    if context.formulas.conjuncts(body).iter().any(is_costly)
        && enumeration::candidate_count(&product.models).is_some_and(|count| count > FEW_CANDIDATES)
    {
        return enumeration::satisfying_lassos(context, &product.models, body);
    }
    let mut search = Search::new(context, &product, goal);
    let mut round = FIRST_ROUND + GROWTH * (context.meter.work() - began);
    let mut opponents = opponents(context, body);
    // A guarantee needs no loop, and the search heads straight for its end.
    let may_sample = !builder.constructions.is_empty() && !context.formulas[body].class.guarantee;
    let mut letters = loop {
        match search.resume(context, &mut product, round)? {
            Outcome::Empty => return Ok(None),
            Outcome::Run(_) if goal == Goal::AnyRun => return Ok(Some(Lassos::new())),
            Outcome::Run(run) => break Letters::along(context, &mut product, &run, &[])?,
            Outcome::Paused => {}
        }
        if may_sample
            && let Some(found) = sampling::satisfying_letters(context, traces, body, round / 3)?
        {
            if goal == Goal::AnyRun {
                return Ok(Some(Lassos::new()));
            }
            break found;
        }
        if a_game_refutes(context, traces, body, &mut opponents, round / 2)? {
            return Ok(None);
        }
        if let Some(smaller) = builder.better_reduced(context, traces, body, round)? {
            search = Search::new(context, &smaller, goal);
            product = smaller;
        }
        round = round.saturating_mul(GROWTH);
    };
    drop(search);
    let effort = SHORTENING + (context.meter.work() - began) / 2;
    shortening::shorten(context, &product.models, body, &mut letters, effort)?;
    lassos::lift_all(context, &product.models, letters.paths(&product.models)).map(Some)
}

/// The universal conjuncts of `body`, and all its quantified conjuncts as one.
fn opponents(context: &mut Context, body: Formula) -> Vec<Formula> {
    let mut opponents = context.formulas.conjuncts(body);
    opponents.retain(|&part| matches!(context.formulas[part].shape, Shape::Forall(..)));
    // A defender of them all may pick one after the first step, but has more to explore.
    let mut quantified = context.formulas.conjuncts(body);
    quantified.retain(|&part| context.formulas[part].depth > 0);
    if quantified.len() > 1 || quantified != opponents {
        opponents.push(context.formulas.and(quantified));
    }
    opponents
}

/// Whether one of these consequences of `body` can be defeated step by step, wherever the
/// plain ones hold. Forgets those that cannot.
fn a_game_refutes(
    context: &mut Context,
    traces: &[usize],
    body: Formula,
    opponents: &mut Vec<Formula>,
    effort: u64,
) -> Result<bool, Exhausted> {
    let share = effort / opponents.len().max(1) as u64;
    for opponent in std::mem::take(opponents) {
        let play =
            |context: &mut Context| Game::new(context, traces, body, opponent)?.play(context);
        match context.attempt(share, play)? {
            Some(true) => return Ok(true),
            Some(false) => {}
            None => opponents.push(opponent),
        }
    }
    Ok(false)
}
