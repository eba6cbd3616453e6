//! A model as one formula sees it.
//!
//! Bisimilar states have the same traces, so one of each class will do. And once a state has been
//! read, only its choice of successors matters: states with the same choice share a state of the
//! quotient, its *place*. That divides out the inputs of a model, which multiply only its states.

use crate::base::{Budgeted, Graph, Idx, SliceInterner, indices, set_of};
use crate::engine::automata::labels::{Labels, Partition, examples, refine};
use crate::engine::automata::{context::Context, formula::FormulaId, promises::Pending};
use crate::model::kripke::{Path, StateId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

indices! { pub struct QuotientState; }
/// Before the first state. No move leads here.
pub const BEFORE_START: QuotientState = QuotientState(0);

#[derive(Clone, Copy)]
pub struct QuotientMove {
    /// The state that is read.
    pub state: StateId,
    /// Two moves from one place read the same, to the formula, if they have the same label.
    pub label: u32,
    pub to: QuotientState,
    /// The fairness sets that the state misses.
    pub pending: Pending,
}

pub struct Quotient {
    pub trace: usize,
    pub partition: Rc<Partition>,
    moves: Graph<QuotientState, QuotientMove>,
}

impl Quotient {
    pub fn new(context: &mut Context, trace: usize, body: FormulaId) -> Budgeted<Self> {
        let Labels { at_start, later: mut labels } = context.labels(body, trace)?;
        let Context { domains, promises, budget, formulas, bisimulations, .. } = context;
        let domain = &domains[trace];
        for set in domain.fairness {
            refine(&mut labels, set.iter().map(|&member| u32::from(member)));
        }
        let partition = bisimulations.partition(domain, labels.clone(), budget)?;
        let Partition { classes, futures } = &*partition;

        // Every finite path goes on to a fair one, so a guarantee need not mind fairness.
        let minds_fairness = !formulas[body].class.guarantee;
        let fairness: Vec<_> = domain.fairness.iter().map(|_| promises.fresh()).collect();
        let into_class = examples(classes).into_iter().map(|state| {
            let missed = domain.missed_sets(state).filter(|_| minds_fairness);
            let pending = promises.set(missed.map(|set| fairness[set]));
            let label = labels[state as usize];
            QuotientMove { state, label, to: QuotientState(1 + futures[state as usize]), pending }
        });
        let into_class: Vec<_> = into_class.collect();

        let mut seen = FxHashSet::default();
        let mut moves = Graph::default();
        moves.push_state(
            (domain.initial.iter())
                .map(|&state| QuotientMove {
                    state,
                    label: at_start[state as usize],
                    ..into_class[classes[state as usize] as usize]
                })
                .filter(|first| seen.insert((first.label, first.to))),
        );
        for state in examples(futures) {
            let next =
                set_of(domain.graph.successors(state).iter().map(|&to| classes[to as usize]));
            moves.push_state(next.into_iter().map(|class| into_class[class as usize]));
        }
        budget.spend(classes.len() / 4 + moves.edge_count())?;
        Ok(Self { trace, partition, moves })
    }

    /// Merges the places that offer the same labels next. That keeps every trace, and may add some.
    pub fn coarsened(&self) -> Self {
        // No other place offers nothing, so the one before the start stays apart.
        let mut offers = SliceInterner::<u32, u32>::default();
        let merged = Vec::from_iter(self.moves.states().map(|place| {
            let labels = self.moves(place).iter().map(|it| it.label);
            QuotientState(offers.intern(&set_of(labels.filter(|_| place != BEFORE_START))))
        }));
        let (mut lists, mut seen) = (vec![Vec::new(); offers.count()], FxHashSet::default());
        for (place, from) in self.moves.states().zip(&merged) {
            for each in self.moves(place) {
                let to = merged[each.to.index()];
                if seen.insert((from.0, each.label, to)) {
                    lists[from.index()].push(QuotientMove { to, ..*each });
                }
            }
        }
        let mut moves = Graph::default();
        lists.into_iter().for_each(|list| moves.push_state(list));
        Self { trace: self.trace, partition: self.partition.clone(), moves }
    }

    pub fn move_count(&self) -> usize {
        self.moves.edge_count()
    }

    #[inline]
    pub fn moves(&self, place: QuotientState) -> &[QuotientMove] {
        self.moves.successors(place)
    }

    pub fn first_moves(&self) -> &[QuotientMove] {
        self.moves(BEFORE_START)
    }

    /// Whether there is no choice after the first move.
    pub fn is_forced(&self) -> bool {
        self.moves.states().skip(1).all(|place| self.moves(place).len() == 1)
    }

    /// The states read along the path that starts with this first move, if the model is forced.
    pub fn forced_lasso(&self, first: usize) -> Path {
        let (mut states, mut positions) = (Vec::new(), FxHashMap::default());
        let mut next = self.first_moves()[first];
        loop {
            states.push(next.state);
            if let Some(start) = positions.insert(next.to, states.len()) {
                return Path::lasso(states, start);
            }
            next = self.moves(next.to)[0];
        }
    }

    pub fn bytes(&self) -> usize {
        self.moves.bytes()
    }
}
