//! The table-driven LR parser.

use super::{Action, Trace, TraceError};
use crate::grammar::{Grammar, TerminalId};
use crate::lr::{self, Table};

impl Trace {
    /// The trace of the LR parser. A reduction and its goto are one step.
    ///
    /// ```
    /// use reference_engine::lr::{Method, Table};
    /// use reference_engine::{grammar::Grammar, trace::Trace};
    ///
    /// let grammar = Grammar::parse("S -> S a | a")?;
    /// let a = grammar.terminals().next().unwrap();
    /// let trace = Trace::lr(&grammar, &Table::new(&grammar, Method::Slr)?, &[a, a])?;
    /// let depths: Vec<_> = trace.steps().iter().map(|step| step.states().len()).collect();
    /// assert_eq!(depths, [1, 2, 2, 3, 2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn lr(grammar: &Grammar, table: &Table, input: &[TerminalId]) -> Result<Self, TraceError> {
        let mut trace = Self::begin(grammar, input);
        let (mut symbols, mut states, mut position) =
            (Vec::new(), vec![table.automaton().start()], 0);
        loop {
            let next = trace.input[position];
            let plain = |action: &lr::Action| match *action {
                lr::Action::Shift(_) => Action::Shift(next),
                lr::Action::Reduce(production) => Action::Reduce(production),
                lr::Action::Accept => Action::Accept,
            };
            let action = match &table.actions(states[symbols.len()], next)[..] {
                [] => Action::Error,
                [lr::Action::Shift(_)] if trace.is_at_end(position) => Action::Error,
                [only] => plain(only),
                several => {
                    let (step, actions) =
                        (trace.steps.len() + 1, several.iter().map(plain).collect());
                    return Err(TraceError::Conflict { step, next, actions });
                }
            };
            (trace.record(&symbols, &states, position, action))
                .map_err(|error| trace.loop_or(error, |step| step.states.last().copied()))?;
            let pushed = match action {
                Action::Shift(_) => {
                    position += 1;
                    next.into()
                }
                Action::Reduce(production) => {
                    symbols.truncate(symbols.len() - grammar.right(production).len());
                    states.truncate(symbols.len() + 1);
                    grammar.left(production).into()
                }
                _ => return Ok(trace),
            };
            let target = table.automaton().successor(states[symbols.len()], pushed);
            states.push(
                target.expect("the uncovered state holds the item that the action came from"),
            );
            symbols.push(pushed);
        }
    }
}
