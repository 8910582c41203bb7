//! Individual exercises: grammars made to order, a variant of an exercise for each student, and
//! finding each student's own again.

mod assigned;
mod copied;
mod dealing;
mod dice;
mod edits;
mod inputs;
mod order;
mod original;
mod parts;
mod patterns;
mod sense;
mod sketch;
mod wishes;

pub use assigned::{Assigned, folder_for, head};
pub use copied::KeyIndex;
pub use dealing::{Dealt, Model};
pub use order::Order;
pub use wishes::{Span, Wish};
