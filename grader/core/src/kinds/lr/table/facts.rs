//! A student's entries as facts to compare with the key's.

use reference_engine::grammar::{Grammar, Symbol};

use super::answer::{Act, Answer, Given};
use super::key::{ACCEPT, Key, SENSELESS, is_lr0, reduction};
use crate::kinds::lr::heading::Heading;
use crate::kinds::lr::solution::Solution;
use crate::marking::matching::{Fact, StateGraph, Value};
use crate::notation::Written;

/// The entries under one numbering of the productions, without those that are optional or stand
/// under no symbol.
pub struct Facts {
    /// By how much the student's production numbers are above the key's.
    pub offset: isize,
    pub cells: StateGraph,
    /// By state, each fact with the index of its entry.
    sources: Vec<Vec<(Fact, usize)>>,
    /// By state, whether it is the optional one after the end marker.
    pub is_after_end: Vec<bool>,
}

impl Facts {
    pub fn new(answer: &Answer, solution: &Solution, key: &Key, offset: isize) -> Self {
        let (grammar, end) = (solution.grammar(), solution.grammar().end_marker());
        let value = |given: &Given| value(solution, &given.act, offset);
        let goal = Symbol::from(grammar.left(grammar.goal()));
        let mut is_after_end = after_end(answer, grammar, |given| value(given) == ACCEPT);
        let after_goal = after_goal(answer, goal).filter(|_| !key.shown.contains(&goal));
        after_goal.into_iter().for_each(|state| is_after_end[state] = true);

        let facts = |given: &Given| {
            let only = |column: usize| column..column + 1;
            let (columns, value) = match (answer.heading(given), value(given)) {
                (&Heading::Symbol(symbol), value)
                    if symbol == goal
                        && (value == ACCEPT || Some(value) == after_goal.map(Value::Target)) =>
                {
                    (0..0, value)
                }
                // Below a second start production, LR(0) reduces by the goal on every token.
                (&Heading::Symbol(Symbol::Terminal(token)), ACCEPT)
                    if token != end
                        && is_lr0(solution)
                        && after_goal.is_some()
                        && given.act != Act::Accept =>
                {
                    (0..0, ACCEPT)
                }
                (&Heading::Symbol(symbol), Value::Target(to))
                    if symbol == end.into() && is_after_end[to] =>
                {
                    (only(end.index()), ACCEPT)
                }
                (&Heading::Symbol(symbol), value) => (only(solution.column(symbol)), value),
                (Heading::Epsilon, value) => (only(solution.epsilon_column()), value),
                (Heading::Action, ACCEPT) => (only(end.index()), ACCEPT),
                (Heading::Action, value) if matches!(given.act, Act::Reduce(_)) => {
                    (0..grammar.terminals().len(), value)
                }
                _ => (0..0, SENSELESS),
            };
            columns
                .map(move |column| Fact { column, value })
                .filter(|&it| !key.is_optional(solution, it))
        };
        let row = |(entries, &is_optional): (&Vec<Given>, &bool)| -> Vec<_> {
            let entries = entries.iter().enumerate().filter(|_| !is_optional);
            entries.flat_map(|(index, given)| facts(given).map(move |fact| (fact, index))).collect()
        };
        let sources: Vec<_> = answer.entries.iter().zip(&is_after_end).map(row).collect();
        let cells = sources.iter().map(|row| row.iter().map(|source| source.0).collect());
        Self { offset, cells: StateGraph::new(cells.collect()), sources, is_after_end }
    }

    /// The index of the entry that a fact was read from.
    pub fn source(&self, state: usize, fact: Fact) -> Option<usize> {
        self.sources[state].iter().find(|source| source.0 == fact).map(|source| source.1)
    }
}

fn value(solution: &Solution, act: &Act, offset: isize) -> Value {
    let production = match act {
        Act::To(target) => return Value::Target(*target),
        Act::Accept => return ACCEPT,
        Act::Reduce(Some(Written::Production(production))) => Some(*production),
        Act::Reduce(Some(Written::Number(number))) => {
            solution.notation.numbered_production(*number, offset)
        }
        _ => None,
    };
    production.map_or(SENSELESS, |production| reduction(solution.grammar(), production))
}

/// By state, whether the end marker is shifted into it only to accept there.
fn after_end(answer: &Answer, grammar: &Grammar, accepts: impl Fn(&Given) -> bool) -> Vec<bool> {
    let mut is_after_end = vec![false; answer.entries.len()];
    for target in answer.targets_on(grammar.end_marker().into()) {
        let entries = &answer.entries[target];
        is_after_end[target] =
            entries.iter().all(&accepts) && (!entries.is_empty() || grammar.spells_end_marker());
    }
    // A wrong shift into the state that accepts is no shift of the end marker.
    if let Some(&start @ Symbol::Nonterminal(_)) = grammar.right(grammar.goal()).last()
        && !grammar.spells_end_marker()
    {
        answer.targets_on(start).for_each(|target| is_after_end[target] = false);
    }
    is_after_end
}

/// Some tables reduce by the goal too, and accept in a state after a goto on its left side.
fn after_goal(answer: &Answer, goal: Symbol) -> Option<usize> {
    let target = answer.targets_on(goal).next()?;
    let into = answer.entries.iter().flatten().filter(|given| given.act == Act::To(target));
    let only_accepts = answer.entries[target]
        .iter()
        .all(|given| matches!(given.act, Act::Accept | Act::Reduce(Some(Written::Number(0)))));
    (only_accepts && into.count() == 1).then_some(target)
}
