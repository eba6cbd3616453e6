//! Modules and their sections.

use super::{
    lexer::{Token, TokenKind, token_at},
    syntax::*,
};
use crate::base::diagnostic::{Diagnostic, Span};

const SECTIONS: [&str; 12] = [
    "MODULE",
    "VAR",
    "IVAR",
    "FROZENVAR",
    "DEFINE",
    "CONSTANTS",
    "ASSIGN",
    "INIT",
    "TRANS",
    "INVAR",
    "FAIRNESS",
    "JUSTICE",
];
const SPECIFICATIONS: [&str; 7] =
    ["SPEC", "CTLSPEC", "LTLSPEC", "PSLSPEC", "INVARSPEC", "COMPUTE", "HLTLSPEC"];
const UNSUPPORTED_SECTIONS: [&str; 7] =
    ["COMPASSION", "ISA", "MDEFINE", "PRED", "PREDICATES", "MIRROR", "FUN"];
const RESERVED: [&str; 11] =
    ["case", "esac", "mod", "union", "in", "xor", "xnor", "init", "next", "TRUE", "FALSE"];

const FOREIGN_SIGNS: [(&str, &str); 6] =
    [("==", "="), ("&&", "&"), ("||", "|"), ("%", "mod"), ("~", "!"), ("//", "--")];

pub type Parsed<T> = Result<T, Diagnostic>;

pub struct Parser<'a> {
    pub source: &'a str,
    pub token: Token<'a>,
    /// Of the token before `token`.
    pub previous: Span,
    pub nesting: usize,
    /// How many operators wait for their right operands.
    pub open_operators: usize,
    specifications: Vec<Span>,
}

pub fn parse<'a>(source: &'a str, warnings: &mut Vec<Diagnostic>) -> Parsed<Vec<Module<'a>>> {
    let (token, previous) = (token_at(source, 0), Span::default());
    let mut parser = Parser {
        source,
        token,
        previous,
        nesting: 0,
        open_operators: 0,
        specifications: Vec::new(),
    };
    let mut modules = vec![parser.module()?];
    while parser.token.kind != TokenKind::End {
        modules.push(parser.module()?);
    }
    if let Some(&first) = parser.specifications.first() {
        let message = match parser.specifications.len() {
            1 => "this specification is skipped".to_owned(),
            count => format!("this specification is skipped, and {} more", count - 1),
        };
        let help = "Lockstep checks only the HyperLTL formulas that it is given";
        warnings.push(Diagnostic::warning(first, message).with_help(help));
    }
    Ok(modules)
}

pub fn unsupported(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("{what} is not supported"))
}

impl<'a> Parser<'a> {
    pub fn advance(&mut self) -> Token<'a> {
        self.previous = self.token.span;
        std::mem::replace(&mut self.token, token_at(self.source, self.previous.end as usize))
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.token.text == text;
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let Token { kind, text, span } = self.token;
        let found = |found: &str| format!("expected {what}, but found {found}");
        match text {
            _ if kind == TokenKind::End => {
                Diagnostic::error(self.previous, found("the end of the model"))
            }
            "/--" => Diagnostic::error(span, "this comment never ends: `--/` is missing"),
            "<<" | ">>" | "::" => unsupported(span, &format!("the word operator `{text}`")),
            "#" => unsupported(span, "the C preprocessor").with_help("a comment starts with `--`"),
            "–" | "—" => Diagnostic::error(span, found("a typographic dash"))
                .with_help("write `--` to start a comment, and `-` to subtract"),
            _ => Diagnostic {
                help: (FOREIGN_SIGNS.iter().find(|(foreign, _)| *foreign == text))
                    .map(|(_, own)| format!("NuSMV writes `{own}`")),
                ..Diagnostic::error(span, found(&format!("`{text}`")))
            },
        }
    }

    pub fn name(&mut self, what: &str) -> Parsed<&'a str> {
        let Token { kind, text, .. } = self.token;
        if kind != TokenKind::Name || self.at_section() || RESERVED.contains(&text) {
            return Err(self.expected(what));
        }
        Ok(self.advance().text)
    }

    /// Items with commas between them, and then `closer`.
    pub fn list<T>(&mut self, closer: &str, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        self.expect(closer)?;
        Ok(items)
    }

    pub fn optional_arguments<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if self.eat("(") && !self.eat(")") { self.list(")", item) } else { Ok(Vec::new()) }
    }

    pub fn at_section(&self) -> bool {
        let text = self.token.text;
        let mut keywords = SECTIONS.iter().chain(&SPECIFICATIONS).chain(&UNSUPPORTED_SECTIONS);
        self.token.kind == TokenKind::End
            || (text.starts_with(|c: char| c.is_ascii_uppercase()) && keywords.any(|&k| k == text))
    }

    fn module(&mut self) -> Parsed<Module<'a>> {
        self.expect("MODULE")?;
        let name = self.name("the module's name")?;
        let mut module = Module { name, span: self.previous, ..Module::default() };
        module.parameters =
            self.optional_arguments(|parser| Ok((parser.name("a parameter")?, parser.previous)))?;
        while self.token.kind != TokenKind::End && self.token.text != "MODULE" {
            self.section(&mut module)?;
        }
        Ok(module)
    }

    fn section(&mut self, module: &mut Module<'a>) -> Parsed<()> {
        if !self.at_section() {
            let error = self.expected("a section such as `VAR` or `ASSIGN`");
            return Err(error.with_nearest(self.token.text, SECTIONS));
        }
        let keyword = self.advance();
        let section = match keyword.text {
            "INIT" => Section::Init,
            "TRANS" => Section::Trans,
            "INVAR" => Section::Invar,
            "FAIRNESS" | "JUSTICE" => Section::Fairness,
            text if UNSUPPORTED_SECTIONS.contains(&text) => {
                return Err(unsupported(keyword.span, &format!("`{text}`")));
            }
            text if SPECIFICATIONS.contains(&text) => {
                self.specifications.push(keyword.span);
                return self.skip_section();
            }
            text => return self.entries(text, module),
        };
        module.constraints.push((section, self.expression()?));
        self.eat(";");
        Ok(())
    }

    fn skip_section(&mut self) -> Parsed<()> {
        while !self.at_section() {
            if self.token.text == "/--" {
                return Err(self.expected("a section"));
            }
            self.advance();
        }
        Ok(())
    }

    fn entries(&mut self, keyword: &str, module: &mut Module<'a>) -> Parsed<()> {
        while !self.at_section() {
            if self.eat(";") {
                continue;
            }
            match keyword {
                "VAR" => self.declaration(Role::State, module)?,
                "IVAR" => self.declaration(Role::Input, module)?,
                "FROZENVAR" => self.declaration(Role::Frozen, module)?,
                "ASSIGN" => module.assignments.push(self.assignment()?),
                "DEFINE" => {
                    let name = self.path()?;
                    self.expect(":=")?;
                    module.definitions.push((name, self.expression()?));
                }
                _ => {
                    module.symbols.extend(self.list(";", |parser| parser.name("a constant"))?);
                    continue;
                }
            }
            self.expect(";")?;
        }
        Ok(())
    }

    fn assignment(&mut self) -> Parsed<Assignment<'a>> {
        let moment = match self.token.text {
            "init" => Moment::Init,
            "next" => Moment::Next,
            _ => Moment::Always,
        };
        let target = if moment == Moment::Always {
            self.path()?
        } else {
            self.advance();
            self.expect("(")?;
            let target = self.path()?;
            self.expect(")")?;
            target
        };
        self.expect(":=")?;
        Ok(Assignment { moment, target, value: self.expression()? })
    }
}
