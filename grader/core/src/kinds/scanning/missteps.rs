//! What may go wrong in the subset construction.

use reference_engine::regular::CharSet;

/// A step of the construction that went wrong at one of the answer's states.
pub struct Misstep {
    pub state: usize,
    pub label: Option<usize>,
    pub step: Step,
    pub expected: String,
}

pub enum Step {
    /// The language is right, and the state that this string leads to has another set.
    Name {
        string: String,
        is_written: bool,
        /// The state from whose wrong set this one was rightly worked out.
        follows_from: Option<usize>,
    },
    Start,
    Move(CharSet),
    Finality,
}
