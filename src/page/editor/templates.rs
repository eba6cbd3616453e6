//! Well-known hyperproperties, written out for the variables of a model.

use super::analysis::complete::KnownVariable;
use crate::base::joined;
use crate::logic::{print_name, print_value};
use crate::model::kripke::Value;
use crate::reason::words::list_of;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Template {
    Determinism,
    Noninference,
    Noninterference,
    Refinement,
    Symmetry,
    RobustPlan,
}

pub const TEMPLATES: [Template; 6] = {
    use Template::*;
    [Determinism, Noninference, Noninterference, Refinement, Symmetry, RobustPlan]
};

/// The part that some variables play in a template.
pub struct Role {
    pub name: &'static str,
    /// Words in the names of variables that are likely to play it.
    hints: &'static [&'static str],
}

const INPUTS: Role =
    Role { name: "Public inputs", hints: &["in", "input", "request", "req", "guess"] };
const SECRETS: Role = Role {
    name: "Secrets",
    hints: &["secret", "high", "h", "hi", "pin", "password", "key", "private"],
};
const OUTPUTS: Role = Role {
    name: "Observed",
    hints: &["out", "output", "low", "l", "lo", "obs", "public", "result"],
};
const ACTIONS: Role =
    Role { name: "Actions", hints: &["act", "action", "move", "cmd", "command", "input"] };
const GOAL: Role =
    Role { name: "Goal", hints: &["goal", "done", "win", "target", "safe", "crit", "end"] };

/// The variables chosen for each role.
pub type RoleVariables = [Vec<KnownVariable>; 2];

#[derive(Debug)]
pub struct FilledTemplate {
    pub formula: String,
    pub meaning: String,
}

impl Template {
    pub fn name(self) -> &'static str {
        match self {
            Self::Determinism => "Observational determinism",
            Self::Noninference => "Noninference",
            Self::Noninterference => "Generalized noninterference",
            Self::Refinement => "Refinement",
            Self::Symmetry => "Symmetry",
            Self::RobustPlan => "A robust plan",
        }
    }

    pub fn roles(self) -> &'static [Role] {
        match self {
            Self::Determinism => &[OUTPUTS, INPUTS],
            Self::Noninference | Self::Noninterference => &[OUTPUTS, SECRETS],
            Self::Refinement => &[OUTPUTS],
            Self::Symmetry => {
                &[Role { name: "One side", hints: &[] }, Role { name: "The other", hints: &[] }]
            }
            Self::RobustPlan => &[GOAL, ACTIONS],
        }
    }

    /// A first guess, from the variables' names.
    pub fn guess_roles(self, variables: &[KnownVariable]) -> RoleVariables {
        let hinted = |role: &Role| {
            let fits = |it: &&KnownVariable| {
                let name = it.name.to_lowercase();
                name.split(|c: char| !c.is_alphabetic()).any(|word| role.hints.contains(&word))
            };
            Vec::from_iter(variables.iter().filter(fits).cloned())
        };
        let mut assigned =
            [0, 1].map(|role| self.roles().get(role).map(hinted).unwrap_or_default());
        match self {
            Self::Refinement if assigned[0].is_empty() => assigned[0] = variables.to_vec(),
            Self::Symmetry => assigned = twins(variables),
            _ => {}
        }
        let [first, second] = &mut assigned;
        second.retain(|it| !first.contains(it));
        if first.is_empty() {
            first.extend(variables.iter().rfind(|it| !second.contains(it)).cloned());
        }
        if second.is_empty() && !matches!(self, Self::Determinism | Self::Refinement) {
            let fits = |it: &&KnownVariable| {
                !first.contains(it) && (self != Self::Symmetry || it.is_like(&first[0]))
            };
            second.extend(variables.iter().find(fits).cloned());
        }
        assigned
    }

    /// Only a refinement has a second model. The error says what is still to be chosen.
    pub fn fill(
        self,
        [model, other]: [&str; 2],
        [first, second]: &RoleVariables,
    ) -> Result<FilledTemplate, String> {
        let is_optional = matches!(self, Self::Determinism | Self::Refinement);
        let lacking =
            first.is_empty().then_some(0).or((second.is_empty() && !is_optional).then_some(1));
        if let Some(role) = lacking {
            return Err(format!("Choose a variable for “{}”.", self.roles()[role].name));
        }
        let (m, n) = (print_name(model), print_name(other));
        let (these, those) = (names(first), names(second));
        let (formula, meaning) = match self {
            Self::Determinism if second.is_empty() => (
                format!(
                    "forall A in {m}. forall B in {m}. ({0}) -> G ({0})",
                    equal(first, 'A', first, 'B')
                ),
                format!("Two runs that start with the same {these} agree on {these} for ever."),
            ),
            Self::Determinism => (
                format!(
                    "forall A in {m}. forall B in {m}. G ({}) -> G ({})",
                    equal(second, 'A', second, 'B'),
                    equal(first, 'A', first, 'B')
                ),
                format!("Two runs that always agree on {those} always agree on {these} too."),
            ),
            Self::Noninference => {
                let blanks = joined(second.iter().map(|it| has(it, 'B', &it.least)), " & ");
                let told = list_of(second, |it| format!("`{}` stays {}", it.name, it.least), "and");
                (
                    format!(
                        "forall A in {m}. exists B in {m}. G ({blanks} & {})",
                        equal(first, 'A', first, 'B')
                    ),
                    format!(
                        "Whatever is seen of {these} could also be seen in a run where {told}."
                    ),
                )
            }
            Self::Noninterference => (
                format!(
                    "forall A in {m}. forall B in {m}. exists C in {m}. G ({} & {})",
                    equal(second, 'C', second, 'A'),
                    equal(first, 'C', first, 'B')
                ),
                format!(
                    "Any run’s {those} could go with any other run’s {these}, so seeing {these} rules out no secret."
                ),
            ),
            Self::Refinement if model == other => {
                return Err(
                    "It compares an implementation with a specification, so it needs two models."
                        .into(),
                );
            }
            Self::Refinement => (
                format!("forall A in {m}. exists B in {n}. G ({})", equal(first, 'A', first, 'B')),
                format!(
                    "Whatever `{model}` can do, `{other}` can do too, with the same {these} at every step."
                ),
            ),
            Self::Symmetry
                if first.len() != second.len()
                    || first.iter().zip(second).any(|(a, b)| !a.is_like(b)) =>
            {
                return Err(
                    "Choose the two sides’ variables in matching pairs, each of one type.".into()
                );
            }
            Self::Symmetry => (
                format!(
                    "forall A in {m}. exists B in {m}. G ({} & {})",
                    equal(first, 'A', second, 'B'),
                    equal(second, 'A', first, 'B')
                ),
                format!(
                    "Every run has a mirror image, in which the values of {these} change places with those of {those}."
                ),
            ),
            Self::RobustPlan => {
                let goal = joined(first.iter().map(|it| has(it, 'B', &it.greatest)), " & ");
                let told = list_of(first, |it| format!("`{}` is {}", it.name, it.greatest), "and");
                (
                    format!(
                        "exists A in {m}. forall B in {m}. G ({}) -> F ({goal})",
                        equal(second, 'A', second, 'B')
                    ),
                    format!(
                        "One way to choose {those} leads to a state where {told}, whatever else happens."
                    ),
                )
            }
        };
        Ok(FilledTemplate { formula, meaning })
    }
}

fn names(variables: &[KnownVariable]) -> String {
    list_of(variables, |it| format!("`{}`", it.name), "and")
}

fn equal(left: &[KnownVariable], on: char, right: &[KnownVariable], and_on: char) -> String {
    let equation = |(a, b): (&KnownVariable, &KnownVariable)| {
        format!("{}[{on}] = {}[{and_on}]", print_name(&a.name), print_name(&b.name))
    };
    joined(left.iter().zip(right).map(equation), " & ")
}

fn has(variable: &KnownVariable, trace: char, value: &Value) -> String {
    let reading = format!("{}[{trace}]", print_name(&variable.name));
    match value {
        Value::Bool(truth) => format!("{}{reading}", if *truth { "" } else { "!" }),
        _ => format!("{reading} = {}", print_value(value)),
    }
}

/// The pairs whose names differ as those of the first such pair do: in one digit, such as `pc_0`
/// and `pc_1`.
fn twins(variables: &[KnownVariable]) -> RoleVariables {
    let difference = |a: &KnownVariable, b: &KnownVariable| {
        let mut unequal = a.name.chars().zip(b.name.chars()).filter(|(a, b)| a != b);
        let (first, is_like) = (unequal.next()?, a.is_like(b) && a.name.len() == b.name.len());
        (is_like && first.0.is_ascii_digit() && unequal.next().is_none()).then_some(first)
    };
    let (mut assigned, mut wanted) = (RoleVariables::default(), None);
    for (place, a) in variables.iter().enumerate() {
        let mut fits =
            |b| difference(a, b).is_some_and(|found| found == *wanted.get_or_insert(found));
        if let Some(b) = variables[place + 1..].iter().find(|&b| fits(b)) {
            assigned[0].push(a.clone());
            assigned[1].push(b.clone());
        }
    }
    assigned
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::page::editor::Vocabulary;
    use crate::text::formats::gallery::listable_examples;
    use crate::{
        Options, Verdict, check,
        text::document::{parse, question},
    };

    /// The text with the template, as first guessed, in the place of its checks.
    fn with_template(text: &str, template: Template) -> Option<(String, String)> {
        let trace = question(text).0.traces.remove(0);
        let assigned = template.guess_roles(&Vocabulary::of_kripke(&trace.model).variables);
        let formula = template.fill([&trace.model_name, "Copy"], &assigned).ok()?.formula;
        let model =
            parse(text).document.models.into_iter().find(|it| it.name.text == trace.model_name)?;
        let copy = &text[model.name.span.end as usize..model.span.end as usize];
        Some((
            format!("{}\nmodel Copy{copy}\ncheck {formula}", text.split("\ncheck ").next()?),
            formula,
        ))
    }

    #[test]
    fn each_template_is_a_formula_about_any_model_that_has_the_variables_for_it() {
        for template in TEMPLATES {
            let texts = Vec::from_iter(
                listable_examples().filter_map(|it| with_template(it.text, template)),
            );
            assert!(texts.len() > 10, "{template:?}");
            for (text, _) in texts {
                assert!(question(&text).0.traces.len() > 1);
            }
        }
    }

    #[test]
    fn each_template_tells_a_model_with_the_property_from_one_without() {
        let smv = |rules: &str| {
            format!("model M smv \"\"\"MODULE main VAR {rules}\"\"\"\ncheck forall A. true")
        };
        let flow = |out: &str| {
            smv(&format!(
                "out : 0..1; input : 0..1; secret : 0..1; ASSIGN init(out) := 0; next(out) := {out};"
            ))
        };
        let race = |start| {
            smv(&format!("p1 : 0..1; turn : 0..1; p2 : 0..1; INVAR p1 + p2 < 2 INIT {start}"))
        };
        let robot = |step| {
            smv(&format!(
                "goal : boolean; act : 0..1; wind : 0..1; ASSIGN init(goal) := FALSE; next(goal) := {step};"
            ))
        };
        for (template, good, bad) in [
            (Template::Determinism, flow("input"), flow("secret")),
            (Template::Noninference, flow("input"), flow("secret")),
            (Template::Noninterference, flow("input"), flow("secret")),
            (Template::Symmetry, race("p1 = p2"), race("p1 = 0")),
            (Template::RobustPlan, robot("act = 1"), robot("act = wind")),
        ] {
            for (model, verdict) in [(good, Verdict::Holds), (bad, Verdict::Violated)] {
                let (text, formula) = with_template(&model, template).unwrap();
                assert_eq!(
                    check(&text, &Options::default()).unwrap().verdicts(),
                    [verdict],
                    "{formula}"
                );
            }
        }
    }
}
