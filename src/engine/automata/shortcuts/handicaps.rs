//! Settles a formula with two or more alternations through one with fewer.
//!
//! The ∃ and the ∀ side choose their traces block by block. A side that wins under a handicap wins
//! without it. A block may have to choose earlier, before it has seen the other side's last one, since
//! `∃B. ∀A` implies `∀A. ∃B`. Or it may be held to lassos that are drawn at random. Either way two
//! blocks merge, which saves a complement and so an exponential. A loss proves nothing.

use crate::base::{Budget, Budgeted, Order};
use crate::engine::automata::decide::{Decided, decide_with};
use crate::engine::automata::{context::Context, search::Goal};
use crate::logic::{Expr, Node, Quantifier, Question};
use crate::model::kripke::{Kripke, Path};
use fastrand::Rng;

/// From the mildest to the harshest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Restriction {
    Free,
    Earlier,
    Lassos,
}

pub struct Handicap {
    /// 0 for the side of the outer block, and 1 for the other.
    side: usize,
    /// For the first two blocks of that side.
    restrictions: [Restriction; 2],
    /// The lassos with which it has lost.
    lost: Vec<Vec<Path>>,
}

/// None for a prefix with less than two alternations.
pub fn all(question: &Question) -> Vec<Handicap> {
    use Restriction::{Earlier, Free, Lassos};
    let (blocks, mut all) = (question.blocks().count(), Vec::new());
    for number in (2..18).rev().filter(|_| blocks > 2) {
        let side = number % 2;
        let restrictions = [number / 2 % 3, number / 6].map(|it| [Free, Earlier, Lassos][it]);
        if (side, restrictions[0]) != (0, Earlier) && (side + 2 < blocks || restrictions[1] == Free)
        {
            all.push(Handicap { side, restrictions, lost: Vec::new() });
        }
    }
    all
}

/// The verdict of the whole question, if a side wins under one of the context's handicaps. These
/// share the effort. Those that are sure to lose are forgotten.
pub fn decided(context: &mut Context, effort: u64) -> Budgeted<Option<Decided>> {
    let (mut untried, rng) = (std::mem::take(&mut context.handicaps), &mut Rng::with_seed(effort));
    let share = effort / untried.len().max(1) as u64;
    while let Some(mut handicap) = untried.pop() {
        match context.attempt(share, |it| handicap.win(it.question, rng, &it.budget))? {
            Some(None) => untried.retain(|other| !handicap.is_milder_than(other)),
            Some(won) => return Ok(won),
            None => context.handicaps.insert(0, handicap),
        }
    }
    Ok(None)
}

impl Handicap {
    fn is_milder_than(&self, other: &Self) -> bool {
        self.side == other.side && (0..2).all(|it| self.restrictions[it] <= other.restrictions[it])
    }

    /// With lassos to draw, it goes on until it wins or the budget ends.
    pub fn win(
        &mut self,
        question: &Question,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Budgeted<Option<Decided>> {
        let is_outer = self.side == 0;
        let holds = (question.outer_quantifier() == Quantifier::Exists) == is_outer;
        let needs_lassos = is_outer && self.restrictions[0] == Restriction::Free;
        let goal = if needs_lassos { Goal::ShortRun } else { Goal::AnyRun };
        loop {
            budget.spend(100 + self.lost.len())?;
            let (restricted, drawn) = self.restrict(question, rng, budget)?;
            if self.lost.contains(&drawn) {
                continue;
            }
            let decided =
                decide_with(&mut Context::new(&restricted, &drawn, budget), drawn.len(), goal)?;
            if decided.holds == holds {
                let mut lassos = decided.lassos.unwrap_or(drawn);
                lassos.truncate(question.outer_block().len());
                return Ok(Some(Decided { holds, lassos: is_outer.then_some(lassos) }));
            }
            if drawn.is_empty() {
                return Ok(None);
            }
            self.lost.push(drawn);
        }
    }

    /// The question under this handicap, and lassos for its first traces.
    fn restrict(
        &self,
        question: &Question,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Budgeted<(Question, Vec<Path>)> {
        // The traces are sorted by rank. Those with lassos have rank 0, and block `b` has `b + 2`.
        let (mut ranks, mut drawn, mut own_rank) = (Vec::new(), Vec::new(), 1);
        for (block, traces) in question.blocks().enumerate() {
            let is_own = block % 2 == self.side;
            let restriction = self.restrictions.get(block / 2).filter(|_| is_own).copied();
            let rank = match restriction {
                Some(Restriction::Lassos) => 0,
                Some(Restriction::Earlier) => own_rank,
                _ => block + 2,
            };
            if is_own && rank > 0 {
                own_rank = rank;
            }
            for trace in traces {
                ranks.push(rank);
                if rank == 0 {
                    drawn.push(random_lasso(&trace.model, rng, budget)?);
                }
            }
        }
        let mut order = Vec::from_iter(0..ranks.len());
        order.order_by_key(|&trace| ranks[trace]);
        let mut restricted = question.clone();
        for (new, &old) in order.iter().enumerate() {
            restricted.traces[new] = question.traces[old].clone();
        }
        renumber(&mut restricted.body, &order);
        Ok((restricted, drawn))
    }
}

fn renumber(expr: &mut Expr, order: &[usize]) {
    if let Node::Variable(slot) = &mut expr.node {
        slot.trace = order.iter().take_while(|&&old| old != slot.trace).count();
    }
    expr.children_mut().for_each(|child| renumber(child, order));
}

/// A random walk, which most often ends at the first fair loop that it closes.
fn random_lasso(model: &Kripke, rng: &mut Rng, budget: &Budget) -> Budgeted<Path> {
    let mut states = Vec::new();
    loop {
        budget.spend(1 + states.len())?;
        let moves = model.moves_from(states.last().copied());
        let next = moves[rng.u32(..moves.len() as u32) as usize];
        match states.iter().position(|&state| state == next) {
            Some(start) if rng.u32(..4) > 0 && model.is_fair(&states[start..]) => {
                return Ok(Path::lasso(states, start).tightened());
            }
            _ => states.push(next),
        }
    }
}
