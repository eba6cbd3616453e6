//! Lists a program's reachable states, breadth first.
//!
//! A state is a store and the thread that moves next, which is one that can. Where none can, the state
//! repeats for ever. The scheduler is weakly fair: a thread that can move from some time on does move.

use super::Parse;
use super::code::{Number, Program, Thread};
use super::readable::Reading;
use super::step::{LISTING, Store};
use crate::base::limits::{MODEL_STATES, MODEL_TRANSITIONS};
use crate::base::{Budget, Diagnostic, Graph, Interner, SliceInterner, joined, make_set};
use crate::model::kripke::{Kripke, StateId, StateNames, Variable};
use crate::model::{
    smv::Paths,
    text::{GoesOn, Growth, past_limit},
};

/// Of a run in a message, so many steps are told at either end.
const STEPS_TOLD: usize = 6;
const MOST_VALUES_TOLD: usize = 12;

struct Explorer<'a> {
    program: &'a Program,
    budget: &'a Budget,
    states: SliceInterner<StateId, Number>,
    /// The state from which each was first reached.
    parents: Vec<Option<StateId>>,
    /// For each thread and state, whether it moves next or cannot move.
    fairness: Vec<Vec<bool>>,
}

pub fn list(
    program: &Program,
    paths: Paths,
    budget: &Budget,
    goes_on: GoesOn,
    warnings: &mut Vec<Diagnostic>,
) -> Parse<Kripke> {
    Growth { states: program.initial_store_count(), ..Growth::default() }
        .vet(goes_on, program.span)?;
    let fairness = vec![Vec::new(); program.threads.len()];
    let mut explorer =
        Explorer { program, budget, states: Default::default(), parents: Vec::new(), fairness };
    let initial = explorer.add_all(program.initial_stores(budget)?, None)?;
    let (mut graph, mut stuck) = (Graph::default(), None);
    while graph.state_count() < explorer.states.count() {
        let source = graph.state_count() as StateId;
        let (&mover, store) = explorer.states[source].split_last().expect("a state has its mover");
        let stores = match mover as usize {
            thread if thread < program.threads.len() => program.step(store, thread, None, budget),
            _ => Ok(Vec::new()),
        };
        let mut targets =
            explorer.add_all(stores.map_err(|it| explorer.with_run(it, source))?, Some(source))?;
        if targets.is_empty() {
            stuck = stuck
                .or((program.read(Reading::Halted, &explorer.states[source]) == 0)
                    .then_some(source));
            targets.push(source);
        }
        if graph.edge_count() + targets.len() > MODEL_TRANSITIONS {
            return Err(past_limit(program.span, MODEL_TRANSITIONS, "transitions"));
        }
        graph.push_state(targets);
        Growth::of(&graph, explorer.states.count()).vet(goes_on, program.span)?;
        explorer.check_budget(graph.bytes())?;
    }
    warnings.extend(stuck.map(|state| explorer.deadlock(state)));
    let variables = explorer.variables(graph.bytes())?;
    let mut fairness = explorer.fairness;
    fairness.retain(|set| paths == Paths::Fair && set.contains(&false));
    Ok(Kripke {
        graph,
        initial,
        names: StateNames::Numbered,
        variables,
        fairness,
        is_submodel: false,
    })
}

impl Explorer<'_> {
    fn check_budget(&self, more_bytes: usize) -> Parse<()> {
        (self.budget.tick(LISTING, self.states.count(), self.states.bytes() + more_bytes))
            .map_err(|why| Diagnostic::exhausted(self.program.span, why))
    }

    /// A state for each store and each thread that can move in it.
    fn add_all(&mut self, stores: Vec<Store>, parent: Option<StateId>) -> Parse<Vec<StateId>> {
        let (program, mut added) = (self.program, Vec::new());
        let threads = program.threads.len();
        for mut state in stores {
            let able = program.able_threads(&state, self.budget)?;
            for &mover in if able.is_empty() { std::slice::from_ref(&threads) } else { &able } {
                state.push(mover as Number);
                added.push(self.states.intern(&state));
                state.pop();
                if self.states.count() > self.parents.len() {
                    self.parents.push(parent);
                    for (thread, set) in self.fairness.iter_mut().enumerate() {
                        set.push(thread == mover || !able.contains(&thread));
                    }
                }
            }
            if self.states.count() > MODEL_STATES {
                return Err(past_limit(program.span, MODEL_STATES, "states"));
            }
            self.check_budget(0)?;
        }
        make_set(&mut added);
        Ok(added)
    }

    fn variables(&self, held_bytes: usize) -> Parse<Vec<Variable>> {
        let (program, count, mut variables) = (self.program, self.states.count(), Vec::new());
        for (name, reading) in program.readings() {
            self.budget.charge(count / 8);
            self.check_budget(held_bytes + variables.len() * count * size_of::<u32>())?;
            let mut values = Interner::<u32, i64>::starting_with(program.known_values(reading));
            let codes = (0..count as StateId)
                .map(|it| values.intern(program.read(reading, &self.states[it])))
                .collect();
            let domain = values.values().iter().map(|&it| program.value_of(reading, it)).collect();
            variables.push(Variable::new(name, domain, codes).auxiliary_if(reading.is_auxiliary()));
        }
        Ok(variables)
    }

    fn deadlock(&self, state: StateId) -> Diagnostic {
        let program = self.program;
        let places = (0..program.threads.len()).map(|it| program.place_of(&self.states[state], it));
        let waiting = places.max().expect("a program has a thread");
        let message = "the program can get stuck here, and such a run stays so for ever";
        self.with_run(Diagnostic::warning(program.instructions[waiting].span, message), state)
    }

    /// Adds a shortest run to the state.
    fn with_run(&self, diagnostic: Diagnostic, state: StateId) -> Diagnostic {
        if diagnostic.is_exhaustion || diagnostic.help.is_some() {
            return diagnostic;
        }
        let mut run =
            Vec::from_iter(std::iter::successors(Some(state), |&it| self.parents[it as usize]));
        run.reverse();
        let step = |pair: &[StateId]| {
            let (program, from) = (self.program, &self.states[pair[0]]);
            let mover = program.read(Reading::Mover, from) as usize;
            let line =
                Thread::full_name(&program.threads[mover].name, super::LINE).replace('.', ", ");
            let changes = self.values(pair[1], Some(pair[0]));
            let sets = if changes.is_empty() { changes } else { format!(" sets {changes}") };
            format!("{line} {}{sets}", program.line(program.place_of(from, mover)))
        };
        let mut steps = Vec::from_iter(run.windows(2).map(step));
        if steps.len() > 2 * STEPS_TOLD + 1 {
            let left_out = STEPS_TOLD..steps.len() - STEPS_TOLD;
            let gap = format!("{} more steps", left_out.len());
            steps.splice(left_out, [gap]);
        }
        let start = format!(
            "it starts with {}",
            Some(self.values(run[0], None))
                .filter(|it| !it.is_empty())
                .unwrap_or("no variables".into())
        );
        diagnostic.with_help(format!(
            "this run gets there: {}",
            joined([start].into_iter().chain(steps), "; ")
        ))
    }

    /// Those that differ from `before`.
    fn values(&self, state: StateId, before: Option<StateId>) -> String {
        let (program, now) = (self.program, &self.states[state]);
        let mut changed = program
            .variables
            .iter()
            .enumerate()
            .filter(|&(at, _)| before.is_none_or(|it| self.states[it][at] != now[at]));
        let told = changed
            .by_ref()
            .take(MOST_VALUES_TOLD)
            .map(|(at, it)| format!("{}={}", it.name, program.value(&it.domain, now[at].into())));
        joined(Vec::from_iter(told).into_iter().chain(changed.next().map(|_| "…".into())), ", ")
    }
}
