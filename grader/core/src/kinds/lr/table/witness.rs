//! Shortest inputs that a student's table treats wrongly.
//!
//! Both parsers read all inputs side by side, breadth first. An input counts against the first
//! faulty cell that the student's parser looks up on it.

use std::collections::BTreeMap;

use reference_engine::grammar::{ProductionId, TerminalId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::key::{ACCEPT, reduced};
use crate::kinds::lr::solution::Solution;
use crate::marking::matching::{StateGraph, Value};

const MOST_TOKENS: usize = 12;
/// Moves of both parsers in the whole search, for each entry of the key and in all.
const MOVES_PER_ENTRY: usize = 150;
const MOST_MOVES: usize = 1_000_000;
/// Reductions before one token. A parser that needs more is taken to loop, and proves nothing.
const MOST_REDUCTIONS: usize = 100;

/// A state and a column.
pub type CellId = (usize, usize);

pub type Witnesses = BTreeMap<CellId, Witness>;

pub struct Witness {
    pub input: Vec<TerminalId>,
    /// What the student's table does with it, as a clause.
    pub treatment: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Run {
    /// With the top of its stack.
    Going(usize),
    Accepted,
    Rejected,
    Undecided,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    own: Run,
    key: Run,
    blamed: Option<CellId>,
    have_parted: bool,
}

struct Search<'a> {
    solution: &'a Solution,
    /// Each stack's top state and the stack under it. Equal stacks have one index.
    stacks: Vec<(usize, Option<usize>)>,
    indices: FxHashMap<(usize, Option<usize>), usize>,
    moves: usize,
}

/// For each of the `faulty` cells that has one within the bounds, a witness.
pub fn find(
    solution: &Solution,
    (student, start): (&StateGraph, usize),
    key: &StateGraph,
    faulty: &FxHashSet<CellId>,
) -> Witnesses {
    let mut search =
        Search { solution, stacks: Vec::new(), indices: FxHashMap::default(), moves: 0 };
    let budget = (MOVES_PER_ENTRY * key.size()).min(MOST_MOVES);
    let (own, theirs) = (search.push(start, None), search.push(0, None));
    let first =
        Pair { own: Run::Going(own), key: Run::Going(theirs), blamed: None, have_parted: false };
    let (mut seen, mut found) = (FxHashSet::from_iter([first]), BTreeMap::new());
    // Each pair with the index of the one before it, the token between them and its length.
    let mut queue = vec![(first, 0, solution.grammar().end_marker(), 0)];
    let (mut reductions, mut key_reductions) = (Vec::new(), Vec::new());
    for at in 0.. {
        let is_open = found.len() < faulty.len() && search.moves < budget;
        let Some(&(pair, .., length)) = queue.get(at).filter(|_| is_open) else { break };
        if pair.blamed.is_some_and(|place| found.contains_key(&place)) {
            continue;
        }
        for token in solution.grammar().terminals() {
            let mut blamed = pair.blamed;
            let mut look = |place| blamed = blamed.or_else(|| faulty.get(&place).copied());
            let own = search.feed(student, pair.own, token, &mut reductions, &mut look);
            let theirs = search.feed(key, pair.key, token, &mut key_reductions, &mut |_| {});
            let Some((own, theirs)) = own.zip(theirs) else { continue };
            let have_parted = pair.have_parted || reductions != key_reductions;
            let next = Pair { own, key: theirs, blamed, have_parted };
            if token != solution.grammar().end_marker() {
                if length < MOST_TOKENS && next.is_promising() && seen.insert(next) {
                    queue.push((next, at, token, length + 1));
                }
            } else if let Some((place, treatment)) = blamed.zip(next.treatment()) {
                let path = std::iter::successors(Some(at), |&at| Some(queue[at].1)).take(length);
                let mut input: Vec<_> = path.map(|at| queue[at].2).collect();
                input.reverse();
                found.entry(place).or_insert(Witness { input, treatment });
            }
        }
    }
    found
}

impl Pair {
    fn is_promising(self) -> bool {
        match (self.own, self.key) {
            (Run::Going(_), Run::Going(_)) => true,
            (_, Run::Going(_)) | (Run::Going(_) | Run::Accepted, Run::Rejected) => {
                self.blamed.is_some()
            }
            _ => false,
        }
    }

    fn treatment(self) -> Option<&'static str> {
        match (self.own, self.key) {
            (Run::Rejected, Run::Accepted) => Some("rejects it, though it is a sentence"),
            (Run::Undecided, Run::Accepted) => {
                Some("leaves the parser a choice, and the right one does not")
            }
            (Run::Accepted, Run::Rejected) => Some("accepts it, and the right one does not"),
            (Run::Accepted, Run::Accepted) if self.have_parted => {
                Some("accepts it by the wrong reductions")
            }
            _ => None,
        }
    }
}

impl Search<'_> {
    fn push(&mut self, state: usize, under: Option<usize>) -> usize {
        *self.indices.entry((state, under)).or_insert_with(|| {
            self.stacks.push((state, under));
            self.stacks.len() - 1
        })
    }

    /// Runs a parser until it has shifted the token or stopped. `None` if it seems to loop.
    fn feed(
        &mut self,
        table: &StateGraph,
        run: Run,
        token: TerminalId,
        reductions: &mut Vec<ProductionId>,
        look: &mut dyn FnMut(CellId),
    ) -> Option<Run> {
        let grammar = self.solution.grammar();
        reductions.clear();
        let Run::Going(mut top) = run else { return Some(run) };
        let mut entry = |state, column| {
            look((state, column));
            match table.cell(state, column) {
                [] => Err(Run::Rejected),
                [only] => Ok(only.value),
                _ => Err(Run::Undecided),
            }
        };
        while reductions.len() < MOST_REDUCTIONS {
            self.moves += 1;
            let production = match entry(self.stacks[top].0, token.index()) {
                Err(end) => return Some(end),
                Ok(ACCEPT) => return Some(Run::Accepted),
                Ok(Value::Target(state)) if token != grammar.end_marker() => {
                    return Some(Run::Going(self.push(state, Some(top))));
                }
                Ok(value) => reduced(grammar, value),
            };
            let pop = |id| grammar.right(id).iter().try_fold(top, |top, _| self.stacks[top].1);
            let Some((production, under)) = production.zip(production.and_then(pop)) else {
                return Some(Run::Rejected);
            };
            reductions.push(production);
            match entry(self.stacks[under].0, self.solution.column(grammar.left(production))) {
                Ok(Value::Target(state)) => top = self.push(state, Some(under)),
                other => return Some(other.err().unwrap_or(Run::Rejected)),
            }
        }
        None
    }
}
