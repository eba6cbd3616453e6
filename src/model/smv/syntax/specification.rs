//! The grammar of `LTLSPEC` and `INVARSPEC`.

use super::lexer::DoubleDash;
use super::parser::SmvParser;
use super::tree::{Ast, Operator, SmvResult, TemporalOperator};
use crate::base::{Diagnostic, Span, bail};

/// What a specification says.
pub struct Property<'a> {
    pub formula: Ast<'a>,
    /// What follows `IN`: the instance whose names the formula uses.
    pub context: Option<Ast<'a>>,
}

/// `span` is one of a module's `specifications`.
pub fn parse_property(source: &str, span: Span, dashes: DoubleDash) -> SmvResult<Property<'_>> {
    let mut parser = SmvParser::new(source, span.start as usize, dashes);
    let keyword = parser.advance().text;
    let logic = match keyword {
        "LTLSPEC" | "INVARSPEC" => None,
        "SPEC" | "CTLSPEC" => Some("it is in CTL"),
        "PSLSPEC" => Some("it is in PSL"),
        "COMPUTE" => Some("it asks for the length of a path"),
        _ => Some("it is in another tool's syntax"),
    };
    if let Some(logic) = logic {
        bail!(span, "{logic}");
    }
    parser.reads_ltl = keyword == "LTLSPEC";
    if parser.eat("NAME") {
        parser.path()?;
        parser.expect(":=")?;
    }
    let formula = parser.expression()?;
    let context = if parser.eat("IN") { Some(parser.path()?) } else { None };
    while parser.eat(";") {}
    if !parser.at_section() {
        return Err(parser.expected("an operator or the end of the specification"));
    }
    Ok(Property { formula, context })
}

pub fn past_operator(parser: &SmvParser) -> Diagnostic {
    Diagnostic::error(
        parser.token.span,
        format!("it has the past operator `{}`", parser.token.text),
    )
}

impl<'a> SmvParser<'a> {
    /// `X`, `F` or `G` with its operand, if one comes next.
    pub fn temporal(&mut self) -> SmvResult<Option<Ast<'a>>> {
        let operator = match self.token.text {
            "X" => TemporalOperator::Next,
            "F" => TemporalOperator::Finally,
            "G" => TemporalOperator::Globally,
            "Y" | "Z" | "H" | "O" => return Err(past_operator(self)),
            _ => return Ok(None),
        };
        let start = self.advance().span;
        let mut operands = Vec::new();
        if operator != TemporalOperator::Next && self.eat("[") {
            operands.push(self.expression()?);
            self.expect(",")?;
            operands.push(self.expression()?);
            self.expect("]")?;
        }
        operands.insert(0, self.comparison()?);
        Ast::apply(Operator::Temporal(operator), operands, start.to(self.previous)).map(Some)
    }
}
