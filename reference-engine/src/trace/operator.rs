//! The operator-precedence parser.

use super::{Action, Trace, TraceError};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::precedence::{Matrix, Relation};

/// An entry of the stack.
enum Entry {
    /// With the relation by which it was shifted.
    Terminal(TerminalId, Relation),
    /// Every nonterminal that derives the phrase. The parser skips unit productions, so it cannot
    /// say which one is meant. The first is the left side that it reduced to.
    Phrase(Vec<NonterminalId>),
}

impl Trace {
    /// The trace of the operator-precedence parser. A marker that opens the grammar's goal is the
    /// bottom of the stack, and no part of the input.
    ///
    /// The matrix alone lets some wrong inputs pass, so a handle that fits no right side is an error.
    ///
    /// ```
    /// use reference_engine::trace::{Action, Trace};
    /// use reference_engine::{grammar::Grammar, precedence::Matrix, sets::Sets};
    ///
    /// let grammar = Grammar::parse("E -> E + a | a")?;
    /// let matrix = Matrix::operator(&grammar, &Sets::new(&grammar));
    /// let a = grammar.symbol("a").and_then(|symbol| symbol.terminal()).unwrap();
    /// let trace = Trace::operator_precedence(&grammar, &matrix, &[a])?;
    /// assert_eq!(trace.steps()[1].action(), Action::Reduce(grammar.production(2).unwrap()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn operator_precedence(
        grammar: &Grammar,
        matrix: &Matrix,
        input: &[TerminalId],
    ) -> Result<Self, TraceError> {
        let mut trace =
            Self { input: [input, &[grammar.end_marker()]].concat(), steps: Vec::new() };
        let bottom = grammar.start_marker().unwrap_or(grammar.end_marker());
        let goal = grammar.right(grammar.goal());
        let opening = usize::from(grammar.start_marker().is_some());
        let goal = &goal[opening..goal.len() - usize::from(grammar.spells_end_marker())];
        let is_unmarked = opening == 0 && !grammar.spells_end_marker();
        let (mut stack, mut position) = (Vec::new(), 0);
        loop {
            let (next, is_at_end) = (trace.input[position], trace.is_at_end(position));
            let top = stack.iter().rev().find_map(|entry: &Entry| entry.symbol().terminal());
            let top = top.unwrap_or(bottom);
            let symbols: Vec<_> = stack.iter().map(Entry::symbol).collect();
            let start = [grammar.start().into()];
            let is_whole = fits(&stack, if is_unmarked { &start } else { goal });
            let action = match matrix.relations(top, next)[..] {
                _ if is_at_end && is_whole => Action::Accept,
                [Relation::Greater] => {
                    reduce(grammar, &mut stack).map_or(Action::Error, Action::Reduce)
                }
                [relation] if !is_at_end => {
                    stack.push(Entry::Terminal(next, relation));
                    Action::Shift(next)
                }
                [] | [_] => Action::Error,
                _ => {
                    let step = trace.steps.len() + 1;
                    return Err(TraceError::RelationConflict { step, top, next });
                }
            };
            trace.record(&symbols, &[], position, action)?;
            match action {
                Action::Shift(_) => position += 1,
                Action::Reduce(_) => {}
                _ => return Ok(trace),
            }
        }
    }
}

impl Entry {
    fn symbol(&self) -> Symbol {
        match self {
            Self::Terminal(terminal, _) => (*terminal).into(),
            Self::Phrase(lefts) => lefts[0].into(),
        }
    }
}

/// Replaces the topmost phrase, and gives the first production that fits it.
fn reduce(grammar: &Grammar, stack: &mut Vec<Entry>) -> Option<ProductionId> {
    let opens = |entry: &Entry| matches!(entry, Entry::Terminal(_, Relation::Less));
    let mut start = stack.iter().rposition(opens)?;
    if let [.., Entry::Phrase(_)] = stack[..start] {
        start -= 1;
    }
    let handle = stack.split_off(start);
    let fitting: Vec<_> =
        grammar.productions().filter(|&id| fits(&handle, grammar.right(id))).collect();
    let production = *fitting.first()?;
    let mut lefts: Vec<_> = fitting.iter().map(|&id| grammar.left(id)).collect();
    while let Some(unit) = grammar.productions().find(|&id| {
        matches!(grammar.right(id), [Symbol::Nonterminal(only)] if lefts.contains(only))
            && !lefts.contains(&grammar.left(id))
    }) {
        lefts.push(grammar.left(unit));
    }
    stack.push(Entry::Phrase(lefts));
    Some(production)
}

fn fits(entries: &[Entry], symbols: &[Symbol]) -> bool {
    entries.len() == symbols.len()
        && entries.iter().zip(symbols).all(|pair| match pair {
            (Entry::Terminal(one, _), Symbol::Terminal(other)) => one == other,
            (Entry::Phrase(lefts), Symbol::Nonterminal(wanted)) => lefts.contains(wanted),
            _ => false,
        })
}
