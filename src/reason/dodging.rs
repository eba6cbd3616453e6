//! Where one ∃ trace can go while it keeps the body's invariants against every path of one ∀ trace.

use super::conjuncts::{always_kept, conjuncts, has_short_body, reads_only};
use super::inquiry::MOST_STATES;
use super::words::{self, quoted};
use super::{Landmark, Reason};
use crate::base::{Interner, set_of};
use crate::logic::{Expr, Quantifier, Question, Trace};
use crate::model::kripke::{Path, StateId};

const MOST_STEPS: usize = 60;
const MOST_TOLD: usize = 3;

/// A state of the ∀ trace, and the invariant that it breaks.
type Threat<'e> = (StateId, &'e Expr);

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
        Self::keeping(question, &conjuncts(question, &question.body, &[]))
    }

    /// Only the invariants among these parts of the body count.
    pub fn keeping(question: &'q Question, parts: &[Expr]) -> Option<Self> {
        let [own, other] = &question.traces[..] else { return None };
        let invariants = Vec::from_iter(parts.iter().filter_map(always_kept).cloned());
        let fits = (own.quantifier, other.quantifier) == (Quantifier::Exists, Quantifier::Forall)
            && own.model.state_count().max(other.model.state_count()) <= MOST_STATES
            && has_short_body(question)
            && !invariants.is_empty();
        let mut dodging = fits.then(|| Self { question, own, other, invariants, steps: vec![] })?;
        while dodging.steps.len() < MOST_STEPS {
            let before = dodging.steps.last();
            let possible = other.model.next_possible(before.map(|it| &it.possible[..]));
            let reached = own.model.next_possible(before.map(|it| &it.safe[..]));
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

    /// Where and when the ∀ trace would have to be to break each invariant along a safe lasso.
    pub fn tell_margins(&self, lasso: &Path, reason: &mut Reason) {
        let (other, mut harmless, mut sentences) = (&self.other.name, Vec::new(), Vec::new());
        for kept in self.invariants.iter().filter(|it| !reads_only(it, 1)).take(MOST_TOLD) {
            let dangers = |(step, &own): (usize, &StateId)| {
                let fails = |&it: &StateId| !self.question.holds_in(kept, &[own, it]);
                (step, Vec::from_iter(self.other.model.graph.states().filter(fails)))
            };
            let dangers = Vec::from_iter(lasso.states.iter().enumerate().map(dangers));
            let lap = lasso.split().1.len();
            let recurs = |step: usize| step + lap >= lasso.states.len();
            let spells = dangers.chunk_by(|a, b| a.1 == b.1 && recurs(a.0) == recurs(b.0));
            let spells = Vec::from_iter(spells.filter(|it| !it[0].1.is_empty()));
            let spell = |spell: &&[(usize, Vec<StateId>)]| {
                let (first, last) = (spell[0].0, spell[spell.len() - 1].0);
                let steps = match (recurs(first), first == last) {
                    (true, _) if spell.len() == lap => format!("any step from {first} on"),
                    (true, true) => {
                        format!("steps {first}, {}, {} and so on", first + lap, first + 2 * lap)
                    }
                    (true, false) => {
                        format!("steps {first}–{last}, {}–{} and so on", first + lap, last + lap)
                    }
                    (false, true) => format!("step {first}"),
                    (false, false) => format!("steps {first}–{last}"),
                };
                format!("at {} in {steps}", words::states(self.other, &spell[0].1, "or"))
            };
            if spells.is_empty() {
                harmless.push(quoted(self.question, kept));
            } else if spells.len() <= MOST_TOLD {
                sentences.push(format!(
                    "{other} could break {} only by being {}, and no path of {other} is there then.",
                    quoted(self.question, kept),
                    words::list_of(&spells, spell, "or"),
                ));
            }
        }
        let harmless = (!harmless.is_empty()).then(|| {
            format!("No state on this path lets {other} break {}.", words::list(&harmless, "or"))
        });
        reason.say(harmless.into_iter().chain(sentences));
    }

    /// The first move that a safe lasso passes over because it is not safe. Returns its step.
    pub fn tell_detour(&self, lasso: &Path, reason: &mut Reason) -> Option<usize> {
        (0..lasso.states.len().min(self.steps.len())).find_map(|step| {
            let (from, possible) =
                (step.checked_sub(1).map(|it| lasso.state_at(it)), &self.steps[step].possible);
            let is_unsafe = |&&state: &&StateId| self.threat(state, possible).is_some();
            let &shunned = self.own.model.moves_from(from).iter().find(is_unsafe)?;
            let taken = lasso.state_at(step);
            reason.landmarks.push(Landmark { trace: 0, from, state: taken });
            reason.say([format!(
                "At step {step}, {} takes {} and not {}, where {}.",
                self.own.name,
                words::state(self.own, taken),
                words::state(self.own, shunned),
                self.breach(&self.threats(&[shunned], possible)),
            )]);
            Some(step)
        })
    }

    /// Why no path is safe past this step, if the invariants alone account for that.
    pub fn tell_dead_end(&self, depth: usize, reason: &mut Reason) -> Option<()> {
        let Step { possible, reached, .. } =
            self.steps.get(depth).filter(|it| it.safe.is_empty())?;
        let (own, model) = (&self.own.name, &self.own.model);
        let refuges = self.safe_among(model.graph.states(), possible);
        let breach = self.breach(&self.threats(reached, possible));
        if refuges.is_empty() {
            reason.say([format!("At step {depth}, wherever {own} has got to safely, {breach}.")]);
            return Some(());
        }
        reason.mark(0, &refuges);
        let unhindered =
            (0..depth).fold(model.next_possible(None), |now, _| model.next_possible(Some(&now)));
        let earlier =
            self.steps[..depth].iter().flat_map(|it| self.threats(&it.reached, &it.possible));
        let obstacle = match refuges.iter().any(|it| unhindered.contains(it)) {
            true => format!(
                "on every way there in time, {} can fail earlier",
                self.broken(&Vec::from_iter(earlier))
            ),
            false => format!("no path of {own} is there at that step"),
        };
        let places = words::few_states(self.own, reached);
        reason.say([format!(
            "At step {depth}, {own} would be safe only in state {}, but {obstacle}. If it is safe until then, it is at \
             {places}, where {breach}.",
            words::states(self.own, &refuges, "or"),
        )]);
        Some(())
    }

    /// The states that no safe path ever enters, though it can be one move from them.
    pub fn tell_barrier(&self, reason: &mut Reason) -> Option<()> {
        let visited = set_of(self.steps.iter().flat_map(|it| it.safe.iter().copied()));
        let is_barred = |state: &StateId| !visited.contains(state);
        let (mut brinks, mut meanwhile, mut barrier, mut threats) =
            (vec![], vec![], vec![], vec![]);
        for (now, next) in self.steps.iter().zip(&self.steps[1..]) {
            let barred = Vec::from_iter(next.reached.iter().copied().filter(is_barred));
            let is_brink = |&&it: &&StateId| self.own.model.successors(it).iter().any(is_barred);
            brinks.extend(now.safe.iter().filter(is_brink));
            meanwhile.extend(now.possible.iter().filter(|_| !barred.is_empty()));
            threats.extend(self.threats(&barred, &next.possible));
            barrier.extend(barred);
        }
        let barrier = Some(set_of(barrier)).filter(|it| !it.is_empty())?;
        reason.mark(0, &barrier);
        reason.say([format!(
            "{own} is safe at {} only in steps when every path of {} is at {}. If it goes on to {} in the next, {}. \
             So however {own} times its moves, it never gets there safely.",
            words::states(self.own, &set_of(brinks), "or"),
            self.other.name,
            words::states(self.other, &set_of(meanwhile), "or"),
            words::states(self.own, &barrier, "or"),
            self.breach(&threats),
            own = self.own.name,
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

    fn threat(&self, state: StateId, possible: &[StateId]) -> Option<Threat<'_>> {
        possible.iter().find_map(|&threat| {
            let fails = |kept: &&Expr| !self.question.holds_in(kept, &[state, threat]);
            Some((threat, self.invariants.iter().find(fails)?))
        })
    }

    /// One to each of these states that has any, from the same state if that will do.
    fn threats(&self, states: &[StateId], possible: &[StateId]) -> Vec<Threat<'_>> {
        let is_common = |it: &&[StateId]| self.safe_among(states.iter().copied(), it).is_empty();
        let possible = possible.chunks(1).find(is_common).unwrap_or(possible);
        states.iter().filter_map(|&it| self.threat(it, possible)).collect()
    }

    fn broken(&self, threats: &[Threat]) -> String {
        words::list(&set_of(threats.iter().map(|it| quoted(self.question, it.1))), "or")
    }

    /// "B can break `p` by being at s1", or "`p` fails" if that is none of its doing.
    fn breach(&self, threats: &[Threat]) -> String {
        // In the order of the states that they threaten.
        let places = threats.iter().filter(|it| !reads_only(it.1, 1)).map(|it| it.0);
        let places = Interner::<u32, _>::starting_with(places).values().to_vec();
        match places.is_empty() {
            true => format!("{} fails", self.broken(threats)),
            false => format!(
                "{} can break {} by being at {}",
                self.other.name,
                self.broken(threats),
                words::states(self.other, &places, "or")
            ),
        }
    }
}
