//! Expressions, with the precedence of the NuSMV manual.

use super::lexer::{Lexeme, LexemeKind};
use super::parser::{SmvParser, unsupported};
use super::tree::Operator::{self, *};
use super::tree::{Ast, Form, INTEGER_BOUND, SmvResult, TREE_HEIGHT, too_deep};
use crate::base::{Diagnostic, Span, bail, counted, limits::NESTING};

const CONDITIONAL_LEVEL: u8 = 3;

/// An infix operator and how tightly it binds. `a - b` is read as `a + -b`.
fn infix(text: &str) -> Option<(Operator, u8)> {
    Some(match text {
        "->" => (Implies, 1),
        "<->" => (Iff, 2),
        "?" => (Case, CONDITIONAL_LEVEL),
        "|" => (Or, 4),
        "xor" => (Xor, 4),
        "xnor" => (Iff, 4),
        "&" => (And, 5),
        "=" => (Equal, 6),
        "!=" => (NotEqual, 6),
        "<" => (Less, 6),
        "<=" => (LessEqual, 6),
        ">" => (Greater, 6),
        ">=" => (GreaterEqual, 6),
        "in" => (In, 7),
        "union" => (Union, 8),
        ".." => (Range, 9),
        "+" | "-" => (Add, 10),
        "*" => (Multiply, 11),
        "/" => (Divide, 11),
        "mod" => (Modulo, 11),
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
        "toint" => (Count, Some(1)),
        "count" => (Count, None),
        "bool" => (ToBool, Some(1)),
        _ => return None,
    })
}

/// Lengthens a chain of an associative operator, so that a long one is not a deep tree.
fn join<'a>(operator: Operator, mut left: Ast<'a>, right: Ast<'a>) -> SmvResult<Ast<'a>> {
    let span = left.span.to(right.span);
    match &mut left.form {
        Form::Apply(same, operands)
            if *same == operator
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
        while let Some((operator, level)) = infix(self.token.text).filter(|op| op.1 >= loosest) {
            if self.open_operators == TREE_HEIGHT {
                return Err(too_deep(self.token.span));
            }
            self.open_operators += 1;
            left = self.operation(left, operator, level)?;
            self.open_operators -= 1;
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
        if !matches!(text, "(" | "!" | "-" | "{" | "[" | "case") {
            return self.atom();
        }
        self.advance();
        let (operator, operands) = match text {
            "(" => {
                let inner = self.expression()?;
                self.expect(")")?;
                return Ok(Ast { span: span.to(self.previous), ..inner });
            }
            "!" => (Not, vec![self.nested(Self::operand)?]),
            "-" => (Minus, vec![self.nested(Self::operand)?]),
            "{" => (Union, self.list("}", Self::expression)?),
            "[" => (Array, self.list("]", Self::expression)?),
            _ => (Case, self.arms()?),
        };
        Ast::apply(operator, operands, span.to(self.previous))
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
        let Lexeme { kind, text, span } = self.token;
        if kind == LexemeKind::Number {
            self.advance();
            return Ok(Ast::leaf(Form::Int(number(text, span)?), span));
        }
        if self.eat("TRUE") || self.eat("FALSE") {
            return Ok(Ast::leaf(Form::Bool(text == "TRUE"), span));
        }
        if !self.eat("next") {
            self.name("an expression")?;
            if self.token.text != "(" {
                return self.selectors(Ast::leaf(Form::Name(text), span));
            }
        }
        self.call(text, span)
    }

    fn call(&mut self, name: &str, span: Span) -> SmvResult<Ast<'a>> {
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

    /// A name with its fields and indices: `proc1.line`, `PIN[2]`.
    pub fn path(&mut self) -> SmvResult<Ast<'a>> {
        let name = self.name("a name")?;
        self.selectors(Ast::leaf(Form::Name(name), self.previous))
    }

    fn selectors(&mut self, mut path: Ast<'a>) -> SmvResult<Ast<'a>> {
        let start = path.span;
        loop {
            if self.eat(".") {
                let (field, height) = (self.name("a name")?, path.height + 1);
                let form = Form::Field(Box::new(path), field);
                path = Ast { form, span: start.to(self.previous), height }.within_limit()?;
            } else if self.eat("[") {
                let index = self.expression()?;
                if self.token.text == ":" {
                    return Err(unsupported(self.token.span, "selecting the bits of a word"));
                }
                self.expect("]")?;
                path = Ast::apply(Index, vec![path, index], start.to(self.previous))?;
            } else {
                return Ok(path);
            }
        }
    }
}

fn number(text: &str, span: Span) -> SmvResult<i64> {
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        let value = text.parse().ok().filter(|&value| value < INTEGER_BOUND);
        value.ok_or_else(|| Diagnostic::error(span, "this number overflows: it is too large"))
    } else if text.starts_with('0') && text.contains('_') {
        Err(unsupported(span, &format!("the word constant `{text}`")))
    } else {
        Err(Diagnostic::error(span, format!("`{text}` is neither a number nor a name")))
    }
}
