//! Splits the possible targets of one step into regions in which the constraint holds.
//!
//! A region gives each variable a pair of bounds. The constraint is reduced under them, and what it
//! plainly demands narrows them, as unit propagation does in DPLL. When that stalls, one variable's
//! bounds are split: at a value that the constraint compares it with, or else in the middle. The
//! work so follows the shape of the solutions, not the size of the domains. A disjunction of
//! cubes, as interleaved processes give, is split into its cubes instead, whose regions may overlap.

use super::reduce::{Buffers, Residual};
use super::splitting::{Cube, pick_split, threshold};
use super::{bounds::Bounds, evaluator::Evaluator};
use crate::base::Idx;
use crate::model::smv::compile::{Program, SharedId, StepRelation, Term, TermId};

/// The tightest bounds on the options within `bounds`, if there are any.
pub fn tighten(options: &[i64], bounds: Bounds) -> Option<Bounds> {
    if options.is_empty() {
        return (bounds.low <= bounds.high).then_some(bounds);
    }
    let from = options.partition_point(|&option| option < bounds.low);
    let to = options.partition_point(|&option| option <= bounds.high);
    (from < to).then(|| Bounds { low: options[from], high: options[to - 1] })
}

/// A region that is still to be searched, with what is left of the constraint there.
struct PendingRegion {
    constraint: TermId,
    /// The sizes of the program when the branch was made. Later terms can be dropped
    /// when it is taken up.
    mark: (usize, usize),
}

#[derive(Default)]
pub struct Solver {
    /// The region at hand.
    pub bounds: Vec<Bounds>,
    /// The values that each variable may take before the constraint is asked: a sorted list, or, if
    /// that is empty, all integers within its bounds.
    pub options: Vec<Vec<i64>>,
    /// Whether this search may have found a target in more than one region.
    pub may_overlap: bool,
    branches: Vec<PendingRegion>,
    /// The regions of `branches`, end to end.
    saved: Vec<Bounds>,
    buffers: Buffers,
    /// The shared terms that this round of narrowing has been through.
    visited: Vec<SharedId>,
}

pub enum Found {
    /// The constraint has this value, true or a fault, all over [`Solver::bounds`].
    Region(i64),
    /// Nothing yet. The search pauses now and then, so that the budget can be checked.
    Nothing,
    Done,
}

/// Narrowing left a variable no value.
struct Conflict;

impl Solver {
    pub fn new(variable_count: usize) -> Self {
        let bounds = vec![Bounds::point(0); variable_count];
        Self { bounds, options: vec![Vec::new(); variable_count], ..Self::default() }
    }

    /// Starts a search of the region at hand.
    pub fn start(&mut self, program: &Program, constraint: TermId) {
        self.may_overlap = false;
        self.branches.clear();
        self.saved.clear();
        self.save(program, constraint);
    }

    pub fn bytes(&self) -> usize {
        self.saved.len() * size_of::<Bounds>()
    }

    /// Whether the constraint is false all over the region at hand, for a plain reason.
    pub fn refutes(&mut self, evaluator: &mut Evaluator, constraint: TermId) -> bool {
        matches!(self.buffers.reduce(evaluator, &self.bounds, constraint), Residual::Known(0))
    }

    pub fn advance(&mut self, evaluator: &mut Evaluator, step: &StepRelation) -> Found {
        let Some(PendingRegion { constraint, mark }) = self.branches.pop() else {
            return Found::Done;
        };
        evaluator.program.truncate(mark);
        let start = self.saved.len() - self.bounds.len();
        self.bounds.copy_from_slice(&self.saved[start..]);
        self.saved.truncate(start);
        match self.buffers.reduce(evaluator, &self.bounds, constraint) {
            Residual::Known(0) => {}
            Residual::Known(truth) => return Found::Region(truth),
            Residual::Open(residual, _) => {
                self.visited.clear();
                match self.narrow(&evaluator.program, residual, true) {
                    Ok(true) => self.save(&evaluator.program, residual),
                    Ok(false) => match self.cubes(&evaluator.program, residual) {
                        Some(cubes) => self.branch_on_cubes(&mut evaluator.program, &cubes),
                        None => self.split(evaluator, step, residual),
                    },
                    Err(Conflict) => {}
                }
            }
        }
        Found::Nothing
    }

    fn save(&mut self, program: &Program, constraint: TermId) {
        self.branches.push(PendingRegion { constraint, mark: program.mark() });
        self.saved.extend_from_slice(&self.bounds);
    }

    /// Applies what follows at once from `id` having this truth. Says whether any bounds moved.
    fn narrow(&mut self, program: &Program, id: TermId, truth: bool) -> Result<bool, Conflict> {
        let (slot, low, high) = match program.term(id) {
            Term::Not(operand) => return self.narrow(program, operand, !truth),
            Term::Shared(cell, inner) if !self.visited.contains(&cell) => {
                self.visited.push(cell);
                return self.narrow(program, inner, truth);
            }
            Term::Junction { decisive, operands } if decisive != truth => {
                let mut moved = false;
                for &operand in program.operands(operands) {
                    moved |= self.narrow(program, operand, truth)?;
                }
                return Ok(moved);
            }
            Term::Slot(slot) => (slot, i64::from(truth), i64::from(truth)),
            Term::Is(slot, value) if truth => (slot, value, value),
            Term::Is(slot, value) => match self.bounds[slot.index() - self.bounds.len()] {
                Bounds { low, high } if low == value => (slot, low + 1, high),
                Bounds { low, high } if high == value => (slot, low, high - 1),
                _ => return Ok(false),
            },
            term => match threshold(program, term) {
                Some((slot, first_above, holds_above)) if holds_above == truth => {
                    (slot, first_above, i64::MAX)
                }
                Some((slot, first_above, _)) => (slot, i64::MIN, first_above - 1),
                None => return Ok(false),
            },
        };
        let variable = slot.index() - self.bounds.len();
        let before = self.bounds[variable];
        let asked = Bounds { low: low.max(before.low), high: high.min(before.high) };
        self.bounds[variable] = tighten(&self.options[variable], asked).ok_or(Conflict)?;
        Ok(self.bounds[variable] != before)
    }

    /// The operands of a disjunction, if each fixes most open variables, and so little overlaps.
    fn cubes(&self, program: &Program, residual: TermId) -> Option<Vec<Cube>> {
        let Term::Junction { decisive: true, operands } = program.term(residual) else {
            return None;
        };
        let open = self.bounds.iter().filter(|bounds| !bounds.is_point()).count();
        let as_cube = |&id: &TermId| {
            Cube::of(program, id, 4 * self.bounds.len()).filter(|each| 2 * each.fixed > open)
        };
        program.operands(operands).iter().map(as_cube).collect()
    }

    fn branch_on_cubes(&mut self, program: &mut Program, cubes: &[Cube]) {
        self.may_overlap = true;
        let (whole, truth) = (self.bounds.clone(), program.constant(1));
        for each in cubes.iter().rev() {
            self.bounds.copy_from_slice(&whole);
            self.visited.clear();
            if self.narrow(program, each.id, true).is_ok() {
                self.save(program, if each.only_fixes { truth } else { each.id });
            }
        }
    }

    fn split(&mut self, evaluator: &mut Evaluator, step: &StepRelation, residual: TermId) {
        let (slot, mut pivot) = pick_split(&evaluator.program, residual);
        let mut variable = slot.index() - self.bounds.len();
        // An assigned variable is never guessed: what it reads is fixed first, and then it follows.
        while let Some(rule) = step.late_rule(variable) {
            if let Some(&read) = rule.reads.iter().find(|&&read| !self.bounds[read].is_point()) {
                (variable, pivot) = (read, None);
                continue;
            }
            for &read in &rule.reads {
                evaluator.slots[self.bounds.len() + read] = self.bounds[read].low;
            }
            evaluator.target_changed();
            let mut values = Vec::new();
            if evaluator.assigned(variable, rule, &mut values).is_ok() {
                let parts = Vec::from_iter(values.into_iter().rev().map(Bounds::point));
                return self.branch(&evaluator.program, residual, variable, &parts);
            }
            // The rule is at fault here. That is an error if the constraint has a solution at all.
            break;
        }
        let Bounds { low, high } = self.bounds[variable];
        let pivot = pivot.unwrap_or(low + (high.abs_diff(low) / 2) as i64);
        let parts = [(pivot + 1, high), (pivot, pivot), (low, pivot - 1)];
        let parts = parts.map(|(low, high)| Bounds { low, high });
        self.branch(&evaluator.program, residual, variable, &parts);
    }

    fn branch(&mut self, program: &Program, residual: TermId, variable: usize, parts: &[Bounds]) {
        let whole = self.bounds[variable];
        for part in parts {
            let part = Bounds { low: part.low.max(whole.low), high: part.high.min(whole.high) };
            if let Some(part) = tighten(&self.options[variable], part) {
                self.bounds[variable] = part;
                self.save(program, residual);
            }
        }
    }
}
