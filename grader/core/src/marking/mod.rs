//! From sheets to mistakes and scores, written once per shape of answer.

mod align;
pub mod believed;
pub mod cells;
mod cycles;
mod earlier;
pub mod fields;
pub mod lr_belief;
pub mod machine;
mod marked;
pub mod matching;
pub mod rows;
mod score;
pub mod sets;
pub mod steps;
pub mod table;
pub mod verdicts;

pub use align::{Pairing, align};
pub use cycles::carry_within;
pub use earlier::{Belief, Earlier};
pub use marked::{Answered, Cause, Marked, Mistake};
pub use score::{Rubric, Scoring};

use crate::document::Sheet;
use crate::form::{Form, Picture, SparseTable};

/// A question that has been solved, once for the whole class.
pub trait Problem: Send + Sync {
    /// What to do, in a sentence or two. It names the input, method or goals.
    fn task(&self) -> String;

    /// A right answer, in the exercise's style. Handed in, it earns full marks.
    fn key(&self) -> Form;

    /// The same as [`key`](Self::key), from a kind whose key may be too large to build at once.
    fn sparse_key(&self) -> Option<SparseTable<'_>> {
        None
    }

    /// The form to fill in. It gives nothing away.
    fn blank(&self) -> Form {
        self.key().blank()
    }

    /// The key's automaton or trees.
    fn pictures(&self) -> Vec<Picture> {
        Vec::new()
    }

    /// Why the key is what it is, in sentences for a worked solution.
    fn reasons(&self) -> Vec<String>;

    /// Whether a sheet whose titles name no question answers this one. The sheets that are taken
    /// for one question are marked together, but for text and grids that do not fit beside
    /// sheets that do.
    fn fit(&self, sheet: &Sheet) -> Fit;

    /// Marks one answer. All its sheets come from one file, or are parts that complement each
    /// other. There is at least one.
    fn mark(&self, sheets: &[&Sheet], earlier: &Earlier) -> Marked;
}

/// How well a sheet's content suits a question.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    No,
    /// It reads as an answer of this kind.
    Content,
    /// It says that it is one, as a column `FOLLOW` or a line `FIRST(E) = ...` does. Such a sheet
    /// may answer several questions, whatever its titles.
    Labelled,
}
