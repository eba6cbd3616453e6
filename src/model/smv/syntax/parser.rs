//! The grammar of modules, their sections and their declarations.

use super::lexer::{DoubleDash, Lexeme, LexemeKind, lexeme_at};
use super::tree::*;
use crate::base::{Diagnostic, Span};

/// The sections that hold a list of entries, and those that hold one thing.
const LISTS: [&str; 8] =
    ["MODULE", "VAR", "IVAR", "FROZENVAR", "DEFINE", "MDEFINE", "CONSTANTS", "ASSIGN"];
const SINGLES: [&str; 8] =
    ["INIT", "TRANS", "INVAR", "FAIRNESS", "JUSTICE", "COMPASSION", "ISA", "FUN"];
const SPECIFICATIONS: [&str; 7] =
    ["SPEC", "CTLSPEC", "LTLSPEC", "PSLSPEC", "INVARSPEC", "COMPUTE", "HLTLSPEC"];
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
    /// Whether the temporal letters are operators.
    pub reads_ltl: bool,
    dashes: DoubleDash,
}

pub fn parse(source: &str, dashes: DoubleDash) -> SmvResult<Vec<Module<'_>>> {
    let mut parser = SmvParser::new(source, 0, dashes);
    let mut modules = vec![parser.module()?];
    while parser.token.kind != LexemeKind::End {
        modules.push(parser.module()?);
    }
    Ok(modules)
}

pub fn unsupported(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("{what} is not supported"))
}

impl<'a> SmvParser<'a> {
    pub fn new(source: &'a str, start: usize, dashes: DoubleDash) -> Self {
        Self { source, token: lexeme_at(source, start, dashes), dashes, ..Self::default() }
    }

    /// The token after the one at hand.
    pub fn following(&self) -> Lexeme<'a> {
        lexeme_at(self.source, self.token.span.end as usize, self.dashes)
    }

    pub fn advance(&mut self) -> Lexeme<'a> {
        let following = self.following();
        self.previous = self.token.span;
        std::mem::replace(&mut self.token, following)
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
        let keywords = [&LISTS[..], &SINGLES, &SPECIFICATIONS];
        self.token.kind == LexemeKind::End
            || (text.starts_with(|c: char| c.is_ascii_uppercase())
                && keywords.iter().any(|each| each.contains(&text)))
    }

    fn module(&mut self) -> SmvResult<Module<'a>> {
        self.expect("MODULE")?;
        let name = self.name("the module's name")?;
        let mut module = Module { name, span: self.previous, ..Module::default() };
        module.error = self.module_body(&mut module).err();
        (self.nesting, self.open_operators) = (0, 0);
        while !self.at_module_end() {
            self.advance();
        }
        Ok(Module { end: self.previous.end, ..module })
    }

    fn at_module_end(&self) -> bool {
        self.token.kind == LexemeKind::End || self.token.text == "MODULE"
    }

    fn module_body(&mut self, module: &mut Module<'a>) -> SmvResult<()> {
        module.parameters =
            self.optional_arguments(|parser| Ok((parser.name("a parameter")?, parser.previous)))?;
        while !self.at_module_end() {
            self.section(module)?;
        }
        Ok(())
    }

    fn section(&mut self, module: &mut Module<'a>) -> SmvResult<()> {
        if !self.at_section() {
            let error = self.expected("a section such as `VAR` or `ASSIGN`");
            return Err(error.with_nearest(self.token.text, LISTS.into_iter().chain(SINGLES)));
        }
        let keyword = self.advance();
        let mut constraint =
            |section| self.expression().map(|expr| module.constraints.push((section, expr)));
        match keyword.text {
            "INIT" => constraint(Section::Init)?,
            "TRANS" => constraint(Section::Trans)?,
            "INVAR" => constraint(Section::Invar)?,
            "FAIRNESS" | "JUSTICE" => constraint(Section::Fairness)?,
            "COMPASSION" => module.compassion.push(self.pair()?),
            "ISA" => module.bases.push((self.name("a module's name")?, self.previous)),
            "FUN" => return Err(unsupported(keyword.span, "`FUN`")),
            text if SPECIFICATIONS.contains(&text) => {
                self.skip_section()?;
                module.specifications.push((text, keyword.span.to(self.previous)));
            }
            text => self.entries(text, module)?,
        }
        self.eat(";");
        Ok(())
    }

    fn pair(&mut self) -> SmvResult<[Ast<'a>; 2]> {
        self.expect("(")?;
        let first = self.expression()?;
        self.expect(",")?;
        let second = self.expression()?;
        self.expect(")")?;
        Ok([first, second])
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
                "DEFINE" | "MDEFINE" => {
                    let name = self.path()?;
                    self.expect(":=")?;
                    module.definitions.push((name, self.expression()?));
                }
                _ => {
                    module.symbols.extend(self.list(";", Self::constant)?);
                    continue;
                }
            }
            self.expect(";")?;
        }
        Ok(())
    }

    fn constant(&mut self) -> SmvResult<String> {
        let path = self.path()?;
        path.dotted_name().ok_or_else(|| Diagnostic::error(path.span, "a constant has no index"))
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
                Form::Name(symbol) => Some(symbol.to_owned()),
                _ => None,
            }));
        }
        module.declarations.push(Declaration { role, name, dimensions, element });
        Ok(())
    }

    fn element_type(&mut self) -> SmvResult<Type<'a>> {
        if self.following().kind == LexemeKind::Name && self.eat("process") {
            return self.instance(true);
        }
        let is_word = |text| matches!(text, "word" | "Word");
        let is_signed = is_word(self.following().text) && self.eat("signed");
        let has_sign = is_signed || is_word(self.following().text) && self.eat("unsigned");
        if has_sign || is_word(self.token.text) && self.following().text == "[" {
            self.advance();
            self.expect("[")?;
            let width = self.expression()?;
            self.expect("]")?;
            return Ok(Type::Word { is_signed, width });
        }
        if self.eat("boolean") {
            return Ok(Type::Boolean);
        }
        if self.eat("{") {
            return Ok(Type::Enumeration(self.list("}", Self::expression)?));
        }
        if self.token.kind == LexemeKind::Name && !self.starts_range() {
            return self.instance(false);
        }
        Ok(Type::Range(self.expression()?))
    }

    /// At a name, which starts a range in `N - 1..N` and in `min(a, b)..3`, but not in `cell(a);`.
    fn starts_range(&self) -> bool {
        let mut ahead = Self::new(self.source, self.token.span.end as usize, self.dashes);
        if ahead.optional_arguments(Self::expression).is_err() {
            return false;
        }
        let Lexeme { kind, text, .. } = ahead.token;
        text == "mod" || kind != LexemeKind::Name && !matches!(text, ";" | "")
    }

    fn instance(&mut self, is_process: bool) -> SmvResult<Type<'a>> {
        let (module, span) = (self.name("a type")?, self.previous);
        let arguments = self.optional_arguments(Self::expression)?;
        Ok(Type::Instance { module, span, arguments, is_process })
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
