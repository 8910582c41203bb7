//! The table-driven LL(1) parser.

use super::{Action, Trace, TraceError};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::ll::Table;

impl Trace {
    /// The trace of the LL(1) parser.
    ///
    /// ```
    /// use reference_engine::trace::{Action, Trace};
    /// use reference_engine::{grammar::Grammar, ll::Table, sets::Sets};
    ///
    /// let grammar = Grammar::parse("S -> a S | ε")?;
    /// let a = grammar.terminals().next().unwrap();
    /// let trace = Trace::ll1(&grammar, &Table::new(&grammar, &Sets::new(&grammar)), &[a])?;
    /// assert_eq!(trace.steps()[1].action(), Action::Match(a));
    /// assert!(trace.accepts());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ll1(grammar: &Grammar, table: &Table, input: &[TerminalId]) -> Result<Self, TraceError> {
        let mut trace = Self::begin(grammar, input);
        let (mut stack, mut position) = (vec![Symbol::from(grammar.start())], 0);
        loop {
            let next = trace.input[position];
            let action = match stack.last() {
                Some(&Symbol::Nonterminal(top)) => match table.entries(top, next) {
                    [] => Action::Error,
                    &[only] => Action::Predict(only),
                    several => {
                        let actions = several.iter().copied().map(Action::Predict).collect();
                        let step = trace.steps.len() + 1;
                        return Err(TraceError::Conflict { step, next, actions });
                    }
                },
                _ => trace.compare(grammar, &stack, position).unwrap_or(Action::Error),
            };
            (trace.record(&stack, &[], position, action))
                .map_err(|error| trace.loop_or(error, |step| step.symbols.last().copied()))?;
            stack.pop();
            match action {
                Action::Predict(production) => stack.extend(grammar.right(production).iter().rev()),
                Action::Match(_) => position += 1,
                _ => return Ok(trace),
            }
        }
    }

    /// What a top-down parser does with a terminal on top, or nothing left. `None` is a mismatch.
    pub(super) fn compare(
        &self,
        grammar: &Grammar,
        stack: &[Symbol],
        position: usize,
    ) -> Option<Action> {
        let next = self.input[position];
        match self.is_at_end(position) {
            true => (stack.is_empty() || stack == [grammar.end_marker().into()])
                .then_some(Action::Accept),
            false => (stack.last() == Some(&next.into())).then_some(Action::Match(next)),
        }
    }
}
