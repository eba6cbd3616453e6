//! A program, compiled: its variables, and a graph of instructions with one for each step.

use super::numbered_part;
use crate::base::{IndexVec, Span, indices};
use crate::model::kripke::Value;
use std::sync::Arc;

/// A state holds one for each variable. Booleans are 0 and 1, and a symbol is its index.
pub type Number = i32;

/// Of a program, with each array element and each bit counted.
pub const MOST_VARIABLES: usize = 10_000;

indices! {
    pub struct InstructionId;
}

/// Where a thread is once it has run to its end.
pub const END: InstructionId = InstructionId(0);

pub struct Program {
    pub variables: Vec<Declared>,
    pub symbols: Vec<Arc<str>>,
    pub instructions: IndexVec<InstructionId, Instruction>,
    /// A program that declares none has one with an empty name.
    pub threads: Vec<Thread>,
    /// For what concerns the whole program.
    pub span: Span,
    /// Where each line starts.
    line_starts: Vec<u32>,
}

pub struct Declared {
    pub name: Arc<str>,
    pub domain: Domain,
    /// `None` for any value.
    pub start: Option<Number>,
}

#[derive(Clone, PartialEq)]
pub enum Domain {
    Bool,
    Range(Number, Number),
    Symbols(Vec<Number>),
}

pub struct Thread {
    pub name: String,
    pub entry: InstructionId,
    pub labels: Vec<(String, InstructionId)>,
}

#[derive(Clone)]
pub enum Term {
    Constant(i64),
    Read(Place),
    Not(Box<Term>),
    /// The operations are applied from left to right. Each has the span of all up to its operand.
    Fold(Box<Term>, Vec<(Operator, Term, Span)>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
}

/// A variable, or an element of the array that starts with it.
#[derive(Clone)]
pub struct Place {
    pub variable: usize,
    /// Each with the length of its dimension.
    pub indices: Vec<(Term, usize, Span)>,
}

pub struct Statement {
    pub labels: Vec<String>,
    pub span: Span,
    pub form: Form,
}

pub type Block = Vec<Statement>;

/// A condition, or `None` for a free choice.
pub type Guard = Option<Term>;

pub enum Form {
    /// All at once. `None` is any value of the place's type.
    Assign(Vec<(Place, Option<Term>)>),
    Await(Term),
    /// The first arm whose guard holds, or else the last block.
    If(Vec<(Guard, Block)>, Block),
    While(Guard, Block),
    Atomic(Block),
}

pub struct Instruction {
    pub span: Span,
    /// It lies inside an atomic block, so no step ends at it.
    pub is_inner: bool,
    /// It can be carried out only while this holds.
    pub awaited: Option<Term>,
    pub assignments: Vec<(Place, Option<Term>)>,
    /// Control goes to the first whose guard holds, or else to `otherwise`.
    pub arms: Vec<(Guard, InstructionId)>,
    pub otherwise: InstructionId,
}

impl Form {
    pub const SKIP: Self = Self::Assign(Vec::new());
}

impl Place {
    pub fn of(variable: usize) -> Self {
        Self { variable, indices: Vec::new() }
    }
}

impl Domain {
    pub fn contains(&self, value: i64) -> bool {
        match self {
            Self::Bool => true,
            Self::Range(low, high) => (i64::from(*low)..=i64::from(*high)).contains(&value),
            Self::Symbols(members) => members.iter().any(|&member| i64::from(member) == value),
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Bool => 2,
            Self::Range(low, high) => high.abs_diff(*low) as usize + 1,
            Self::Symbols(members) => members.len(),
        }
    }

    pub fn member(&self, index: usize) -> Number {
        match self {
            Self::Bool => index as Number,
            Self::Range(low, _) => low + index as Number,
            Self::Symbols(members) => members[index],
        }
    }
}

impl Instruction {
    fn jump(span: Span, is_inner: bool, otherwise: InstructionId) -> Self {
        Self { span, is_inner, awaited: None, assignments: Vec::new(), arms: Vec::new(), otherwise }
    }
}

impl Program {
    /// With no variables and no threads yet. `span` is its first token.
    pub fn new(source: &str, span: Span) -> Self {
        let first = source.len() - numbered_part(source).len();
        let later = source.match_indices('\n').map(|(at, _)| at + 1).filter(|&at| at > first);
        let line_starts = [first].into_iter().chain(later).map(|at| at as u32).collect();
        let instructions = IndexVec::from_iter([Instruction::jump(span, false, END)]);
        let (variables, symbols, threads) = Default::default();
        Self { variables, symbols, instructions, threads, span, line_starts }
    }

    pub fn add_thread(&mut self, name: &str, body: Block) {
        let mut labels = Vec::new();
        let entry = self.lay_out(body, END, false, &mut labels);
        self.threads.push(Thread { name: name.into(), entry, labels });
    }

    /// Gives the block's first instruction. After its last, control goes to `next`.
    fn lay_out(
        &mut self,
        block: Block,
        mut next: InstructionId,
        is_inner: bool,
        all_labels: &mut Vec<(String, InstructionId)>,
    ) -> InstructionId {
        for Statement { labels, span, form } in block.into_iter().rev() {
            let id = InstructionId(self.instructions.len() as u32);
            self.instructions.push(Instruction::jump(span, is_inner, next));
            all_labels.extend(labels.into_iter().map(|label| (label, id)));
            let mut instruction = Instruction::jump(span, is_inner, next);
            match form {
                Form::Assign(assignments) => instruction.assignments = assignments,
                Form::Await(condition) => instruction.awaited = Some(condition),
                Form::If(arms, otherwise) => {
                    for (guard, arm) in arms {
                        instruction
                            .arms
                            .push((guard, self.lay_out(arm, next, is_inner, all_labels)));
                    }
                    instruction.otherwise = self.lay_out(otherwise, next, is_inner, all_labels);
                }
                Form::While(guard, body) => {
                    instruction.arms.push((guard, self.lay_out(body, id, is_inner, all_labels)));
                }
                Form::Atomic(body) => {
                    instruction.otherwise = self.lay_out(body, next, true, all_labels)
                }
            }
            (self.instructions[id], next) = (instruction, id);
        }
        next
    }

    pub fn line(&self, instruction: InstructionId) -> usize {
        let start = self.instructions[instruction].span.start;
        if instruction == END { 0 } else { self.line_starts.partition_point(|&it| it <= start) }
    }

    pub fn value(&self, domain: &Domain, number: i64) -> Value {
        match domain {
            Domain::Bool => Value::Bool(number != 0),
            Domain::Range(..) => Value::Int(number),
            Domain::Symbols(_) => Value::Symbol(self.symbols[number as usize].clone()),
        }
    }
}

impl Thread {
    /// What a formula calls one of its variables or labels.
    pub fn full_name(thread: &str, name: &str) -> String {
        if thread.is_empty() { name.into() } else { format!("{thread}.{name}") }
    }
}
