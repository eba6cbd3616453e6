//! Lockstep's own language of programs. Names are declared before they are used, so one pass also checks
//! the types. Read this file first, then `statements.rs`.

mod declarations;
mod expressions;
mod statements;

use super::code::{Program, Thread};
use super::{HALTED, LINE, Parse};
use crate::base::{Diagnostic, Scanner, Span, bail, limits::NESTING, line_comment};
use crate::model::kripke::{Kind, PROCESS_SELECTOR};
use std::collections::BTreeMap;

pub const KEYWORDS: [&str; 19] = [
    "var", "const", "bool", "any", "true", "false", "if", "else", "while", "either", "or", "and",
    "not", "mod", "skip", "await", "atomic", "thread", "for",
];

#[derive(Clone)]
enum Meaning {
    Constant(i64, Kind),
    /// The first of an array's elements, and its dimensions.
    Variable(usize, Vec<usize>),
    /// Only formulas read these.
    Label,
    Thread,
}

struct ProgramParser<'a> {
    scanner: Scanner<'a>,
    program: Program,
    /// By their full names, with where they are declared.
    names: BTreeMap<String, (Meaning, Span)>,
    /// The one that is being read, or empty.
    thread: &'a str,
    is_in_atomic: bool,
}

pub fn read_program(source: &str) -> Parse<Program> {
    let scanner = Scanner::new(source, line_comment);
    let program = Program::new(source, scanner.word_span());
    let mut parser =
        ProgramParser { scanner, program, names: BTreeMap::new(), thread: "", is_in_atomic: false };
    parser.declarations()?;
    if parser.scanner.is_at("thread") {
        while !parser.scanner.is_at_end() {
            parser.thread()?;
        }
    } else {
        let mut body = Vec::new();
        while !parser.scanner.is_at_end() {
            body.push(parser.statement(0)?);
        }
        parser.program.add_thread("", body);
    }
    Ok(parser.program)
}

pub fn deeper(depth: usize, scanner: &Scanner) -> Parse<usize> {
    if depth >= NESTING {
        bail!(scanner.word_span(), "the program's nesting is past the limit of {NESTING} levels");
    }
    Ok(depth + 1)
}

impl<'a> ProgramParser<'a> {
    fn thread(&mut self) -> Parse<()> {
        if !self.scanner.eat("thread") {
            let help = "in a program with threads, every statement stands in one, and shared variables come first";
            return Err(self.scanner.expected("`thread`").with_help(help));
        }
        let (name, span) = self.new_name("a name for the thread")?;
        self.declare(name, span, Meaning::Thread)?;
        self.thread = name;
        self.scanner.expect("{")?;
        self.declarations()?;
        let body = self.rest_of_block(0)?;
        self.program.add_thread(name, body);
        self.thread = "";
        Ok(())
    }

    fn new_name(&mut self, what: &str) -> Parse<(&'a str, Span)> {
        let (name, span) = (self.scanner.peek_word(), self.scanner.word_span());
        if name.is_empty() || name.starts_with(|c: char| c.is_ascii_digit()) {
            return Err(self.scanner.expected(what));
        } else if KEYWORDS.contains(&name) {
            bail!(span, "`{name}` is a word of the language, so it cannot be a name");
        }
        Ok((self.scanner.take(name.len()), span))
    }

    /// In the thread that is being read.
    fn declare(&mut self, name: &str, span: Span, meaning: Meaning) -> Parse<()> {
        if [LINE, HALTED, PROCESS_SELECTOR].contains(&name) {
            bail!(span, "every program has a variable `{name}` of its own, for formulas to read");
        }
        if let Some((_, first)) = self.find(name) {
            return Err(Diagnostic::twice(*first, span, format!("`{name}` is declared twice")));
        }
        self.names.insert(Thread::full_name(self.thread, name), (meaning, span));
        Ok(())
    }

    fn find(&self, name: &str) -> Option<&(Meaning, Span)> {
        self.names.get(&Thread::full_name(self.thread, name)).or_else(|| self.names.get(name))
    }

    /// Takes a name that has a value.
    fn known_name(&mut self, expected: &str) -> Parse<Meaning> {
        let (name, span) = (self.scanner.peek_word(), self.scanner.word_span());
        match self.find(name).map(|it| it.0.clone()) {
            _ if name.is_empty() || KEYWORDS.contains(&name) => {
                Err(self.scanner.expected(expected))
            }
            Some(Meaning::Label) => {
                bail!(span, "`{name}` is a label, which only formulas can read")
            }
            Some(Meaning::Thread) => bail!(span, "`{name}` is a thread, and has no value"),
            Some(meaning) => {
                self.scanner.take(name.len());
                Ok(meaning)
            }
            None => {
                let own = format!("{}.", self.thread);
                let known = self.names.keys().map(|it| it.strip_prefix(&own).unwrap_or(it));
                let error = Diagnostic::error(span, format!("`{name}` is not declared"))
                    .with_nearest(name, known);
                let help =
                    format!("declare it before the statements, as in `var {name}: 0..3 = 0`");
                Err(if error.help.is_some() { error } else { error.with_help(help) })
            }
        }
    }
}
