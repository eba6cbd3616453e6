//! The monitor itself, built only as far as it is run.
//!
//! A state is a combination of subformulas that must hold from the next step on. A step rewrites
//! each by the expansion laws of LTL, such as `G f = f & X G f`, and puts in the truth of the
//! predicates (formula progression; Bacchus and Kabanza, 2000). Traces satisfy a safety formula
//! exactly if that combination never becomes false.

use super::formula::{PartId, PredicateId, SafetyFormula, SafetyPart};
use super::obligations::{Diagram, FALSE, Obligations, STEP, TRUE};
use crate::base::{Budget, Budgeted, IndexVec, Interner, indices, list_bytes, set_of};
use crate::logic::{ChainOp, Expr};
use rustc_hash::{FxHashMap, FxHashSet};

/// Recursion over a diagram goes this deep at most, which the browser's stack can take.
const MOST_TEMPORAL_PARTS: usize = 500;

indices! {
    /// States are numbered as they are met, so numbers from two monitors cannot be compared.
    pub struct MonitorState;
    struct TreeNodeId;
}

impl MonitorState {
    /// What follows a state's name for people to read: `·m1`, or nothing at the start.
    pub fn suffix(self) -> String {
        if self == Monitor::START { String::new() } else { format!("·m{}", self.0) }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Monitor {
    pub formula: SafetyFormula,
    obligations: Obligations,
    states: Interner<MonitorState, Diagram>,
    /// The steps taken so far, as a decision tree for each state: the predicates that it branches
    /// on in turn, and its root.
    trees: IndexVec<MonitorState, (Vec<PredicateId>, TreeNodeId)>,
    nodes: IndexVec<TreeNodeId, TreeNode>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum TreeNode {
    /// No step has come this way.
    Unknown,
    /// For a predicate that is false, and for one that is true.
    Branch([TreeNodeId; 2]),
    /// The next state, or `None` for a violation.
    Leaf(Option<MonitorState>),
}

impl Monitor {
    pub const START: MonitorState = MonitorState(0);

    /// The error says what a monitor needs, and reads on from "needs".
    pub fn new(body: &Expr) -> Result<Self, String> {
        let formula = SafetyFormula::new(body)
            .ok_or("a safety body, with no F or U once negations are pushed inward")?;
        let is_temporal = |&id: &PartId| {
            !matches!(formula.parts[id], SafetyPart::Predicate(..) | SafetyPart::Chain(..))
        };
        let used = formula.parts_under(&[formula.root], true);
        if used.into_iter().filter(is_temporal).count() > MOST_TEMPORAL_PARTS {
            return Err(format!(
                "a body with at most {MOST_TEMPORAL_PARTS} distinct temporal subformulas"
            ));
        }
        let mut obligations = Obligations::new();
        let whole = obligations.single(formula.root);
        let (states, trees, nodes) = Default::default();
        let mut monitor = Self { formula, obligations, states, trees, nodes };
        monitor.state_of(whole);
        Ok(monitor)
    }

    /// The state after a step in which the predicates have the truths that `holds` gives.
    /// `None` if the body is violated now.
    #[inline]
    pub fn step(
        &mut self,
        state: MonitorState,
        holds: impl Fn(&SafetyFormula, PredicateId) -> bool,
        budget: &Budget,
    ) -> Budgeted<Option<MonitorState>> {
        let (predicates, root) = &self.trees[state];
        let mut node = self.nodes[*root];
        for &predicate in predicates {
            let TreeNode::Branch(children) = node else { break };
            node = self.nodes[children[usize::from(holds(&self.formula, predicate))]];
        }
        match node {
            TreeNode::Leaf(next) => Ok(next),
            _ => self.learn_step(state, &holds, budget),
        }
    }

    /// Whether no obligation is left, so that every continuation satisfies the body.
    #[inline]
    pub fn is_satisfied(&self, state: MonitorState) -> bool {
        self.states[state] == TRUE
    }

    /// How many states have been met.
    pub fn state_count(&self) -> usize {
        self.states.count()
    }

    pub fn bytes(&self) -> usize {
        self.obligations.bytes() + self.state_count() * 96 + list_bytes(&self.nodes)
    }

    /// The leaf is written last, so a step that the budget ends leaves no wrong one.
    #[cold]
    fn learn_step(
        &mut self,
        state: MonitorState,
        holds: &dyn Fn(&SafetyFormula, PredicateId) -> bool,
        budget: &Budget,
    ) -> Budgeted<Option<MonitorState>> {
        budget.charge(32 + self.formula.parts.count());
        budget.tick(STEP, self.state_count(), self.bytes())?;
        let (predicates, mut node) = self.trees[state].clone();
        let mut truths = IndexVec::from(vec![false; self.formula.predicates.len()]);
        for predicate in predicates {
            truths[predicate] = holds(&self.formula, predicate);
            let children = match self.nodes[node] {
                TreeNode::Branch(children) => children,
                _ => [(); 2].map(|()| self.nodes.add(TreeNode::Unknown)),
            };
            self.nodes[node] = TreeNode::Branch(children);
            node = children[usize::from(truths[predicate])];
        }
        let now = self.states[state];
        let expansions = self.expand_parts(&self.due_parts(now), &truths, budget)?;
        let later = self.substitute(now, &expansions, &mut FxHashMap::default(), budget)?;
        let next = (later != FALSE).then(|| self.state_of(later));
        self.nodes[node] = TreeNode::Leaf(next);
        Ok(next)
    }

    /// For each of the `due` parts, the obligations that it leaves after a step with these truths.
    fn expand_parts(
        &mut self,
        due: &[PartId],
        truths: &IndexVec<PredicateId, bool>,
        budget: &Budget,
    ) -> Budgeted<IndexVec<PartId, Diagram>> {
        let obligations = &mut self.obligations;
        let mut expansions = IndexVec::from(vec![FALSE; self.formula.parts.count()]);
        for &id in due {
            let mut keep = |kept| {
                let again = obligations.single(id);
                obligations.combine(ChainOp::And, expansions[kept], again, budget)
            };
            expansions[id] = match self.formula.parts[id] {
                SafetyPart::Predicate(predicate, truth) if truths[predicate] == truth => TRUE,
                SafetyPart::Predicate(..) => FALSE,
                SafetyPart::Always(kept) => keep(kept)?,
                SafetyPart::WeakUntil(kept, goal) => {
                    let kept = keep(kept)?;
                    obligations.combine(ChainOp::Or, expansions[goal], kept, budget)?
                }
                SafetyPart::Next(operand) => obligations.single(operand),
                SafetyPart::Chain(op, ref operands) => {
                    operands.iter().try_fold(Obligations::neutral(op), |so_far, &operand| {
                        obligations.combine(op, so_far, expansions[operand], budget)
                    })?
                }
            };
        }
        Ok(expansions)
    }

    fn substitute(
        &mut self,
        diagram: Diagram,
        expansions: &IndexVec<PartId, Diagram>,
        done: &mut FxHashMap<Diagram, Diagram>,
        budget: &Budget,
    ) -> Budgeted<Diagram> {
        let Some(top) = self.obligations.decision(diagram) else { return Ok(diagram) };
        if let Some(&result) = done.get(&diagram) {
            return Ok(result);
        }
        budget.charge(4);
        let without = self.substitute(top.without, expansions, done, budget)?;
        let with = self.substitute(top.with, expansions, done, budget)?;
        let with = self.obligations.combine(ChainOp::And, expansions[top.part], with, budget)?;
        let result = self.obligations.combine(ChainOp::Or, without, with, budget)?;
        done.insert(diagram, result);
        Ok(result)
    }

    fn state_of(&mut self, diagram: Diagram) -> MonitorState {
        let state = self.states.intern(diagram);
        if self.trees.len() < self.states.count() {
            let predicate = |id| match self.formula.parts[id] {
                SafetyPart::Predicate(predicate, _) => Some(predicate),
                _ => None,
            };
            let predicates = set_of(self.due_parts(diagram).into_iter().filter_map(predicate));
            self.trees.push((predicates, self.nodes.add(TreeNode::Unknown)));
        }
        state
    }

    /// The parts that bear on `diagram` in the present step, in order.
    fn due_parts(&self, diagram: Diagram) -> Vec<PartId> {
        let (mut pending, mut seen, mut parts) = (vec![diagram], FxHashSet::default(), Vec::new());
        while let Some(diagram) = pending.pop() {
            if let Some(top) = self.obligations.decision(diagram).filter(|_| seen.insert(diagram)) {
                parts.push(top.part);
                pending.extend([top.without, top.with]);
            }
        }
        self.formula.parts_under(&parts, false)
    }
}
