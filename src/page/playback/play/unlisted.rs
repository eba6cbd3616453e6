//! A walk through models that are too large to list.
//!
//! The states walked so far, and some of the moves from the last, make submodels, on which the walk
//! goes as ever. Their numbers last for one round only. So the page is given each such state *spelled out*
//! in its place in a tuple: how many codes it has, and then each code in two halves.

use super::filter::MoveFilter;
use super::offer::FEW_MOVES;
use crate::base::{Budget, Diagnostic, set_of};
use crate::engine::Task;
use crate::engine::symbolic::{MoveFinder, Submodels};
use crate::evidence::Tuple;
use crate::logic::Question;
use crate::model::kripke::StateId;
use crate::page::playback::{Move, Play, Round};

/// The ordinary walk.
pub type WalkOnStructures<'a> = &'a dyn Fn(&Question, &Play) -> Result<Round, Diagnostic>;

struct Walker<'a> {
    task: &'a Task,
    submodels: Submodels<'a>,
    /// For each trace whose model is not listed.
    finders: Vec<Option<MoveFinder<'a>>>,
    /// The tuple at each step so far.
    steps: Vec<Tuple>,
    budget: &'a Budget,
}

pub fn walk_unlisted(
    task: &Task,
    play: &Play,
    budget: &Budget,
    walk: WalkOnStructures,
) -> Result<Round, Diagnostic> {
    let mut walker = Walker {
        task,
        submodels: Submodels::new(&task.question),
        finders: Vec::new(),
        steps: Vec::new(),
        budget,
    };
    walker.start_finders((play.random_moves > 0).then_some(play.seed as u32))?;
    let mut moves = walker.replay(&play.moves)?;
    moves.extend(walker.wander(play.random_moves, play.seed)?);
    if play.random_moves > 0 {
        walker.start_finders(None)?;
    }
    let picked = walker.numbered(&play.picked)?;
    let is_partial = walker.add_next_moves(picked.len(), play)?;
    let question = walker.question()?;
    let mut round = walk(&question, &Play { moves, picked, random_moves: 0, ..play.clone() })?;
    for made in &mut round.moves {
        if let Move::Go { states, .. } = made {
            *states = walker.spelled_out(states);
        }
    }
    if let Some(offer) = &mut round.offer {
        offer.choices.iter_mut().for_each(|it| it.states = walker.spelled_out(&it.states));
        // Until the first move, the page draws another part of the model, which has other numbers.
        if walker.finders[offer.trace].is_some() && walker.steps.is_empty() {
            offer.choices.iter_mut().for_each(|it| it.state.clear());
        }
        if walker.finders[offer.trace].is_some() && offer.needs_filter {
            (offer.is_partial, offer.passing) = (is_partial, offer.choices.len());
            offer.total = offer.passing;
        }
    }
    Ok(round)
}

impl Walker<'_> {
    fn start_finders(&mut self, seed: Option<u32>) -> Result<(), Diagnostic> {
        let traces = self.task.question.traces.iter().zip(0..);
        let finders = traces.map(|(trace, place)| {
            let seed = seed.map(|it| it.wrapping_add(1000 * place));
            trace
                .model
                .listed()
                .is_none()
                .then(|| MoveFinder::new(&trace.model, seed, self.budget))
                .transpose()
        });
        self.finders = finders.collect::<Result<_, _>>()?;
        Ok(())
    }

    fn standing(&self, trace: usize) -> Option<StateId> {
        self.steps.last().map(|tuple| tuple[trace])
    }

    /// `None` unless the trace can go there next.
    fn add_move(&mut self, trace: usize, codes: &[u64]) -> Result<Option<StateId>, Diagnostic> {
        let (from, is_state) = (
            self.standing(trace),
            self.finders[trace].as_ref().is_some_and(|it| it.is_state(codes)),
        );
        self.submodels
            .of(trace)
            .filter(|_| is_state)
            .map_or(Ok(None), |it| it.add_move(from, codes, self.budget))
    }

    /// Adds at most `most` moves that pass the filter, and gives where they lead.
    fn add_moves(
        &mut self,
        trace: usize,
        filter: Option<&MoveFilter>,
        most: usize,
    ) -> Result<Vec<StateId>, Diagnostic> {
        let (model, from) = (&self.task.question.traces[trace].model, self.standing(trace));
        let (Some(finder), Some(submodel)) = (&mut self.finders[trace], self.submodels.of(trace))
        else {
            return Ok(model.listed().map_or(Vec::new(), |it| it.moves_from(from).to_vec()));
        };
        let conditions = filter.map_or(Vec::new(), |it| it.conditions(model));
        let found = finder.moves(from.map(|it| submodel.state(it)), &conditions, most)?;
        found.iter().filter_map(|it| submodel.add_move(from, it, self.budget).transpose()).collect()
    }

    /// The states of the first few traces, as far as they can go there next.
    fn numbered(&mut self, mut words: &[u32]) -> Result<Tuple, Diagnostic> {
        let mut states = Vec::new();
        for (index, trace) in self.task.question.traces.iter().enumerate() {
            let Some(&first) = words.split_off_first() else { break };
            let state = match trace.model.listed() {
                Some(listed) => {
                    listed.moves_from(self.standing(index)).contains(&first).then_some(first)
                }
                None => {
                    let halves = words
                        .split_off(..(first as usize).saturating_mul(2))
                        .unwrap_or_default()
                        .chunks(2);
                    self.add_move(
                        index,
                        &Vec::from_iter(halves.map(|it| u64::from(it[0]) << 32 | u64::from(it[1]))),
                    )?
                }
            };
            let Some(state) = state else { break };
            states.push(state);
        }
        Ok(states)
    }

    fn spelled_out(&mut self, states: &[StateId]) -> Tuple {
        let mut words = Vec::new();
        for (trace, &state) in states.iter().enumerate() {
            match self
                .submodels
                .of(trace)
                .filter(|_| self.finders[trace].is_some())
                .map(|it| it.state(state))
            {
                Some(codes) => {
                    words.push(codes.len() as u32);
                    words.extend(codes.iter().flat_map(|&code| [(code >> 32) as u32, code as u32]));
                }
                None => words.push(state),
            }
        }
        words
    }

    /// From a move that the models no longer allow on, each goes nowhere, and the walk says so.
    fn replay(&mut self, moves: &[Move]) -> Result<Vec<Move>, Diagnostic> {
        let mut numbered = Vec::new();
        for (step, made) in moves.iter().enumerate() {
            let Move::Go { states, .. } = made else {
                numbered.push(made.clone());
                continue;
            };
            let states = if self.steps.len() == step { self.numbered(states)? } else { Vec::new() };
            self.steps.extend((states.len() == self.finders.len()).then(|| states.clone()));
            numbered.push(Move::Go { states, reply: 0, identities: Vec::new() });
        }
        Ok(numbered)
    }

    fn wander(&mut self, steps: usize, seed: u64) -> Result<Vec<Move>, Diagnostic> {
        let (mut moves, mut rng) = (Vec::new(), fastrand::Rng::with_seed(seed));
        for _ in 0..steps {
            let states = (0..self.finders.len())
                .map(|trace| self.add_moves(trace, None, 1).map(|it| rng.choice(it)));
            let Some(states) = states.collect::<Result<Option<Tuple>, _>>()? else { break };
            self.steps.push(states.clone());
            moves.push(Move::Go { states, reply: 0, identities: Vec::new() });
        }
        Ok(moves)
    }

    /// Those back to earlier steps, a few of each trace, and for the trace that is chosen now those that
    /// pass the filter. Gives whether there are more of those than are listed.
    fn add_next_moves(&mut self, picked: usize, play: &Play) -> Result<bool, Diagnostic> {
        let mut chosen = None;
        for trace in 0..self.finders.len() {
            for earlier in set_of(self.steps.iter().map(|tuple| tuple[trace])) {
                if let Some(submodel) =
                    self.submodels.of(trace).filter(|_| self.finders[trace].is_some())
                {
                    let codes = submodel.state(earlier).to_vec();
                    self.add_move(trace, &codes)?;
                }
            }
            let has_choice = self.add_moves(trace, None, FEW_MOVES + 1)?.len() > 1;
            chosen = chosen.or((has_choice && trace >= picked).then_some(trace));
        }
        let (trace, question) = (chosen.unwrap_or(self.finders.len() - 1), self.question()?);
        let Ok(filter) = MoveFilter::read(&play.filter, &question.traces[trace]) else {
            return Ok(false);
        };
        Ok(self.add_moves(trace, Some(&filter), play.most_listed.saturating_add(1))?.len()
            > play.most_listed)
    }

    fn question(&mut self) -> Result<Question, Diagnostic> {
        for trace in (0..self.finders.len()).filter(|&it| self.finders[it].is_some()) {
            let walked = self.steps.iter().map(|tuple| tuple[trace]);
            self.submodels.of(trace).into_iter().for_each(|it| it.walked.extend(walked.clone()));
        }
        Ok(self.submodels.listed_task(self.task, &|_, _| true, self.budget)?.question)
    }
}
