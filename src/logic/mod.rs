//! HyperLTL: syntax trees, questions about models, and evaluation on states and on lassos.

pub mod arithmetic;
mod evaluate;
mod expr;
mod lasso;
mod monitor;
mod obligations;
mod print;
mod question;
pub mod safety;
#[cfg(test)]
mod tests;

pub use evaluate::{apply_binary, apply_unary};
pub use expr::{BinaryOp, ChainOp, Expr, Node, Quantifier, Slot, UnaryOp};
pub use lasso::JointLasso;
pub use monitor::{MOST_TEMPORAL_PARTS, Monitor};
pub use print::{Notation, print_expr, print_name, print_value, quote};
pub use question::{Question, Trace};
pub use safety::SafetyFormula;
