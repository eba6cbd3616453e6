//! What a moment of a story puts on one drawing.

use super::{Choice, Frame, Heading, Offer, Relation, ShownRun, Story};
use crate::figure::{Figure, FigureState, Route};
use crate::logic::Quantifier;
use crate::text::document::{Binder, Check, Document, quantified_models};

/// The name of the trace that walks a model with no formula.
pub const LONE_TRACE: &str = "A";

/// A trace as the page knows it, from the formula alone.
#[derive(Clone, Debug, PartialEq)]
pub struct TraceInfo {
    pub name: String,
    /// `None` for the trace of a walk with no formula.
    pub quantifier: Option<Quantifier>,
    pub model: String,
}

impl TraceInfo {
    /// Empty while the formula is broken.
    pub fn of_check(document: &Document, check: Option<&Check>) -> Vec<Self> {
        let Some(check) = check else { return Vec::new() };
        let info = |(binder, model): (&Binder, usize)| Self {
            name: binder.trace.text.to_string(),
            quantifier: Some(binder.quantifier),
            model: document.models[model].name.text.to_string(),
        };
        quantified_models(document, check).into_iter().map(info).collect()
    }

    pub fn walking(model: &str) -> Self {
        Self { name: LONE_TRACE.into(), quantifier: None, model: model.into() }
    }

    /// "∀ A".
    pub fn label(&self) -> String {
        self.quantifier
            .map_or_else(|| self.name.clone(), |it| format!("{} {}", it.sign(), self.name))
    }
}

/// Which drawing an overlay is for.
#[derive(Clone, Debug, PartialEq)]
pub enum Subject {
    Model(String),
    Product,
    Automaton,
}

/// What the pointer rests on. Each view lights up what belongs to it.
#[derive(Clone, Debug, PartialEq)]
pub enum Hover {
    State(Subject, String),
    Step(usize),
    Trace(usize),
    /// A subformula by its node, and the names of the variables in it, each with its trace.
    Part(usize, Vec<(usize, String)>),
    /// A row of a relation, a column, or the cell where both meet.
    Headings(Option<Heading>, Option<Heading>),
    Choice(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub struct TraceToken {
    pub trace: usize,
    pub letter: String,
    pub state: String,
    /// Where it may have come from, if it has just moved.
    pub origins: Vec<String>,
    pub is_set: bool,
}

/// States go by [`state_key`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Overlay {
    pub step: usize,
    pub tokens: Vec<TraceToken>,
    pub failed: Vec<String>,
    pub faded: Vec<String>,
    /// What the reason rests on: states, and edges.
    pub landmarks: Vec<String>,
    pub landmark_edges: Vec<(String, String)>,
    pub lit: Vec<String>,
    pub lit_variables: Vec<String>,
    /// Where the user may go in a game.
    pub offered: Vec<String>,
    /// Where traces would go in answer to the move under the pointer.
    pub previews: Vec<(usize, String)>,
}

/// A product has several states of one name, which their remarks tell apart.
pub fn state_key(name: &str, remark: Option<&str>) -> String {
    remark.map_or_else(|| name.to_owned(), |remark| format!("{name} | {remark}"))
}

pub fn key_of(state: &FigureState) -> String {
    state_key(&state.name, state.remark.as_deref())
}

impl Offer {
    /// The state of `subject` that stands for this choice now.
    fn state_for<'c>(
        &self,
        choice: &'c Choice,
        traces: &[TraceInfo],
        subject: &Subject,
    ) -> Option<&'c String> {
        match subject {
            Subject::Model(model) => {
                (traces.get(self.trace)?.model == *model).then_some(&choice.state)
            }
            Subject::Product => Some(&choice.foretold.as_ref()?.product_state),
            Subject::Automaton => Some(&choice.foretold.as_ref()?.automaton_state),
        }
    }

    /// The choices that a click on this state could mean.
    pub fn meant(&self, traces: &[TraceInfo], subject: &Subject, state: &str) -> Vec<&Choice> {
        let means = |choice: &&Choice| {
            self.state_for(choice, traces, subject).is_some_and(|own| own == state)
        };
        self.choices.iter().filter(means).collect()
    }
}

/// Everything that is on show at one moment.
pub struct Snapshot<'a> {
    pub traces: &'a [TraceInfo],
    pub story: Option<&'a Story>,
    pub run: Option<&'a ShownRun>,
    pub step: usize,
    pub has_advanced: bool,
    pub hover: Option<&'a Hover>,
    pub offer: Option<&'a Offer>,
    /// The prophecy is switched off, so the simulation is not what is being shown.
    pub is_guessing: bool,
}

impl Snapshot<'_> {
    pub fn overlay(&self, subject: &Subject) -> Overlay {
        let mut overlay = Overlay { step: self.step, ..Overlay::default() };
        let frame = |step| self.run.and_then(|run| run.frame(step));
        if let Some(now) = frame(self.step) {
            let before = frame(self.step.saturating_sub(1)).filter(|_| self.has_advanced);
            let before = before.map(|frame| self.places(frame, subject)).unwrap_or_default();
            for (trace, state) in self.places(now, subject) {
                let origins = before.iter().filter(|(other, _)| *other == trace);
                overlay.tokens.push(TraceToken {
                    trace,
                    letter: self.traces[trace].name.clone(),
                    state: state.clone(),
                    origins: origins.map(|(_, state)| (*state).clone()).collect(),
                    is_set: now.traces[trace].is_set,
                });
            }
            let own =
                now.traces.iter().enumerate().filter(|(trace, _)| self.is_on(*trace, subject));
            overlay.failed = own.flat_map(|(_, place)| place.failed.clone()).collect();
        }
        let unused =
            self.story.filter(|_| !self.is_guessing).into_iter().flat_map(|story| &story.unused);
        let unused = unused.filter(|(trace, _)| self.is_on(*trace, subject));
        overlay.faded = unused.map(|(_, state)| state.clone()).collect();
        let story = self.story.filter(|_| !self.is_guessing && self.offer.is_none());
        for (_, from, state) in
            story.iter().flat_map(|it| &it.landmarks).filter(|it| self.is_on(it.0, subject))
        {
            match from {
                Some(from) => overlay.landmark_edges.push((from.clone(), state.clone())),
                None => overlay.landmarks.push(state.clone()),
            }
        }
        if let Some(offer) = &self.offer {
            let states =
                offer.choices.iter().filter_map(|c| offer.state_for(c, self.traces, subject));
            overlay.offered = states.cloned().collect();
            let replies = self.hovered_choices(offer).into_iter().flat_map(|c| &c.answers);
            overlay.previews =
                replies.filter(|(trace, _)| self.is_on(*trace, subject)).cloned().collect();
        }
        self.light(subject, &mut overlay);
        overlay
    }

    fn is_on(&self, trace: usize, subject: &Subject) -> bool {
        matches!((self.traces.get(trace), subject), (Some(info), Subject::Model(model)) if info.model == *model)
    }

    /// Each state of the subject that a trace stands on, with that trace.
    fn places<'f>(&self, frame: &'f Frame, subject: &Subject) -> Vec<(usize, &'f String)> {
        let foretold = frame.foretold.iter().filter(|_| !self.traces.is_empty());
        match subject {
            Subject::Product => foretold.map(|foretold| (0, &foretold.product_state)).collect(),
            Subject::Automaton => foretold.map(|foretold| (0, &foretold.automaton_state)).collect(),
            Subject::Model(_) => (frame.traces.iter().enumerate())
                .filter(|(trace, _)| self.is_on(*trace, subject))
                .flat_map(|(trace, place)| place.states.iter().map(move |state| (trace, state)))
                .collect(),
        }
    }

    fn hovered_choices<'o>(&self, offer: &'o Offer) -> Vec<&'o Choice> {
        match self.hover {
            Some(Hover::Choice(choice)) => Vec::from_iter(offer.choices.get(*choice)),
            Some(Hover::State(subject, state)) => offer.meant(self.traces, subject, state),
            _ => Vec::new(),
        }
    }

    fn light(&self, subject: &Subject, overlay: &mut Overlay) {
        let frames = self.run.map_or(&[][..], |run| &run.frames);
        match self.hover {
            Some(Hover::Step(step)) => {
                let places = self
                    .run
                    .and_then(|run| run.frame(*step))
                    .map(|frame| self.places(frame, subject));
                overlay.lit =
                    places.into_iter().flatten().map(|(_, state)| state.clone()).collect();
            }
            Some(Hover::Trace(trace)) => {
                let places = frames.iter().flat_map(|frame| self.places(frame, subject));
                overlay.lit =
                    places.filter(|(own, _)| own == trace).map(|(_, s)| s.clone()).collect();
            }
            Some(Hover::Part(_, variables)) => {
                let own = variables.iter().filter(|(trace, _)| self.is_on(*trace, subject));
                overlay.lit_variables = own.map(|(_, name)| name.clone()).collect();
            }
            Some(Hover::Headings(row, column)) => {
                let sides = [(row, 0), (column, self.outer_trace_count())].into_iter();
                let sides = sides.filter_map(|(heading, first)| Some((heading.as_ref()?, first)));
                overlay.lit = sides
                    .flat_map(|(heading, first)| self.states_of(heading, first, subject))
                    .collect();
            }
            Some(Hover::State(..)) if self.offer.is_none() && !self.is_guessing => {
                let Some(relation) = self.story.and_then(|story| story.relation.as_ref()) else {
                    return;
                };
                for &(row, column) in
                    relation.cells.iter().filter(|&&cell| self.touches(relation, cell))
                {
                    overlay.lit.extend(self.states_of(&relation.rows[row], 0, subject));
                    overlay.lit.extend(self.states_of(
                        &relation.columns[column],
                        self.outer_trace_count(),
                        subject,
                    ));
                }
            }
            _ => {}
        }
    }

    pub fn outer_trace_count(&self) -> usize {
        self.traces.iter().take_while(|info| info.quantifier == self.traces[0].quantifier).count()
    }

    /// Whether this pair of the relation is under the pointer, or has a state that is.
    pub fn touches(&self, relation: &Relation, (row, column): (usize, usize)) -> bool {
        let (row, column) = (&relation.rows[row], &relation.columns[column]);
        match self.hover {
            Some(Hover::Headings(first, second)) => {
                first.as_ref().is_none_or(|it| it == row)
                    && second.as_ref().is_none_or(|it| it == column)
            }
            _ => self.points_at(row, 0) || self.points_at(column, self.outer_trace_count()),
        }
    }

    /// Whether the pointer is on one of the heading's states, which are those of `first_trace` on.
    pub fn points_at(&self, heading: &Heading, first_trace: usize) -> bool {
        matches!(self.hover, Some(Hover::State(subject, state)) if self.states_of(heading, first_trace, subject).contains(state))
    }

    fn states_of(&self, heading: &Heading, first_trace: usize, subject: &Subject) -> Vec<String> {
        match subject {
            Subject::Model(_) => ((first_trace..).zip(&heading.states))
                .filter(|(trace, _)| self.is_on(*trace, subject))
                .map(|(_, state)| state.clone())
                .collect(),
            _ if first_trace > 0 => Vec::new(),
            Subject::Product => vec![state_key(&heading.name(), heading.remark.as_deref())],
            Subject::Automaton => heading.remark.iter().cloned().collect(),
        }
    }

    /// Where each trace that keeps to one path goes on this figure, for an export.
    pub fn routes(&self, subject: &Subject, figure: &Figure) -> Vec<Route> {
        let Some(run) = self.run else { return Vec::new() };
        let index = |key: &String| figure.states.iter().position(|state| key_of(state) == *key);

        let route = |(trace, info): (usize, &TraceInfo)| {
            let place = |frame: &Frame| {
                let places = self.places(frame, subject).into_iter();
                let mut own =
                    places.filter(|(own, _)| *own == trace && !frame.traces[trace].is_set);
                own.next().and_then(|(_, key)| index(key))
            };
            // A trace with a short loop of its own is followed for one lap of that.
            let lap = run
                .laps
                .get(trace)
                .copied()
                .flatten()
                .filter(|_| matches!(subject, Subject::Model(_)));
            let (loop_start, steps) =
                lap.map_or((run.loop_start, run.length), |(first, last)| (Some(first), last + 1));
            // Steps outside the stretch are left open, and so is a loop that goes back to them.
            let steps = steps.min(run.stretch().end);
            let loop_start = loop_start
                .filter(|_| run.first_step == 0 && steps == lap.map_or(run.length, |it| it.1 + 1));
            let walk =
                Vec::from_iter((run.first_step..steps).map(|step| run.frame(step).and_then(place)));
            let is_here = walk.iter().any(Option::is_some);
            is_here.then(|| Route {
                trace: info.name.clone(),
                colour: trace,
                first_step: run.first_step,
                walk,
                loop_start,
            })
        };
        self.traces.iter().enumerate().filter_map(route).collect()
    }
}
