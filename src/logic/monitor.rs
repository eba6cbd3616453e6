//! A deterministic monitor for a safety body, built only as far as it is run.
//!
//! A state is what the traces still owe: a combination of subformulas that must hold from the next
//! step on. A step rewrites each by the expansion laws of LTL, such as `G f = f & X G f`, and puts in
//! the truth of the predicates (formula progression; Bacchus and Kabanza, 2000). Traces satisfy a
//! safety formula exactly if what they owe never becomes false. So the body turns into the paper's
//! □Pred, with the monitor's state as one more component.

use super::{
    ChainOp, Question,
    obligations::{Diagram, FALSE, Obligations, TRUE},
    safety::{Part, PartId, SafetyFormula},
};
use crate::{
    base::budget::{Budget, Exhausted},
    model::kripke::StateId,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// Recursion over a diagram goes this deep at most, which the browser's stack can take.
pub const MOST_TEMPORAL_PARTS: usize = 500;
/// No transition leads to the first node of the decision trees, so it marks a missing one.
const MISSING: u32 = 0;

/// States are numbered as they are met, so numbers from two monitors cannot be compared.
#[derive(Clone, Debug)]
pub struct Monitor {
    formula: SafetyFormula,
    obligations: Obligations,
    states: Vec<State>,
    numbers: FxHashMap<Diagram, u32>,
    /// The steps taken so far. A state's tree branches on each predicate that it reads, in turn.
    /// A leaf holds what is owed next, and the number of that state.
    trees: Vec<[u32; 2]>,
}

#[derive(Clone, Debug)]
struct State {
    owed: Diagram,
    reads: Vec<usize>,
    tree: u32,
}

impl Monitor {
    /// `None` unless the body is a safety formula, with at most [`MOST_TEMPORAL_PARTS`].
    pub fn new(question: &Question) -> Option<Self> {
        let formula = SafetyFormula::new(&question.body)?;
        let is_temporal =
            |&id: &PartId| !matches!(formula.part(id), Part::Predicate(..) | Part::Chain(..));
        let used = formula.parts_under(&[formula.root], true);
        if used.into_iter().filter(is_temporal).count() > MOST_TEMPORAL_PARTS {
            return None;
        }
        let mut obligations = Obligations::default();
        let owed = obligations.single(formula.root);
        let (states, numbers) = Default::default();
        let mut monitor = Self { formula, obligations, states, numbers, trees: Vec::new() };
        monitor.number(owed);
        Some(monitor)
    }

    pub fn start(&self) -> u32 {
        0
    }

    /// The state after a step in which trace `i` stands on `states[i]`. `None`: violated now.
    pub fn step(&mut self, question: &Question, state: u32, states: &[StateId]) -> Option<u32> {
        self.step_by(state, |formula, index| question.holds_in(&formula.predicates[index], states))
    }

    /// Whether nothing is owed any more, so that every continuation satisfies the body.
    #[inline]
    pub fn is_satisfied(&self, state: u32) -> bool {
        self.states[state as usize].owed == TRUE
    }

    /// How many states have been met.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// Fails if the monitor has outgrown the budget. Its steps may have been wrong since.
    pub fn ensure_within(&self, budget: &Budget) -> Result<(), Exhausted> {
        budget.ensure_room("building the monitor of the body", self.state_count(), self.bytes())
    }

    pub fn bytes(&self) -> usize {
        self.obligations.bytes() + self.states.len() * 96 + self.trees.len() * 8
    }

    pub fn formula(&self) -> &SafetyFormula {
        &self.formula
    }

    /// Like [`Self::step`], with the truth of each predicate given by its index.
    #[inline]
    pub fn step_by(
        &mut self,
        state: u32,
        holds: impl Fn(&SafetyFormula, usize) -> bool,
    ) -> Option<u32> {
        let State { reads, tree, .. } = &self.states[state as usize];
        let mut node = *tree;
        for &predicate in reads {
            node = self.trees[node as usize][usize::from(holds(&self.formula, predicate))];
            if node == MISSING {
                node = self.learn_step(state, &holds);
                break;
            }
        }
        let [owed, next] = self.trees[node as usize];
        (owed != FALSE).then_some(next)
    }

    /// Adds the branch of the state's tree that these truths take, and returns its leaf.
    #[cold]
    fn learn_step(&mut self, state: u32, holds: &dyn Fn(&SafetyFormula, usize) -> bool) -> u32 {
        let State { owed, reads, tree } = self.states[state as usize].clone();
        let mut truths = vec![false; self.formula.predicates.len()];
        let mut node = tree as usize;
        for predicate in reads {
            truths[predicate] = holds(&self.formula, predicate);
            let side = usize::from(truths[predicate]);
            if self.trees[node][side] == MISSING {
                self.trees[node][side] = self.trees.len() as u32;
                self.trees.push([MISSING; 2]);
            }
            node = self.trees[node][side] as usize;
        }
        let expansions = self.expand_parts(&self.due_parts(owed), &truths);
        let owed = self.substitute(owed, &expansions, &mut FxHashMap::default());
        self.trees[node] = [owed, if owed == FALSE { 0 } else { self.number(owed) }];
        node as u32
    }

    /// For each of the `due` parts, what it leaves owing after a step with these truths.
    fn expand_parts(&mut self, due: &[PartId], truths: &[bool]) -> Vec<Diagram> {
        let obligations = &mut self.obligations;
        let mut expansions = vec![FALSE; self.formula.parts.len()];
        for &id in due {
            let expansion_of = |operand: PartId| expansions[operand as usize];
            let mut keep = |kept| {
                let again = obligations.single(id);
                obligations.combine(ChainOp::And, expansion_of(kept), again)
            };
            expansions[id as usize] = match *self.formula.part(id) {
                Part::Predicate(index, truth) if truths[index] == truth => TRUE,
                Part::Predicate(..) => FALSE,
                Part::Always(kept) => keep(kept),
                Part::WeakUntil(kept, goal) => {
                    let kept = keep(kept);
                    obligations.combine(ChainOp::Or, expansion_of(goal), kept)
                }
                Part::Next(operand) => obligations.single(operand),
                Part::Chain(op, ref operands) => {
                    operands.iter().fold(Obligations::neutral(op), |so_far, &operand| {
                        obligations.combine(op, so_far, expansion_of(operand))
                    })
                }
            };
        }
        expansions
    }

    fn substitute(
        &mut self,
        owed: Diagram,
        expansions: &[Diagram],
        done: &mut FxHashMap<Diagram, Diagram>,
    ) -> Diagram {
        let Some(branch) = self.obligations.branch(owed) else { return owed };
        if let Some(&result) = done.get(&owed) {
            return result;
        }
        let without = self.substitute(branch.without, expansions, done);
        let with = self.substitute(branch.with, expansions, done);
        let with = self.obligations.combine(ChainOp::And, expansions[branch.part as usize], with);
        let result = self.obligations.combine(ChainOp::Or, without, with);
        done.insert(owed, result);
        result
    }

    fn number(&mut self, owed: Diagram) -> u32 {
        if let Some(&number) = self.numbers.get(&owed) {
            return number;
        }
        let number = self.states.len() as u32;
        let predicate = |id| match self.formula.part(id) {
            Part::Predicate(index, _) => Some(*index),
            _ => None,
        };
        let mut reads: Vec<_> = self.due_parts(owed).into_iter().filter_map(predicate).collect();
        reads.sort_unstable();
        reads.dedup();
        if reads.is_empty() {
            // A tree must branch once for a step to be found missing.
            reads.push(0);
        }
        self.numbers.insert(owed, number);
        self.states.push(State { owed, reads, tree: self.trees.len() as u32 });
        self.trees.push([MISSING; 2]);
        number
    }

    /// The parts that bear on `owed` in the present step, in order.
    fn due_parts(&self, owed: Diagram) -> Vec<PartId> {
        let (mut pending, mut seen, mut parts) = (vec![owed], FxHashSet::default(), Vec::new());
        while let Some(diagram) = pending.pop() {
            if let Some(branch) = self.obligations.branch(diagram).filter(|_| seen.insert(diagram))
            {
                parts.push(branch.part);
                pending.extend([branch.without, branch.with]);
            }
        }
        self.formula.parts_under(&parts, false)
    }
}
