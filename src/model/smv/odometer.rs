//! Counts through the states of one region, and works out the assignments that read the target.

use super::{
    explore::{Explored, Explorer},
    solve::snap,
    step::Step,
    system::too_many_states,
};
use crate::{base::limits::MODEL_STATES, model::kripke::StateId};

impl Explorer<'_> {
    /// Adds every state of the solver's region that the remaining rules allow.
    pub fn count_through(&mut self, step: &Step, source: Option<StateId>) -> Explored<()> {
        let late_rule =
            |variable: usize| step.rules[variable].as_ref().filter(|rule| !rule.reads.is_empty());
        self.wheels.clear();
        for &variable in &step.order {
            match self.solver.bounds[variable] {
                bounds if bounds.is_point() && late_rule(variable).is_none() => {
                    self.set(variable, bounds.low)
                }
                _ => self.wheels.push(variable),
            }
        }
        // Wheels before `level` have a value. The one at `level` starts afresh, or else moves on.
        let (mut level, mut is_fresh) = (0, true);
        loop {
            let value = match self.wheels.get(level) {
                None => {
                    self.add_target()?;
                    None
                }
                Some(&variable) => {
                    let mut bounds = self.solver.bounds[variable];
                    if !is_fresh {
                        bounds.low = self.machine.slots[step.rules.len() + variable] + 1;
                    }
                    let mut options = &self.solver.options[variable];
                    if let Some(rule) = late_rule(variable) {
                        if is_fresh {
                            self.tick()?;
                            self.machine.target_changed();
                            (self.system.assigned(
                                self.machine,
                                variable,
                                rule,
                                &mut self.computed[variable],
                            ))
                            .map_err(|error| self.located(error, source))?;
                        }
                        options = &self.computed[variable];
                    }
                    snap(options, bounds).map(|rest| (variable, rest.low))
                }
            };
            is_fresh = value.is_some();
            match value {
                Some((variable, value)) => {
                    self.set(variable, value);
                    level += 1;
                }
                None if level == 0 => return Ok(()),
                None => level -= 1,
            }
        }
    }

    #[inline]
    pub fn set(&mut self, variable: usize, value: i64) {
        self.machine.slots[self.system.variables.len() + variable] = value;
        let code = self.system.variables[variable].domain.code(value);
        self.store.set_code(variable, code.expect("options lie within the domain"));
    }

    fn add_target(&mut self) -> Explored<()> {
        self.targets.push(self.store.intern());
        if self.store.len() > MODEL_STATES {
            return Err(too_many_states(self.system.span));
        }
        if self.targets.len().is_multiple_of(64) { self.tick() } else { Ok(()) }
    }
}
