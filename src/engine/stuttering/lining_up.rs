//! Stretches lassos so that they line up, for people to watch. In a stretched lasso, a trace waits by
//! repeating its state.

use super::search::{ArgumentSearch, answer_in_lockstep};
use crate::base::Interner;
use crate::engine::Verdict;
use crate::logic::{JointLasso, Quantifier, Question, Trace};
use crate::model::kripke::Path;

const LONGEST_RUN: usize = 100_000;

impl ArgumentSearch<'_> {
    /// Given a lasso for every trace: a stretching that makes the body true if one `exists`, and else
    /// the one in which all traces make each visible change together. `None` if that is too much work.
    pub fn line_up(&self, lassos: &[Path], exists: bool) -> Option<Vec<Path>> {
        let together = self.changing_together(lassos)?;
        let joint = JointLasso::new(&together, LONGEST_RUN)?;
        if !exists || joint.truth(self.question, &self.question.body)[0] {
            return Some(together);
        }
        self.any_stretching(lassos)
    }

    /// Each trace takes its silent steps at once, and then waits until all are about to change.
    /// One that has fallen silent for good is not waited for.
    fn changing_together(&self, lassos: &[Path]) -> Option<Vec<Path>> {
        let class =
            |trace: usize, position: usize| self.views[trace].class(lassos[trace].states[position]);
        let silent_from = Vec::from_iter((0..lassos.len()).map(|trace| {
            let last = lassos[trace].states.len() - 1;
            let start = (0..last)
                .rfind(|&it| class(trace, it) != class(trace, last))
                .map_or(0, |it| it + 1);
            if Some(start) <= lassos[trace].loop_start { start } else { usize::MAX }
        }));
        let mut steps = Interner::<u32, Vec<usize>>::starting_with([vec![0; lassos.len()]]);
        while steps.count() < LONGEST_RUN {
            let (count, now) = (steps.count(), &steps[steps.count() as u32 - 1]);
            let next = |trace: usize| lassos[trace].after(now[trace]).unwrap_or(now[trace]);
            let changes = |trace| class(trace, next(trace)) != class(trace, now[trace]);
            let all_are_ready =
                (0..now.len()).all(|trace| changes(trace) || now[trace] >= silent_from[trace]);
            let moved = (0..now.len()).map(|trace| {
                if all_are_ready || !changes(trace) { next(trace) } else { now[trace] }
            });
            let step = steps.intern(moved.collect()) as usize;
            if step < count {
                let states = |trace: usize| {
                    steps.values().iter().map(|it| lassos[trace].states[it[trace]]).collect()
                };
                return Some(
                    (0..lassos.len()).map(|trace| Path::lasso(states(trace), step)).collect(),
                );
            }
        }
        None
    }

    fn any_stretching(&self, lassos: &[Path]) -> Option<Vec<Path>> {
        let stretched = |(trace, lasso): (&Trace, &Path)| Trace {
            quantifier: Quantifier::Exists,
            name: trace.name.clone(),
            model_name: trace.name.clone(),
            model: trace.model.along(lasso).stretched().into(),
        };
        let traces = self.question.traces.iter().zip(lassos).map(stretched).collect();
        let answer = answer_in_lockstep(
            &Question::new(traces, self.question.body.clone()),
            false,
            self.budget,
        )
        .ok()?;
        let found = answer.evidence.outer_paths();
        let original =
            |(path, lasso): (&Path, &Path)| path.map(|state| lasso.states[state as usize / 2]);
        (answer.verdict == Verdict::Holds && !found.is_empty())
            .then(|| found.iter().zip(lassos).map(original).collect())
    }
}
