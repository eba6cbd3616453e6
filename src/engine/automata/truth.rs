//! Decides formulas that bind all their traces, and picks the means.
//!
//! The search on automata built on the fly is complete, and most often the quickest. Whenever its
//! work has grown a few times over, a share of that work goes into things that can cut it short:
//! lassos drawn at random, a game that needs no complement, a prefix with fewer alternations, and
//! smaller automata to complement.

use super::formula::{FormulaId, FormulaShape};
use super::search::lassos::{self, Lassos, Letters};
use super::search::{Emptiness, EmptinessSearch, Goal};
use super::shortcuts::{enumeration, fair_simulation, handicaps, sampling, shortening};
use super::{build::AutomatonBuilder, complement::Construction, context::Context, decide::Decided};
use crate::base::{Budgeted, Exhausted, Order};
use rustc_hash::FxHashSet;

/// The work that the plain search has to itself. Tests get little, so that the rest runs too.
const FIRST_ROUND: u64 = if cfg!(test) { 300 } else { 50_000 };
const GROWTH: u64 = 3;
/// A search through nested complements seldom ends soon, so these get a multiple of its work there.
const HANDICAP_SHARE: u64 = 6;
const SHRINKING_SHARE: u64 = 4;
/// Shortening a lasso gets this much work, and half of what finding it took.
const SHORTENING: u64 = if cfg!(test) { 1000 } else { 50_000 };
/// More candidates make too large an alphabet for a costly complement.
const FEW_CANDIDATES: usize = if cfg!(test) { 1 } else { 128 };

/// Why a formula was left undecided.
pub enum Halt {
    Exhausted(Exhausted),
    /// The whole question is settled, so this part of it no longer matters.
    Decided(Decided),
}

impl From<Exhausted> for Halt {
    fn from(exhausted: Exhausted) -> Self {
        Self::Exhausted(exhausted)
    }
}

fn is_true(context: &mut Context, formula: FormulaId) -> Result<bool, Halt> {
    Ok(satisfying_lassos(context, formula, Goal::AnyRun)?.is_some())
}

/// `None` if the formula is false. If the goal is a short run, there are lassos for the outermost
/// existential traces that its truth depends on.
pub fn satisfying_lassos(
    context: &mut Context,
    formula: FormulaId,
    goal: Goal,
) -> Result<Option<Lassos>, Halt> {
    match context.truths.get(&formula) {
        Some(false) => return Ok(None),
        Some(true) if goal == Goal::AnyRun => return Ok(Some(Lassos::new())),
        _ => context.budget.spend(1)?,
    }
    let shape = context.formulas[formula].shape.clone();
    // The part that is likely to be quickest may settle the matter.
    let mut parts = shape.parts();
    parts.order_by_key(|&part| context.formulas[part].depth);
    let mut of_parts = parts.into_iter().map(|part| satisfying_lassos(context, part, goal));
    let found = match shape {
        FormulaShape::And(_) => {
            let each: Option<Vec<_>> =
                of_parts.map(Result::transpose).collect::<Option<Result<_, _>>>().transpose()?;
            each.map(|each: Vec<Lassos>| each.concat())
        }
        FormulaShape::Or(_) => of_parts.find_map(Result::transpose).transpose()?,
        FormulaShape::Forall(..) => (!is_true(context, !formula)?).then(Lassos::new),
        FormulaShape::Exists(traces, body) => satisfy(context, &traces, body, goal)?,
        _ => unreachable!("a temporal formula that reads no trace has been folded to a constant"),
    };
    context.truths.extend([(formula, found.is_some()), (!formula, found.is_none())]);
    Ok(found)
}

fn satisfy(
    context: &mut Context,
    traces: &[usize],
    body: FormulaId,
    goal: Goal,
) -> Result<Option<Lassos>, Halt> {
    decide_closed_parts(context, body)?;
    let began = context.budget.work();
    let mut builder = AutomatonBuilder::default();
    let mut product = builder.projection(context, traces, body)?;
    let is_costly = |part: &FormulaId| {
        matches!(context.formulas[*part].shape, FormulaShape::Forall(..))
            && Construction::cheapest_for(context.formulas[!*part].class) != Construction::Subsets
    };
    if context.formulas.conjuncts(body).iter().any(is_costly)
        && enumeration::candidate_count(&product.models).is_some_and(|count| count > FEW_CANDIDATES)
    {
        return Ok(enumeration::satisfying_lassos(context, &product.models, body)?);
    }
    let mut search = EmptinessSearch::new(context, &product, goal);
    let mut round = FIRST_ROUND + GROWTH * (context.budget.work() - began);
    let mut universals = universals(context, body);
    let mut coarse_universals = None;
    // A guarantee needs no loop, and the search heads straight for its end.
    let may_sample = !builder.constructions.is_empty() && !context.formulas[body].class.guarantee;
    let mut letters = loop {
        match search.resume(context, &mut product, round)? {
            Emptiness::Empty => return Ok(None),
            Emptiness::Found(_) if goal == Goal::AnyRun => return Ok(Some(Lassos::new())),
            Emptiness::Found(run) => break Letters::along(context, &mut product, &run, &[])?,
            Emptiness::Paused => {}
        }
        if may_sample
            && let Some(found) = sampling::satisfying_letters(context, traces, body, round / 3)?
        {
            if goal == Goal::AnyRun {
                return Ok(Some(Lassos::new()));
            }
            break found;
        }
        let coarse_universals = coarse_universals.get_or_insert_with(|| {
            let pays = !universals.is_empty() && fair_simulation::coarsening_pays(&product.models);
            if pays { universals.clone() } else { Vec::new() }
        });
        for (universals, is_coarse) in [(coarse_universals, true), (&mut universals, false)] {
            if a_game_refutes(context, traces, body, universals, is_coarse, round / 2)? {
                return Ok(None);
            }
        }
        let is_nested = context.formulas[body].depth > 1;
        if is_nested
            && let Some(decided) =
                handicaps::decided(context, round.saturating_mul(HANDICAP_SHARE))?
        {
            return Err(Halt::Decided(decided));
        }
        let effort = round.saturating_mul(if is_nested { SHRINKING_SHARE } else { 1 });
        if let Some(smaller) = builder.better_reduced(context, traces, body, effort)? {
            search = EmptinessSearch::new(context, &smaller, goal);
            product = smaller;
        }
        round = round.saturating_mul(GROWTH);
    };
    drop(search);
    let effort = SHORTENING + (context.budget.work() - began) / 2;
    shortening::shorten(context, &product.models, body, &mut letters, effort)?;
    Ok(Some(lassos::lift_all(context, &product.models, letters.paths(&product.models))?))
}

/// Decides the quantified parts that read no trace, so that they need no automaton.
fn decide_closed_parts(context: &mut Context, formula: FormulaId) -> Result<(), Halt> {
    let (mut pending, mut seen) = (vec![formula], FxHashSet::default());
    while let Some(part) = pending.pop() {
        let info = &context.formulas[part];
        match info.traces.is_empty() {
            _ if info.depth == 0 || !seen.insert(part) => {}
            true => _ = is_true(context, part)?,
            false => pending.extend(info.shape.parts()),
        }
    }
    Ok(())
}

/// The universal conjuncts of `body`, and all its quantified conjuncts as one.
fn universals(context: &mut Context, body: FormulaId) -> Vec<FormulaId> {
    let mut universals = context.formulas.conjuncts(body);
    universals.retain(|&part| matches!(context.formulas[part].shape, FormulaShape::Forall(..)));
    // Against their conjunction the defender may choose a conjunct later, but has more to explore.
    let mut quantified = context.formulas.conjuncts(body);
    quantified.retain(|&part| context.formulas[part].depth > 0);
    if quantified.len() > 1 || quantified != universals {
        universals.push(context.formulas.and(quantified));
    }
    universals
}

/// Whether one of these consequences of `body` can be defeated step by step, wherever the
/// plain ones hold. Forgets those that cannot.
fn a_game_refutes(
    context: &mut Context,
    traces: &[usize],
    body: FormulaId,
    universals: &mut Vec<FormulaId>,
    is_coarse: bool,
    effort: u64,
) -> Budgeted<bool> {
    let share = effort / universals.len().max(1) as u64;
    for universal in std::mem::take(universals) {
        let play = |context: &mut Context| {
            fair_simulation::refutes(context, traces, body, universal, is_coarse)
        };
        match context.attempt(share, play)? {
            Some(true) => return Ok(true),
            Some(false) => {}
            None => universals.push(universal),
        }
    }
    Ok(false)
}
