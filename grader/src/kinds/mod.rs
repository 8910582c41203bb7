//! The kinds of question. Each solves itself, reads one entry and explains one fact; the shapes
//! in `marking` do the rest.

pub mod classes;

mod keys;

mod sentences;

mod setting;

mod verdicts;

pub use keys::{Keys, Refusal, nearest};
pub use setting::{Prefer, Setting};

use crate::marking::Problem;

pub type Solved = Result<Box<dyn Problem>, Refusal>;

pub struct Kind {
    pub name: &'static str,
    /// The keys that a question may have beside the common ones.
    pub keys: &'static [&'static str],
    /// What students call such an answer in a file name or heading, beside `name`. Case, blanks
    /// and punctuation do not count.
    pub aliases: &'static [&'static str],
    pub solve: fn(&Setting) -> Solved,
}

/// In the order of marking: an answer can be carried into those below it.
pub const KINDS: &[&Kind] = &[
    // Sets.

    // Tables over fixed rows.

    // LR automata, then their tables.

    // Traces.

    // Derivations and grammars.
    &verdicts::CLASSIFY,
    &verdicts::ACCEPTS,
    // Scanning.
];
