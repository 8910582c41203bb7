//! Cell text to symbols, productions, items and actions, and back.

mod notes;
mod style;

pub use notes::Notes;
pub use style::{Book, Style};
