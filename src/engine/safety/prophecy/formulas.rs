//! The product with formulas of LTL, one temporal subformula at a time, innermost first.
//!
//! Each vertex is split by the values that the subformula can have on the paths from it. So every
//! trace of P keeps exactly one path that tells the truth at every step, and every finite path of the
//! product begins such a one.

use super::{ProphecyProduct, STEP};
use crate::base::{Budget, Budgeted, Graph, Idx, IndexVec, Order};
use crate::evidence::VertexId;
use crate::logic::{BinaryOp, Expr, Node, Notation, Question, Slot, UnaryOp};
use crate::logic::{print_expr, print_name, quote};
use crate::model::kripke::Value;

/// What a formula reads at one vertex.
enum Reading {
    Now(Slot),
    Foretold(usize),
}

impl ProphecyProduct {
    pub fn with_formulas(
        mut self,
        question: &Question,
        formulas: &[Expr],
        budget: &Budget,
    ) -> Budgeted<Self> {
        formulas.iter().try_for_each(|formula| self.foretell(question, formula, budget))?;
        Ok(self)
    }

    /// Splits the vertices by the value of each temporal subformula of `formula`.
    pub fn foretell(
        &mut self,
        question: &Question,
        formula: &Expr,
        budget: &Budget,
    ) -> Budgeted<()> {
        if self.formulas.contains(formula) {
            return Ok(());
        }
        formula.children().try_for_each(|child| self.foretell(question, child, budget))?;
        if !formula.has_temporal_root() {
            return Ok(());
        }
        let text = print_prophecy(question, formula);
        let operands = Vec::from_iter(formula.children().map(|it| self.values_of(question, it)));
        if let Node::Unary(UnaryOp::Next, _) = formula.node {
            self.split_by_next(&operands[0], text, budget)?;
        } else {
            let truth_now = |vertex| {
                let [first, last] =
                    [0, operands.len() - 1].map(|it| operands[it][vertex] == Value::Bool(true));
                truth_settled_now(&formula.node, first, last)
            };
            let settled = self.states.indices().map(truth_now).collect();
            let needs_goal = matches!(
                formula.node,
                Node::Unary(UnaryOp::Finally, _) | Node::Binary(BinaryOp::Until, ..)
            );
            self.split_by_fixed_point(&settled, needs_goal, text, budget)?;
            self.keep_live(&self.fairness(question));
        }
        self.formulas.push(formula.clone());
        Ok(())
    }

    /// The value at each vertex of a formula whose temporal subformulas are all foretold.
    pub fn values_of(&self, question: &Question, formula: &Expr) -> IndexVec<VertexId, Value> {
        let formula = self.in_one_moment(formula);
        let value_at = |vertex| {
            formula.value(&|reading| match *reading {
                Reading::Now(slot) => self.read(question, vertex, slot).clone(),
                Reading::Foretold(index) => self.foretold[index].1[vertex].clone(),
            })
        };
        self.moves.states().map(value_at).collect()
    }

    fn in_one_moment(&self, formula: &Expr) -> Expr<Reading> {
        if let Some(index) = self.formulas.iter().position(|known| known == formula) {
            return Node::Variable(Reading::Foretold(index)).into();
        }
        let convert = |operand| self.in_one_moment(operand);
        match &formula.node {
            Node::Constant(value) => Node::Constant(value.clone()).into(),
            Node::Variable(slot) => Node::Variable(Reading::Now(*slot)).into(),
            Node::Unary(op, operand) => Expr::unary(*op, convert(operand)),
            Node::Binary(op, left, right) => Expr::binary(*op, convert(left), convert(right)),
            Node::Chain(op, operands) => Expr::chain(*op, operands.iter().map(convert).collect()),
        }
    }

    /// Makes a copy of each vertex for each of `values` among its successors. A copy moves only
    /// to the successors with its value, so none is a dead end and no path is lost.
    fn split_by_next(
        &mut self,
        values: &IndexVec<VertexId, Value>,
        text: String,
        budget: &Budget,
    ) -> Budgeted<()> {
        let value = |vertex: VertexId| &values[vertex];
        let (mut originals, mut next_values) = (Vec::new(), IndexVec::default());
        let (mut targets, mut first_copy) = (Graph::<VertexId>::default(), vec![0]);
        let vertex_bytes = Self::vertex_bytes(self.foretold.len() + 1);
        for vertex in self.moves.states() {
            budget.charge(2 * (self.foretold.len() + self.moves.successors(vertex).len()));
            budget.tick(STEP, originals.len(), originals.len() * vertex_bytes)?;
            let mut successors = self.moves.successors(vertex).to_vec();
            successors.order_by_key(|&successor| value(successor));
            for alike in successors.chunk_by(|&a, &b| value(a) == value(b)) {
                originals.push(vertex);
                next_values.push(value(alike[0]).clone());
                targets.push_state(alike.iter().copied());
            }
            first_copy.push(originals.len());
        }
        let copies = |&vertex: &VertexId| {
            (first_copy[vertex.index()]..first_copy[vertex.index() + 1]).map(VertexId::new)
        };
        let mut moves = Graph::default();
        for copy in targets.states() {
            budget.tick(STEP, originals.len(), originals.len() * vertex_bytes + moves.bytes())?;
            moves.push_state(targets.successors(copy).iter().flat_map(copies));
        }
        self.copy_vertices(&originals, moves, self.initial.iter().flat_map(copies).collect());
        self.foretold.push((text, next_values));
        Ok(())
    }

    /// Makes a false and a true copy of each vertex, where its truth is not `settled`. Those move
    /// only to copies with the same truth. A formula that `needs_goal` may not stay true and
    /// unsettled for ever, and any other may not stay false.
    fn split_by_fixed_point(
        &mut self,
        settled: &IndexVec<VertexId, Option<bool>>,
        needs_goal: bool,
        text: String,
        budget: &Budget,
    ) -> Budgeted<()> {
        let copy =
            |vertex: VertexId, truth: bool| VertexId::new(2 * vertex.index() + usize::from(truth));
        let copies = |&vertex: &VertexId| [false, true].map(|truth| (vertex, truth));
        let is_possible = |&(vertex, truth): &(VertexId, bool)| settled[vertex] != Some(!truth);
        let all = Vec::from_iter(self.moves.states().flat_map(|it| copies(&it)));
        let mut moves = Graph::default();
        for &(vertex, truth) in &all {
            budget.charge(4 * (1 + self.foretold.len() + self.moves.successors(vertex).len()));
            budget.tick(
                STEP,
                all.len(),
                all.len() * Self::vertex_bytes(self.foretold.len() + 1) + 2 * moves.bytes(),
            )?;
            let follows =
                |&(_, next): &(_, bool)| settled[vertex].map_or(next == truth, |it| it == truth);
            let next = self.moves.successors(vertex).iter().flat_map(copies).filter(is_possible);
            moves.push_state(next.filter(follows).map(|(vertex, truth)| copy(vertex, truth)));
        }
        let initial =
            self.initial.iter().flat_map(copies).map(|(it, truth)| copy(it, truth)).collect();
        self.copy_vertices(&Vec::from_iter(all.iter().map(|it| it.0)), moves, initial);
        self.foretold.push((text, all.iter().map(|it| Value::Bool(it.1)).collect()));
        self.promises.push(
            all.iter()
                .map(|&(vertex, truth)| settled[vertex].is_some() || truth != needs_goal)
                .collect(),
        );
        Ok(())
    }
}

/// The truth of `F`, `G`, `U`, `W` or `R`, if the present truths of its first and last operand
/// settle it. Otherwise it has the same truth as in the next step.
fn truth_settled_now(node: &Node<Slot>, first: bool, last: bool) -> Option<bool> {
    match node {
        Node::Unary(UnaryOp::Finally, _) => last.then_some(true),
        Node::Unary(..) => (!last).then_some(false),
        Node::Binary(BinaryOp::Release, ..) => (first || !last).then_some(last),
        _ => (last || !first).then_some(last),
    }
}

/// Formulas, as a `prophecy` line takes them.
pub fn prophecy_text(question: &Question, formulas: &[Expr]) -> String {
    let texts: Vec<_> = formulas.iter().map(|each| print_prophecy(question, each)).collect();
    texts.join(", ")
}

fn print_prophecy(question: &Question, formula: &Expr) -> String {
    if question.outer_block().len() > 1 {
        return question.print(formula, Notation::Ascii);
    }
    print_expr(formula, Notation::Ascii, &|&slot| {
        // With no trace after it, such a name would be read as operators or as a number.
        let name = question.variable(slot).name();
        let is_ambiguous = name.chars().all(|letter| "XFGUWR".contains(letter))
            || name.starts_with(|first: char| first.is_ascii_digit());
        if is_ambiguous { quote(name) } else { print_name(name).into_owned() }
    })
}
