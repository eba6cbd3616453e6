//! Turns a question's body into a [`FormulaId`] over [`Atoms`].

use super::atoms::{Atom, Atoms, ColumnId, TermColumn};
use super::domain::TraceDomain;
use super::normal_form::{FormulaId, Formulas};
use crate::base::{Budget, Budgeted, grouped, set_of};
use crate::logic::{BinaryOp, ChainOp, Expr, Node, Question, Slot, UnaryOp, ValueCode};
use rustc_hash::FxHashMap;

pub fn translate(
    question: &Question,
    domains: &[TraceDomain],
    atoms: &mut Atoms,
    formulas: &mut Formulas,
    budget: &Budget,
) -> Budgeted<FormulaId> {
    let (columns, literals) = Default::default();
    Translation { question, domains, atoms, formulas, budget, columns, literals, bytes: 0 }
        .formula(&question.body)
}

struct Translation<'a> {
    question: &'a Question,
    domains: &'a [TraceDomain<'a>],
    atoms: &'a mut Atoms,
    formulas: &'a mut Formulas,
    budget: &'a Budget,
    columns: FxHashMap<Expr, ColumnId>,
    literals: FxHashMap<Atom, FormulaId>,
    bytes: usize,
}

fn traces_of(expr: &Expr) -> Vec<usize> {
    set_of(expr.variables().into_iter().map(|slot| slot.trace))
}

/// The trace that `expr` reads, if it reads one and only in one moment.
fn lone_trace(expr: &Expr) -> Option<usize> {
    match traces_of(expr)[..] {
        [trace] if !expr.is_temporal() => Some(trace),
        _ => None,
    }
}

/// The operands of a chain, and of the chains of the same operator in it.
fn flatten<'a>(op: ChainOp, expr: &'a Expr, operands: &mut Vec<&'a Expr>) {
    match &expr.node {
        Node::Chain(own, parts) if *own == op => {
            parts.iter().for_each(|part| flatten(op, part, operands));
        }
        _ => operands.push(expr),
    }
}

impl Translation<'_> {
    fn formula(&mut self, expr: &Expr) -> Budgeted<FormulaId> {
        use BinaryOp::{Iff, Implies, Release, Until, WeakUntil, Xor};
        Ok(match &expr.node {
            Node::Unary(UnaryOp::Not, operand) => !self.formula(operand)?,
            _ if lone_trace(expr).is_some() => self.single_trace_predicate(expr)?,
            Node::Chain(op, _) => self.chain(*op, expr)?,
            Node::Unary(op, operand) => {
                let operand = self.formula(operand)?;
                let formulas = &mut self.formulas;
                match op {
                    UnaryOp::Next => formulas.next(operand),
                    UnaryOp::Finally => formulas.until(FormulaId::TRUE, operand),
                    _ => formulas.release(FormulaId::FALSE, operand),
                }
            }
            Node::Binary(op @ (Iff | Xor), left, right)
                if lone_trace(left).and(lone_trace(right)).is_none() =>
            {
                let sides = [self.formula(left)?, self.formula(right)?];
                let alike = self.equivalence(sides);
                if *op == Iff { alike } else { !alike }
            }
            Node::Binary(op, left, right) if *op == Implies || expr.is_temporal() => {
                let (left, right) = (self.formula(left)?, self.formula(right)?);
                let formulas = &mut self.formulas;
                match op {
                    Implies => formulas.or([!left, right]),
                    Until => formulas.until(left, right),
                    Release => formulas.release(left, right),
                    WeakUntil => {
                        let either = formulas.or([left, right]);
                        formulas.release(right, either)
                    }
                    _ => unreachable!("terms have no temporal operators"),
                }
            }
            _ => self.comparison(expr)?,
        })
    }

    fn equivalence(&mut self, sides @ [left, right]: [FormulaId; 2]) -> FormulaId {
        let Self { formulas, atoms, .. } = self;
        if sides
            .iter()
            .all(|&side| formulas[side].is_predicate && !formulas[side].traces.is_empty())
        {
            let read = formulas.atoms(&sides).into_iter();
            let columns = set_of(read.flat_map(|atom| atoms.atoms[atom].columns()));
            return self.atom(Atom::Alike(sides, columns));
        }
        let cases = [formulas.and([left, right]), formulas.and([!left, !right])];
        formulas.or(cases)
    }

    /// Operands that read the same single trace become one column, which tells fewer states apart.
    fn chain(&mut self, op: ChainOp, expr: &Expr) -> Budgeted<FormulaId> {
        let (mut operands, mut parts) = (Vec::new(), Vec::new());
        flatten(op, expr, &mut operands);
        let mut by_trace = Vec::new();
        for operand in operands {
            match lone_trace(operand) {
                Some(trace) => by_trace.push((trace, operand)),
                None => parts.push(self.formula(operand)?),
            }
        }
        for operands in grouped(by_trace) {
            parts.push(self.formula(&Expr::chain(op, operands.into_iter().cloned().collect()))?);
        }
        Ok(self.formulas.junction(op == ChainOp::And, parts))
    }

    fn single_trace_predicate(&mut self, expr: &Expr) -> Budgeted<FormulaId> {
        let column = self.column(expr)?;
        let codes = &self.atoms.columns[column].codes;
        Ok(if codes.iter().all(|&code| code == codes[0]) {
            FormulaId::constant(codes[0] == ValueCode::TRUE)
        } else {
            self.atom(Atom::Holds(column))
        })
    }

    /// A predicate on no trace or on several, which does not split into smaller ones.
    fn comparison(&mut self, expr: &Expr) -> Budgeted<FormulaId> {
        use BinaryOp::{Equal, Iff, NotEqual, Xor};
        if traces_of(expr).is_empty() {
            return Ok(FormulaId::constant(self.question.holds_in(expr, &[])));
        }
        let over_columns = self.over_columns(expr)?;
        if let Node::Binary(op @ (Equal | Iff | NotEqual | Xor), left, right) = &over_columns.node
            && let (&Node::Variable(left), &Node::Variable(right)) = (&left.node, &right.node)
        {
            let same = self.atom(Atom::Same(left.min(right), left.max(right)));
            return Ok(if matches!(op, Equal | Iff) { same } else { !same });
        }
        Ok(self.atom(Atom::Other(over_columns)))
    }

    fn over_columns(&mut self, expr: &Expr) -> Budgeted<Expr<ColumnId>> {
        Ok(match &expr.node {
            Node::Constant(value) => Node::Constant(value.clone()).into(),
            Node::Unary(op, operand) if lone_trace(expr).is_none() => {
                Expr::unary(*op, self.over_columns(operand)?)
            }
            Node::Binary(op, left, right) if lone_trace(expr).is_none() => {
                Expr::binary(*op, self.over_columns(left)?, self.over_columns(right)?)
            }
            Node::Chain(op, operands) if lone_trace(expr).is_none() => {
                let operands = operands.iter().map(|operand| self.over_columns(operand));
                Expr::chain(*op, operands.collect::<Result<_, _>>()?)
            }
            _ => Node::Variable(self.column(expr)?).into(),
        })
    }

    fn atom(&mut self, atom: Atom) -> FormulaId {
        let Self { atoms, formulas, .. } = self;
        *self.literals.entry(atom).or_insert_with_key(|atom| {
            let traces = set_of(atom.columns().iter().map(|&column| atoms.columns[column].trace));
            formulas.atom(atoms.atoms.add(atom.clone()), &traces)
        })
    }

    /// `expr` reads exactly one trace.
    fn column(&mut self, expr: &Expr) -> Budgeted<ColumnId> {
        if let Some(&known) = self.columns.get(expr) {
            return Ok(known);
        }
        let Self { question, domains, atoms, budget, .. } = self;
        let slots = expr.variables();
        let trace = slots[0].trace;
        let domain = &domains[trace];
        self.bytes += domain.graph.state_count() * size_of::<u32>();
        atoms.account.record(self.columns.len(), self.bytes);
        let states = domain.graph.states().map(|state| domain.model_state(state));
        let variable = question.variable(*slots[0]);
        // An expression of one variable is evaluated once for each value that it takes.
        let is_of_one_variable = slots.iter().all(|slot| *slot == slots[0]);
        let mut known = vec![None; if is_of_one_variable { variable.domain().len() } else { 0 }];
        let mut codes = Vec::with_capacity(states.len());
        for state in states {
            let mut unshared = None;
            let code = known.get_mut(variable.code(state) as usize).unwrap_or(&mut unshared);
            budget.spend(if code.is_some() { 1 } else { slots.len() })?;
            let read = |slot: &Slot| question.variable(*slot).value(state).clone();
            codes.push(*code.get_or_insert_with(|| atoms.codes.code(expr.value(&read))));
        }
        let column = atoms.columns.add(TermColumn { trace, codes });
        self.columns.insert(expr.clone(), column);
        Ok(column)
    }
}
