//! `const N = 2`, and `var x, a[N]: 0..N = 0`.

use super::{Meaning, ProgramParser, expressions::Typed};
use crate::base::{Diagnostic, Span, bail};
use crate::model::kripke::Kind;
use crate::model::program::Parse;
use crate::model::program::code::{Declared, Domain, MOST_VARIABLES, Number, Term, Thread};

/// The ends of a range lie within this of 0, so that its size fits 32 bits.
const LARGEST_END: i64 = 1_000_000_000;
const MOST_DIMENSIONS: usize = 8;

impl Domain {
    pub fn kind(&self) -> Kind {
        match self {
            Self::Bool => Kind::Bool,
            Self::Range(..) => Kind::Int,
            Self::Symbols(_) => Kind::Symbol,
        }
    }
}

impl Term {
    fn reads_a_variable(&self) -> bool {
        match self {
            Self::Constant(_) => false,
            Self::Read(_) => true,
            Self::Not(operand) => operand.reads_a_variable(),
            Self::Fold(first, rest) => {
                first.reads_a_variable() || rest.iter().any(|it| it.1.reads_a_variable())
            }
        }
    }
}

impl ProgramParser<'_> {
    pub(super) fn declarations(&mut self) -> Parse<()> {
        loop {
            if self.scanner.eat("const") {
                let (name, span) = self.new_name("a name for the constant")?;
                self.expect_assignment_sign()?;
                let typed = self.expression(0)?;
                self.declare(name, span, Meaning::Constant(self.constant(&typed)?, typed.kind))?;
            } else if self.scanner.eat("var") {
                self.variables()?;
            } else if !self.scanner.eat(";") {
                return Ok(());
            }
        }
    }

    fn constant(&self, Typed { term, span, .. }: &Typed) -> Parse<i64> {
        if term.reads_a_variable() {
            bail!(*span, "this must be a constant, but it reads a variable");
        }
        self.program.evaluate(term, &[])
    }

    /// It has no comparison, so that the `=` after a type is not taken for one.
    fn integer_constant(&mut self) -> Parse<(i64, Span)> {
        let typed = self.sum()?.of_kind(Kind::Int)?;
        Ok((self.constant(&typed)?, typed.span))
    }

    fn variables(&mut self) -> Parse<()> {
        let mut names = Vec::new();
        while names.is_empty() || self.scanner.eat(",") {
            let ((name, span), mut dimensions) =
                (self.new_name("a name for the variable")?, Vec::new());
            while dimensions.len() < MOST_DIMENSIONS && self.scanner.eat("[") {
                match self.integer_constant()? {
                    (length @ 1.., _) => {
                        dimensions.push(length.min(MOST_VARIABLES as i64 + 1) as usize)
                    }
                    (_, span) => bail!(span, "an array has at least one element"),
                }
                self.scanner.expect("]")?;
            }
            names.push((name, span, dimensions));
        }
        let example =
            "write a declaration as `var x: 0..3 = 0`, or with `= any` for a secret or an input";
        self.scanner.expect(":").map_err(|error| error.with_help(example))?;
        let domain = self.domain()?;
        self.expect_assignment_sign().map_err(|error| error.with_help(example))?;
        // Each name reads the start afresh, as each has its own shape.
        let start = self.scanner.clone();
        for (name, span, dimensions) in names {
            let count = dimensions.iter().fold(1usize, |count, &it| count.saturating_mul(it));
            if count > MOST_VARIABLES - self.program.variables.len() {
                bail!(
                    span,
                    "the program has more than {MOST_VARIABLES} variables, which is the limit"
                );
            }
            let first = self.program.variables.len();
            self.add_elements(Thread::full_name(self.thread, name), &dimensions, &domain);
            self.scanner = start.clone();
            self.starts(first, &dimensions)?;
            self.declare(name, span, Meaning::Variable(first, dimensions))?;
        }
        Ok(())
    }

    fn add_elements(&mut self, name: String, dimensions: &[usize], domain: &Domain) {
        match dimensions {
            [] => self.program.variables.push(Declared {
                name: name.into(),
                domain: domain.clone(),
                start: None,
            }),
            [length, inner @ ..] => (0..*length)
                .for_each(|at| self.add_elements(format!("{name}[{at}]"), inner, domain)),
        }
    }

    /// A list with one entry for each element, or one value for all.
    fn starts(&mut self, first: usize, dimensions: &[usize]) -> Parse<()> {
        let opening = self.scanner.position();
        if let [length, inner @ ..] = dimensions
            && self.scanner.eat("[")
        {
            for at in 0..*length {
                self.starts(first + at * inner.iter().product::<usize>(), inner)?;
                if !self.scanner.eat(if at + 1 < *length { "," } else { "]" }) {
                    return Err(self.scanner.error_from(
                        opening,
                        format!("this list must have {length} entries, with commas between them"),
                    ));
                }
            }
        } else if !self.scanner.eat("any") {
            let typed = self.expression(0)?.of_kind(self.program.variables[first].domain.kind())?;
            let value = self.program.fit(first, self.constant(&typed)?, typed.span)?;
            let elements = &mut self.program.variables[first..][..dimensions.iter().product()];
            elements.iter_mut().for_each(|it| it.start = Some(value));
        }
        Ok(())
    }

    fn domain(&mut self) -> Parse<Domain> {
        if self.scanner.eat("bool") {
            return Ok(Domain::Bool);
        } else if self.scanner.eat("{") {
            return self.enumeration();
        }
        let types =
            "a type is `bool`, a range such as `0..3`, or a set of names such as `{red, green}`";
        let (low, start) = self.integer_constant().map_err(|error| error.with_help(types))?;
        self.scanner.expect("..").map_err(|error| error.with_help(types))?;
        let (high, end) = self.integer_constant()?;
        if low > high {
            bail!(start.to(end), "the range {low}..{high} is empty");
        } else if low < -LARGEST_END || high > LARGEST_END {
            bail!(start.to(end), "a range must lie within -{LARGEST_END}..{LARGEST_END}");
        }
        Ok(Domain::Range(low as Number, high as Number))
    }

    /// Several types may share a symbol, so symbols belong to no thread.
    fn enumeration(&mut self) -> Parse<Domain> {
        let mut members = Vec::new();
        while members.is_empty() || self.scanner.eat(",") {
            let (name, span) = self.new_name("a name")?;
            let known = self.program.symbols.iter().position(|it| **it == *name);
            let symbol = known.unwrap_or(self.program.symbols.len()) as Number;
            if members.contains(&symbol) {
                bail!(span, "`{name}` is in this type twice");
            } else if known.is_none() {
                if let Some((_, first)) = self.find(name) {
                    return Err(Diagnostic::twice(
                        *first,
                        span,
                        format!("`{name}` is declared twice"),
                    ));
                } else if self.program.symbols.len() == MOST_VARIABLES {
                    bail!(
                        span,
                        "the program has more than {MOST_VARIABLES} symbols, which is the limit"
                    );
                }
                self.names
                    .insert(name.into(), (Meaning::Constant(symbol.into(), Kind::Symbol), span));
                self.program.symbols.push(name.into());
            }
            members.push(symbol);
        }
        self.scanner.expect("}").map(|()| Domain::Symbols(members))
    }
}
