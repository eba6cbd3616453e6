//! What a node's label says: a state's name, its labels, or both.

use super::parse::DotNode;
use crate::base::{Diagnostic, joined};
use crate::text::document::{Label, Parse, parse_labels};

const ENTITIES: [(&str, &str); 5] =
    [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&nbsp;", " "), ("&amp;", "&")];

/// The lines that Graphviz would show, without the blank ones.
pub fn lines(node: &DotNode) -> Vec<String> {
    let Some(label) = node.attributes.get("label") else { return Vec::new() };
    let mut text = if label.is_html {
        without_tags(&label.text)
    } else {
        unescaped(&label.text, &node.id.text)
    };
    if node.attributes.text("shape").ends_with("record") {
        text = text.replace(['{', '}', '|'], "\n");
    }
    let text = ENTITIES.iter().fold(text, |text, (entity, plain)| text.replace(entity, plain));
    text.lines().filter(|line| !line.trim().is_empty()).map(str::to_owned).collect()
}

pub fn unescaped(text: &str, id: &str) -> String {
    let (mut plain, mut characters) = (String::new(), text.chars());
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            Some('n' | 'l' | 'r') => plain.push('\n'),
            Some('N') => plain += id,
            escaped => plain.push(escaped.unwrap_or(character)),
        }
    }
    plain
}

fn without_tags(html: &str) -> String {
    let mut pieces = html.split('<');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (tag, after) = piece.split_once('>').unwrap_or((piece, ""));
        let tag = tag.to_ascii_lowercase();
        text += if tag.starts_with("br") || tag == "/td" { "\n" } else { "" };
        text += after;
    }
    text
}

/// The name that a label gives its state, and the lines that are left for the state's labels.
/// `None` if nothing shows whether the first line is a name.
pub fn split_name<'a>(
    node: &DotNode,
    lines: &'a [String],
) -> Option<(Option<&'a str>, Vec<&'a str>)> {
    let mut lines: Vec<&str> = lines.iter().map(String::as_str).collect();
    let Some(&first) = lines.first() else { return Some((None, lines)) };
    let is_braced = |line: &str| line.trim_start().starts_with('{');
    if first.trim() == &*node.id.text || lines.get(1).is_some_and(|second| is_braced(second)) {
        lines.remove(0);
        return Some((Some(first), lines));
    }
    let after_id = first.strip_prefix(&*node.id.text).and_then(|after| after.strip_prefix(':'));
    if let Some(after) = after_id {
        lines[0] = after;
        return Some((None, lines));
    }
    if let Some(brace) = first.find('{') {
        lines[0] = &first[brace..];
        let name = first[..brace].trim().trim_end_matches(':');
        return Some((Some(name).filter(|name| !name.is_empty()), lines));
    }
    None
}

/// Reads `{a, n=1}`, with or without braces. `!a` and `¬a` say what holds anyway: `a` is false.
pub fn state_labels(node: &DotNode, lines: &[&str]) -> Parse<Vec<Label>> {
    let text = joined(lines.iter().map(|line| line.trim().trim_end_matches(',')), ", ");
    let text = text.strip_prefix('{').and_then(|open| open.strip_suffix('}')).unwrap_or(&text);
    let affirmed = || {
        let parts = text.split([',', '&', '∧']).map(str::trim);
        let is_listed =
            |part: &&str| !["", "∅"].contains(part) && !part.starts_with(['!', '¬', '~']);
        joined(parts.filter(is_listed), ", ")
    };
    parse_labels(text).or_else(|_| parse_labels(&affirmed())).map_err(|error| {
        let span = node.attributes.get("label").unwrap_or(&node.id).span;
        Diagnostic::error(span, format!("this label cannot be read: {}", error.message))
            .with_help("a label looks like \"s1\\n{a, n=1}\": a name, and what holds in the state")
    })
}
