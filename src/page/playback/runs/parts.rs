//! The truth of the body's parts at each step of a run.

use super::outline::RunOutline;
use crate::logic::{ChainOp, Expr, JointLasso, Node, Question, UnaryOp};
use crate::model::kripke::{Kind, Path};
use crate::page::playback::run::{Part, Truth};

const MOST_PARTS: usize = 24;
/// On a longer lasso, the truth of temporal parts is not worked out.
pub const LONGEST_JUDGED: usize = 200_000;
/// A larger reachable set is not sampled, since a sample could mislead: its truth is left open.
const MOST_JOINT_STATES: usize = 500;

/// The parts that the run settles somewhere, and for each of its entries their truths.
pub fn truth_rows(
    question: &Question,
    outline: &RunOutline,
    key: Option<&Expr>,
) -> (Vec<Part>, Vec<Vec<Truth>>) {
    let entries = &outline.entries;
    let always_fixed = outline.paths.len();
    let lasso = JointLasso::new(&outline.paths, LONGEST_JUDGED).filter(|_| always_fixed > 0);
    let joint_states: Vec<_> =
        entries.iter().map(|entry| entry.joint_states(question, MOST_JOINT_STATES + 1)).collect();
    let row = |expr: &Expr| -> Option<Vec<Truth>> {
        let needs = expr.variables().iter().map(|slot| slot.trace + 1).max().unwrap_or(0);
        if expr.is_temporal() {
            let lasso = lasso.as_ref().filter(|_| needs <= always_fixed)?;
            let truths = Path::lasso(lasso.truth(question, expr), lasso.loop_start);
            let steps = (outline.first_step..).take(entries.len());
            return Some(steps.map(|step| summary([truths.state_at(step)])).collect());
        }
        let truths = joint_states.iter().map(|joint_states| {
            let known = joint_states.iter().filter(|joint| needs <= joint.len());
            let known = known.take(if joint_states.len() > MOST_JOINT_STATES {
                0
            } else {
                MOST_JOINT_STATES
            });
            summary(known.map(|joint| question.holds_in(expr, joint)))
        });
        Some(truths.collect::<Vec<_>>()).filter(|row| row.iter().any(|&truth| truth != Truth::Open))
    };
    let mut collector = PartCollector { question, key, row: &row, next_node: 0, found: Vec::new() };
    collector.visit(&question.body, 0, true, Due::AtFirst);
    let column = |step: usize| collector.found.iter().map(|(_, _, row)| row[step]).collect();
    let truths = (0..entries.len()).map(column).collect();
    (collector.found.into_iter().map(|(part, ..)| part).collect(), truths)
}

fn summary(truths: impl IntoIterator<Item = bool>) -> Truth {
    truths.into_iter().fold(Truth::Open, |so_far, truth| match (so_far, truth) {
        (Truth::Open | Truth::True, true) => Truth::True,
        (Truth::Open | Truth::False, false) => Truth::False,
        _ => Truth::Mixed,
    })
}

/// When the body needs a part to be true.
#[derive(Clone, Copy, PartialEq)]
enum Due {
    AtFirst,
    Always,
    Maybe,
}

struct PartCollector<'a> {
    question: &'a Question,
    /// The part that decides, which gets a row in any case.
    key: Option<&'a Expr>,
    row: &'a dyn Fn(&Expr) -> Option<Vec<Truth>>,
    next_node: usize,
    found: Vec<(Part, &'a Expr, Vec<Truth>)>,
}

impl<'a> PartCollector<'a> {
    fn visit(&mut self, expr: &'a Expr, mut depth: usize, mut is_wanted: bool, due: Due) {
        let node = self.next_node;
        self.next_node += 1;
        let is_formula = match &expr.node {
            Node::Constant(_) => false,
            Node::Variable(slot) => self.question.variable(*slot).kind() == Kind::Bool,
            // □ of a predicate, at the top, says no more than the predicate's own row.
            Node::Unary(UnaryOp::Globally, kept) => node > 0 || kept.is_temporal(),
            Node::Unary(op, _) => *op != UnaryOp::Minus,
            Node::Binary(op, ..) => !op.is_arithmetic(),
            Node::Chain(..) => true,
        };
        is_wanted &= self.found.len() < MOST_PARTS;
        let is_new = || self.found.iter().all(|(_, other, _)| *other != expr);
        let is_key = self.key == Some(expr);
        if (is_wanted || is_key)
            && is_formula
            && is_new()
            && let Some(row) = (self.row)(expr)
        {
            self.found.push((
                Part { node, depth, is_always_due: due == Due::Always, is_key },
                expr,
                row,
            ));
            depth += 1;
            // A negated variable needs no second row.
            is_wanted = !matches!(&expr.node, Node::Unary(UnaryOp::Not, operand) if operand.children().count() == 0);
        }
        let due = match (&expr.node, due) {
            (Node::Chain(ChainOp::And, _), _) => due,
            (Node::Unary(UnaryOp::Globally, _), Due::AtFirst | Due::Always) => Due::Always,
            _ => Due::Maybe,
        };
        expr.children().for_each(|child| self.visit(child, depth, is_wanted, due));
    }
}
