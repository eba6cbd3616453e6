//! The grammar of declarations and their types.

use super::{
    lexer::{Token, TokenKind, token_at},
    parser::{Parsed, Parser, unsupported},
    syntax::{Declaration, Form, Module, Role, Type},
};

const UNSUPPORTED_TYPES: [&str; 7] =
    ["process", "word", "unsigned", "signed", "integer", "real", "clock"];

impl<'a> Parser<'a> {
    pub fn declaration(&mut self, role: Role, module: &mut Module<'a>) -> Parsed<()> {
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

    fn element_type(&mut self) -> Parsed<Type<'a>> {
        let Token { kind, text, span } = self.token;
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
        let following = token_at(self.source, span.end as usize);
        let ends_type =
            matches!(following.text, "(" | ";" | "") || following.kind == TokenKind::Name;
        if kind == TokenKind::Name && ends_type {
            let module = self.name("a type")?;
            let arguments = self.optional_arguments(Self::expression)?;
            return Ok(Type::Instance { module, span, arguments });
        }
        Ok(Type::Range(self.expression()?))
    }
}
