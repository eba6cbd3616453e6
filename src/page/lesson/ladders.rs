//! A check's queries as ladders of bounds, and the question that each ladder asks.

use crate::base::joined;
use crate::engine::{Decider, Method, Query};
use crate::logic::Quantifier;
use crate::{page::playback::TraceInfo, reason::words};

/// The queries of one method and prophecy.
pub struct ShownLadder {
    /// In a student's words.
    pub question: String,
    /// In the paper's.
    pub name: String,
    /// The paper's letter for the bound.
    pub letter: char,
    /// Indices of queries, lowest rung first.
    pub rungs: Vec<usize>,
}

/// In the order in which they were begun.
pub fn ladders(queries: &[Query], traces: &[TraceInfo]) -> Vec<ShownLadder> {
    let kind = |index: usize| (queries[index].goal.method, &queries[index].goal.prophecy);
    let mut ladders = Vec::<ShownLadder>::new();
    for (index, query) in queries.iter().enumerate() {
        match ladders.iter_mut().rfind(|ladder| kind(ladder.rungs[0]) == kind(index)) {
            Some(ladder) => ladder.rungs.push(index),
            None => ladders.push(ShownLadder::starting_at(index, query, traces)),
        }
    }
    ladders
}

impl ShownLadder {
    fn starting_at(index: usize, Query { goal, .. }: &Query, traces: &[TraceInfo]) -> Self {
        let mut blocks = traces.chunk_by(|a, b| a.quantifier == b.quantifier);
        let mut side = || Some(words::list_of(blocks.next()?, |it| it.name.clone(), "and"));
        let (outer, inner) = (side().unwrap_or_default(), side());
        let is_universal =
            traces.first().is_some_and(|it| it.quantifier == Some(Quantifier::Forall));
        let prophecy = goal.prophecy.as_deref().map(words::prophecy_name);
        let told = prophecy.map(|name| format!(", if told {name}")).unwrap_or_default();
        let question = match (goal.method, inner) {
            (Method::SimAe | Method::SimAeProphecy, Some(inner)) => {
                format!("Can {inner} answer every move of {outer} with k states{told}?")
            }
            (Method::SimAe | Method::SimAeProphecy, None) => {
                format!("Does the formula hold wherever {outer} may go?")
            }
            (Method::SimEa, Some(inner)) => {
                format!("Does a lasso of n states for {outer} suit all that {inner} can do?")
            }
            (Method::SimEa, None) => {
                format!("Does a lasso of n states for {outer} suit the formula?")
            }
            (_, Some(inner)) if is_universal => {
                format!("Is there a path of n states for {outer} that {inner} cannot match?")
            }
            (_, None) if is_universal => {
                format!("Can a path of n states for {outer} break the formula?")
            }
            (_, Some(inner)) => {
                format!("Can {outer} last n states against all that {inner} can do?")
            }
            (_, None) => format!("Can {outer} last n states without breaking the formula?"),
        };
        let letter =
            if matches!(goal.method, Method::SimAe | Method::SimAeProphecy) { 'k' } else { 'n' };
        Self { question, name: goal.method.name().into(), letter, rungs: vec![index] }
    }

    /// The answers on these rungs, in short: "no for k = 1 to 8, yes for k = 9".
    pub fn summary(&self, rungs: &[usize], queries: &[Query]) -> String {
        let alike = rungs.chunk_by(|&a, &b| queries[a].satisfiable == queries[b].satisfiable);
        let stretch = |rungs: &[usize]| {
            let [first, last] = [0, rungs.len() - 1].map(|at| &queries[rungs[at]]);
            let end =
                if rungs.len() > 1 { format!(" to {}", last.goal.bound) } else { String::new() };
            format!("{} for {} = {}{end}", Self::answer(first), self.letter, first.goal.bound)
        };
        joined(alike.map(stretch), ", ")
    }

    pub fn answer(query: &Query) -> &'static str {
        query
            .satisfiable
            .map_or("stopped", |is_satisfiable| if is_satisfiable { "yes" } else { "no" })
    }
}

/// Which technique decided, and what was left to splr.
pub fn division_of_work(decider: Decider, has_queries: bool) -> String {
    let technique = match decider {
        Decider::SubsetConstruction => "A subset construction",
        Decider::CompleteProcedure => "The complete procedure, on automata,",
        Decider::Collapsing => "A search on the models with their silent steps taken out",
        Decider::BoundedSearch => "A bounded search on the models’ circuits",
        Decider::Induction => "Induction on the models’ circuits",
        Decider::DecisionDiagrams => "A search on binary decision diagrams",
        Decider::RefutedGuesses => "A search by guessing lassos and refuting them",
        Decider::SimulationGame => {
            return "A game on the graphs decided this before splr, the SAT solver, was asked. splr \
                    got only the pairs that win the game, to pick a witness and to shrink it."
                .into();
        }
        Decider::PrunedEncoding => {
            return "splr, the SAT solver, decided this, on queries that graph searches had pruned.".into();
        }
        Decider::PrintedEncoding => {
            return "splr, the SAT solver, decided this with no search ahead of it.".into();
        }
    };
    match has_queries {
        true => format!(
            "{technique} decided this. splr, the SAT solver, only looked for a witness, on pruned queries."
        ),
        false => format!("{technique} decided this. splr, the SAT solver, was not asked."),
    }
}
