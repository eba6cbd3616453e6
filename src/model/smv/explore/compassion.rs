//! Turns compassion ("if `request` again and again, then `grant` again and again") into plain
//! fairness sets, which are all that the techniques know.
//!
//! A path ends up in one strongly connected *zone* for good. Demanding `grant` of every path in a
//! zone where `request` occurs is a fairness set, but it loses the paths that avoid both. Those end
//! up in a smaller zone, a component of what is left without those states. So each smaller zone is
//! copied, with its own demands, and a path may enter a copy at any time, never to leave it. The
//! traces are exactly the compassionate ones. The splitting into zones is the usual test of a
//! Streett automaton for emptiness, kept up past the first fair zone.

use crate::base::limits::{MODEL_STATES, MODEL_TRANSITIONS};
use crate::base::{Budget, Diagnostic, Graph, Order, SliceInterner, Span, components};
use crate::model::kripke::StateId;
use crate::model::smv::syntax::SmvResult;
use crate::model::text::past_limit;

/// A graph with the sets that its fair paths visit again and again.
pub struct FairGraph {
    pub graph: Graph,
    pub initial: Vec<StateId>,
    pub fairness: Vec<Vec<bool>>,
    /// For each state, the listed state whose values it has.
    pub originals: Vec<StateId>,
    /// For each state, the number of the copy that it lies in, or 0.
    pub copy_numbers: Vec<u32>,
}

/// For each state, whether it requests, and whether it grants.
pub type Compassion = [Vec<bool>; 2];

/// Whether a path in the zone could request without being granted.
fn is_at_stake([request, grant]: &Compassion, zone: &[StateId]) -> bool {
    zone.iter().any(|&state| request[state as usize] && !grant[state as usize])
}

fn meets(set: &[bool], zone: &[StateId]) -> bool {
    zone.iter().any(|&state| set[state as usize])
}

impl FairGraph {
    pub fn with_compassion(
        self,
        pairs: &[Compassion],
        budget: &Budget,
        span: Span,
    ) -> SmvResult<Self> {
        let whole = self.zones_among(&self.originals);
        let smaller = self.smaller_zones(&whole, pairs, budget, span)?;
        let (mut originals, count) = (self.originals.clone(), self.originals.len());
        originals.extend(smaller.iter().flatten());
        let copies =
            originals.iter().zip(0..).skip(count).map(|(&original, copy)| (original, copy));
        let copies: Graph = Graph::from_edges(count, copies);
        let with_copies = |states: &[StateId]| {
            let entered = states.iter().flat_map(|&state| copies.successors(state));
            Vec::from_iter(states.iter().chain(entered).copied())
        };
        let mut graph = Graph::default();
        let mut add_state = |successors: Vec<StateId>| {
            graph.push_state(successors);
            match graph.edge_count() {
                ..=MODEL_TRANSITIONS => Ok(()),
                _ => Err(past_limit(span, MODEL_TRANSITIONS, "transitions")),
            }
        };
        self.graph
            .states()
            .try_for_each(|state| add_state(with_copies(self.graph.successors(state))))?;
        let mut first = count;
        for zone in &smaller {
            let copy = |to| zone.binary_search(to).ok().map(|place| (first + place) as StateId);
            for &state in zone {
                add_state(self.graph.successors(state).iter().filter_map(copy).collect())?;
            }
            first += zone.len();
        }
        let copied = |set: &Vec<bool>| originals.iter().map(|&state| set[state as usize]).collect();
        let mut fairness: Vec<Vec<bool>> = self.fairness.iter().map(copied).collect();
        for pair @ [_, grant] in pairs {
            let mut is_met = vec![true; count];
            for zone in whole.iter().filter(|zone| is_at_stake(pair, zone)) {
                zone.iter().for_each(|&state| is_met[state as usize] = grant[state as usize]);
            }
            for zone in &smaller {
                let is_safe = !is_at_stake(pair, zone);
                is_met.extend(zone.iter().map(|&state| is_safe || grant[state as usize]));
            }
            fairness.push(is_met);
        }
        let mut copy_numbers = self.copy_numbers;
        (1..)
            .zip(&smaller)
            .for_each(|(number, zone)| copy_numbers.extend(zone.iter().map(|_| number)));
        Ok(Self { graph, initial: with_copies(&self.initial), fairness, originals, copy_numbers })
    }

    /// Those that have a path which meets all their demands.
    fn smaller_zones(
        &self,
        whole: &[Vec<StateId>],
        pairs: &[Compassion],
        budget: &Budget,
        span: Span,
    ) -> SmvResult<Vec<Vec<StateId>>> {
        let mut zones = SliceInterner::<u32, StateId>::default();
        whole.iter().for_each(|zone| _ = zones.intern(zone));
        let (mut fair, mut states, mut done) = (Vec::new(), self.originals.len(), 0);
        while done < zones.count() {
            let zone = zones[done as u32].to_vec();
            let mut at_stake = Vec::from_iter(pairs.iter().filter(|pair| is_at_stake(pair, &zone)));
            // No fair path here requests what is never granted, so one split finds them all.
            if let Some(&hopeless) = at_stake.iter().find(|[_, grant]| !meets(grant, &zone)) {
                at_stake = vec![hopeless];
            } else if done >= whole.len() {
                states += zone.len();
                fair.push(zone.clone());
            }
            if states > MODEL_STATES {
                return Err(past_limit(span, MODEL_STATES, "states")
                    .with_help("each `COMPASSION` makes copies of some states"));
            }
            for [request, grant] in at_stake {
                (budget.tick("working out the model's compassion", states, 2 * zones.bytes()))
                    .map_err(|exhausted| Diagnostic::exhausted(span, exhausted))?;
                let is_quiet =
                    |&state: &StateId| !request[state as usize] && !grant[state as usize];
                let quiet = Vec::from_iter(zone.iter().copied().filter(is_quiet));
                self.zones_among(&quiet).iter().for_each(|smaller| _ = zones.intern(smaller));
            }
            done += 1;
        }
        Ok(fair)
    }

    /// The components of the graph on these sorted states that have a fair cycle. Each is sorted.
    fn zones_among(&self, states: &[StateId]) -> Vec<Vec<StateId>> {
        let mut inner = Graph::<u32>::default();
        for &state in states {
            let places =
                self.graph.successors(state).iter().filter_map(|to| states.binary_search(to).ok());
            inner.push_state(places.map(|place| place as u32));
        }
        let numbers = components(states.len(), |place| inner.successors(place).iter().copied());
        let mut places = Vec::from_iter(inner.states());
        places.order_by_key(|&place| numbers[place as usize]);
        (places.chunk_by(|&a, &b| numbers[a as usize] == numbers[b as usize]))
            .filter(|members| {
                members.len() > 1 || inner.successors(members[0]).contains(&members[0])
            })
            .map(|members| Vec::from_iter(members.iter().map(|&place| states[place as usize])))
            .filter(|zone| self.fairness.iter().all(|set| meets(set, zone)))
            .collect()
    }
}
