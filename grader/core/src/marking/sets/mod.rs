//! Answers that give a set of symbols for each nonterminal or production.

mod carry;
mod key;
mod reading;

pub use carry::{Claim, belief, carry};
pub use key::{Difference, GivenSets, KeyRow, SetKey, Subject};
