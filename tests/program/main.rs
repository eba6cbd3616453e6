//! Tests of the `lockstep` program and the public library, from outside.
#![cfg(not(target_arch = "wasm32"))]

mod checking;
mod converting;
mod errors;
mod frozen;
mod limits;
mod manual;
mod marking;
mod other_programs;
mod scratch;
