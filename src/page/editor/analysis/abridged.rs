//! Parses a text without the bulk of its huge drawn models, which the page would not draw anyway.
//!
//! Reading 100,000 states at every keystroke would freeze the tab. So long runs of plain state
//! lines are blanked out, with every other byte left in its place. The worker reads the real text.

use crate::base::Span;
use crate::page::editor::drawing::{MOST_DRAWN_EDGES, fits_a_drawing};
use crate::text::document::{Parsed, parse};
use std::rc::Rc;

/// A run's first lines are kept: they suggest names, and show that the model is too large to draw.
const KEPT_LINES: usize = MOST_DRAWN_EDGES + 1;
const KEYWORDS: [&str; 7] = ["check", "engine", "init", "model", "note", "prophecy", "title"];

#[derive(Default)]
pub struct AbridgedParse {
    pub text: Rc<str>,
    pub parsed: Parsed,
    pub blanked: Vec<Span>,
}

pub fn parse_abridged(text: &Rc<str>) -> AbridgedParse {
    let blanked = bulk(text);
    if !blanked.is_empty() {
        let text = blank(text, &blanked);
        let parsed = parse(&text);
        if blanked.iter().all(|&span| lies_in_a_huge_model(span, &parsed)) {
            return AbridgedParse { text: text.into(), parsed, blanked };
        }
    }
    AbridgedParse { text: text.clone(), parsed: parse(text), blanked: Vec::new() }
}

fn lies_in_a_huge_model(span: Span, parsed: &Parsed) -> bool {
    let model = parsed.document.models.iter().find(|model| model.span.end > span.end);
    model.is_some_and(|model| {
        model.span.start < span.start
            && model.drawn().is_some_and(|drawn| !fits_a_drawing(drawn))
            && parsed.errors.iter().all(|e| !model.span.range().contains(&(e.span.start as usize)))
    })
}

/// Stretches of whole lines, each without its last line end.
fn bulk(text: &str) -> Vec<Span> {
    let (mut stretches, mut run, mut start) = (Vec::<Span>::new(), 0, 0);
    for line in text.split('\n') {
        let span = Span::new(start, start + line.len());
        start += line.len() + 1;
        if line.trim_start().starts_with('}') {
            run = 0;
        } else if is_plain_state_line(line.trim()) {
            run += 1;
            match stretches.last_mut() {
                _ if run <= KEPT_LINES => {}
                Some(last) if last.end + 1 == span.start => last.end = span.end,
                _ => stretches.push(span),
            }
        }
    }
    stretches
}

/// Such as `s1 {a, n=1} -> s2, s3`: it opens nothing that it does not close.
fn is_plain_state_line(line: &str) -> bool {
    let is_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let first_word = &line[..line.bytes().take_while(is_name).count()];
    let (mut is_in_labels, mut has_arrow) = (false, false);
    for byte in line.bytes() {
        match (byte, is_in_labels) {
            (b'{', false) | (b'}', true) => is_in_labels ^= true,
            (b'>', false) => has_arrow = true,
            (b' ' | b',' | b'=' | b'-' | b'@', _) => {}
            _ if is_name(&byte) => {}
            _ => return false,
        }
    }
    let starts_well = !first_word.is_empty()
        && KEYWORDS.iter().all(|word| !word.eq_ignore_ascii_case(first_word));
    starts_well && has_arrow && !is_in_labels && line.as_bytes().last().is_some_and(is_name)
}

/// Turns each stretch into one comment of the same length.
fn blank(text: &str, stretches: &[Span]) -> String {
    let mut blanked = String::with_capacity(text.len());
    for stretch in stretches {
        blanked += &text[blanked.len()..stretch.start as usize];
        blanked += &"#".repeat(stretch.range().len());
    }
    blanked += &text[blanked.len()..];
    blanked
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::page::editor::{Edit, EditSource, ModelIndex, Workspace};
    use crate::text::document::Document;

    fn lines() -> String {
        (0..4000).map(|at| format!("  s{at} {{n={at}}} -> s{}\n", (at + 1) % 4000)).collect()
    }

    fn document() -> String {
        format!(
            "model Big {{\n init s0\n{}}}\nmodel M {{\n init a\n a -> a\n}}\ncheck forall A in Big. G n[A] < 9\n",
            lines()
        )
    }

    #[test]
    fn only_the_bulk_of_a_huge_model_is_skipped() {
        let text = document();
        let (abridged, whole) = (parse_abridged(&text.as_str().into()), parse(&text).document);
        assert_eq!(abridged.blanked.len(), 1);
        let rest = |document: &Document| format!("{:?} {:?}", document.models[1], document.checks);
        assert_eq!(rest(&abridged.parsed.document), rest(&whole));
        assert_eq!(abridged.parsed.document.models[0].span, whole.models[0].span);

        for other in [
            format!("model M smv \"\"\"\n{}\"\"\"", lines()),
            format!("check forall A.\n{}", lines()),
        ] {
            assert_eq!(parse_abridged(&other.into()).blanked, []);
        }
    }

    #[test]
    fn a_skipped_line_still_counts_for_checks_and_edits() {
        let mut workspace = Workspace::new(&document(), 0);
        let changed = Workspace::new(&document().replace("n=3999", "n=3998"), 0);
        assert_ne!(workspace.fingerprint(), changed.fingerprint());
        workspace
            .edit(&Edit::RenameModel(ModelIndex(0), "Ring".into()), EditSource::Gesture)
            .unwrap();
        assert_eq!(**workspace.text(), document().replace("Big", "Ring"));
    }
}
