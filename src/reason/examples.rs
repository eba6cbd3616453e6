//! Runs to watch, for a verdict that no single path shows: lassos of the losing side, each with the
//! winner's answer.

use super::conjuncts::{premise_and_conclusion, reads_only};
use super::strategy::respond;
use super::{Example, Inquiry, Reason, words};
use crate::evidence::{Evidence, Simulation};
use crate::logic::{Expr, Trace, UnaryOp};
use crate::model::kripke::{Kripke, Path, StateId};

const MOST_SAMPLES: usize = 8;
const LONGEST_SAMPLE: usize = 24;

/// Finds the winner's answer to the loser's lassos.
pub struct Respondent<'a> {
    pub inquiry: &'a Inquiry<'a>,
    pub evidence: &'a Evidence,
    pub replies: Option<&'a Simulation>,
}

impl Respondent<'_> {
    /// With no strategy to follow, the answer is one that decides `formula` the winner's way.
    pub fn answer(&self, lassos: Vec<Path>, formula: &Expr) -> Option<Example> {
        let question = self.inquiry.question;
        if let Some((strategy, replies)) = self.evidence.strategy().zip(self.replies) {
            return respond(question, replies, &strategy.prophecies, &lassos);
        }
        let mut example = Example { lassos, ..Example::default() };
        if example.lassos.len() < question.traces.len() {
            example.lassos.extend(self.inquiry.decide(formula.clone(), &example.lassos)?.lassos?);
        }
        Some(example)
    }
}

/// For a true ∀∃ formula whose premise the ∃ side can always make false. The example
/// is one of the simulation's own, if it has any.
pub fn tell_escape(
    inquiry: &Inquiry,
    simulation: Option<&Simulation>,
    reason: &mut Reason,
) -> Option<()> {
    let question = inquiry.question;
    let (outer, inner) = question.split();
    let premise = premise_and_conclusion(&question.body)
        .0
        .filter(|it| question.is_forall_exists() && !reads_only(it, outer.len()))?;
    let denial = Expr::unary(UnaryOp::Not, premise.clone());
    inquiry.decide(denial.clone(), &[]).filter(|it| it.holds)?;
    let starts = simulation.filter(|_| !premise.is_temporal()).into_iter();
    let starts = starts.flat_map(|it| it.openings.iter().map(|&pair| it.states_at(pair)));
    let (kept, denied): (Vec<_>, Vec<_>) = starts.partition(|it| question.holds_in(premise, it));
    let example = match denied.first() {
        Some(start) => {
            Some(format!(", as by starting with {}", words::places(&question.traces, start)))
        }
        None => sample_lassos(outer).first().and_then(|given| {
            let reply = inquiry.decide(denial, given)?.lassos?;
            Some(format!(
                ", as when {} and {}",
                words::paths(outer, given),
                words::paths(inner, &reply)
            ))
        }),
    };
    let escape = format!(
        "{} can make the premise {} false{}. Then the formula asks no more.",
        words::side(inner),
        words::quoted(question, premise),
        example.unwrap_or_default(),
    );
    let rest = |it: &Vec<_>| {
        format!("With {}, the rest holds anyway.", words::places(&question.traces, it))
    };
    reason.say([escape].into_iter().chain(kept.first().map(rest)));
    Some(())
}

/// A few different ways for the block to go.
pub fn sample_lassos(block: &[Trace]) -> Vec<Vec<Path>> {
    let mut samples = Vec::new();
    for turn in 0..MOST_SAMPLES {
        let lassos = block.iter().enumerate().map(|(index, trace)| {
            wander(&trace.model, &trace.model.initial, turn + index * (turn + 1), LONGEST_SAMPLE)
        });
        let lassos: Option<Vec<Path>> = lassos.collect();
        samples.extend(lassos.filter(|lassos| !samples.contains(lassos)));
    }
    samples
}

/// A fair lasso that goes to new states while it can. The digits of `choices` settle its forks.
pub fn wander(
    model: &Kripke,
    starts: &[StateId],
    mut choices: usize,
    longest: usize,
) -> Option<Path> {
    let mut states: Vec<StateId> = Vec::new();
    while states.len() < longest {
        let next = states.last().map_or(starts, |&it| model.successors(it));
        let visits = |state: &StateId| states.iter().filter(|&seen| seen == state).count();
        let fewest = next.iter().map(visits).min()?;
        let closes =
            |&start: &usize| next.contains(&states[start]) && model.is_fair(&states[start..]);
        if let Some(start) = (0..states.len()).find(closes).filter(|_| fewest > 0) {
            return Some(Path { states, loop_start: Some(start) });
        }
        let rarest: Vec<StateId> = next.iter().copied().filter(|s| visits(s) == fewest).collect();
        states.push(rarest[choices % rarest.len()]);
        choices /= rarest.len();
    }
    None
}
