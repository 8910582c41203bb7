//! Item sets and transitions as facts, matched to the key's.

use std::collections::{BTreeMap, HashMap, HashSet};

use reference_engine::grammar::{Symbol, TerminalSet};
use reference_engine::lr::{Item, Method};

use super::LrStates;
use super::answer::Answer;
use crate::kinds::lr::belief::{Items, add_item};
use crate::kinds::lr::names::Naming;
use crate::kinds::lr::solution::Solution;
use crate::marking::matching::{Comparison, Fact, StateGraph, Value, match_states};

/// Lookaheads that are wrong whatever the item.
const SPOILED: Value = Value::Plain(usize::MAX);

pub struct Key {
    pub graph: StateGraph,
    /// By state, the items that are asked for.
    pub items: Vec<Items>,
    /// By state, the transitions into it.
    pub sources: Vec<Vec<(usize, Symbol)>>,
    /// By state, its first row in the key's grid.
    pub first_rows: Vec<usize>,
    /// Every item of the grammar, sorted. Its column is its index here, counted from `first_column`.
    all_items: Vec<Item>,
    first_column: usize,
    lookahead_numbers: HashMap<TerminalSet, usize>,
    states_by_kernel: HashMap<Kernel, usize>,
}

/// What tells states apart: their kernel items, with lookaheads only in canonical LR(1).
type Kernel = Vec<(Item, Option<TerminalSet>)>;

pub struct Matched {
    pub graph: StateGraph,
    pub comparison: Comparison,
    /// By state. LALR copies hold the lookaheads of all of them.
    pub items: Vec<Items>,
    pub needs_review: bool,
}

impl Key {
    pub fn new(problem: &LrStates) -> Self {
        let (solution, grammar) = (&problem.solution, problem.solution.grammar());
        let productions = grammar.production(0).into_iter().chain(grammar.productions());
        let dotted = |id| (0..).map_while(move |dot| Item::new(grammar, id, dot));
        let asked = |state| {
            if problem.is_kernel_only { solution.kernel(state) } else { solution.items(state) }
        };
        let states = 0..solution.state_count();
        let mut key = Self {
            graph: StateGraph::new(Vec::new()),
            items: states.clone().map(|state| problem.closure().gather(asked(state))).collect(),
            sources: vec![Vec::new(); solution.state_count()],
            first_rows: Vec::new(),
            all_items: productions.flat_map(dotted).collect(),
            first_column: solution.epsilon_column() + 1,
            lookahead_numbers: HashMap::new(),
            states_by_kernel: HashMap::new(),
        };
        key.states_by_kernel = key.items.iter().map(|it| kernel(solution, it)).zip(0..).collect();
        for lookaheads in key.items.iter().flat_map(Items::values) {
            let next = key.lookahead_numbers.len();
            key.lookahead_numbers.entry(lookaheads.clone()).or_insert(next);
        }
        let (mut rows, mut row) = (Vec::new(), 0);
        for state in states {
            let transitions: Vec<_> = solution.transitions(state).collect();
            transitions.iter().for_each(|&(on, to)| key.sources[to].push((state, on)));
            let transitions = transitions.into_iter().filter(|_| problem.has_transitions);
            let is_beside_item =
                |on| key.items[state].keys().any(|it| it.next(grammar) == Some(on));
            key.first_rows.push(row);
            row += key.items[state].len()
                + transitions.clone().filter(|to| !is_beside_item(to.0)).count();
            let edges = transitions.map(|(on, to)| edge(solution, Some(on), to));
            rows.push(key.facts(&key.items[state], |_| false).chain(edges).collect());
        }
        Self { graph: StateGraph::new(rows), ..key }
    }

    fn facts(
        &self,
        items: &Items,
        is_spoiled: impl Fn(Item) -> bool,
    ) -> impl Iterator<Item = Fact> {
        items.iter().map(move |(&item, lookaheads)| {
            let number = self.lookahead_numbers.get(lookaheads).filter(|_| !is_spoiled(item));
            let column = self.first_column + self.all_items.partition_point(|&other| other < item);
            Fact { column, value: number.map_or(SPOILED, |&number| Value::Plain(number)) }
        })
    }

    /// The item of a column. The others are those of transitions.
    pub fn item(&self, column: usize) -> Option<Item> {
        self.all_items.get(column.checked_sub(self.first_column)?).copied()
    }
}

pub fn edge(solution: &Solution, symbol: Option<Symbol>, target: usize) -> Fact {
    let column = symbol.map_or(solution.epsilon_column(), |symbol| solution.column(symbol));
    Fact { column, value: Value::Target(target) }
}

impl Matched {
    pub fn naming<'a>(&'a self, problem: &'a LrStates, answer: &'a Answer) -> Naming<'a> {
        let (student, comparison) = (&self.graph, &self.comparison);
        Naming { solution: &problem.solution, names: &answer.names, student, comparison }
    }

    pub fn new(problem: &LrStates, key: &Key, answer: &Answer) -> Self {
        let graph = |items: &[Items]| graph(problem, key, answer, items);
        let mut items = written_items(answer);
        let mut own = graph(&items);
        let mut matching = match_states(&own, &key.graph);
        if problem.solution.method == Method::Lalr && matching.mistakes > 0 {
            let by_cores = match_states(&cores(&own), &cores(&key.graph));
            let merged = merge_copies(&items, &by_cores.to_key);
            let other = graph(&merged);
            if other.mistakes(&key.graph, &by_cores.to_key) < matching.mistakes {
                (items, own, matching) = (merged, other, by_cores);
            }
        }
        let comparison = Comparison::new(&own, &key.graph, matching.to_key);
        Self { graph: own, comparison, items, needs_review: matching.needs_review }
    }

    /// Another match, in which a state with a right kernel is the key's state of that kernel.
    ///
    /// The match with the fewest differences may let a right state stand for one that a slip has
    /// changed or lost. That hides the slip, and so what follows from it is not carried.
    pub fn by_kernels(&self, problem: &LrStates, key: &Key, answer: &Answer) -> Option<Self> {
        if self.comparison.differences.is_empty() {
            return None;
        }
        let kernels = answer.states.iter().map(|it| kernel(&problem.solution, &it.listing.items));
        let mut to_key: Vec<_> = kernels.map(|it| key.states_by_kernel.get(&it).copied()).collect();
        let taken: HashSet<_> = to_key.iter().flatten().copied().collect();
        for (theirs, &own) in self.comparison.from_key.iter().enumerate() {
            if let Some(own) = own.filter(|_| !taken.contains(&theirs)) {
                to_key[own].get_or_insert(theirs);
            }
        }
        if to_key == self.comparison.to_key {
            return None;
        }
        let items = written_items(answer);
        let graph = graph(problem, key, answer, &items);
        let comparison = Comparison::new(&graph, &key.graph, to_key);
        Some(Self { graph, comparison, items, needs_review: self.needs_review })
    }
}

fn kernel(solution: &Solution, items: &Items) -> Kernel {
    let is_lr1 = solution.method == Method::Lr1;
    let items = items.iter().filter(|it| it.0.is_kernel(solution.grammar()));
    items.map(|(&item, lookaheads)| (item, is_lr1.then(|| lookaheads.clone()))).collect()
}

fn written_items(answer: &Answer) -> Vec<Items> {
    answer.states.iter().map(|state| state.listing.items.clone()).collect()
}

fn graph(problem: &LrStates, key: &Key, answer: &Answer, items: &[Items]) -> StateGraph {
    let rows = answer.states.iter().zip(items).map(|(state, items)| {
        let edges = state.edges.iter().map(|it| edge(&problem.solution, it.symbol, it.target));
        key.facts(items, |item| state.listing.is_spoiled(item)).chain(edges).collect()
    });
    StateGraph::new(rows.collect())
}

/// The same graph with no difference between lookaheads.
fn cores(graph: &StateGraph) -> StateGraph {
    let core = |&fact: &Fact| match fact.value {
        Value::Plain(_) => Fact { value: Value::Plain(0), ..fact },
        Value::Target(_) => fact,
    };
    StateGraph::new(
        (0..graph.len()).map(|state| graph.facts(state).iter().map(core).collect()).collect(),
    )
}

/// States that were not merged are read together, so their lookaheads are too.
fn merge_copies(items: &[Items], to_key: &[Option<usize>]) -> Vec<Items> {
    let mut merged = BTreeMap::<usize, Items>::new();
    for (items, key) in items.iter().zip(to_key) {
        let Some(key) = key else { continue };
        for (&item, lookaheads) in items {
            add_item(merged.entry(*key).or_default(), item, lookaheads);
        }
    }
    let state = |(own, key): (&Items, &Option<usize>)| match key {
        Some(key) => own.keys().map(|item| (*item, merged[key][item].clone())).collect(),
        None => own.clone(),
    };
    items.iter().zip(to_key).map(state).collect()
}
