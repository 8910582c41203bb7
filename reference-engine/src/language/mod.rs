//! What a grammar derives, whatever its class: general parsing, trees and derivations, and
//! comparing and rewriting grammars.

mod ambiguity;
mod compare;
mod cyk;
mod decide;
mod earley;
mod factor;
mod grouping;
mod normal;
mod recursion;
mod rewrite;
mod rules;
mod samples;
mod sentences;
mod stratify;
mod syntax;
mod tree;
mod yields;

#[cfg(test)]
mod tests;
#[cfg(test)]
mod theory_tests;

pub use ambiguity::{Ambiguity, ambiguity};
pub use compare::{Comparison, Language, is_renaming, is_restatement};
pub use cyk::{Cyk, Split, outside_chomsky_form};
pub use earley::Parse;
pub use factor::{CommonStart, common_starts, left_factor};
pub use grouping::{Grouping, Misgrouping};
pub use normal::NormalForm;
pub use recursion::{LeftRecursion, left_recursion};
pub use rewrite::remove_left_recursion;
pub use syntax::{NoOperator, SyntaxTree};
pub use tree::{Node, Order, Tree};
pub use yields::Yields;
