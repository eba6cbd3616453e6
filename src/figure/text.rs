//! The lines of text in a state: measured, wrapped, and at last cut short.

use super::FigureState;
use unicode_width::UnicodeWidthChar;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextRole {
    Name,
    Label,
    Remark,
}

/// Centred in its state.
#[derive(Clone, Debug, PartialEq)]
pub struct TextLine {
    pub text: String,
    pub role: TextRole,
    /// The baseline, from the state's centre.
    pub dy: f64,
    pub size: f64,
}

impl TextLine {
    /// Enough for DejaVu Sans, the widest of the usual system fonts.
    pub(super) fn width(&self) -> f64 {
        ems(&self.text) * em_width(self.role, self.size)
    }
}

pub(super) const LINE_SPACING: f64 = 1.15;
const WIDEST_LINE: f64 = 170.0;
/// Short labels share a line up to this width.
const SHARED_LINE: f64 = 96.0;
const MOST_LABEL_LINES: usize = 6;
/// More than can ever be shown, so that the cost of a state does not grow with its text.
const MOST_CHARACTERS: usize = 300;

/// A name may be set in bold.
fn em_width(role: TextRole, size: f64) -> f64 {
    if role == TextRole::Name { size * 1.12 } else { size }
}

fn character_ems(character: char) -> f64 {
    match character {
        'i' | 'j' | 'l' | 'I' | 'J' | '\'' => 0.29,
        ' ' | ',' | '.' | ':' | ';' | '/' | '\\' | '|' | 'f' => 0.34,
        'r' | 't' | '(' | ')' | '[' | ']' | '!' | '-' => 0.4,
        's' | 'z' | 'c' | '_' | '?' | '"' | '*' | '`' => 0.53,
        'm' | 'W' | '@' | '%' => 0.99,
        'w' | 'M' | '=' | '+' | '<' | '>' | '#' | '^' | '~' => 0.85,
        'C' | 'D' | 'G' | 'H' | 'N' | 'O' | 'Q' | 'U' | '&' => 0.78,
        'A'..='Z' => 0.68,
        '!'..='~' => 0.63,
        'α'..='ω' | 'à'..='ÿ' => 0.68,
        _ => [0.0, 0.88, 1.25][character.width().unwrap_or(0).min(2)],
    }
}

pub(super) fn ems(text: &str) -> f64 {
    text.chars().map(character_ems).sum()
}

/// Without the characters that neither a line nor an XML file can hold.
pub(super) fn printable(text: &str) -> impl Iterator<Item = char> {
    text.chars()
        .map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c })
}

const AFTER_PUNCTUATION: &str = " ,;=_/";

/// A document has to quote `"p.m[0]"=1`, but a reader needs no quotes.
fn without_needless_quotes(label: &str) -> String {
    let is_path = |name: &str| {
        name.contains(['.', '['])
            && name.chars().all(|it| it.is_alphanumeric() || "_.[]".contains(it))
    };
    match label.strip_prefix('"').and_then(|rest| rest.split_once('"')) {
        Some((name, rest)) if is_path(name) && !rest.starts_with('"') => format!("{name}{rest}"),
        _ => label.into(),
    }
}

/// Breaks after one of `breaks` where it can, and anywhere where it must.
pub(super) fn wrap(text: &str, room: f64, most_characters: usize, breaks: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let (mut line, mut used, mut last_break) = (String::new(), 0.0, None);
    for character in printable(text).take(most_characters) {
        let width = character_ems(character);
        if used + width > room && character != ' ' {
            let rest = line.split_off(last_break.take().unwrap_or(line.len()));
            lines.push(line.trim_end().to_owned());
            (used, line) = (ems(&rest), rest);
        }
        line.push(character);
        used += width;
        if breaks.contains(character) && used > room * 0.3 {
            last_break = Some(line.len());
        }
    }
    lines.push(line.trim_end().to_owned());
    lines
}

fn label_lines(labels: &[String], size: f64) -> Vec<String> {
    let room = WIDEST_LINE / size;
    let shown = &labels[..labels.len().min(MOST_CHARACTERS / 3)];
    // Many labels share wider lines, so that the block stays squat.
    let shared_room = if shown.len() > 4 { room } else { SHARED_LINE / size };
    let mut lines: Vec<String> = Vec::new();
    let mut may_share = false;
    for label in shown {
        let pieces =
            wrap(&without_needless_quotes(label), room, MOST_CHARACTERS, AFTER_PUNCTUATION);
        let is_whole = pieces.len() == 1;
        match lines.last_mut() {
            Some(last)
                if may_share && is_whole && ems(last) + ems(", ") + ems(label) <= shared_room =>
            {
                last.extend([", ", &pieces[0]]);
            }
            _ => lines.extend(pieces),
        }
        may_share = is_whole;
        if lines.len() > MOST_LABEL_LINES {
            break;
        }
    }
    lines
}

fn cut(mut lines: Vec<String>, most: usize) -> Vec<String> {
    if lines.len() > most {
        lines.truncate(most);
        lines[most - 1].push('…');
    }
    lines
}

pub(super) fn lines_of(state: &FigureState) -> Vec<TextLine> {
    let name_size = if state.labels.is_empty() && state.remark.is_none() { 16.0 } else { 15.0 };
    let (label_size, remark_size) = (14.0, 13.0);
    let name = wrap(
        &state.name,
        WIDEST_LINE / em_width(TextRole::Name, name_size),
        MOST_CHARACTERS,
        AFTER_PUNCTUATION,
    );
    let labels = label_lines(&state.labels, label_size);
    let remark = state
        .remark
        .as_ref()
        .map(|remark| wrap(remark, WIDEST_LINE / remark_size, MOST_CHARACTERS, AFTER_PUNCTUATION));
    let blocks = [
        (TextRole::Name, name_size, cut(name, 2)),
        (TextRole::Label, label_size, cut(labels, MOST_LABEL_LINES)),
        (TextRole::Remark, remark_size, cut(remark.unwrap_or_default(), 3)),
    ];
    let (mut lines, mut top) = (Vec::new(), 0.0);
    for (role, size, texts) in blocks {
        for text in texts {
            lines.push(TextLine { text, role, dy: top + size * 0.9, size });
            top += size * LINE_SPACING;
        }
    }
    for line in &mut lines {
        line.dy = ((line.dy - top / 2.0) * 2.0).round() / 2.0;
    }
    lines
}
