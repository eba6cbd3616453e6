//! The variables that the constraints of one query share.

use super::{Encoding, Instance, instance::Row};
use crate::base::{Idx, IndexVec};
use crate::engine::paper::model::{SlotModel, StateSlot, slot_name};
use crate::engine::sat::{Cnf, Literal};
use crate::evidence::VertexId;
use crate::logic::{Monitor, MonitorState};

pub struct Variables<'i> {
    pub instance: &'i Instance<'i>,
    pub model: &'i dyn SlotModel,
    /// For each fixed slot, whether it holds its state: `x₂=s2`. It can hold no other.
    pub is_filled: IndexVec<VertexId, Literal>,
    pub chosen: Vec<StateSlot>,
    /// For SIM_EA, whether the last slot jumps back to each.
    pub jumps_to: Vec<Literal>,
    /// By row, and then by chosen slot.
    pairs: Vec<PairVariables>,
}

struct PairVariables {
    related: Literal,
    continuations: Vec<(MonitorState, Literal)>,
}

impl<'i> Variables<'i> {
    pub(super) fn new(instance: &'i Instance, bound: usize, cnf: &mut Cnf) -> Self {
        let Instance { encoding, fixed, chosen: model, .. } = instance;
        let [fixed_letter, chosen_letter] =
            if *encoding == Encoding::SimAe { ['x', 'y'] } else { ['y', 'x'] };
        let fixed_name = |state: VertexId| slot_name(fixed_letter, state.index());
        let is_filled = |it| cnf.variable(|| format!("{}={}", fixed_name(it), fixed.names[it]));
        let is_filled = fixed.moves.states().map(is_filled).collect();
        let chosen =
            Vec::from_iter((0..bound).map(|it| model.new_slot(cnf, slot_name(chosen_letter, it))));
        let loop_starts = chosen.iter().filter(|_| *encoding == Encoding::SimEa);
        let jumps_to =
            loop_starts.map(|slot| cnf.variable(|| format!("loop({})", slot.name))).collect();

        let pair_name = |row: Row, slot: &StateSlot| {
            let fixed = fixed_name(row.state) + &row.monitor.suffix();
            let [x, y] = if *encoding == Encoding::SimAe {
                [&fixed, &slot.name]
            } else {
                [&slot.name, &fixed]
            };
            format!("({x},{y})")
        };
        let mut pairs = Vec::new();
        for row in instance.rows() {
            let steps = &instance.tests(row).next;
            for slot in &chosen {
                let related = cnf.variable(|| format!("T{}", pair_name(row, slot)));

                let continuation = |&(next, test): &(MonitorState, Option<_>)| {
                    let name = || format!("match{}{}", pair_name(row, slot), next.suffix());
                    (next, if test.is_none() { related } else { cnf.variable(name) })
                };
                let continuations = steps.iter().map(continuation).collect();
                pairs.push(PairVariables { related, continuations });
            }
        }
        Self { instance, model: &**model, is_filled, chosen, jumps_to, pairs }
    }

    /// T(x, y), for a fixed slot and the chosen slot with this index.
    pub fn related(&self, row: Row, slot: usize) -> Literal {
        self.pair(row, slot).related
    }

    /// For each state that the monitor may go on to, a literal that is true if the pair is related
    /// and leads there. For □Pred that is T(x, y) itself, except in a counterexample.
    pub fn continuations(&self, row: Row, slot: usize) -> &[(MonitorState, Literal)] {
        &self.pair(row, slot).continuations
    }

    /// The rows of the fixed side's initial states.
    pub fn initial_rows(&self) -> impl Iterator<Item = Row> {
        self.instance.fixed.initial.iter().map(|&state| Row { state, monitor: Monitor::START })
    }

    /// The rows that the fixed side can move to, if the monitor moves to `monitor`.
    pub fn next_rows(&self, from: Row, monitor: MonitorState) -> impl Iterator<Item = Row> {
        self.instance
            .fixed
            .moves
            .successors(from.state)
            .iter()
            .map(move |&state| Row { state, monitor })
    }

    fn pair(&self, row: Row, slot: usize) -> &PairVariables {
        &self.pairs[self.instance.index_of(row) * self.chosen.len() + slot]
    }
}
