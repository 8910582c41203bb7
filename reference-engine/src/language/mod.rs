//! What a grammar derives, whatever its class: general parsing, trees and derivations.

mod cyk;
mod earley;
mod recursion;
mod tree;
mod yields;

#[cfg(test)]
mod tests;

pub use cyk::{Cyk, Split, outside_chomsky_form};
pub use earley::Parse;
pub use recursion::{LeftRecursion, left_recursion};
pub use tree::{Node, Order, Tree};
pub use yields::Yields;
