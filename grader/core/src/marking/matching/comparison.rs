//! The facts on which an answer and its key differ under a match.

use std::cell::LazyCell;

use super::{Fact, StateGraph, Value, canonical};

/// One mistake in one column of one state.
#[derive(Clone, Copy, Debug)]
pub struct Difference {
    /// The student's state, if they have it. Among copies, the one that holds the given fact.
    pub own: Option<usize>,
    /// The key's state, unless the student's matches none.
    pub key: Option<usize>,
    pub column: usize,
    /// A target is one of the student's states.
    pub given: Option<Value>,
    /// A target is one of the key's states.
    pub expected: Option<Value>,
}

/// It has as many differences and copies as [`StateGraph::mistakes`] counts.
pub struct Comparison {
    pub to_key: Vec<Option<usize>>,
    /// For each of the key's states, the student's that is most like it among its copies.
    pub from_key: Vec<Option<usize>>,
    /// By the student's state and column, with the states that they lack at the end.
    pub differences: Vec<Difference>,
    /// The states that repeat an [`original`](Self::original).
    pub copies: Vec<usize>,
}

impl Comparison {
    pub fn new(student: &StateGraph, key: &StateGraph, to_key: Vec<Option<usize>>) -> Self {
        let from_key = vec![None; key.len()];
        let mut all = Self { to_key, from_key, differences: Vec::new(), copies: Vec::new() };
        let mut groups = vec![Vec::new(); key.len()];
        for own in 0..student.len() {
            match all.to_key[own] {
                Some(theirs) => groups[theirs].push(own),
                None => {
                    all.differences.extend(all.differ(student, &[own], key, None));
                }
            }
        }
        // Which copy is the original bears on what is carried, so their order must not settle it.
        let ties = LazyCell::new(|| (student.entries(), canonical::places(student)));
        for (theirs, mut group) in groups.into_iter().enumerate() {
            if group.len() > 1 {
                let (entries, places) = &*ties;
                group.sort_by_cached_key(|&own| {
                    // More transitions lead to an original than to a copy, and none to the start.
                    let disuse = if theirs == 0 { entries[own] } else { usize::MAX - entries[own] };
                    (all.differ(student, &[own], key, Some(theirs)).len(), disuse, places[own])
                });
            }
            all.from_key[theirs] = group.first().copied();
            all.copies.extend(group.iter().skip(1));
            all.differences.extend(all.differ(student, &group, key, Some(theirs)));
        }
        all.copies.sort_unstable();
        all.differences.sort_by_key(|found| found.own.unwrap_or(usize::MAX));
        all
    }

    /// The state that this one is a copy of, or else itself.
    pub fn original(&self, own: usize) -> usize {
        self.to_key[own].and_then(|theirs| self.from_key[theirs]).unwrap_or(own)
    }

    /// Whether two of the student's states hold the same facts, as far as copies are one state.
    pub fn are_alike(&self, student: &StateGraph, one: usize, other: usize) -> bool {
        let facts = |own| student.facts(own).iter().map(|&fact| self.in_key_terms(fact));
        facts(one).eq(facts(other))
    }

    fn in_key_terms(&self, fact: Fact) -> Fact {
        let name = |target: usize| self.to_key[target].unwrap_or(self.from_key.len() + target);
        Fact { value: fact.target().map_or(fact.value, |to| Value::Target(name(to))), ..fact }
    }

    fn differ(
        &self,
        student: &StateGraph,
        group: &[usize],
        key: &StateGraph,
        theirs: Option<usize>,
    ) -> Vec<Difference> {
        let wanted = theirs.map_or(&[][..], |theirs| key.facts(theirs));
        let facts =
            group.iter().flat_map(|&own| student.facts(own).iter().map(move |it| (own, *it)));
        let mut given: Vec<_> =
            facts.map(|(own, fact)| (self.in_key_terms(fact), own, fact.value)).collect();
        given.sort_by_key(|fact| fact.0);
        given.dedup_by_key(|fact| fact.0);
        let is_given = |fact: &Fact| given.binary_search_by_key(fact, |it| it.0).is_ok();
        let mut missing: Vec<_> = wanted.iter().copied().filter(|fact| !is_given(fact)).collect();
        given.retain(|fact| wanted.binary_search(&fact.0).is_err());

        let mut found = Vec::new();
        // Backwards, a wrong target meets the right one before any other entry does.
        for &(Fact { column, .. }, own, value) in given.iter().rev() {
            let end = missing.partition_point(|fact| fact.column <= column);
            let replaced = end.checked_sub(1).filter(|&last| missing[last].column == column);
            let expected = replaced.map(|last| missing.remove(last).value);
            found.push(Difference {
                own: Some(own),
                key: theirs,
                column,
                given: Some(value),
                expected,
            });
        }
        found.reverse();
        found.extend(missing.into_iter().map(|fact| Difference {
            own: group.first().copied(),
            key: theirs,
            column: fact.column,
            given: None,
            expected: Some(fact.value),
        }));
        found.sort_by_key(|difference| difference.column);
        found
    }
}
