//! Why a text is no grammar.

/// A fault in a grammar's text. Its `Display` gives the cause and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct GrammarError {
    line: usize,
    cause: String,
}

impl GrammarError {
    pub(crate) fn new(line: usize, cause: impl Into<String>) -> Self {
        let cause = cause.into();
        Self { line, cause }
    }

    /// The line of the text, from 1.
    pub fn line(&self) -> usize {
        self.line
    }
}
