//! Why a state has the items and transitions that it does, in the student's names.

use reference_engine::grammar::Symbol;
use reference_engine::lr::{Item, Method};

use super::LrStates;
use super::answer::{Answer, Edge};
use super::judge::Slip;
use super::matched::{self, Key, Matched};
use crate::form::Position;
use crate::kinds::lr::belief::Items;
use crate::kinds::lr::names::Naming;
use crate::kinds::lr::solution::{abridged, capitalised};
use crate::marking::Wording;
use crate::marking::matching::{Difference, Value};
use crate::results::Misconception;

/// What an automaton gives for a state.
const ITEM_SET: &str = "item set";

pub struct Explainer<'a> {
    problem: &'a LrStates,
    key: &'a Key,
    answer: &'a Answer,
    matched: &'a Matched,
    naming: Naming<'a>,
}

impl<'a> Explainer<'a> {
    pub fn new(problem: &'a LrStates, answer: &'a Answer, matched: &'a Matched) -> Self {
        let naming = matched.naming(problem, answer);
        Self { problem, key: problem.facts(), answer, matched, naming }
    }

    pub fn explain(&self, slip: Slip) -> Wording {
        match slip {
            Slip::Difference(at) => self.difference(&self.matched.comparison.differences[at]),
            Slip::Copy(own) => self.copy(own),
            Slip::Line { state, index } => self.answer.states[state].listing.lines[index].wording(),
        }
    }

    fn copy(&self, own: usize) -> Wording {
        let items = |own: usize| &self.answer.states[own].listing.items;
        let (copy, original) = (items(own), items(self.matched.comparison.original(own)));
        let has_other_lookaheads = copy != original && copy.keys().eq(original.keys());
        let unmerged = has_other_lookaheads.then(|| self.naming.explain_unmerged(own));
        unmerged.flatten().unwrap_or_else(|| self.naming.explain_copy(own, ITEM_SET))
    }

    fn difference(&self, found: &Difference) -> Wording {
        let mut wording = match self.key.item(found.column) {
            Some(item) => self.item(found, item),
            None => self.transition(found),
        };
        wording.position = self.position(found);
        let heading = found.own.map(|own| self.answer.names.states[own].location.clone());
        wording.location = wording.location.or(heading);
        let dead_end = found.own.filter(|_| found.given.is_none());
        let dead_end = dead_end.and_then(|own| self.naming.tell_of_dead_end(own, ITEM_SET));
        if dead_end.is_some()
            || found.own.is_none_or(|own| self.matched.graph.facts(own).is_empty())
        {
            let merge = self.naming.tell_of_merge(found.own, found.key);
            wording.misconception = merge.is_some().then_some(Misconception::LalrForLr1);
            let state = self.naming.state(found.own, found.key);
            let absence =
                merge.or(dead_end).unwrap_or(format!("Your automaton has nothing for {state}."));
            wording.hint = format!(
                "{absence} Every symbol after a dot leads to a state: which items has this one?"
            );
            wording.explanation = format!("{absence} {}", wording.explanation);
        }
        wording
    }

    fn position(&self, found: &Difference) -> Option<Position> {
        let (solution, key) = (&self.problem.solution, found.key?);
        let items =
            || solution.items(key).iter().map(|item| item.0).take(self.key.items[key].len());
        let (row, column) = match self.key.item(found.column) {
            Some(item) => (items().position(|other| other == item)?, 1),
            None => {
                let symbol = *solution.symbols.get(found.column)?;
                let beside =
                    |on: Symbol| items().position(|it| it.next(solution.grammar()) == Some(on));
                let mut alone = solution.transitions(key).filter(|to| beside(to.0).is_none());
                let below =
                    || Some(self.key.items[key].len() + alone.position(|to| to.0 == symbol)?);
                (beside(symbol).or_else(below)?, 2)
            }
        };
        Some(Position { row: self.key.first_rows[key] + row, column })
    }

    fn item(&self, found: &Difference, item: Item) -> Wording {
        let (solution, none) = (&self.problem.solution, Items::new());
        let own = found.own.filter(|_| found.given.is_some());
        let given = own.and_then(|own| {
            self.matched.items[own].get(&item).zip(self.answer.states[own].listing.line_of(item))
        });
        let right = found.key.map_or(&none, |key| &self.key.items[key]);
        let place = self.naming.state(found.own, found.key);
        let mut wording =
            self.problem.closure().wording(&place, right, item, given, self.origin(found, item));
        let is_merged = |(key, given): (usize, (&_, _))| {
            let is_twin_absent = |&twin: &usize| self.matched.comparison.from_key[twin].is_none();
            right.contains_key(&item)
                && solution.merged_lookaheads(key, item) == *given.0
                && solution.twins(key).iter().any(is_twin_absent)
        };
        let follow =
            || solution.theory().required.follow(solution.grammar().left(item.production()));
        if solution.method == Method::Lr1 && found.key.zip(given).is_some_and(is_merged) {
            wording.misconception = Some(Misconception::LalrForLr1);
        } else if found.expected.is_some()
            && given.is_some_and(|given| given.0 == follow())
            && self.uses_follow_throughout()
        {
            wording.misconception = Some(Misconception::SlrForLalr);
        } else if given.is_none() && !item.is_kernel(solution.grammar()) && self.has_kernels_alone()
        {
            wording.misconception = Some(Misconception::ClosureOmitted);
        }
        wording
    }

    fn has_kernels_alone(&self) -> bool {
        self.problem.closure().is_kernel_alone(self.matched.items.iter().flat_map(Items::keys))
    }

    fn uses_follow_throughout(&self) -> bool {
        let (solution, grammar) = (&self.problem.solution, self.problem.solution.grammar());
        let mut complete = self
            .matched
            .items
            .iter()
            .flatten()
            .filter(|it| it.0.next(grammar).is_none() && !it.0.accepts(grammar));
        complete.all(|(item, own)| {
            own == solution.theory().required.follow(grammar.left(item.production()))
        })
    }

    /// Where a kernel item comes from, or why it cannot be there.
    fn origin(&self, found: &Difference, item: Item) -> Option<String> {
        let (solution, closure) = (&self.problem.solution, self.problem.closure());
        let notation = &solution.notation;
        let Some(key) = found.key else {
            return Some(
                "That state matches no item set that the automaton reaches from its start.".into(),
            );
        };
        if !item.is_kernel(solution.grammar()) {
            return None;
        }
        let is_right = self.key.items[key].contains_key(&item);
        let Some(&(from, on)) = self.key.sources[key].first() else {
            return Some(format!(
                "The start state is the closure of {} alone.",
                solution.kernel_text(0)
            ));
        };
        let (name, source) = (notation.name(on), self.naming.key_state(from));
        Some(match closure.unmoved(item) {
            Some((earlier, _)) if is_right => {
                let sources = self.key.sources[key].iter().map(|source| source.0);
                let cited = |from: usize| {
                    let lookaheads = solution.items(from).get(earlier)?;
                    Some(format!(
                        "[{}] in {}",
                        closure.text(earlier, lookaheads),
                        self.naming.key_state(from)
                    ))
                };
                let count = if solution.method == Method::Lalr { usize::MAX } else { 1 };
                let sources = abridged(sources.take(count).filter_map(cited));
                format!("It comes from {sources}, by moving the dot over {name}.")
            }
            Some((earlier, over)) if over == on => format!(
                "It would come from {} by moving the dot over {name}, but that does not belong in {source}.",
                notation.cited_item(earlier)
            ),
            _ => format!(
                "That state is entered on {name}, so each of its kernel items has the dot just after {name}."
            ),
        })
    }

    fn edge(&self, found: &Difference) -> Option<&Edge> {
        let is_it = |edge: &&Edge| {
            let fact = matched::edge(&self.problem.solution, edge.symbol, edge.target);
            fact.column == found.column && Some(fact.value) == found.given
        };
        self.answer.states[found.own?].edges.iter().find(is_it)
    }

    fn transition(&self, found: &Difference) -> Wording {
        let (solution, naming) = (&self.problem.solution, self.naming);
        let (state, name) =
            (naming.state(found.own, found.key), solution.column_name(found.column));
        let (edge, symbol) = (self.edge(found), solution.symbols.get(found.column).copied());
        let right = found
            .key
            .zip(symbol)
            .and_then(|(key, on)| solution.automaton().successor(solution.id(key), on));
        let right = right.map(|to| to.index());
        let mut misconception = None;
        let why = right.and_then(|to| {
            let item = self.problem.closure().unmoved(solution.kernel(to).iter().next()?.0)?.0;
            Some(format!(
                "{} holds {}, so {name} leads to {}, with {}.",
                capitalised(&state),
                solution.notation.cited_item(item),
                naming.key_state(to),
                solution.kernel_text(to)
            ))
        });
        let dead_end = edge.and_then(|edge| naming.tell_of_undefined(edge.target, ITEM_SET));
        let why_not = edge.and_then(|edge| Some(match (symbol, right, found.key) {
            (None, ..) if edge.is_on_epsilon => {
                misconception = Some(Misconception::EpsilonAsSymbol);
                format!(
                    "{name} is no symbol, so {state} has no transition on it. An item with an \
                     empty right side is complete where closure adds it."
                )
            }
            (None, ..) => format!("A complete item has no symbol after its dot, so it leads nowhere from {state}."),
            (_, Some(to), _) => {
                misconception = (naming.merged_into(to) == Some(edge.target)).then_some(Misconception::LalrForLr1);
                naming.why_not_target(edge.target)?
            }
            (_, _, None) => format!("Your {state} matches no item set that the automaton reaches from its start."),
            (_, _, Some(key)) => format!(
                "{} has no transition on {name}: it is the closure of {}, and no item in it moves its dot over {name}.",
                capitalised(&state),
                solution.kernel_text(key)
            ),
        }));
        let what = match edge {
            Some(_) => {
                let cause = dead_end.as_ref().map(|cause| format!(" {cause}")).unwrap_or_default();
                format!("The transition from {state} on {name} is not right.{cause}")
            }
            None => format!("{} lacks a transition.", capitalised(&state)),
        };
        let expected = if let Some(Value::Target(to)) = found.expected { Some(to) } else { None };
        Wording {
            column: Some(name.to_owned()),
            location: edge.map(|edge| edge.location.clone()),
            given: edge.map(|edge| naming.label(edge.target).to_owned()),
            expected: expected.map(|to| {
                self.matched.comparison.from_key[to]
                    .map_or_else(|| naming.target(to), |own| naming.label(own).to_owned())
            }),
            misconception,
            hint: format!(
                "{what} Which symbols stand after a dot there, and which state holds those items with the dot moved?"
            ),
            explanation: dead_end
                .into_iter()
                .chain(why)
                .chain(why_not)
                .collect::<Vec<_>>()
                .join(" "),
            ..Wording::default()
        }
    }
}
