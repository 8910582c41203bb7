//! LR item sets, automata, tables and conflicts.

mod belief;
mod closure;
mod conflicts;
mod items;
mod layout;
mod names;
mod solution;
mod statements;
mod states;
mod table;

pub use belief::AutomatonBelief;
pub use closure::{CLOSURE, SUCCESSOR};
pub use conflicts::CONFLICTS;
pub use solution::Solution;
pub use states::STATES;
pub use table::TABLE;
