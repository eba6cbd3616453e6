//! Holds single states and steps against a program, with the interpreter that lists it.

use super::code::{Number, Program};
use super::{Parse, readable};
use crate::base::{Budget, joined};
use crate::model::circuit::{Reading, Semantics, StateFacts};
use crate::model::smv::Paths;

pub struct ProgramSemantics<'a> {
    pub program: &'a Program,
    pub paths: Paths,
}

impl ProgramSemantics<'_> {
    /// The store, and then the thread that moves next.
    fn decode(&self, codes: &[u64]) -> Vec<Number> {
        let (variables, rest) = codes.split_at(self.program.variables.len());
        let values = self
            .program
            .variables
            .iter()
            .zip(variables)
            .map(|(it, &code)| it.domain.member(code as usize));
        let (&mover, places) = rest.split_last().expect("a state has its mover");
        let place = |(thread, &code): (usize, &u64)| {
            self.program.stops_of(thread)[code as usize].0 as Number
        };
        values.chain(places.iter().enumerate().map(place)).chain([mover as Number]).collect()
    }

    /// Whether the thread that it says moves next is one that can, or none can.
    fn has_right_mover(&self, state: &[Number], budget: &Budget) -> Parse<bool> {
        let (store, mover) = (&state[..state.len() - 1], state[state.len() - 1] as usize);
        let able = self.program.able_threads(store, budget)?;
        Ok(able.contains(&mover) || able.is_empty() && mover == self.program.threads.len())
    }
}

impl Semantics for ProgramSemantics<'_> {
    fn is_move(&mut self, from: Option<&[u64]>, to: &[u64], budget: &Budget) -> Parse<bool> {
        let (program, target) = (self.program, self.decode(to));
        let store = &target[..target.len() - 1];
        let is_reached = match from.map(|from| self.decode(from)) {
            None => {
                let entries = program.threads.iter().map(|it| Some(it.entry.0 as Number));
                let firsts = program.variables.iter().map(|it| it.start).chain(entries);
                firsts.zip(store).all(|(first, &value)| first.is_none_or(|first| first == value))
            }
            Some(mut source) => {
                let mover = source.pop().expect("a state has its mover") as usize;
                let values = program.variables.iter().zip(&source);
                let values = values.map(|(it, &own)| {
                    format!("{}={}", it.name, program.value(&it.domain, own.into()))
                });
                let stores = (mover < program.threads.len())
                    .then(|| program.step(&source, mover, Some(store), budget));
                let stores =
                    stores.unwrap_or(Ok(Vec::new())).map_err(|error| match error.help {
                        None => error.with_help(format!(
                            "this happens in the reachable state {}",
                            joined(values, ", ")
                        )),
                        Some(_) => error,
                    })?;
                if stores.is_empty() {
                    source == store
                } else {
                    stores.iter().any(|it| it == store)
                }
            }
        };
        Ok(is_reached && self.has_right_mover(&target, budget)?)
    }

    fn facts(&mut self, codes: &[u64], budget: &Budget) -> Parse<StateFacts> {
        let (program, state) = (self.program, self.decode(codes));
        let value = |(_, reading)| Ok(program.value_of(reading, program.read(reading, &state)));
        let (able, mover) =
            (program.able_threads(&state[..state.len() - 1], budget)?, state[state.len() - 1]);
        let threads = (0..program.threads.len())
            .filter(|_| self.paths == Paths::Fair && program.threads.len() > 1);
        let fairness =
            threads.map(|thread| thread == mover as usize || !able.contains(&thread)).collect();
        Ok(StateFacts {
            values: program.readings().into_iter().map(value).collect(),
            fairness,
            compassion: Vec::new(),
        })
    }

    fn readings(&self) -> Vec<Reading> {
        let reading = |(_, it): (_, readable::Reading)| Reading {
            known_values: self
                .program
                .known_values(it)
                .into_iter()
                .map(|own| self.program.value_of(it, own))
                .collect(),
            is_auxiliary: it.is_auxiliary(),
        };
        self.program.readings().into_iter().map(reading).collect()
    }
}
