//! Looks for an argument: first a lemma that settles the question, and else lassos to fix.

use super::lifting::lift;
use crate::base::{Budget, Work, components};
use crate::engine::{
    Answer, Engine, Settings, SymbolicEngine, Task, Verdict, check_with, stop::Stop,
};
use crate::evidence::{Argument, Fixed, LemmaKind, View};
use crate::logic::{Observations, Quantifier, Question};
use crate::model::kripke::{Path, StateId};
use std::sync::Arc;

/// Where nothing guarantees a verdict: the work for all the search, and for one lemma of it.
const SEARCH_WORK: Work = 400_000_000;
const LEMMA_WORK: Work = 40_000_000;
/// What it costs to set a lemma up, beside its models.
const WORK_PER_LEMMA: usize = 20_000;
/// Of a trace that may have endlessly many looks, so many are tried.
const MOST_LOOKS_TRIED: usize = 16;

/// A verdict, `true` for holds, with its argument. `None` if none was found.
type Outcome = Option<(bool, Argument)>;

pub struct ArgumentSearch<'a> {
    /// Up to stuttering.
    pub(super) question: &'a Question,
    pub(super) views: &'a [Arc<View>],
    needs_changes_together: bool,
    /// Whether a lemma that is used needs a whole proof.
    proves: bool,
    /// For a lemma that is sure to settle the question.
    pub(super) budget: &'a Budget,
    /// For all the rest.
    trial_budget: Budget,
}

/// A lemma's answer.
struct Solved {
    holds: bool,
    argument: Argument,
    /// For each open trace that its evidence gives a path, the look of that.
    looks: Vec<(usize, Path)>,
}

impl<'a> ArgumentSearch<'a> {
    pub fn new(
        question: &'a Question,
        views: &'a [Arc<View>],
        proves: bool,
        budget: &'a Budget,
    ) -> Self {
        let needs_changes_together = Observations::new(question).needs_changes_together();
        Self {
            question,
            views,
            needs_changes_together,
            proves,
            budget,
            trial_budget: budget.with_work(SEARCH_WORK),
        }
    }

    /// The verdict, the lassos of the outer block if that wins, and an argument that starts from them.
    pub(super) fn decide(&self) -> Result<Option<(bool, Vec<Path>, Argument)>, Stop> {
        let Some((holds, argument)) = self.argue(&self.fixing(&[]))? else { return Ok(None) };
        if self.is_winners(0, holds) {
            let lassos = self.winning_block(&[], &argument)?;
            match self.argue(&self.fixing(&lassos))? {
                Some((same, rest)) if same == holds => return Ok(Some((holds, lassos, rest))),
                Some(_) => return Err(Stop::disagreement()),
                None => {}
            }
        }
        Ok(Some((holds, Vec::new(), argument)))
    }

    /// Lassos for the block after `given` with which it wins, if it does and they can be found.
    pub fn answer(&self, given: &[Path]) -> Option<Vec<Path>> {
        let (holds, argument) = self.argue(&self.fixing(given)).ok()??;
        self.is_winners(given.len(), holds).then(|| self.winning_block(given, &argument).ok())?
    }

    /// At most so many lassos of a trace, no two of which look alike.
    fn samples(&self, trace: usize, most: usize) -> Vec<Path> {
        let mut lassos = Vec::new();
        while lassos.len() < most
            && let Ok(Some(lasso)) = self.another_lasso(trace, &lassos)
        {
            lassos.push(lasso);
        }
        lassos
    }

    fn fixing(&self, first: &[Path]) -> Fixed {
        (0..self.views.len()).map(|trace| first.get(trace).cloned()).collect()
    }

    fn is_winners(&self, trace: usize, holds: bool) -> bool {
        (self.question.traces[trace].quantifier == Quantifier::Exists) == holds
    }

    /// The traces from `first` on that have its quantifier.
    fn block_from(&self, first: usize) -> impl Iterator<Item = usize> {
        let traces = &self.question.traces;
        (first..traces.len())
            .take_while(move |&it| traces[it].quantifier == traces[first].quantifier)
    }

    fn lift(&self, trace: usize, look: &Path) -> Result<Path, Stop> {
        lift(&self.question.traces[trace].model, &self.views[trace], look, self.budget)
    }

    fn another_lasso(&self, trace: usize, known: &[Path]) -> Result<Option<Path>, Stop> {
        self.views[trace]
            .another_look(known, self.budget)?
            .map(|look| self.lift(trace, &look))
            .transpose()
    }

    /// Reads off an argument the lassos with which the block after `given` wins.
    fn winning_block(&self, given: &[Path], mut argument: &Argument) -> Result<Vec<Path>, Stop> {
        let mut fixed = self.fixing(given);
        while let Argument::Choice(trace, lasso, rest) = argument {
            (fixed[*trace], argument) = (Some(lasso.clone()), rest);
        }
        let looks = match argument {
            Argument::Lemma(kind, evidence) => {
                let (_, order) = kind.question(self.question, self.views, &fixed);
                self.looks(*kind, &fixed, &order, evidence.outer_paths())
            }
            _ => Vec::new(),
        };
        // Where the evidence gives a trace no path, any will do.
        let lasso =
            |trace: usize| match (&fixed[trace], looks.iter().find(|look| look.0 == trace)) {
                (Some(lasso), _) => Ok(lasso.clone()),
                (_, Some((_, look))) => self.lift(trace, look),
                _ => self
                    .lift(trace, &Path::finite(vec![self.question.traces[trace].model.initial[0]])),
            };
        self.block_from(given.len()).map(lasso).collect()
    }

    /// `paths` are for the first traces of the lemma, which stand for those in `order`.
    fn looks(
        &self,
        kind: LemmaKind,
        fixed: &Fixed,
        order: &[usize],
        paths: &[Path],
    ) -> Vec<(usize, Path)> {
        let look = |(&trace, path): (&usize, &Path)| {
            let copies: StateId = if kind.lets_wait(self.question, fixed, trace) { 2 } else { 1 };
            (trace, self.views[trace].look_of_collapsed(&path.map(|state| state / copies)))
        };
        order.iter().zip(paths).filter(|(trace, _)| fixed[**trace].is_none()).map(look).collect()
    }

    /// `None` if it takes more than its share of the work.
    fn solve(
        &self,
        kind: LemmaKind,
        fixed: &Fixed,
        is_sure_to_settle: bool,
    ) -> Result<Option<Solved>, Stop> {
        let budget = if is_sure_to_settle {
            self.budget.clone()
        } else {
            self.trial_budget.with_work(LEMMA_WORK)
        };
        if budget.work_left() == 0 {
            return Ok(None);
        }
        let (lemma, order) = kind.question(self.question, self.views, fixed);
        self.budget.charge(WORK_PER_LEMMA + lemma.size());
        let mut answer = answer_in_lockstep(&lemma, false, &budget)?;
        let holds = answer.verdict == Verdict::Holds;
        if answer.verdict == Verdict::Unknown {
            self.budget.tick("lining the traces up", 0, 0)?;
            return if is_sure_to_settle {
                Err(Stop::OutOfReach(answer.reason.unwrap_or_default()))
            } else {
                Ok(None)
            };
        }
        if self.proves && !answer.is_checked && kind.shows(holds, self.needs_changes_together) {
            answer = Some(answer_in_lockstep(&lemma, true, self.budget)?)
                .filter(|it| it.is_checked)
                .unwrap_or(answer);
        }
        let looks = self.looks(kind, fixed, &order, answer.evidence.outer_paths());
        Ok(Some(Solved { holds, argument: Argument::Lemma(kind, answer.evidence), looks }))
    }

    fn argue(&self, fixed: &Fixed) -> Result<Outcome, Stop> {
        let traces = &self.question.traces;
        let open = || (0..fixed.len()).filter(|&trace| fixed[trace].is_none());
        let universal = open().find(|&trace| traces[trace].quantifier == Quantifier::Forall);
        let together = self.solve(LemmaKind::Together, fixed, self.needs_changes_together)?;
        let suspects = match together {
            Some(Solved { holds, argument, .. }) if holds || self.needs_changes_together => {
                return Ok(Some((holds, argument)));
            }
            other => other.map(|it| it.looks).unwrap_or_default(),
        };
        let (Some(first), Some(universal)) = (open().next(), universal) else {
            // With no ∀ left, the two other kinds of lemma are one and the same.
            let is_whole_question = fixed.iter().all(Option::is_none);
            return Ok(self.solve(LemmaKind::AllWait, fixed, is_whole_question)?.map(
                |it| match it.argument {
                    Argument::Lemma(_, evidence) if it.holds => {
                        (true, Argument::Lemma(LemmaKind::LastWait, evidence))
                    }
                    argument => (it.holds, argument),
                },
            ));
        };
        if first == universal
            && !suspects.is_empty()
            && let Some((false, argument)) = self.try_looks(fixed, &suspects)?
        {
            return Ok(Some((false, argument)));
        }
        let mut hopefuls = Vec::new();
        for kind in [LemmaKind::AllWait, LemmaKind::LastWait] {
            let is_new = (0..fixed.len()).any(|trace| kind.lets_wait(self.question, fixed, trace));
            match is_new.then(|| self.solve(kind, fixed, false)).transpose()?.flatten() {
                Some(Solved { holds, argument, .. }) if kind.shows(holds, false) => {
                    return Ok(Some((holds, argument)));
                }
                Some(Solved { looks, .. }) if kind == LemmaKind::AllWait => hopefuls = looks,
                _ => {}
            }
        }
        hopefuls.retain(|look| look.0 < universal);
        if !hopefuls.is_empty()
            && let Some((true, argument)) = self.try_looks(fixed, &hopefuls)?
        {
            return Ok(Some((true, argument)));
        }
        match self.go_through(fixed, first)? {
            None if first != universal => self.refute_by_one_lasso(fixed, universal),
            outcome => Ok(outcome),
        }
    }

    /// The argument is sound only if the verdict is that of these traces' side.
    fn try_looks(&self, fixed: &Fixed, looks: &[(usize, Path)]) -> Result<Outcome, Stop> {
        let [(trace, look), others @ ..] = looks else { return self.argue(fixed) };
        let lasso = self.lift(*trace, look)?;
        let outcome = self.try_looks(&with(fixed, *trace, &lasso), others)?;
        Ok(outcome.map(|(holds, rest)| (holds, Argument::Choice(*trace, lasso, rest.into()))))
    }

    /// Tries the looks of the first open trace, until one wins for its side or all have lost.
    fn go_through(&self, fixed: &Fixed, trace: usize) -> Result<Outcome, Stop> {
        let most = if has_few_looks(&self.views[trace]) { usize::MAX } else { MOST_LOOKS_TRIED };
        let (mut lassos, mut losses) = (Vec::new(), Vec::new());
        while let Some(lasso) = self.another_lasso(trace, &lassos)? {
            if lassos.len() == most || self.trial_budget.work_left() == 0 {
                return Ok(None);
            }
            match self.argue(&with(fixed, trace, &lasso))? {
                Some((holds, rest)) if self.is_winners(trace, holds) => {
                    return Ok(Some((holds, Argument::Choice(trace, lasso, rest.into()))));
                }
                outcome => losses.extend(outcome.map(|(_, rest)| rest)),
            }
            lassos.push(lasso);
        }
        let holds = self.is_winners(trace, false);
        Ok((losses.len() == lassos.len())
            .then(|| (holds, Argument::Cases(lassos.into_iter().zip(losses).collect()))))
    }

    /// Looks for one lasso of a later ∀ trace that defeats all that the others can do.
    fn refute_by_one_lasso(&self, fixed: &Fixed, trace: usize) -> Result<Outcome, Stop> {
        for lasso in self.samples(trace, MOST_LOOKS_TRIED) {
            if let Some(Solved { holds: false, argument, .. }) =
                self.solve(LemmaKind::AllWait, &with(fixed, trace, &lasso), false)?
            {
                return Ok(Some((false, Argument::Choice(trace, lasso, argument.into()))));
            }
        }
        Ok(None)
    }
}

fn with(fixed: &Fixed, trace: usize, lasso: &Path) -> Fixed {
    let mut fixed = fixed.clone();
    fixed[trace] = Some(lasso.clone());
    fixed
}

pub(super) fn answer_in_lockstep(
    question: &Question,
    prove: bool,
    budget: &Budget,
) -> Result<Answer, Stop> {
    let settings =
        Settings { engine: Engine::Exact, minimize: false, prove, ..Settings::default() };
    check_with(SymbolicEngine::ABSENT, &Task::of_listed(question, settings), budget, &mut |_| {})
        .map_err(Stop::Failed)
}

/// Whether the traces have no visible choice once they are on a cycle. Then their looks are seldom endless.
fn has_few_looks(view: &View) -> bool {
    let graph = &view.merged().graph;
    let numbers = components(graph.state_count(), |state| graph.successors(state).iter().copied());
    let is_on_cycle = |&state: &StateId| {
        graph.successors(state).iter().any(|&to| numbers[to as usize] == numbers[state as usize])
    };
    let late = graph.reachable_from(&Vec::from_iter(graph.states().filter(is_on_cycle)));
    let class = |state: StateId| view.class(view.original(state));
    graph.states().filter(|&state| late[state as usize]).all(|state| {
        graph.successors(state).windows(2).all(|pair| class(pair[0]) == class(pair[1]))
    })
}
