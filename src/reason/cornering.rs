//! Why the inner block has no answer to a path of the outer one, for a safety body.

use super::inquiry::MOST_STATES;
use super::{InnerReplay, InnerTuples, Inquiry, Reason, words};
use crate::base::set_of;
use crate::logic::Question;
use crate::model::kripke::{Path, StateId};

/// What the inner block can do at each step of the outer block's paths.
pub struct Cornering<'q> {
    question: &'q Question,
    paths: &'q [Path],
    steps: Vec<InnerTuples>,
}

impl<'q> Cornering<'q> {
    pub fn new(inquiry: &Inquiry<'q>, paths: &'q [Path]) -> Option<Self> {
        let mut replay = InnerReplay::new(inquiry.question, inquiry.budget.clone())?;
        let mut steps = Vec::new();
        for step in 0..paths[0].states.len() {
            steps.push(replay.advance(steps.last(), &Path::tuple_at(paths, step))?);
        }
        Some(Self { question: inquiry.question, paths, steps })
    }

    /// Why the body breaks at the last step, for each place where the inner block can be.
    pub fn last_failures(&self) -> Vec<String> {
        let last = self.steps.len() - 1;
        words::failures(self.question, &Path::tuple_at(self.paths, last), &self.steps[last].failed)
    }

    /// Where a lone inner trace would have to be at the last step, and what keeps it from there.
    pub fn tell_way_out(&self, reason: &mut Reason) -> Option<()> {
        let (_, [inner]) = self.question.split() else { return None };
        let (model, last) = (&inner.model, self.steps.len() - 1);
        let tuple = |step, state| [&Path::tuple_at(self.paths, step)[..], &[state]].concat();
        let would_do =
            |&it: &StateId| words::failing_part(self.question, &tuple(last, it)).is_none();
        // Otherwise the body breaks by what came before, and not by where the trace stands.
        if model.state_count() > MOST_STATES
            || self.steps[last].failed.iter().any(|it| would_do(&it[0]))
        {
            return None;
        }
        let mut way = Vec::from_iter(model.graph.states().filter(would_do));
        if way.is_empty() {
            reason.say([format!("No state of {} would do there.", inner.model_name)]);
            return Some(());
        }
        reason.mark(self.paths.len(), &way);
        let obstacle = match last.checked_sub(1) {
            None => "it cannot start there".to_owned(),
            Some(step) => {
                let places = set_of(self.steps[step].alive.iter().map(|(tuple, _)| tuple[0]));
                format!("it cannot get there from {}", words::states(inner, &places, "or"))
            }
        };
        let wanted = words::states(inner, &way, "or");
        let closed = (0..last).rev().find_map(|step| {
            let leads_on = |&it: &StateId| model.successors(it).iter().any(|to| way.contains(to));
            way = model.graph.states().filter(leads_on).collect();
            let state = self.steps[step].failed.iter().find(|it| way.contains(&it[0]))?[0];
            let name = words::state(inner, state);
            Some(match words::failing_part(self.question, &tuple(step, state)) {
                Some(part) => format!(
                    "The way through {name} is closed, as {} fails there at step {step}.",
                    words::quoted(self.question, part)
                ),
                None => format!("The way through {name} breaks the formula at step {step}."),
            })
        });
        let need = format!("{} would have to be at {wanted}, but {obstacle}.", inner.name);
        reason.say([need].into_iter().chain(closed));
        Some(())
    }
}
