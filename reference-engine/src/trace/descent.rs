//! The recursive-descent parser, over BNF or EBNF.

use super::{Action, Trace, TraceError};
use crate::grammar::{Grammar, Group, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::ll::Table;
use crate::sets::Sets;

/// How many choices may be made between two steps. Only EBNF brackets choose without a step.
const MOST_SILENT_CHOICES: usize = 10_000;

enum Task {
    Parse(Symbol),
    /// Picks an alternative, once the procedure or the brackets have been entered.
    Choose(NonterminalId),
    Return(NonterminalId),
}

impl Trace {
    /// The calls, returns and matches of a recursive-descent parser with a procedure for each
    /// written nonterminal.
    ///
    /// It behaves as such parsers are written by hand: `{ }` and `[ ]` are entered whenever the next
    /// token can begin them, and on a token that the table has no entry for, a procedure still takes
    /// its only alternative or one that derives ε. The error then shows at the next match or choice.
    ///
    /// ```
    /// use reference_engine::grammar::{Grammar, Options};
    /// use reference_engine::trace::{Action, Trace};
    /// use reference_engine::{ll::Table, sets::Sets};
    ///
    /// let grammar = Grammar::parse_with("S -> { a }", &Options::default().ebnf(true))?;
    /// let (start, a) = (grammar.start(), grammar.terminals().next().unwrap());
    /// let trace = Trace::descent(&grammar, &Table::new(&grammar, &Sets::new(&grammar)), &[a])?;
    /// let actions: Vec<_> = trace.steps().iter().map(|step| step.action()).collect();
    /// assert_eq!(actions[..3], [Action::Enter(start), Action::Match(a), Action::Exit(start)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn descent(
        grammar: &Grammar,
        table: &Table,
        input: &[TerminalId],
    ) -> Result<Self, TraceError> {
        let sets = Sets::new(grammar);
        let mut trace = Self::begin(grammar, input);
        let mut tasks = vec![Task::Parse(grammar.start().into())];
        let (mut calls, mut position) = (Vec::new(), 0);
        // What was chosen since the last match and is still being parsed, with the tasks below it.
        let mut open: Vec<(ProductionId, usize)> = Vec::new();
        let mut silent_choices = 0;
        while let Some(task) = tasks.pop() {
            open.truncate(open.partition_point(|&(_, below)| below <= tasks.len()));
            let next = trace.input[position];
            let action = match task {
                Task::Parse(Symbol::Nonterminal(inner)) => {
                    let is_procedure = grammar.group(inner).is_none();
                    tasks.extend(is_procedure.then_some(Task::Return(inner)));
                    tasks.push(Task::Choose(inner));
                    if !is_procedure {
                        continue;
                    }
                    Action::Enter(inner)
                }
                Task::Parse(symbol) if symbol != next.into() => Action::Error,
                Task::Parse(_) if trace.is_at_end(position) => continue,
                Task::Parse(_) => Action::Match(next),
                Task::Return(left) => Action::Exit(left),
                Task::Choose(left) => match choices(grammar, &sets, table, left, next)[..] {
                    [] => Action::Error,
                    [production] if open.iter().any(|entry| entry.0 == production) => {
                        return Err(TraceError::Endless { production, next });
                    }
                    [_] if silent_choices == MOST_SILENT_CHOICES => {
                        let limit =
                            crate::LimitExceeded::new(MOST_SILENT_CHOICES, "choices in a row");
                        return Err(TraceError::TooLong(limit));
                    }
                    [production] => {
                        silent_choices += 1;
                        open.push((production, tasks.len()));
                        tasks.extend(
                            grammar.right(production).iter().rev().copied().map(Task::Parse),
                        );
                        continue;
                    }
                    ref several => {
                        let actions = several.iter().copied().map(Action::Predict).collect();
                        let step = trace.steps.len() + 1;
                        return Err(TraceError::Conflict { step, next, actions });
                    }
                },
            };
            trace.record(&calls, &[], position, action)?;
            silent_choices = 0;
            match action {
                Action::Enter(inner) => calls.push(inner.into()),
                Action::Exit(_) => calls.truncate(calls.len() - 1),
                Action::Match(_) => {
                    position += 1;
                    open.clear();
                }
                _ => return Ok(trace),
            }
        }
        let last = if trace.is_at_end(position) { Action::Accept } else { Action::Error };
        trace.record(&calls, &[], position, last)?;
        Ok(trace)
    }
}

fn choices(
    grammar: &Grammar,
    sets: &Sets,
    table: &Table,
    left: NonterminalId,
    next: TerminalId,
) -> Vec<ProductionId> {
    let alternatives = grammar.alternatives(left);
    let mut choices = table.entries(left, next).to_vec();
    let may_be_skipped = matches!(grammar.group(left), Some(Group::Repetition | Group::Option));
    if may_be_skipped && choices.len() > 1 {
        let begins = |id: &ProductionId| sets.first_of(grammar.right(*id)).contains(next);
        choices.retain(begins);
    }
    if choices.is_empty() {
        let vanishing = alternatives.iter().filter(|&&id| sets.all_nullable(grammar.right(id)));
        let shortest = vanishing.min_by_key(|&&id| grammar.right(id).len());
        choices.extend(shortest.or(alternatives.first().filter(|_| alternatives.len() == 1)));
    }
    choices
}
