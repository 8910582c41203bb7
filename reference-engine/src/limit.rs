//! The error of everything that can explode.

/// Work was given up at a named limit. Limits count steps or sizes, never time.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("more than {limit} {unit}")]
pub struct LimitExceeded {
    limit: usize,
    unit: &'static str,
}

impl LimitExceeded {
    /// `unit` says what was counted, in the plural: "DFA states".
    pub(crate) fn new(limit: usize, unit: &'static str) -> Self {
        Self { limit, unit }
    }
}
