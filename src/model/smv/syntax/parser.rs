//! The grammar of modules, their sections and their declarations.

use super::lexer::{Lexeme, LexemeKind, lexeme_at};
use super::tree::*;
use crate::base::{Diagnostic, Span};

/// The sections that hold a list of entries, and those that hold one constraint.
const LISTS: [&str; 7] = ["MODULE", "VAR", "IVAR", "FROZENVAR", "DEFINE", "CONSTANTS", "ASSIGN"];
const CONSTRAINTS: [&str; 5] = ["INIT", "TRANS", "INVAR", "FAIRNESS", "JUSTICE"];
const SPECIFICATIONS: [&str; 7] =
    ["SPEC", "CTLSPEC", "LTLSPEC", "PSLSPEC", "INVARSPEC", "COMPUTE", "HLTLSPEC"];
const UNSUPPORTED_SECTIONS: [&str; 7] =
    ["COMPASSION", "ISA", "MDEFINE", "PRED", "PREDICATES", "MIRROR", "FUN"];
const UNSUPPORTED_TYPES: [&str; 7] =
    ["process", "word", "unsigned", "signed", "integer", "real", "clock"];
const RESERVED: [&str; 11] =
    ["case", "esac", "mod", "union", "in", "xor", "xnor", "init", "next", "TRUE", "FALSE"];

const FOREIGN_SIGNS: [(&str, &str); 6] =
    [("==", "="), ("&&", "&"), ("||", "|"), ("%", "mod"), ("~", "!"), ("//", "--")];

type Item<Parser, T> = fn(&mut Parser) -> SmvResult<T>;

#[derive(Default)]
pub struct SmvParser<'a> {
    pub source: &'a str,
    pub token: Lexeme<'a>,
    /// Of the token before `token`.
    pub previous: Span,
    pub nesting: usize,
    /// How many operators wait for their right operands.
    pub open_operators: usize,
    specifications: Vec<Span>,
}

pub fn parse<'a>(source: &'a str, warnings: &mut Vec<Diagnostic>) -> SmvResult<Vec<Module<'a>>> {
    let mut parser = SmvParser { source, token: lexeme_at(source, 0), ..SmvParser::default() };
    let mut modules = vec![parser.module()?];
    while parser.token.kind != LexemeKind::End {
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

impl<'a> SmvParser<'a> {
    pub fn advance(&mut self) -> Lexeme<'a> {
        self.previous = self.token.span;
        std::mem::replace(&mut self.token, lexeme_at(self.source, self.previous.end as usize))
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.token.text == text;
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, text: &str) -> SmvResult<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let Lexeme { kind, text, span } = self.token;
        let found = |found: &str| format!("expected {what}, but found {found}");
        match text {
            _ if kind == LexemeKind::End => {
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

    pub fn name(&mut self, what: &str) -> SmvResult<&'a str> {
        let Lexeme { kind, text, .. } = self.token;
        if kind != LexemeKind::Name || self.at_section() || RESERVED.contains(&text) {
            return Err(self.expected(what));
        }
        Ok(self.advance().text)
    }

    /// Items with commas between them, and then `closer`.
    pub fn list<T>(&mut self, closer: &str, item: Item<Self, T>) -> SmvResult<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        self.expect(closer)?;
        Ok(items)
    }

    pub fn optional_arguments<T>(&mut self, item: Item<Self, T>) -> SmvResult<Vec<T>> {
        if self.eat("(") && !self.eat(")") { self.list(")", item) } else { Ok(Vec::new()) }
    }

    pub fn at_section(&self) -> bool {
        let text = self.token.text;
        let keywords = [&LISTS[..], &CONSTRAINTS, &SPECIFICATIONS, &UNSUPPORTED_SECTIONS];
        self.token.kind == LexemeKind::End
            || (text.starts_with(|c: char| c.is_ascii_uppercase())
                && keywords.iter().any(|each| each.contains(&text)))
    }

    fn module(&mut self) -> SmvResult<Module<'a>> {
        self.expect("MODULE")?;
        let name = self.name("the module's name")?;
        let mut module = Module { name, span: self.previous, ..Module::default() };
        module.parameters =
            self.optional_arguments(|parser| Ok((parser.name("a parameter")?, parser.previous)))?;
        while self.token.kind != LexemeKind::End && self.token.text != "MODULE" {
            self.section(&mut module)?;
        }
        Ok(module)
    }

    fn section(&mut self, module: &mut Module<'a>) -> SmvResult<()> {
        if !self.at_section() {
            let error = self.expected("a section such as `VAR` or `ASSIGN`");
            return Err(error.with_nearest(self.token.text, LISTS.into_iter().chain(CONSTRAINTS)));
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

    fn skip_section(&mut self) -> SmvResult<()> {
        while !self.at_section() {
            if self.token.text == "/--" {
                return Err(self.expected("a section"));
            }
            self.advance();
        }
        Ok(())
    }

    fn entries(&mut self, keyword: &str, module: &mut Module<'a>) -> SmvResult<()> {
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

    fn declaration(&mut self, role: Role, module: &mut Module<'a>) -> SmvResult<()> {
        let name = self.path()?;
        self.expect(":")?;
        let mut dimensions = Vec::new();
        while self.eat("array") {
            dimensions.push(self.expression()?);
            self.expect("of")?;
        }
        let element = self.element_type()?;
        if let Type::Enumeration(values) = &element {
            module.symbols.extend(values.iter().filter_map(|value| match value.form {
                Form::Name(symbol) => Some(symbol),
                _ => None,
            }));
        }
        module.declarations.push(Declaration { role, name, dimensions, element });
        Ok(())
    }

    fn element_type(&mut self) -> SmvResult<Type<'a>> {
        let Lexeme { kind, text, span } = self.token;
        if UNSUPPORTED_TYPES.contains(&text) {
            let help = match text {
                "process" => "let a variable choose which module takes the next step",
                _ => "use a range such as `0..15`",
            };
            return Err(unsupported(span, &format!("`{text}`")).with_help(help));
        }
        if self.eat("boolean") {
            return Ok(Type::Boolean);
        }
        if self.eat("{") {
            return Ok(Type::Enumeration(self.list("}", Self::expression)?));
        }
        let following = lexeme_at(self.source, span.end as usize);
        let ends_type =
            matches!(following.text, "(" | ";" | "") || following.kind == LexemeKind::Name;
        if kind == LexemeKind::Name && ends_type {
            let module = self.name("a type")?;
            let arguments = self.optional_arguments(Self::expression)?;
            return Ok(Type::Instance { module, span, arguments });
        }
        Ok(Type::Range(self.expression()?))
    }

    fn assignment(&mut self) -> SmvResult<Assign<'a>> {
        let kind = match self.token.text {
            "init" => AssignKind::Init,
            "next" => AssignKind::Next,
            _ => AssignKind::Always,
        };
        if kind != AssignKind::Always {
            self.advance();
            self.expect("(")?;
        }
        let target = self.path()?;
        if kind != AssignKind::Always {
            self.expect(")")?;
        }
        self.expect(":=")?;
        Ok(Assign { kind, target, value: self.expression()? })
    }
}
