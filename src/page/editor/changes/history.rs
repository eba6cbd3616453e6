//! Undo and redo. Gestures and typing both change the text, so one history serves them all.

/// Keystrokes closer together than this, in milliseconds, are undone together.
const TYPING_PAUSE: f64 = 1000.0;

/// Where a change came from, and when. Only typing in one field joins the step before it.
#[derive(Clone, Copy)]
pub enum EditSource {
    Gesture,
    Typing { field: TextField, time: f64 },
}

#[derive(Clone, Copy, PartialEq)]
pub enum TextField {
    Text,
    Formula,
    Title,
}

#[derive(Default)]
pub struct History {
    past: Vec<Change>,
    future: Vec<Change>,
    last: Option<EditSource>,
}

/// Only the part that differs, so that a long session on a large text stays small.
struct Change {
    at: usize,
    before: String,
    after: String,
}

impl Change {
    fn between(before: &str, after: &str) -> Self {
        let same = |(a, b): &(char, char)| a == b;
        let length = |(character, _): (char, char)| character.len_utf8();
        let at = before.chars().zip(after.chars()).take_while(same).map(length).sum();
        let (before, after) = (&before[at..], &after[at..]);
        let tail: usize =
            before.chars().rev().zip(after.chars().rev()).take_while(same).map(length).sum();
        let middle = |text: &str| text[..text.len() - tail].to_owned();
        Self { at, before: middle(before), after: middle(after) }
    }

    fn revert(&self, text: &str) -> String {
        [&text[..self.at], &self.before, &text[self.at + self.after.len()..]].concat()
    }
}

impl History {
    pub fn record(&mut self, before: &str, after: &str, source: EditSource) {
        let joins = match (self.last.replace(source), source) {
            (
                Some(EditSource::Typing { field: a, time: then }),
                EditSource::Typing { field: b, time },
            ) => a == b && time - then < TYPING_PAUSE,
            _ => false,
        };
        let change = match self.past.pop_if(|_| joins) {
            Some(earlier) => Change::between(&earlier.revert(before), after),
            None => Change::between(before, after),
        };
        self.past.push(change);
        self.future.clear();
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self, text: &str) -> Option<String> {
        self.last = None;
        shift(&mut self.past, &mut self.future, text)
    }

    pub fn redo(&mut self, text: &str) -> Option<String> {
        self.last = None;
        shift(&mut self.future, &mut self.past, text)
    }
}

fn shift(from: &mut Vec<Change>, to: &mut Vec<Change>, text: &str) -> Option<String> {
    let change = from.pop()?;
    let reverted = change.revert(text);
    to.push(Change { at: change.at, before: change.after, after: change.before });
    Some(reverted)
}
