//! The grammar of a dialect's quantifiers, operators and atoms.

use super::Dialect;
use crate::base::{
    Diagnostic, Scanner, Span, bail, is_name_character, limits::NESTING, line_comment,
};
use crate::logic::{Expr, Node, Quantifier, Timing, UnaryOp};
use crate::model::kripke::Value;
use crate::text::document::{Binder, Formula, Name, Parse, Reference, other_logic, precedence::*};
use crate::text::formats::import::trajectories::Trajectory;

/// Whose rules group the operators. Lockstep's serve only to warn of a difference.
#[derive(Clone, Copy, PartialEq)]
pub enum Precedence {
    Own,
    Lockstep,
}

/// What the parser is inside of.
#[derive(Clone, Copy, PartialEq)]
enum Within {
    Formula,
    Braces,
    Stars,
}

struct DialectParser<'a> {
    scanner: Scanner<'a>,
    dialect: Dialect,
    within: Within,
    precedence: Precedence,
    trajectories: Vec<Trajectory>,
}

/// With several trajectories, the formula has the last one's timing until the models are known.
pub fn parse(
    text: &str,
    dialect: Dialect,
    precedence: Precedence,
) -> Parse<(Formula, Vec<Trajectory>)> {
    let comment = |text: &str| {
        if text.starts_with("#b0") || text.starts_with("#b1") { 0 } else { line_comment(text) }
    };
    let nusmv_comment = |text: &str| match text.starts_with("--") {
        true => text.find(['\n', '\r']).unwrap_or(text.len()),
        false => line_comment(text),
    };
    let scanner =
        Scanner::new(text, if dialect == Dialect::HyperLasso { nusmv_comment } else { comment });
    let mut parser = DialectParser {
        scanner,
        dialect,
        within: Within::Formula,
        precedence,
        trajectories: Vec::new(),
    };
    let prefix = parser.prefix()?;
    let mut body = climb(&mut parser, 0, 0)?.expr;
    if !parser.scanner.is_at_end() {
        return Err(parser.scanner.expected("an operator or the end of the formula"));
    }
    if dialect == Dialect::AutoHyper {
        read_digits_as_truths(&mut body);
    }
    let timing = parser.trajectories.last().map_or(Timing::Lockstep, Trajectory::timing);
    Ok((Formula { prefix, timing, body }, parser.trajectories))
}

/// Where a formula is expected, `1` is true and `0` is false.
fn read_digits_as_truths(formula: &mut Expr<Reference>) {
    match &mut formula.node {
        Node::Constant(value @ Value::Int(0 | 1)) => *value = Value::Bool(*value == Value::Int(1)),
        Node::Unary(UnaryOp::Minus, _) => {}
        Node::Binary(op, ..) if op.is_comparison() || op.is_arithmetic() => {}
        _ => formula.children_mut().for_each(read_digits_as_truths),
    }
}

impl DialectParser<'_> {
    fn prefix(&mut self) -> Parse<Vec<Binder>> {
        let mut prefix = Vec::new();
        loop {
            let start = self.scanner.position();
            let quantifier = if self.scanner.eat_keyword("forall") {
                Quantifier::Forall
            } else if self.scanner.eat_keyword("exists") {
                Quantifier::Exists
            } else {
                break;
            };
            if prefix.len() == NESTING {
                return Err(too_deep(self.scanner.span_from(start)));
            }
            prefix.push(Binder { quantifier, trace: self.trace()?, model: None });
            self.scanner.expect(".")?;
        }
        while let Some(trajectory) = self.trajectory()? {
            self.trajectories.push(trajectory);
        }
        let (mut ahead, span) = (self.scanner.clone(), self.scanner.word_span());
        if !self.trajectories.is_empty()
            && (ahead.eat_keyword("forall") || ahead.eat_keyword("exists"))
        {
            bail!(span, "Lockstep cannot decide a trace that is chosen after a trajectory");
        }
        if prefix.is_empty() {
            return Err(self.scanner.expected("`forall` or `exists`"));
        }
        Ok(prefix)
    }

    /// `E t .` or `A t .`, if one comes next.
    fn trajectory(&mut self) -> Parse<Option<Trajectory>> {
        let (start, mut ahead) = (self.scanner.position(), self.scanner.clone());
        if !((ahead.eat("A") || ahead.eat("E")) && ahead.eat(ahead.peek_word()) && ahead.eat(".")) {
            return Ok(None);
        }
        let indexes_atoms = ahead.rest().contains("][");
        if self.dialect != Dialect::HyperQb2 || !indexes_atoms {
            return Err(other_logic(ahead.span_from(start), indexes_atoms));
        }
        let quantifier =
            if self.scanner.take(1) == "A" { Quantifier::Forall } else { Quantifier::Exists };
        let name = self.trace()?;
        if let Some(first) = self.trajectories.iter().find(|it| it.name.text == name.text) {
            return Err(Diagnostic::twice(
                first.name.span,
                name.span,
                "this trajectory is bound twice",
            ));
        }
        self.scanner.expect(".")?;
        Ok(Some(Trajectory { quantifier, name, reads: Vec::new() }))
    }

    fn trace(&mut self) -> Parse<Name> {
        let (start, word) = (self.scanner.position(), self.scanner.peek_word());
        if word.is_empty() {
            return Err(self.scanner.expected("a trace's name"));
        }
        self.scanner.take(word.len());
        Ok(Name { text: word.into(), span: self.scanner.span_from(start) })
    }
}

impl Grammar for DialectParser<'_> {
    const DEPTH_LIMIT: usize = 2 * NESTING + 1;
    const FLATTENS_CHAINS: bool = true;

    fn here(&self) -> Span {
        Span::new(self.scanner.position(), self.scanner.position())
    }

    fn since(&self, start: Span) -> Span {
        self.scanner.span_from(start.start as usize)
    }

    fn take_infix(&mut self, wanted: impl Fn(Infix, Levels) -> bool) -> Option<(Infix, u8)> {
        let &(sign, infix, own) = self.dialect.infixes().find(|row| self.scanner.is_at(row.0))?;
        let levels = if self.precedence == Precedence::Own { own } else { infix.levels() };
        let closes_atom = sign == "*" && self.dialect.has_stars() && self.within != Within::Braces;
        (wanted(infix, levels) && !closes_atom && self.scanner.eat(sign))
            .then_some((infix, levels.1))
    }

    fn take_prefixes(&mut self) -> Option<(Vec<UnaryOp>, u8)> {
        let (word, rest) = (self.scanner.peek_word(), self.scanner.rest());
        let is_temporal = self.within == Within::Formula
            && (self.dialect == Dialect::AutoHyper
                || (word.bytes().all(|letter| b"XFG".contains(&letter))
                    && !rest[word.len()..].starts_with(['[', '.', '-'])));
        let op = match rest.as_bytes() {
            _ if rest.starts_with(self.dialect.negations()) => UnaryOp::Not,
            [b'X', ..] if is_temporal => UnaryOp::Next,
            [b'F', ..] if is_temporal && word != "FALSE" => UnaryOp::Finally,
            [b'G', ..] if is_temporal => UnaryOp::Globally,
            [b'-', next, ..] if !next.is_ascii_digit() => UnaryOp::Minus,
            _ => return None,
        };
        self.scanner.take(1);
        let is_own = self.precedence == Precedence::Own;
        Some((vec![op], if is_own { self.dialect.operand_level(op) } else { op.level() }))
    }

    fn primary(&mut self, depth: usize) -> Parse<Subtree> {
        if self.scanner.eat("(") { self.up_to(")", depth) } else { self.atom(depth) }
    }
}

impl DialectParser<'_> {
    /// `"x"_A`, `{…}`, `{…}_A`, `*…*`, `*…*_A`, `x[A]` or a constant.
    fn atom(&mut self, depth: usize) -> Parse<Subtree> {
        if self.within == Within::Formula {
            if self.dialect == Dialect::AutoHyper && self.scanner.eat("{") {
                return self.enclosed(Within::Braces, "}", depth);
            }
            if self.dialect.has_stars() && self.scanner.eat("*") {
                return self.enclosed(Within::Stars, "*", depth);
            }
        }
        let node = match self.constant()? {
            Some(value) => Node::Constant(value),
            None if self.dialect == Dialect::AutoHyper => {
                Node::Variable(self.autohyper_variable()?)
            }
            None => Node::Variable(self.hyperqb_variable()?),
        };
        Ok(Subtree { expr: node.into(), height: 0 })
    }

    /// Reads a formula, and then the bracket that closes it.
    fn up_to(&mut self, closer: &str, depth: usize) -> Parse<Subtree> {
        let inner = climb(self, 0, depth + 1)?;
        if !self.scanner.eat(closer) {
            return Err(self.scanner.expected(&format!("an operator or `{closer}`")));
        }
        Ok(inner)
    }

    fn enclosed(&mut self, within: Within, closer: &str, depth: usize) -> Parse<Subtree> {
        self.within = within;
        let mut inner = self.up_to(closer, depth)?;
        self.within = Within::Formula;
        if let Some(trace) = self.subscript()? {
            put_on_trace(&mut inner.expr, &trace);
        }
        Ok(inner)
    }

    fn subscript(&mut self) -> Parse<Option<Name>> {
        if !self.scanner.rest().starts_with('_') {
            return Ok(None);
        }
        self.scanner.take(1);
        self.trace().map(Some)
    }

    fn constant(&mut self) -> Parse<Option<Value>> {
        let start = self.scanner.position();
        if self.scanner.rest().starts_with("#b") && self.scanner.eat("#") {
            let word = self.scanner.take(self.scanner.peek_word().len());
            let message = "this is not a binary number of at most 63 digits";
            let number = i64::from_str_radix(&word[1..], 2).map(Value::Int).map(Some);
            return number.map_err(|_| self.scanner.error_from(start, message));
        }
        for (word, truth) in [("true", true), ("false", false)] {
            if self.scanner.eat_keyword(word) {
                return Ok(Some(Value::Bool(truth)));
            }
        }
        Ok(self.scanner.integer()?.map(Value::Int))
    }

    fn autohyper_variable(&mut self) -> Parse<Reference> {
        if let Some(name) = self.scanner.quoted()? {
            let trace =
                self.subscript()?.ok_or_else(|| self.scanner.expected("`_` and a trace"))?;
            return Ok(Reference { name: name.trim().into(), trace: Some(trace) });
        }
        match name_length(self.scanner.rest()) {
            length @ 1.. if self.within != Within::Formula => {
                let mut name = self.scanner.take(length).to_owned();
                if self.scanner.eat("@") {
                    let bit = self
                        .scanner
                        .integer()?
                        .ok_or_else(|| self.scanner.expected("a bit's number"))?;
                    name += &format!("@{bit}");
                }
                Ok(Reference { name: name.into(), trace: None })
            }
            _ => Err(self.scanner.expected("a formula, such as `\"x\"_A`")),
        }
    }

    fn hyperqb_variable(&mut self) -> Parse<Reference> {
        let start = self.scanner.position();
        let name = match name_length(self.scanner.rest()) {
            0 => return Err(self.scanner.expected("a formula, such as `x[A]`")),
            length => self.scanner.take(length).into(),
        };
        // A bare word is a symbol.
        if self.dialect == Dialect::HyperLasso && !self.scanner.is_at("[") {
            return Ok(Reference { name, trace: None });
        }
        self.scanner.expect("[")?;
        let trace = Some(self.trace()?);
        self.scanner.expect("]")?;
        let reference = Reference { name, trace };
        if !self.trajectories.is_empty() {
            self.scanner.expect("[")?;
            let Name { text, span } = self.trace()?;
            let Some(trajectory) = self.trajectories.iter_mut().find(|it| it.name.text == text)
            else {
                bail!(span, "no quantifier binds the trajectory `{text}`");
            };
            trajectory.reads.push(reference.clone());
            self.scanner.expect("]")?;
        } else if self.scanner.eat("[") {
            return Err(other_logic(self.scanner.span_from(start), true));
        }
        Ok(reference)
    }
}

/// Of a flat NuSMV name, such as `p1-TOKEN`, `proc1.line` or `PIN[2]`.
fn name_length(text: &str) -> usize {
    let mut rest = text;
    while rest.starts_with(is_name_character) {
        rest = rest.trim_start_matches(|c| is_name_character(c) || c == '$');
        while let Some((index, after)) =
            rest.strip_prefix('[').and_then(|open| open.split_once(']'))
            && index.parse::<i64>().is_ok()
        {
            rest = after;
        }
        match rest.strip_prefix(['.', '-']) {
            Some(after) if after.starts_with(is_name_character) => rest = after,
            _ => break,
        }
    }
    text.len() - rest.len()
}

fn put_on_trace(expr: &mut Expr<Reference>, trace: &Name) {
    match &mut expr.node {
        Node::Variable(reference) => _ = reference.trace.get_or_insert_with(|| trace.clone()),
        _ => expr.children_mut().for_each(|child| put_on_trace(child, trace)),
    }
}
