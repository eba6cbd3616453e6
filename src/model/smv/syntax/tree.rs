//! A NuSMV file as it is written.

use super::WordType;
use crate::base::{Diagnostic, Span, limits::NESTING};

pub type SmvResult<T> = Result<T, Diagnostic>;

/// Leaves room above and below the integers for the codes of symbols and faults.
pub const INTEGER_BOUND: i64 = 1 << 62;

/// One pair of brackets may hold operators of several levels, so trees are higher than they nest.
pub const TREE_HEIGHT: usize = 2 * NESTING + 10;

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("this is nested more than {NESTING} deep, which is the limit"))
}

#[derive(Default)]
pub struct Module<'a> {
    pub name: &'a str,
    pub span: Span,
    pub parameters: Vec<(&'a str, Span)>,
    pub declarations: Vec<Declaration<'a>>,
    /// Each name with what it stands for.
    pub definitions: Vec<(Ast<'a>, Ast<'a>)>,
    pub assignments: Vec<Assign<'a>>,
    pub constraints: Vec<(Section, Ast<'a>)>,
    /// If the first holds again and again, so must the second.
    pub compassion: Vec<[Ast<'a>; 2]>,
    /// The modules that `ISA` names.
    pub bases: Vec<(&'a str, Span)>,
    /// Those of its enumerations and `CONSTANTS` sections.
    pub symbols: Vec<String>,
    /// Each keyword, and the span from there to the specification's end. The rest is not yet read.
    pub specifications: Vec<(&'a str, Span)>,
    /// Where its last token ends.
    pub end: u32,
    /// A syntax error, which matters only if the module is used.
    pub error: Option<Diagnostic>,
}

impl Module<'_> {
    pub fn ensure_read(&self) -> SmvResult<()> {
        self.error.clone().map_or(Ok(()), Err)
    }
}

pub struct Declaration<'a> {
    pub role: Role,
    pub name: Ast<'a>,
    /// The index ranges of an array, outermost first.
    pub dimensions: Vec<Ast<'a>>,
    pub element: Type<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    State,
    Input,
    Frozen,
}

pub enum Type<'a> {
    Boolean,
    Range(Ast<'a>),
    Enumeration(Vec<Ast<'a>>),
    Word { is_signed: bool, width: Ast<'a> },
    Instance { module: &'a str, span: Span, arguments: Vec<Ast<'a>>, is_process: bool },
}

pub struct Assign<'a> {
    pub kind: AssignKind,
    pub target: Ast<'a>,
    pub value: Ast<'a>,
}

/// `init(x) :=`, `next(x) :=` or `x :=`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AssignKind {
    Init,
    Next,
    Always,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Init,
    Trans,
    Invar,
    Fairness,
}

/// An expression.
pub struct Ast<'a> {
    pub form: Form<'a>,
    pub span: Span,
    pub height: usize,
    /// Whether it has a temporal operator, as only a specification can.
    pub is_temporal: bool,
}

pub enum Form<'a> {
    Bool(bool),
    Int(i64),
    Word(WordType, i64),
    Name(&'a str),
    Field(Box<Ast<'a>>, &'a str),
    /// An associative operator takes any number of operands.
    Apply(Operator, Vec<Ast<'a>>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Not,
    And,
    Or,
    Xor,
    Iff,
    Implies,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Minus,
    Add,
    Multiply,
    Divide,
    Modulo,
    /// Also `{a, b}`.
    Union,
    Range,
    In,
    /// Guards and values by turns. Also `?:`.
    Case,
    Next,
    Index,
    /// `[a, b]`, in a definition.
    Array,
    Abs,
    Min,
    Max,
    Count,
    ToInteger,
    ToBool,
    /// `CONSTARRAY(typeof(a), x)`.
    ConstantArray,
    Word(WordOperator),
    Temporal(TemporalOperator),
}

/// Those that only words have, or that make one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WordOperator {
    ShiftLeft,
    ShiftRight,
    Concatenate,
    /// `w[high:low]`.
    SelectBits,
    Extend,
    Resize,
    SizeOf,
    /// `signed` and `unsigned`.
    Cast {
        is_signed: bool,
    },
    /// `swconst` and `uwconst`.
    FromInteger {
        is_signed: bool,
    },
    /// `word1`.
    FromBoolean,
}

/// `G[2,5] p` has the operands `p`, 2 and 5, and `F` likewise.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TemporalOperator {
    Next,
    Finally,
    Globally,
    Until,
    Release,
}

impl<'a> Ast<'a> {
    pub fn leaf(form: Form<'a>, span: Span) -> Self {
        Self { form, span, height: 0, is_temporal: false }
    }

    pub fn apply(operator: Operator, operands: Vec<Self>, span: Span) -> SmvResult<Self> {
        let height = 1 + operands.iter().map(|operand| operand.height).max().unwrap_or(0);
        let is_temporal = matches!(operator, Operator::Temporal(_))
            || operands.iter().any(|operand| operand.is_temporal);
        Self { form: Form::Apply(operator, operands), span, height, is_temporal }.within_limit()
    }

    pub fn within_limit(self) -> SmvResult<Self> {
        if self.height > TREE_HEIGHT { Err(too_deep(self.span)) } else { Ok(self) }
    }

    /// The text of `a` or `a.b.c`, which could be a symbolic constant.
    pub fn dotted_name(&self) -> Option<String> {
        match &self.form {
            Form::Name(name) => Some((*name).to_owned()),
            Form::Field(owner, field) => Some(format!("{}.{field}", owner.dotted_name()?)),
            _ => None,
        }
    }

    /// Whether it names something, as `a`, `a.b` and `a[i]` do.
    pub fn is_path(&self) -> bool {
        matches!(self.form, Form::Name(_) | Form::Field(..) | Form::Apply(Operator::Index, _))
    }
}
