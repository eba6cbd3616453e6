//! AutoHyper's Boolean programs. A variable is a vector of bits, and bit 0 of `x` is `x_0`.

use super::code::{
    Block, Declared, Domain, Form, Guard, MOST_VARIABLES, Operator, Place, Program, Statement, Term,
};
use super::{Parse, parse::deeper};
use crate::base::{Budget, Diagnostic, Scanner, Span, bail};
use std::{collections::BTreeMap, ops::Range};

type Bits = Vec<Term>;

struct BooleanParser<'a> {
    scanner: Scanner<'a>,
    budget: &'a Budget,
    /// With the variables that are their bits.
    vectors: BTreeMap<&'a str, (Range<usize>, Span)>,
}

fn scanner(text: &str) -> Scanner<'_> {
    Scanner::new(text, |rest| {
        if rest.starts_with("--") { rest.find(['\n', '\r']).unwrap_or(rest.len()) } else { 0 }
    })
}

/// `NAME : WIDTH ;`, if that comes next.
fn declaration<'a>(scanner: &mut Scanner<'a>) -> Option<(&'a str, i64)> {
    let (mut ahead, name) = (scanner.clone(), scanner.peek_word());
    let width = (!name.is_empty() && ahead.eat(name) && ahead.eat(":"))
        .then(|| ahead.integer().ok()?)??;
    ahead.eat(";").then(|| *scanner = ahead).map(|()| (name, width))
}

pub fn is_boolean_program(text: &str) -> bool {
    declaration(&mut scanner(text)).is_some()
}

pub fn read_boolean_program(source: &str, budget: &Budget) -> Parse<Program> {
    let mut parser = BooleanParser { scanner: scanner(source), budget, vectors: BTreeMap::new() };
    let mut program = Program::new(source, parser.scanner.word_span());
    while let (span, Some((name, width))) =
        (parser.scanner.word_span(), declaration(&mut parser.scanner))
    {
        let first = program.variables.len();
        if !(1..=(MOST_VARIABLES - first) as i64).contains(&width) {
            bail!(span, "a variable has at least one bit, and a program at most {MOST_VARIABLES}");
        }
        if let Some((_, earlier)) =
            parser.vectors.insert(name, (first..first + width as usize, span))
        {
            return Err(Diagnostic::twice(earlier, span, format!("`{name}` is declared twice")));
        }
        let bit = |at| Declared {
            name: format!("{name}_{at}").into(),
            domain: Domain::Bool,
            start: Some(0),
        };
        program.variables.extend((0..width).map(bit));
    }
    let mut body = parser.statement(0)?;
    while !parser.scanner.is_at_end() {
        body.extend(parser.statement(0)?);
    }
    program.add_thread("", body);
    Ok(program)
}

impl BooleanParser<'_> {
    fn block(&mut self, depth: usize) -> Parse<Block> {
        let (depth, mut block) = (deeper(depth, &self.scanner)?, Vec::new());
        self.scanner.expect("{")?;
        while block.is_empty() || !self.scanner.eat("}") {
            block.extend(self.statement(depth)?);
        }
        Ok(block)
    }

    /// Several, if it is a block.
    fn statement(&mut self, depth: usize) -> Parse<Block> {
        let mut span = self.scanner.word_span();
        let plain = |form, span| vec![Statement { labels: Vec::new(), span, form }];
        let form = if self.scanner.is_at("{") {
            return self.block(depth);
        } else if self.scanner.eat("while") {
            Form::While(Some(self.condition(depth)?), self.block(depth)?)
        } else if self.scanner.eat("if") {
            let guard: Guard =
                if self.scanner.eat("*") { None } else { Some(self.condition(depth)?) };
            let mut arms = vec![(guard, self.block(depth)?)];
            while self.scanner.eat("elif") {
                arms.push((Some(self.condition(depth)?), self.block(depth)?));
            }
            Form::If(
                arms,
                if self.scanner.eat("else") { self.block(depth)? } else { plain(Form::SKIP, span) },
            )
        } else {
            let form = if self.scanner.eat("SKIP") { Form::SKIP } else { self.assignment(depth)? };
            span = self.scanner.span_from(span.start as usize);
            self.scanner.expect(";")?;
            form
        };
        Ok(plain(form, span))
    }

    fn assignment(&mut self, depth: usize) -> Parse<Form> {
        let places = self.vector("a statement")?.map(Place::of);
        self.scanner.expect("=")?;
        if self.scanner.eat("*") {
            return Ok(Form::Assign(places.map(|place| (place, None)).collect()));
        }
        let bits = self.of_width(places.len(), depth)?;
        Ok(Form::Assign(places.zip(bits.into_iter().map(Some)).collect()))
    }

    fn condition(&mut self, depth: usize) -> Parse<Term> {
        Ok(self.of_width(1, depth)?.swap_remove(0))
    }

    fn of_width(&mut self, width: usize, depth: usize) -> Parse<Bits> {
        let (start, bits) = (self.scanner.position(), self.expression(depth)?);
        self.require_width(&bits, width, start).map(|()| bits)
    }

    fn require_width(&self, bits: &Bits, width: usize, start: usize) -> Parse<()> {
        if bits.len() != width {
            bail!(
                self.scanner.span_from(start),
                "this has the width {}, where {width} is needed",
                bits.len()
            );
        }
        Ok(())
    }

    fn vector(&mut self, expected: &str) -> Parse<Range<usize>> {
        let (name, span) = (self.scanner.peek_word(), self.scanner.word_span());
        match self.vectors.get(name) {
            Some((bits, _)) if self.scanner.eat(name) => Ok(bits.clone()),
            _ if name.is_empty() => Err(self.scanner.expected(expected)),
            _ => Err(Diagnostic::error(span, format!("`{name}` is not declared"))
                .with_nearest(name, self.vectors.keys().copied())),
        }
    }

    /// An index applies to all that stands before it.
    fn expression(&mut self, depth: usize) -> Parse<Bits> {
        let (start, depth) = (self.scanner.position(), deeper(depth, &self.scanner)?);
        let mut bits = self.junction(Operator::Or, depth)?;
        while self.scanner.eat("@") {
            bits.extend(self.junction(Operator::Or, depth)?);
            self.afford(bits.len(), start)?;
        }
        let start = self.scanner.position();
        if !self.scanner.eat("[") {
            return Ok(bits);
        }
        let low = self.count()?;
        let high = if self.scanner.eat(",") { self.count()? } else { low };
        self.scanner.expect("]")?;
        if low > high || high >= bits.len() {
            bail!(self.scanner.span_from(start), "there are only the bits 0 to {}", bits.len() - 1);
        }
        Ok(bits.drain(low..=high).collect())
    }

    fn count(&mut self) -> Parse<usize> {
        let fault = self.scanner.expected("a number");
        self.scanner.integer()?.and_then(|it| usize::try_from(it).ok()).ok_or(fault)
    }

    /// Each of the bits may be as large as the text from `start` on.
    fn afford(&self, bits: usize, start: usize) -> Parse<()> {
        let span = self.scanner.span_from(start);
        if bits > MOST_VARIABLES {
            bail!(span, "this has more than {MOST_VARIABLES} bits");
        }
        let bytes = bits.saturating_mul(span.range().len()).saturating_mul(size_of::<Term>());
        self.budget
            .tick("reading the program", bits, bytes)
            .map_err(|why| Diagnostic::exhausted(span, why))
    }

    /// Bit by bit.
    fn junction(&mut self, operator: Operator, depth: usize) -> Parse<Bits> {
        let operand = |it: &mut Self| match operator {
            Operator::Or => it.junction(Operator::And, depth),
            _ => it.term(depth),
        };
        let (whole, first) = (self.scanner.position(), operand(self)?);
        let mut operations = vec![Vec::new(); first.len()];
        while self.scanner.eat(if operator == Operator::Or { "|" } else { "&" }) {
            let (start, bits) = (self.scanner.position(), operand(self)?);
            self.require_width(&bits, first.len(), start)?;
            self.afford(bits.len(), whole)?;
            for (list, bit) in operations.iter_mut().zip(bits) {
                list.push((operator, bit, Span::default()));
            }
        }
        let fold = |(bit, rest): (Term, Vec<_>)| {
            if rest.is_empty() { bit } else { Term::Fold(bit.into(), rest) }
        };
        Ok(first.into_iter().zip(operations).map(fold).collect())
    }

    fn term(&mut self, depth: usize) -> Parse<Bits> {
        let start = self.scanner.position();
        if self.scanner.eat("!") {
            let bits = self.term(deeper(depth, &self.scanner)?)?;
            Ok(bits.into_iter().map(|bit| Term::Not(bit.into())).collect())
        } else if self.scanner.eat("(") {
            let bits = self.expression(depth)?;
            self.scanner.expect(")").map(|()| bits)
        } else if self.scanner.rest().starts_with(|c: char| c.is_ascii_digit()) {
            let copies = self.count()?;
            self.scanner.expect("*")?;
            let bits = self.expression(depth)?;
            if copies == 0 {
                bail!(self.scanner.span_from(start), "this has no bits");
            }
            self.afford(copies.saturating_mul(bits.len()), start)?;
            Ok(vec![bits; copies].concat())
        } else if let Some(truth) =
            ["false", "true"].into_iter().position(|it| self.scanner.eat(it))
        {
            Ok(vec![Term::Constant(truth as i64)])
        } else {
            Ok(self.vector("an expression")?.map(|bit| Term::Read(Place::of(bit))).collect())
        }
    }
}
