//! Simulation as a safety game.
//!
//! A position is a pair: a vertex of P's product with its prophecy, and a state of Q that suits it.
//! Each move of P makes a demand, whose replies are the moves of Q that suit that move. The pairs
//! from which the defender wins are the greatest simulation.

use crate::base::{Account, Budget, Budgeted, Idx, IndexVec, Interner};
use crate::engine::games::{Arena, Demand, Position, Rules, SafetyGame};
use crate::engine::safety::{InnerState, ProphecyProduct, SafetyProblem};
use crate::evidence::{PairId, RelatedPair, Simulation, VertexId};
use crate::model::kripke::TupleId;
use fixedbitset::FixedBitSet;

const STEP: &str = "pairing states for a simulation";

pub struct SimulationGame {
    pub pairs: PairTables,
    pub game: SafetyGame,
}

pub struct PairTables {
    pub outer: ProphecyProduct,
    /// With the monitor's state after it has read the pair.
    positions: Interner<Position, (VertexId, InnerState)>,
    /// The vertex that P moves to, and the state that must follow.
    demands: Interner<Demand, (VertexId, InnerState)>,
    scratch_replies: Vec<InnerState>,
    scratch_demands: Vec<Demand>,
    account: Account,
}

impl SimulationGame {
    /// Searches until it is known whether there is a simulation.
    pub fn new(
        problem: &mut SafetyProblem,
        outer: ProphecyProduct,
        budget: &Budget,
    ) -> Budgeted<Self> {
        let positions = Interner::starting_with([(VertexId(0), InnerState::START)]);
        let (demands, scratch_replies, scratch_demands) = Default::default();
        let account = budget.open(STEP);
        let mut pairs =
            PairTables { outer, positions, demands, scratch_replies, scratch_demands, account };
        let game = SafetyGame::solve(&mut (&mut pairs, problem), budget.open(STEP), budget)?;
        Ok(Self { pairs, game })
    }

    pub fn has_simulation(&self) -> bool {
        self.game.is_won()
    }

    /// See [`SafetyGame::try_all_replies`].
    pub fn try_all_replies(
        &mut self,
        problem: &mut SafetyProblem,
        most_pairs: usize,
        budget: &Budget,
    ) -> Budgeted<bool> {
        self.game.try_all_replies(&mut (&mut self.pairs, problem), most_pairs, budget)
    }

    /// The pairs that have been met.
    pub fn all_pairs(&self) -> impl ExactSizeIterator<Item = Position> + use<> {
        self.game.arena.positions().skip(1)
    }

    /// The winning pairs that play can reach through winning pairs.
    pub fn winning_pairs(&self) -> Vec<Position> {
        self.game.reach(|_| true)
    }

    #[inline]
    pub fn vertex(&self, pair: Position) -> VertexId {
        self.pairs.positions[pair].0
    }

    #[inline]
    pub fn inner_state(&self, pair: Position) -> TupleId {
        self.pairs.positions[pair].1.state
    }

    /// For people to read: `s1,q2`.
    pub fn pair_name(&self, problem: &SafetyProblem, pair: Position) -> String {
        let (vertex, inner) = self.pairs.positions[pair];
        format!("{},{}", self.pairs.outer.vertex_name(problem, vertex), problem.inner_name(inner))
    }

    /// One reply to each demand that play can come to: the pairs, and for each demand an index into
    /// them. It chooses among the winning pairs that are allowed, and keeps to pairs and states that
    /// it has used where it can.
    pub fn strategy(
        &self,
        is_allowed: impl Fn(Position) -> bool,
    ) -> (Vec<Position>, IndexVec<Demand, Option<PairId>>) {
        let mut answers = IndexVec::from(vec![None; self.pairs.demands.count()]);
        let mut ids = IndexVec::from(vec![None; self.pairs.positions.count()]);
        let mut used = FixedBitSet::new();
        let pairs = self.game.arena.walk(|demand, reached| {
            let novelty = |&pair: &Position| {
                (ids[pair].is_none(), !used.contains(self.inner_state(pair).index()))
            };
            let replies = self.game.winning_replies(demand).filter(|&pair| is_allowed(pair));
            let Some(pair) = replies.min_by_key(novelty) else { return };
            used.grow_and_insert(self.inner_state(pair).index());
            answers[demand] = Some(*ids[pair].get_or_insert_with(|| {
                reached.push(pair);
                PairId::new(reached.len() - 1)
            }));
        });
        (pairs, answers)
    }

    /// That strategy, as evidence.
    pub fn simulation(
        &self,
        problem: &SafetyProblem,
        is_allowed: impl Fn(Position) -> bool,
    ) -> Simulation {
        let (pairs, answers) = self.strategy(is_allowed);
        // A demand with no allowed reply leaves a gap, which the checker refuses.
        let replies = |pair| {
            let demands = self.game.arena.demands.successors(pair).iter();
            demands.filter_map(|&demand| answers[demand]).collect()
        };
        let related = |pair| RelatedPair {
            vertex: self.vertex(pair),
            states: problem.inner.product.tuple(self.inner_state(pair)).to_vec(),
            replies: replies(pair),
        };
        let (outer, openings) =
            (self.pairs.outer.to_graph(problem.question), replies(Arena::START));
        Simulation { outer, pairs: pairs.into_iter().map(related).collect(), openings }
    }
}

impl Rules for (&mut PairTables, &mut SafetyProblem<'_>) {
    fn expand(&mut self, at: Position, arena: &mut Arena, budget: &Budget) -> Budgeted<()> {
        let (
            PairTables { outer, positions, demands, scratch_replies, scratch_demands, account },
            problem,
        ) = self;
        let (vertex, from) = positions[at];
        let moves =
            if at == Arena::START { &outer.initial } else { outer.moves.successors(vertex) };
        scratch_demands.clear();
        for &next in moves {
            let demand = demands.intern((next, from));
            if arena.is_new(demand) {
                problem.add_replies(from, outer.states[next], scratch_replies, budget)?;
                budget.charge(2 * scratch_replies.len());
                arena.add_demand(
                    scratch_replies.drain(..).map(|reply| positions.intern((next, reply))),
                );
                account
                    .record(positions.count(), outer.bytes() + positions.bytes() + demands.bytes());
            }
            budget.spend(2)?;
            scratch_demands.push(demand);
            // The pair is lost already, so its other demands do not matter.
            if arena.replies().successors(demand).is_empty() {
                break;
            }
        }
        arena.demands.expand(at, scratch_demands);
        Ok(())
    }

    #[inline]
    fn group(&self, pair: Position) -> usize {
        self.0.positions[pair].1.state.index()
    }
}
