//! What a grammar derives, whatever its class: general parsing, trees and derivations, and
//! comparing and rewriting grammars.

mod compare;
mod cyk;
mod earley;
mod factor;
mod recursion;
mod rewrite;
mod rules;
mod samples;
mod sentences;
mod syntax;
mod tree;
mod yields;

#[cfg(test)]
mod tests;

pub use compare::{Comparison, Language, ambiguity, is_renaming, is_restatement};
pub use cyk::{Cyk, Split, outside_chomsky_form};
pub use earley::Parse;
pub use factor::{CommonStart, common_starts, left_factor};
pub use recursion::{LeftRecursion, left_recursion};
pub use rewrite::remove_left_recursion;
pub use syntax::{NoOperator, SyntaxTree};
pub use tree::{Node, Order, Tree};
pub use yields::Yields;
