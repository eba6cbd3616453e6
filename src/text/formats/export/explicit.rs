//! A Kripke structure as an explicit system of AutoHyper.

use super::naming::{Exported, Symbols};
use crate::base::joined;
use crate::model::kripke::{Kind, Value};

/// Fairness sets become propositions, for the formula to use.
pub fn write(model: &Exported, symbols: &Symbols) -> String {
    let kripke = model.kripke;
    let variables = || kripke.variables.iter().zip(&model.variables);
    let declared = variables().map(|(variable, name)| {
        format!("(\"{name}\" {})", if variable.kind() == Kind::Bool { "Bool" } else { "Int" })
    });
    let declared = declared.chain(model.fairness.iter().map(|name| format!("(\"{name}\" Bool)")));
    let initial = joined(&kripke.initial, " ");
    let mut text = format!("Variables: {}\nInit: {initial}\n--BODY--\n", joined(declared, " "));
    for state in kripke.graph.states() {
        let values = variables().map(|(variable, name)| match variable.value(state) {
            Value::Bool(truth) => format!("(\"{name}\" {truth})"),
            value => format!("(\"{name}\" {})", symbols.number(value).unwrap_or_default()),
        });
        let sets = kripke.fairness.iter().zip(&model.fairness);
        let values =
            values.chain(sets.map(|(set, name)| format!("(\"{name}\" {})", set[state as usize])));
        let successors = joined(kripke.successors(state), " ");
        text += &format!("State: {state} {{{}}}\n{successors}\n", joined(values, " "));
    }
    text + "--END--\n"
}
