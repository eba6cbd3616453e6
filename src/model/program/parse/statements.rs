//! Statements, and their labels.

use super::{Meaning, ProgramParser, deeper};
use crate::base::{Diagnostic, Span, bail};
use crate::model::kripke::Kind;
use crate::model::program::Parse;
use crate::model::program::code::{Block, Form, Guard, Statement, Term};

impl ProgramParser<'_> {
    fn block(&mut self, depth: usize) -> Parse<Block> {
        self.scanner.expect("{")?;
        self.rest_of_block(deeper(depth, &self.scanner)?)
    }

    pub(super) fn rest_of_block(&mut self, depth: usize) -> Parse<Block> {
        let mut block = Vec::new();
        while !self.scanner.eat("}") {
            if self.scanner.is_at_end() {
                return Err(self.scanner.expected("`}`"));
            }
            block.push(self.statement(depth)?);
        }
        Ok(block)
    }

    pub(super) fn statement(&mut self, depth: usize) -> Parse<Statement> {
        let labels = self.labels()?;
        let (word, mut span) = (self.scanner.peek_word(), self.scanner.word_span());
        let form = match word {
            "if" => self.conditional(depth)?,
            "either" => self.choice(depth)?,
            "while" if !self.is_in_atomic => {
                self.scanner.expect(word)?;
                Form::While(self.guard(depth)?, self.block(depth)?)
            }
            "atomic" => {
                self.scanner.expect(word)?;
                let was_in_atomic = std::mem::replace(&mut self.is_in_atomic, true);
                let body = self.block(depth)?;
                self.is_in_atomic = was_in_atomic;
                Form::Atomic(body)
            }
            _ => {
                let form = self.simple_statement(depth)?;
                span = self.scanner.span_from(span.start as usize);
                form
            }
        };
        while self.scanner.eat(";") {}
        Ok(Statement { labels, span, form })
    }

    fn simple_statement(&mut self, depth: usize) -> Parse<Form> {
        let span = self.scanner.word_span();
        match self.scanner.peek_word() {
            "while" => bail!(span, "an atomic block is one step, so it cannot hold a loop"),
            "var" | "const" => {
                bail!(span, "declarations come before the statements of a program or a thread")
            }
            "thread" => bail!(span, "in a program with threads, every statement stands in one"),
            "for" => {
                return Err(Diagnostic::error(span, "there is no `for` loop")
                    .with_help("write `while i < 3 { … i = i + 1 }`"));
            }
            _ if self.scanner.eat("skip") => return Ok(Form::SKIP),
            _ if self.scanner.eat("await") => return Ok(Form::Await(self.condition(depth)?)),
            _ => {}
        }
        let meaning = self.known_name("a statement")?;
        let (place, kind) = self.place(meaning, span.start as usize, depth)?;
        self.expect_assignment_sign()
            .map_err(|error| error.with_help("an assignment is written as `x = x + 1`"))?;
        let value = match self.scanner.eat("any") {
            true => None,
            false => Some(self.expression(depth)?.of_kind(kind)?.term),
        };
        Ok(Form::Assign(vec![(place, value)]))
    }

    pub(super) fn expect_assignment_sign(&mut self) -> Parse<()> {
        if self.scanner.is_at("==") {
            let at = self.scanner.position();
            bail!(Span::new(at, at + 2), "`==` compares, and `=` gives a value");
        }
        if self.scanner.eat(":=") { Ok(()) } else { self.scanner.expect("=") }
    }

    fn labels(&mut self) -> Parse<Vec<String>> {
        let mut labels = Vec::new();
        loop {
            let (mut ahead, word) = (self.scanner.clone(), self.scanner.peek_word());
            if word.is_empty() || !ahead.eat(word) || ahead.is_at(":=") || !ahead.eat(":") {
                return Ok(labels);
            }
            let (name, span) = self.new_name("a label")?;
            if self.is_in_atomic {
                bail!(span, "no step ends inside an atomic block, so this label would never hold");
            }
            self.declare(name, span, Meaning::Label)?;
            labels.push(name.into());
            self.scanner = ahead;
        }
    }

    fn conditional(&mut self, depth: usize) -> Parse<Form> {
        let mut arms = Vec::new();
        while self.scanner.eat("if") {
            arms.push((self.guard(depth)?, self.block(depth)?));
            if !self.scanner.eat("else") {
                return Ok(Form::If(arms, Vec::new()));
            }
        }
        Ok(Form::If(arms, self.block(depth)?))
    }

    fn choice(&mut self, depth: usize) -> Parse<Form> {
        self.scanner.expect("either")?;
        let mut arms = vec![(None, self.block(depth)?)];
        self.scanner.expect("or")?;
        let mut last = self.block(depth)?;
        while self.scanner.eat("or") {
            arms.push((None, std::mem::replace(&mut last, self.block(depth)?)));
        }
        Ok(Form::If(arms, last))
    }

    fn guard(&mut self, depth: usize) -> Parse<Guard> {
        let mut ahead = self.scanner.clone();
        if ahead.eat("(") && ahead.eat("any") && ahead.eat(")") {
            self.scanner = ahead;
            return Ok(None);
        }
        (!self.scanner.eat("any")).then(|| self.condition(depth)).transpose()
    }

    fn condition(&mut self, depth: usize) -> Parse<Term> {
        Ok(self.expression(depth)?.of_kind(Kind::Bool)?.term)
    }
}
