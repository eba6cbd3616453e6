//! Finds the moves of a block of traces that pass a guard, as a database joins tables.
//!
//! The traces choose in turn. An equality with a trace that has chosen already is looked up in an
//! index of the moves, and any other predicate is tested as soon as all its traces have chosen.

use super::quotient::{Quotient, QuotientMove, QuotientState};
use crate::base::{list_bytes, map_bytes};
use crate::engine::automata::context::{Context, GuardId};
use crate::engine::automata::formula::{Atom, ColumnId, FormulaId, FormulaShape};
use rustc_hash::{FxHashMap, FxHasher};
use std::{hash::Hasher, ops::Range};

/// So few moves are quicker to try than to look up.
const FEW_MOVES: usize = if cfg!(test) { 1 } else { 3 };

/// How one trace chooses under one guard.
#[derive(Default)]
pub struct JoinStage {
    own_columns: Vec<ColumnId>,
    /// What each of those must equal.
    earlier_columns: Vec<ColumnId>,
    filters: Vec<FormulaId>,
    /// For each place met so far, where its moves lie in `index`.
    starts: FxHashMap<QuotientState, usize>,
    /// The hash of a move's values and its position among the place's moves, sorted by place.
    index: Vec<(u32, u32)>,
}

/// The moves that a trace has yet to try.
#[derive(Clone, Default)]
pub struct Candidates {
    range: Range<usize>,
    are_indexed: bool,
    /// The label of the last one that was tested, and whether it passed.
    last: Option<(u32, bool)>,
}

/// A stage for each of the traces, which choose in this order.
pub fn plan(context: &Context, traces: &[Quotient], guard: GuardId) -> Vec<JoinStage> {
    let mut stages: Vec<_> = traces.iter().map(|_| JoinStage::default()).collect();
    for predicate in context.guards[guard].iter().copied() {
        let info = &context.formulas[predicate];
        let last = traces.iter().rposition(|each| info.traces.contains(&each.trace));
        let stage = &mut stages[last.unwrap_or(0)];
        if let (Some(last), FormulaShape::Literal(atom, true)) = (last, &info.shape)
            && let Atom::Same(left, right) = context.atoms.atoms[*atom]
        {
            let is_own = context.atoms.columns[left].trace == traces[last].trace;
            stage.own_columns.push(if is_own { left } else { right });
            stage.earlier_columns.push(if is_own { right } else { left });
        }
        // A predicate on one trace is the quickest to test.
        stage
            .filters
            .insert(if info.traces.len() == 1 { 0 } else { stage.filters.len() }, predicate);
    }
    stages
}

fn hash_values(context: &Context, columns: &[ColumnId]) -> u32 {
    let mut hasher = FxHasher::default();
    for &column in columns {
        hasher.write_u32(context.atoms.read(column, &context.letter).0);
    }
    hasher.finish() as u32
}

impl JoinStage {
    /// Adds to `bytes` what the index grows by.
    pub fn candidates(
        &mut self,
        context: &mut Context,
        model: &Quotient,
        place: QuotientState,
        bytes: &mut usize,
    ) -> Candidates {
        let moves = model.moves(place);
        if self.own_columns.is_empty() || moves.len() <= FEW_MOVES {
            return Candidates { range: 0..moves.len(), are_indexed: false, last: None };
        }
        let start = self.starts.get(&place).copied().unwrap_or_else(|| {
            let (start, bytes_before) = (self.index.len(), self.bytes());
            for (position, each) in (0..).zip(moves) {
                context.letter[model.trace] = each.state;
                self.index.push((hash_values(context, &self.own_columns), position));
            }
            self.index[start..].sort_unstable();
            self.starts.insert(place, start);
            *bytes += self.bytes() - bytes_before;
            start
        });
        let wanted = hash_values(context, &self.earlier_columns);
        let entries = &self.index[start..start + moves.len()];
        let first = entries.partition_point(|&(hash, _)| hash < wanted);
        let count = entries[first..].iter().take_while(|&&(hash, _)| hash == wanted).count();
        Candidates { range: start + first..start + first + count, are_indexed: true, last: None }
    }

    /// Takes the next candidate that passes the filters, and writes its state into the letter.
    #[inline]
    pub fn choose(
        &self,
        context: &mut Context,
        model: &Quotient,
        place: QuotientState,
        candidates: &mut Candidates,
    ) -> Option<QuotientMove> {
        let moves = model.moves(place);
        for entry in &mut candidates.range {
            let position =
                if candidates.are_indexed { self.index[entry].1 as usize } else { entry };
            let QuotientMove { state, label, .. } = moves[position];
            context.letter[model.trace] = state;
            // Moves that differ only in an input tend to lie together.
            let passes = match candidates.last {
                Some((last, passes)) if last == label => passes,
                _ => self.filters.iter().all(|&filter| context.holds(filter)),
            };
            candidates.last = Some((label, passes));
            if passes {
                return Some(moves[position]);
            }
        }
        None
    }

    fn bytes(&self) -> usize {
        list_bytes(&self.index) + map_bytes(&self.starts)
    }
}

impl Candidates {
    pub fn count(&self) -> usize {
        self.range.len()
    }
}
