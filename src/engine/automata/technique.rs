//! The complete procedure, as a technique.

use super::decide::decide;
use crate::base::{Budget, Work};
use crate::engine::technique::{Technique, standard_turn};
use crate::engine::{Answer, Decider, Method, Verdict, run::Run, stop::Stop};
use crate::evidence::{Absence, Evidence};

pub struct CompleteProcedure;

impl<'a> Technique<'a> for CompleteProcedure {
    fn takes(&self, _: &Run<'a>) -> Result<(), Stop> {
        Ok(())
    }

    /// It starts again at each turn, so its turns are longer.
    fn turn(&self, run: &Run<'a>, round: u32) -> Result<Work, Stop> {
        Ok(standard_turn(run.question()?, round).saturating_mul(2))
    }

    fn decide(&mut self, run: &mut Run<'a>, budget: &Budget) -> Result<(), Stop> {
        let decision = decide(run.question()?, &[], budget)?;
        let verdict = if decision.holds { Verdict::Holds } else { Verdict::Violated };
        let evidence =
            decision.lassos.map_or(Evidence::None(Absence::AllTracesRuledOut), Evidence::Lassos);
        run.report(Answer::settled(Decider::CompleteProcedure, verdict, Method::Automata, evidence))
    }
}
