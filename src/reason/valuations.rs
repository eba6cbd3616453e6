//! A NuSMV state has only a number, so wherever one is named, some of its values are too.

use super::words::{ARROW, Mention, STATE_MARK};
use crate::base::{Interner, joined, shortened};
use crate::logic::Question;
use crate::model::kripke::{PROCESS_SELECTOR, StateId, StateNames, Variable};

const FEW: usize = 3;
const MOST_IN_ALL: usize = 48;
const LONGEST_SYMBOL: usize = 40;

pub struct Valuations<'a> {
    pub question: &'a Question,
    /// For each trace, the variables that the formula reads in its model, in the order of reading.
    read: Vec<Interner<u32, usize>>,
}

impl<'a> Valuations<'a> {
    pub fn new(question: &'a Question) -> Self {
        let (traces, slots) = (&question.traces, question.body.variables());
        let read = traces.iter().map(|trace| {
            let own = slots.iter().filter(|it| traces[it.trace].model_name == trace.model_name);
            Interner::starting_with(own.map(|slot| slot.variable))
        });
        Self { question, read: read.collect() }
    }

    pub fn is_numbered(&self, trace: usize) -> bool {
        self.question.traces[trace].model.names == StateNames::Numbered
    }

    /// How many of [`Self::variables`] the formula reads.
    pub fn read_count(&self, trace: usize) -> usize {
        self.read[trace].count()
    }

    /// Those of the trace's model that are worth showing: what the formula reads, who moves, and the rest.
    pub fn variables(&self, trace: usize) -> impl Iterator<Item = &'a Variable> + Clone {
        let (model, read) = (&self.question.traces[trace].model, &self.read[trace]);
        let (all, selector) = (&model.variables, model.variable_index(PROCESS_SELECTOR));
        let others =
            (0..all.len()).filter(move |&it| Some(it) != selector && !all[it].is_auxiliary);
        let rest = selector.into_iter().chain(others).filter(|index| !read.contains(index));
        read.values().iter().copied().chain(rest).map(|index| &all[index])
    }

    /// "pc=1, n=0, …": what the formula reads, or else the first variables.
    pub fn few(&self, trace: usize, state: StateId) -> String {
        let is_small = self.variables(trace).nth(FEW).is_none();
        let read = self.read_count(trace);
        let most = if is_small || read == 0 { FEW } else { read.min(FEW) };
        Self::listed(self.variables(trace), state, most)
    }

    pub fn all(&self, trace: usize, state: StateId) -> String {
        Self::listed(self.question.traces[trace].model.own_variables(), state, MOST_IN_ALL)
    }

    /// The values of at most so many variables, and `…` if there are more.
    pub fn listed(
        mut variables: impl Iterator<Item = &'a Variable>,
        state: StateId,
        most: usize,
    ) -> String {
        let assignment = |it: &Variable| {
            let value = shortened(&it.value(state).to_string(), LONGEST_SYMBOL);
            it.turn(state).unwrap_or_else(|| format!("{}={value}", it.name()))
        };
        let shown = Vec::from_iter(variables.by_ref().take(most).map(assignment));
        joined(shown.into_iter().chain(variables.next().map(|_| "…".into())), ", ")
    }

    /// What a step changes, and who takes it.
    fn changes(&self, trace: usize, from: StateId, to: StateId) -> String {
        let is_changed =
            |it: &&Variable| it.code(from) != it.code(to) && **it.name() != *PROCESS_SELECTOR;
        let most = self.variables(trace).take(self.read_count(trace)).filter(is_changed).count();
        let changes =
            Self::listed(self.variables(trace).filter(is_changed), to, most.clamp(1, FEW));
        match self.question.traces[trace].model.process_selector().map(|it| it.value(from)) {
            Some(mover) if changes.is_empty() => format!("{mover} moved"),
            Some(mover) => format!("{mover} moved: {changes}"),
            None => changes,
        }
    }

    /// Adds a few values to the first mention of each numbered state. After an arrow, they are
    /// those that have changed.
    pub fn annotate(&self, text: &str) -> String {
        self.annotated(text, |_, _| String::new())
    }

    /// The same, and every mention also gets all its values, for the page to show on request.
    pub fn annotate_fully(&self, text: &str) -> String {
        self.annotated(text, |trace, state| self.all(trace, state))
    }

    fn annotated(&self, text: &str, all: impl Fn(usize, StateId) -> String) -> String {
        let (mut annotated, mut told, mut before) = (String::new(), Vec::new(), None);
        let mut pieces = text.split(STATE_MARK);
        while let Some(words) = pieces.next() {
            annotated += words;
            let Some(mention) = pieces.next().map(Mention::read) else { break };
            let found = self.find(&mention);
            let before = std::mem::replace(&mut before, found)
                .filter(|&(trace, _)| Some(trace) == found.map(|it| it.0));
            let Some((trace, state)) = found else {
                annotated += &mention.written();
                continue;
            };
            let key = (&self.question.traces[trace].model_name, state);
            let few_values = &match before {
                _ if told.contains(&key) => String::new(),
                // In a list, a state is known by what sets it apart from the one before.
                Some((_, was)) if [", ", " or ", " and "].contains(&words) => {
                    let (own, shared): (Vec<_>, Vec<_>) =
                        self.variables(trace).partition(|it| it.code(was) != it.code(state));
                    let most = own.len().clamp(1, FEW);
                    Self::listed(own.into_iter().chain(shared), state, most)
                }
                Some((_, was)) if words == ARROW => self.changes(trace, was, state),
                _ => self.few(trace, state),
            };
            told.push(key);
            annotated +=
                &Mention { few_values, all_values: &all(trace, state), ..mention }.written();
        }
        annotated
    }

    fn find(&self, mention: &Mention) -> Option<(usize, StateId)> {
        let traces = &self.question.traces;
        let trace = traces.iter().position(|trace| *trace.name == *mention.trace)?;
        Some((trace, traces[trace].model.numbered_state(mention.name)?))
    }
}
