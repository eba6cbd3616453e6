//! Answers as JSON. Scripts rely on every field here.

use super::{outcome::Outcome, readable::reasons, relation::relation};
use crate::engine::{Answer, Method, Query, Verdict};
use crate::evidence::{Evidence, NodeId, Strategy, StrategyNode};
use crate::logic::{Notation, Question, Trace};
use crate::model::kripke::{Path, StateId, StateNames, Value};
use serde::{Serialize, Serializer};
use std::borrow::Cow;

#[derive(Serialize)]
struct JsonCheck<'a> {
    verdict: Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    expected: Option<Verdict>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    method: Option<Method>,
    #[serde(skip_serializing_if = "Option::is_none")]
    traces: Option<JsonObject<'a, JsonLasso<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    simulation: Option<JsonSimulation<'a>>,
    minimal: bool,
    /// `none` for an unknown verdict too.
    evidence: &'static str,
    checked: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    prophecy: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    queries: Option<Vec<JsonQuery<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    strategy: Option<JsonStrategy<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reasons: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    warnings: Option<Vec<String>>,
}

#[derive(Serialize)]
struct JsonStrategy<'a> {
    prophecies: Vec<String>,
    initial: Vec<u32>,
    nodes: Vec<JsonNode<'a>>,
}

#[derive(Serialize)]
struct JsonNode<'a> {
    /// `null` for a trace that the strategy does not see.
    states: Vec<Option<Cow<'a, str>>>,
    foretold: &'a [bool],
    next: Vec<u32>,
}

#[derive(Serialize)]
struct JsonQuery<'a> {
    method: Method,
    bound: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    prophecy: Option<&'a str>,
    variables: usize,
    clauses: usize,
    /// `null` if the solver was stopped.
    satisfiable: Option<bool>,
}

#[derive(Serialize)]
struct JsonLasso<'a> {
    prefix: Vec<Cow<'a, str>>,
    r#loop: Vec<Cow<'a, str>>,
    /// A NuSMV model's states have only numbers for names, so each step's values are given too.
    #[serde(skip_serializing_if = "Option::is_none")]
    values: Option<Vec<JsonObject<'a, serde_json::Value>>>,
}

#[derive(Serialize)]
struct JsonSimulation<'a> {
    pairs: Vec<Vec<Cow<'a, str>>>,
    states_used: usize,
}

/// A JSON object that keeps the order of its fields.
struct JsonObject<'a, T>(Vec<(&'a str, T)>);

impl<T: Serialize> Serialize for JsonObject<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

/// `with_evidence` adds the larger fields.
pub fn report(outcomes: &[Outcome], with_evidence: bool) -> String {
    let checks = Vec::from_iter(outcomes.iter().map(|it| JsonCheck::of(it, with_evidence)));
    serde_json::to_string(&JsonObject(vec![("checks", checks)])).expect("all keys are text")
}

impl<'a> JsonCheck<'a> {
    fn of(
        Outcome { question, answer, expected, queries }: &'a Outcome,
        with_evidence: bool,
    ) -> Self {
        let traces = question.as_ref().map_or(&[][..], |question| &question.traces);
        let evidence = &answer.evidence;
        // The best attempt of a refutation does not show the verdict.
        let paths = (!matches!(evidence, Evidence::Refutation(_))).then(|| evidence.outer_paths());
        // A strategy beside lassos answers only those, and not every trace of the outer block.
        let strategy =
            evidence.strategy().filter(|_| with_evidence && evidence.outer_paths().is_empty());
        let explained =
            question.as_ref().filter(|_| with_evidence && answer.verdict != Verdict::Unknown);
        let (reasons, warnings) = explained.map(|it| reasons(it, answer)).unzip();
        let lassos = |paths: &[Path]| {
            JsonObject(
                traces
                    .iter()
                    .zip(paths)
                    .map(|(trace, path)| (&*trace.name, lasso(trace, path)))
                    .collect(),
            )
        };
        let names = |tuple: Vec<StateId>| {
            traces.iter().zip(tuple).map(|(trace, state)| trace.model.state_name(state)).collect()
        };
        let simulation = |(tuples, states_used): (Vec<_>, _)| JsonSimulation {
            pairs: tuples.into_iter().map(names).collect(),
            states_used,
        };
        Self {
            verdict: answer.verdict,
            expected: *expected,
            reason: answer.reason.as_deref(),
            method: answer.method,
            traces: paths.filter(|paths| !paths.is_empty()).map(lassos),
            simulation: relation(evidence).map(simulation),
            minimal: answer.minimal,
            evidence: evidence_name(answer),
            checked: answer.is_checked,
            reasons,
            warnings,
            // Beside lassos it would be of an inner block, which no `prophecy` line can speak of.
            prophecy: answer
                .prophecy
                .as_deref()
                .filter(|_| evidence.strategy().is_none() || evidence.outer_paths().is_empty()),
            queries: with_evidence.then(|| queries.iter().map(JsonQuery::of).collect()),
            strategy: question
                .as_ref()
                .zip(strategy)
                .map(|(question, it)| JsonStrategy::of(question, it)),
        }
    }
}

fn evidence_name(answer: &Answer) -> &'static str {
    match &answer.evidence {
        Evidence::Simulation(_) => "simulation",
        Evidence::Plan(_) if answer.method == Some(Method::SimEa) => "simulation",
        Evidence::Refutation(_) => "refutation",
        Evidence::None(_) => "none",
        other if !other.outer_paths().is_empty() => "traces",
        Evidence::Symbolic(evidence) if !evidence.is_confirmed => "none",
        other if other.strategy().is_some() => "strategy",
        _ => "invariant",
    }
}

impl<'a> JsonStrategy<'a> {
    fn of(question: &'a Question, strategy: &'a Strategy) -> Self {
        let numbers = |nodes: &[NodeId]| nodes.iter().map(|node| node.0).collect();
        let node = |node: &'a StrategyNode| {
            let mut states = node.watched.iter().chain(&node.reply);
            let name = |trace: &'a Trace| states.next().map(|&state| trace.model.state_name(state));
            JsonNode {
                states: question.traces.iter().map(name).collect(),
                foretold: &node.foretold,
                next: numbers(&node.next),
            }
        };
        Self {
            prophecies: strategy
                .prophecies
                .iter()
                .map(|it| question.print(it, Notation::Ascii))
                .collect(),
            initial: numbers(&strategy.initial),
            nodes: strategy.nodes.iter().map(node).collect(),
        }
    }
}

impl<'a> JsonQuery<'a> {
    fn of(query: &'a Query) -> Self {
        let Query { ref goal, variables, clauses, satisfiable, .. } = *query;
        let (method, bound, prophecy) = (goal.method, goal.bound, goal.prophecy.as_deref());
        Self { method, bound, prophecy, variables, clauses, satisfiable }
    }
}

fn lasso<'a>(Trace { model, .. }: &'a Trace, path: &Path) -> JsonLasso<'a> {
    let names = |states: &[StateId]| states.iter().map(|&state| model.state_name(state)).collect();
    let plain = |value: &Value| match value {
        Value::Bool(truth) => (*truth).into(),
        Value::Int(number) => (*number).into(),
        Value::Symbol(symbol) => (**symbol).into(),
    };
    let values = |&state: &StateId| {
        JsonObject(
            model.variables.iter().map(|each| (&**each.name(), plain(each.value(state)))).collect(),
        )
    };
    let (prefix, cycle) = path.split();
    let values =
        (model.names == StateNames::Numbered).then(|| path.states.iter().map(values).collect());
    JsonLasso { prefix: names(prefix), r#loop: names(cycle), values }
}
