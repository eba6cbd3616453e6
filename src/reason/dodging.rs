//! Where one ∃ trace can go while it keeps the body's invariants against every path of one ∀ trace.

use super::conjuncts::{always_kept, conjuncts, has_short_body};
use super::inquiry::MOST_STATES;
use super::near_misses::next_possible;
use super::words::{self, quoted};
use super::{Landmark, Reason};
use crate::base::set_of;
use crate::logic::{Expr, Quantifier, Question, Trace};
use crate::model::kripke::{Path, StateId};

const MOST_STEPS: usize = 60;

pub struct Dodging<'q> {
    question: &'q Question,
    own: &'q Trace,
    other: &'q Trace,
    invariants: Vec<Expr>,
    /// From step 0, until one comes again or none is safe.
    steps: Vec<Step>,
}

#[derive(PartialEq)]
struct Step {
    /// Where the ∀ trace can be.
    possible: Vec<StateId>,
    /// Where the ∃ trace can be, if it was safe until now.
    reached: Vec<StateId>,
    safe: Vec<StateId>,
}

impl<'q> Dodging<'q> {
    /// `None` unless the question has that shape, and is small.
    pub fn new(question: &'q Question) -> Option<Self> {
        let [own, other] = &question.traces[..] else { return None };
        let invariants = Vec::from_iter(
            conjuncts(question, &question.body, &[]).iter().filter_map(always_kept).cloned(),
        );
        let fits = (own.quantifier, other.quantifier) == (Quantifier::Exists, Quantifier::Forall)
            && own.model.state_count().max(other.model.state_count()) <= MOST_STATES
            && has_short_body(question)
            && !invariants.is_empty();
        let mut dodging = fits.then(|| Self { question, own, other, invariants, steps: vec![] })?;
        while dodging.steps.len() < MOST_STEPS {
            let before = dodging.steps.last();
            let possible = next_possible(&other.model, before.map(|it| &it.possible[..]));
            let reached = next_possible(&own.model, before.map(|it| &it.safe[..]));
            let safe = dodging.safe_among(reached.iter().copied(), &possible);
            let step = Step { possible, reached, safe };
            let is_last = step.safe.is_empty() || dodging.steps.contains(&step);
            dodging.steps.push(step);
            if is_last {
                return Some(dodging);
            }
        }
        None
    }

    /// The first move that a safe lasso passes over because it is not safe. Returns its step.
    pub fn tell_detour(&self, lasso: &Path, reason: &mut Reason) -> Option<usize> {
        (0..lasso.states.len().min(self.steps.len())).find_map(|step| {
            let from = step.checked_sub(1).map(|it| lasso.state_at(it));
            let threatened =
                |&state: &StateId| Some((state, self.threat(state, &self.steps[step].possible)?));
            let (shunned, (threat, kept)) =
                self.own.model.moves_from(from).iter().find_map(threatened)?;
            let taken = lasso.state_at(step);
            reason.landmarks.push(Landmark { trace: 0, from, state: taken });
            reason.say([format!(
                "At step {step}, {} takes {} and not {}, where {} can break {} by being at {}.",
                self.own.name,
                words::state(self.own, taken),
                words::state(self.own, shunned),
                self.other.name,
                quoted(self.question, kept),
                words::state(self.other, threat),
            )]);
            Some(step)
        })
    }

    /// Why no path is safe past this step, if the invariants alone account for that.
    pub fn tell_dead_end(&self, depth: usize, reason: &mut Reason) -> Option<()> {
        let Step { possible, reached, .. } =
            self.steps.get(depth).filter(|it| it.safe.is_empty())?;
        let (own, other) = (&self.own.name, &self.other.name);
        let refuges = self.safe_among(self.own.model.graph.states(), possible);
        let (threats, kept) = self.threats(reached, possible);
        reason.mark(0, &refuges);
        let refuge = match &refuges[..] {
            [] => format!("No state of {own} is safe at that step."),
            _ => format!(
                "It would be safe then only at {}.",
                words::states(self.own, &refuges, "or")
            ),
        };
        reason.say([
            format!(
                "If {own} is safe until then, it is at {} at step {depth}, and {other} can break \
                 {kept} there by being at {}.",
                words::states(self.own, reached, "or"),
                words::states(self.other, &threats, "or"),
            ),
            refuge,
        ]);
        Some(())
    }

    /// The states that no safe path ever enters, though it can be next to them.
    pub fn tell_barrier(&self, reason: &mut Reason) -> Option<()> {
        let visited = set_of(self.steps.iter().flat_map(|it| it.safe.iter().copied()));
        let barred = |step: &Step| {
            Vec::from_iter(step.reached.iter().copied().filter(|it| !visited.contains(it)))
        };
        let barrier = set_of(self.steps.iter().flat_map(barred));
        if barrier.is_empty() || visited.is_empty() {
            return None;
        }
        let threats = self.steps.iter().flat_map(|it| self.threats(&barred(it), &it.possible).0);
        reason.mark(0, &barrier);
        reason.say([format!(
            "However {} times its moves, it cannot safely get past {}: whenever it could go on to \
             {}, {} can be at {}.",
            self.own.name,
            words::states(self.own, &visited, "and"),
            words::states(self.own, &barrier, "or"),
            self.other.name,
            words::states(self.other, &set_of(threats), "or"),
        )]);
        Some(())
    }

    fn safe_among(
        &self,
        states: impl Iterator<Item = StateId>,
        possible: &[StateId],
    ) -> Vec<StateId> {
        states.filter(|&it| self.threat(it, possible).is_none()).collect()
    }

    /// A state of the ∀ trace that breaks an invariant beside `state`.
    fn threat(&self, state: StateId, possible: &[StateId]) -> Option<(StateId, &Expr)> {
        possible.iter().find_map(|&threat| {
            let fails = |kept: &&Expr| !self.question.holds_in(kept, &[state, threat]);
            Some((threat, self.invariants.iter().find(fails)?))
        })
    }

    /// A threat to each of these states, the same one if that will do, and what they break.
    fn threats(&self, states: &[StateId], possible: &[StateId]) -> (Vec<StateId>, String) {
        let is_common = |it: &&[StateId]| self.safe_among(states.iter().copied(), it).is_empty();
        let possible = possible.chunks(1).find(is_common).unwrap_or(possible);
        let found = Vec::from_iter(states.iter().filter_map(|&it| self.threat(it, possible)));
        let broken = set_of(found.iter().map(|it| quoted(self.question, it.1)));
        (set_of(found.iter().map(|it| it.0)), words::list(&broken, "or"))
    }
}
