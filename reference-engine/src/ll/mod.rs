//! Top-down parsing with lookahead.

mod lookahead;

mod table;

pub use lookahead::{Conflict, StrongTable, conflict};
pub use table::Table;
