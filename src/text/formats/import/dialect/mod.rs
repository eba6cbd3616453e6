//! Formulas written for other tools, each read by its own tool's rules. This file
//! guesses the dialect, and warns where Lockstep would group differently. Read `grammar.rs` first.

mod grammar;
mod parser;

pub use grammar::Dialect;

use super::trajectories::Trajectory;
use crate::base::{Diagnostic, Span, is_name_character, shortened};
use crate::logic::{Expr, Node};
use crate::text::document::{self, Formula, Lexer, Parse, QUOTES, Reference, TokenKind};
use parser::{Precedence, parse};

pub struct DialectReading {
    pub dialect: Dialect,
    pub formula: Formula,
    pub trajectories: Vec<Trajectory>,
    pub warnings: Vec<Diagnostic>,
}

/// The formula in the given dialect. With none given, each different formula that some dialect
/// reads in the text, the likeliest first. There is at least one.
pub fn readings(text: &str, dialect: Option<Dialect>) -> Parse<Vec<DialectReading>> {
    let read = |dialect| {
        let mut warnings = Vec::new();
        read_as(text, dialect, &mut warnings).map(|(formula, trajectories)| DialectReading {
            dialect,
            formula,
            trajectories,
            warnings,
        })
    };
    if let Some(dialect) = dialect {
        return Ok(vec![read(dialect)?]);
    }
    let likeliest = likeliest_dialect(text);
    let mut first = read(likeliest).or_else(|error| {
        read(Dialect::Lockstep).or_else(|_| read(Dialect::HyperLasso)).map_err(|_| error)
    })?;
    if likeliest == Dialect::Lockstep && first.dialect == likeliest {
        warn_if_hyperqb_differs(text, &first.formula, &mut first.warnings);
    }
    let mut all = vec![first];
    // That dialect may drop whole lines, which no guess should.
    let others =
        Dialect::ALL.into_iter().filter(|&it| it != Dialect::HyperQb1 || !text.contains('#'));
    for reading in others.filter(|&it| it != likeliest).filter_map(|it| read(it).ok()) {
        if all.iter().all(|known| known.formula != reading.formula) {
            all.push(reading);
        }
    }
    Ok(all)
}

#[cfg(test)]
pub fn read_formula(
    text: &str,
    dialect: Option<Dialect>,
    warnings: &mut Vec<Diagnostic>,
) -> Parse<Formula> {
    let mut first = readings(text, dialect)?.swap_remove(0);
    warnings.append(&mut first.warnings);
    Ok(first.formula)
}

fn likeliest_dialect(text: &str) -> Dialect {
    let tokens: Vec<_> =
        Lexer::new(text).filter(|token| token.kind != TokenKind::Comment).collect();
    let joined = |at: usize| tokens[at - 1].span.end == tokens[at].span.start;
    let follows = |at: usize, test: &dyn Fn(&str) -> bool| at > 0 && test(tokens[at - 1].text);
    let is_at = |at: usize, text: &str| tokens.get(at).is_some_and(|token| token.text == text);
    let is_word = |text: &str| text.starts_with(char::is_alphabetic);
    let ends_term = |text: &str| text.ends_with(is_name_character) || text.ends_with([']', ')']);
    let has_no_variable = text.is_ascii() && !text.contains(['[', '_']);
    let is_autohyper = |at: usize| match tokens[at].text {
        "{" => tokens[at].kind == TokenKind::Mark('{'),
        "0" | "1" => has_no_variable,
        text => {
            text.starts_with('_')
                && follows(at, &|text| text.ends_with(QUOTES) || text == "*")
                && joined(at)
        }
    };
    let is_hyperqb1 = |at: usize| match tokens[at].text {
        "/\\" | "\\/" => true,
        "*" => {
            !follows(at, &ends_term)
                || follows(at, &|text| matches!(text, "G" | "F" | "X" | "U" | "R"))
        }
        _ => false,
    };
    // `p1-TOKEN[A]` is one name in both of HyperQB's dialects.
    let is_hyphen =
        |at| is_at(at, "-") && follows(at, &is_word) && joined(at) && is_at(at + 2, "[");
    let is_nusmv_infix = |at| {
        (is_at(at, "V") || is_at(at, "xnor")) && follows(at, &|text| text.ends_with([']', ')']))
    };
    if (0..tokens.len()).any(is_autohyper) {
        Dialect::AutoHyper
    } else if (0..tokens.len()).any(is_nusmv_infix) {
        Dialect::HyperLasso
    } else if (0..tokens.len()).any(is_hyperqb1) {
        Dialect::HyperQb1
    } else if is_at(0, "Forall") || is_at(0, "Exists") {
        Dialect::HyperQb2
    } else if (0..tokens.len()).any(is_hyphen) {
        Dialect::HyperQb1
    } else {
        Dialect::Lockstep
    }
}

fn read_as(
    text: &str,
    dialect: Dialect,
    warnings: &mut Vec<Diagnostic>,
) -> Parse<(Formula, Vec<Trajectory>)> {
    if dialect == Dialect::Lockstep {
        return Ok((document::formula_from(text)?, Vec::new()));
    }
    let mut dropped = Vec::new();
    let text = match dialect {
        Dialect::HyperQb1 => without_dropped_lines(text, &mut dropped),
        _ => text.into(),
    };
    let in_dialect = |error: Diagnostic| match error.help {
        None => error.with_help(format!("the file is read as a formula for {}", dialect.name())),
        Some(_) => error,
    };
    let (formula, trajectories) = parse(&text, dialect, Precedence::Own).map_err(in_dialect)?;
    warnings.append(&mut dropped);
    if let Ok((ours, _)) = parse(&text, dialect, Precedence::Lockstep)
        && let Some(part) = first_difference(&formula.body, &ours.body)
    {
        let message = format!("{} groups this differently than Lockstep would", dialect.name());
        let help = format!("it is read by {}'s rules, as `{}`", dialect.name(), shown(part));
        warnings.push(Diagnostic::warning(part.span, message).with_help(help));
    }
    Ok((formula, trajectories))
}

/// A short formula may be at home in both syntaxes, and mean something else in each.
fn warn_if_hyperqb_differs(text: &str, ours: &Formula, warnings: &mut Vec<Diagnostic>) {
    if text.contains('~')
        && let Ok((theirs, _)) = parse(text, Dialect::HyperQb1, Precedence::Own)
        && let Some(part) = first_difference(&theirs.body, &ours.body)
    {
        let message =
            format!("this is read by Lockstep's rules; HyperQB 1 would read `{}`", shown(part));
        let help = "add brackets, or choose the dialect `hyperqb1`";
        warnings.push(Diagnostic::warning(part.span, message).with_help(help));
    }
}

/// HyperQB 1 drops every line that holds a `#`. Blanks take their place, so that spans stay true.
fn without_dropped_lines(text: &str, warnings: &mut Vec<Diagnostic>) -> String {
    let mut kept = String::new();
    for line in text.split_inclusive('\n') {
        let Some((before, _)) = line.split_once('#') else {
            kept += line;
            continue;
        };
        if !before.trim().is_empty() {
            let span = Span::new(kept.len(), kept.len() + before.len());
            let message = "HyperQB 1 drops a whole line that holds a `#`, so this is left out";
            warnings.push(Diagnostic::warning(span, message));
        }
        kept += &" ".repeat(line.len());
    }
    kept
}

/// The smallest part of `read` that holds all of a difference from `other`.
fn first_difference<'a>(
    read: &'a Expr<Reference>,
    other: &Expr<Reference>,
) -> Option<&'a Expr<Reference>> {
    let same_operator = match (&read.node, &other.node) {
        (Node::Unary(a, _), Node::Unary(b, _)) => a == b,
        (Node::Binary(a, ..), Node::Binary(b, ..)) => a == b,
        (Node::Chain(a, _), Node::Chain(b, _)) => a == b,
        _ => false,
    };
    let spans =
        |expr: &Expr<Reference>| expr.children().map(|child| child.span).collect::<Vec<_>>();
    if same_operator && spans(read) == spans(other) {
        read.children().zip(other.children()).find_map(|(a, b)| first_difference(a, b))
    } else {
        (read != other).then_some(read)
    }
}

pub fn shown(part: &Expr<Reference>) -> String {
    shortened(&part.to_string(), 400)
}
