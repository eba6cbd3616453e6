//! Numbers for values, so that searches compare and store values as plain words.

use crate::base::{Interner, indices};
use crate::model::kripke::Value;

indices! { pub struct ValueCode; }

impl ValueCode {
    pub const TRUE: Self = Self(1);
}

/// Equal values get equal codes.
pub struct ValueCodes(Interner<ValueCode, Value>);

impl ValueCodes {
    pub fn new() -> Self {
        Self(Interner::starting_with([false, true].map(Value::Bool)))
    }

    #[inline]
    pub fn code(&mut self, value: Value) -> ValueCode {
        match value {
            Value::Bool(truth) => ValueCode(truth.into()),
            _ => self.0.intern(value),
        }
    }

    pub fn value(&self, code: ValueCode) -> Value {
        self.0[code].clone()
    }
}
