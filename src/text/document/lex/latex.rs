//! Formulas pasted from LaTeX source are read as they would be printed: a command stands for its
//! symbol, and braces, fonts and spacing stand for nothing.

use crate::base::is_name_character;

pub const PRIMES: [char; 3] = ['\'', '′', '’'];

/// Each symbol with its commands: LaTeX's own, and those that papers commonly define.
const SYMBOLS: [(&str, &str); 30] = [
    ("∀", "forall"),
    ("∃", "exists"),
    ("∈", "in"),
    (".", "ldotp colon"),
    ("⊤", "top true True tru"),
    ("⊥", "bot false False"),
    ("¬", "neg lnot"),
    ("□", "Box square G always Always globally Globally LTLsquare LTLglobally LTLg"),
    (
        "◇",
        "Diamond diamond lozenge diamondsuit F eventually Eventually finally Event LTLdiamond LTLfinally LTLeventually LTLf",
    ),
    ("○", "bigcirc circ ocircle Circle X next Next LTLcircle LTLnext LTLx"),
    ("U", "U until Until LTLuntil LTLu"),
    ("W", "W weakuntil Weakuntil LTLweakuntil LTLw"),
    ("R", "R release Release LTLrelease LTLr"),
    ("∧", "land wedge AND And"),
    ("∨", "lor vee OR Or"),
    ("⊕", "oplus nleftrightarrow"),
    ("→", "to rightarrow Rightarrow longrightarrow Longrightarrow implies Into"),
    ("↔", "leftrightarrow Leftrightarrow longleftrightarrow Longleftrightarrow iff Iff equiv"),
    ("=", "coloneqq triangleq doteq"),
    ("≠", "ne neq"),
    ("≤", "le leq leqslant"),
    ("≥", "ge geq geqslant"),
    ("<", "lt"),
    (">", "gt"),
    ("*", "times"),
    ("·", "cdot"),
    ("mod", "bmod mod"),
    ("[", "lbrack"),
    ("]", "rbrack"),
    ("′", "prime"),
];

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
    omicron pi rho varsigma sigma tau upsilon phi chi psi omega";

const INVISIBLE: &str = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr quad qquad \
    mathit mathrm mathsf mathtt mathbf mathcal mathbb mathscr mathbin mathrel mathop operatorname \
    text textit textrm textsf texttt textbf textsc emph mbox ensuremath displaystyle bm boldsymbol \
    it rm sf tt bf cal nonumber notag";

/// Their argument is not printed either.
const INVISIBLE_WITH_ARGUMENT: &str = "begin end label tag hspace";

/// Looking no further keeps the time linear, whatever the text.
const LOOKAHEAD: usize = 80;

/// The name of the command that the text starts with, without its backslash.
pub fn command(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('\\')?;
    let length = rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len());
    (length > 0).then(|| &rest[..length])
}

fn lists(list: &str, name: &str) -> bool {
    list.split(' ').any(|each| each == name)
}

pub fn symbol(command: &str) -> Option<&'static str> {
    SYMBOLS.iter().find(|(_, commands)| lists(commands, command)).map(|(symbol, _)| *symbol)
}

/// The character that `\pi`, `\prime` or `\_` adds to a name, and the command's length.
pub fn name_part(text: &str) -> Option<(char, usize)> {
    if text.starts_with("\\_") {
        return Some(('_', 2));
    }
    let name = command(text)?;
    let spells = |letter: &str| letter == name || Some(letter) == name.strip_prefix("var");
    let greek = GREEK.split(' ').zip('α'..).find(|each| spells(each.0)).map(|each| each.1);
    Some((greek.or((name == "prime").then_some('\''))?, 1 + name.len()))
}

/// At a `%`, unless what follows looks like a term: then a remainder may be meant.
pub fn starts_comment(text: &str) -> bool {
    text.strip_prefix('%').is_some_and(|after| {
        let word = after.trim_start_matches(' ').chars().take_while(|c| !c.is_whitespace());
        !word.take(LOOKAHEAD).any(|c| c.is_ascii_digit() || "_[(^".contains(c))
    })
}

/// The length of the command or `$` that the text starts with, if it prints no symbol.
pub fn invisible_length(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'$', ..] => Some(1),
        // A line break, with the `&` that aligns the next line.
        [b'\\', b'\\', ..] => {
            Some(text.len() - text[2..].trim_start().strip_prefix('&').unwrap_or(&text[2..]).len())
        }
        [b'\\', b',' | b';' | b':' | b'!' | b' ' | b'(' | b')' | b'[' | b']', ..] => Some(2),
        _ => match command(text)? {
            name if lists(INVISIBLE, name) => Some(1 + name.len()),
            name if lists(INVISIBLE_WITH_ARGUMENT, name) => {
                let mut line = text.bytes().take(LOOKAHEAD).take_while(|&byte| byte != b'\n');
                Some(line.position(|byte| byte == b'}')? + 1)
            }
            _ => None,
        },
    }
}

/// Whether a subscript, a superscript or a prime comes next, but for braces.
fn script_follows(text: &str) -> bool {
    text.chars().take(LOOKAHEAD).find(|c| !"{}".contains(*c)).is_some_and(|c| "_^'".contains(c))
}

/// Reads a name such as `a_{\pi'}`, `\pi_1` or `safe}_\pi`, whose `{` went with a font. Gives it
/// as plain text, with its length in the source.
pub fn name(text: &str) -> (String, usize) {
    let (mut name, mut at, mut end) = (String::new(), 0, 0);
    // Within a subscript's braces, all that is printed belongs to the name.
    let (mut depth, mut awaits_subscript, mut is_raised) = (0_usize, false, false);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let is_open = depth > 0 || awaits_subscript || name.is_empty();
        let is_unbroken = is_open || (at == end && !text[..at].ends_with('}'));
        let (printed, length) = match (first, name_part(rest), invisible_length(rest)) {
            (_, Some((part, length)), _) if is_open || matches!(part, '_' | '\'') => {
                (Some(part), length)
            }
            ('\\', _, Some(length)) if is_open => (None, length),
            ('{', ..) if is_open => (None, 1),
            ('{' | '}', ..) if depth > 0 || script_follows(rest) => (None, 1),
            (' ', ..) if depth > 0 => (None, 1),
            ('_' | '^', ..) => (Some('_'), 1),
            _ if PRIMES.contains(&first) => (Some('\''), first.len_utf8()),
            _ if is_name_character(first) && is_unbroken => (Some(first), first.len_utf8()),
            _ => break,
        };
        at += length;
        is_raised |= first == '^';
        match (first, printed) {
            ('{', _) => depth += 1,
            ('}', _) if depth > 0 => (depth, end) = (depth - 1, at),
            // `\pi^\prime` is `π'`.
            (_, Some('\'')) if name.ends_with('_') && is_raised => {
                name.replace_range(name.len() - 1.., "'")
            }
            (_, printed) => name.extend(printed),
        }
        if printed.is_some() {
            (end, awaits_subscript) = (at, matches!(first, '_' | '^'));
        }
    }
    (name, end)
}
