//! The characteristic finite-state machine.

use std::collections::{BTreeSet, HashMap, VecDeque};
use std::hash::Hash;
use std::sync::OnceLock;

use super::item::Prediction;
use super::state::{State, StateId, rank};
use super::{Item, ItemSet, Method, lalr};
use crate::LimitExceeded;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId, TerminalSet};
use crate::sets::Sets;

const MAX_STATES: usize = 30_000;
/// Over all states, closures included.
const MAX_ITEMS: usize = 10_000_000;

/// The item sets of a grammar and the transitions between them.
///
/// States are numbered breadth first, as textbooks do. The successors of a state are taken in the
/// grammar's order, nonterminals before terminals.
///
/// ```
/// use reference_engine::grammar::Grammar;
/// use reference_engine::lr::{Automaton, Method};
///
/// let grammar = Grammar::parse("S -> C C\nC -> c C | d")?;
/// assert_eq!(Automaton::new(&grammar, Method::Lr1)?.states().len(), 10);
/// assert_eq!(Automaton::new(&grammar, Method::Lalr)?.states().len(), 7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Automaton {
    method: Method,
    sets: Sets,
    states: Vec<State>,
    predecessors: OnceLock<Vec<Vec<StateId>>>,
}

impl Automaton {
    /// Builds the states. `Slr` has those of `Lr0`.
    ///
    /// # Errors
    ///
    /// Past 30,000 states, or ten million items in all.
    pub fn new(grammar: &Grammar, method: Method) -> Result<Self, LimitExceeded> {
        let sets = Sets::without_unreachable(grammar);
        let goal = Item::initial(grammar.goal());
        let mut states = if method == Method::Lr1 {
            let mut end = grammar.terminal_set();
            end.insert(grammar.end_marker());
            let close = |kernel: &[_]| {
                ItemSet(kernel.to_vec()).close(grammar, &sets, Prediction::Canonical).0
            };
            explore(grammar, (goal, end), close, Clone::clone)?
        } else {
            let close = |kernel: &[_]| close_cores(grammar, kernel);
            explore(grammar, (goal, ()), close, |()| grammar.terminal_set())?
        };
        if method == Method::Lalr {
            lalr::add_lookaheads(grammar, &sets, &mut states);
        }
        Ok(Self { method, sets, states, predecessors: OnceLock::new() })
    }

    /// The method that it was built by.
    pub fn method(&self) -> Method {
        self.method
    }

    /// All states, in order.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// State 0.
    pub fn start(&self) -> StateId {
        StateId::new(0)
    }

    /// The state with this number.
    pub fn state(&self, number: usize) -> Option<StateId> {
        (number < self.states.len()).then(|| StateId::new(number))
    }

    /// The items that closure starts from, in the order of their productions.
    pub fn kernel(&self, state: StateId) -> &ItemSet {
        &self.states[state.index()].kernel
    }

    /// The kernel and its closure, worked out on each call.
    pub fn items(&self, grammar: &Grammar, state: StateId) -> ItemSet {
        let prediction = match self.method {
            Method::Lr0 | Method::Slr => Prediction::Cores,
            Method::Lalr => Prediction::Merged,
            Method::Lr1 => Prediction::Canonical,
        };
        self.kernel(state).close(grammar, &self.sets, prediction)
    }

    /// The transitions out of a state, those on nonterminals first.
    pub fn transitions(&self, state: StateId) -> &[(Symbol, StateId)] {
        &self.states[state.index()].transitions
    }

    /// Where a symbol leads from a state.
    pub fn successor(&self, state: StateId, symbol: impl Into<Symbol>) -> Option<StateId> {
        self.states[state.index()].successor(symbol.into())
    }

    /// The symbol on every transition into a state. The start has none.
    pub fn accessing_symbol(&self, state: StateId) -> Option<Symbol> {
        self.states[state.index()].parent.map(|parent| parent.1)
    }

    /// A shortest string of symbols that leads from the start to the state.
    pub fn viable_prefix(&self, state: StateId) -> Vec<Symbol> {
        let parent = |state: StateId| self.states[state.index()].parent;
        let steps = std::iter::successors(parent(state), |step| parent(step.0));
        let mut prefix: Vec<_> = steps.map(|step| step.1).collect();
        prefix.reverse();
        prefix
    }

    /// Why `terminal` can follow an item of a state: the nearest item `A -> α . B β`, with its
    /// state, that passes it on from FIRST(β), or the goal's first item for the end marker.
    /// `None` if it is no LALR(1) or LR(1) lookahead there.
    pub fn lookahead_source(
        &self,
        grammar: &Grammar,
        state: StateId,
        item: Item,
        terminal: TerminalId,
    ) -> Option<(StateId, Item)> {
        let mut seen = BTreeSet::new();
        let mut pending = VecDeque::from([(state, item)]);
        while let Some((state, item)) = pending.pop_front() {
            let left = grammar.left(item.production());
            if !seen.insert((state, left, (item.dot() > 0).then_some(item))) {
                continue;
            }
            if let Some(earlier) = item.retreated() {
                pending.extend(self.predecessors(state).iter().map(|&from| (from, earlier)));
            } else if item.production() == grammar.goal() && terminal == grammar.end_marker() {
                return Some((state, item));
            } else {
                let items = self.items(grammar, state);
                let cores = items.iter().map(|item| item.0);
                for user in cores.filter(|user| user.next(grammar) == Some(left.into())) {
                    if self.sets.first_of(user.rest(grammar)).contains(terminal) {
                        return Some((state, user));
                    } else if self.sets.all_nullable(user.rest(grammar)) {
                        pending.push_back((state, user));
                    }
                }
            }
        }
        None
    }

    fn predecessors(&self, state: StateId) -> &[StateId] {
        let all = self.predecessors.get_or_init(|| {
            let mut all = vec![Vec::new(); self.states.len()];
            for from in self.states() {
                self.transitions(from).iter().for_each(|to| all[to.1.index()].push(from));
            }
            all
        });
        &all[state.index()]
    }

    pub(super) fn complete(&self, state: StateId) -> &[(ProductionId, TerminalSet)] {
        &self.states[state.index()].complete
    }

    pub(super) fn sets(&self) -> &Sets {
        &self.sets
    }
}

/// LR(0) closure, without the cost of a lookahead set per item.
fn close_cores(grammar: &Grammar, kernel: &[(Item, ())]) -> Vec<(Item, ())> {
    let mut is_predicted = vec![false; grammar.nonterminals().len() + 1];
    let mut items = kernel.to_vec();
    let mut done = 0;
    while let Some(&(item, ())) = items.get(done) {
        done += 1;
        if let Some(Symbol::Nonterminal(next)) = item.next(grammar)
            && !std::mem::replace(&mut is_predicted[next.index()], true)
        {
            items.extend(grammar.alternatives(next).iter().map(|&id| (Item::initial(id), ())));
        }
    }
    items
}

/// The subset construction, over items that carry an `L`: their lookaheads, or nothing.
fn explore<L: Clone + Eq + Hash>(
    grammar: &Grammar,
    start: (Item, L),
    close: impl Fn(&[(Item, L)]) -> Vec<(Item, L)>,
    lookaheads: impl Fn(&L) -> TerminalSet,
) -> Result<Vec<State>, LimitExceeded> {
    let nonterminals = grammar.nonterminals().len();
    let slot = |symbol| match rank(symbol) {
        (false, index) => index,
        (true, index) => nonterminals + index,
    };
    let mut moved = vec![Vec::new(); nonterminals + grammar.terminals().len()];
    let mut known = HashMap::new();
    let mut pending = VecDeque::from([(vec![start], None)]);
    let mut states = Vec::new();
    let mut items = 0;
    while let Some((kernel, parent)) = pending.pop_front() {
        let (mut symbols, mut complete) = (Vec::new(), Vec::new());
        for (item, carried) in close(&kernel) {
            items += 1;
            match item.next(grammar) {
                _ if item.accepts(grammar) => {}
                None => complete.push((item.production(), lookaheads(&carried))),
                Some(symbol) => {
                    let bucket: &mut Vec<_> = &mut moved[slot(symbol)];
                    symbols.extend(bucket.is_empty().then_some(symbol));
                    bucket.push((item.advanced(), carried));
                }
            }
        }
        symbols.sort_unstable_by_key(|&symbol| slot(symbol));
        complete.sort_unstable_by_key(|reduction| reduction.0);
        let mut transitions = Vec::with_capacity(symbols.len());
        for symbol in symbols {
            let bucket = &mut moved[slot(symbol)];
            bucket.sort_unstable_by_key(|item| item.0);
            let target = known.get(bucket).copied().unwrap_or_else(|| {
                let new = StateId::new(known.len() + 1);
                known.insert(bucket.clone(), new);
                pending.push_back((bucket.clone(), Some((StateId::new(states.len()), symbol))));
                new
            });
            transitions.push((symbol, target));
            bucket.clear();
        }
        if known.len() >= MAX_STATES {
            return Err(LimitExceeded::new(MAX_STATES, "LR states"));
        } else if items > MAX_ITEMS {
            return Err(LimitExceeded::new(MAX_ITEMS, "LR items"));
        }
        let kernel = ItemSet(kernel.iter().map(|item| (item.0, lookaheads(&item.1))).collect());
        states.push(State { kernel, transitions, complete, parent });
    }
    Ok(states)
}
