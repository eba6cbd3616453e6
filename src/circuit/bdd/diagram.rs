//! Diagrams whose operations count their work, and whose nodes are on an account.
//!
//! biodivine cannot be interrupted, but it asks a closure of ours about each pair of nodes. Once the
//! budget has run out, the closure calls every pair false. The operation then ends at once, and its
//! result is thrown away.

use crate::base::{Account, Budget, Budgeted};
use biodivine_lib_bdd::{Bdd, BddNode, BddPointer, BddVariable, op_function};
use fixedbitset::FixedBitSet;
use std::{cell::Cell, rc::Rc};

const STEP: &str = "building a decision diagram of many nodes";
const BYTES_PER_NODE: usize = 16;
/// A task is asked about three or four times, and has a place in two tables that double.
const BYTES_PER_QUESTION: usize = 24;
const QUESTIONS_PER_WORK: usize = 2;
const QUESTIONS_PER_TICK: usize = 1 << 12;
const QUESTIONS_IN_CACHE: usize = 1 << 17;
const WORK_PER_OPERATION: usize = 12;

pub type Variables = FixedBitSet;
type Operator = fn(Option<bool>, Option<bool>) -> Option<bool>;

#[derive(Clone)]
pub struct Diagram(Rc<Stored>);

struct Stored {
    bdd: Bdd,
    nodes: Rc<NodeCount>,
}

/// The live nodes of all diagrams over the same variables.
struct NodeCount {
    count: Cell<usize>,
    account: Account,
}

impl NodeCount {
    fn set(&self, count: usize) {
        self.count.set(count);
        self.account.record(count, count * BYTES_PER_NODE);
    }
}

impl Drop for Stored {
    fn drop(&mut self) {
        self.nodes.set(self.nodes.count.get() - self.bdd.size());
    }
}

/// A node that is no constant.
#[derive(Clone, Copy)]
pub struct Decision {
    pub variable: usize,
    /// Where to go on if it is false, and if it is true. 0 and 1 are the constants, and the decisions follow.
    pub branches: [usize; 2],
}

impl Diagram {
    /// The empty set, from which all diagrams over these variables are made.
    pub fn empty(variables: u16, budget: &Budget) -> Self {
        let account = budget.open("holding the nodes of decision diagrams");
        let nodes = Rc::new(NodeCount { count: Cell::new(1), account });
        let bdd = Bdd::from_nodes(&[BddNode::mk_zero(variables)]).expect("it is the constant");
        Self(Rc::new(Stored { bdd, nodes }))
    }

    fn sibling(&self, bdd: Bdd) -> Self {
        let nodes = self.0.nodes.clone();
        nodes.set(nodes.count.get() + bdd.size());
        Self(Rc::new(Stored { bdd, nodes }))
    }

    /// Each decision comes after its branches, and the last is the root. With none, it is true.
    fn of_decisions(&self, decisions: impl Iterator<Item = Decision>) -> Self {
        let count = self.0.bdd.num_vars();
        let node = |Decision { variable, branches }| {
            let [low, high] = branches.map(BddPointer::from_index);
            BddNode::mk_node(BddVariable::from_index(variable), low, high)
        };
        let nodes = [BddNode::mk_zero(count), BddNode::mk_one(count)]
            .into_iter()
            .chain(decisions.map(node));
        self.sibling(Bdd::from_nodes(&Vec::from_iter(nodes)).expect("the order is kept"))
    }

    /// The conjunction that gives these variables these values, over the same variables as this one.
    pub fn cube(&self, mut values: Vec<(usize, bool)>) -> Self {
        values.sort_unstable();
        self.of_decisions(values.into_iter().rev().zip(1..).map(|((variable, value), below)| {
            Decision { variable, branches: if value { [0, below] } else { [below, 0] } }
        }))
    }

    pub fn decisions(&self) -> impl Iterator<Item = Decision> {
        (2..self.size()).map(|node| self.decision(node))
    }

    fn decision(&self, node: usize) -> Decision {
        let (bdd, node) = (&self.0.bdd, BddPointer::from_index(node));
        let branches = [bdd.low_link_of(node), bdd.high_link_of(node)].map(BddPointer::to_index);
        Decision { variable: bdd.var_of(node).to_index(), branches }
    }

    pub fn size(&self) -> usize {
        self.0.bdd.size()
    }

    pub fn is_empty(&self) -> bool {
        self.0.bdd.is_false()
    }

    pub fn is_full(&self) -> bool {
        self.0.bdd.is_true()
    }

    pub fn variable_count(&self) -> usize {
        self.0.bdd.num_vars().into()
    }

    pub fn support(&self) -> Variables {
        let mut support = Variables::with_capacity(self.variable_count());
        self.decisions().for_each(|it| support.insert(it.variable));
        support
    }

    /// The variables that are true in its least member. It must not be empty.
    pub fn least(&self) -> Variables {
        let (mut member, mut node) =
            (Variables::with_capacity(self.variable_count()), self.size() - 1);
        while node > 1 {
            let Decision { variable, branches: [low, high] } = self.decision(node);
            member.set(variable, low == 0);
            node = if low == 0 { high } else { low };
        }
        member
    }

    /// How many values of these variables it holds for. It must read no others.
    pub fn count(&self, counted: &Variables) -> f64 {
        // The counted variables from each one on.
        let mut from = vec![0; self.variable_count() + 1];
        (0..self.variable_count())
            .rev()
            .for_each(|it| from[it] = from[it + 1] + i32::from(counted[it]));
        let mut counts = vec![(0.0, 0), (1.0, 0)];
        let widened = |(count, own): (f64, i32), all: i32| {
            if count == 0.0 { 0.0 } else { count * 2_f64.powi(all - own) }
        };
        for Decision { variable, branches } in self.decisions() {
            let count = branches.iter().map(|&it| widened(counts[it], from[variable + 1])).sum();
            counts.push((count, from[variable]));
        }
        widened(counts[self.size() - 1], from[0])
    }

    /// The new names must keep the order of the variables that it reads.
    pub fn renamed(&self, names: &[usize], budget: &Budget) -> Self {
        if self.is_empty() {
            return self.clone();
        }
        budget.charge(self.size() / 4);
        self.of_decisions(
            self.decisions().map(|it| Decision { variable: names[it.variable], ..it }),
        )
    }

    pub fn not(&self) -> Self {
        self.sibling(self.0.bdd.not())
    }

    pub fn and(&self, other: &Self, budget: &Budget) -> Budgeted<Self> {
        match (self.is_full(), other.is_full()) {
            (true, _) => Ok(other.clone()),
            (_, true) => Ok(self.clone()),
            _ => self.combine(other, op_function::and, [false; 2], budget),
        }
    }

    pub fn or(&self, other: &Self, budget: &Budget) -> Budgeted<Self> {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => Ok(other.clone()),
            (_, true) => Ok(self.clone()),
            _ => self.combine(other, op_function::or, [false; 2], budget),
        }
    }

    pub fn without(&self, other: &Self, budget: &Budget) -> Budgeted<Self> {
        match other.is_empty() {
            true => Ok(self.clone()),
            false => self.combine(other, op_function::and, [false, true], budget),
        }
    }

    /// Applies the operator to the two, each negated first if it is to be.
    pub fn combine(
        &self,
        other: &Self,
        operator: impl Fn(Option<bool>, Option<bool>) -> Option<bool>,
        negated: [bool; 2],
        budget: &Budget,
    ) -> Budgeted<Self> {
        let meter = Meter::start(self, other, budget)?;
        let bdd = Bdd::binary_op(&self.0.bdd, &other.0.bdd, |left, right| {
            meter
                .answer(operator(left.map(|it| it != negated[0]), right.map(|it| it != negated[1])))
        });
        meter.finish().map(|()| self.sibling(bdd))
    }

    /// The conjunction, for some values of the `hidden` variables.
    pub fn and_exists(&self, other: &Self, hidden: &Variables, budget: &Budget) -> Budgeted<Self> {
        if hidden.is_clear() {
            return self.and(other, budget);
        }
        let meter = &Meter::start(self, other, budget)?;
        let [and, or]: [Operator; 2] = [op_function::and, op_function::or];
        let bdd = Bdd::binary_op_nested(
            &self.0.bdd,
            &other.0.bdd,
            |variable| hidden[variable.to_index()],
            |left, right| meter.answer(and(left, right)),
            |left, right| meter.answer(or(left, right)),
        );
        meter.finish().map(|()| self.sibling(bdd))
    }

    pub fn exists(&self, hidden: &Variables, budget: &Budget) -> Budgeted<Self> {
        self.and_exists(&self.cube(Vec::new()), hidden, budget)
    }
}

/// Counts the questions of one operation.
struct Meter<'b> {
    budget: &'b Budget,
    questions: Cell<usize>,
    has_run_out: Cell<bool>,
    outcome: Cell<Budgeted<()>>,
}

impl<'b> Meter<'b> {
    fn start(left: &Diagram, right: &Diagram, budget: &'b Budget) -> Budgeted<Self> {
        // Its tables start as large as the larger operand.
        let size = left.size().max(right.size());
        budget.charge(WORK_PER_OPERATION + size / 32);
        budget.tick(STEP, size, 4 * size * BYTES_PER_QUESTION)?;
        Ok(Self { budget, questions: 0.into(), has_run_out: false.into(), outcome: Ok(()).into() })
    }

    #[inline]
    fn answer(&self, answer: Option<bool>) -> Option<bool> {
        self.questions.set(self.questions.get() + 1);
        if self.questions.get().is_multiple_of(QUESTIONS_PER_TICK) {
            self.tick();
        }
        if self.has_run_out.get() { Some(false) } else { answer }
    }

    #[cold]
    fn tick(&self) {
        let questions = self.questions.get();
        // Tables that outgrow the processor's caches make each question slower.
        let slowdown = 1 + (1 + questions / QUESTIONS_IN_CACHE).ilog2() as usize / 2;
        self.budget.charge(slowdown * QUESTIONS_PER_TICK / QUESTIONS_PER_WORK);
        if let Err(why) = self.budget.tick(STEP, questions / 4, questions * BYTES_PER_QUESTION) {
            self.has_run_out.set(true);
            self.outcome.set(Err(why));
        }
    }

    fn finish(&self) -> Budgeted<()> {
        self.budget.charge(self.questions.get() % QUESTIONS_PER_TICK / QUESTIONS_PER_WORK);
        self.outcome.replace(Ok(()))
    }
}
