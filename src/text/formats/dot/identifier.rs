//! DOT's identifiers: words, numbers, quoted text and HTML.

use crate::{
    base::diagnostic::Span,
    text::{
        document::QUOTES,
        formats::scanner::{Scanned, Scanner},
    },
};
use std::rc::Rc;

/// An identifier, with its backslashes as they are written, but for the one in `\"`.
#[derive(Clone)]
pub struct Text {
    pub text: Rc<str>,
    pub is_html: bool,
    pub span: Span,
}

pub fn identifier(scanner: &mut Scanner) -> Scanned<Text> {
    let (start, rest) = (scanner.position(), scanner.rest());
    let is_html = rest.starts_with('<');
    let text = if is_html {
        html(scanner)?
    } else if rest.starts_with(QUOTES) {
        let mut text = string(scanner)?;
        while scanner.eat("+") {
            text += &string(scanner)?;
        }
        text
    } else {
        let unsigned = rest.strip_prefix('-').unwrap_or(rest);
        let is_part = |c: char| {
            c.is_alphanumeric() || c == '_' || c == '.' || !(c.is_ascii() || c.is_whitespace())
        };
        let after = unsigned.trim_start_matches(is_part);
        if after.len() == unsigned.len() {
            return Err(scanner.expected("a name"));
        }
        scanner.take(rest.len() - after.len()).to_owned()
    };
    Ok(Text { text: text.into(), is_html, span: scanner.span_from(start) })
}

fn string(scanner: &mut Scanner) -> Scanned<String> {
    let rest = scanner.rest();
    let mut characters = rest.strip_prefix(QUOTES).unwrap_or_default().chars();
    let closers = if rest.starts_with('"') { &QUOTES[..1] } else { &QUOTES[..] };
    let mut text = String::new();
    while let Some(character) = characters.next() {
        match character {
            '\\' => match characters.next() {
                Some('"') => text.push('"'),
                Some('\n') | None => {}
                Some(other) => text.extend(['\\', other]),
            },
            _ if closers.contains(&character) => {
                scanner.take(rest.len() - characters.as_str().len());
                return Ok(text);
            }
            _ => text.push(character),
        }
    }
    Err(scanner.expected("text between two quotes"))
}

fn html(scanner: &mut Scanner) -> Scanned<String> {
    let mut depth = 0;
    let end = scanner.rest().find(|character| {
        depth += i32::from(character == '<') - i32::from(character == '>');
        depth == 0
    });
    let end = end.ok_or_else(|| scanner.expected("text between `<` and `>`"))?;
    Ok(scanner.take(end + 1)[1..end].to_owned())
}
