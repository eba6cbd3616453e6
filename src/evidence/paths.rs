//! Checks paths: counterexamples and lassos.

use super::{Block, Checker, Refusal, Tuple, checker::STEP, refusal::require};
use crate::base::{Budget, Budgeted, Exhausted, Resource, set_of};
use crate::logic::{BinaryOp, ChainOp, Expr, JointLasso, Node, Quantifier, Question, UnaryOp};
use crate::model::kripke::{Path, StateId};
use std::slice;

/// Checks that there is one path for each trace of the block, and that it is one of its model.
/// A lasso must be fair as well.
pub fn confirm_paths(block: Block, paths: &[Path]) -> Result<(), Refusal> {
    require(paths.len() == block.0.len(), "it does not give one path for each trace")?;
    for (trace, path) in block.0.iter().zip(paths) {
        let (model, states) = (&trace.model, &path.states);
        let require_move = |from: Option<StateId>, to: StateId, flaw| {
            let (alone, from) = (Block(slice::from_ref(trace)), from.as_ref().map(slice::from_ref));
            let refusal = || Refusal::at(flaw, alone.describe_move(from, &[to]));
            alone.is_move(from, &[to]).then_some(()).ok_or_else(refusal)
        };
        require(!states.is_empty(), "a path has no initial state")?;
        require_move(None, states[0], "a path does not start in an initial state")?;
        for step in states.windows(2) {
            require_move(Some(step[0]), step[1], "a path takes an edge that its model lacks")?;
        }
        if let Some(start) = path.loop_start {
            require(start < states.len(), "a loop does not close")?;
            require_move(states.last().copied(), states[start], "a loop does not close")?;
            require(model.is_fair(&states[start..]), "a loop is not fair")?;
        }
    }
    Ok(())
}

/// Like [`confirm_paths`], for paths of one shape. Returns the tuple at each position.
pub fn aligned_tuples(
    block: Block,
    paths: &[Path],
    are_lassos: bool,
) -> Result<Vec<Tuple>, Refusal> {
    confirm_paths(block, paths)?;
    let shape = |path: &Path| (path.states.len(), path.loop_start);
    let (length, loop_start) = shape(&paths[0]);
    let are_aligned = paths.iter().all(|path| shape(path) == (length, loop_start));
    require(are_aligned && (are_lassos || loop_start.is_none()), "its paths have the wrong shape")?;
    require(
        !are_lassos || loop_start.is_some(),
        "its paths have the wrong shape: they end with no loop",
    )?;
    Ok((0..length).map(|step| paths.iter().map(|path| path.states[step]).collect()).collect())
}

pub fn confirm_lassos(
    question: &Question,
    holds: bool,
    lassos: &[Path],
    budget: &Budget,
) -> Result<(), Refusal> {
    let decides = holds == (question.outer_quantifier() == Quantifier::Exists);
    require(decides, "lassos cannot show this verdict")?;
    confirm_paths(Block(question.outer_block()), lassos)?;
    require(lassos.iter().all(|path| path.loop_start.is_some()), "a lasso has no loop")?;
    if lassos.len() < question.traces.len() {
        return Ok(());
    }
    let truth = truth_at_start(question, &question.body, lassos, budget)?;
    require(truth == holds, "the body has the opposite truth on its lassos")
}

/// A joint loop can be as long as the product of the loops. So each operand of a connective is
/// evaluated by itself, along just the lassos that it reads.
fn truth_at_start(
    question: &Question,
    formula: &Expr,
    lassos: &[Path],
    budget: &Budget,
) -> Budgeted<bool> {
    let truth = |operand: &Expr| truth_at_start(question, operand, lassos, budget);
    let chain = |op, operands: &mut dyn Iterator<Item = Budgeted<bool>>| {
        let neutral = Ok(op == ChainOp::And);
        operands.fold(neutral.clone(), |so_far, next| if so_far == neutral { next } else { so_far })
    };
    match &formula.node {
        Node::Unary(UnaryOp::Not, operand) => return Ok(!truth(operand)?),
        Node::Binary(BinaryOp::Implies, left, right) => return Ok(!truth(left)? || truth(right)?),
        Node::Binary(BinaryOp::Iff, left, right) => return Ok(truth(left)? == truth(right)?),
        Node::Binary(BinaryOp::Xor, left, right) => return Ok(truth(left)? != truth(right)?),
        Node::Chain(op, operands) => return chain(*op, &mut operands.iter().map(truth)),
        // `G` distributes over `&`, and `F` over `|`.
        Node::Unary(temporal, operand) => {
            if let (UnaryOp::Globally, Node::Chain(op @ ChainOp::And, operands))
            | (UnaryOp::Finally, Node::Chain(op @ ChainOp::Or, operands)) =
                (temporal, &operand.node)
            {
                let truth = |operand: &Expr| truth(&Expr::unary(*temporal, operand.clone()));
                return chain(*op, &mut operands.iter().map(truth));
            }
        }
        _ => {}
    }
    let mut read = vec![Path::lasso(vec![0], 0); lassos.len()];
    let traces = set_of(formula.variables().iter().map(|slot| slot.trace));
    traces.into_iter().for_each(|trace| read[trace].clone_from(&lassos[trace]));
    let too_long = || Exhausted::new(Resource::Memory, STEP, usize::MAX);
    let joint = JointLasso::new(&read, usize::MAX).ok_or_else(too_long)?;
    // Evaluation holds a few truths for each position, and cannot be interrupted.
    budget.tick(STEP, joint.length, joint.length.saturating_mul(64))?;
    budget.charge(joint.length);
    Ok(joint.truth(question, formula)[0])
}

impl Checker<'_> {
    /// Follows every path of the ∃ block along the counterexample, until the last one fails.
    pub fn counterexample(&mut self, paths: &[Path]) -> Result<(), Refusal> {
        let mut matching = self.initial_set()?;
        for outer in aligned_tuples(self.outer, paths, false)? {
            let mut survivors = Vec::new();
            for (inner, monitor) in matching.members() {
                survivors
                    .extend(self.step(monitor, &outer, inner)?.map(|next| (Some(inner), next)));
            }
            matching = self.successors(survivors)?;
        }
        require(matching.members().len() == 0, "the ∃ traces can match the counterexample")
    }
}
