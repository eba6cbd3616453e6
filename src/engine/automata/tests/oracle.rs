//! The semantics of HyperLTL by plain enumeration, which shares no code with the procedure.

use crate::logic::{JointLasso, Quantifier, Question};
use crate::model::kripke::{Kripke, Path};

/// All traces of a model whose loops cannot be left.
fn traces(model: &Kripke) -> Vec<Path> {
    let mut open: Vec<_> = model.initial.iter().map(|&state| vec![state]).collect();
    let mut closed = Vec::new();
    while let Some(path) = open.pop() {
        for next in model.successors(path[path.len() - 1]) {
            match path.iter().position(|state| state == next) {
                Some(start) => closed.push(Path::lasso(path.clone(), start)),
                None => open.push([&path[..], &[*next]].concat()),
            }
        }
    }
    closed
}

/// The truth of the formula with its first traces fixed.
pub fn holds(question: &Question, fixed: &[Path]) -> bool {
    let Some(trace) = question.traces.get(fixed.len()) else {
        return JointLasso::new(fixed, usize::MAX).unwrap().truth(question, &question.body)[0];
    };
    let mut truths =
        traces(&trace.model).into_iter().map(|next| holds(question, &[fixed, &[next]].concat()));
    match trace.quantifier {
        Quantifier::Forall => truths.all(|truth| truth),
        Quantifier::Exists => truths.any(|truth| truth),
    }
}

/// Whether `lasso` is a fair path of `model`, and cannot be written with fewer states.
pub fn is_tight_trace(model: &Kripke, lasso: &Path) -> bool {
    let (stem, cycle) = lasso.split();
    let is_edge = |step| model.successors(lasso.state_at(step)).contains(&lasso.state_at(step + 1));
    let is_period = |period| cycle.chunks(period).all(|chunk| chunk == &cycle[..period]);
    model.initial.contains(&lasso.states[0])
        && !cycle.is_empty()
        && (0..lasso.states.len()).all(is_edge)
        && model.fairness.iter().all(|set| cycle.iter().any(|&state| set[state as usize]))
        && stem.last() != cycle.last()
        && !(1..cycle.len()).any(is_period)
}
