//! The examples of the page's menu, embedded from `www/gallery`.

pub struct Example {
    /// The file's stem, as in `#example=NAME`. Links rely on it, so it never changes.
    pub name: &'static str,
    /// Its heading in the page's menu.
    #[cfg(target_arch = "wasm32")]
    pub group: &'static str,
    pub text: &'static str,
}

macro_rules! examples {
    ($($group:literal: [$($name:literal,)*],)*) => {
        &[$($(Example {
            name: $name,
            #[cfg(target_arch = "wasm32")]
            group: $group,
            text: include_str!(concat!("../../../www/gallery/", $name, ".lockstep")),
        },)*)*]
    };
}

/// In the order of the menu.
pub const EXAMPLES: &[Example] = examples! {
    "Tour": [
        "tour-one-trace",
        "tour-two-traces",
        "tour-simulation",
        "tour-counterexample",
        "tour-one-plan",
        "tour-guessing",
        "tour-prophecy",
    ],
    "The paper's first example": [
        "intro-phi1",
        "intro-phi2-no-prophecy",
        "intro-phi2",
        "intro-prophecy-automaton",
    ],
    "The paper's case studies": [
        "abp",
        "abp-bug",
        "mm",
        "mm-bug",
        "cbf",
        "cbf-bug",
        "rp",
        "rp-none",
        "gcw",
        "gcw-none",
        "sc-as-printed",
        "sc-strict",
    ],
    "The limits of simulation": [
        "vertex-cover",
        "waiting",
        "waiting-oracle",
    ],
    "Information flow": [
        "determinism",
        "determinism-leak",
        "noninference",
        "noninference-leak",
        "gni",
        "gni-leak",
        "smv-password",
    ],
    "Symmetry, goals and fairness": [
        "symmetry",
        "symmetry-bias",
        "crossing",
        "crossing-none",
        "consistency",
        "consistency-race",
        "delivery",
        "delivery-flood",
    ],
};

pub fn example(name: &str) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| example.name == name)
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
            let task =
                &document::tests::tasks(&parsed(example), &budget, &mut warnings).unwrap()[0];
            assert!(warnings.is_empty(), "{}: {warnings:?}", example.name);
            let answer = check(task, &budget, &mut |_| ()).unwrap();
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
