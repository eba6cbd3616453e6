//! HyperLTL: the tree of a formula, its printing, its truth in one moment and along lassos, and a
//! monitor for safety bodies. A `Question` ties a formula to its models, and is what every
//! technique and every checker starts from. Read `expr.rs` first, and then `question.rs`.

pub mod arithmetic;
mod codes;
mod evaluate;
mod expr;
mod lasso;
mod monitor;
mod observation;
mod print;
mod question;

pub use codes::{ValueCode, ValueCodes};
pub use evaluate::{apply_binary, apply_unary};
pub use expr::{BinaryOp, ChainOp, Expr, Node, Quantifier, Slot, UnaryOp};
pub use lasso::JointLasso;
pub use monitor::{Monitor, MonitorState, PredicateId, SafetyFormula};
pub use observation::Observations;
pub use print::{Notation, print_expr, print_name, print_value, print_variable, quote};
pub use question::{Question, Timing, Trace};
