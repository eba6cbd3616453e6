//! A Büchi automaton written out in full, with a row of edges for each state and each letter.

use crate::base::{Account, Budget, Budgeted, Idx, Interner, Order, list_bytes, make_set};
use crate::engine::automata::automaton::{ANYTHING, Automaton, START, State, Transition};
use crate::engine::automata::labels::{Labels, examples};
use crate::engine::automata::promises::{Pending, Promise};
use crate::engine::automata::{context::Context, formula::FormulaId};
use crate::model::kripke::StateId;
use std::{ops::Range, rc::Rc};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct MarkedEdge {
    pub target: State,
    pub is_accepting: bool,
}

/// The letters that a formula can tell apart: all combinations of a label for each trace.
struct Alphabet {
    /// A trace, the label of each of its states, and a state for each label.
    traces: Vec<(usize, Vec<u32>, Vec<StateId>)>,
    size: usize,
}

impl Alphabet {
    fn new(labels: Vec<(usize, Vec<u32>)>) -> Self {
        let with_examples = labels.into_iter().map(|(trace, labels)| {
            let examples = examples(&labels);
            (trace, labels, examples)
        });
        let traces: Vec<_> = with_examples.collect();
        let size = traces.iter().fold(1_usize, |size, (.., all)| size.saturating_mul(all.len()));
        Self { traces, size }
    }

    fn index_of(&self, letter: &[StateId]) -> usize {
        self.traces.iter().rev().fold(0, |index, (trace, labels, examples)| {
            index * examples.len() + labels[letter[*trace] as usize] as usize
        })
    }

    fn write(&self, mut index: usize, letter: &mut [StateId]) {
        for (trace, _, examples) in &self.traces {
            letter[*trace] = examples[index % examples.len()];
            index /= examples.len();
        }
    }
}

/// No edge leads to [`START`], which has an alphabet of its own.
pub struct TabulatedAutomaton {
    first_alphabet: Alphabet,
    alphabet: Alphabet,
    /// The rows of a state lie together.
    offsets: Vec<usize>,
    edges: Vec<MarkedEdge>,
    not_accepting: Pending,
    pub account: Account,
}

impl TabulatedAutomaton {
    /// `None` if the work passes `limit`.
    pub fn new(
        context: &mut Context,
        formula: FormulaId,
        automaton: &mut dyn Automaton,
        limit: &Budget,
    ) -> Budgeted<Option<Self>> {
        let (mut first_labels, mut labels) = (Vec::new(), Vec::new());
        for &trace in &*context.formulas[formula].traces.clone() {
            let Labels { at_start, later } = context.labels(formula, trace)?;
            first_labels.push((trace, at_start));
            labels.push((trace, later));
        }
        let mut table = Self {
            first_alphabet: Alphabet::new(first_labels),
            alphabet: Alphabet::new(labels),
            offsets: vec![0],
            edges: Vec::new(),
            not_accepting: context.promises.fresh_set(),
            account: context.budget.open("shrinking an automaton before its complement"),
        };
        if table.first_alphabet.size as u64 > limit.work_left() {
            return Ok(None);
        }
        // A state of the automaton, and the promise that it waits for.
        let mut states = Interner::starting_with([(ANYTHING, Promise(0)), (START, Promise(0))]);
        let (mut edges, mut row, mut done) = (Vec::new(), Vec::new(), ANYTHING);
        while done.index() < states.count() {
            // Each row costs work, so the states that wait may be too many already.
            let waiting = (states.count() - done.index() - 1) as u64;
            if waiting.saturating_mul(table.alphabet.size as u64) > limit.work_left() {
                return Ok(None);
            }
            let (state, awaited) = states[done];
            for letter in 0..table.alphabet_of(done).size {
                table.alphabet_of(done).write(letter, &mut context.letter);
                automaton.step(context, state, &mut edges)?;
                make_set(&mut edges);
                context.budget.spend(1 + edges.len())?;
                row.extend(edges.drain(..).map(|Transition { target, pending }| {
                    let (awaited, is_accepting) = context.promises.advance(awaited, pending);
                    let awaited = if target == ANYTHING { Promise(0) } else { awaited };
                    MarkedEdge { target: states.intern((target, awaited)), is_accepting }
                }));
                table.push_row(&mut row);
                table.account.record(states.count(), table.bytes() + states.bytes());
                if limit.work_left() == 0 {
                    return Ok(None);
                }
            }
            done.0 += 1;
        }
        Ok(Some(table))
    }

    fn alphabet_of(&self, state: State) -> &Alphabet {
        if state == START { &self.first_alphabet } else { &self.alphabet }
    }

    /// Takes the edges out of `row`, and keeps the best one to each target.
    fn push_row(&mut self, row: &mut Vec<MarkedEdge>) {
        let key = |edge: &MarkedEdge| (edge.target, !edge.is_accepting);
        if !row.is_sorted_by_key(key) {
            row.order_by_key(key);
        }
        row.dedup_by_key(|edge| edge.target);
        if row.first().is_some_and(|edge| edge.target == ANYTHING) {
            row.truncate(1);
            row[0].is_accepting = true;
        }
        self.edges.append(row);
        self.offsets.push(self.edges.len());
    }

    pub fn state_count(&self) -> usize {
        (self.offsets.len() - 1 - self.first_alphabet.size) / self.alphabet.size + 1
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = State> + use<> {
        (0..self.state_count()).map(State::new)
    }

    fn row_numbers(&self, state: State) -> Range<usize> {
        let first = match state.index() {
            early @ ..=1 => early * self.alphabet.size,
            later => (later - 1) * self.alphabet.size + self.first_alphabet.size,
        };
        first..first + self.alphabet_of(state).size
    }

    fn row(&self, number: usize) -> &[MarkedEdge] {
        &self.edges[self.offsets[number]..self.offsets[number + 1]]
    }

    pub fn rows(&self, state: State) -> impl Iterator<Item = &[MarkedEdge]> {
        self.row_numbers(state).map(|number| self.row(number))
    }

    /// On all letters.
    pub fn edges(&self, state: State) -> &[MarkedEdge] {
        let rows = self.row_numbers(state);
        &self.edges[self.offsets[rows.start]..self.offsets[rows.end]]
    }

    /// Edits each row, and keeps the states that are still reachable. Returns their old numbers.
    pub fn rewrite(&mut self, mut edit: impl FnMut(State, &mut Vec<MarkedEdge>)) -> Vec<State> {
        let mut numbers = vec![None; self.state_count()];
        numbers[..2].copy_from_slice(&[Some(ANYTHING), Some(START)]);
        let offsets = std::mem::replace(&mut self.offsets, vec![0]);
        let edges = std::mem::take(&mut self.edges);
        let (mut kept, mut row, mut done) = (vec![ANYTHING, START], Vec::new(), 0);
        while let Some(&state) = kept.get(done) {
            for number in self.row_numbers(state) {
                row.extend_from_slice(&edges[offsets[number]..offsets[number + 1]]);
                edit(state, &mut row);
                for edge in &mut row {
                    edge.target = *numbers[edge.target.index()].get_or_insert_with(|| {
                        kept.push(edge.target);
                        State::new(kept.len() - 1)
                    });
                }
                self.push_row(&mut row);
            }
            done += 1;
        }
        kept
    }

    pub fn size(&self) -> usize {
        self.offsets.len() + self.edges.len()
    }

    pub fn bytes(&self) -> usize {
        let alphabets = self.alphabet.traces.iter().chain(&self.first_alphabet.traces);
        let labels: usize = alphabets.map(|(_, labels, _)| list_bytes(labels)).sum();
        list_bytes(&self.offsets) + list_bytes(&self.edges) + labels
    }
}

impl Automaton for Rc<TabulatedAutomaton> {
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Transition>,
    ) -> Budgeted<()> {
        let letter = self.alphabet_of(state).index_of(&context.letter);
        edges.extend(self.row(self.row_numbers(state).start + letter).iter().map(|edge| {
            Transition {
                target: edge.target,
                pending: if edge.is_accepting { Pending::NONE } else { self.not_accepting },
            }
        }));
        Ok(())
    }
}
