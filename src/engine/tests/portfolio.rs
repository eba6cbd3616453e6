//! Who gets a turn, and what the turns depend on.

use super::INTRODUCTION;
use crate::base::{Budget, Work};
use crate::engine::{
    Answer, Decider, Method, Verdict, portfolio::run_portfolio, run::Run, stop::Stop,
    technique::Technique,
};
use crate::evidence::{Absence, Evidence};
use crate::text::document;
use std::cell::RefCell;

/// Starts afresh at each turn, and has the verdict if the turn allows the work and memory it needs.
struct Needs<'a> {
    name: char,
    work: usize,
    bytes: usize,
    turns: &'a RefCell<String>,
}

impl<'a> Technique<'a> for Needs<'a> {
    fn takes(&self, _: &Run<'a>) -> Result<(), Stop> {
        if self.work > 0 { Ok(()) } else { Err(Stop::OutOfReach("not mine".into())) }
    }

    fn turn(&self, _: &Run<'a>, round: u32) -> Result<Work, Stop> {
        Ok(10 << round)
    }

    fn decide(&mut self, run: &mut Run<'a>, budget: &Budget) -> Result<(), Stop> {
        self.turns.borrow_mut().push(self.name);
        (0..self.work).try_for_each(|_| budget.tick("working", 0, self.bytes))?;
        let none = Evidence::None(Absence::AllTracesRuledOut);
        run.report(Answer::settled(
            Decider::CompleteProcedure,
            Verdict::Holds,
            Method::Automata,
            none,
        ))
    }
}

#[test]
fn turns_grow_until_a_technique_has_the_verdict_or_none_is_left() {
    let (question, settings) =
        document::question(&format!("{INTRODUCTION} check forall A in K1. true"));
    let task = super::task(&question, &settings);
    let play = |needs: &[(usize, usize)]| {
        let (turns, budget) = (RefCell::default(), Budget::unlimited().with_memory(100));
        let observe = &mut |_: crate::engine::Event| {};
        let mut run = Run::new(&task, &budget, observe);
        let techniques = ('a'..).zip(needs).map(|(name, &(work, bytes))| {
            Box::new(Needs { name, work, bytes, turns: &turns }) as _
        });
        let outcome = run_portfolio(techniques.collect(), &mut run);
        (run.conclude(outcome).unwrap().reason, turns.take())
    };
    assert_eq!(play(&[(1000, 0), (30, 0)]), (None, "ababab".into()));
    assert_eq!(play(&[(0, 0), (1, 101), (1000, 0)]), (None, "bc".into()));
    assert_eq!(play(&[(0, 0)]), (Some("not mine".into()), String::new()));
    assert_eq!(play(&[(0, 0), (1, 101)]).0.unwrap(), "memory ran out while working (0 so far)");
}

#[test]
fn a_model_is_listed_only_for_a_technique_that_takes_the_question() {
    for (engine, is_taken) in [("sat", false), ("auto", true)] {
        let text = format!(
            "model M smv \"\"\"MODULE main VAR a : boolean;\"\"\"\ncheck exists A. F a[A]\n engine {engine}"
        );
        let budget = Budget::unlimited();
        let (models, tasks) =
            document::compile(&document::parse(&text).document, &budget, &mut Vec::new()).unwrap();
        let answer = crate::engine::check(&tasks[0], &budget, &mut |_| {}).unwrap();
        assert_eq!(models[0].listed().is_some(), is_taken);
        assert_eq!(answer.verdict == Verdict::Holds, is_taken);
    }
}
