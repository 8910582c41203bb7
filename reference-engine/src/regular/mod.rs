//! Regular languages: expressions, finite automata and scanners.
//!
//! An input symbol is a `char`. A symbol with a longer name, such as `digit`, gets a private
//! character from the [`Syntax`], which also reads and writes expressions.
//!
//! ```
//! use reference_engine::regular::{Automaton, Syntax};
//!
//! let nfa = Automaton::from_regex(&Syntax::default().parse("(a|b)*abb")?);
//! let (dfa, _subsets) = nfa.determinize()?;
//! assert_eq!([nfa.states(), dfa.states(), dfa.minimize()?.states()], [11, 5, 4]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod automaton;
mod charset;
mod eliminate;
mod limits;
mod linear;
mod minimize;
mod parse;
mod regex;
mod scanner;
mod subsets;
mod syntax;
mod thompson;
mod write;

#[cfg(test)]
mod tests;
#[cfg(test)]
mod theory_tests;

pub use automaton::{Automaton, Move};
pub use charset::CharSet;
pub use linear::NotRegular;
pub use parse::RegexError;
pub use regex::Regex;
pub use scanner::{Lexeme, ScanError, Scanner, TokenDifference};
pub use syntax::{Dot, Syntax};
pub use thompson::{Construct, Departure, Fragment, Thompson};
