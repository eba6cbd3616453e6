//! Lets techniques take turns until one has the verdict, and then lets them improve its evidence.
//!
//! Each can be exponentially faster than the others, and there are no threads in a browser's worker.
//! So their turns grow by a constant factor each round, which keeps the total within a constant
//! factor of what the fastest needs. Turns are counted in work, so a busy machine gives the same
//! answer as an idle one.

use super::{run::Run, stop::Stop, technique::Technique};
use crate::base::{Resource, Work};
use std::collections::VecDeque;

pub struct Portfolio<'a> {
    /// In the order of their turns in each round.
    pub deciders: Vec<Box<dyn Technique<'a> + 'a>>,
    /// Each has one go, in this order.
    pub improvers: Vec<Box<dyn Technique<'a> + 'a>>,
}

impl<'a> Portfolio<'a> {
    pub fn run(self, run: &mut Run<'a>) -> Result<(), Stop> {
        decide(self.deciders, run)?;
        for mut technique in self.improvers {
            // The verdict stands, even if the search for better evidence runs out.
            if let Err(failure @ Stop::Failed(_)) =
                technique.takes(run).and_then(|()| technique.improve(run))
            {
                return Err(failure);
            }
        }
        Ok(())
    }
}

fn decide<'a>(techniques: Vec<Box<dyn Technique<'a> + 'a>>, run: &mut Run<'a>) -> Result<(), Stop> {
    let (mut waiting, mut reason) = (VecDeque::new(), None);
    for technique in techniques {
        match technique.takes(run) {
            Ok(()) => waiting.push_back((technique, 0)),
            Err(objection) => reason = reason.or(Some(objection)),
        }
    }
    while let Some((mut technique, round)) = waiting.pop_front() {
        let turn = if waiting.is_empty() { Ok(Work::MAX) } else { technique.turn(run, round) };
        if let Ok(0) = turn {
            waiting.push_back((technique, round + 1));
            continue;
        }
        match turn.and_then(|work| technique.decide(run, &run.budget.with_work(work))) {
            Err(failure @ Stop::Failed(_)) => return Err(failure),
            _ if run.best().is_some() => return Ok(()),
            Err(Stop::Exhausted(exhausted)) => match exhausted.resource {
                Resource::Time => return Err(exhausted.into()),
                Resource::Work => waiting.push_back((technique, round + 1)),
                Resource::Memory => reason = Some(exhausted.into()),
            },
            // That memory ran out for another says more than that this one does not reach.
            Err(_) if matches!(reason, Some(Stop::Exhausted(_))) => {}
            outcome => reason = outcome.err().or(reason),
        }
    }
    Err(reason.unwrap_or_else(|| Stop::internal("no technique gave an answer")))
}
