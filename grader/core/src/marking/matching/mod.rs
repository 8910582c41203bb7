//! Matching a student's states to the key's, whatever they are called.
//!
//! A walk from the start settles a faultless answer. Any other gets a greedy match, surest states
//! first, which assignments on content and neighbours improve. An exact search then proves that
//! match the best or finds a better one, within a budget.

mod assignment;
mod canonical;
mod comparison;
mod costs;
mod graph;
mod search;

#[cfg(test)]
mod tests;

pub use assignment::cheapest_pairs;
pub use comparison::{Comparison, Difference};
use costs::Costs;
pub use graph::{Fact, StateGraph, Value};
use search::Search;

/// Pairs of a student's state and one of the key's. Past this, only the walk is tried.
const MAX_PAIRS: usize = 10_000_000;
/// Choices that the exact search may weigh.
const SEARCH_STEPS: usize = 5_000_000;

/// For each of the student's states, the key's that it stands for. Copies share one.
pub type StateMap = Vec<Option<usize>>;

pub struct Matching {
    pub to_key: StateMap,
    pub mistakes: usize,
    /// The search ran out of steps on an answer that is at least half right.
    pub needs_review: bool,
}

/// What an answer is told when [`Matching::needs_review`] is set.
pub const MATCH_IN_DOUBT: &str = "The search for the best match between these states and the \
    key's reached its limit. They were marked by the best match found; another may give more.";

/// The most states that an answer may have before it is refused unread.
pub fn most_states(in_key: usize) -> usize {
    5 * in_key + 100
}

/// The match with the fewest mistakes. It does not depend on the order of the student's states.
pub fn match_states(student: &StateGraph, key: &StateGraph) -> Matching {
    let walked = student.walk(key);
    if student.mistakes(key, &walked) == 0 {
        return Matching { to_key: walked, mistakes: 0, needs_review: false };
    }
    let places = canonical::places(student);
    let student = student.reordered(&places);
    let mut best = Best::new(&student, key, student.walk(key));
    let is_proven = student.len() * key.len() <= MAX_PAIRS && improve(&mut best);
    best.settle_empty_states();
    Matching {
        to_key: places.iter().map(|&place| best.to_key[place]).collect(),
        mistakes: best.mistakes,
        needs_review: !is_proven && 2 * best.mistakes <= key.size(),
    }
}

/// The best match so far.
struct Best<'a> {
    student: &'a StateGraph,
    key: &'a StateGraph,
    to_key: StateMap,
    mistakes: usize,
}

impl<'a> Best<'a> {
    fn new(student: &'a StateGraph, key: &'a StateGraph, to_key: StateMap) -> Self {
        Self { student, key, mistakes: student.mistakes(key, &to_key), to_key }
    }

    /// Keeps the match if it is better, and says so.
    fn offer(&mut self, to_key: &[Option<usize>]) -> bool {
        let mistakes = self.student.mistakes(self.key, to_key);
        let is_better = mistakes < self.mistakes;
        if is_better {
            (self.to_key, self.mistakes) = (to_key.to_vec(), mistakes);
        }
        is_better
    }

    /// A target that names no state is a second name for a state only where that costs less than
    /// taking it for a wrong target.
    fn settle_empty_states(&mut self) {
        for (from, column, to) in self.student.edges() {
            let meant = self.to_key[from].and_then(|theirs| self.key.target(theirs, column));
            if meant.is_some() && self.to_key[to].is_none() && self.student.facts(to).is_empty() {
                let mut to_key = self.to_key.clone();
                to_key[to] = meant;
                self.offer(&to_key);
            }
        }
        for own in (0..self.student.len()).filter(|&own| self.student.facts(own).is_empty()) {
            let theirs = self.to_key[own].take();
            let is_shared = theirs.is_some() && self.to_key.contains(&theirs);
            if !is_shared || self.student.mistakes(self.key, &self.to_key) > self.mistakes {
                self.to_key[own] = theirs;
            }
        }
    }
}

/// Says whether the result is known to be the best there is.
fn improve(best: &mut Best) -> bool {
    let content = Costs::of_content(best.student, best.key);
    best.offer(&Search::greedy(&content));
    let mut steps = SEARCH_STEPS;
    loop {
        while best.offer(&assignment::solve(&content.among_neighbours(&best.to_key)).to_key) {}
        // The bound is tailored to the best match, so a better one starts the search afresh.
        let bound = content.bound_around(&best.to_key);
        let before = best.mistakes;
        Search::exact(&bound, &assignment::solve(&bound), best, &mut steps);
        if steps == 0 || best.mistakes == before {
            return steps > 0;
        }
    }
}
