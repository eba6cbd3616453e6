//! How the program ends.

/// Scripts rely on these numbers.
#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    Success = 0,
    Violated = 1,
    BadInput = 2,
    Unknown = 3,
    InternalError = 4,
}

/// The error has been printed by the time that it is returned.
pub type Exit<T> = Result<T, Status>;
