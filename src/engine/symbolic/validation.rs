//! Finds the errors that listing would: a value out of range, a division by zero, a model with no
//! trace. Circuits say where one is, and the evaluator that lists models says what it is.

use super::problem::Problem;
use super::runs::{Runs, find_run, rule_out_runs};
use super::turns::{finish, in_turn};
use super::witness::{Submodels, complete};
use crate::base::{Budget, Diagnostic};
use crate::circuit::{MachineRun, Signal, Solver};
use crate::engine::{Failure, Task, stop::Stop};
use crate::model::circuit::{Circuit, machine_of, sliced};
use crate::model::{NO_FAIR_PATH, NO_INFINITE_PATH, NO_INITIAL_STATE};
use std::{ops::Range, slice, sync::Arc};

const STEP: &str = "ruling out errors in the model";

/// All of it at once.
pub fn validate_models(task: &Task, budget: &Budget) -> Result<(), Stop> {
    let problem = Problem::new(task, budget)?;
    finish(rule_out_faults(&problem, task, budget))?;
    finish(ensure_traces(&problem, 0, budget))
}

/// The first trace of each model that has not been listed.
fn unlisted(problem: &Problem) -> Vec<usize> {
    let traces = &problem.question.traces;
    let is_first = |&trace: &usize| {
        traces[..trace].iter().all(|it| !Arc::ptr_eq(&it.model, &traces[trace].model))
    };
    (0..traces.len()).filter(|&it| traces[it].model.listed().is_none()).filter(is_first).collect()
}

fn refusal(problem: &Problem, trace: usize, message: &str) -> Stop {
    Stop::Failed(Failure::BadInput(Diagnostic::error(
        problem.question.traces[trace].model.span(),
        message,
    )))
}

fn unconfirmed() -> Stop {
    Stop::internal("a circuit has an error that its model lacks")
}

pub async fn rule_out_faults(
    problem: &Problem<'_>,
    task: &Task,
    budget: &Budget,
) -> Result<(), Stop> {
    let mut submodels = Submodels::new(problem.question);
    for trace in unlisted(problem) {
        let circuit = &problem.circuits[trace];
        if let Some(state) = faulty_start(problem, trace, budget).await? {
            return submodels.replay(trace, &[state], budget).and(Err(unconfirmed()));
        }
        if let Some(run) =
            run_to_fault(problem, trace..trace + 1, &circuit.step_faults, budget).await?
        {
            let states = complete(&problem.gates, circuit, &run, 0, budget)?.with_next_state();
            return submodels.replay(trace, &states, budget).and(Err(unconfirmed()));
        }
    }
    let mut faults = Vec::new();
    problem.question.body.predicates(&mut |it| faults.push(problem.predicates[it].fault));
    let slots = problem.question.body.variables();
    faults.extend(
        slots.iter().map(|slot| problem.circuits[slot.trace].readings[slot.variable].fault),
    );
    let is_listed = problem.question.traces.iter().all(|it| it.model.listed().is_some());
    if let Some(run) = run_to_fault(
        problem,
        0..problem.circuits.len(),
        if is_listed { &[] } else { &faults },
        budget,
    )
    .await?
    {
        for (trace, circuit) in problem.circuits.iter().enumerate() {
            submodels.replay(
                trace,
                &complete(&problem.gates, circuit, &run, 0, budget)?.states,
                budget,
            )?;
        }
        submodels.listed_task(task, &|_, _| true, budget)?;
        // The fault lies in a state of a listed model that is on no trace, and may hide another.
        return Err(Stop::OutOfReach("undefined arithmetic could not be ruled out".into()));
    }
    Ok(())
}

async fn faulty_start(
    problem: &Problem<'_>,
    trace: usize,
    budget: &Budget,
) -> Result<Option<Vec<u64>>, Stop> {
    let (circuit, mut solver) = (&problem.circuits[trace], Solver::new(STEP, budget));
    if circuit.start.iter().all(|&it| it == Signal::TRUE)
        && circuit.start_faults.iter().all(|&it| it == Signal::FALSE)
    {
        return Ok(None);
    }
    let (gates, machine) = (&problem.gates, circuit.machine());
    solver.require(gates, &machine.start);
    solver.require(
        gates,
        &Vec::from_iter(circuit.registers.iter().filter(|it| it.next.is_none()).map(|it| it.step)),
    );
    if !in_turn(budget, |it| solver.solve(gates, &[], it)).await? {
        return Err(refusal(problem, trace, NO_INITIAL_STATE));
    }
    for &fault in &circuit.start_faults {
        if in_turn(budget, |it| solver.solve(gates, &[fault], it)).await? {
            return Ok(Some(
                circuit.state_at(&solver.moment(machine.leaves().into_iter().map(|it| (it, it)))),
            ));
        }
    }
    Ok(None)
}

async fn run_to_fault(
    problem: &Problem<'_>,
    traces: Range<usize>,
    faults: &[Signal],
    budget: &Budget,
) -> Result<Option<MachineRun>, Stop> {
    let mut open = Vec::from_iter(faults.iter().copied().filter(|&it| it != Signal::FALSE));
    if open.is_empty() {
        return Ok(None);
    }
    // Most faults occur in no state at all, reachable or not.
    let (circuits, mut gates, mut solver) =
        (&problem.circuits[traces], problem.gates.clone(), Solver::new(STEP, budget));
    for register in circuits.iter().flat_map(|it| &it.registers) {
        let is_code = register.coding.is_code(&register.bits, &mut gates);
        solver.require(&gates, &[is_code, register.step]);
    }
    solver.learn(&gates, &open);
    let mut possible = Vec::new();
    loop {
        let any = gates.any(&open);
        if !in_turn(budget, |it| solver.solve(&gates, &[any], it)).await? {
            break;
        }
        possible.extend(open.extract_if(.., |it| solver.holds(*it)));
    }
    if possible.is_empty() {
        return Ok(None);
    }
    let machine =
        machine_of(circuits, &sliced(circuits, &possible, &gates)).reaching(gates.any(&possible));
    Ok(if let Runs::Some(run, _) = find_run(&gates, &machine, 0, budget).await? {
        Some(run)
    } else {
        None
    })
}

/// The first so many traces are known to have a lasso.
pub async fn ensure_traces(
    problem: &Problem<'_>,
    known: usize,
    budget: &Budget,
) -> Result<(), Stop> {
    for trace in unlisted(problem)
        .into_iter()
        .filter(|&it| it >= known && !problem.circuits[it].always_goes_on)
    {
        let circuits: &[Circuit] = slice::from_ref(&problem.circuits[trace]);
        let machine = machine_of(circuits, &sliced(circuits, &[], &problem.gates));
        if rule_out_runs(&problem.gates, &machine, 0, budget).await?.is_some() {
            return Err(refusal(
                problem,
                trace,
                if machine.fairness.is_empty() { NO_INFINITE_PATH } else { NO_FAIR_PATH },
            ));
        }
    }
    Ok(())
}
