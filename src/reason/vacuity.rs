//! Finds out whether a formula holds for an empty reason (Beer, Ben-David, Eisner and Rodeh, 1997;
//! Kupferman and Vardi, 2003).

use super::Inquiry;
use super::{conjuncts::under, stuttering::misalignable_part};
use crate::base::{Diagnostic, Work, shortened};
use crate::logic::{
    BinaryOp, ChainOp, Expr, Node, Notation, Quantifier, Question, Timing, Trace, UnaryOp,
};
use crate::model::kripke::Value;

const MOST_WARNINGS: usize = 2;
const LONGEST_QUOTED: usize = 60;

/// Warnings about a formula that holds. Only the most basic kind is given, since it causes the others.
pub fn vacuity(question: &Question, work: Work) -> Vec<Diagnostic> {
    if question.has_submodels() {
        return Vec::new();
    }
    let mut search = VacuitySearch { inquiry: Inquiry::new(question, work), found: Vec::new() };
    search.dead_propositions();
    let part = (question.timing == Timing::UpToStuttering).then(|| misalignable_part(question));
    if let Some(part) = part.flatten() {
        let after = " by lining the traces up badly, so the rest may never be tested";
        search.warn(part, "the stretching may settle ", after);
    }
    // The other searches ask questions in lockstep.
    if search.found.is_empty() && !question.stutters() {
        search.unmet_premises(&question.body, false);
    }
    if search.found.is_empty() && !question.stutters() {
        search.idle_parts(&mut Vec::new(), true, true);
    }
    search.found.truncate(MOST_WARNINGS);
    search.found
}

struct VacuitySearch<'q> {
    inquiry: Inquiry<'q>,
    found: Vec<Diagnostic>,
}

impl VacuitySearch<'_> {
    fn dead_propositions(&mut self) {
        let (question, mut seen) = (self.inquiry.question, Vec::new());
        question.body.walk(&mut |mention| {
            let Node::Variable(slot) = mention.node else { return };
            let (trace, variable) = (&question.traces[slot.trace], question.variable(slot));
            if !seen.contains(&(&trace.model_name, slot.variable)) {
                seen.push((&trace.model_name, slot.variable));
                if trace
                    .model
                    .graph
                    .states()
                    .all(|state| *variable.value(state) == Value::Bool(false))
                {
                    let message = format!(
                        "no reachable state of `{}` carries `{}`, so it is always false",
                        trace.model_name,
                        variable.name()
                    );
                    self.found.push(Diagnostic::warning(mention.span, message));
                }
            }
        });
    }

    /// `is_always` says that the formula is asked for at every step.
    fn unmet_premises(&mut self, formula: &Expr, is_always: bool) {
        match &formula.node {
            Node::Chain(ChainOp::And, operands) => {
                operands.iter().for_each(|it| self.unmet_premises(it, is_always))
            }
            Node::Unary(UnaryOp::Globally, kept) => self.unmet_premises(kept, true),
            Node::Binary(BinaryOp::Implies, premise, conclusion) => {
                let ever: &[_] = if is_always { &[UnaryOp::Finally] } else { &[] };
                if self
                    .inquiry
                    .satisfy(under(ever, (**premise).clone()))
                    .is_some_and(|it| !it.holds)
                {
                    self.warn(
                        premise,
                        "no traces meet the premise ",
                        ", so what follows it is never tested",
                    );
                } else {
                    self.unmet_premises(conclusion, is_always);
                }
            }
            _ => {}
        }
    }

    /// A part never matters if the formula still holds with the part at its worst. `route` leads to
    /// it from the body, which would like it to be `wanted`, and without it is false if it `is_needed`.
    fn idle_parts(&mut self, route: &mut Vec<usize>, wanted: bool, is_needed: bool) {
        let body = &self.inquiry.question.body;
        let part = route
            .iter()
            .fold(body, |it, &index| it.children().nth(index).expect("the route is of this body"));
        if matches!(part.node, Node::Constant(_))
            || self.found.len() >= MOST_WARNINGS
            || self.inquiry.budget.work_left() == 0
        {
            return;
        }
        if !is_needed && !self.is_environment(part) {
            let mut worst = body.clone();
            let place = route
                .iter()
                .fold(&mut worst, |it, &index| it.children_mut().nth(index).expect("it is a copy"));
            place.node = Node::Constant(Value::Bool(!wanted));
            if self.inquiry.decide(worst, &[]).is_some_and(|it| it.holds) {
                return self.warn(part, "", " never matters, so anything could stand in its place");
            }
        }
        for index in 0..part.children().count() {
            let (wanted, is_needed) = match &part.node {
                Node::Unary(UnaryOp::Not, _) => (!wanted, is_needed),
                Node::Unary(UnaryOp::Next | UnaryOp::Finally | UnaryOp::Globally, _) => {
                    (wanted, is_needed)
                }
                Node::Chain(op, _) => (wanted, is_needed && (*op == ChainOp::And) == wanted),
                Node::Binary(BinaryOp::Implies, ..) => {
                    (wanted == (index == 1), is_needed && !wanted)
                }
                _ if part.has_temporal_root() => (wanted, false),
                // Under `<->` a part has no worst value, and a comparison has no parts.
                _ => return,
            };
            route.push(index);
            self.idle_parts(route, wanted, is_needed);
            route.pop();
        }
    }

    /// Whether it reads only ∀ traces that come after an ∃. That the ∃ side would win even if those
    /// did their worst is a strength of its plan, and no slip in the formula.
    fn is_environment(&self, part: &Expr) -> bool {
        let traces = &self.inquiry.question.traces;
        let is_exists = |trace: &Trace| trace.quantifier == Quantifier::Exists;
        part.variables()
            .iter()
            .all(|it| !is_exists(&traces[it.trace]) && traces[..it.trace].iter().any(is_exists))
    }

    fn warn(&mut self, part: &Expr, before: &str, after: &str) {
        let text = shortened(&self.inquiry.question.print(part, Notation::Ascii), LONGEST_QUOTED);
        self.found.push(Diagnostic::warning(part.span, format!("{before}`{text}`{after}")));
    }
}
