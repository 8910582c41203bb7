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

/// Runs two automata side by side on all strings, shortest first, and stops at each new pair of sets.
pub(super) struct Product<'a> {
    runners: [Runner<'a>; 2],
    classes: Vec<(char, CharSet)>,
    pairs: Vec<Pair>,
    seen: HashSet<[Vec<usize>; 2]>,
    visited: usize,
    budget: Budget,
}

struct Pair {
    sets: [Vec<usize>; 2],
    /// The pair before it, and the symbol that led from there.
    origin: Option<(usize, char)>,
}

impl<'a> Product<'a> {
    pub(super) fn new(one: &'a Automaton, other: &'a Automaton) -> Result<Self, LimitExceeded> {
        let mut budget = Budget::default();
        let classes = classes(one.labels().chain(other.labels()), &mut budget)?;
        let mut runners = [one, other].map(Runner::new);
        let sets = runners.each_mut().map(Runner::start);
        let (seen, pairs) = (HashSet::from([sets.clone()]), vec![Pair { sets, origin: None }]);
        Ok(Self { runners, classes, pairs, seen, visited: 0, budget })
    }

    /// The next pair of sets, or `None` after the last.
    pub(super) fn advance(&mut self) -> Result<Option<&[Vec<usize>; 2]>, LimitExceeded> {
        if let Some(last) = self.visited.checked_sub(1) {
            within(last, MOST_STATES, "DFA states")?;
            for &(member, _) in &self.classes {
                let from = &self.pairs[last].sets;
                let sets = [0, 1].map(|side| self.runners[side].step(&from[side], member));
                self.runners.iter_mut().try_for_each(|runner| runner.charge(&mut self.budget))?;
                if !self.seen.contains(&sets) {
                    self.seen.insert(sets.clone());
                    self.pairs.push(Pair { sets, origin: Some((last, member)) });
                }
            }
        }
        self.visited += 1;
        Ok(self.pairs.get(self.visited - 1).map(|pair| &pair.sets))
    }

    /// A shortest string that leads to the pair that was last given.
    pub(super) fn string(&self) -> String {
        let origin = |pair: usize| self.pairs[pair].origin;
        let back = std::iter::successors(origin(self.visited - 1), |step| origin(step.0));
        let symbols: Vec<_> = back.map(|(_, symbol)| symbol).collect();
        symbols.into_iter().rev().collect()
    }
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
        self.first_string(other, |ours, theirs| self.any_final(ours) != other.any_final(theirs))
    }

    /// A shortest string that it accepts, or `None` if it accepts none.
    ///
    /// ```
    /// use reference_engine::regular::{Automaton, Syntax};
    ///
    /// let nfa = Automaton::from_regex(&Syntax::default().parse("a*b*")?);
    /// assert_eq!(nfa.shortest()?.as_deref(), Some(""));
    /// assert_eq!(nfa.shortest_outside(&nfa.alphabet())?.as_deref(), Some("ba"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn shortest(&self) -> Result<Option<String>, LimitExceeded> {
        self.difference(&Self::new(0))
    }

    /// A shortest string over the alphabet that it rejects, or `None` if it accepts them all.
    pub fn shortest_outside(&self, alphabet: &CharSet) -> Result<Option<String>, LimitExceeded> {
        let mut everything = Self::new(1);
        everything.add_start(0);
        everything.add_move(0, Some(alphabet.clone()), 0);
        self.first_string(&everything, |ours, all| !all.is_empty() && !self.any_final(ours))
    }

    /// The ε-closure of some states, in order. With [`targets`](Self::targets) it gives one step
    /// of the subset construction, from any set.
    ///
    /// ```
    /// use reference_engine::regular::{Automaton, Syntax};
    ///
    /// let nfa = Automaton::from_regex(&Syntax::default().parse("(a|b)*abb")?);
    /// let start = nfa.closure([0]);
    /// assert_eq!(start, [0, 1, 2, 4, 7]);
    /// let moved = start.iter().flat_map(|&state| nfa.targets(state, 'b'));
    /// assert_eq!(nfa.closure(moved), [1, 2, 4, 5, 6, 7]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn closure(&self, states: impl IntoIterator<Item = usize>) -> Vec<usize> {
        Runner::new(self).close(states.into_iter().collect())
    }

    fn first_string(
        &self,
        other: &Self,
        is_wanted: impl Fn(&[usize], &[usize]) -> bool,
    ) -> Result<Option<String>, LimitExceeded> {
        let mut product = Product::new(self, other)?;
        while let Some([ours, theirs]) = product.advance()? {
            if is_wanted(ours, theirs) {
                return Ok(Some(product.string()));
            }
        }
        Ok(None)
    }

    fn any_final(&self, states: &[usize]) -> bool {
        states.iter().any(|&state| self.is_final(state))
    }
}
