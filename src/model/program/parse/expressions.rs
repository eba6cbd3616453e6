//! Expressions, and their types.

use super::{Meaning, ProgramParser, deeper};
use crate::base::{Diagnostic, Span, bail};
use crate::model::kripke::Kind;
use crate::model::program::Parse;
use crate::model::program::code::{Operator, Place, Term};

const NEGATION: u8 = 2;
const COMPARISON: u8 = 3;
const SUM: u8 = 4;
const SIGN: u8 = 6;

/// With how tightly each binds. A sign comes before those that it starts with.
const INFIXES: [(&str, Operator, u8); 19] = [
    ("||", Operator::Or, 0),
    ("|", Operator::Or, 0),
    ("or", Operator::Or, 0),
    ("&&", Operator::And, 1),
    ("&", Operator::And, 1),
    ("and", Operator::And, 1),
    ("==", Operator::Equal, COMPARISON),
    ("=", Operator::Equal, COMPARISON),
    ("!=", Operator::NotEqual, COMPARISON),
    ("<=", Operator::LessEqual, COMPARISON),
    ("<", Operator::Less, COMPARISON),
    (">=", Operator::GreaterEqual, COMPARISON),
    (">", Operator::Greater, COMPARISON),
    ("+", Operator::Add, SUM),
    ("-", Operator::Subtract, SUM),
    ("*", Operator::Multiply, 5),
    ("/", Operator::Divide, 5),
    ("%", Operator::Modulo, 5),
    ("mod", Operator::Modulo, 5),
];

pub struct Typed {
    pub term: Term,
    pub kind: Kind,
    pub span: Span,
}

impl Typed {
    pub fn of_kind(self, kind: Kind) -> Parse<Self> {
        self.require(kind).map(|()| self)
    }

    fn require(&self, kind: Kind) -> Parse<()> {
        if self.kind != kind {
            bail!(self.span, "this is {}, where {} is needed", self.kind.noun(), kind.noun());
        }
        Ok(())
    }

    fn then(self, operator: Operator, level: u8, right: Self) -> Parse<Self> {
        let operands = match operator {
            Operator::And | Operator::Or => Kind::Bool,
            Operator::Equal | Operator::NotEqual => self.kind,
            _ => Kind::Int,
        };
        self.require(operands)?;
        right.require(operands)?;
        let (kind, span) =
            (if level < SUM { Kind::Bool } else { Kind::Int }, self.span.to(right.span));
        let (first, mut operations) = match self.term {
            Term::Fold(first, operations) => (first, operations),
            other => (other.into(), Vec::new()),
        };
        operations.push((operator, right.term, span));
        Ok(Self { term: Term::Fold(first, operations), kind, span })
    }
}

impl ProgramParser<'_> {
    pub(super) fn expression(&mut self, depth: usize) -> Parse<Typed> {
        self.climb(0, depth)
    }

    pub(super) fn sum(&mut self) -> Parse<Typed> {
        self.climb(SUM, 0)
    }

    /// An expression whose operators bind at least so tightly.
    fn climb(&mut self, loosest: u8, depth: usize) -> Parse<Typed> {
        let depth = deeper(depth, &self.scanner)?;
        let (mut left, mut has_compared) = (self.operand(depth)?, false);
        while let Some(&(sign, operator, level)) =
            INFIXES.iter().find(|it| self.scanner.is_at(it.0))
            && level >= loosest
        {
            if level == COMPARISON && has_compared {
                return Err(chained(Span::new(
                    self.scanner.position(),
                    self.scanner.position() + sign.len(),
                )));
            }
            self.scanner.take(sign.len());
            left = left.then(operator, level, self.climb(level + 1, depth)?)?;
            has_compared = level == COMPARISON;
        }
        Ok(left)
    }

    fn operand(&mut self, depth: usize) -> Parse<Typed> {
        let start = self.scanner.position();
        // As in the languages that they come from, `not` takes in a comparison and `!` does not.
        let negation =
            [("not", NEGATION), ("!", SIGN)].into_iter().find(|it| self.scanner.eat(it.0));
        let (term, kind) = if let Some((_, level)) = negation {
            (Term::Not(self.climb(level, depth)?.of_kind(Kind::Bool)?.term.into()), Kind::Bool)
        } else if self.scanner.eat("-") {
            let Typed { term, span, .. } = self.climb(SIGN, depth)?.of_kind(Kind::Int)?;
            (
                Term::Fold(Term::Constant(0).into(), vec![(Operator::Subtract, term, span)]),
                Kind::Int,
            )
        } else if self.scanner.eat("(") {
            let Typed { term, kind, .. } = self.expression(depth)?;
            self.scanner.expect(")")?;
            (term, kind)
        } else {
            self.atom(depth)?
        };
        Ok(Typed { term, kind, span: self.scanner.span_from(start) })
    }

    fn atom(&mut self, depth: usize) -> Parse<(Term, Kind)> {
        if let Some(number) = self.scanner.integer()? {
            return Ok((Term::Constant(number), Kind::Int));
        } else if let Some(truth) =
            ["false", "true"].into_iter().position(|it| self.scanner.eat(it))
        {
            return Ok((Term::Constant(truth as i64), Kind::Bool));
        } else if self.scanner.is_at("any") {
            bail!(self.scanner.word_span(), "`any` must stand alone, as in `x = any` or `if any`");
        }
        let start = self.scanner.position();
        match self.known_name("an expression")? {
            Meaning::Constant(value, kind) => Ok((Term::Constant(value), kind)),
            meaning => {
                self.place(meaning, start, depth).map(|(place, kind)| (Term::Read(place), kind))
            }
        }
    }

    /// Reads the indices after a name, which began at `start`.
    pub(super) fn place(
        &mut self,
        meaning: Meaning,
        start: usize,
        depth: usize,
    ) -> Parse<(Place, Kind)> {
        let name = self.scanner.span_from(start);
        let Meaning::Variable(variable, dimensions) = meaning else {
            bail!(name, "this is a constant, so it cannot change");
        };
        let mut indices = Vec::new();
        for length in dimensions {
            if !self.scanner.eat("[") {
                bail!(self.scanner.span_from(start), "this is an array, so it needs an index");
            }
            let Typed { term, span, .. } = self.expression(depth)?.of_kind(Kind::Int)?;
            indices.push((term, length, span));
            self.scanner.expect("]")?;
        }
        if self.scanner.is_at("[") {
            bail!(self.scanner.span_from(start), "this is not an array");
        }
        Ok((Place { variable, indices }, self.program.variables[variable].domain.kind()))
    }
}

fn chained(span: Span) -> Diagnostic {
    Diagnostic::error(span, "comparisons cannot be chained").with_help("write `a < b and b < c`")
}
