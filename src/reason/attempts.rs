//! Why the ∃ side of a violated formula cannot win: the parts of the body that it cannot meet
//! together, and for each of those an attempt that meets the others.

use super::conjuncts::{all_of, conjuncts, reads_only};
use super::examples::{Respondent, sample_lassos};
use super::words::{self, quoted};
use super::{Example, Inquiry, Reason, blame};
use crate::base::Order;
use crate::logic::Expr;
use crate::model::kripke::Path;

const MOST_ATTEMPTS: usize = 3;

pub struct Conflict {
    /// Conjuncts of the body. With any one left out, the rest can be met, unless the work ran out.
    pub core: Vec<Expr>,
    others: Vec<Expr>,
}

impl Conflict {
    pub fn find(inquiry: &Inquiry, fixed: &[Path]) -> Self {
        let question = inquiry.question;
        let (mut core, mut others) = (conjuncts(question, &question.body, fixed), Vec::new());
        for index in (0..core.len()).rev() {
            if core.len() > 1
                && inquiry.budget.work_left() > 0
                && inquiry.decide(without(&core, index), fixed).is_some_and(|it| !it.holds)
            {
                others.push(core.remove(index));
            }
        }
        Self { core, others }
    }

    pub fn tell_attempts(&self, respondent: &Respondent, fixed: &[Path], reason: &mut Reason) {
        let inquiry = respondent.inquiry;
        let question = inquiry.question;
        let block = words::block_at(question, fixed.len());
        let meeting = |formula| inquiry.decide(formula, fixed).filter(|it| it.holds)?.lassos;
        let mut attempts = Vec::new();
        if self.core.len() > 1 {
            // The earlier parts come first in the body, so the attempts that meet them do.
            for index in (0..self.core.len()).rev().take(MOST_ATTEMPTS) {
                attempts.extend(meeting(without(&self.core, index)).map(|it| (it, index)));
            }
        } else {
            let best = (!self.others.is_empty()).then(|| meeting(all_of(&self.others))).flatten();
            for lassos in best.into_iter().chain(sample_lassos(block)) {
                attempts
                    .extend(attempts.iter().all(|(it, _)| *it != lassos).then_some((lassos, 0)));
            }
        }
        let judge = |(lassos, failing): (Vec<Path>, usize)| {
            let parts = [&self.core[failing]].into_iter().chain(&self.core).chain(&self.others);
            let example = respondent.answer([fixed, &lassos].concat(), &self.core[failing])?;
            let blame = blame(question, &example.lassos, &all_of(parts));
            Some((Example { blame, ..example }, failing))
        };
        let mut attempts = Vec::from_iter(attempts.into_iter().filter_map(judge));
        if self.core.len() == 1 {
            attempts.order_by_key(|(it, _)| {
                std::cmp::Reverse(it.blame.as_ref().map(|blame| blame.step))
            });
        }
        for (number, (example, failing)) in (1..=MOST_ATTEMPTS).zip(attempts) {
            let (own, replies) = example.lassos[fixed.len()..].split_at(block.len());
            let mut sentence = format!("If {}", words::paths(block, own));
            let met =
                (self.core.len() > 1).then(|| quoted(question, &without(&self.core, failing)));
            sentence += &met.map(|it| format!(", it meets {it}")).unwrap_or_default();
            let reads_reply = |it: &Expr| !reads_only(it, fixed.len() + block.len());
            let is_reply_to_blame = reads_reply(&self.core[failing])
                || example.blame.as_ref().is_none_or(|it| reads_reply(&it.part));
            if !replies.is_empty() && is_reply_to_blame {
                let repliers = &question.traces[fixed.len() + block.len()..];
                sentence += &format!(
                    "{} {}, and",
                    if self.core.len() > 1 { ". But then" } else { ", then" },
                    words::paths(repliers, replies)
                );
            } else {
                sentence += if self.core.len() > 1 { ", but" } else { "," };
            }
            let ending = example.blame.as_ref().map_or("the formula fails", |it| &it.clause);
            reason.paragraphs.push(format!("{sentence} {ending}."));
            reason.examples.push(Example { label: format!("Attempt {number}"), ..example });
        }
    }
}

fn without(formulas: &[Expr], index: usize) -> Expr {
    all_of(formulas[..index].iter().chain(&formulas[index + 1..]))
}
