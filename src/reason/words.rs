//! Small pieces of the sentences that explain a verdict.

use crate::base::{Interner, joined, shortened, with_commas};
use crate::logic::{Expr, Node, Notation, Question, Slot, Trace, UnaryOp};
use crate::model::kripke::{Path, StateId, StateNames, Value};

/// "a", "a and b", "a, b and c"; a long list is cut.
pub fn list(items: &[impl AsRef<str>], conjunction: &str) -> String {
    list_of(items, |item| item.as_ref().to_owned(), conjunction)
}

pub fn list_of<T>(items: &[T], name: impl Fn(&T) -> String, conjunction: &str) -> String {
    const MOST_LISTED: usize = 6;
    let named = if items.len() > MOST_LISTED { MOST_LISTED - 1 } else { items.len() };
    let mut names: Vec<String> = items[..named].iter().map(name).collect();
    names.extend(
        (named < items.len()).then(|| format!("{} more", with_commas(items.len() - named))),
    );
    match &names[..] {
        [others @ .., last] if !others.is_empty() => {
            format!("{} {conjunction} {last}", others.join(", "))
        }
        _ => names.concat(),
    }
}

/// Like [`list`], for items that have lists in them.
pub fn clauses(items: &[String]) -> String {
    match items {
        [others @ .., last] if !others.is_empty() => format!("{}, and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", with_commas(number), if number == 1 { "" } else { "s" })
}

/// Stands on both sides of a formula within a sentence, for the page to typeset it. It is invisible.
pub const FORMULA_MARK: char = '\u{2063}';
/// The same for a state's name, which may be any word: "then", "none", "on".
pub const STATE_MARK: char = '\u{2062}';
/// Stands between the fields of a [`Mention`].
const FIELD_MARK: char = '\u{2064}';

/// What stands between two [`STATE_MARK`]s. A state that has a name of its own has no more than that.
#[derive(Default)]
pub struct Mention<'a> {
    pub name: &'a str,
    /// The trace that is in this state.
    pub trace: &'a str,
    pub few_values: &'a str,
    pub all_values: &'a str,
}

impl<'a> Mention<'a> {
    pub fn read(text: &'a str) -> Self {
        let mut fields = text.split(FIELD_MARK);
        let [name, trace, few_values, all_values] = [(); 4].map(|()| fields.next().unwrap_or(""));
        Self { name, trace, few_values, all_values }
    }

    /// With its marks.
    pub fn written(&self) -> String {
        let fields = [self.name, self.trace, self.few_values, self.all_values];
        let text = fields.join(FIELD_MARK.encode_utf8(&mut [0; 4]));
        format!("{STATE_MARK}{}{STATE_MARK}", text.trim_end_matches(FIELD_MARK))
    }
}

/// A sentence as plain text.
pub fn unmarked(text: &str) -> String {
    let piece = |(index, piece): (usize, &str)| match Mention::read(piece) {
        _ if index % 2 == 0 => piece.replace(FORMULA_MARK, ""),
        Mention { name, few_values: "", .. } => name.into(),
        Mention { name, few_values, .. } => format!("{name} {{{few_values}}}"),
    };
    text.split(STATE_MARK).enumerate().map(piece).collect()
}

/// [`super::Valuations::annotate`] later adds the values of a state that has only a number.
pub fn state(trace: &Trace, state: StateId) -> String {
    let owner = if trace.model.names == StateNames::Numbered { &trace.name } else { "" };
    Mention { name: &trace.model.state_name(state), trace: owner, ..Mention::default() }.written()
}

pub fn quoted(question: &Question, formula: &Expr) -> String {
    const LONGEST: usize = 90;
    let text = shortened(&question.print(formula, Notation::Unicode), LONGEST);
    format!("{FORMULA_MARK}{text}{FORMULA_MARK}")
}

/// A clause as the start of a sentence. A formula stays as it is.
pub fn capitalized(clause: &str) -> String {
    let mut characters = clause.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

/// The block of quantifiers that starts at trace `first`. Empty past the last.
pub fn block_at(question: &Question, first: usize) -> &[Trace] {
    let mut blocks = question.traces[first..].chunk_by(|a, b| a.quantifier == b.quantifier);
    blocks.next().unwrap_or_default()
}

/// Stands before "path" where not every path of these traces counts.
pub fn fair(traces: &[Trace]) -> &'static str {
    if traces.iter().any(|trace| !trace.model.fairness.is_empty()) { "fair " } else { "" }
}

/// "A may go", where every path counts.
pub fn may_go(traces: &[Trace]) -> String {
    let fairly = if fair(traces).is_empty() { "" } else { " on a fair path" };
    format!("{} may go{fairly}", side(traces))
}

/// Why it is no cheating to know the future.
pub fn chosen_later(later: &str, earlier: &str) -> String {
    format!(
        "{later} may look ahead, since the formula picks {later} after the whole path of {earlier}."
    )
}

/// "s1, s2 or s3".
pub fn states(trace: &Trace, states: &[StateId], conjunction: &str) -> String {
    list_of(states, |&it| state(trace, it), conjunction)
}

pub const FEW: usize = 3;

/// "s1 or s2", or if they are more than [`FEW`], "one of 7 other states".
pub fn few_states(trace: &Trace, set: &[StateId]) -> String {
    if set.len() <= FEW {
        states(trace, set, "or")
    } else {
        format!("one of {} other states", set.len())
    }
}

pub fn side(traces: &[Trace]) -> String {
    list(&traces.iter().map(|trace| &*trace.name).collect::<Vec<_>>(), "and")
}

pub fn state_names(traces: &[Trace], states: &[StateId]) -> Vec<String> {
    traces.iter().zip(states).map(|(trace, &state)| trace.model.state_name(state).into()).collect()
}

/// "s1", or "(s1, s2)" for a block of several traces.
pub fn tuple(traces: &[Trace], states: &[StateId]) -> String {
    bracketed(&Vec::from_iter(traces.iter().zip(states).map(|(trace, &it)| state(trace, it))))
}

/// "A at s1 and B at q2".
pub fn places(traces: &[Trace], states: &[StateId]) -> String {
    let place = |(trace, &it): (&Trace, _)| format!("{} at {}", trace.name, state(trace, it));
    list(&Vec::from_iter(traces.iter().zip(states).map(place)), "and")
}

pub fn bracketed(names: &[String]) -> String {
    if let [name] = names { name.clone() } else { format!("({})", names.join(", ")) }
}

pub const ARROW: &str = " → ";

/// "s1 → s2 → s3"; a long path loses its middle.
fn route(mut steps: Vec<String>) -> String {
    const ENDS: usize = 4;
    if steps.len() > 2 * ENDS + 1 {
        steps.splice(ENDS..steps.len() - ENDS, ["…".to_owned()]);
    }
    steps.join(ARROW)
}

/// "A goes s1 → s2, then repeats s3 → s4 for ever; B goes q1 → q2".
pub fn paths(traces: &[Trace], paths: &[Path]) -> String {
    let describe = |(trace, path): (&Trace, &Path)| {
        let route = |states: &[StateId]| route(states.iter().map(|&it| state(trace, it)).collect());
        match path.clone().tightened().split() {
            (start @ [_], []) => format!("{} starts at {}", trace.name, route(start)),
            (prefix, []) => format!("{} goes {}", trace.name, route(prefix)),
            (prefix, lap) => {
                let verb = if lap.len() == 1 { "stays at" } else { "repeats" };
                let start = match prefix {
                    [] => String::new(),
                    [_] => format!("starts at {}, then ", route(prefix)),
                    _ => format!("goes {}, then ", route(prefix)),
                };
                format!("{} {start}{verb} {} for ever", trace.name, route(lap))
            }
        }
    };
    joined(traces.iter().zip(paths).map(describe), "; ")
}

/// A `prophecy` line's text, for a sentence.
pub fn prophecy_name(text: &str) -> String {
    text.strip_prefix("model ").map_or_else(|| typeset_prophecy(text), Into::into)
}

/// Text of the document in the paper's symbols: `X X a` as "○○a".
fn typeset_prophecy(text: &str) -> String {
    const SIGNS: [(&str, &str); 7] = [
        ("X ", "○"),
        ("F ", "◇"),
        ("G ", "□"),
        ("& ", "∧ "),
        ("| ", "∨ "),
        ("-> ", "→ "),
        ("<-> ", "↔ "),
    ];
    let typeset = |word: &str| {
        let rest = word.trim_start_matches(['(', '!']);
        let sign = SIGNS.into_iter().find(|it| it.0 == rest);
        // `!=` is no negation.
        let marks = &word[..word.len() - rest.len()];
        let marks = if rest.starts_with('=') { marks.into() } else { marks.replace('!', "¬") };
        marks + sign.map_or(rest, |it| it.1)
    };
    text.split_inclusive(' ').map(typeset).collect()
}

/// "○○a", "○○¬a", "○n=2".
pub fn foretelling(formula: &str, value: &Value) -> String {
    let text = typeset_prophecy(formula);
    let subject = text.trim_start_matches('○');
    let when = &text[..text.len() - subject.len()];
    match value {
        Value::Bool(true) => text.clone(),
        Value::Bool(false) if is_one_operand(subject) => format!("{when}¬{subject}"),
        Value::Bool(false) => format!("¬({text})"),
        _ => format!("{text}={value}"),
    }
}

/// Whether every operator between two operands stands within brackets.
fn is_one_operand(text: &str) -> bool {
    let mut depth = 0;
    text.chars().all(|letter| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        letter != '"' && (letter != ' ' || depth > 0)
    })
}

/// What the body asks of every step: "a[A] ↔ a[B]", or else "the formula".
pub fn requirement(question: &Question) -> String {
    const LONGEST_QUOTED: usize = 50;
    let text = match &question.body.node {
        Node::Unary(UnaryOp::Globally, kept) if !kept.is_temporal() => quoted(question, kept),
        _ => String::new(),
    };
    if (1..=LONGEST_QUOTED).contains(&text.chars().count()) { text } else { "the formula".into() }
}

/// "a[A] ↔ a[B] always holds", or else "the formula holds".
pub fn upheld(question: &Question) -> String {
    let requirement = requirement(question);
    format!(
        "{requirement} {}holds",
        if requirement.starts_with(FORMULA_MARK) { "always " } else { "" }
    )
}

/// ", as n[A] is 1 and n[B] is 2". Nothing for a lone proposition, which has said it all.
pub fn readings(question: &Question, predicate: &Expr, states: &[StateId]) -> String {
    let slots = distinct_slots(predicate);
    if slots.is_empty() || matches!(predicate.node, Node::Variable(_)) {
        return String::new();
    }
    format!(", as {}", list_of(&slots, |&slot| reading(question, slot, states[slot.trace]), "and"))
}

/// ", where v[A] is 2": what `formula` reads of a trace, if that is the same in all these states.
pub fn constants(question: &Question, formula: &Expr, trace: usize, states: &[StateId]) -> String {
    let mut slots = distinct_slots(formula);
    let is_constant = |slot: Slot| {
        states
            .iter()
            .all(|&it| question.variable(slot).code(it) == question.variable(slot).code(states[0]))
    };
    slots.retain(|&slot| slot.trace == trace && is_constant(slot));
    let value = |&slot: &Slot| {
        format!(
            "{} is {}",
            question.variable(slot).name(),
            question.variable(slot).value(states[0])
        )
    };
    if slots.is_empty() {
        String::new()
    } else {
        format!(", where {}", list_of(&slots, value, "and"))
    }
}

fn reading(question: &Question, slot: Slot, state: StateId) -> String {
    format!(
        "{} is {}",
        quoted(question, &Node::Variable(slot).into()),
        question.variable(slot).value(state)
    )
}

fn distinct_slots(formula: &Expr) -> Vec<Slot> {
    Interner::<u32, _>::starting_with(formula.variables().into_iter().copied()).values().to_vec()
}
