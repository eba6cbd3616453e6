//! Decides formulas up to stuttering, as far as that can be done.
//!
//! This is asynchronous HyperLTL with one trajectory (Baumeister, Coenen, Bonakdarpour, Finkbeiner and
//! Sánchez, CAV 2021), which is undecidable. `search` builds an argument out of questions in lockstep,
//! which the other techniques answer. Up to stuttering, it ends with a verdict if the body says that the same
//! observations stay equal, or if there is no ∀. Otherwise its work is limited.
//! Read `evidence/stuttering` first, and then `search.rs`.

mod lifting;
mod lining_up;
mod search;
#[cfg(test)]
mod tests;

pub use search::ArgumentSearch;

use super::{
    Answer, Decider, Engine, Method, Settings, SymbolicEngine, Task, Verdict, check_with, run::Run,
    stop::Stop, technique::Technique,
};
use crate::base::Budget;
use crate::engine::automata::bisimilar_states;
use crate::evidence::{Evidence, StutteringProof, View, colours, up_to_stuttering};
use crate::logic::{Observations, Question};
use crate::model::kripke::Collapse;
use std::sync::Arc;

pub struct Stuttering;

const UNDECIDED: &str = "formulas with stuttering are undecidable in general, and the search found no \
    argument for this one within its work";

impl<'a> Technique<'a> for Stuttering {
    fn takes(&self, run: &Run<'a>) -> Result<(), Stop> {
        match run.task.settings.engine {
            Engine::Auto | Engine::Exact => Ok(()),
            _ => Err(Stop::NeedsAnotherEngine(
                "the paper’s encodings are for traces in lockstep".into(),
            )),
        }
    }

    fn decide(&mut self, run: &mut Run<'a>, budget: &Budget) -> Result<(), Stop> {
        let (question, is_negated) = up_to_stuttering(run.question()?);
        let views = views(&question, budget)?;
        let search = ArgumentSearch::new(&question, &views, run.task.settings.prove, budget);
        let Some((holds, lassos, argument)) = search.decide()? else {
            return Err(Stop::OutOfReach(UNDECIDED.into()));
        };
        let verdict = if holds != is_negated { Verdict::Holds } else { Verdict::Violated };
        let evidence = Evidence::Stuttering(Box::new(StutteringProof { views, lassos, argument }));
        run.report(Answer::settled(Decider::Collapsing, verdict, Method::Automata, evidence))
    }
}

/// False also if the budget runs out. The argument is checked, as that of any verdict is.
pub fn holds_within(question: &Question, budget: &Budget) -> bool {
    let answer = check_with(
        SymbolicEngine::ABSENT,
        &Task::of_listed(question, Settings::default()),
        budget,
        &mut |_| {},
    );
    answer.is_ok_and(|it| it.verdict == Verdict::Holds && it.is_checked)
}

/// Traces that see one model alike share a view.
fn views(question: &Question, budget: &Budget) -> Result<Vec<Arc<View>>, Stop> {
    let (observations, mut views) = (Observations::new(question), Vec::<Arc<View>>::new());
    for (index, trace) in question.traces.iter().enumerate() {
        if trace.model.fairness.len() > Collapse::MOST_FAIRNESS_SETS {
            let most = Collapse::MOST_FAIRNESS_SETS;
            return Err(Stop::OutOfReach(format!(
                "up to stuttering, a model may have {most} fairness constraints"
            )));
        }
        let [classes, opening_classes] =
            [false, true].map(|at_start| observations.classes(index, at_start));
        let same = views.iter().zip(&question.traces).find(|(view, other)| {
            Arc::ptr_eq(&other.model, &trace.model)
                && (&view.collapse.classes, &view.opening_classes) == (&classes, &opening_classes)
        });
        views.push(match same {
            Some((view, _)) => view.clone(),
            None => {
                let collapse = Collapse::new(&trace.model, classes, budget)?;
                let blocks = bisimilar_states(
                    &collapse.kripke.graph,
                    colours(&collapse, &opening_classes),
                    budget,
                )?;
                View::new(collapse, opening_classes, &blocks).into()
            }
        });
    }
    Ok(views)
}
