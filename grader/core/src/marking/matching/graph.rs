//! States reduced to what matching needs: numbered facts in numbered columns.

use std::collections::VecDeque;

use super::StateMap;

/// An entry of a table, an item or a transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fact {
    /// Facts of one column stand in for each other: a wrong one for the right one is one mistake.
    pub column: usize,
    pub value: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    /// Right if the key has the same number.
    Plain(usize),
    /// A state of the same graph. Right if it is matched to the key's target.
    Target(usize),
}

impl Fact {
    pub(super) fn target(self) -> Option<usize> {
        match self.value {
            Value::Plain(_) => None,
            Value::Target(target) => Some(target),
        }
    }
}

/// A table or an automaton. As a key, its state 0 is the start and no column has two targets.
pub struct StateGraph {
    /// Each sorted, so a cell's target comes last.
    states: Vec<Vec<Fact>>,
}

impl StateGraph {
    pub fn new(mut states: Vec<Vec<Fact>>) -> Self {
        for facts in &mut states {
            facts.sort_unstable();
            facts.dedup();
        }
        Self { states }
    }

    /// The number of facts.
    pub fn size(&self) -> usize {
        self.states.iter().map(Vec::len).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.states.is_empty()
    }

    pub fn len(&self) -> usize {
        self.states.len()
    }

    pub fn facts(&self, state: usize) -> &[Fact] {
        &self.states[state]
    }

    pub(super) fn cells(&self, state: usize) -> impl Iterator<Item = &[Fact]> {
        self.states[state].chunk_by(|one, other| one.column == other.column)
    }

    pub fn cell(&self, state: usize, column: usize) -> &[Fact] {
        let facts = &self.states[state];
        let from = &facts[facts.partition_point(|fact| fact.column < column)..];
        &from[..from.iter().take_while(|fact| fact.column == column).count()]
    }

    pub fn target(&self, state: usize, column: usize) -> Option<usize> {
        let facts = &self.states[state];
        let last = facts[..facts.partition_point(|fact| fact.column <= column)].last()?;
        last.target().filter(|_| last.column == column)
    }

    /// Each transition's source, column and target.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        self.states.iter().enumerate().flat_map(|(from, facts)| {
            facts.iter().filter_map(move |fact| Some((from, fact.column, fact.target()?)))
        })
    }

    /// How many transitions lead to each state.
    pub(super) fn entries(&self) -> Vec<usize> {
        let mut entries = vec![0; self.len()];
        self.edges().for_each(|edge| entries[edge.2] += 1);
        entries
    }

    /// The same graph with each state moved to its place.
    pub(super) fn reordered(&self, places: &[usize]) -> Self {
        let mut states = vec![Vec::new(); self.len()];
        for (state, &place) in places.iter().enumerate() {
            states[place] = self.renamed(state, |target| places[target]).collect();
        }
        Self::new(states)
    }

    fn renamed(&self, state: usize, name: impl Fn(usize) -> usize) -> impl Iterator<Item = Fact> {
        self.states[state].iter().map(move |&fact| match fact.value {
            Value::Plain(_) => fact,
            Value::Target(target) => Fact { value: Value::Target(name(target)), ..fact },
        })
    }

    /// The mistakes under a match. Copies are read together, and each extra one is a mistake.
    pub fn mistakes(&self, key: &Self, to_key: &[Option<usize>]) -> usize {
        let name = |target: usize| to_key[target].unwrap_or(key.len() + target);
        let mut order: Vec<_> = (0..self.len()).collect();
        order.sort_unstable_by_key(|&state| name(state));
        let mut mistakes = key.size();
        let mut given = Vec::new();
        for copies in order.chunk_by(|&one, &other| name(one) == name(other)) {
            let expected = to_key[copies[0]].map_or(&[][..], |state| key.facts(state));
            given.clear();
            given.extend(copies.iter().flat_map(|&copy| self.renamed(copy, name)));
            given.sort_unstable();
            given.dedup();
            mistakes = mistakes + distance(&given, expected) + copies.len() - 1 - expected.len();
        }
        mistakes
    }

    /// Follows both graphs from their starts. A pair of states that look different waits until
    /// no other is left, so that one wrong target does not mislead the walk.
    pub(super) fn walk(&self, key: &Self) -> StateMap {
        let content = |graph: &Self, state| graph.renamed(state, |_| 0).collect::<Vec<_>>();
        let mut to_key = vec![None; self.len()];
        let entries = self.entries();
        let start = content(key, 0);
        let unlike_start =
            |&state: &usize| (entries[state] > 0, distance(&content(self, state), &start));
        let mut pending: VecDeque<_> =
            (0..self.len()).min_by_key(unlike_start).map(|state| (state, 0)).into_iter().collect();
        let mut doubtful = VecDeque::new();
        let mut is_taken = vec![false; key.len()];
        loop {
            let is_last_resort = pending.is_empty();
            let Some((own, theirs)) = pending.pop_front().or_else(|| doubtful.pop_front()) else {
                return to_key;
            };
            if to_key[own].is_some() || is_taken[theirs] {
                continue;
            }
            if !is_last_resort && !self.renamed(own, |_| 0).eq(key.renamed(theirs, |_| 0)) {
                doubtful.push_back((own, theirs));
                continue;
            }
            (to_key[own], is_taken[theirs]) = (Some(theirs), true);
            let next = |fact: &Fact| Some((fact.target()?, key.target(theirs, fact.column)?));
            pending.extend(self.states[own].iter().filter_map(next));
        }
    }
}

/// The mistakes between two sorted rows: in each cell, the extra or the missing facts, whichever
/// are more.
fn distance(given: &[Fact], mut expected: &[Fact]) -> usize {
    let mut mistakes = 0;
    for cell in given.chunk_by(|one, other| one.column == other.column) {
        let skipped = expected.iter().take_while(|fact| fact.column < cell[0].column).count();
        let count = expected[skipped..].iter().take_while(|it| it.column == cell[0].column).count();
        let (wanted, rest) = expected[skipped..].split_at(count);
        let right = wanted.iter().filter(|fact| cell.contains(fact)).count();
        mistakes += skipped + cell.len().max(count) - right;
        expected = rest;
    }
    mistakes + expected.len()
}
