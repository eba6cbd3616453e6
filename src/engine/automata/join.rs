//! Finds the moves of a block of traces that pass a guard, as a database joins tables.
//!
//! The traces choose in turn. An equality with a trace that has chosen already is looked up in an
//! index of the moves, and any other predicate is tested as soon as all its traces have chosen.

use super::{
    atoms::{Atom, ColumnId},
    context::Context,
    formula::{Formula, Shape},
    quotient::{Move, Place, Quotient},
    tables::{list_bytes, map_bytes},
};
use rustc_hash::{FxHashMap, FxHasher};
use std::{hash::Hasher, ops::Range};

/// So few moves are quicker to try than to look up.
const FEW_MOVES: usize = if cfg!(test) { 1 } else { 3 };

/// How one trace chooses under one guard.
#[derive(Default)]
pub struct Turn {
    own_columns: Vec<ColumnId>,
    /// What each of those must equal.
    earlier_columns: Vec<ColumnId>,
    filters: Vec<Formula>,
    /// For each place met so far, where its moves lie in `index`.
    starts: FxHashMap<Place, usize>,
    /// The hash of a move's values and its position among the place's moves, sorted by place.
    index: Vec<(u32, u32)>,
}

/// The moves that a trace has yet to try.
#[derive(Clone, Default)]
pub struct Candidates {
    range: Range<usize>,
    are_indexed: bool,
}

/// A turn for each of the traces, which choose in this order.
pub fn plan(context: &Context, traces: &[Quotient], guard: u32) -> Vec<Turn> {
    let mut turns: Vec<_> = traces.iter().map(|_| Turn::default()).collect();
    for predicate in context.guards.get(guard).iter().copied().map(Formula) {
        let facts = &context.formulas[predicate];
        let last = traces.iter().rposition(|each| facts.traces.contains(&each.trace));
        let turn = &mut turns[last.unwrap_or(0)];
        if let (Some(last), Shape::Literal(atom, true)) = (last, &facts.shape)
            && let Atom::Same(left, right) = context.atoms.atoms[*atom]
        {
            let is_own = context.atoms.columns[left].trace == traces[last].trace;
            turn.own_columns.push(if is_own { left } else { right });
            turn.earlier_columns.push(if is_own { right } else { left });
        }
        turn.filters.push(predicate);
    }
    turns
}

fn hash_values(context: &Context, columns: &[ColumnId]) -> u32 {
    let mut hasher = FxHasher::default();
    for &column in columns {
        hasher.write_u32(context.atoms.read(column, &context.letter));
    }
    hasher.finish() as u32
}

impl Turn {
    /// Adds to `bytes` what the index grows by.
    pub fn candidates(
        &mut self,
        context: &mut Context,
        model: &Quotient,
        place: Place,
        bytes: &mut usize,
    ) -> Candidates {
        let moves = model.moves(place);
        if self.own_columns.is_empty() || moves.len() <= FEW_MOVES {
            return Candidates { range: 0..moves.len(), are_indexed: false };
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
        Candidates { range: start + first..start + first + count, are_indexed: true }
    }

    /// Takes the next candidate that passes the filters, and writes its state into the letter.
    #[inline]
    pub fn choose(
        &self,
        context: &mut Context,
        model: &Quotient,
        place: Place,
        candidates: &mut Candidates,
    ) -> Option<Move> {
        let moves = model.moves(place);
        for entry in &mut candidates.range {
            let position =
                if candidates.are_indexed { self.index[entry].1 as usize } else { entry };
            context.letter[model.trace] = moves[position].state;
            if self.filters.iter().all(|&filter| context.holds(filter)) {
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
