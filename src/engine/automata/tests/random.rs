//! Seeded models and formulas.

use crate::model::kripke::{Kripke, Path, StateId, Value};
use crate::{logic::Question, text::document};
use fastrand::Rng;
use std::{fmt::Write, sync::Arc};

/// Every state is reachable.
#[derive(Clone)]
pub struct Model {
    pub initial: Vec<usize>,
    /// The bits are `a`, `b` and `fair`, and the rest is `n`.
    pub labels: Vec<u8>,
    pub successors: Vec<Vec<usize>>,
}

impl Model {
    fn with_edges(rng: &mut Rng, successors: Vec<Vec<usize>>) -> Self {
        let count = successors.len();
        let labels = (0..count).map(|_| rng.u8(..24)).collect();
        Self { initial: vec![0, rng.usize(..count)], labels, successors }
    }

    pub fn branching(rng: &mut Rng, most_states: usize) -> Self {
        let count = rng.usize(2..=most_states);
        let mut edges_from = |state: usize| {
            let next = if state + 1 < count { state + 1 } else { rng.usize(..count) };
            [next].into_iter().chain((0..rng.usize(..3)).map(|_| rng.usize(..count))).collect()
        };
        let successors = (0..count).map(&mut edges_from).collect();
        Self::with_edges(rng, successors)
    }

    /// Has most sequences of labels, on many paths each.
    pub fn dense(rng: &mut Rng, count: usize) -> Self {
        let edges_from = |state| vec![(state + 1) % count, rng.usize(..count), rng.usize(..count)];
        let successors = (0..count).map(edges_from).collect();
        Self { initial: (0..count).collect(), ..Self::with_edges(rng, successors) }
    }

    /// Strongly connected, with a state where `fair` holds.
    pub fn fair(rng: &mut Rng, most_states: usize) -> Self {
        let mut model = Self::branching(rng, most_states);
        model.successors.last_mut().unwrap().push(0);
        model.labels[rng.usize(..model.successors.len())] |= 4;
        model
    }

    /// Any state is initial, and has one successor.
    pub fn forced(rng: &mut Rng) -> Self {
        let successors = (0..8).map(|_| vec![rng.usize(..8)]).collect();
        Self { initial: (0..8).collect(), ..Self::with_edges(rng, successors) }
    }

    /// All choices come before two loops that cannot be left.
    pub fn with_few_traces(rng: &mut Rng) -> Self {
        let stem = rng.usize(1..=3);
        let loops = [rng.usize(1..=3), rng.usize(1..=2)];
        let count = stem + loops[0] + loops[1];
        let mut successors: Vec<_> =
            (0..stem).map(|state| vec![state + 1, rng.usize(state + 1..count)]).collect();
        successors[rng.usize(..stem)].push(count - 1);
        for length in loops {
            let start = successors.len();
            successors.extend((1..=length).map(|step| vec![start + step % length]));
        }
        Self::with_edges(rng, successors)
    }

    /// The same traces, on states that also count steps modulo 2.
    pub fn unrolled(&self) -> Self {
        let count = self.labels.len();
        let copy = |offset| {
            self.successors.iter().map(move |all| all.iter().map(|to| to + offset).collect())
        };
        let successors = copy(count).chain(copy(0)).collect();
        Self { initial: self.initial.clone(), labels: self.labels.repeat(2), successors }
    }

    pub fn renamed(&self, rng: &mut Rng) -> Self {
        let mut names: Vec<_> = (0..self.labels.len()).collect();
        rng.shuffle(&mut names);
        let rename = |states: &[usize]| states.iter().map(|&state| names[state]).collect();
        let mut model = Self { initial: rename(&self.initial), ..self.clone() };
        for (state, &name) in names.iter().enumerate() {
            model.labels[name] = self.labels[state];
            model.successors[name] = rename(&self.successors[state]);
        }
        model
    }

    fn text(&self, name: usize) -> String {
        let list = |states: &[usize]| {
            let mut names: Vec<_> = states.iter().map(|state| format!("s{state}")).collect();
            names.sort();
            names.dedup();
            names.join(", ")
        };
        let mut text = format!("model M{name} {{\n init {}\n", list(&self.initial));
        for (state, (label, successors)) in self.labels.iter().zip(&self.successors).enumerate() {
            let [a, b, fair] = [1, 2, 4].map(|bit| label & bit != 0);
            let values = format!("a={a}, b={b}, fair={fair}, n={}", label / 8);
            writeln!(text, " s{state} {{{values}}} -> {}", list(successors)).unwrap();
        }
        text + "}\n"
    }
}

/// Trace `Ti` ranges over `models[i]`, and is universal if `prefix[i]` is.
#[derive(Clone)]
pub struct Case {
    pub prefix: Vec<bool>,
    pub models: Vec<Model>,
    pub body: String,
}

impl Case {
    pub fn new(
        rng: &mut Rng,
        traces: usize,
        depth: usize,
        mut model: impl FnMut(&mut Rng) -> Model,
    ) -> Self {
        let mut is_universal = rng.bool();
        let alternate = |_| {
            is_universal ^= rng.u8(..4) != 0;
            is_universal
        };
        let prefix = (0..traces).map(alternate).collect();
        let models = (0..traces).map(|_| model(rng)).collect();
        Self { prefix, models, body: body(rng, traces, depth) }
    }

    pub fn text(&self) -> String {
        let mut text: String =
            self.models.iter().enumerate().map(|(index, model)| model.text(index)).collect();
        text += "check ";
        for (index, &is_universal) in self.prefix.iter().enumerate() {
            let quantifier = if is_universal { "forall" } else { "exists" };
            write!(text, "{quantifier} T{index} in M{index}. ").unwrap();
        }
        text + &self.body
    }

    pub fn question(&self) -> Question {
        document::question(&self.text()).0
    }
}

fn body(rng: &mut Rng, traces: usize, depth: usize) -> String {
    if depth == 0 || rng.u8(..12) == 0 {
        let [x, y, z] = [(); 3].map(|()| rng.usize(..traces));
        let y = if x == y { (y + 1) % traces } else { y };
        let [p, q] = [(); 2].map(|()| if rng.bool() { "a" } else { "b" });
        return match rng.u8(..10) {
            0..3 => format!("{p}[T{x}]"),
            3..6 => format!("({p}[T{x}] <-> {q}[T{y}])"),
            6 => format!("(n[T{x}] = n[T{y}])"),
            7 => format!("(n[T{x}] != n[T{y}])"),
            8 => format!("(n[T{x}] + n[T{y}] > n[T{z}])"),
            _ => format!("({p}[T{x}] xor ({q}[T{y}] & a[T{z}]))"),
        };
    }
    let operand = body(rng, traces, depth - 1);
    if rng.u8(..5) < 2 {
        let op = rng.choice(["!", "X", "F", "G", "G", "F G", "G F"]).unwrap();
        return format!("({op} {operand})");
    }
    let op = rng.choice(["&", "&", "&", "|", "|", "->", "<->", "xor", "U", "W", "R"]).unwrap();
    format!("({operand} {op} {})", body(rng, traces, depth - 1))
}

/// A Boolean mix of temporal formulas that each read one trace or two, so that quantifiers move.
pub fn loosely_tied_body(rng: &mut Rng, traces: usize, depth: usize) -> String {
    if depth == 0 {
        let part = format!("({} {})", rng.choice(["F", "G", "G F"]).unwrap(), body(rng, 2, 1));
        let [x, y] = [(); 2].map(|()| format!("[T{}]", rng.usize(..traces)));
        let pieces: Vec<_> = part.split("[T0]").map(|piece| piece.replace("[T1]", &y)).collect();
        return pieces.join(&x);
    }
    let [left, right] = [(); 2].map(|()| loosely_tied_body(rng, traces, depth - 1));
    format!("({left} {} {right})", rng.choice(["&", "|", "->", "<->"]).unwrap())
}

/// A random walk, closed at a state that it has seen. Its loop need not be simple.
pub fn lasso(rng: &mut Rng, model: &Kripke) -> Path {
    let mut states: Vec<StateId> = vec![*rng.choice(&model.initial).unwrap()];
    loop {
        let next = *rng.choice(model.successors(states[states.len() - 1])).unwrap();
        let earlier: Vec<_> = (0..states.len()).filter(|&step| states[step] == next).collect();
        match rng.choice(earlier) {
            Some(start) if rng.u8(..3) == 0 => return Path::lasso(states, start),
            _ => states.push(next),
        }
    }
}

/// Limits each trace to the paths on which `fair` holds again and again.
pub fn with_fairness(mut question: Question) -> Question {
    for trace in &mut question.traces {
        let model = Arc::make_mut(&mut trace.model);
        let fair = &model.variables[model.variable_index("fair").unwrap()];
        let set = model.graph.states().map(|state| *fair.value(state) == Value::Bool(true));
        model.fairness = vec![set.collect()];
    }
    question
}
