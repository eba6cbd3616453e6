//! Formulas, names and values as text that parses back to them.

use super::{BinaryOp, ChainOp, Expr, Node, UnaryOp};
use crate::{base::is_name_character, model::kripke::Value};
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Ascii,
    /// The paper's symbols.
    Unicode,
}

impl Notation {
    fn pick(self, ascii: &'static str, unicode: &'static str) -> &'static str {
        if self == Self::Ascii { ascii } else { unicode }
    }
}

const ATOM_LEVEL: u8 = 12;

// A level says how tightly an operator binds. The parser reads the same table.
impl UnaryOp {
    pub fn level(self) -> u8 {
        if self == Self::Minus { 11 } else { 7 }
    }

    pub fn symbol(self, notation: Notation) -> &'static str {
        match self {
            Self::Not => notation.pick("!", "¬"),
            Self::Minus => "-",
            Self::Next => notation.pick("X ", "○"),
            Self::Finally => notation.pick("F ", "◇"),
            Self::Globally => notation.pick("G ", "□"),
        }
    }
}

impl ChainOp {
    pub fn level(self) -> u8 {
        if self == Self::And { 5 } else { 3 }
    }

    pub fn symbol(self, notation: Notation) -> &'static str {
        match self {
            Self::And => notation.pick("&", "∧"),
            Self::Or => notation.pick("|", "∨"),
        }
    }
}

impl BinaryOp {
    pub fn level(self) -> u8 {
        use BinaryOp::*;
        match self {
            Iff => 1,
            Implies => 2,
            Xor => 4,
            Until | WeakUntil | Release => 6,
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual => 8,
            Add | Subtract => 9,
            Multiply | Divide | Modulo => 10,
        }
    }

    pub fn is_comparison(self) -> bool {
        self.level() == Self::Equal.level()
    }

    pub fn is_arithmetic(self) -> bool {
        self.level() > Self::Equal.level()
    }

    /// The loosest levels that its operands may have without brackets. Comparisons do not chain.
    pub fn operand_levels(self) -> (u8, u8) {
        let level = self.level();
        match self {
            Self::Implies | Self::Until | Self::WeakUntil | Self::Release => (level + 1, level),
            _ if self.is_comparison() => (level + 1, level + 1),
            _ => (level, level + 1),
        }
    }

    pub fn symbol(self, notation: Notation) -> &'static str {
        use BinaryOp::*;
        match self {
            Iff => notation.pick("<->", "↔"),
            Implies => notation.pick("->", "→"),
            Xor => "xor",
            Until => "U",
            WeakUntil => "W",
            Release => "R",
            Equal => "=",
            NotEqual => notation.pick("!=", "≠"),
            Less => "<",
            LessEqual => notation.pick("<=", "≤"),
            Greater => ">",
            GreaterEqual => notation.pick(">=", "≥"),
            Add => "+",
            Subtract => "-",
            Multiply => "*",
            Divide => "/",
            Modulo => "mod",
        }
    }
}

impl<V> Expr<V> {
    fn level(&self) -> u8 {
        match &self.node {
            Node::Constant(_) | Node::Variable(_) => ATOM_LEVEL,
            Node::Unary(op, _) => op.level(),
            Node::Binary(op, ..) => op.level(),
            Node::Chain(op, _) => op.level(),
        }
    }

    /// Whether `child` needs brackets as this tree's operand number `index`.
    pub fn brackets(&self, index: usize, child: &Self) -> bool {
        match &self.node {
            Node::Constant(_) | Node::Variable(_) => false,
            // Without them, `-(1)` would be read as the number -1.
            Node::Unary(UnaryOp::Minus, _) => !matches!(child.node, Node::Variable(_)),
            // `G (x = y)` needs none, but reads better with them.
            Node::Unary(..) => matches!(child.node, Node::Binary(..) | Node::Chain(..)),
            Node::Binary(op, ..) => {
                let (left, right) = op.operand_levels();
                child.level() < if index == 0 { left } else { right }
            }
            Node::Chain(op, _) => child.level() <= op.level(),
        }
    }
}

pub fn print_expr<V>(
    expr: &Expr<V>,
    notation: Notation,
    variable: &dyn Fn(&V) -> String,
) -> String {
    let operands = expr.children().enumerate().map(|(index, child)| {
        let text = print_expr(child, notation, variable);
        if expr.brackets(index, child) { format!("({text})") } else { text }
    });
    let operands: Vec<String> = operands.collect();
    match &expr.node {
        // A bare word could also be read as a variable.
        Node::Constant(Value::Symbol(symbol)) => quote(symbol),
        Node::Constant(value) => value.to_string(),
        Node::Variable(name) => variable(name),
        Node::Unary(op, _) => format!("{}{}", op.symbol(notation), operands[0]),
        Node::Binary(op, ..) => operands.join(&format!(" {} ", op.symbol(notation))),
        Node::Chain(op, _) => operands.join(&format!(" {} ", op.symbol(notation))),
    }
}

const KEYWORDS: [&str; 15] = [
    "title", "note", "model", "check", "prophecy", "engine", "init", "smv", "forall", "exists",
    "in", "true", "false", "xor", "mod",
];

/// Outside quotes, ligatures and mathematical letters are read as plain ones, and a dot multiplies.
fn is_respelled(character: char) -> bool {
    matches!(character, '·' | '\u{2100}'..='\u{214f}' | '\u{fb00}'..='\u{fb04}' | '\u{1d400}'..='\u{1d7ff}')
}

/// The name as it must be written: bare where that is safe, else in quotes.
pub fn print_name(name: &str) -> Cow<'_, str> {
    let unprimed = name.trim_end_matches('\'');
    let is_bare = !unprimed.is_empty()
        && unprimed
            .chars()
            .all(|character| is_name_character(character) && !is_respelled(character))
        && !KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(name));
    if is_bare { name.into() } else { quote(name).into() }
}

/// A variable as a formula writes it. The parts of a NuSMV name, such as `p.cell[2]`, need no quotes.
pub fn print_variable(name: &str, trace: &str) -> String {
    let is_plain = |part: &str| {
        let (word, indices) = part.split_at(part.find('[').unwrap_or(part.len()));
        let is_index = |index: &str| {
            let digits = index.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
            digits.is_some_and(|it| it.parse::<u32>().is_ok_and(|number| number.to_string() == it))
        };
        // Capitals alone could be temporal operators.
        word.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
            && !word.bytes().all(|byte| b"XFGUWR".contains(&byte))
            && matches!(print_name(word), Cow::Borrowed(_))
            && indices.split_inclusive(']').all(is_index)
    };
    let name = if name.split('.').all(is_plain) { name.into() } else { print_name(name) };
    format!("{name}[{}]", print_name(trace))
}

/// The value as it is written in a state's labels.
pub fn print_value(value: &Value) -> String {
    match value {
        Value::Symbol(symbol) if symbol.bytes().all(|byte| byte.is_ascii_digit()) => quote(symbol),
        Value::Symbol(symbol) => print_name(symbol).into_owned(),
        _ => value.to_string(),
    }
}

/// A quote inside is doubled. No name holds a line break.
pub fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\"").replace(['\n', '\r'], " "))
}
