//! A Kripke structure in NuSMV. Variables number the states, and the rest are definitions. A small
//! model has one such variable, and keeps to the part of the language that AutoHyper and HyperQB read too.

use super::naming::{Exported, Symbols};
use crate::base::{joined, set_of};
use crate::model::kripke::{Kind, StateId, StateNames, Value, Variable};
use crate::model::smv::LARGEST_INTEGER;

/// NuSMV's time grows with the square of a variable's range, and a long `case` overflows its stack.
/// So past this many states, a state's number is written in several digits.
const MOST_STATES_IN_ONE_DIGIT: usize = 512;
const BASE: StateId = 64;

/// The variables that hold a state's number: each with its place value, the highest first.
struct Numbering(Vec<(String, StateId)>);

/// `objection` says why the model's own NuSMV text, if it has one, is not written instead.
pub fn write(
    model: &Exported,
    symbols: &Symbols,
    objection: Option<&str>,
) -> Result<String, String> {
    let kripke = model.kripke;
    let (numbering, all) = (Numbering::new(model), Vec::from_iter(kripke.graph.states()));
    let mut text = objection.map_or(String::new(), |why| {
        format!("-- Written from the states, and not from the model's own text, because {why}.\n")
    });
    text += "MODULE main\nVAR\n";
    for (place, (name, _)) in numbering.0.iter().enumerate() {
        // NuSMV takes a variable of one value for a constant, which cannot be assigned.
        let largest = all.iter().map(|&state| numbering.digit(state, place)).fold(1, StateId::max);
        text += &format!("  {name} : 0..{largest};\n");
    }
    text += "ASSIGN\n";
    for (place, (name, _)) in numbering.0.iter().enumerate() {
        let start = numbering.choice(&kripke.initial, place, &str::to_owned);
        let step = |from| {
            let is_named = matches!(kripke.names, StateNames::Listed(_));
            let name = if is_named { comment(&kripke.state_name(from)) } else { String::new() };
            (numbering.choice(kripke.successors(from), place, &|it| format!("next({it})")), name)
        };
        text += &format!(
            "  init({name}) := {start};\n  next({name}) := {};\n",
            numbering.by_state(&all, &step)
        );
    }
    text += if kripke.variables.is_empty() { "" } else { "DEFINE\n" };
    for (variable, name) in kripke.variables.iter().zip(&model.variables) {
        ensure_fits(variable, &all, symbols)?;
        let number = |state| {
            let value = variable.value(state);
            let meaning =
                if let Value::Symbol(symbol) = value { comment(symbol) } else { String::new() };
            (symbols.number(value).unwrap_or_default().to_string(), meaning)
        };
        let body = match variable.kind() {
            Kind::Bool => {
                numbering.among(&all, &|state| *variable.value(state) == Value::Bool(true))
            }
            _ => numbering.by_state(&all, &number),
        };
        text += &format!("  {name} := {body};\n");
    }
    for set in &kripke.fairness {
        text += &format!("FAIRNESS\n  {}\n", numbering.among(&all, &|state| set[state as usize]));
    }
    Ok(text)
}

fn ensure_fits(variable: &Variable, states: &[StateId], symbols: &Symbols) -> Result<(), String> {
    let mut numbers = states.iter().filter_map(|&state| symbols.number(variable.value(state)));
    match numbers.find(|number| !(-LARGEST_INTEGER..=LARGEST_INTEGER).contains(number)) {
        Some(number) => Err(format!(
            "NuSMV's integers have 32 bits, so it cannot read the value {number} of `{}`",
            variable.name()
        )),
        None => Ok(()),
    }
}

fn comment(text: &str) -> String {
    format!(" -- {}", text.replace(char::is_control, " "))
}

/// An expression, and a comment to put after it.
type Arm = (String, String);

impl Numbering {
    fn new(model: &Exported) -> Self {
        let count = model.kripke.state_count();
        if count <= MOST_STATES_IN_ONE_DIGIT {
            return Self(vec![(model.fresh_name("state"), 1)]);
        }
        let place_values =
            (0..=(count as StateId - 1).ilog(BASE)).rev().map(|place| BASE.pow(place));
        Self(
            place_values
                .map(|value| (model.fresh_name(&format!("state_x{value}")), value))
                .collect(),
        )
    }

    fn digit(&self, state: StateId, place: usize) -> StateId {
        let digit = state / self.0[place].1;
        if place == 0 { digit } else { digit % BASE }
    }

    /// Tells sorted states apart by the digits at `places`, which `read` spells. `arm` is given
    /// those that agree in them all.
    fn cases(
        &self,
        states: &[StateId],
        mut places: std::ops::Range<usize>,
        read: &dyn Fn(&str) -> String,
        arm: &dyn Fn(&[StateId]) -> Arm,
    ) -> Arm {
        let Some(place) = places.next() else { return arm(states) };
        let groups =
            Vec::from_iter(states.chunk_by(|&a, &b| self.digit(a, place) == self.digit(b, place)));
        if let [only] = groups[..] {
            return self.cases(only, places, read, arm);
        }
        let mut text = String::from("case\n");
        for (index, group) in groups.iter().enumerate() {
            // The last arm also takes the numbers of no state, so that NuSMV finds the `case` complete.
            let guard = match index + 1 == groups.len() {
                true => "TRUE".to_owned(),
                false => format!("{} = {}", read(&self.0[place].0), self.digit(group[0], place)),
            };
            let (value, comment) = self.cases(group, places.clone(), read, arm);
            text += &format!("    {guard} : {value};{comment}\n");
        }
        (text + "  esac", String::new())
    }

    fn by_state(&self, all: &[StateId], arm: &dyn Fn(StateId) -> Arm) -> String {
        self.cases(all, 0..self.0.len(), &str::to_owned, &|one| arm(one[0])).0
    }

    /// The values that the digit at `place` may take in one of `states`, given the higher digits.
    fn choice(&self, states: &[StateId], place: usize, read: &dyn Fn(&str) -> String) -> String {
        let digits = |states: &[StateId]| match &set_of(
            states.iter().map(|&it| self.digit(it, place)),
        )[..]
        {
            [only] => (only.to_string(), String::new()),
            all => (format!("{{{}}}", joined(all, ", ")), String::new()),
        };
        self.cases(&set_of(states.iter().copied()), 0..place, read, &digits).0
    }

    fn among(&self, all: &[StateId], contains: &dyn Fn(StateId) -> bool) -> String {
        let truth = |state| (contains(state).to_string().to_uppercase(), String::new());
        let members = Vec::from_iter(all.iter().filter(|&&state| contains(state)));
        match &self.0[..] {
            _ if members.is_empty() => "FALSE".to_owned(),
            [(name, _)] => joined(members.iter().map(|state| format!("{name} = {state}")), " | "),
            _ => self.by_state(all, &truth),
        }
    }
}
