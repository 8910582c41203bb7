//! From blocks to mistakes and scores, written once per shape of answer.

mod align;
pub mod believed;
mod collected;
mod cycles;
mod earlier;
pub mod lr_belief;
pub mod machine;
mod marked;
mod marker;
pub mod matching;
pub mod repair;
mod score;
pub mod sets;
pub mod steps;
pub mod table;
pub mod verdicts;

pub use crate::layout::Fit;
pub use align::{Pairing, align};
pub use collected::{Collection, Collector, Criterion, Guide};
pub use cycles::carry_within;
pub use earlier::{Belief, Earlier, Standing, roots};
pub use marked::{Answered, Cause, Marked, Mistake};
pub use marker::{Fault, Judgement, Marker, Reading, Shown, Unread, Wording};
pub use score::{Penalties, Rubric, Scoring, Tally, Worth};

use crate::document::{Block, Used};
use crate::form::{Form, Picture, SparseTable};
use crate::notation::Notation;

/// A question that has been solved, once for the whole class.
pub trait Problem: Marks + Send + Sync {
    /// What to do, in a sentence or two. It names the input, method or goals.
    fn task(&self) -> String;

    /// What there is to choose from, in the order of its letters.
    fn options(&self) -> &[String] {
        &[]
    }

    /// For a kind whose answers a person may have to mark.
    fn guide(&self) -> Option<&Guide> {
        None
    }

    /// For a kind that asks for a grammar, which later questions may be about. An answer leaves
    /// the student's [`Notation`] as its belief.
    fn model_grammar(&self) -> Option<&Notation> {
        None
    }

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
}

/// A [`Marker`] without its types.
pub trait Marks {
    /// Whether a block whose titles name no question answers this one. The blocks that are taken
    /// for one question are marked together, but for text and grids that do not fit beside
    /// blocks that do.
    fn fit(&self, block: &Block) -> Fit;

    /// Marks one answer. All its blocks come from one file, or are parts that complement each
    /// other. There is at least one.
    fn mark(&self, blocks: &[&Block], earlier: &Earlier) -> Marked;

    /// For a kind that reads nothing, and takes all that stands under its heading or number.
    fn collector(&self) -> Option<&dyn Collector> {
        None
    }

    /// Reads and judges an answer without wording it, to see what it is.
    fn trial(&self, blocks: &[&Block], earlier: &Earlier) -> Trial {
        let marked = self.mark(blocks, earlier);
        let mut used = Used::default();
        used.claim_all(blocks.iter().flat_map(|block| block.filled()));
        Trial { answered: marked.answered, loss: earlier.loss_of(&marked.tally()).0, used }
    }
}

pub struct Trial {
    pub answered: Answered,
    /// The part of the points that is lost.
    pub loss: f64,
    pub used: Used,
}
