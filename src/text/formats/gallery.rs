//! The examples and exercises of the page's gallery, embedded from `www/gallery` and `www/exercises`.

pub struct Example {
    /// The file's stem, as in `#example=NAME`. Links rely on it, so it never changes.
    pub name: &'static str,
    #[cfg(target_arch = "wasm32")]
    pub card: GalleryCard,
    pub text: &'static str,
}

/// What the gallery says of an entry.
#[cfg(target_arch = "wasm32")]
pub struct GalleryCard {
    pub group: &'static str,
    pub summary: &'static str,
    /// It is the failing twin of the entry before it.
    pub is_twin: bool,
}

macro_rules! examples {
    ($folder:literal, $($group:literal: [$($name:literal $($twin:ident)?: $summary:literal,)*],)*) => {
        &[$($(Example {
            name: $name,
            #[cfg(target_arch = "wasm32")]
            card: GalleryCard { group: $group, summary: $summary, is_twin: !stringify!($($twin)?).is_empty() },
            text: include_str!(concat!("../../../www/", $folder, "/", $name, ".lockstep")),
        },)*)*]
    };
}

/// In the order of the gallery.
pub const EXAMPLES: &[Example] = examples! {
    "gallery",
    "Tour": [
        "welcome": "Two runs of a lock, and a light that gives its secret away.",
        "tour-one-trace": "A trace is an endless walk, and a formula can ask for one.",
        "tour-two-traces": "A leak shows only when two traces are compared.",
        "tour-simulation": "One model answers every move of another.",
        "tour-counterexample": "A few steps refute a claim about forever.",
        "tour-one-plan": "One trace must be safe against all others.",
        "tour-liveness": "Only an endless loop can refute “some day”.",
        "tour-guessing": "A formula can hold though no move-by-move answer exists.",
        "tour-prophecy": "A little news of the future brings the simulation back.",
        "tour-encoding": "The SAT solver looks for the simulation, one size at a time.",
    ],
    "The paper's first example": [
        "intro-phi1": "Three steps of A leave B with no answer.",
        "intro-phi2-no-prophecy": "B must choose one step before A does, and so has to guess.",
        "intro-phi2": "The prophecy ○○a tells B which way to go.",
        "intro-prophecy-automaton": "The same prophecy, as a model that you can edit.",
    ],
    "The paper's case studies": [
        "abp": "The protocol can act out every scenario of loss and repeat.",
        "abp-bug" twin: "With no timer, the sender waits for ever after a loss.",
        "mm": "Compiled loops write what their source writes.",
        "mm-bug" twin: "One wrong jump makes a write that the source never does.",
        "cbf": "Moving a shared statement above the branches changes nothing.",
        "cbf-bug" twin: "One branch did not share that statement.",
        "rp": "One path for the robot avoids every guard.",
        "rp-none" twin: "Guards that may stand still block every way.",
        "gcw": "One plan for the river puzzle meets all its rules.",
        "gcw-none" twin: "Five crossings are too few.",
        "sc-as-printed": "The paper’s formula holds even of a broken target.",
        "sc-strict" twin: "A stricter formula catches that target.",
    ],
    "The limits of simulation": [
        "vertex-cover": "Finding the smallest simulation is NP-hard.",
        "waiting": "No fixed lookahead will do, but a prophecy with ◇ does.",
        "waiting-oracle": "A drawn prophecy sees as far ahead as it must.",
    ],
    "Too large to list": [
        "timer-gate": "The solver sets a timer, and picks five states among billions.",
    ],
    "Information flow": [
        "determinism": "The same keys make the same sounds, whatever the secret.",
        "determinism-leak" twin: "A delay of one step gives the secret away.",
        "noninference": "All that is seen could also happen with no secret.",
        "noninference-leak" twin: "Only a secret login makes the light blink.",
        "gni": "Any secret fits with any output.",
        "gni-leak" twin: "One output rules a secret out.",
        "smv-password": "The time that a check takes tells how many digits were right.",
    ],
    "Programs that do not keep step": [
        "mm-program": "A matrix times a vector, compiled, with no padding.",
        "cbf-program": "The paper’s branch factorization, as source and target.",
        "dead-branch": "Dropping a test that never succeeds changes only the speed.",
        "dead-branch-bug" twin: "That test did sometimes succeed.",
        "password": "With no clock, a password check gives nothing away.",
        "password-timing" twin: "With one, it tells how many digits were right.",
        "scheduler-leak": "The order in which two threads write gives a secret away.",
    ],
    "Symmetry, goals and fairness": [
        "symmetry": "Every run of the lock has a mirror image.",
        "symmetry-bias" twin: "One process always wins a tie.",
        "crossing": "One plan gets the frog across, whatever the traffic.",
        "crossing-none" twin: "No plan is both safe and sure to arrive.",
        "consistency": "Any two fair runs come to agree.",
        "consistency-race" twin: "Updates in opposite orders disagree for ever.",
        "delivery": "For every order there is a route for every weather.",
        "delivery-flood" twin: "The only route depends on the weather.",
    ],
};

/// In the order in which they are set.
pub const EXERCISES: &[Example] = examples! {
    "exercises",
    "Exercises: week 1, comparing traces": [
        "ex-traffic": "Predict three formulas about single traces.",
        "ex-response": "Write: every request is granted.",
        "ex-two-runs": "Predict what two traces at once can say.",
        "ex-hide": "Repair a device whose light leaks.",
        "ex-determinism": "Write: the same input gives the same output.",
        "ex-timing": "Repair a check that leaks by its speed.",
    ],
    "Exercises: week 2, for all and there exists": [
        "ex-order": "Predict what the order of the quantifiers changes.",
        "ex-refine": "Repair a machine so that it can serve every customer.",
        "ex-deniable": "Write: what is seen could also happen with no secret.",
        "ex-plan": "Repair a map so that one route is safe from the cat.",
        "ex-foresight": "Predict whether B may know A’s future.",
        "ex-fair-share": "Repair a lock that has a favourite.",
        "ex-constant-time": "Repair a program that leaks by its speed.",
    ],
};

pub fn entries() -> impl Iterator<Item = &'static Example> {
    EXAMPLES.iter().chain(EXERCISES)
}

pub fn example(name: &str) -> Option<&'static Example> {
    entries().find(|example| example.name == name)
}

/// For the tests that go through every state of an entry.
#[cfg(test)]
pub fn listable_examples() -> impl Iterator<Item = &'static Example> {
    use crate::text::document::{parse, tests::tasks};
    EXAMPLES.iter().filter(|example| {
        let listed = tasks(
            &parse(example.text).document,
            &crate::base::Budget::unlimited(),
            &mut Vec::new(),
        );
        !listed.is_err_and(|error| error.is_past_limit)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Answer, check};
    use crate::figure::{Figure, Scene, layout};
    use crate::text::document::{self, Document};
    use crate::text::formats::link::{Link, LinkPlace, LinkSource};
    use crate::{base::Budget, evidence::Evidence};

    const EXPECTED: &str = include_str!("../../../www/gallery/expected.tsv");

    fn parsed(example: &Example) -> Document {
        let parsed = document::parse(example.text);
        assert!(parsed.errors.is_empty(), "{}: {:?}", example.name, parsed.errors);
        parsed.document
    }

    fn size(answer: &Answer) -> Option<usize> {
        match &answer.evidence {
            Evidence::Simulation(simulation) => Some(simulation.states_used()),
            Evidence::Plan(plan) => Some(plan.lassos[0].states.len()),
            Evidence::Counterexample(paths) => Some(paths[0].states.len()),
            _ => None,
        }
    }

    #[test]
    fn every_entry_gives_its_expected_answer_with_no_warnings() {
        let row = |example: &Example| {
            let (budget, mut warnings) = (Budget::unlimited(), Vec::new());
            let (models, tasks) =
                document::compile(&parsed(example), &budget, &mut warnings).unwrap();
            let answer = check(&tasks[0], &budget, &mut |_| ()).unwrap();
            warnings.extend(models.iter().flat_map(|model| model.listing_warnings()).cloned());
            assert!(warnings.is_empty() && answer.is_checked, "{}: {warnings:?}", example.name);
            let [verdict, method] =
                [serde_json::json!(answer.verdict), serde_json::json!(answer.method)]
                    .map(|word| word.as_str().unwrap_or_default().to_owned());
            let size = size(&answer).map(|size| size.to_string()).unwrap_or_default();
            format!("{}.lockstep\t{verdict}\t{method}\t{size}", example.name)
        };
        let expected: Vec<&str> = EXPECTED.lines().skip(1).collect();
        assert_eq!(expected.len(), EXAMPLES.len());
        for (example, expected) in EXAMPLES.iter().zip(expected) {
            assert_eq!(row(example), expected);
        }
    }

    #[test]
    fn every_file_is_in_the_menu() {
        for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/www/gallery")).unwrap()
        {
            let file = file.unwrap().file_name().into_string().unwrap();
            assert!(
                file.strip_suffix(".lockstep").is_none_or(|name| example(name).is_some()),
                "{file}"
            );
        }
    }

    #[test]
    fn every_entry_explains_itself_and_fits_a_panel() {
        for example in EXAMPLES {
            let document = parsed(example);
            assert!(document.title.is_some() && document.notes.len() == 1, "{}", example.name);
            for drawn in document.models.iter().filter_map(|model| model.drawn()) {
                let figure = Figure::from_model(drawn, "");
                let size = Scene::new(&figure, &layout(&figure)).bounds.size();
                assert!(size.x <= 640.0 && size.y <= 500.0, "{}: {size:?}", example.name);
            }
        }
    }

    #[test]
    fn links_to_small_entries_are_short() {
        for example in EXAMPLES {
            let models = parsed(example).models;
            let states: usize =
                models.iter().filter_map(|model| Some(model.drawn()?.states.len())).sum();
            let link =
                Link { source: LinkSource::Text(example.text.into()), place: LinkPlace::default() };
            // The rest of the thousand characters is for the site's address.
            assert!(states > 20 || link.encode().len() < 900, "{}", example.name);
        }
    }
}
