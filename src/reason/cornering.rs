//! Why the inner block has no answer to a path of the outer one, for a safety body.

use super::conjuncts::{always_kept, conjuncts, has_short_body};
use super::inquiry::MOST_STATES;
use super::{InnerReplay, InnerTuples, Inquiry, Reason, breakage, words};
use crate::base::set_of;
use crate::evidence::Tuple;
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
        breakage::failures(
            self.question,
            &Path::tuple_at(self.paths, last),
            &self.steps[last].failed,
        )
    }

    /// The path of the inner block before the last step, if only one keeps up and it is no short one.
    pub fn forced_route(&self) -> Option<String> {
        let only = |step: &InnerTuples| {
            if let [(tuple, _)] = &step.alive[..] { Some(tuple.clone()) } else { None }
        };
        let route: Vec<Tuple> =
            self.steps[..self.steps.len() - 1].iter().map(only).collect::<Option<_>>()?;
        let paths = (route.len() > 1).then(|| Path::of_each_trace(&route, None))?;
        Some(format!(
            "There is one way to keep up until then: {}.",
            words::paths(self.question.split().1, &paths)
        ))
    }

    /// Where a lone inner trace would have to be at the last step, and what keeps it from there.
    /// Only for a body that speaks of nothing but the first step and every step.
    pub fn tell_way_out(&self, reason: &mut Reason) -> Option<()> {
        let question = self.question;
        let (_, [inner]) = question.split() else { return None };
        let (model, last) = (&inner.model, self.steps.len() - 1);
        let parts = conjuncts(question, &question.body, &[]);
        let is_plain = parts.iter().all(|it| !it.is_temporal() || always_kept(it).is_some());
        (is_plain && has_short_body(question) && model.state_count() <= MOST_STATES)
            .then_some(())?;
        let broken = |step: usize, state: StateId| {
            let tuple = [&Path::tuple_at(self.paths, step)[..], &[state]].concat();
            let mut due =
                parts.iter().filter_map(|it| always_kept(it).or((step == 0).then_some(it)));
            due.find(|it| !question.holds_in(it, &tuple))
        };
        let mut way = Vec::from_iter(model.graph.states().filter(|&it| broken(last, it).is_none()));
        if way.is_empty() {
            reason.say([format!("No reachable state of {} would do there.", inner.model_name)]);
            return Some(());
        }
        let wanted = words::few_states(inner, &way);
        reason.mark(self.paths.len(), if way.len() <= words::FEW { &way } else { &[] });
        let obstacle = match last.checked_sub(1) {
            None => "it cannot start there".to_owned(),
            Some(step) => {
                let places = set_of(self.steps[step].alive.iter().map(|(tuple, _)| tuple[0]));
                format!("no move from {} leads there", words::states(inner, &places, "or"))
            }
        };
        let closed = (0..last).rev().find_map(|step| {
            let leads_on = |&it: &StateId| model.successors(it).iter().any(|to| way.contains(to));
            way = model.graph.states().filter(leads_on).collect();
            let state = self.steps[step].failed.iter().find(|it| way.contains(&it[0]))?[0];
            Some(format!(
                "It could have got there by taking {} at step {step}, but {} ruled that out.",
                words::state(inner, state),
                words::quoted(question, broken(step, state)?)
            ))
        });
        let need = format!("{} would have to be at {wanted}, but {obstacle}.", inner.name);
        reason.say([need].into_iter().chain(closed));
        Some(())
    }
}
