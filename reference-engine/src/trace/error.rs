//! Why there is no trace.

use super::Action;
use crate::LimitExceeded;
use crate::grammar::{ProductionId, TerminalId};
use crate::language::LeftRecursion;

/// What keeps a parser from reaching either acceptance or an error step.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TraceError {
    /// The table leaves a choice.
    #[error("step {step} meets a conflict")]
    Conflict {
        /// The number of the step, from 1.
        step: usize,
        /// The next token.
        next: TerminalId,
        /// What the table offers.
        actions: Vec<Action>,
    },
    /// Two terminals stand in several precedence relations.
    #[error("step {step} meets a conflict of precedence relations")]
    RelationConflict {
        /// The number of the step, from 1.
        step: usize,
        /// The topmost terminal on the stack.
        top: TerminalId,
        /// The next token.
        next: TerminalId,
    },
    /// The parser applies a production again and again without reading a token.
    #[error("the trace would never end")]
    Endless {
        /// One production of the loop.
        production: ProductionId,
        /// The token that is never read.
        next: TerminalId,
    },
    /// A parser that backtracks would go round this cycle for ever.
    #[error("the grammar is left-recursive")]
    LeftRecursive(LeftRecursion),
    /// The trace is longer than anyone would write.
    #[error("the trace takes {0}")]
    TooLong(#[from] LimitExceeded),
}
