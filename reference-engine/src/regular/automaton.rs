//! Finite automata, and Thompson's construction.

use super::regex::{Node, Repeat};
use super::{CharSet, Regex};

/// A finite automaton, deterministic or not. States are numbers from 0, and methods panic on a
/// number that is no state. A string for which there is no move is rejected, so no dead state is
/// needed.
///
/// ```
/// use reference_engine::regular::Automaton;
///
/// let mut odd = Automaton::new(2);
/// odd.add_start(0);
/// odd.add_final(1);
/// odd.add_move(0, Some('a'.into()), 1);
/// odd.add_move(1, Some('a'.into()), 0);
/// assert!(odd.accepts("aaa") && !odd.accepts("aa"));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Automaton {
    starts: Vec<usize>,
    finals: Vec<bool>,
    moves: Vec<Vec<Move>>,
}

/// A move out of a state.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Move {
    /// The symbols on which it is taken, or `None` for ε.
    pub on: Option<CharSet>,
    /// The state that it leads to.
    pub target: usize,
}

impl Automaton {
    /// So many states, with no move, no start and no final state.
    pub fn new(states: usize) -> Self {
        Self { starts: Vec::new(), finals: vec![false; states], moves: vec![Vec::new(); states] }
    }

    /// Thompson's NFA, in the variant of Aho, Sethi and Ullman: concatenation merges two states, and
    /// states are numbered from left to right.
    pub fn from_regex(regex: &Regex) -> Self {
        let mut automaton = Self::new(1);
        automaton.add_start(0);
        let end = automaton.append(regex, 0);
        automaton.add_final(end);
        automaton
    }

    /// Makes a state a start state. An NFA may have several.
    pub fn add_start(&mut self, state: usize) {
        assert!(state < self.states(), "there is no state {state}");
        if let Err(at) = self.starts.binary_search(&state) {
            self.starts.insert(at, state);
        }
    }

    /// Makes a state final.
    pub fn add_final(&mut self, state: usize) {
        self.finals[state] = true;
    }

    /// Adds a move on these symbols, or on ε.
    pub fn add_move(&mut self, from: usize, on: Option<CharSet>, target: usize) {
        assert!(target < self.states(), "there is no state {target}");
        if !on.as_ref().is_some_and(CharSet::is_empty) {
            self.moves[from].push(Move { on, target });
        }
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.moves.len()
    }

    /// The start states, in order.
    pub fn starts(&self) -> &[usize] {
        &self.starts
    }

    /// Whether a state is final.
    pub fn is_final(&self, state: usize) -> bool {
        self.finals[state]
    }

    /// The moves out of a state, in the order in which they were added.
    pub fn moves(&self, state: usize) -> &[Move] {
        &self.moves[state]
    }

    /// The states that one move on this symbol leads to.
    pub fn targets(&self, state: usize, symbol: char) -> impl Iterator<Item = usize> + '_ {
        let is_taken = move |step: &&Move| step.on.as_ref().is_some_and(|on| on.contains(symbol));
        self.moves[state].iter().filter(is_taken).map(|step| step.target)
    }

    /// The symbols that any move is taken on.
    pub fn alphabet(&self) -> CharSet {
        self.labels().collect()
    }

    /// For each state, whether some string leads to it.
    pub fn reachable(&self) -> Vec<bool> {
        let mut reached = vec![false; self.states()];
        let mut pending = self.starts.clone();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut reached[state], true) {
                pending.extend(self.moves[state].iter().map(|step| step.target));
            }
        }
        reached
    }

    /// For each state, whether some string leads from it to a final state. The others are dead.
    pub fn live(&self) -> Vec<bool> {
        let mut reversed = Self::new(self.states());
        reversed.starts = (0..self.states()).filter(|&state| self.finals[state]).collect();
        for (state, moves) in self.moves.iter().enumerate() {
            moves.iter().for_each(|step| reversed.add_move(step.target, None, state));
        }
        reversed.reachable()
    }

    pub(super) fn labels(&self) -> impl Iterator<Item = &CharSet> {
        self.moves.iter().flatten().filter_map(|step| step.on.as_ref())
    }

    pub(super) fn add_state(&mut self) -> usize {
        self.finals.push(false);
        self.moves.push(Vec::new());
        self.states() - 1
    }

    /// A new state that `from` moves to.
    pub(super) fn extend(&mut self, from: usize, on: Option<CharSet>) -> usize {
        let state = self.add_state();
        self.add_move(from, on, state);
        state
    }

    /// Adds the states for a regex after `start`, and gives the last.
    pub(super) fn append(&mut self, regex: &Regex, start: usize) -> usize {
        self.build(regex, start, &mut |_, _, _| {})
    }

    /// As [`append`](Self::append). `built` is told each part, inner ones first, with its first
    /// and last state.
    pub(super) fn build(
        &mut self,
        regex: &Regex,
        start: usize,
        built: &mut impl FnMut(&Regex, usize, usize),
    ) -> usize {
        let end = match regex.node() {
            Node::Set(set) => self.extend(start, Some(set.clone())),
            Node::Sequence(parts) if parts.is_empty() => self.extend(start, None),
            Node::Sequence(parts) => {
                parts.iter().fold(start, |at, part| self.build(part, at, built))
            }
            Node::Union(parts) => {
                let branch = |part| {
                    let entry = self.extend(start, None);
                    self.build(part, entry, built)
                };
                let exits: Vec<_> = parts.iter().map(branch).collect();
                let end = self.add_state();
                exits.into_iter().for_each(|exit| self.add_move(exit, None, end));
                end
            }
            Node::Repeat(body, repeat) => {
                let entry = self.extend(start, None);
                let exit = self.build(body, entry, built);
                if *repeat != Repeat::Optional {
                    self.add_move(exit, None, entry);
                }
                let end = self.extend(exit, None);
                if *repeat != Repeat::Plus {
                    self.add_move(start, None, end);
                }
                end
            }
        };
        built(regex, start, end);
        end
    }
}
