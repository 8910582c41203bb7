//! Shift-reduce parses that use no table. They are read off a parse tree, so any grammar has them.

use super::{Action, Trace, TraceError};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::language::{Order, Parse, Tree};

impl Trace {
    /// A shift-reduce parse. An ambiguous grammar may have others.
    ///
    /// The trace of an input that is no sentence shifts all that could still begin one, and stops.
    ///
    /// ```
    /// use reference_engine::grammar::Grammar;
    /// use reference_engine::trace::{Action, Trace};
    ///
    /// let grammar = Grammar::parse("S -> a S a | a")?;
    /// let a = grammar.terminals().next().unwrap();
    /// let trace = Trace::shift_reduce(&grammar, &[a, a, a])?;
    /// assert_eq!(trace.steps()[2].action(), Action::Reduce(grammar.production(2).unwrap()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn shift_reduce(grammar: &Grammar, input: &[TerminalId]) -> Result<Self, TraceError> {
        let mut trace = Self::begin(grammar, input);
        let parse = Parse::new(grammar, &trace.form(grammar, &[], 0))?;
        let stop = parse.viable_length().min(trace.input.len() - 1);
        if let Some(trace) = trace.run(grammar, &[], 0, stop, parse.accepts())? {
            return Ok(trace);
        }
        trace.record(&[], &[], 0, Action::Error)?;
        Ok(trace)
    }

    /// A shift-reduce parse that starts with this stack and next token, and gets as far as this
    /// one: to acceptance, or to the token that is in error. `None` at a dead end.
    ///
    /// ```
    /// use reference_engine::{grammar::Grammar, trace::Trace};
    ///
    /// let grammar = Grammar::parse("S -> a S a | a")?;
    /// let a = grammar.terminals().next().unwrap();
    /// let trace = Trace::shift_reduce(&grammar, &[a, a, a])?;
    /// assert!(trace.resumed(&grammar, &[a.into()], 1)?.is_some());
    /// assert!(trace.resumed(&grammar, &[grammar.start().into()], 1)?.is_none());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resumed(
        &self,
        grammar: &Grammar,
        stack: &[Symbol],
        position: usize,
    ) -> Result<Option<Self>, TraceError> {
        let stop = self.steps.last().map_or(0, |last| last.position);
        match position < self.input.len() {
            true => self.run(grammar, stack, position, stop, self.accepts()),
            false => Ok(None),
        }
    }

    /// The stack and the unread input, as the general parser takes them.
    fn form(&self, grammar: &Grammar, stack: &[Symbol], position: usize) -> Vec<Symbol> {
        let end = self.input.len() - usize::from(!grammar.spells_end_marker());
        let unread = self.input[position..end].iter().map(|&token| token.into());
        stack.iter().copied().chain(unread).collect()
    }

    fn run(
        &self,
        grammar: &Grammar,
        stack: &[Symbol],
        mut position: usize,
        stop: usize,
        accepts: bool,
    ) -> Result<Option<Self>, TraceError> {
        let mut reductions = Vec::new();
        if accepts || position < stop {
            let mut form = self.form(grammar, stack, position);
            if !accepts {
                form.truncate(stack.len() + stop - position);
                let parse = Parse::after_stack(grammar, &form, stack.len())?;
                form.extend(parse.completion());
            }
            let Some(tree) = Parse::after_stack(grammar, &form, stack.len())?.tree()? else {
                return Ok(None);
            };
            reductions = pending_reductions(grammar, &tree);
        }
        let mut trace = Self { input: self.input.clone(), steps: Vec::new() };
        let (mut leaves, mut stack) = (stack.len(), stack.to_vec());
        loop {
            let action = match reductions.last() {
                _ if !accepts && position >= stop => Action::Error,
                Some(&(production, end)) if end == leaves => Action::Reduce(production),
                _ if trace.is_at_end(position) => Action::Accept,
                _ => Action::Shift(trace.input[position]),
            };
            trace.record(&stack, &[], position, action)?;
            match action {
                Action::Shift(token) => {
                    stack.push(token.into());
                    (position, leaves) = (position + 1, leaves + 1);
                }
                Action::Reduce(production) => {
                    reductions.pop();
                    stack.truncate(stack.len() - grammar.right(production).len());
                    stack.push(grammar.left(production).into());
                }
                _ => return Ok(Some(trace)),
            }
        }
    }
}

/// Each reduction with the number of leaves up to its end, the first one last. A goal that only
/// wraps the real start symbol, as `S' -> S` and `S -> E $` do, is accepted and not reduced.
fn pending_reductions(grammar: &Grammar, tree: &Tree) -> Vec<(ProductionId, usize)> {
    let goal = grammar.goal();
    let wraps =
        grammar.spells_end_marker() || matches!(grammar.right(goal), [Symbol::Nonterminal(_)]);
    let nodes = tree.expansions(Order::Rightmost).into_iter();
    let reductions = nodes.filter_map(|node| Some((node.production()?, node.span().end)));
    reductions.filter(|&(production, _)| !(wraps && production == goal)).collect()
}
