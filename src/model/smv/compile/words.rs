//! The operators on words. Each becomes a few operations whose results wrap round.

use super::compiler::Compiler;
use super::domain::Sort;
use super::names::{Scope, Typed};
use super::program::{Fault, Operation, TermId, WordOperation};
use crate::base::{Diagnostic, Span, bail};
use crate::model::smv::syntax::{Ast, Form, Operator, SmvResult, WordOperator, WordType};

/// Makes terms for one use of an operator, whose result has the type `word`.
struct WordTerms<'c, 'a> {
    compiler: &'c mut Compiler<'a>,
    word: WordType,
    span: Span,
}

impl WordTerms<'_, '_> {
    fn of(&mut self, operation: WordOperation, left: TermId, right: TermId) -> TermId {
        let program = &mut self.compiler.program;
        let site = program.sites.add(self.span);
        program.binary(Operation::Word(operation, self.word), left, right, site)
    }

    fn with(&mut self, operation: WordOperation, left: TermId, right: i64) -> TermId {
        let right = self.compiler.program.constant(right);
        self.of(operation, left, right)
    }

    fn not(&mut self, operand: TermId) -> TermId {
        self.with(WordOperation::Xor, operand, -1)
    }

    /// The low bits of any integer.
    fn wrapped(&mut self, operand: TermId) -> TermId {
        self.with(WordOperation::Or, operand, 0)
    }
}

impl<'a> Compiler<'a> {
    fn terms(&mut self, word: WordType, span: Span) -> WordTerms<'_, 'a> {
        WordTerms { compiler: self, word, span }
    }

    /// An operator that Booleans or integers have too. `first` is its first operand, a `word`.
    pub fn word_arithmetic(
        &mut self,
        operator: Operator,
        (first, word): (TermId, WordType),
        operands: &'a [Ast<'a>],
        span: Span,
        scope: Scope,
    ) -> SmvResult<TermId> {
        use WordOperation::*;
        let mut result = match operator {
            Operator::Not | Operator::Implies => self.terms(word, span).not(first),
            Operator::Minus => self.terms(word, span).with(Multiply, first, -1),
            _ => first,
        };
        for operand in &operands[1..] {
            let (operation, operand) = match (operator, &operand.form) {
                // The negation alone could be past our integers.
                (Operator::Add, Form::Apply(Operator::Minus, negated)) => (Subtract, &negated[0]),
                (Operator::Add, _) => (Add, operand),
                (Operator::Multiply, _) => (Multiply, operand),
                (Operator::Divide, _) => (Divide, operand),
                (Operator::Modulo, _) => (Modulo, operand),
                (Operator::And, _) => (And, operand),
                (Operator::Or | Operator::Implies, _) => (Or, operand),
                _ => (Xor, operand),
            };
            let term = self.scalar(operand, Sort::Word(word), scope)?;
            // A chain of them is flat as it is written, but its terms nest.
            self.descend(span, 1)?;
            let mut terms = self.terms(word, span);
            result = terms.of(operation, result, term);
            if operator == Operator::Iff {
                result = terms.not(result);
            }
        }
        Ok(result)
    }

    /// An operator that only words have, or that makes one.
    pub fn word_operation(
        &mut self,
        operator: WordOperator,
        operands: &'a [Ast<'a>],
        span: Span,
        scope: Scope,
    ) -> SmvResult<Typed> {
        let (term, word) = match operator {
            WordOperator::FromBoolean => {
                (self.scalar(&operands[0], Sort::Bool, scope)?, WordType::new(false, 1, span)?)
            }
            WordOperator::FromInteger { is_signed } => {
                self.word_from_integer(is_signed, operands, span, scope)?
            }
            WordOperator::SizeOf => {
                let width = self.word(&operands[0], scope)?.1.width;
                return Ok(Typed::scalar(self.program.constant(width.into()), Sort::Int));
            }
            WordOperator::Cast { is_signed } => {
                let (term, word) = self.word(&operands[0], scope)?;
                if word.is_signed == is_signed {
                    self.tolerate("a word is cast to the type that it has");
                }
                let word = WordType { is_signed, ..word };
                (self.terms(word, span).wrapped(term), word)
            }
            WordOperator::ShiftLeft => {
                self.shift(WordOperation::ShiftLeft, operands, span, scope)?
            }
            WordOperator::ShiftRight => {
                self.shift(WordOperation::ShiftRight, operands, span, scope)?
            }
            WordOperator::Concatenate => self.concatenation(operands, span, scope)?,
            WordOperator::SelectBits => self.bit_selection(operands, span, scope)?,
            WordOperator::Extend | WordOperator::Resize => {
                self.resized(operator == WordOperator::Extend, operands, span, scope)?
            }
        };
        Ok(Typed::scalar(term, Sort::Word(word)))
    }

    fn word(&mut self, expr: &'a Ast<'a>, scope: Scope) -> SmvResult<(TermId, WordType)> {
        match self.single(expr, scope)? {
            Typed { term, sort: Sort::Word(word), .. } => Ok((term, word)),
            Typed { sort, .. } => bail!(expr.span, "expected a word, but this is {}", sort.noun()),
        }
    }

    fn word_from_integer(
        &mut self,
        is_signed: bool,
        operands: &'a [Ast<'a>],
        span: Span,
        scope: Scope,
    ) -> SmvResult<(TermId, WordType)> {
        let value = self.integer_constant(&operands[0], scope)?;
        let word = WordType::new(is_signed, self.integer_constant(&operands[1], scope)?, span)?;
        // A negative number is taken in two's complement.
        let holder = WordType { is_signed: is_signed || value < 0, ..word };
        let value = word.wrap(value).filter(|_| holder.wrap(value) == Some(value));
        let misfit =
            || Diagnostic::error(span, format!("this does not fit in {}", Sort::Word(word).noun()));
        Ok((self.program.constant(value.ok_or_else(misfit)?), word))
    }

    fn shift(
        &mut self,
        direction: WordOperation,
        operands: &'a [Ast<'a>],
        span: Span,
        scope: Scope,
    ) -> SmvResult<(TermId, WordType)> {
        let (term, word) = self.word(&operands[0], scope)?;
        let distance = match self.single(&operands[1], scope)? {
            Typed { term, sort: Sort::Word(WordType { is_signed: false, .. }), .. } => term,
            typed => self.require(typed, Sort::Int, operands[1].span)?,
        };
        let distance = self.program.share(distance);
        let shifted = self.terms(word, span).of(direction, term, distance);
        let program = &mut self.program;
        let fault = program.sites.add(span).fault(Fault::ShiftOutOfRange);
        let [zero, width, fault] = [0, word.width.into(), fault].map(|it| program.constant(it));
        let outside = [program.less(distance, zero), program.less(width, distance)];
        let outside = program.any(&outside);
        Ok((program.case(&[(outside, fault)], shifted), word))
    }

    fn concatenation(
        &mut self,
        operands: &'a [Ast<'a>],
        span: Span,
        scope: Scope,
    ) -> SmvResult<(TermId, WordType)> {
        let (high, high_type) = self.word(&operands[0], scope)?;
        let (low, low_type) = self.word(&operands[1], scope)?;
        let low = self.terms(WordType { is_signed: false, ..low_type }, span).wrapped(low);
        let word = WordType::new(false, (high_type.width + low_type.width).into(), span)?;
        let mut terms = self.terms(word, span);
        let high = terms.with(WordOperation::ShiftLeft, high, low_type.width.into());
        Ok((terms.of(WordOperation::Or, high, low), word))
    }

    fn bit_selection(
        &mut self,
        operands: &'a [Ast<'a>],
        span: Span,
        scope: Scope,
    ) -> SmvResult<(TermId, WordType)> {
        let (term, whole) = self.word(&operands[0], scope)?;
        let high = self.integer_constant(&operands[1], scope)?;
        let low = self.integer_constant(&operands[2], scope)?;
        if low < 0 || high < low || high >= whole.width.into() {
            bail!(span, "this word has the bits [{}:0], and not [{high}:{low}]", whole.width - 1);
        }
        let word = WordType::new(false, high - low + 1, span)?;
        Ok((self.terms(word, span).with(WordOperation::ShiftRight, term, low), word))
    }

    /// The second operand is the number of bits to add if `extends`, and else the new width.
    fn resized(
        &mut self,
        extends: bool,
        operands: &'a [Ast<'a>],
        span: Span,
        scope: Scope,
    ) -> SmvResult<(TermId, WordType)> {
        let (term, old) = self.word(&operands[0], scope)?;
        let bits = self.integer_constant(&operands[1], scope)?;
        if bits < 0 {
            bail!(operands[1].span, "a number of bits cannot be negative");
        }
        let width = if extends { bits + i64::from(old.width) } else { bits };
        let word = WordType::new(old.is_signed, width, span)?;
        if word.width >= old.width {
            return Ok((term, word));
        }
        if word.is_signed && word.width == 1 {
            self.tolerate("a signed word is resized to one bit");
        }
        let term = self.program.share(term);
        let mut terms = self.terms(word, span);
        if !word.is_signed {
            return Ok((terms.wrapped(term), word));
        }
        // A signed word keeps its sign bit.
        let sign = terms.with(WordOperation::ShiftRight, term, old.width.into());
        let sign = terms.with(WordOperation::ShiftLeft, sign, width - 1);
        let rest = terms.with(WordOperation::And, term, (1 << (width - 1)) - 1);
        Ok((terms.of(WordOperation::Or, sign, rest), word))
    }
}
