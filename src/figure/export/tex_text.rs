//! Any text as LaTeX that pdflatex sets without further packages but `amssymb`.

use crate::{base, figure::text::printable};

/// From α on. Omicron has no command of its own.
const SMALL_GREEK: &str = r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega";
/// From Α on, with a filler where Unicode has a gap.
const CAPITAL_GREEK: &str = r"A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P ? \Sigma T \Upsilon \Phi X \Psi \Omega";

fn math(character: char) -> Option<&'static str> {
    let letter = |alphabet: &'static str, first: char| {
        alphabet.split(' ').nth(character as usize - first as usize)
    };
    Some(match character {
        'α'..='ω' => return letter(SMALL_GREEK, 'α'),
        'Α'..='Ω' => return letter(CAPITAL_GREEK, 'Α'),
        '<' => "<",
        '>' => ">",
        '|' => "|",
        '{' => r"\{",
        '}' => r"\}",
        '\\' => r"\backslash",
        '~' => r"\sim",
        '∀' => r"\forall",
        '∃' => r"\exists",
        '∈' => r"\in",
        '□' => r"\square",
        '◇' => r"\lozenge",
        '○' => r"\bigcirc",
        '¬' => r"\neg",
        '∧' => r"\wedge",
        '∨' => r"\vee",
        '→' => r"\rightarrow",
        '←' => r"\leftarrow",
        '↔' => r"\leftrightarrow",
        '≠' => r"\neq",
        '≤' => r"\leq",
        '≥' => r"\geq",
        '✓' => r"\checkmark",
        '◐' => r"\circledcirc",
        '⊕' => r"\oplus",
        '×' | '✕' => r"\times",
        '·' => r"\cdot",
        '−' => "-",
        '∅' => r"\emptyset",
        '∞' => r"\infty",
        '⊤' => r"\top",
        '⊥' => r"\bot",
        '⟨' => r"\langle",
        '⟩' => r"\rangle",
        '′' => "'",
        _ => return None,
    })
}

fn text_command(character: char) -> Option<&'static str> {
    Some(match character {
        '#' => r"\#",
        '$' => r"\char36{}",
        '%' => r"\%",
        '&' => r"\&",
        '_' => r"\_",
        '^' => r"\^{}",
        '"' => r"\texttt{\char34}",
        '`' => r"\`{}",
        // In braces, these form no ligature and no optional argument of a line break.
        '-' => "{-}",
        '[' => "{[}",
        '*' => "{*}",
        '…' => r"\dots{}",
        '–' => "{--}",
        '’' => "'",
        'ß' => r"\ss{}",
        'æ' => r"\ae{}",
        'Æ' => r"\AE{}",
        'ø' => r"\o{}",
        'Ø' => r"\O{}",
        'ł' => r"\l{}",
        'Ł' => r"\L{}",
        _ => return None,
    })
}

fn accent(mark: char) -> Option<char> {
    let marks =
        "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{327}";
    marks.chars().zip("`'^~=u.\"rHvc".chars()).find(|pair| pair.0 == mark).map(|pair| pair.1)
}

fn plain(character: char) -> Option<String> {
    (math(character).map(|symbol| format!("${symbol}$")))
        .or_else(|| text_command(character).map(str::to_owned))
        .or_else(|| character.is_ascii().then(|| character.to_string()))
}

/// An accented letter, or a variant such as a subscript digit.
fn composed(character: char) -> Option<String> {
    let decomposed = base::decomposed(&character.to_string());
    let mut parts = decomposed.chars();
    let base = parts.next()?;
    let mut tex = plain(base)?;
    for part in parts {
        match accent(part) {
            Some(command) if base.is_ascii_alphabetic() => tex = format!(r"\{command}{{{tex}}}"),
            Some(_) => {}
            None => tex += &plain(part)?,
        }
    }
    Some(if ('₀'..='₉').contains(&character) { format!("${{}}_{tex}$") } else { tex })
}

/// A character that the standard fonts lack is shown as its code point, in two small rows.
pub fn escape(text: &str) -> String {
    let one = |character: char| {
        let code_point = || {
            let [_, plane, high, low] = u32::from(character).to_be_bytes();
            let high = u16::from_be_bytes([plane, high]);
            format!(r"\mbox{{\tiny\shortstack{{{high:02X}\\{low:02X}}}}}")
        };
        plain(character).or_else(|| composed(character)).unwrap_or_else(code_point)
    };
    let text = base::composed(&printable(text).collect::<String>());
    // Two dollar signs in a row would open a display.
    text.chars().map(one).collect::<String>().replace("$$", "{}")
}

/// `s1` is set as a paper would set it, with a subscript.
pub fn state_name(name: &str) -> String {
    let letter = name.trim_end_matches(|c: char| c.is_ascii_digit());
    match letter.as_bytes() {
        [b'a'..=b'z' | b'A'..=b'Z'] if name.len() > 1 => format!("${letter}_{{{}}}$", &name[1..]),
        _ => escape(name),
    }
}
