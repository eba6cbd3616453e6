//! The truth of the body's parts at each step of a run.

use super::{
    script::Script,
    story::{Part, Truth},
};
use crate::{
    logic::{ChainOp, Expr, JointLasso, Node, Question, UnaryOp},
    model::kripke::Path,
};

const MOST_PARTS: usize = 24;
/// A larger cloud is not sampled, since a sample could mislead: its truth is left open.
const MOST_WORLDS: usize = 500;

/// The parts that the run settles somewhere, and for each beat their truths.
pub fn truth_rows(question: &Question, script: &Script) -> (Vec<Part>, Vec<Vec<Truth>>) {
    let beats = &script.beats;
    let always_fixed = beats.iter().map(|beat| beat.fixed.len()).min().unwrap_or(0);
    let path = |trace| Path {
        states: beats.iter().map(|beat| beat.fixed[trace]).collect(),
        loop_start: script.loop_start,
    };
    let paths: Vec<Path> = (0..always_fixed).map(path).collect();
    let lasso = JointLasso::new(&paths, beats.len()).filter(|_| always_fixed > 0);
    let worlds: Vec<_> = beats.iter().map(|beat| beat.worlds(question, MOST_WORLDS + 1)).collect();
    let row = |expr: &Expr| -> Option<Vec<Truth>> {
        let needs = expr.variables().iter().map(|slot| slot.trace + 1).max().unwrap_or(0);
        if expr.is_temporal() {
            let truths = lasso.as_ref().filter(|_| needs <= always_fixed)?.truth(question, expr);
            return Some(truths.into_iter().map(|truth| summary([truth])).collect());
        }
        let truths = worlds.iter().map(|worlds| {
            let known = worlds.iter().filter(|world| needs <= world.len());
            let known = known.take(if worlds.len() > MOST_WORLDS { 0 } else { MOST_WORLDS });
            summary(known.map(|world| question.holds_in(expr, world)))
        });
        Some(truths.collect::<Vec<_>>()).filter(|row| row.iter().any(|&truth| truth != Truth::Open))
    };
    let mut gatherer = Gatherer { question, row: &row, next_node: 0, found: Vec::new() };
    gatherer.visit(&question.body, 0, true, Due::AtFirst);
    let column = |step: usize| gatherer.found.iter().map(|(_, _, row)| row[step]).collect();
    let truths = (0..beats.len()).map(column).collect();
    (gatherer.found.into_iter().map(|(part, ..)| part).collect(), truths)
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

struct Gatherer<'a> {
    question: &'a Question,
    row: &'a dyn Fn(&Expr) -> Option<Vec<Truth>>,
    next_node: usize,
    found: Vec<(Part, &'a Expr, Vec<Truth>)>,
}

impl<'a> Gatherer<'a> {
    fn visit(&mut self, expr: &'a Expr, mut depth: usize, mut is_wanted: bool, due: Due) {
        let node = self.next_node;
        self.next_node += 1;
        let is_formula = match &expr.node {
            Node::Constant(_) => false,
            Node::Variable(slot) => {
                self.question.variable(*slot).kind() == crate::model::kripke::Kind::Bool
            }
            // □ of a predicate, at the top, says no more than the predicate's own row.
            Node::Unary(UnaryOp::Globally, kept) => node > 0 || kept.is_temporal(),
            Node::Unary(op, _) => *op != UnaryOp::Minus,
            Node::Binary(op, ..) => !op.is_arithmetic(),
            Node::Chain(..) => true,
        };
        is_wanted &= self.found.len() < MOST_PARTS;
        let is_new = || self.found.iter().all(|(_, other, _)| *other != expr);
        if is_wanted
            && is_formula
            && is_new()
            && let Some(row) = (self.row)(expr)
        {
            self.found.push((Part { node, depth, is_always_due: due == Due::Always }, expr, row));
            depth += 1;
            // Nor does the operand of a negation say more than the negation.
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
