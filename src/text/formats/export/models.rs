//! A Kripke structure in NuSMV, and as an explicit system of AutoHyper.

use super::naming::{Exported, Symbols};
use crate::base::joined;
use crate::model::kripke::{Kind, StateId, StateNames, Value};

/// One variable numbers the states, and the rest are definitions. It keeps to the part of the
/// language that AutoHyper and HyperQB read too.
pub fn smv(model: &Exported, symbols: &Symbols) -> String {
    let Exported { kripke, state, .. } = model;
    let choice = |states: &[StateId]| match states {
        [only] => only.to_string(),
        _ => format!("{{{}}}", joined(states, ", ")),
    };
    let among = |states: &[StateId]| match states {
        [] => "FALSE".to_owned(),
        _ => joined(states.iter().map(|number| format!("{state} = {number}")), " | "),
    };
    let comment = |text: &str| format!(" -- {}", text.replace(char::is_control, " "));
    let last = kripke.state_count() - 1;
    let mut text = format!("MODULE main\nVAR\n  {state} : 0..{last};\nASSIGN\n");
    text += &format!("  init({state}) := {};\n  next({state}) := case\n", choice(&kripke.initial));
    for from in kripke.graph.states() {
        let is_named = matches!(kripke.names, StateNames::Listed(_));
        let name = if is_named { comment(&kripke.state_name(from)) } else { String::new() };
        text += &format!("    {state} = {from} : {};{name}\n", choice(kripke.successors(from)));
    }
    text += if kripke.variables.is_empty() { "  esac;\n" } else { "  esac;\nDEFINE\n" };
    for (variable, name) in kripke.variables.iter().zip(&model.variables) {
        let mut states_by_code = vec![Vec::new(); variable.domain().len()];
        kripke.graph.states().for_each(|at| states_by_code[variable.code(at) as usize].push(at));
        let mut cases = variable.domain().iter().zip(&states_by_code);
        if variable.kind() == Kind::Bool {
            let holds = cases.find(|(value, _)| **value == Value::Bool(true));
            text += &format!("  {name} := {};\n", among(holds.map_or(&[], |(_, states)| states)));
            continue;
        }
        text += &format!("  {name} := case\n");
        for (value, states) in cases {
            let number = symbols.number(value).unwrap_or_default();
            let meaning =
                if let Value::Symbol(symbol) = value { comment(symbol) } else { String::new() };
            let arm = |at| format!("    {state} = {at} : {number};{meaning}\n");
            text.extend(states.iter().map(arm));
        }
        text += "  esac;\n";
    }
    for set in &kripke.fairness {
        let members = Vec::from_iter(kripke.graph.states().filter(|&at| set[at as usize]));
        text += &format!("FAIRNESS\n  {}\n", among(&members));
    }
    text
}

/// Fairness sets become propositions, for the formula to use.
pub fn explicit(model: &Exported, symbols: &Symbols) -> String {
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
