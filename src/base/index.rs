//! Indices with a type of their own, so that the compiler refuses one table's index in another.
//!
//! The crates for this cannot take a plain `u32` as an index, which a model's states are.

use std::{fmt::Debug, hash::Hash, marker::PhantomData, ops};

pub trait Idx: Copy + Ord + Hash + Debug + 'static {
    /// Panics past 32 bits. The memory budget ends every search long before that.
    fn new(index: usize) -> Self;

    fn index(self) -> usize;
}

impl Idx for u32 {
    #[inline(always)]
    fn new(index: usize) -> Self {
        index.try_into().expect("an index fits 32 bits")
    }

    #[inline(always)]
    fn index(self) -> usize {
        self as usize
    }
}

/// Declares types that implement [`Idx`]: `indices! { pub struct PairId; }`.
macro_rules! indices {
    ($($(#[$attribute:meta])* $visibility:vis struct $name:ident;)*) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name($visibility u32);

        impl $crate::base::Idx for $name {
            #[inline(always)]
            fn new(index: usize) -> Self {
                Self($crate::base::Idx::new(index))
            }

            #[inline(always)]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}
pub(crate) use indices;

/// A vector that only an `I` can index.
#[derive(Clone, Debug, PartialEq)]
pub struct IndexVec<I, T>(Vec<T>, PhantomData<I>);

impl<I: Idx, T> IndexVec<I, T> {
    /// Appends an item, and returns its index.
    #[inline]
    pub fn add(&mut self, item: T) -> I {
        self.0.push(item);
        I::new(self.0.len() - 1)
    }

    /// The item at `index`. If the vector is too short, it grows by default items.
    #[inline]
    pub fn grow_to(&mut self, index: I) -> &mut T
    where
        T: Default,
    {
        if self.0.len() <= index.index() {
            self.0.resize_with(index.index() + 1, T::default);
        }
        &mut self[index]
    }

    pub fn indices(&self) -> impl DoubleEndedIterator<Item = I> + use<I, T> {
        (0..self.0.len()).map(I::new)
    }
}

impl<I, T> Default for IndexVec<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for IndexVec<I, T> {
    fn from(items: Vec<T>) -> Self {
        Self(items, PhantomData)
    }
}

impl<I, T> FromIterator<T> for IndexVec<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<I: Idx, T> ops::Index<I> for IndexVec<I, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: I) -> &T {
        &self.0[index.index()]
    }
}

impl<I: Idx, T> ops::IndexMut<I> for IndexVec<I, T> {
    #[inline(always)]
    fn index_mut(&mut self, index: I) -> &mut T {
        &mut self.0[index.index()]
    }
}

impl<I, T> ops::Deref for IndexVec<I, T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<I, T> ops::DerefMut for IndexVec<I, T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}
