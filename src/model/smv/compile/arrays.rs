//! Whole arrays. What is done to one is done to each of its elements.

use super::compiler::{Compiler, mismatch};
use super::domain::Sort;
use super::names::{ArrayId, TimeFrame, Typed};
use super::program::{Fault, TermId};
use crate::base::{Span, bail};
use crate::model::smv::syntax::SmvResult;

impl Compiler<'_> {
    /// The array with these indices, whose elements `element` makes from each place and index.
    fn array(
        &mut self,
        indices: Vec<i64>,
        span: Span,
        element: &mut dyn FnMut(&mut Self, usize, i64) -> SmvResult<Typed>,
    ) -> SmvResult<Typed> {
        self.tolerate("an array is used whole");
        let mut elements = Vec::new();
        for (place, index) in indices.into_iter().enumerate() {
            let value = self.deeper(span, |it| element(it, place, index))?;
            elements.push((index, self.shared(value)));
        }
        let sort = Sort::Array(self.names.arrays.add(elements.into()));
        Ok(Typed::scalar(self.program.constant(0), sort))
    }

    fn indices(&self, array: ArrayId) -> Vec<i64> {
        self.names.arrays[array].iter().map(|element| element.0).collect()
    }

    pub fn named_array(&mut self, name: &str, span: Span, frame: TimeFrame) -> SmvResult<Typed> {
        let indices = self.names.indices[name].iter().copied().collect();
        self.array(indices, span, &mut |it, _, at| {
            it.named_value(&format!("{name}[{at}]"), span, frame)
        })
    }

    /// An array of the shape of `like`, with `value` all through it.
    pub fn filled(&mut self, like: Typed, value: Typed, span: Span) -> SmvResult<Typed> {
        let Sort::Array(id) = like.sort else { return Ok(value) };
        let elements = self.names.arrays[id].clone();
        self.array(self.indices(id), span, &mut |it, place, _| match value.sort {
            Sort::Array(_) => Ok(value),
            _ => it.filled(elements[place].1, value, span),
        })
    }

    /// The elements of `other`, which must have the indices of `array`.
    pub fn elements_like(&self, array: ArrayId, other: Typed, span: Span) -> SmvResult<Vec<Typed>> {
        let Sort::Array(id) = other.sort else {
            return Err(mismatch(span, Sort::Array(array), other.sort));
        };
        if self.indices(id) != self.indices(array) {
            bail!(span, "the two arrays have different indices");
        }
        Ok(self.names.arrays[id].iter().map(|element| element.1).collect())
    }

    /// The elements of two arrays, side by side. `span` is that of the second.
    pub fn paired(&self, first: ArrayId, second: Typed, span: Span) -> SmvResult<Vec<[Typed; 2]>> {
        let pairs = self.names.arrays[first].iter().zip(self.elements_like(first, second, span)?);
        Ok(pairs.map(|(first, second)| [first.1, second]).collect())
    }

    /// As [`Self::choice`], where the first arm's value is the array `like`.
    pub fn array_choice(
        &mut self,
        like: ArrayId,
        arms: &[(TermId, Typed, Span)],
        span: Span,
        fault: Fault,
    ) -> SmvResult<Typed> {
        let mut rows = Vec::new();
        for &(guard, value, span) in arms {
            rows.push((self.program.share(guard), self.elements_like(like, value, span)?, span));
        }
        self.array(self.indices(like), span, &mut |it, place, _| {
            let arms = Vec::from_iter(rows.iter().map(|row| (row.0, row.1[place], row.2)));
            it.choice(&arms, span, fault)
        })
    }
}
