//! The canonical answers to the scanning and parsing exercises of a compiler course.
//!
//! The engine does no I/O and knows nothing of students or points.
//!
//! # Vocabulary
//!
//! - A **nonterminal** is a symbol that stands on a left side. Every other symbol is a
//!   **terminal**. Both are ordered by first appearance; the **end marker** is the last terminal.
//! - A **production** is one alternative of a rule. Productions count from 1 as written. An added
//!   start production `S' -> S` is number 0.
//! - An **item** is a production with a dot in its right side.
//!
//! ```
//! use reference_engine::grammar::Grammar;
//! use reference_engine::sets::Sets;
//!
//! let grammar = Grammar::parse("S -> A b\nA -> a | ε")?;
//! let sets = Sets::new(&grammar);
//! let first = sets.first(grammar.start());
//! let names: Vec<_> = first.iter().map(|terminal| grammar.name(terminal)).collect();
//! assert_eq!(names, ["b", "a"]);
//! # Ok::<(), reference_engine::grammar::GrammarError>(())
//! ```
#![deny(missing_docs, clippy::print_stdout, clippy::print_stderr)]

pub mod grammar;

pub mod language;

mod limit;

pub mod ll;

pub mod lr;

pub mod precedence;

pub mod regular;

pub mod sets;

pub mod trace;

#[cfg(test)]
mod testing;

pub use limit::LimitExceeded;
