//! The atoms of each dialect: `"x"_A`, `{…}`, `{…}_A`, `*…*`, `*…*_A`, `x[A]` and constants.

use super::{
    Dialect,
    parser::{Parser, Within},
};
use crate::{
    base::diagnostic::Diagnostic,
    logic::{Expr, Node, is_name_character},
    model::kripke::Value,
    text::{
        document::{Measured, Name, Reference, other_logic},
        formats::scanner::Scanned,
    },
};

impl Parser<'_> {
    pub fn atom(&mut self) -> Scanned<Measured> {
        if self.within == Within::Formula {
            if self.dialect == Dialect::AutoHyper && self.scanner.eat("{") {
                return self.enclosed(Within::Braces, "}");
            }
            if self.dialect != Dialect::HyperQb2 && self.scanner.eat("*") {
                return self.enclosed(Within::Stars, "*");
            }
        }
        let node = match self.constant()? {
            Some(value) => Node::Constant(value),
            None if self.dialect == Dialect::AutoHyper => {
                Node::Variable(self.autohyper_variable()?)
            }
            None => Node::Variable(self.hyperqb_variable()?),
        };
        Ok(Measured { tree: node.into(), height: 0 })
    }

    fn enclosed(&mut self, within: Within, closer: &str) -> Scanned<Measured> {
        self.within = within;
        let mut inner = self.climb(0)?;
        self.within = Within::Formula;
        if !self.scanner.eat(closer) {
            return Err(self.scanner.expected(&format!("an operator or `{closer}`")));
        }
        if let Some(trace) = self.subscript()? {
            put_on_trace(&mut inner.tree, &trace);
        }
        Ok(inner)
    }

    fn subscript(&mut self) -> Scanned<Option<Name>> {
        if !self.scanner.rest().starts_with('_') {
            return Ok(None);
        }
        self.scanner.take(1);
        self.trace().map(Some)
    }

    fn constant(&mut self) -> Scanned<Option<Value>> {
        let start = self.scanner.position();
        if self.scanner.rest().starts_with("#b") && self.scanner.eat("#") {
            let word = self.scanner.take(self.scanner.peek_word().len());
            let message = "this is not a binary number of at most 63 digits";
            let number = i64::from_str_radix(&word[1..], 2).map(Value::Int).map(Some);
            return number.map_err(|_| Diagnostic::error(self.scanner.span_from(start), message));
        }
        for (word, truth) in [("true", true), ("false", false)] {
            if self.scanner.eat_keyword(word) {
                return Ok(Some(Value::Bool(truth)));
            }
        }
        Ok(self.scanner.integer()?.map(Value::Int))
    }

    fn autohyper_variable(&mut self) -> Scanned<Reference> {
        if let Some(name) = self.scanner.quoted()? {
            let trace =
                self.subscript()?.ok_or_else(|| self.scanner.expected("`_` and a trace"))?;
            return Ok(Reference { name: name.trim().into(), trace: Some(trace) });
        }
        match name_length(self.scanner.rest()) {
            length @ 1.. if self.within != Within::Formula => {
                Ok(Reference { name: self.scanner.take(length).into(), trace: None })
            }
            _ => Err(self.scanner.expected("a formula, such as `\"x\"_A`")),
        }
    }

    fn hyperqb_variable(&mut self) -> Scanned<Reference> {
        let start = self.scanner.position();
        let name = match name_length(self.scanner.rest()) {
            0 => return Err(self.scanner.expected("a formula, such as `x[A]`")),
            length => self.scanner.take(length).into(),
        };
        self.scanner.expect("[")?;
        let trace = Some(self.trace()?);
        self.scanner.expect("]")?;
        if self.scanner.eat("[") {
            return Err(other_logic(self.scanner.span_from(start), true));
        }
        Ok(Reference { name, trace })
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
        Node::Constant(_) => {}
        Node::Variable(reference) => _ = reference.trace.get_or_insert_with(|| trace.clone()),
        Node::Unary(_, operand) => put_on_trace(operand, trace),
        Node::Binary(_, left, right) => {
            put_on_trace(left, trace);
            put_on_trace(right, trace);
        }
        Node::Chain(_, operands) => operands.iter_mut().for_each(|each| put_on_trace(each, trace)),
    }
}
