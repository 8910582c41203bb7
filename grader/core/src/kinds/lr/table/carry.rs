//! Follow-through: the table as it would be if the student's FOLLOW sets and item sets were true.

use std::collections::BTreeSet;

use reference_engine::grammar::{Symbol, TerminalSet};
use reference_engine::lr::{Item, Method, resolve};
use reference_engine::sets;

use super::key::{ACCEPT, Key, reduced, reduction};
use crate::kinds::lr::belief::{AutomatonBelief, BelievedState};
use crate::kinds::lr::names::Naming;
use crate::kinds::lr::solution::Solution;
use crate::marking::believed::Believed;
use crate::marking::matching::{Comparison, Difference, Fact, StateGraph, Value, match_states};
use crate::marking::{Belief, Cause, Earlier};

/// The student's table, matched to the reworked one.
pub struct Reworked<'a> {
    naming: Naming<'a>,
    premises: Premises<'a>,
    to_reworked: Vec<Option<usize>>,
    /// The facts that the reworked table does not have either.
    unfounded: BTreeSet<(usize, Fact)>,
    /// The cells that lack something of the reworked table.
    lacking: BTreeSet<(usize, usize)>,
}

/// The earlier answers that differ from their keys.
struct Premises<'a> {
    solution: &'a Solution,
    follow: Option<Believed<'a>>,
    automaton: Option<Belief<'a, AutomatonBelief>>,
}

impl<'a> Reworked<'a> {
    /// `None` if no earlier answer would change the table.
    pub fn new(naming: Naming<'a>, key: &Key, earlier: &Earlier<'a>) -> Option<Self> {
        let premises = Premises::gather(naming.solution, earlier)?;
        let (table, student) = (premises.table(key), naming.student);
        let mut to_reworked = naming.comparison.to_key.clone();
        if let Some(belief) = &premises.automaton {
            let theirs = &belief.value.numbering.names;
            let by_name = naming.names.states.iter();
            to_reworked = by_name.map(|own| theirs.iter().position(|it| *it == own.name)).collect();
            let mistakes = student.mistakes(&table, &to_reworked);
            let found = (mistakes > 0).then(|| match_states(student, &table));
            if let Some(found) = found.filter(|found| found.mistakes < mistakes) {
                to_reworked = found.to_key;
            }
        }
        let comparison = Comparison::new(student, &table, to_reworked);
        let (mut unfounded, mut lacking) = (BTreeSet::new(), BTreeSet::new());
        for &Difference { key, column, given, expected, .. } in &comparison.differences {
            let Some(state) = key else { continue };
            unfounded.extend(given.map(|value| (state, Fact { column, value })));
            lacking.extend(expected.map(|_| (state, column)));
        }
        Some(Self { naming, premises, to_reworked: comparison.to_key, unfounded, lacking })
    }

    /// The key's state for each row, by way of the item sets, if the table was matched otherwise.
    pub fn match_of_item_sets(&self) -> Option<Vec<Option<usize>>> {
        let theirs = &self.premises.automaton.as_ref()?.value.numbering.to_key;
        let to_key: Vec<_> = self.to_reworked.iter().map(|&state| theirs[state?]).collect();
        (to_key != self.naming.comparison.to_key).then_some(to_key)
    }

    /// The cause of the first cell, if each has one.
    pub fn cause_of_all(&self, cells: &[Difference]) -> Option<Cause> {
        cells.iter().map(|cell| self.cause(cell)).reduce(|first, next| next.and(first))?
    }

    /// The earlier mistake that a cell follows from, if it agrees with the reworked table.
    fn cause(&self, cell: &Difference) -> Option<Cause> {
        let Some(own) = cell.own else {
            let belief = self.premises.automaton.as_ref()?;
            return belief.value.never_reached.get(&cell.key?).map(|&index| belief.cause(index));
        };
        let (state, column) = (self.to_reworked[own]?, cell.column);
        let agrees = match cell.given {
            Some(value) => !self.unfounded.contains(&(state, Fact { column, value })),
            None => !self.lacking.contains(&(state, column)),
        };
        if !agrees || self.naming.student.facts(own).is_empty() {
            return None;
        }
        let symbol = self.premises.solution.symbols.get(column).copied();
        self.follow_cause(cell, symbol).or_else(|| {
            let is_transition = matches!(cell.given.or(cell.expected), Some(Value::Target(_)));
            let target = match cell.given {
                Some(Value::Target(target)) => self.to_reworked[target],
                _ => None,
            };
            self.state_cause(state, symbol.filter(|_| is_transition))
                .or_else(|| self.state_cause(target?, None))
        })
    }

    /// Two rows for one state are carried if the item sets had two states for it.
    pub fn cause_of_copy(&self, own: usize) -> Option<Cause> {
        let copy = self.to_reworked[own]?;
        let original = self.to_reworked[self.naming.comparison.original(own)]?;
        let cause = self.state_cause(copy, None).or_else(|| self.state_cause(original, None));
        cause.filter(|_| copy != original && !self.naming.student.facts(own).is_empty())
    }

    fn follow_cause(&self, cell: &Difference, symbol: Option<Symbol>) -> Option<Cause> {
        let (follow, terminal) = (self.premises.follow.as_ref()?, symbol?.terminal()?);
        let grammar = self.premises.solution.grammar();
        let productions = [cell.given, cell.expected].into_iter().flatten();
        let productions = productions.filter_map(|value| reduced(grammar, value));
        let mut facts = productions.map(|id| sets::Fact::Follow(grammar.left(id), terminal));
        facts.find_map(|fact| follow.cause(fact))
    }

    /// The mistake in an item set that bears most on this symbol, or on its reductions.
    fn state_cause(&self, state: usize, symbol: Option<Symbol>) -> Option<Cause> {
        let belief = self.premises.automaton.as_ref()?;
        let mistakes = belief.value.states[state].mistakes.iter();
        mistakes.min_by_key(|mistake| mistake.1 != symbol).map(|mistake| belief.cause(mistake.0))
    }
}

impl<'a> Premises<'a> {
    fn gather(solution: &'a Solution, earlier: &Earlier<'a>) -> Option<Self> {
        let method = solution.method;
        let follow =
            (method == Method::Slr).then(|| Believed::up_to_follow(solution.theory(), earlier));
        let follow = follow.filter(|believed| !believed.deviations.is_empty());
        let theirs = |belief: &Belief<AutomatonBelief>| belief.value.numbering.method;
        let automata = earlier.all::<AutomatonBelief>().filter(|belief| {
            belief.is_trusted && (theirs(belief) == Method::Lr1) == (method == Method::Lr1)
        });
        let automaton = automata
            .min_by_key(|belief| theirs(belief).has_lookaheads() != method.has_lookaheads());
        (follow.is_some() || automaton.is_some()).then_some(Self { solution, follow, automaton })
    }

    fn table(&self, key: &Key) -> StateGraph {
        let solution = self.solution;
        let mut rows: Vec<_> = match &self.automaton {
            Some(belief) => {
                let states = belief.value.states.iter().zip(&belief.value.numbering.to_key);
                states.map(|(state, &key)| self.row(state, key)).collect()
            }
            None => {
                let state = |key| BelievedState {
                    items: solution.items(key).iter().map(|it| (it.0, it.1.clone())).collect(),
                    transitions: solution.transitions(key).collect(),
                    mistakes: Vec::new(),
                };
                (0..solution.state_count()).map(|key| self.row(&state(key), Some(key))).collect()
            }
        };
        rows.iter_mut().for_each(|row| row.retain(|&fact| !key.is_optional(solution, fact)));
        StateGraph::new(rows)
    }

    fn row(&self, state: &BelievedState, key: Option<usize>) -> Vec<Fact> {
        let (solution, grammar) = (self.solution, self.solution.grammar());
        let transition = |&(symbol, to): &(Symbol, usize)| Fact {
            column: solution.column(symbol),
            value: Value::Target(to),
        };
        let mut facts: Vec<_> = state.transitions.iter().map(transition).collect();
        let complete =
            state.items.iter().filter(|it| it.0.accepts(grammar) || it.0.next(grammar).is_none());
        let complete: Vec<_> =
            complete.map(|(&item, own)| (item, self.reduces_on(item, own, key))).collect();
        for terminal in
            grammar.terminals().filter(|&it| complete.iter().any(|on| on.1.contains(it)))
        {
            let shifts =
                |item: &Item| item.next(grammar) == Some(terminal.into()) && !item.accepts(grammar);
            let reducing = complete.iter().filter(|on| on.1.contains(terminal)).map(|on| on.0);
            let items = state.items.keys().copied().filter(shifts).chain(reducing);
            let column = terminal.index();
            for claim in resolve(grammar, terminal, items, solution.preference) {
                let value = match claim.item.accepts(grammar) {
                    true => ACCEPT,
                    false => reduction(grammar, claim.item.production()),
                };
                match (shifts(&claim.item), claim.overruled) {
                    (false, None) => facts.push(Fact { column, value }),
                    (true, Some(_)) => {
                        facts.retain(|it| {
                            it.column != column || matches!(it.value, Value::Plain(_))
                        });
                    }
                    _ => {}
                }
            }
        }
        facts
    }

    /// LR(0) item sets that go into an LALR table get the true lookaheads.
    fn reduces_on(&self, item: Item, own: &TerminalSet, key: Option<usize>) -> TerminalSet {
        let (solution, grammar) = (self.solution, self.solution.grammar());
        let has_own =
            self.automaton.as_ref().is_some_and(|it| it.value.numbering.method.has_lookaheads());
        let mut on = grammar.terminal_set();
        for terminal in grammar.terminals() {
            let fact = sets::Fact::Follow(grammar.left(item.production()), terminal);
            let reduces = match (solution.method, &self.follow) {
                _ if item.accepts(grammar) => terminal == grammar.end_marker(),
                (Method::Lr0, _) => true,
                (Method::Slr, Some(follow)) => follow.holds(fact),
                (Method::Slr, None) => solution.theory().required.holds(fact),
                _ if has_own => own.contains(terminal),
                _ => key
                    .and_then(|key| solution.items(key).get(item))
                    .is_some_and(|it| it.contains(terminal)),
            };
            if reduces {
                on.insert(terminal);
            }
        }
        on
    }
}
