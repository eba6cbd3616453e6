//! Looks for a lasso of the outer machine that has no reply: SAT guesses one, the inner machine is
//! searched along it, and each reply rules out all the other guesses that it would answer too
//! (counterexample-guided synthesis; Solar-Lezama and others, 2006).

use super::bounded::Unrolling;
use super::copying::{Pairing, pairings};
use super::problem::Problem;
use super::runs::{Runs, find_run, rule_out_runs};
use super::technique::Finding;
use crate::base::{Budget, Budgeted, Work};
use crate::circuit::{
    Coding, Gates, Latch, Machine, MachineRun, Moment, Signal, Solver, bdd::eliminate,
};
use crate::engine::Decider;
use rustc_hash::FxHashMap;

const STEP: &str = "guessing lassos";
/// For each step of their length. After these it tries longer lassos.
const GUESSES_PER_STEP: usize = 8;
const ELIMINATION_WORK: Work = 30_000;
/// A reply is seldom more than this many steps longer than the lasso that it answers.
const LIKELY_LAG: usize = 6;

/// The machine with the leaves of a lasso fixed to their values along it. New latches count its steps.
pub fn along(lasso: &MachineRun, machine: &Machine, gates: &mut Gates) -> Machine {
    let (length, coding) = (lasso.moments.len(), Coding::below(lasso.moments.len()));
    let position = gates.word("position", coding.width());
    let mut by_position = |value: &dyn Fn(usize) -> bool| {
        gates.look_up(&position, (0..length).map(|it| Signal::constant(value(it))).collect())
    };
    let leaves = lasso.moments[0].literals().iter().map(|literal| literal.plain());
    let leaves = FxHashMap::from_iter(
        leaves.map(|leaf| (leaf, by_position(&|it| lasso.moments[it].holds(leaf)))),
    );
    let counter = position.iter().enumerate();
    let counter = counter.map(|(bit, &now)| Latch {
        now,
        next: by_position(&|it| lasso.position(it + 1) >> bit & 1 == 1),
    });
    let counter = Machine {
        latches: counter.collect(),
        start: position.iter().map(|&it| !it).collect(),
        ..Machine::default()
    };
    counter.beside(&machine.reading(&leaves, gates), gates)
}

pub async fn is_unanswered(
    problem: &Problem<'_>,
    lasso: &MachineRun,
    budget: &Budget,
) -> Budgeted<bool> {
    let mut gates = problem.gates.clone();
    let replies = along(lasso, &problem.inner, &mut gates);
    Ok(rule_out_runs(&gates, &replies, 0, budget).await?.is_some())
}

/// It ends only with such a lasso, or with its budget.
pub async fn guess(problem: &Problem<'_>, budget: &Budget) -> Budgeted<Option<Finding>> {
    let (pairings, mut length) = (pairings(problem).concat(), 1);
    let account = budget.open(STEP);
    loop {
        let mut guesser = Guesser::new(problem, length, budget).await?;
        // With no inputs, a longer lasso is the same guess again.
        let most =
            if problem.outer.inputs.is_empty() { usize::MAX } else { GUESSES_PER_STEP * length };
        for guesses in 0..most {
            account.record(guesses, guesser.unrolling.gates.bytes());
            let Some(lasso) = guesser.next(budget).await? else { break };
            let mut gates = problem.gates.clone();
            let replies = along(&lasso, &problem.inner, &mut gates);
            budget.spend(gates.count() / 2)?;
            match find_run(&gates, &replies, length + LIKELY_LAG, budget).await? {
                Runs::None(_) => return Ok(Some(Finding::Run(lasso, Decider::RefutedGuesses))),
                Runs::Some(reply, _) => {
                    guesser.rule_out_by_states(&lasso, &reply, budget);
                    guesser.rule_out(&lasso, &reply, &pairings, false, budget);
                    guesser.rule_out(&lasso, &reply, &pairings, true, budget);
                }
            }
        }
        length += length.div_ceil(3);
    }
}

/// Guesses the lassos of one length.
struct Guesser<'p> {
    inner: &'p Machine,
    unrolling: Unrolling<'p>,
    /// For each step, whether an accepted loop goes back to it.
    loops_to: Vec<Signal>,
    loops: Signal,
    /// For conditions on one step, where some inputs meet them. `None` once that has proved too hard.
    feasible: Option<FxHashMap<Vec<Signal>, Signal>>,
}

impl<'p> Guesser<'p> {
    async fn new(problem: &'p Problem<'p>, length: usize, budget: &Budget) -> Budgeted<Self> {
        // Parameters are best changed a few at a time, so that what was learnt still bears on them.
        // Inputs are best drawn at random, since a counterexample seldom repeats one value.
        let solver = match problem.outer.inputs.is_empty() {
            true => Solver::new(STEP, budget),
            false => Solver::seeded(length as u32 * 1000, STEP, budget),
        };
        let mut unrolling = Unrolling::new(&problem.gates, &problem.outer, solver);
        for _ in 0..length {
            unrolling.add_step(budget);
            budget.tick(STEP, length, unrolling.gates.bytes())?;
        }
        unrolling.watch_states();
        let Unrolling { gates, steps, states, solver, .. } = &mut unrolling;
        let (mut met, mut loops_to) =
            (vec![Signal::FALSE; problem.outer.fairness.len()], Vec::new());
        for (start, (_, step)) in steps.iter().enumerate().rev() {
            met.iter_mut().zip(&step.fairness).for_each(|(met, &now)| *met = gates.or(*met, now));
            let parts =
                [gates.are_equal(&states[start], &states[length]), step.lasting, gates.all(&met)];
            loops_to.insert(0, gates.all(&parts));
        }
        solver.learn(gates, &loops_to);
        Ok(Self {
            inner: &problem.inner,
            loops: gates.any(&loops_to),
            loops_to,
            unrolling,
            feasible: Some(FxHashMap::default()),
        })
    }

    async fn next(&mut self, budget: &Budget) -> Budgeted<Option<MachineRun>> {
        let is_found = self.unrolling.solve(&[self.loops], budget).await?;
        let loop_start = || self.loops_to.iter().rposition(|&it| self.unrolling.solver.holds(it));
        Ok(is_found.then(|| self.unrolling.run(loop_start())))
    }

    /// No later guess of this shape is answered through the same states, whatever the inputs.
    fn rule_out_by_states(&mut self, lasso: &MachineRun, reply: &MachineRun, budget: &Budget) {
        let (Unrolling { gates, steps, solver, .. }, Some(feasible)) =
            (&mut self.unrolling, &mut self.feasible)
        else {
            return;
        };
        let (inner, loop_start) = (self.inner, reply.loop_start.expect("a reply is a lasso"));
        let mut works = vec![self.loops_to[lasso.loop_start.expect("a guess is a lasso")]];
        let mut unmet = vec![true; inner.fairness.len()];
        for (time, moment) in reply.moments.iter().enumerate() {
            let mut leaves = steps[lasso.position(time)].0.clone();
            leaves.extend(
                inner.state().into_iter().map(|leaf| (leaf, Signal::constant(moment.holds(leaf)))),
            );
            let (step, next) =
                (inner.reading(&leaves, gates), &reply.moments[reply.position(time + 1)]);
            works.extend(step.start.iter().filter(|_| time == 0));
            let mut parts = step.step;
            parts.extend(step.latches.iter().map(|it| it.next.negated_if(!next.holds(it.now))));
            let values =
                [moment, &lasso.moments[lasso.position(time)]].map(Moment::literals).concat();
            let values = values.iter().map(|it| (it.plain(), Signal::constant(!it.is_negated())));
            let truths = gates.substitute(&inner.fairness, &values.collect());
            for ((unmet, truth), condition) in unmet.iter_mut().zip(truths).zip(step.fairness) {
                if time >= loop_start && truth == Signal::TRUE && std::mem::take(unmet) {
                    parts.push(condition);
                }
            }
            let parts = gates.conjuncts(&parts);
            budget.charge(leaves.len() + parts.len());
            let known = feasible.get(&parts).copied();
            let found = known.or_else(|| {
                eliminate(&parts, &inner.inputs, gates, &budget.with_work(ELIMINATION_WORK)).ok()
            });
            let Some(signal) = found else { return self.feasible = None };
            works.push(*feasible.entry(parts).or_insert(signal));
        }
        let works = gates.conjuncts(&works);
        solver.learn(gates, &works);
        solver.forbid(&works);
    }

    /// No later guess of this shape is answered by the same choices. A first value that equals its
    /// outer counterpart counts as a copy of it, and if `copies_inputs`, so does an input.
    fn rule_out(
        &mut self,
        lasso: &MachineRun,
        reply: &MachineRun,
        pairings: &[Pairing],
        copies_inputs: bool,
        budget: &Budget,
    ) {
        let Unrolling { gates, steps, solver, .. } = &mut self.unrolling;
        let (before, loop_start) = (gates.count(), reply.loop_start.expect("a reply is a lasso"));
        let (mut states, mut works, mut met) =
            (Vec::<Vec<Signal>>::new(), Vec::new(), vec![Signal::FALSE; self.inner.fairness.len()]);
        for (time, moment) in reply.moments.iter().enumerate() {
            let (outer_moment, outer_leaves) =
                (&lasso.moments[lasso.position(time)], &steps[lasso.position(time)].0);
            let mut leaves = outer_leaves.clone();
            leaves.extend(
                self.inner
                    .leaves()
                    .into_iter()
                    .map(|leaf| (leaf, Signal::constant(moment.holds(leaf)))),
            );
            for (own, theirs) in pairings.iter().rev().flat_map(|it| copies(it, copies_inputs)) {
                if is_copy(own, moment, theirs, outer_moment) {
                    leaves.extend(
                        own.iter().zip(theirs).map(|(&own, theirs)| (own, outer_leaves[theirs])),
                    );
                }
            }
            match states.last() {
                Some(state) => {
                    leaves.extend(self.inner.state().into_iter().zip(state.iter().copied()))
                }
                None => states.push(self.inner.latches.iter().map(|it| leaves[&it.now]).collect()),
            }
            let step = self.inner.reading(&leaves, gates);
            works.extend(step.step.iter().chain(step.start.iter().filter(|_| time == 0)));
            works.extend((time == loop_start).then_some(step.lasting));
            if time >= loop_start {
                met.iter_mut()
                    .zip(&step.fairness)
                    .for_each(|(met, &now)| *met = gates.or(*met, now));
            }
            states.push(step.next_state());
            budget.charge(leaves.len());
        }
        works.extend([
            gates.are_equal(&states[loop_start], &states[states.len() - 1]),
            gates.all(&met),
        ]);
        works.push(self.loops_to[lasso.loop_start.expect("a guess is a lasso")]);
        let works = gates.conjuncts(&works);
        solver.learn(gates, &works);
        solver.forbid(&works);
        budget.charge(2 * (gates.count() - before));
    }
}

/// The inner leaves of a pairing that may be copies, each with the outer leaves beside them.
fn copies<'p>(
    pairing: &Pairing<'p>,
    with_inputs: bool,
) -> impl Iterator<Item = (&'p [Signal], &'p [Signal])> {
    let (own, theirs) = (pairing.inner.1, pairing.outer.1);
    let bits = (with_inputs || own.next.is_some()).then_some((&own.bits[..], &theirs.bits[..]));
    bits.into_iter().chain(with_inputs.then_some((&own.choices[..], &theirs.choices[..])))
}

fn is_copy(own: &[Signal], moment: &Moment, theirs: &[Signal], their_moment: &Moment) -> bool {
    own.len() == theirs.len()
        && own.iter().zip(theirs).all(|(&a, &b)| moment.holds(a) == their_moment.holds(b))
}
