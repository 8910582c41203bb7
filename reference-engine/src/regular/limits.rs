//! The limits of this module. They are always on, since students write the input.

use crate::LimitExceeded;

/// Of brackets in a regex's text, and of operators in its tree.
pub(super) const MOST_NESTING: usize = 100;
/// Symbols and operators of a regex, with its counts and definitions written out.
pub(super) const MOST_REGEX_PARTS: usize = 20_000;
/// Of an automaton that is built from a grammar or by the subset construction.
pub(super) const MOST_STATES: usize = 20_000;
/// Of one construction, comparison or scan. A step looks at one state or one move.
const MOST_STEPS: usize = 10_000_000;

#[derive(Default)]
pub(super) struct Budget(usize);

impl Budget {
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), LimitExceeded> {
        self.0 = self.0.saturating_add(steps);
        within(self.0, MOST_STEPS, "steps")
    }
}

pub(super) fn within(count: usize, limit: usize, unit: &'static str) -> Result<(), LimitExceeded> {
    if count > limit { Err(LimitExceeded::new(limit, unit)) } else { Ok(()) }
}
