//! Follows all that the inner block can do along given moves of the outer one, for a safety body.

use super::script::Stage;
use crate::{
    logic::{Monitor, Question, Trace},
    model::kripke::StateId,
};

/// One state for each trace of a block.
pub type Tuple = Vec<StateId>;

const MOST_MOVES: usize = 50_000;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cloud {
    /// Tuples of the inner block, each with the state of the body's monitor. Sorted.
    pub alive: Vec<(Tuple, u32)>,
    /// Those that break the body at this step.
    pub failed: Vec<Tuple>,
}

/// The tuples that a block can go to from `from`, or start in. `None` if there are too many.
pub fn moves(block: &[Trace], from: Option<&[StateId]>) -> Option<Vec<Tuple>> {
    let mut tuples = vec![Tuple::new()];
    for (index, trace) in block.iter().enumerate() {
        let options =
            from.map_or(&trace.model.initial[..], |from| trace.model.successors(from[index]));
        if tuples.len().saturating_mul(options.len()) > MOST_MOVES {
            return None;
        }
        let extended =
            |tuple: Tuple| options.iter().map(move |&state| [&tuple[..], &[state]].concat());
        tuples = tuples.into_iter().flat_map(extended).collect();
    }
    Some(tuples)
}

pub struct Referee<'a> {
    pub question: &'a Question,
    pub outer: &'a [Trace],
    pub inner: &'a [Trace],
    monitor: Monitor,
    allowance: usize,
}

impl<'a> Referee<'a> {
    /// `None` unless the body is a safety formula.
    pub fn new(&Stage { question, effort, .. }: &Stage<'a>) -> Option<Self> {
        let (outer, inner) = question.traces.split_at(question.outer_block().len());
        let monitor = Monitor::new(question)?;
        Some(Self { question, outer, inner, monitor, allowance: effort as usize })
    }

    /// The cloud after the outer block goes to `outer`. `None` once the allowance is spent.
    pub fn advance(&mut self, before: Option<&Cloud>, outer: &[StateId]) -> Option<Cloud> {
        let sources: Vec<(Option<&[StateId]>, u32)> = match before {
            Some(cloud) => {
                cloud.alive.iter().map(|(tuple, state)| (Some(&tuple[..]), *state)).collect()
            }
            None => vec![(None, self.monitor.start())],
        };
        let mut cloud = Cloud::default();
        let mut world = outer.to_vec();
        for (inner, state) in self.arrivals(sources)? {
            world.truncate(outer.len());
            world.extend(&inner);
            match self.monitor.step(self.question, state, &world) {
                Some(next) => cloud.alive.push((inner, next)),
                None => cloud.failed.push(inner),
            }
        }
        cloud.alive.sort();
        cloud.alive.dedup();
        cloud.failed.sort();
        cloud.failed.dedup();
        Some(cloud)
    }

    /// Where the inner block can go from these tuples, each with its monitor's state.
    fn arrivals(&mut self, sources: Vec<(Option<&[StateId]>, u32)>) -> Option<Vec<(Tuple, u32)>> {
        if let [trace] = self.inner {
            // A large cloud arrives at most states several times, so repeats go before tuples are made.
            let mut packed: Vec<u64> = Vec::new();
            for (from, state) in sources {
                let next =
                    from.map_or(&trace.model.initial[..], |from| trace.model.successors(from[0]));
                self.allowance = self.allowance.checked_sub(next.len().div_ceil(4))?;
                packed.extend(next.iter().map(|&next| u64::from(next) << 32 | u64::from(state)));
            }
            packed.sort_unstable();
            packed.dedup();
            self.allowance = self.allowance.checked_sub(packed.len())?;
            return Some(
                packed.into_iter().map(|each| (vec![(each >> 32) as u32], each as u32)).collect(),
            );
        }
        let mut arrivals = Vec::new();
        for (from, state) in sources {
            let next = moves(self.inner, from)?;
            self.allowance = self.allowance.checked_sub(next.len())?;
            arrivals.extend(next.into_iter().map(|inner| (inner, state)));
        }
        Some(arrivals)
    }
}

impl Cloud {
    pub fn of(candidate: (Tuple, u32)) -> Self {
        Self { alive: vec![candidate], failed: Vec::new() }
    }

    pub fn tuples(&self) -> impl Iterator<Item = &Tuple> {
        self.alive.iter().map(|(tuple, _)| tuple).chain(&self.failed)
    }
}
