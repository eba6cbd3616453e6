//! One check in progress: the best answer so far, and the gate that every answer passes.

use super::{Answer, Event, Failure, Method, Query, Settings, Verdict};
use crate::{
    base::budget::{Budget, Exhausted},
    engine::{
        automata,
        sat::{Assignment, Cnf, Outcome},
    },
    evidence::{self, Refusal, Witness},
    logic::Question,
};
use std::time::Duration;
use web_time::Instant;

/// Once the verdict is known, the search for a SAT witness gets this much, and some more for each
/// state and edge of the models. Memory is the limit that usually binds, and it binds alike on every
/// machine.
const WITNESS_TIME: Duration = Duration::from_secs(2);
const WITNESS_TIME_PER_ITEM: Duration = Duration::from_micros(10);
const WITNESS_BYTES: usize = 32 << 20;
const WITNESS_BYTES_PER_ITEM: usize = 2048;
/// Who wants no small witness is in a hurry, and the fixed parts are that many times smaller.
const HASTE: u32 = 4;
/// Making a witness smaller gets this long.
const SHRINKING_TIME: Duration = Duration::from_secs(2);

/// Why a technique ended before it had done all it set out to.
pub enum Stop {
    Exhausted(Exhausted),
    /// It cannot answer this question, for this reason.
    OutOfReach(String),
    Failed(Failure),
}

impl From<Exhausted> for Stop {
    fn from(exhausted: Exhausted) -> Self {
        Self::Exhausted(exhausted)
    }
}

impl From<Refusal> for Stop {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Flawed(flaw) => Self::internal(format!("a witness was refused: {flaw}")),
            Refusal::Exhausted(exhausted) => Self::Exhausted(exhausted),
        }
    }
}

impl Stop {
    pub fn internal(message: impl Into<String>) -> Self {
        Self::Failed(Failure::Internal(message.into()))
    }

    pub fn disagreement() -> Self {
        Self::internal("two techniques disagree")
    }
}

pub struct Run<'a> {
    pub question: &'a Question,
    pub settings: &'a Settings,
    /// That of the whole check.
    pub budget: &'a Budget,
    observe: &'a mut dyn FnMut(Event),
    best: Option<Answer>,
}

impl<'a> Run<'a> {
    pub fn new(
        question: &'a Question,
        settings: &'a Settings,
        budget: &'a Budget,
        observe: &'a mut dyn FnMut(Event),
    ) -> Self {
        Self { question, settings, budget, observe, best: None }
    }

    pub fn best(&self) -> Option<&Answer> {
        self.best.as_ref()
    }

    pub fn witness(&self) -> Option<&Witness> {
        self.best.as_ref()?.witness.as_ref()
    }

    /// Whether the verdict is known, but from an exact technique only.
    pub fn lacks_sat_witness(&self) -> bool {
        self.best().is_some_and(|best| best.method == Some(Method::Automata))
    }

    /// Of all the models together.
    pub fn state_count(&self) -> usize {
        self.question.traces.iter().map(|trace| trace.model.state_count()).sum()
    }

    /// The states and edges of all the models together.
    pub fn model_size(&self) -> u32 {
        let edges = self.question.traces.iter().map(|trace| trace.model.graph.edge_count());
        edges.fold(self.state_count(), usize::saturating_add).try_into().unwrap_or(u32::MAX)
    }

    /// Whether this verdict is still possible.
    pub fn may_be(&self, verdict: Verdict) -> bool {
        self.best.as_ref().is_none_or(|best| best.verdict == verdict)
    }

    /// Has the answer's witness checked, and makes it the best so far.
    pub fn report(&mut self, answer: Answer) -> Result<(), Stop> {
        if !self.may_be(answer.verdict) {
            return Err(Stop::disagreement());
        }
        if let Some(witness) = &answer.witness {
            self.confirm(answer.verdict == Verdict::Holds, witness)?;
        }
        (self.observe)(Event::Answer(self.best.insert(answer)));
        Ok(())
    }

    /// Records that the best answer's method has no smaller witness.
    pub fn report_minimal(&mut self) {
        if let Some(best) = self.best.as_mut().filter(|best| !best.minimal) {
            best.minimal = true;
            (self.observe)(Event::Answer(best));
        }
    }

    /// `None` if the formula is unsatisfiable. `bound` says what is asked.
    pub fn solve(
        &mut self,
        cnf: &Cnf,
        method: Method,
        bound: String,
        budget: &Budget,
    ) -> Result<Option<Assignment>, Stop> {
        let step = format!("solving the SAT query for {bound}");
        let (variables, clauses) = (cnf.variable_count(), cnf.clause_count());
        let started = Instant::now();
        let result = match cnf.solve(&step, budget) {
            Ok(Outcome::Satisfiable(assignment)) => Ok(Some(assignment)),
            Ok(Outcome::Unsatisfiable) => Ok(None),
            Ok(Outcome::Failed(fault)) => {
                Err(Stop::internal(format!("the SAT solver failed: {fault}")))
            }
            Err(exhausted) => Err(exhausted.into()),
        };
        let milliseconds = started.elapsed().as_secs_f64() * 1000.0;
        let satisfiable = result.as_ref().ok().map(Option::is_some);
        let listing = cnf.listing();
        let query = Query { method, bound, variables, clauses, satisfiable, milliseconds, listing };
        (self.observe)(Event::Query(&query));
        result
    }

    pub fn witness_budget(&self) -> Budget {
        let items = self.model_size();
        let haste = if self.settings.minimize { 1 } else { HASTE };
        let time = WITNESS_TIME / haste + WITNESS_TIME_PER_ITEM * items;
        let bytes = (items as usize).saturating_mul(WITNESS_BYTES_PER_ITEM);
        self.budget.share(time).with_memory(bytes.saturating_add(WITNESS_BYTES / haste as usize))
    }

    /// `None` if witnesses are to stay as they are found.
    pub fn shrinking_budget(&self) -> Option<Budget> {
        self.settings.minimize.then(|| self.witness_budget().share(SHRINKING_TIME))
    }

    /// An answer that was reported stands, even if a later search for a better witness ran out.
    pub fn conclude(self, outcome: Result<(), Stop>) -> Result<Answer, Failure> {
        let reason = match (outcome, self.best) {
            (Err(Stop::Failed(failure)), _) => return Err(failure),
            (_, Some(best)) => return Ok(best),
            (Err(Stop::Exhausted(exhausted)), None) => exhausted.to_string(),
            (Err(Stop::OutOfReach(reason)), None) => reason,
            (Ok(()), None) => return Err(Failure::Internal("a search gave no answer".into())),
        };
        Ok(Answer::unknown(reason))
    }

    fn confirm(&self, holds: bool, witness: &Witness) -> Result<(), Stop> {
        evidence::confirm(self.question, holds, witness, self.witness(), self.budget)?;
        if let Witness::Lassos(lassos) = witness
            && lassos.len() < self.question.traces.len()
            && automata::decide_with_fixed(self.question, lassos, self.budget)?.holds != holds
        {
            return Err(Refusal::Flawed("the rest of the formula has the opposite truth").into());
        }
        Ok(())
    }
}
