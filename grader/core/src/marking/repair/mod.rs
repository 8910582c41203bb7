//! Near misses: a shortest repair, of at most two edits, for an automaton, a regex or a grammar
//! that has the wrong language.
//!
//! This follows the edit distance of Alur and others, "Automated Grading of DFA Constructions"
//! (IJCAI 2013). [`automaton`], [`regex`] and [`grammar`] say what one edit is, and share one
//! search. Each gives `None` for an answer that is right already, or is no near miss:
//!
//! - A repair has at most one edit for every four of the size, which is the smaller of the
//!   answer's and the key's.
//! - An answer that accepts everything is never repaired. Nor is an automaton or a regex that
//!   accepts nothing; a grammar does that once a single `ε` is forgotten.
//! - Nor is a regex or automaton that is right but for further tries beside it.
//! - A repaired answer holds no `∅` and nothing unreachable.
//!
//! Each takes a test, `is_fit`, for the other properties that were asked for. Among the shortest
//! repairs, one that passes it is preferred.

mod automata;
mod bits;
mod grammars;
mod hedges;
mod masks;
mod recogniser;
mod regexes;
mod search;
mod signs;

#[cfg(test)]
mod tests;

pub use automata::{AutomatonEdit, Determinism, Transition, automaton};
pub use grammars::{GrammarEdit, grammar};
pub use hedges::{copy_into, started_in};
pub use regexes::{RegexEdit, RepairedRegex, regex};
pub use search::most_edits;

/// The fewest edits that give an answer the right language.
#[derive(Clone, Debug)]
pub struct Repair<Edit, Answer> {
    /// One or two. Each is one finding.
    pub edits: Vec<Edit>,
    pub repaired: Answer,
}
