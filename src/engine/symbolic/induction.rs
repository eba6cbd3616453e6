//! IC3 (Bradley, 2011; Eén, Mishchenko and Brayton, 2011): builds an inductive invariant out of clauses,
//! with small SAT queries about single steps. It needs no order of the variables, so it copes with
//! many parameters that are compared with each other.
//!
//! A *cube* is a conjunction of literals over the latches. Frame `k` is a set of states that holds all
//! those within `k` steps of the start: it excludes the cubes of its level and of all higher ones.

use super::emptiness::Emptiness;
use super::turns::in_turn;
use crate::base::{Budget, Budgeted, is_subset, set_of};
use crate::circuit::{Gates, Machine, Moment, Signal, Solver};
use rustc_hash::FxHashMap;
use std::{cmp::Reverse, collections::BinaryHeap};

const STEP: &str = "searching for an inductive invariant";
/// Each query leaves a dead clause behind, so a solver is made anew after so many.
const QUERIES_PER_SOLVER: usize = 500;

/// Sorted.
type Cube = Vec<Signal>;

/// Tries to show that no step of a run can help to make it accepted. `None` if one can.
pub async fn prove_by_induction(
    gates: &Gates,
    machine: &Machine,
    budget: &Budget,
) -> Budgeted<Option<Emptiness>> {
    let mut frames = Frames::new(gates.clone(), machine, budget);
    let is_recurring = frames.gates.and(machine.lasting, machine.recurring()[0]);
    let is_bad = frames.gates.or(machine.goal, is_recurring);
    loop {
        let top = frames.cubes.len() - 1;
        while frames.solve(top, &[is_bad], &[]).await? {
            let cube = frames.lifted(top, &[is_bad]).await?;
            if top == 0 || !frames.block(cube, top).await? {
                return Ok(None);
            }
        }
        frames.add_frame();
        for level in 1..=top {
            for cube in frames.cubes[level].clone() {
                if frames.cubes[level].contains(&cube)
                    && !frames.solve(level, &frames.after_step(&cube), &[]).await?
                {
                    frames.exclude(cube, level + 1);
                }
            }
            if frames.cubes[level].is_empty() {
                return Ok(Some(Emptiness::Cubes(frames.cubes[level..].concat())));
            }
        }
    }
}

struct Frames<'a> {
    gates: Gates,
    machine: &'a Machine,
    next: FxHashMap<Signal, Signal>,
    /// The parts of the start, which are mostly literals.
    start: Moment,
    /// That a step meets all its conditions.
    is_step: Signal,
    /// By level. Frame 0 is the start itself.
    cubes: Vec<Vec<Cube>>,
    /// One for each frame, with the queries that it has had, and one that knows no frame.
    solvers: Vec<(Solver, usize)>,
    plain: Solver,
    budget: &'a Budget,
}

impl<'a> Frames<'a> {
    fn new(mut gates: Gates, machine: &'a Machine, budget: &'a Budget) -> Self {
        let (next, is_step) = (
            machine.latches.iter().map(|it| (it.now, it.next)).collect(),
            gates.all(&machine.step),
        );
        let (cubes, solvers, plain) = (Vec::new(), Vec::new(), Solver::new(STEP, budget));
        let start = Moment::new(gates.conjuncts(&machine.start));
        let mut frames =
            Self { gates, machine, next, start, is_step, cubes, solvers, plain, budget };
        frames.add_frame();
        frames
    }

    fn add_frame(&mut self) {
        self.cubes.push(Vec::new());
        self.solvers.push((self.solver_for(self.solvers.len()), 0));
    }

    fn solver_for(&self, level: usize) -> Solver {
        let mut solver = Solver::new(STEP, self.budget);
        solver.learn(&self.gates, &self.machine.leaves());
        match level {
            0 => solver.require(&self.gates, &self.machine.start),
            _ => self.cubes[level..].iter().flatten().for_each(|cube| solver.forbid(cube)),
        }
        solver
    }

    /// That the next state is in the cube.
    fn after_step(&self, cube: &[Signal]) -> Vec<Signal> {
        cube.iter().map(|it| self.next[&it.plain()].negated_if(it.is_negated())).collect()
    }

    /// Whether a step from the frame, and from outside the `avoided` cube if there is one, meets all of `wanted`.
    async fn solve(
        &mut self,
        level: usize,
        wanted: &[Signal],
        avoided: &[Signal],
    ) -> Budgeted<bool> {
        if self.solvers[level].1 > QUERIES_PER_SOLVER {
            self.solvers[level] = (self.solver_for(level), 0);
        }
        let ((solver, queries), gates) = (&mut self.solvers[level], &self.gates);
        let assumed = [&[self.is_step], wanted].concat();
        *queries += usize::from(!avoided.is_empty());
        in_turn(self.budget, |it| solver.solve_unless(gates, &assumed, avoided, it)).await
    }

    /// The part of the frame's last solution that is enough for its inputs to make `wanted` hold.
    async fn lifted(&mut self, level: usize, wanted: &[Signal]) -> Budgeted<Cube> {
        let value = |leaf: &Signal| leaf.negated_if(!self.solvers[level].0.holds(*leaf));
        let state = Vec::from_iter(self.machine.state().iter().map(value));
        let assumed =
            Vec::from_iter(self.machine.inputs.iter().map(value).chain(state.iter().copied()));
        let (plain, gates, all) =
            (&mut self.plain, &self.gates, [&[self.is_step], wanted].concat());
        in_turn(self.budget, |it| plain.solve_unless(gates, &assumed, &all, it)).await?;
        let mut cube = Vec::from_iter(state.into_iter().filter(|&it| plain.is_to_blame(it)));
        cube.sort_unstable();
        Ok(cube)
    }

    fn is_never_first(&self, literal: Signal) -> bool {
        self.start.find(literal.plain()) == Some(literal.is_negated())
    }

    async fn meets_start(&mut self, cube: &[Signal]) -> Budgeted<bool> {
        if cube.iter().any(|&it| self.is_never_first(it)) {
            return Ok(false);
        }
        in_turn(self.budget, |it| self.solvers[0].0.solve(&self.gates, cube, it)).await
    }

    /// If no step from the frame enters the cube, a part of the cube for which that is so too.
    async fn unentered_part(&mut self, level: usize, cube: &[Signal]) -> Budgeted<Option<Cube>> {
        let entering = self.after_step(cube);
        if self.solve(level, &entering, cube).await? {
            return Ok(None);
        }
        let needed = cube
            .iter()
            .zip(entering)
            .filter(|(_, after)| self.solvers[level].0.is_to_blame(*after));
        let mut part = Vec::from_iter(needed.map(|it| *it.0));
        if part.len() < cube.len() && self.meets_start(&part).await? {
            part = match cube.iter().find(|&&it| self.is_never_first(it)) {
                Some(&literal) => set_of(part.into_iter().chain([literal])),
                None => cube.to_vec(),
            };
        }
        Ok(Some(part))
    }

    fn exclude(&mut self, cube: Cube, level: usize) {
        for lower in 1..=level {
            self.budget.charge(self.cubes[lower].len() / 4);
            self.cubes[lower].retain(|other| !is_subset(&cube, other));
            self.solvers[lower].0.forbid(&cube);
        }
        self.cubes[level].push(cube);
    }

    /// Excludes the cube from a frame, and first from lower frames what leads to it. False if the start does.
    async fn block(&mut self, cube: Cube, top: usize) -> Budgeted<bool> {
        let mut obligations = BinaryHeap::from([Reverse((top, cube))]);
        while let Some(Reverse((mut level, cube))) = obligations.pop() {
            if self.cubes[level..].iter().flatten().any(|known| is_subset(known, &cube)) {
                continue;
            }
            if level == 0 || self.meets_start(&cube).await? {
                return Ok(false);
            }
            let Some(mut part) = self.unentered_part(level - 1, &cube).await? else {
                let before = self.lifted(level - 1, &self.after_step(&cube)).await?;
                obligations.extend([Reverse((level - 1, before)), Reverse((level, cube))]);
                continue;
            };
            for literal in part.clone() {
                let fewer = Vec::from_iter(part.iter().copied().filter(|&it| it != literal));
                if fewer.len() < part.len() && !self.meets_start(&fewer).await? {
                    part = self.unentered_part(level - 1, &fewer).await?.unwrap_or(part);
                }
            }
            while level < top && !self.solve(level, &self.after_step(&part), &part).await? {
                level += 1;
            }
            self.exclude(part, level);
            obligations.extend((level < top).then_some(Reverse((level + 1, cube))));
        }
        Ok(true)
    }
}
