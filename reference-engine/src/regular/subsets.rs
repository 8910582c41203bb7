//! Running an automaton on sets of states: the subset construction, and comparing languages.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::charset::after;
use super::limits::{Budget, MOST_STATES, within};
use super::{Automaton, CharSet};
use crate::LimitExceeded;

/// Steps from one ε-closed, ordered set of states to the next.
pub(super) struct Runner<'a> {
    automaton: &'a Automaton,
    /// All `false` between calls.
    seen: Vec<bool>,
    /// The states and moves looked at since this was last reset.
    work: usize,
}

impl<'a> Runner<'a> {
    pub(super) fn new(automaton: &'a Automaton) -> Self {
        Self { automaton, seen: vec![false; automaton.states()], work: 0 }
    }

    pub(super) fn start(&mut self) -> Vec<usize> {
        self.close(self.automaton.starts().to_vec())
    }

    pub(super) fn step(&mut self, states: &[usize], symbol: char) -> Vec<usize> {
        let automaton = self.automaton;
        self.work += 1 + states.iter().map(|&state| automaton.moves(state).len()).sum::<usize>();
        self.close(states.iter().flat_map(|&state| automaton.targets(state, symbol)).collect())
    }

    pub(super) fn charge(&mut self, budget: &mut Budget) -> Result<(), LimitExceeded> {
        budget.spend(std::mem::take(&mut self.work))
    }

    fn close(&mut self, mut pending: Vec<usize>) -> Vec<usize> {
        let mut closure = Vec::new();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut self.seen[state], true) {
                closure.push(state);
                let moves = self.automaton.moves(state);
                self.work += 1 + moves.len();
                pending
                    .extend(moves.iter().filter(|step| step.on.is_none()).map(|step| step.target));
            }
        }
        closure.iter().for_each(|&state| self.seen[state] = false);
        closure.sort_unstable();
        closure
    }
}

/// The coarsest split of these sets into classes whose members none of the sets tells apart.
/// Each class comes with a member to try.
pub(super) fn classes<'a>(
    sets: impl Iterator<Item = &'a CharSet>,
    budget: &mut Budget,
) -> Result<Vec<(char, CharSet)>, LimitExceeded> {
    let sets: BTreeSet<_> = sets.collect();
    let ranges = sets.iter().flat_map(|set| set.ranges());
    let cuts: BTreeSet<_> =
        ranges.flat_map(|&(low, high)| [Some(low), after(high)]).flatten().collect();
    let cuts: Vec<_> = cuts.into_iter().collect();
    let mut holders = vec![Vec::new(); cuts.len()];
    for (index, set) in sets.iter().enumerate() {
        for &(low, high) in set.ranges() {
            let pieces =
                cuts.partition_point(|&cut| cut < low)..cuts.partition_point(|&cut| cut <= high);
            budget.spend(pieces.len())?;
            holders[pieces].iter_mut().for_each(|holders| holders.push(index));
        }
    }
    let mut classes: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (piece, holders) in holders.iter().enumerate().filter(|(_, holders)| !holders.is_empty()) {
        let last = cuts.get(piece + 1).and_then(|&next| (cuts[piece]..next).next_back());
        classes.entry(holders).or_default().push((cuts[piece], last.unwrap_or(char::MAX)));
    }
    let classes = classes.into_values().map(CharSet::from_ranges);
    let mut classes: Vec<_> = classes.filter_map(|set| Some((set.example()?, set))).collect();
    classes.sort_by_key(|&(member, _)| (member.is_whitespace() || member.is_control(), member));
    Ok(classes)
}

impl Automaton {
    /// Whether the string is in the language.
    pub fn accepts(&self, string: &str) -> bool {
        self.run(string).last().is_some_and(|states| self.any_final(&states))
    }

    /// The states that it may be in at the start, and after each symbol of the string.
    pub fn run<'a>(&'a self, string: &'a str) -> impl Iterator<Item = Vec<usize>> + 'a {
        let (mut runner, mut symbols) = (Runner::new(self), string.chars());
        std::iter::successors(Some(runner.start()), move |states| {
            Some(runner.step(states, symbols.next()?))
        })
    }

    /// The columns of its table: the fewest classes of symbols such that no move splits one.
    pub fn columns(&self) -> Result<Vec<CharSet>, LimitExceeded> {
        let classes = classes(self.labels(), &mut Budget::default())?;
        Ok(classes.into_iter().map(|(_, class)| class).collect())
    }

    /// The subset construction: a DFA, and the set that each of its states stands for. States are
    /// numbered as they are found, breadth first, and the empty set is left out.
    pub fn determinize(&self) -> Result<(Self, Vec<Vec<usize>>), LimitExceeded> {
        let (mut runner, mut budget) = (Runner::new(self), Budget::default());
        let classes = classes(self.labels(), &mut budget)?;
        let mut subsets = vec![runner.start()];
        let mut numbers = HashMap::from([(subsets[0].clone(), 0)]);
        let mut dfa = Self::new(1);
        dfa.add_start(0);
        let mut state = 0;
        while state < subsets.len() {
            if self.any_final(&subsets[state]) {
                dfa.add_final(state);
            }
            for (member, class) in &classes {
                let next = runner.step(&subsets[state], *member);
                runner.charge(&mut budget)?;
                if !next.is_empty() {
                    let target = *numbers.entry(next).or_insert_with_key(|next| {
                        subsets.push(next.clone());
                        dfa.add_state()
                    });
                    dfa.add_move(state, Some(class.clone()), target);
                }
            }
            within(subsets.len(), MOST_STATES, "DFA states")?;
            state += 1;
        }
        Ok((dfa, subsets))
    }

    /// A shortest string that just one of the two accepts, or `None` if their languages are equal.
    ///
    /// Both are made deterministic only as far as the search gets, so a short difference is found
    /// even where the whole DFA would be too large.
    ///
    /// ```
    /// use reference_engine::regular::{Automaton, Syntax};
    ///
    /// let nfa = |text| Syntax::default().parse(text).map(|regex| Automaton::from_regex(&regex));
    /// assert_eq!(nfa("(a|b)*")?.difference(&nfa("(a*b*)*")?)?, None);
    /// assert_eq!(nfa("(a|b)*")?.difference(&nfa("a*b*")?)?.as_deref(), Some("ba"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn difference(&self, other: &Self) -> Result<Option<String>, LimitExceeded> {
        let (mut one, mut two) = (Runner::new(self), Runner::new(other));
        let mut budget = Budget::default();
        let classes = classes(self.labels().chain(other.labels()), &mut budget)?;
        // Each pair of sets, with the pair before it and the symbol that led from there.
        let mut pairs = vec![((one.start(), two.start()), None)];
        let mut seen = HashSet::from([pairs[0].0.clone()]);
        let mut at = 0;
        while let Some((pair, _)) = pairs.get(at) {
            if self.any_final(&pair.0) != other.any_final(&pair.1) {
                let back =
                    std::iter::successors(pairs[at].1, |step: &(usize, char)| pairs[step.0].1);
                let symbols: Vec<_> = back.map(|(_, symbol)| symbol).collect();
                return Ok(Some(symbols.into_iter().rev().collect()));
            }
            within(at, MOST_STATES, "DFA states")?;
            for &(member, _) in &classes {
                let pair = &pairs[at].0;
                let next = (one.step(&pair.0, member), two.step(&pair.1, member));
                one.charge(&mut budget)?;
                two.charge(&mut budget)?;
                if !seen.contains(&next) {
                    seen.insert(next.clone());
                    pairs.push((next, Some((at, member))));
                }
            }
            at += 1;
        }
        Ok(None)
    }

    fn any_final(&self, states: &[usize]) -> bool {
        states.iter().any(|&state| self.is_final(state))
    }
}
