//! Every list of words and signs, by concept, and the one matcher for them.
//!
//! The words are English, Chinese, Spanish, Portuguese, German, French and Russian. All functions
//! take cleaned text, and none knows the grammar: a caller asks first whether the text is one of
//! the exercise's symbols.

pub mod automata;
pub mod choices;
pub mod columns;
pub mod entries;
pub mod fields;
pub mod latex;
pub mod lr;
pub mod markup;
pub mod outline;
pub mod parts;
pub mod sets;
pub mod signs;
pub mod states;
pub mod steps;
pub mod verbs;
pub mod verdicts;
mod words;

pub use words::Words;
