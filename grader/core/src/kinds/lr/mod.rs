//! LR item sets, automata, tables and conflicts.

mod belief;
mod closure;
mod conflicts;
mod entries;
mod heading;
mod items;
mod names;
mod prose;
mod solution;
mod states;
mod table;

pub use belief::AutomatonBelief;
pub use closure::{CLOSURE, SUCCESSOR};
pub use conflicts::CONFLICTS;
pub use solution::Solution;
pub use states::STATES;
pub use table::TABLE;
