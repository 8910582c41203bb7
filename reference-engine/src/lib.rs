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
//! - The **goal** is the production whose completion accepts: the added one, or the grammar's own.
//! - A **form** is a string of symbols that the start symbol derives. A **sentence** is a form of
//!   terminals only.
//! - An **item** is a production with a dot in its right side. A **state** of an LR automaton is a
//!   set of items. States count from 0, which is the start state.
//! - A **conflict** is a cell of a table that has several entries. It is data, not an error.
//!
//! # Promises
//!
//! - The same input gives the same output, in the same order, on every computer.
//! - Searches and automata that can explode stop at a limit on steps or size, with
//!   [`LimitExceeded`] or an answer that says how far they got.
//! - An id, and whatever was built from a grammar, belongs to that grammar. Used with another, it
//!   gives nonsense or panics, as does an index that is out of range.
//! - Enums that the theory closes, such as [`grammar::Symbol`] and [`lr::Action`], will not grow.
//!   The others are `#[non_exhaustive]`. The wording of errors may change.
//!
//! # Example
//!
//! Start from a [`grammar::Grammar`] or, for scanning, a [`regular::Syntax`].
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
#![deny(missing_docs, missing_debug_implementations, unnameable_types)]
#![deny(clippy::print_stdout, clippy::print_stderr)]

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

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

pub use limit::LimitExceeded;
