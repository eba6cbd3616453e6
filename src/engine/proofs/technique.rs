//! Which proof to look for, and for how long.

use super::{prophecies::StrategySearch, ranking::rank};
use crate::base::{Budget, Budgeted, Resource, Work};
use crate::engine::safety::prophecy_text;
use crate::engine::{Answer, Prophecy, Verdict, run::Run, stop::Stop, technique::Technique};
use crate::evidence::{Claim, Evidence, Proof, Strategy};
use crate::model::kripke::Path;

/// For a verdict that is unchecked: some seconds.
const PROOF_WORK: Work = 300_000_000;
const PROOF_BYTES: usize = 768 << 20;
/// Of that, the search for prophecies may take this much.
const PROPHECY_WORK: Work = 30_000_000;
/// Where an invariant has proved the verdict already, a strategy only explains it better.
const EXPLAINING_WORK: Work = 1_500_000;
/// A game with more positions gets this much for each state and edge of the models.
const VAST_GAME: u64 = 100_000_000;
const VAST_GAME_WORK_PER_ITEM: Work = 40;

pub struct ProofSearch;

impl<'a> Technique<'a> for ProofSearch {
    fn takes(&self, run: &Run<'a>) -> Result<(), Stop> {
        run.task
            .settings
            .prove
            .then_some(())
            .ok_or_else(|| Stop::OutOfReach("no proof is wanted".into()))
    }

    fn turn(&self, _: &Run<'a>, _: u32) -> Result<Work, Stop> {
        Ok(1)
    }

    /// It has no way to find a verdict, so it leaves the turns to the others.
    fn decide(&mut self, _: &mut Run<'a>, _: &Budget) -> Result<(), Stop> {
        Ok(())
    }

    fn improve(&mut self, run: &mut Run<'a>) -> Result<(), Stop> {
        let wanting =
            |it: &&Answer| !it.is_checked || matches!(it.evidence, Evidence::Invariant(_));
        let Some(best) = run.best().filter(wanting).cloned() else { return Ok(()) };
        let lassos = best.evidence.outer_paths().to_vec();
        let Ok(claim) = Claim::new(run.question()?, best.verdict == Verdict::Holds, &lassos) else {
            return Ok(());
        };
        let budget = run.budget.with_memory(PROOF_BYTES);
        let work = if best.is_checked { EXPLAINING_WORK } else { proof_work(&claim, &lassos) };
        let budget = &budget.with_work(work);
        if first_step_work(&claim) > budget.work_left() {
            return Ok(());
        }
        // A written prophecy is about the outer block, which is not the opponent's if it has lassos.
        let written = &run.listed()?.prophecy;
        let wanted =
            if lassos.is_empty() || *written == Prophecy::None { written } else { &Prophecy::Auto };
        let can_do_without = !best.is_checked && claim.hidden_traces().0.is_empty();
        let with_strategy = || -> Result<Option<_>, Stop> {
            let Some((strategy, text)) = find_strategy(&claim, wanted, &budget.halved())? else {
                return Ok(None);
            };
            let share = if can_do_without { budget.halved() } else { budget.clone() };
            Ok(Some((rank(&claim, Some(&strategy), &share)?, Some(strategy), text)))
        };
        let found = match (!claim.played.is_empty()).then(with_strategy) {
            Some(Err(Stop::Exhausted(limit))) if limit.resource != Resource::Time => None,
            outcome => outcome.transpose()?.flatten(),
        };
        let (invariant, strategy, prophecy) = match found {
            Some(found) => found,
            None if can_do_without => (rank(&claim, None, budget)?, None, None),
            None => return Ok(()),
        };
        let evidence = Evidence::Proof(Box::new(Proof { lassos, strategy, invariant }));
        run.report(Answer { evidence, prophecy, ..best })
    }
}

/// No proof takes less: each tries every start of the watched traces with every one of the played.
fn first_step_work(claim: &Claim) -> Work {
    let traces = &claim.question.traces[..claim.played.end];
    let each = if claim.played.is_empty() { 2 } else { 4 };
    traces.iter().fold(each, |work, trace| work.saturating_mul(trace.model.initial.len() as Work))
}

/// A game between large models is won only if play keeps to few of its positions.
fn proof_work(claim: &Claim, lassos: &[Path]) -> Work {
    let states = claim.question.traces.iter().map(|it| it.model.state_count() as u64);
    match lassos.is_empty()
        && !claim.played.is_empty()
        && states.fold(1, u64::saturating_mul) > VAST_GAME
    {
        true => PROOF_WORK
            .min(VAST_GAME_WORK_PER_ITEM * claim.question.size() as Work)
            .max(EXPLAINING_WORK),
        false => PROOF_WORK,
    }
}

/// With its prophecy, as a `prophecy` line would take it.
pub fn find_strategy(
    claim: &Claim,
    wanted: &Prophecy,
    budget: &Budget,
) -> Budgeted<Option<(Strategy, Option<String>)>> {
    let mut search = StrategySearch::new(claim, budget)?;
    let plain = search.with(&[], budget)?;
    if plain.is_some() || *wanted == Prophecy::None {
        return Ok(plain.map(|strategy| (strategy, None)));
    }
    if let Prophecy::Formulas { formulas, text } = wanted {
        return Ok(search.with_written(formulas, budget)?.map(|it| (it, Some(text.clone()))));
    }
    let found = search.with_any(&budget.with_work(PROPHECY_WORK))?;
    Ok(found
        .map(|(strategy, formulas)| (strategy, Some(prophecy_text(&claim.question, &formulas)))))
}
