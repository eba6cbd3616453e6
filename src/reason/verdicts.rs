//! The reasons for verdicts that come with lassos, a strategy, an invariant, or nothing at all.

use super::attempts::Conflict;
use super::choices::tell_choices;
use super::conjuncts::{conjuncts, invariant_of, premise_and_conclusion, reads_only};
use super::dodging::Dodging;
use super::examples::{Respondent, sample_lassos, tell_escape};
use super::meetings::tell_never_together;
use super::near_misses::tell_near_misses;
use super::strategy::as_replies;
use super::unavoidable::{tell_endings, tell_goal, tell_passages, tell_returns};
use super::words::{self, block_at, capitalized, quoted};
use super::{Example, Foretelling, Inquiry, Reason, blame, replies_of};
use crate::engine::{Answer, Prophecy, proofs::find_strategy};
use crate::evidence::{Claim, NodeId, PairId, Simulation};
use crate::logic::{Expr, JointLasso, Quantifier, Question};
use crate::model::kripke::Path;

const MOST_EXAMPLES: usize = 3;
const MOST_CHOICES: usize = 2;
const MOST_PARTS_TOLD: usize = 2;

/// Every trace has a lasso.
pub fn on_lassos(question: &Question, lassos: &[Path]) -> Reason {
    let holds = question.outer_quantifier() == Quantifier::Exists;
    let mut reason = with_lassos(question, lassos, holds);
    let blame = blame(question, lassos, &question.body);
    reason.say(blame.iter().map(|it| format!("Then {}.", it.clause)));
    reason.examples.push(Example { lassos: lassos.to_vec(), blame, ..Example::default() });
    reason
}

/// Some ∃ traces are left, and cannot make the body true.
pub fn violated(inquiry: &Inquiry, answer: &Answer) -> Reason {
    let (question, fixed) = (inquiry.question, answer.evidence.outer_paths());
    let loser = block_at(question, fixed.len());
    let (me, rest) = (words::side(loser), &question.traces[fixed.len() + loser.len()..]);
    let against = match rest {
        [] => String::new(),
        _ if rest.iter().all(|it| it.quantifier == Quantifier::Forall) => {
            format!(" against every {}path of {}", words::fair(rest), words::side(rest))
        }
        _ => format!(" under the quantifiers of {}", words::side(rest)),
    };
    let mut reason = with_lassos(question, fixed, false);
    if fixed.is_empty() {
        reason.headline = format!("no path of {me} will do");
    }
    let conflict = Conflict::find(inquiry, fixed);
    let parts = words::list_of(&conflict.core, |it| quoted(question, it), "and");
    reason.say([format!(
        "{} {}path of {me} meets {parts}{}{against}.",
        if fixed.is_empty() { "No" } else { "Then no" },
        words::fair(loser),
        if conflict.core.len() > 1 { " together" } else { "" },
    )]);
    for part in conflict.core.iter().filter(|it| {
        conflict.core.len() > 1 && !reads_only(it, fixed.len()) && invariant_of(it).is_none()
    }) {
        let given = Inquiry { question, budget: inquiry.budget.clone(), given: fixed };
        tell_passages(&given, part, &mut reason);
    }
    let has_barrier = fixed.is_empty()
        && Dodging::keeping(question, &conflict.core)
            .and_then(|it| it.tell_barrier(&mut reason))
            .is_some();
    let replies = replies_of(question, &answer.evidence);
    let respondent =
        Respondent { inquiry, evidence: &answer.evidence, replies: replies.as_deref() };
    conflict.tell_attempts(&respondent, fixed, &mut reason);
    if let Some(replies) = replies.as_ref().filter(|_| !has_barrier) {
        tell_strategy(question, answer, replies, &mut reason);
    }
    if reason.examples.is_empty() && !fixed.is_empty() {
        reason.examples.push(Example { lassos: fixed.to_vec(), ..Example::default() });
    }
    reason
}

/// Some ∀ traces are left, and cannot make the body false.
pub fn holds(inquiry: &Inquiry, answer: &Answer) -> Reason {
    let (question, fixed) = (inquiry.question, answer.evidence.outer_paths());
    let loser = block_at(question, fixed.len());
    let winner = block_at(question, fixed.len() + loser.len());
    let (me, them, fair) = (words::side(loser), words::side(winner), words::fair(loser));
    let mut reason = with_lassos(question, fixed, true);
    if fixed.is_empty() {
        reason.headline = format!("for every {fair}path of {me}");
    }
    let replies = replies_of(question, &answer.evidence);
    let respondent =
        Respondent { inquiry, evidence: &answer.evidence, replies: replies.as_deref() };
    let mut has_rule = false;
    match (&replies, winner) {
        (_, []) if !fixed.is_empty() => return against_all(question, fixed, reason),
        (_, []) => tell_all_paths(inquiry, &mut reason),
        (Some(replies), _) => {
            let last = &question.traces[fixed.len() + loser.len() + winner.len()..];
            let blind = (!last.is_empty()).then(|| format!(", wherever {}", words::may_go(last)));
            reason.say([format!(
                "Wherever {}, {them} can answer so that {}{}.",
                words::may_go(loser),
                words::upheld(question),
                blind.unwrap_or_default()
            )]);
            has_rule = tell_strategy(question, answer, replies, &mut reason);
            tell_goals(question, &mut reason);
        }
        (None, _) => reason.say([format!(
            "For each whole {fair}path of {me}, {them} has a path that fits. {}",
            words::chosen_later(&them, &me)
        )]),
    }
    has_rule |= tell_escape(inquiry, None, &mut reason).is_some();
    if replies.is_none() && !winner.is_empty() && fixed.is_empty() && !has_rule {
        has_rule = tell_rule(inquiry, &mut reason).is_some();
    }
    reason.examples = examples(&respondent, fixed);
    for example in
        reason.examples.iter().take(MOST_PARTS_TOLD).filter(|_| !winner.is_empty() && !has_rule)
    {
        let (given, reply) = example.lassos[fixed.len()..].split_at(loser.len());
        reason.paragraphs.push(format!(
            "If {}, then {}.",
            words::paths(loser, given),
            words::paths(winner, reply)
        ));
    }
    reason
}

/// Begins with where the fixed traces go, if there are any.
pub fn with_lassos(question: &Question, lassos: &[Path], holds: bool) -> Reason {
    let (outer, kind) =
        (&question.traces[..lassos.len()], if holds { "a witness" } else { "a counterexample" });
    let mut reason =
        Reason { headline: format!("{kind} for {}", words::side(outer)), ..Reason::default() };
    reason.say((!lassos.is_empty()).then(|| format!("{}.", words::paths(outer, lassos))));
    reason
}

/// Whether the choices that it told make a rule.
fn tell_strategy(
    question: &Question,
    answer: &Answer,
    replies: &Simulation,
    reason: &mut Reason,
) -> bool {
    let foretelling = Foretelling::new(&replies.outer, answer.prophecy.as_deref());
    if let Some(name) = &foretelling.name {
        let (watched, rest) = question.traces.split_at(replies.watched_traces());
        let (me, them) = (
            words::side(watched),
            words::side(&rest[..replies.pairs[replies.openings[0]].states.len()]),
        );
        reason.say([format!(
            "That takes a fact about the future, the prophecy {name}. {}",
            words::chosen_later(&them, &me)
        )]);
    }
    let matters = |pair: PairId| {
        answer.evidence.strategy().is_some_and(|it| !it.nodes[NodeId(pair.0)].is_won)
    };
    tell_choices(question, replies, &matters, &foretelling, MOST_CHOICES, reason)
}

/// The choices of a strategy with a prophecy, where the verdict was not allowed to rest on one.
fn tell_rule(inquiry: &Inquiry, reason: &mut Reason) -> Option<()> {
    let question = inquiry.question;
    let claim = Claim::new(question, true, &[]).ok()?;
    let (strategy, prophecy) = find_strategy(&claim, &Prophecy::Auto, &inquiry.budget).ok()??;
    let replies = as_replies(question, &strategy, &[]);
    let foretelling = Foretelling::new(&replies.outer, prophecy.as_deref());
    let matters = |pair: PairId| !strategy.nodes[NodeId(pair.0)].is_won;
    // Half a rule could contradict the examples, which do not follow this strategy.
    let mut rule = Reason::default();
    tell_choices(question, &replies, &matters, &foretelling, MOST_CHOICES, &mut rule).then(|| {
        reason.paragraphs.extend(rule.paragraphs);
        reason.landmarks.extend(rule.landmarks);
    })
}

/// The body holds along these lassos, wherever the other traces go.
fn against_all(question: &Question, lassos: &[Path], mut reason: Reason) -> Reason {
    let others = words::may_go(&question.traces[lassos.len()..]);
    let parts = conjuncts(question, &question.body, lassos);
    let met = Vec::from_iter(
        parts.iter().filter_map(|it| blame(question, lassos, it)).take(MOST_PARTS_TOLD),
    );
    let opening = format!("Then the formula holds wherever {others}.");
    reason.say(
        [opening].into_iter().chain(met.iter().map(|it| format!("{}.", capitalized(&it.clause)))),
    );
    reason.key_step = tell_near_misses(question, lassos, &mut reason);
    let blame = met.into_iter().max_by_key(|it| it.step).filter(|_| reason.key_step.is_none());
    reason.examples.push(Example { lassos: lassos.to_vec(), blame, ..Example::default() });
    reason
}

/// With no alternation, and no lassos.
fn tell_all_paths(inquiry: &Inquiry, reason: &mut Reason) {
    let question = inquiry.question;
    let (premise, conclusion) = premise_and_conclusion(&question.body);
    let (everyone, fair) = (words::side(&question.traces), words::fair(&question.traces));
    let condition =
        premise.map(|it| format!(", if {} does", quoted(question, it))).unwrap_or_default();
    reason.say([format!(
        "{} holds on every {fair}path of {everyone}{condition}.",
        quoted(question, conclusion)
    )]);
    if conjuncts(question, conclusion, &[]).iter().any(|it| invariant_of(it).is_none()) {
        let told = reason.paragraphs.len();
        tell_endings(inquiry, premise, conclusion, reason);
        if let Some(premise) = premise.filter(|_| reason.paragraphs.len() == told) {
            tell_returns(inquiry, premise, reason);
        }
    }
    tell_goals(question, reason);
    tell_never_together(question, reason);
}

/// Only of the ∀ traces, for a formula that holds with no lassos.
fn tell_goals(question: &Question, reason: &mut Reason) {
    let (premise, conclusion) = premise_and_conclusion(&question.body);
    let is_universal = |it: &&Expr| {
        question.outer_quantifier() == Quantifier::Forall
            && reads_only(it, question.outer_block().len())
    };
    // Under an alternation, a premise is about the replies too, and so picks out no paths.
    if premise.is_none() || question.blocks().count() == 1 {
        for part in
            conjuncts(question, conclusion, &[]).iter().filter(is_universal).take(MOST_PARTS_TOLD)
        {
            tell_goal(question, part, premise.is_some(), reason);
        }
    }
}

/// Those that meet the body's premise, as far as the loser's traces can.
fn examples(respondent: &Respondent, fixed: &[Path]) -> Vec<Example> {
    let (inquiry, question) = (respondent.inquiry, respondent.inquiry.question);
    let loser = block_at(question, fixed.len());
    let mut samples = sample_lassos(loser);
    if let Some(premise) = premise_and_conclusion(&question.body)
        .0
        .filter(|it| fixed.is_empty() && reads_only(it, loser.len()))
    {
        samples.retain(|lassos| {
            JointLasso::new(lassos, 1000).is_some_and(|it| it.truth(question, premise)[0])
        });
        let found = samples.is_empty().then(|| inquiry.satisfy(premise.clone())?.lassos).flatten();
        samples.extend(found.map(|lassos| lassos[..loser.len()].to_vec()));
        if samples.is_empty() {
            samples = sample_lassos(loser);
        }
    }
    let answered = samples
        .into_iter()
        .filter_map(|lassos| respondent.answer([fixed, &lassos].concat(), &question.body));
    let example = |(number, example): (usize, Example)| {
        let mut parts = [question.body.clone()].into_iter().chain(conjuncts(
            question,
            &question.body,
            &example.lassos,
        ));
        let blame =
            parts.find_map(|it| blame(question, &example.lassos, &it)).filter(|it| it.truth);
        Example { label: format!("Example {number}"), blame, ..example }
    };
    (1..=MOST_EXAMPLES).zip(answered).map(example).collect()
}
