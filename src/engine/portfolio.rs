//! Lets techniques take turns until one has the verdict, and then lets them improve its evidence.
//!
//! Each can be exponentially faster than the others, and there are no threads in a browser's worker.
//! So their turns grow by a constant factor each round, which keeps the total within a constant
//! factor of what the fastest needs. Turns are counted in work, so a busy machine gives the same
//! answer as an idle one.

use super::{run::Run, stop::Stop, technique::Technique};
use crate::base::{Resource, Work};
use std::collections::VecDeque;

/// In the order of their turns in each round, and in which they improve the evidence.
pub type Lineup<'a> = Vec<Box<dyn Technique<'a> + 'a>>;

pub fn run_portfolio<'a>(mut techniques: Lineup<'a>, run: &mut Run<'a>) -> Result<(), Stop> {
    let mut objections = Vec::new();
    techniques.retain(|technique| technique.takes(run).map_err(|why| objections.push(why)).is_ok());
    decide(&mut techniques, objections.into_iter().next(), run)?;
    techniques.retain(|technique| technique.reads_submodels() || !run.task.has_submodels());
    for mut technique in techniques {
        // The verdict stands, even if the search for better evidence runs out.
        if let Err(failure @ Stop::Failed(_)) = technique.improve(run) {
            return Err(failure);
        }
    }
    Ok(())
}

/// `reason` is why there is no verdict, unless a technique gives a better one.
fn decide<'a>(
    techniques: &mut Lineup<'a>,
    mut reason: Option<Stop>,
    run: &mut Run<'a>,
) -> Result<(), Stop> {
    let mut waiting = VecDeque::from_iter(techniques.iter_mut().map(|technique| (technique, 0)));
    while let Some((technique, round)) = waiting.pop_front() {
        let turn = if waiting.is_empty() { Ok(Work::MAX) } else { technique.turn(run, round) };
        if let Ok(0) = turn {
            waiting.push_back((technique, round + 1));
            continue;
        }
        match turn.and_then(|work| technique.decide(run, &run.budget.with_work(work))) {
            Err(failure @ Stop::Failed(_)) => return Err(failure),
            _ if run.best().is_some() => return Ok(()),
            // The others would take the submodels for the whole models.
            Err(stop) if run.task.has_submodels() => return Err(stop),
            Err(Stop::Exhausted(exhausted)) => match exhausted.resource {
                Resource::Time => return Err(exhausted.into()),
                Resource::Work if run.budget.work_left() == 0 => return Err(exhausted.into()),
                Resource::Work => waiting.push_back((technique, round + 1)),
                Resource::Memory => reason = Some(exhausted.into()),
            },
            // An earlier lack of memory is the more useful reason, so it is kept.
            Err(_) if matches!(reason, Some(Stop::Exhausted(_))) => {}
            outcome => reason = outcome.err().or(reason),
        }
    }
    Err(reason.unwrap_or_else(|| Stop::internal("no technique gave an answer")))
}
