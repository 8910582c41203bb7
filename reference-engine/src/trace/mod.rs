//! What each parser does with an input, step by step.
//!
//! A rejected input gives a trace that ends in [`Action::Error`]. A parser that cannot go on for
//! another reason gives a [`TraceError`].

mod backtrack;
mod descent;
mod error;
mod lr;
mod operator;
mod predictive;
mod shift_reduce;

#[cfg(test)]
mod tests;

use crate::LimitExceeded;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::StateId;

pub use error::TraceError;

/// The longest trace.
const MOST_STEPS: usize = 2_000;

/// What a parser does in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Action {
    /// Replaces the nonterminal on top by a right side.
    Predict(ProductionId),
    /// Takes this terminal off both the stack and the input.
    Match(TerminalId),
    /// Undoes the latest prediction that has an alternative left.
    Backtrack,
    /// Moves this terminal from the input to the stack.
    Shift(TerminalId),
    /// Replaces the handle by a left side.
    Reduce(ProductionId),
    /// Calls a nonterminal's procedure.
    Enter(NonterminalId),
    /// Returns from a nonterminal's procedure.
    Exit(NonterminalId),
    /// Ends the trace of a sentence.
    Accept,
    /// Ends the trace of any other input.
    Error,
}

/// Where a parser stands, and what it is about to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    symbols: Vec<Symbol>,
    states: Vec<StateId>,
    position: usize,
    action: Action,
}

/// A whole run of a parser. Its last step accepts or is an error.
///
/// Every constructor takes the input without markers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trace {
    input: Vec<TerminalId>,
    steps: Vec<Step>,
}

impl Step {
    /// The symbols on the stack, top last, without a marker at the bottom. Top-down they are what
    /// is still to be matched, and in recursive descent the procedures that are running.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The states on an LR parser's stack, top last. Other parsers have none.
    pub fn states(&self) -> &[StateId] {
        &self.states
    }

    /// The index of the next token in [`Trace::input`].
    pub fn position(&self) -> usize {
        self.position
    }

    /// What the parser does from here.
    pub fn action(&self) -> Action {
        self.action
    }
}

impl Trace {
    /// The tokens as the parser meets them: the start marker if it reads one, and the end marker
    /// last. That one is never consumed, even where the grammar spells it.
    pub fn input(&self) -> &[TerminalId] {
        &self.input
    }

    /// The steps, in order.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Whether the input was accepted.
    pub fn accepts(&self) -> bool {
        self.steps.last().is_some_and(|step| step.action == Action::Accept)
    }

    fn begin(grammar: &Grammar, input: &[TerminalId]) -> Self {
        let tokens = grammar.start_marker().into_iter().chain(input.iter().copied());
        Self { input: tokens.chain([grammar.end_marker()]).collect(), steps: Vec::new() }
    }

    fn is_at_end(&self, position: usize) -> bool {
        position + 1 == self.input.len()
    }

    fn record(
        &mut self,
        symbols: &[Symbol],
        states: &[StateId],
        position: usize,
        action: Action,
    ) -> Result<(), TraceError> {
        if self.steps.len() == MOST_STEPS {
            return Err(TraceError::TooLong(LimitExceeded::new(MOST_STEPS, "steps")));
        }
        let (symbols, states) = (symbols.to_vec(), states.to_vec());
        self.steps.push(Step { symbols, states, position, action });
        Ok(())
    }

    /// Tells a loop from a long trace. A parser that decides by `top` and the next token loops if
    /// it meets both again, with the same stack or without having uncovered what lay below.
    fn loop_or<T: PartialEq>(&self, error: TraceError, top: impl Fn(&Step) -> T) -> TraceError {
        let looping = self.steps.iter().enumerate().find_map(|(at, step)| {
            let (Action::Predict(production) | Action::Reduce(production)) = step.action else {
                return None;
            };
            let later = self.steps[at + 1..].iter().take_while(|to| to.position == step.position);
            let mut higher = later.clone().take_while(|to| to.symbols.len() > step.symbols.len());
            let repeats =
                later.clone().any(|to| to == step) || higher.any(|to| top(to) == top(step));
            repeats.then(|| TraceError::Endless { production, next: self.input[step.position] })
        });
        looping.unwrap_or(error)
    }
}
