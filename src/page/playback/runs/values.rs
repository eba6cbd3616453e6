//! Reads every variable at each step of a run.

use super::{frames::TracePlace, outline::StoryContext};
use crate::base::{Interner, joined, set_of, with_commas};
use crate::model::kripke::{StateId, Variable};
use crate::page::playback::values::{CellValue, RunValues, ValueRow};

/// A drawn model may give each of its states a proposition of its own.
const MOST_VARIABLES: usize = 2_000;
const MOST_NAMED: usize = 3;

/// `columns` say where each trace is, step by step.
pub fn run_values(context: &StoryContext, columns: &[Vec<TracePlace>]) -> RunValues {
    let mut values = RunValues::default();
    for index in 0..context.question.traces.len() {
        // Where the last candidates have failed, their values show why.
        let states = columns.iter().map(|column| match &column[index] {
            TracePlace { states, failed, .. } if states.is_empty() => &failed[..],
            at => &at.states[..],
        });
        let states = Vec::from_iter(states);
        let mut variables = context.valuations.variables(index);
        values.rows.extend(variables.by_ref().take(MOST_VARIABLES).enumerate().map(
            |(place, variable)| {
                row(variable, &states, index, place < context.valuations.read_count(index))
            },
        ));
        values.left_out += variables.count();
    }
    values
}

/// The codes that a variable has in a set of states.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Codes {
    One(u32),
    Set(Vec<u32>),
}

fn row(variable: &Variable, states: &[&[StateId]], trace: usize, is_read: bool) -> ValueRow {
    let mut distinct = Interner::<u32, Codes>::default();
    let cell = |&states: &&[StateId]| {
        distinct.intern(match states {
            [first, ..] if !variable.varies_among(states) => Codes::One(variable.code(*first)),
            _ => Codes::Set(set_of(states.iter().map(|&state| variable.code(state)))),
        })
    };
    let cells = states.iter().map(cell).collect();
    let value = |&code: &u32| &variable.domain()[code as usize];
    let reading = |codes: &Codes| match codes {
        Codes::One(code) => CellValue::One(value(code).clone()),
        Codes::Set(codes) => match codes.len() {
            0 => CellValue::Unknown,
            count if count <= MOST_NAMED => {
                CellValue::Several(joined(codes.iter().map(value), "|"))
            }
            count => CellValue::Several(format!("{} values", with_commas(count))),
        },
    };
    let distinct = distinct.values().iter().map(reading).collect();
    ValueRow { trace, variable: variable.name().to_string(), is_read, distinct, cells }
}
