//! Items, the characteristic automaton (CFSM) and the action and goto tables of LR parsing.
//!
//! A parser accepts on the end marker only, and never shifts it. So where the goal spells the
//! marker out, as in `S -> E $`, the state that holds `S -> E . $` accepts and none comes after it.

mod automaton;
mod item;
mod lalr;
mod resolve;
mod state;
mod table;

#[cfg(test)]
mod tests;

pub use automaton::Automaton;
pub use item::{Item, ItemSet};
pub use resolve::{Claim, Preference, Ruling, resolve};
pub use state::StateId;
pub use table::{Action, Conflict, Table};

/// How the states are built, and on which tokens a complete item reduces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Method {
    /// LR(0) states, which reduce on every token.
    Lr0,
    /// LR(0) states, which reduce on FOLLOW of the left side. Unreachable productions add nothing.
    Slr,
    /// LR(0) states, with the lookaheads of all the LR(1) states that have the same core.
    Lalr,
    /// Knuth's canonical LR(1) states.
    Lr1,
}

impl Method {
    /// Whether its items carry lookaheads.
    pub fn has_lookaheads(self) -> bool {
        matches!(self, Self::Lalr | Self::Lr1)
    }
}

impl std::fmt::Display for Method {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Lr0 => "LR(0)",
            Self::Slr => "SLR",
            Self::Lalr => "LALR(1)",
            Self::Lr1 => "LR(1)",
        })
    }
}
