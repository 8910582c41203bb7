//! The top-down parser that backtracks.

use super::{Action, Trace, TraceError};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::language::left_recursion;

/// A prediction that can still be made another way.
struct Choice<'a> {
    stack: Vec<Symbol>,
    position: usize,
    untried: &'a [ProductionId],
}

impl Trace {
    /// The trace of the parser that tries alternatives in the order in which they are written.
    ///
    /// A mismatch is one [`Action::Backtrack`], however many predictions it undoes. The mismatch
    /// that leaves nothing to try is the error. A left-recursive grammar has no such trace.
    ///
    /// ```
    /// use reference_engine::grammar::Grammar;
    /// use reference_engine::trace::{Action, Trace};
    ///
    /// let grammar = Grammar::parse("S -> a b | a")?;
    /// let trace = Trace::backtracking(&grammar, &[grammar.terminals().next().unwrap()])?;
    /// assert_eq!(trace.steps()[2].action(), Action::Backtrack);
    /// assert!(trace.accepts());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn backtracking(grammar: &Grammar, input: &[TerminalId]) -> Result<Self, TraceError> {
        if let Some(cycle) = left_recursion(grammar) {
            return Err(TraceError::LeftRecursive(cycle));
        }
        let mut trace = Self::begin(grammar, input);
        let (mut stack, mut position) = (vec![Symbol::from(grammar.start())], 0);
        let mut choices: Vec<Choice> = Vec::new();
        // The alternatives that a backtrack has come back to.
        let mut resumed = None;
        loop {
            let action = match stack.last() {
                Some(&Symbol::Nonterminal(top)) => {
                    let alternatives = resumed.take().unwrap_or(grammar.alternatives(top));
                    alternatives.split_first().map(|(&first, untried)| {
                        if !untried.is_empty() {
                            choices.push(Choice { stack: stack.clone(), position, untried });
                        }
                        Action::Predict(first)
                    })
                }
                _ => trace.compare(grammar, &stack, position),
            };
            let failure = if choices.is_empty() { Action::Error } else { Action::Backtrack };
            let action = action.unwrap_or(failure);
            trace.record(&stack, &[], position, action)?;
            stack.pop();
            match action {
                Action::Predict(production) => stack.extend(grammar.right(production).iter().rev()),
                Action::Match(_) => position += 1,
                Action::Backtrack => {
                    let choice = choices.pop().expect("with no choice left it is an error");
                    (stack, position) = (choice.stack, choice.position);
                    resumed = Some(choice.untried);
                }
                _ => return Ok(trace),
            }
        }
    }
}
