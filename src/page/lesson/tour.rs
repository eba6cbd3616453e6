//! The stops of the tour. Each asks for one act, and then says what it has shown.

use crate::text::formats::gallery::{Example, example};

pub struct TourStop {
    /// The gallery's entry.
    pub example: &'static str,
    pub task: &'static str,
    pub goal: TourGoal,
    pub lesson: &'static str,
}

impl TourStop {
    pub fn entry(&self) -> &'static Example {
        example(self.example).expect("a test finds every stop in the gallery")
    }

    /// The document that the lesson is true of.
    pub fn text_when_done(&self) -> String {
        match self.goal {
            TourGoal::MakeItHold(from, to) => self.entry().text.replace(from, to),
            _ => self.entry().text.into(),
        }
    }

    /// The place of the stop whose title and note the text starts with. So an edited copy, as after a
    /// reload, is still that stop.
    pub fn place_of(text: &str) -> Option<usize> {
        TOUR.iter().position(|stop| text.lines().take(2).eq(stop.entry().text.lines().take(2)))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum TourGoal {
    /// The user has stepped until a trace stands on this state.
    StepTo(&'static str),
    /// The models have been changed so that the stop's own formula holds. The task asks for the
    /// change that replaces the first text by the second.
    MakeItHold(&'static str, &'static str),
    /// So many moves have been made in a game.
    PlayMoves(usize),
    FinishGame,
    WinChallenge,
    SwitchProphecyOff,
    SwitchConstraintOff,
}

pub const TOUR: [TourStop; 9] = [
    TourStop {
        example: "tour-one-trace",
        task: "A trace is an endless walk. Step forward with the › button, until A is at the cafe.",
        goal: TourGoal::StepTo("cafe"),
        lesson: "From here A goes round for ever and is never tired, which is all that the formula asks.",
    },
    TourStop {
        example: "tour-two-traces",
        task: "The light gives the secret away. Mend the leak: select the state dark1, and press its chip “light”.",
        goal: TourGoal::MakeItHold("270,120 {secret}", "270,120 {secret, light}"),
        lesson: "Now any two traces show the same light, so an onlooker learns nothing of the secret.",
    },
    TourStop {
        example: "tour-simulation",
        task: "Try to catch the machine out. Press “Play as A”, and make three moves as the customer.",
        goal: TourGoal::PlayMoves(3),
        lesson: "B has an answer to every move that you could make. Such a table of answers is a simulation.",
    },
    TourStop {
        example: "tour-counterexample",
        task: "Rinsing makes this machine late. Draw an edge: drag from the rim of grind to ready.",
        goal: TourGoal::MakeItHold("{coffee} -> rinse", "{coffee} -> rinse, ready"),
        lesson: "The machine may still rinse, but ∃ asks for only one way to keep up, and now there is one.",
    },
    TourStop {
        example: "tour-one-plan",
        task: "Win a game: lead the mouse round a loop on which the cat can never meet it.",
        goal: TourGoal::WinChallenge,
        lesson: "You chose one trace first, and it beats every trace of the cat. That is what ∃∀ asks.",
    },
    TourStop {
        example: "tour-liveness",
        task: "A can dodge work for ever. Break that loop: select the edge from cafe to park, and delete it.",
        goal: TourGoal::MakeItHold("-> park, work", "-> work"),
        lesson: "No loop avoids work any more, so every trace gets tired some day. That is a liveness property.",
    },
    TourStop {
        example: "tour-guessing",
        task: "Press “Play as A”, order a drink, and loop back to step 0. Watch when B answers.",
        goal: TourGoal::FinishGame,
        lesson: "B answered only once it had seen your whole trace. Move by move, it would have had to guess.",
    },
    TourStop {
        example: "tour-prophecy",
        task: "A now tells B whether tea comes next. Switch the Prophecy off, to see what it was for.",
        goal: TourGoal::SwitchProphecyOff,
        lesson: "Without it B must pick boil or mill too early, and either guess can lose.",
    },
    TourStop {
        example: "tour-encoding",
        task: "Open the Encoding tab, and switch off one of the paper’s constraints.",
        goal: TourGoal::SwitchConstraintOff,
        lesson: "The solver meets only what it is asked, so a checker tests each of its answers. That ends the tour.",
    },
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::formats::gallery::EXAMPLES;

    #[test]
    fn the_stops_are_the_gallerys_in_order() {
        let entries = EXAMPLES.iter().map(|it| it.name).filter(|name| name.starts_with("tour-"));
        assert!(entries.eq(TOUR.iter().map(|stop| stop.example)));
        for (place, stop) in TOUR.iter().enumerate() {
            assert_eq!(TourStop::place_of(&stop.text_when_done()), Some(place));
        }
    }
}
