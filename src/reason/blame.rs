//! Follows a formula's truth on lassos down to the part and the step that decide it.

use super::conjuncts::{LONGEST_LASSO, reads_only};
use super::words::{self, quoted};
use crate::base::joined;
use crate::logic::{BinaryOp, ChainOp, Expr, JointLasso, Node, Question, UnaryOp};
use crate::model::kripke::Path;

/// Where several operands all matter, this many are spoken of.
const MOST_OPERANDS: usize = 3;

#[derive(Clone)]
pub struct Blame {
    pub part: Expr,
    pub truth: bool,
    /// A position of the joint lasso.
    pub step: usize,
    /// The part decides by its truth at that step alone. Otherwise it keeps that truth from there on.
    pub is_momentary: bool,
    /// Without a capital or a full stop.
    pub clause: String,
}

/// `None` if the formula reads a trace that has no lasso, or their joint loop is too long.
pub fn blame(question: &Question, lassos: &[Path], formula: &Expr) -> Option<Blame> {
    let lasso =
        JointLasso::new(lassos, LONGEST_LASSO).filter(|_| reads_only(formula, lassos.len()))?;
    Some(Blamer { question, lasso }.at(formula, 0))
}

struct Blamer<'a> {
    question: &'a Question,
    lasso: JointLasso<'a>,
}

impl Blamer<'_> {
    fn at(&self, formula: &Expr, step: usize) -> Blame {
        let truth = self.truths(formula)[step];
        match &formula.node {
            Node::Chain(op, operands) if (*op == ChainOp::Or) == truth => self.at(
                operands.iter().find(|it| self.truths(it)[step] == truth).unwrap_or(&operands[0]),
                step,
            ),
            _ if !formula.is_temporal() => self.in_one_moment(formula, step, truth),
            Node::Chain(_, operands) => {
                self.together(operands.iter().take(MOST_OPERANDS), step, "; ")
            }
            Node::Unary(UnaryOp::Not, operand) => self.at(operand, step),
            Node::Unary(UnaryOp::Next, operand) => {
                self.later(operand, step, self.onward(step).nth(1).unwrap_or(step))
            }
            Node::Unary(_, operand) => {
                let truths = self.truths(operand);
                let is_lasting = matches!(formula.node, Node::Unary(UnaryOp::Globally, _)) == truth;
                match self.onward(step).find(|&it| truths[it] == truth) {
                    Some(first) if !is_lasting => self.later(operand, step, first),
                    _ => self.lasting(operand, step, truth),
                }
            }
            Node::Binary(BinaryOp::Implies, premise, _) if !self.truths(premise)[step] => {
                self.at(premise, step)
            }
            Node::Binary(BinaryOp::Implies, _, conclusion) if truth => self.at(conclusion, step),
            Node::Binary(BinaryOp::Implies, premise, conclusion) => {
                let when = if premise.is_temporal() && step == 0 {
                    String::new()
                } else {
                    format!(" at step {step}")
                };
                let blame = self.at(conclusion, step);
                Blame {
                    clause: format!(
                        "{} holds{when}, yet {}",
                        quoted(self.question, premise),
                        blame.clause
                    ),
                    ..blame
                }
            }
            Node::Binary(BinaryOp::Iff | BinaryOp::Xor, left, right) => {
                self.together([&**left, right].into_iter(), step, ", while ")
            }
            Node::Binary(BinaryOp::Release, end, kept) => self.until(kept, end, step, truth, true),
            Node::Binary(_, kept, goal) => self.until(kept, goal, step, truth, false),
            Node::Constant(_) | Node::Variable(_) => unreachable!("a leaf is not temporal"),
        }
    }

    /// At a step that comes after `now`, though on the loop its number may be lower.
    fn later(&self, formula: &Expr, now: usize, step: usize) -> Blame {
        let blame = self.at(formula, step);
        if step >= now { blame } else { prefaced("on the next lap, ", blame) }
    }

    fn in_one_moment(&self, predicate: &Expr, step: usize, truth: bool) -> Blame {
        let readings = words::readings(self.question, predicate, &self.lasso.states_at(step));
        let clause = format!(
            "{} {} at step {step}{readings}",
            quoted(self.question, predicate),
            verb(truth)
        );
        Blame { part: predicate.clone(), truth, step, is_momentary: true, clause }
    }

    /// The operand that is settled last stands for them all.
    fn together<'e>(
        &self,
        operands: impl Iterator<Item = &'e Expr>,
        step: usize,
        joint: &str,
    ) -> Blame {
        let blames = Vec::from_iter(operands.map(|it| self.at(it, step)));
        let clause = joined(blames.iter().map(|it| &it.clause), joint);
        Blame { clause, ..blames.into_iter().max_by_key(|it| it.step).expect("there are operands") }
    }

    /// `formula` has this truth at every step from `step` on.
    fn lasting(&self, formula: &Expr, step: usize, truth: bool) -> Blame {
        let recurring = if truth { UnaryOp::Finally } else { UnaryOp::Globally };
        if matches!(formula.node, Node::Unary(op, _) if op == recurring) {
            return prefaced("on every lap of the loop, ", self.at(formula, self.lasso.loop_start));
        }
        let (name, since) = (
            quoted(self.question, formula),
            if step == 0 { String::new() } else { format!(" from step {step} on") },
        );
        let mut clause =
            format!("{name} {}{since}", if truth { "holds at every step" } else { "never holds" });
        if let Node::Chain(ChainOp::And, operands) = &formula.node
            && !truth
            && operands.len() <= MOST_OPERANDS
        {
            let each = operands
                .iter()
                .map(|it| format!("{} {}", quoted(self.question, it), self.when(it)));
            clause += &format!(": {}", words::list(&Vec::from_iter(each), "and"));
        }
        Blame { part: formula.clone(), truth, step, is_momentary: false, clause }
    }

    /// `U`, `W` and `R` are settled by the first step at which `kept` fails or `end` holds.
    fn until(&self, kept: &Expr, end: &Expr, step: usize, truth: bool, is_release: bool) -> Blame {
        let (is_kept, has_ended) = (self.truths(kept), self.truths(end));
        let Some(last) = self.onward(step).find(|&it| has_ended[it] || !is_kept[it]) else {
            return self.lasting(if truth { kept } else { end }, step, truth);
        };
        let blame = self.later(if truth { end } else { kept }, step, last);
        let (kept, end) = (quoted(self.question, kept), quoted(self.question, end));
        let aside = match truth {
            _ if last == step && (truth || is_release) => return blame,
            false if last == step => format!("{end} fails at step {step}"),
            true => format!("{kept} holds from step {step} until step {last}"),
            false if is_release => {
                format!("{end} does not hold from step {step} until step {last}")
            }
            false => format!("{end} holds at no step from {step} to {last}"),
        };
        Blame { clause: format!("{}, and {aside}", blame.clause), ..blame }
    }

    /// "holds only at step 1", "holds from step 2 on".
    fn when(&self, formula: &Expr) -> String {
        let steps = Vec::from_iter(
            self.truths(formula)
                .into_iter()
                .enumerate()
                .filter_map(|(step, truth)| truth.then_some(step)),
        );
        let (list, plural) = (
            words::list_of(&steps, usize::to_string, "and"),
            if steps.len() > 1 { "s" } else { "" },
        );
        match steps[..] {
            [] => "never holds".into(),
            [first, ..]
                if first <= self.lasso.loop_start && first + steps.len() == self.lasso.length =>
            {
                format!("holds from step {first} on")
            }
            [.., last] if last < self.lasso.loop_start => {
                format!("holds only at step{plural} {list}")
            }
            _ => {
                let (start, length) = (self.lasso.loop_start, self.lasso.length);
                let position = |step| {
                    if step < start { step } else { start + (step - start) % (length - start) }
                };
                // Two laps show the pattern.
                let shown = (0..).filter(|&step| steps.contains(&position(step)));
                let count = (2 * steps.len()).clamp(3, 6);
                format!(
                    "holds again and again (steps {}, …)",
                    joined(shown.take(count).map(|it| it.to_string()), ", ")
                )
            }
        }
    }

    /// Each position that is still to come, in order.
    fn onward(&self, step: usize) -> impl Iterator<Item = usize> {
        (step..self.lasso.length).chain(self.lasso.loop_start..step)
    }

    fn truths(&self, formula: &Expr) -> Vec<bool> {
        self.lasso.truth(self.question, formula)
    }
}

fn prefaced(words: &str, blame: Blame) -> Blame {
    Blame { clause: format!("{words}{}", blame.clause.trim_start_matches(words)), ..blame }
}

fn verb(truth: bool) -> &'static str {
    if truth { "holds" } else { "fails" }
}
