//! The parts worth drawing of a model that is too large to draw whole.

use super::outline::{OutlineStep, RunOutline, StoryContext};
use crate::model::kripke::StateId;
use crate::{
    figure::{Figure, Sketcher},
    page::playback::run::RunExcerpt,
};

const FRAMES_EACH: usize = 6;
/// Neighbours are added up to this many states; those that a fixed trace is on always are.
const COMFORTABLE_STATES: usize = 10;

pub fn excerpts(context: &StoryContext, outline: &RunOutline) -> Vec<RunExcerpt> {
    let traces = &context.question.traces;
    let mut excerpts: Vec<RunExcerpt> = Vec::new();
    for (trace, _) in traces.iter().zip(context.is_drawn).filter(|(_, is_drawn)| !**is_drawn) {
        if excerpts.iter().any(|excerpt| *excerpt.model == *trace.model_name) {
            continue;
        }
        let sharers: Vec<usize> = (0..traces.len())
            .filter(|&other| traces[other].model_name == trace.model_name)
            .collect();
        let variables = context.valuations.variables(sharers[0]).collect();
        let sketcher = Sketcher::new(&trace.model, &trace.model_name, variables);
        let figure = |entries: &[OutlineStep]| {
            let mut states = Vec::new();
            for entry in entries {
                for &state in sharers.iter().filter_map(|&sharer| entry.fixed.get(sharer)) {
                    include(&mut states, state);
                }
            }
            // A few of each step's reachable states, so that there is something to see at every step.
            for joint in entries.iter().flat_map(|entry| entry.joint_states(context.question, 2)) {
                for &state in sharers.iter().filter_map(|&sharer| joint.get(sharer)) {
                    include(&mut states, state);
                }
            }
            neighbourhood(&sketcher, states)
        };
        let figures = outline.entries.chunks(FRAMES_EACH).map(figure).collect();
        excerpts.push(RunExcerpt {
            model: trace.model_name.to_string(),
            frames_each: FRAMES_EACH,
            figures,
        });
    }
    excerpts
}

/// These states and a few that follow them; or, given none, the model's beginning.
pub fn neighbourhood(sketcher: &Sketcher, mut states: Vec<StateId>) -> Figure {
    let model = sketcher.kripke;
    if states.is_empty() {
        states.extend(model.initial.iter().take(COMFORTABLE_STATES / 3));
    }
    let mut expanded = 0;
    while expanded < states.len() && states.len() < COMFORTABLE_STATES {
        let room = COMFORTABLE_STATES - states.len();
        for &successor in model.successors(states[expanded]).iter().take(room) {
            include(&mut states, successor);
        }
        expanded += 1;
    }
    sketcher.sketch(&states)
}

fn include(states: &mut Vec<StateId>, state: StateId) {
    if !states.contains(&state) {
        states.push(state);
    }
}
