//! A drawn prophecy that loses a trace of the ∀ block would prove false formulas. That it keeps them
//! all is itself a question of the form `∀∃□Pred`.

use super::{SafetyProblem, drawn::shared_variables};
use crate::base::joined;
use crate::engine::safety::subsets::{Matching, MatchingSearch};
use crate::engine::{Engine, Failure, ListedTask, Prophecy, run::Run, stop::Stop};
use crate::logic::{
    BinaryOp, ChainOp, Expr, Node, Quantifier, Question, Slot, Trace, UnaryOp, print_name,
};
use crate::model::kripke::{Kind, Path};

/// A prophecy that no technique would use is not looked at.
pub fn refuse_lossy_prophecy(run: &Run) -> Result<(), Stop> {
    let is_used = matches!(run.task.settings.prophecy, Prophecy::Automaton { .. })
        && run.task.settings.engine != Engine::Exact
        && SafetyProblem::monitor_for(run.formula()).is_ok();
    let Some(ListedTask { question, prophecy: Prophecy::Automaton { name, model } }) =
        is_used.then(|| run.listed()).transpose()?
    else {
        return Ok(());
    };
    let refuse = |why: String| {
        Err(Stop::Failed(Failure::BadProphecy(format!("the prophecy {} {why}", print_name(name)))))
    };
    if !model.fairness.is_empty() {
        return refuse("has fairness constraints, but must be a safety automaton".into());
    }
    let outer = question.outer_block();
    let agreements = shared_variables(question, model).into_iter().map(|(slot, variable)| {
        let is_boolean = question.variable(slot).kind() == Kind::Bool;
        let [own, guessed] = [slot, Slot { trace: outer.len(), variable }].map(Node::Variable);
        let equal = if is_boolean { BinaryOp::Iff } else { BinaryOp::Equal };
        Expr::binary(equal, own.into(), guessed.into())
    });
    let (name, model_name, model) = (name.clone(), name.clone(), model.clone());
    let keeps_all = Question::new(
        [outer, &[Trace { quantifier: Quantifier::Exists, name, model_name, model }]].concat(),
        Expr::unary(UnaryOp::Globally, Expr::chain(ChainOp::And, agreements.collect())),
    );
    let problem = &mut SafetyProblem::new(&keeps_all, run.budget)?;
    let Matching::RunsOut(lost) = MatchingSearch::new(run.budget).resume(problem, run.budget)?
    else {
        return Ok(());
    };
    let describe = |(trace, path): (&Trace, &Path)| {
        let names = path.states.iter().map(|&state| trace.model.state_name(state));
        format!("{} = {} …", trace.name, joined(names, " "))
    };
    let lost = joined(outer.iter().zip(&lost).map(describe), " with ");
    refuse(format!("loses a trace: it cannot follow {lost}"))
}
