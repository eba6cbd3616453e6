//! Expressions, with the precedence of the NuSMV manual.

use super::lexer::{Lexeme, LexemeKind};
use super::parser::{SmvParser, unsupported};
use super::tree::Operator::{self, *};
use super::tree::TemporalOperator::{Release, Until};
use super::tree::WordOperator::*;
use super::tree::{Ast, Form, INTEGER_BOUND, SmvResult, TREE_HEIGHT, too_deep};
use super::{specification::past_operator, word::word_constant};
use crate::base::{Diagnostic, Span, bail, counted, limits::NESTING};

const CONDITIONAL_LEVEL: u8 = 3;
const COMPARISON_LEVEL: u8 = 7;

/// An infix operator and how tightly it binds. `a - b` is read as `a + -b`.
fn infix(text: &str, reads_ltl: bool) -> Option<(Operator, u8)> {
    Some(match text {
        "->" => (Implies, 1),
        "<->" => (Iff, 2),
        "?" => (Case, CONDITIONAL_LEVEL),
        "|" => (Or, 4),
        "xor" => (Xor, 4),
        "xnor" => (Iff, 4),
        "&" => (And, 5),
        "U" if reads_ltl => (Temporal(Until), 6),
        "V" if reads_ltl => (Temporal(Release), 6),
        "=" => (Equal, COMPARISON_LEVEL),
        "!=" => (NotEqual, COMPARISON_LEVEL),
        "<" => (Less, COMPARISON_LEVEL),
        "<=" => (LessEqual, COMPARISON_LEVEL),
        ">" => (Greater, COMPARISON_LEVEL),
        ">=" => (GreaterEqual, COMPARISON_LEVEL),
        "in" => (In, 8),
        "union" => (Union, 9),
        ".." => (Range, 10),
        "<<" => (Word(ShiftLeft), 11),
        ">>" => (Word(ShiftRight), 11),
        "+" | "-" => (Add, 12),
        "*" => (Multiply, 13),
        "/" => (Divide, 13),
        "mod" => (Modulo, 13),
        // The manual puts it above a unary minus, but NuSMV itself reads `-a :: b` as `(-a) :: b`.
        "::" => (Word(Concatenate), 14),
        _ => return None,
    })
}

/// A function and its number of arguments, if that is fixed.
fn function(name: &str) -> Option<(Operator, Option<usize>)> {
    Some(match name {
        "next" => (Next, Some(1)),
        "abs" => (Abs, Some(1)),
        "min" => (Min, Some(2)),
        "max" => (Max, Some(2)),
        "toint" => (ToInteger, Some(1)),
        "count" => (Count, None),
        "bool" => (ToBool, Some(1)),
        "extend" => (Word(Extend), Some(2)),
        "resize" => (Word(Resize), Some(2)),
        "sizeof" => (Word(SizeOf), Some(1)),
        "word1" => (Word(FromBoolean), Some(1)),
        "signed" | "unsigned" => (Word(Cast { is_signed: name == "signed" }), Some(1)),
        "swconst" | "uwconst" => (Word(FromInteger { is_signed: name == "swconst" }), Some(2)),
        _ => return None,
    })
}

/// Lengthens a chain of an associative operator, so that a long one is not a deep tree. In
/// `i < 2 & a[i] & F b`, the part before the temporal operand stays whole, since `i < 2` guards `a[i]`.
fn join<'a>(operator: Operator, mut left: Ast<'a>, right: Ast<'a>) -> SmvResult<Ast<'a>> {
    let span = left.span.to(right.span);
    match &mut left.form {
        Form::Apply(same, operands)
            if *same == operator
                && (left.is_temporal || !right.is_temporal)
                && matches!(operator, And | Or | Xor | Iff | Add | Multiply | Union) =>
        {
            let height = left.height.max(right.height + 1);
            operands.push(right);
            Ast { span, height, ..left }.within_limit()
        }
        _ => Ast::apply(operator, vec![left, right], span),
    }
}

impl<'a> SmvParser<'a> {
    pub fn expression(&mut self) -> SmvResult<Ast<'a>> {
        self.nested(|parser| parser.operators(0))
    }

    /// What a temporal operator applies to.
    pub fn comparison(&mut self) -> SmvResult<Ast<'a>> {
        self.nested(|parser| parser.operators(COMPARISON_LEVEL))
    }

    fn nested(&mut self, inner: fn(&mut Self) -> SmvResult<Ast<'a>>) -> SmvResult<Ast<'a>> {
        if self.nesting > NESTING {
            return Err(too_deep(self.token.span));
        }
        self.nesting += 1;
        let expr = inner(self);
        self.nesting -= 1;
        expr
    }

    fn operators(&mut self, loosest: u8) -> SmvResult<Ast<'a>> {
        let mut left = self.operand()?;
        while let Some((operator, level)) =
            infix(self.token.text, self.reads_ltl).filter(|op| op.1 >= loosest)
        {
            if self.open_operators == TREE_HEIGHT {
                return Err(too_deep(self.token.span));
            }
            self.open_operators += 1;
            left = self.operation(left, operator, level)?;
            self.open_operators -= 1;
        }
        if self.reads_ltl && matches!(self.token.text, "S" | "T") {
            return Err(past_operator(self));
        }
        Ok(left)
    }

    fn operation(&mut self, left: Ast<'a>, operator: Operator, level: u8) -> SmvResult<Ast<'a>> {
        let sign = self.advance();
        let mut right = match operator {
            Case => return self.conditional(left),
            Implies => self.expression()?,
            _ => self.operators(level + 1)?,
        };
        if sign.text == "-" {
            right = Ast::apply(Minus, vec![right], sign.span.to(self.previous))?;
        }
        join(operator, left, right)
    }

    /// After the first `?` of `a ? x : b ? y : z`, which becomes one flat `case`.
    fn conditional(&mut self, guard: Ast<'a>) -> SmvResult<Ast<'a>> {
        let start = guard.span;
        let mut arms = vec![guard];
        loop {
            arms.push(self.expression()?);
            self.expect(":")?;
            let next = self.operators(CONDITIONAL_LEVEL + 1)?;
            if !self.eat("?") {
                arms.extend([Ast::leaf(Form::Bool(true), next.span), next]);
                return Ast::apply(Case, arms, start.to(self.previous));
            }
            arms.push(next);
        }
    }

    fn operand(&mut self) -> SmvResult<Ast<'a>> {
        let Lexeme { text, span, .. } = self.token;
        if self.reads_ltl
            && let Some(temporal) = self.temporal()?
        {
            return Ok(temporal);
        }
        if !matches!(text, "(" | "!" | "-" | "{" | "[" | "case") {
            let atom = self.atom()?;
            return self.selectors(atom);
        }
        self.advance();
        let (operator, operands) = match text {
            "(" => {
                let inner = self.expression()?;
                self.expect(")")?;
                return self.selectors(Ast { span: span.to(self.previous), ..inner });
            }
            "!" => (Not, vec![self.nested(Self::operand)?]),
            "-" => (Minus, vec![self.nested(Self::operand)?]),
            "{" => (Union, self.list("}", Self::expression)?),
            "[" => (Array, self.list("]", Self::expression)?),
            _ => (Case, self.arms()?),
        };
        self.selectors(Ast::apply(operator, operands, span.to(self.previous))?)
    }

    fn arms(&mut self) -> SmvResult<Vec<Ast<'a>>> {
        let mut arms = Vec::new();
        while arms.is_empty() || !self.eat("esac") {
            if self.at_section() {
                return Err(self.expected("an arm or `esac`"));
            }
            arms.push(self.expression()?);
            self.expect(":")?;
            arms.push(self.expression()?);
            if self.token.text != "esac" {
                self.expect(";")?;
            }
        }
        Ok(arms)
    }

    fn atom(&mut self) -> SmvResult<Ast<'a>> {
        if self.token.text == "+" && self.following().kind == LexemeKind::Number {
            let sign = self.advance().span;
            return self.atom().map(|number| Ast { span: sign.to(number.span), ..number });
        }
        let Lexeme { kind, text, span } = self.token;
        if kind == LexemeKind::Number {
            self.advance();
            return Ok(Ast::leaf(number(text, span)?, span));
        }
        if self.eat("TRUE") || self.eat("FALSE") {
            return Ok(Ast::leaf(Form::Bool(text == "TRUE"), span));
        }
        if !self.eat("next") {
            self.name("an expression")?;
            if self.token.text != "(" {
                return Ok(Ast::leaf(Form::Name(text), span));
            }
        }
        self.call(text, span)
    }

    fn call(&mut self, name: &str, span: Span) -> SmvResult<Ast<'a>> {
        if name == "CONSTARRAY" {
            return self.constant_array(span);
        }
        let Some((operator, count)) = function(name) else {
            return Err(unsupported(span, &format!("the function `{name}`")));
        };
        self.expect("(")?;
        let arguments = self.list(")", Self::expression)?;
        let span = span.to(self.previous);
        if let Some(count) = count.filter(|&count| count != arguments.len()) {
            let wanted = counted(count, "argument");
            bail!(span, "`{name}` takes {wanted}");
        }
        Ast::apply(operator, arguments, span)
    }

    fn constant_array(&mut self, start: Span) -> SmvResult<Ast<'a>> {
        ["(", "typeof", "("].into_iter().try_for_each(|text| self.expect(text))?;
        let like = self.nested(Self::path)?;
        [")", ","].into_iter().try_for_each(|text| self.expect(text))?;
        let element = self.expression()?;
        self.expect(")")?;
        Ast::apply(ConstantArray, vec![like, element], start.to(self.previous))
    }

    /// A name with its fields and indices: `proc1.line`, `PIN[2]`.
    pub fn path(&mut self) -> SmvResult<Ast<'a>> {
        let name = self.name("a name")?;
        self.selectors(Ast::leaf(Form::Name(name), self.previous))
    }

    fn selectors(&mut self, mut path: Ast<'a>) -> SmvResult<Ast<'a>> {
        let start = path.span;
        loop {
            if self.eat(".") {
                let (field, height) = (self.field()?, path.height + 1);
                let form = Form::Field(Box::new(path), field);
                path = Ast { height, ..Ast::leaf(form, start.to(self.previous)) }.within_limit()?;
            } else if self.eat("[") {
                let mut operands = vec![path, self.expression()?];
                let operator = if self.eat(":") { Word(SelectBits) } else { Index };
                if operator != Index {
                    operands.push(self.expression()?);
                }
                self.expect("]")?;
                path = Ast::apply(operator, operands, start.to(self.previous))?;
            } else {
                return Ok(path);
            }
        }
    }

    /// It may be a number, as in `slot.1`.
    fn field(&mut self) -> SmvResult<&'a str> {
        let text = self.token.text;
        if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
            return self.name("a name");
        }
        self.advance();
        Ok(&text[text.find(|digit| digit != '0').unwrap_or(text.len() - 1)..])
    }
}

fn number(text: &str, span: Span) -> SmvResult<Form<'_>> {
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        let value = text.parse().ok().filter(|&value| value < INTEGER_BOUND).map(Form::Int);
        value.ok_or_else(|| Diagnostic::error(span, "this number overflows: it is too large"))
    } else if let Some(word) = word_constant(text, span) {
        word.map(|(word, value)| Form::Word(word, value))
    } else {
        Err(Diagnostic::error(span, format!("`{text}` is neither a number nor a name")))
    }
}
