//! Random models against a brute-force reading that walks the whole product of the domains.

use super::samples::{COUNT, DOMAINS, Generator, Sample, sample};
use super::try_load;
use crate::model::kripke::Value;
use fastrand::Rng;
use std::collections::BTreeSet;

type Valuation = [i64; COUNT];

/// A model's text, and tests on a target state or a transition that say the same.
#[derive(Default)]
struct RandomModel {
    text: String,
    initial: Vec<Sample>,
    transition: Vec<Sample>,
    fairness: Vec<Sample>,
}

fn generator(
    rng: &mut Rng,
    sources: usize,
    targets: usize,
    spelling: fn(usize) -> String,
) -> Generator<'_> {
    let sources = (0..sources).map(|at| (at, format!("v{at}")));
    // The last variables come first, so that the order of the assignments is not that of the text.
    let targets = (COUNT - targets..COUNT).map(|at| (COUNT + at, spelling(at)));
    Generator { rng, readable: sources.chain(targets).collect() }
}

fn random_model(rng: &mut Rng) -> RandomModel {
    let (plain, primed) = (|at| format!("v{at}"), |at| format!("next(v{at})"));
    let mut model = RandomModel::default();
    for (at, (domain, values)) in DOMAINS.into_iter().enumerate() {
        model.text += &format!("VAR v{at} : {domain};\n");
        let moments: &[&str] =
            [&["init", "next"][..], &["next"], &["init"], &[""], &[]][rng.usize(..5)];
        for &moment in moments {
            let (targets, fallback) = (rng.usize(..COUNT - at), values[rng.usize(..values.len())]);
            let mut generator = match moment {
                "next" => generator(rng, COUNT, targets, primed),
                _ => generator(rng, 0, targets, plain),
            };
            let [a, b] = [2, 1].map(|depth| generator.number(depth));
            let safe = |each: &Sample| format!("{0} in {domain} ? {0} : {fallback}", each.0);
            let target = if moment.is_empty() { plain(at) } else { format!("{moment}(v{at})") };
            model.text += &format!("ASSIGN {target} := {{{}, {}}};\n", safe(&a), safe(&b));
            let allows = sample(String::new(), move |slots| {
                let offered = [a.1(slots), b.1(slots)]
                    .map(|value| if values.contains(&value) { value } else { fallback });
                i64::from(offered.contains(&slots[COUNT + at]))
            });
            model.initial.extend((moment != "next").then(|| allows.clone()));
            model.transition.extend((moment != "init").then_some(allows));
        }
    }
    for index in 0..rng.usize(..4) {
        let section = ["INIT", "INVAR", "TRANS", "TRANS", "FAIRNESS"][rng.usize(..5)];
        let constraint = match section {
            "TRANS" => generator(rng, COUNT, COUNT, primed).truth(3),
            "FAIRNESS" => generator(rng, COUNT, 0, plain).truth(1),
            _ => generator(rng, 0, COUNT, plain).truth(2),
        };
        model.text += &match rng.bool() {
            true => format!("DEFINE d{index} := {};\n{section} d{index}\n", constraint.0),
            false => format!("{section} {}\n", constraint.0),
        };
        model.initial.extend(section.starts_with("IN").then(|| constraint.clone()));
        model.transition.extend(matches!(section, "INVAR" | "TRANS").then(|| constraint.clone()));
        model.fairness.extend((section == "FAIRNESS").then_some(constraint));
    }
    model
}

/// The initial states and the transitions that lie on a trace.
type Behaviour = (BTreeSet<Valuation>, BTreeSet<(Valuation, Valuation)>);

fn brute_force(model: &RandomModel) -> Behaviour {
    let [a, b, c] = DOMAINS.map(|(_, values)| values);
    let states_with = |x| b.iter().flat_map(move |&y| c.iter().map(move |&z| [x, y, z]));
    let states: Vec<Valuation> = a.iter().copied().flat_map(states_with).collect();
    let meets = |tests: &[Sample], from: usize, to: usize| {
        let slots = [states[from], states[to]].concat().try_into().unwrap();
        tests.iter().all(|test| test.1(&slots) == 1)
    };
    // Sets of states are words of bits.
    let set = |test: &dyn Fn(usize) -> bool| {
        (0..states.len()).filter(|&at| test(at)).fold(0_u64, |set, at| set | 1 << at)
    };
    let members = |set: u64| (0..states.len()).filter(move |at| set >> at & 1 == 1);
    let steps: Vec<u64> =
        (0..states.len()).map(|from| set(&|to| meets(&model.transition, from, to))).collect();
    let mut later = steps.clone();
    for via in 0..states.len() {
        let beyond = later[via];
        later.iter_mut().filter(|set| **set >> via & 1 == 1).for_each(|set| *set |= beyond);
    }
    let on_fair_cycle = set(&|at| {
        let component = later[at] & set(&|other| later[other] >> at & 1 == 1);
        let is_met = |fair| members(component).any(|each| meets(fair, each, each));
        component != 0 && model.fairness.chunks(1).all(is_met)
    });
    let live = set(&|at| later[at] & on_fair_cycle != 0);
    let initial = live & set(&|at| meets(&model.initial, at, at));
    let reached = members(initial).fold(initial, |set, at| set | later[at]) & live;
    let edges =
        members(reached).flat_map(|from| members(steps[from] & live).map(move |to| (from, to)));
    let edges = edges.map(|(from, to)| (states[from], states[to]));
    (members(initial).map(|at| states[at]).collect(), edges.collect())
}

#[test]
fn random_models_match_brute_force() {
    let mut with_traces = 0;
    for seed in 0..400 {
        let model = random_model(&mut Rng::with_seed(seed));
        let expected = brute_force(&model);
        let kripke = match try_load(&model.text) {
            (_, Ok(kripke), _) => kripke,
            (source, Err(error), _) => {
                let is_empty =
                    expected.0.is_empty() && error.message.starts_with("the model has no");
                assert!(is_empty, "seed {seed}: {}", error.render("test", &source));
                continue;
            }
        };
        let values = |&state: &u32| -> Valuation {
            std::array::from_fn(|at| match kripke.variables[at].value(state) {
                Value::Int(number) => *number,
                other => panic!("{other} is no integer"),
            })
        };
        let edges = kripke.graph.states().flat_map(|from| {
            kripke.successors(from).iter().map(move |to| (values(&from), values(to)))
        });
        let found: Behaviour = (kripke.initial.iter().map(values).collect(), edges.collect());
        assert_eq!(found, expected, "seed {seed}:\n{}", model.text);
        assert_eq!(kripke.initial.len(), found.0.len());
        assert_eq!(kripke.graph.edge_count(), found.1.len());
        with_traces += 1;
    }
    assert!(with_traces > 200);
}
