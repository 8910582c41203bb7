//! The kinds of question. Each solves itself, reads one entry and explains one fact; the shapes
//! in `marking` do the rest.

mod choice;

pub mod classes;

mod derivations;

mod keys;

mod prose;

mod rewrite;

mod lr;

mod secrets;
mod sentences;

mod scanning;
mod sets;

mod setting;

mod tables;

mod trees;

mod traces;

mod verdicts;

mod written;

pub use choice::letter;
pub use keys::{Keys, Refusal, unknown};
pub use scanning::with_lexemes;
pub use secrets::ANSWER_KEYS;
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
    // Answers in words.
    &choice::CHOICE,
    &written::SHORT,
    &written::WRITTEN,
    // Sets.
    &sets::NULLABLE,
    &sets::FIRST,
    &sets::FOLLOW,
    &sets::PREDICT,
    &sets::LEADING,
    &sets::TRAILING,
    &sets::DISJOINTNESS,
    // Tables over fixed rows.
    &tables::LL1_TABLE,
    &tables::LLK_TABLE,
    &tables::OPM,
    &tables::SIMPLE_PRECEDENCE,
    &tables::WEAK_PRECEDENCE,
    &tables::PRECEDENCE_FUNCTIONS,
    &tables::CYK,
    // LR automata, then their tables.
    &lr::CLOSURE,
    &lr::SUCCESSOR,
    &lr::STATES,
    &lr::TABLE,
    &lr::CONFLICTS,
    // Traces.
    &traces::LL1,
    &traces::LR,
    &traces::OPERATOR,
    &traces::SHIFT_REDUCE,
    &traces::BACKTRACK,
    &traces::DESCENT,
    // Derivations and grammars.
    &verdicts::CLASSIFY,
    &verdicts::ACCEPTS,
    &derivations::DERIVATION,
    &derivations::HANDLES,
    &derivations::AMBIGUITY,
    &trees::PARSE_TREE,
    &trees::AST,
    &rewrite::REWRITE,
    &rewrite::GRAMMAR,
    // Scanning.
    &scanning::TOKENS,
    &scanning::SCANNER,
    &scanning::REGEX,
    &scanning::NFA,
    &scanning::DFA,
    &scanning::EXAMPLE,
];
