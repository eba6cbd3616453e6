//! Reads a constraint's formula, which has TeX's `_` and `^`, into symbols to typeset.

use std::{iter::Peekable, str::Chars};

#[derive(Debug, PartialEq)]
pub enum Symbol {
    /// A letter that stands alone.
    Italic(char),
    /// A word, a sign or a space.
    Upright(String),
    Subscript(Vec<Symbol>),
    /// ∧ or ∨ over a range, with what stands below it and above it.
    BigOperator(char, Vec<Symbol>, Vec<Symbol>),
}

pub fn read_notation(formula: &str) -> Vec<Symbol> {
    symbols(&mut formula.chars().peekable())
}

/// Up to a closing brace, or the end.
fn symbols(rest: &mut Peekable<Chars>) -> Vec<Symbol> {
    let mut read = Vec::new();
    while let Some(first) = rest.next().filter(|&it| it != '}') {
        read.push(match first {
            '_' => Symbol::Subscript(script(rest)),
            '⋀' | '⋁' => {
                let mut limit =
                    |mark| rest.next_if_eq(&mark).map(|_| script(rest)).unwrap_or_default();
                Symbol::BigOperator(if first == '⋀' { '∧' } else { '∨' }, limit('_'), limit('^'))
            }
            _ if first.is_alphabetic() => {
                let others =
                    String::from_iter(std::iter::from_fn(|| rest.next_if(|it| it.is_alphabetic())));
                if others.is_empty() {
                    Symbol::Italic(first)
                } else {
                    Symbol::Upright(format!("{first}{others}"))
                }
            }
            // A line must not break between arguments.
            ',' if rest.next_if_eq(&' ').is_some() => Symbol::Upright(",\u{a0}".into()),
            _ => Symbol::Upright(first.into()),
        });
    }
    read
}

/// One character, or a group in braces.
fn script(rest: &mut Peekable<Chars>) -> Vec<Symbol> {
    match rest.next() {
        Some('{') => symbols(rest),
        single => read_notation(&String::from_iter(single)),
    }
}

#[cfg(test)]
mod tests {
    use super::{Symbol::*, read_notation};

    #[test]
    fn scripts_nest_and_words_stand_upright() {
        let upright = |text: &str| Upright(text.into());
        let below = vec![Italic('y'), upright("="), Italic('y'), Subscript(vec![upright("1")])];
        let expected = [
            BigOperator('∨', below, vec![Italic('k')]),
            upright("succ"),
            Subscript(vec![Italic('T')]),
            upright("("),
        ];
        assert_eq!(read_notation("⋁_{y=y_1}^{k}succ_T("), expected);
    }
}
