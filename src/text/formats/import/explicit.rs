//! AutoHyper's explicit systems, in the three forms that its releases have used, and HyGaViz's.

use crate::base::{Diagnostic, Scanner, Span, counted, line_comment};
use crate::model::kripke::{Kind, Value};
use crate::text::document::{DrawnModel, Label, Name, Parse};
use rustc_hash::{FxHashMap, FxHashSet};

const HEADERS: [&str; 3] = ["aps", "AP", "Variables"];

pub fn is_system(text: &str) -> bool {
    let first = Scanner::new(text, line_comment).peek_word();
    HEADERS.contains(&first)
        || (first.eq_ignore_ascii_case("init")
            && (text.contains("--BODY--") || text.contains("State:")))
}

/// A state's number, where it is mentioned.
type StateNumber = (i64, Span);

/// The variables in their order, and each one's place in it.
#[derive(Default)]
struct Declarations<'a> {
    variables: Vec<(&'a str, Kind)>,
    indices: FxHashMap<&'a str, usize>,
}

pub fn read_system(text: &str) -> Parse<DrawnModel> {
    let (scanner, mut declared) = (&mut Scanner::new(text, line_comment), Declarations::default());
    let (initial, needs_end) = declared.header(scanner)?;
    let mut model = DrawnModel::default();
    let (mut numbers, mut edges) = (FxHashMap::default(), Vec::new());
    while scanner.eat("State") {
        scanner.expect(":")?;
        let (number, span) =
            mention(scanner)?.ok_or_else(|| scanner.expected("a state's number"))?;
        let state = model.add_state(Name { text: number.to_string().into(), span })?;
        if let Some(first) = numbers.insert(number, state) {
            let first = model.states[first as usize].name.span;
            return Err(Diagnostic::twice(first, span, format!("state {number} is defined twice")));
        }
        model.states[state as usize].labels = declared.labels(scanner)?;
        edges.push(mentions(scanner)?);
    }
    if !scanner.eat("--END--") && needs_end {
        return Err(scanner.expected("`State:` or `--END--`"));
    }
    if !scanner.is_at_end() {
        return Err(scanner.expected("`State:` or the end of the file"));
    }
    let find = |&(number, span): &StateNumber| {
        let undefined = || Diagnostic::error(span, format!("state {number} is never defined"));
        numbers.get(&number).copied().ok_or_else(undefined)
    };
    for mention in &initial {
        model.states[find(mention)? as usize].initial = true;
    }
    for (state, successors) in model.states.iter_mut().zip(edges) {
        state.successors = successors.iter().map(find).collect::<Parse<_>>()?;
    }
    // A proposition that holds nowhere is written once, so that formulas still know it.
    let labels = model.states.iter().flat_map(|state| &state.labels);
    let written: FxHashSet<_> = labels.map(|label| label.name.clone()).collect();
    for &(name, _) in declared.variables.iter().filter(|each| !written.contains(each.0)) {
        model.states[0].labels.push(Label::new(name.into(), Value::Bool(false)));
    }
    Ok(model)
}

fn mention(scanner: &mut Scanner) -> Parse<Option<StateNumber>> {
    let start = scanner.position();
    Ok(scanner.integer()?.map(|number| (number, scanner.span_from(start))))
}

fn mentions(scanner: &mut Scanner) -> Parse<Vec<StateNumber>> {
    std::iter::from_fn(|| mention(scanner).transpose()).collect()
}

fn truth(scanner: &mut Scanner) -> Option<Value> {
    let words = [("t", true), ("true", true), ("f", false), ("false", false)];
    words.into_iter().find(|word| scanner.eat_keyword(word.0)).map(|word| Value::Bool(word.1))
}

impl<'a> Declarations<'a> {
    /// The initial states, of which there is at least one, and whether the form has an end mark.
    fn header(&mut self, scanner: &mut Scanner<'a>) -> Parse<(Vec<StateNumber>, bool)> {
        let (mut initial, mut needs_end) = (Vec::new(), true);
        // HyGaViz leaves out `--BODY--`.
        while !(scanner.is_at("--BODY--") || scanner.is_at("State")) || initial.is_empty() {
            let word = scanner.peek_word();
            if scanner.eat_keyword("init") {
                scanner.eat(":");
                initial.extend(mentions(scanner)?);
            } else if HEADERS.contains(&word) && scanner.eat(word) {
                needs_end = word != "aps";
                scanner.eat(":");
                while self.declaration(scanner)? {}
            } else {
                let wanted = if initial.is_empty() { "an initial state" } else { "`--BODY--`" };
                return Err(scanner.expected(wanted));
            }
        }
        scanner.eat("--BODY--");
        Ok((initial, needs_end))
    }

    /// `"x"` or `("x" Bool)`, if one comes next.
    fn declaration(&mut self, scanner: &mut Scanner<'a>) -> Parse<bool> {
        let start = scanner.position();
        let has_type = scanner.eat("(");
        let name = match scanner.quoted()? {
            Some(name) => name,
            None if has_type => return Err(scanner.expected("a name in quotes")),
            None => return Ok(false),
        };
        let kind = match () {
            () if !has_type || scanner.eat("Bool") => Kind::Bool,
            () if scanner.eat("Int") => Kind::Int,
            () => return Err(scanner.expected("`Bool` or `Int`")),
        };
        if has_type {
            scanner.expect(")")?;
        }
        if self.indices.insert(name, self.variables.len()).is_some() {
            return Err(scanner.error_from(start, format!("`{name}` is declared twice")));
        }
        self.variables.push((name, kind));

        Ok(true)
    }

    fn labels(&self, scanner: &mut Scanner) -> Parse<Vec<Label>> {
        let start = scanner.position();
        let mut values = Vec::new();
        if scanner.eat("[") {
            values.extend(std::iter::from_fn(|| truth(scanner)).enumerate());
            scanner.expect("]")?;
            if values.len() != self.variables.len() {
                let (declared, given) = (counted(self.variables.len(), "value"), values.len());
                let message =
                    format!("expected {declared}, one for each proposition, but found {given}");
                return Err(scanner.error_from(start, message));
            }
        } else {
            scanner.expect("{")?;
            while !scanner.eat("}") {
                values.push(self.value(scanner)?);
            }
        }
        let mut given = FxHashSet::default();
        for (index, value) in &values {
            let (name, kind) = self.variables[*index];
            if value.kind() != kind {
                return Err(scanner.error_from(start, format!("`{name}` must be {}", kind.noun())));
            }
            if !given.insert(*index) {
                return Err(scanner.error_from(start, format!("`{name}` is given twice")));
            }
        }
        let mut integers =
            self.variables.iter().enumerate().filter(|(_, each)| each.1 == Kind::Int);
        if let Some((_, (name, _))) = integers.find(|(index, _)| !given.contains(index)) {
            return Err(scanner.error_from(start, format!("this state gives no value to `{name}`")));
        }
        values.retain(|(_, value)| *value != Value::Bool(false));

        let label = |(index, value): (usize, _)| Label::new(self.variables[index].0.into(), value);
        Ok(values.into_iter().map(label).collect())
    }

    /// `1`, `"x"` or `("x" 3)`: a variable's index, and its value.
    fn value(&self, scanner: &mut Scanner) -> Parse<(usize, Value)> {
        let start = scanner.position();
        if let Some(number) = scanner.integer()? {
            let index = usize::try_from(number).ok().filter(|&index| index < self.variables.len());
            let unknown =
                || scanner.error_from(start, format!("no proposition has the index {number}"));
            return Ok((index.ok_or_else(unknown)?, Value::Bool(true)));
        }
        let has_value = scanner.eat("(");
        let name = scanner.quoted()?.ok_or_else(|| scanner.expected("a variable or `}`"))?;
        let Some(&index) = self.indices.get(name) else {
            let error = scanner.error_from(start, format!("`{name}` is not declared"));
            return Err(error.with_nearest(name, self.variables.iter().map(|each| each.0)));
        };
        if !has_value {
            return Ok((index, Value::Bool(true)));
        }
        let value = scanner.integer()?.map(Value::Int).or_else(|| truth(scanner));
        let value = value.ok_or_else(|| scanner.expected("`true`, `false` or an integer"))?;
        scanner.expect(")")?;
        Ok((index, value))
    }
}
