//! Blocks to a matrix, records, statements or fields.
//!
//! A kind says what its names and values look like, and never sees how a file was laid out. Each
//! view claims the cells that it understood.

pub mod fields;
pub mod grid;
pub mod machine;
pub mod matrix;
pub mod records;
pub mod rows;
mod sentences;
pub mod statements;
pub mod typed;
pub mod verdicts;

/// How well a block's content suits a question.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    No,
    /// It reads as an answer of this kind.
    Content,
    /// It says that it is one, as a column `FOLLOW` or a line `FIRST(E) = ...` does. Such a block
    /// may answer several questions, whatever its titles.
    Labelled,
}
