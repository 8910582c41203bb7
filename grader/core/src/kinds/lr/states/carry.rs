//! Follow-through within an automaton: each part is judged from the student's own items.
//!
//! Mistakes are known by their indices: the differences of the comparison, then its copies.

use std::collections::BTreeMap;

use reference_engine::grammar::Symbol;
use reference_engine::lr::{Item, Method};

use super::LrStates;
use super::answer::Answer;
use super::matched::{Key, Matched};
use crate::kinds::lr::belief::{AutomatonBelief, BelievedState, Items};
use crate::marking::lr_belief::Numbering;
use crate::marking::matching::{Difference, Value};

pub struct Dependencies<'a> {
    problem: &'a LrStates,
    key: &'a Key,
    answer: &'a Answer,
    matched: &'a Matched,
    /// By state, with the closure added where only kernels were asked for.
    closed: Vec<Items>,
    /// By state. Where none were asked for, those that the item sets imply.
    transitions: Vec<Vec<(Symbol, usize)>>,
    /// By state, the transitions into it.
    sources: Vec<Vec<(usize, Symbol)>>,
    /// By state, the mistake on each of its items. Copies share those of their original.
    faulty: Vec<BTreeMap<Item, usize>>,
}

impl<'a> Dependencies<'a> {
    pub fn new(problem: &'a LrStates, answer: &'a Answer, matched: &'a Matched) -> Self {
        let (closure, key, comparison) = (problem.closure(), problem.facts(), &matched.comparison);
        let close =
            |own: &Items| if problem.is_kernel_only { closure.close(own) } else { own.clone() };
        let closed: Vec<_> = matched.items.iter().map(close).collect();
        let mut faulty = vec![BTreeMap::new(); closed.len()];
        for (index, found) in comparison.differences.iter().enumerate() {
            if let Some((own, item)) = found.own.zip(key.item(found.column)) {
                faulty[comparison.original(own)].entry(item).or_insert(index);
            }
        }
        let sources = vec![Vec::new(); closed.len()];
        let mut all = Self {
            problem,
            key,
            answer,
            matched,
            closed,
            transitions: Vec::new(),
            sources,
            faulty,
        };
        all.transitions = (0..all.closed.len()).map(|own| all.transitions_of(own)).collect();
        for (from, transitions) in all.transitions.iter().enumerate() {
            transitions.iter().for_each(|&(on, to)| all.sources[to].push((from, on)));
        }
        all
    }

    fn transitions_of(&self, own: usize) -> Vec<(Symbol, usize)> {
        if self.problem.has_transitions {
            let edges = self.answer.states[own].edges.iter();
            return edges.filter_map(|edge| Some((edge.symbol?, edge.target))).collect();
        }
        let (solution, comparison) = (&self.problem.solution, &self.matched.comparison);
        let mut symbols: Vec<_> =
            self.closed[own].keys().filter_map(|it| it.next(solution.grammar())).collect();
        symbols.sort_unstable();
        symbols.dedup();
        let transition = |on: Symbol| {
            let key = comparison.to_key[own]
                .and_then(|key| solution.automaton().successor(solution.id(key), on));
            let matched = key.and_then(|key| comparison.from_key[key.index()]);
            let moved = self.problem.closure().moved(&self.closed[own], on);
            let mut candidates = matched.into_iter().chain(0..self.closed.len());
            candidates.find(|&to| self.has_kernel(to, &moved)).or(matched).map(|to| (on, to))
        };
        symbols.into_iter().filter_map(transition).collect()
    }

    /// An LALR state's lookaheads come from all the transitions into it, so they are not compared.
    fn has_kernel(&self, own: usize, kernel: &Items) -> bool {
        let items = self.closed[own].iter().filter(|item| item.0.dot() > 0);
        !kernel.is_empty()
            && match self.problem.solution.method {
                Method::Lalr => items.map(|item| item.0).eq(kernel.keys()),
                _ => items.eq(kernel.iter()),
            }
    }

    fn copy_mistake(&self, own: usize) -> Option<usize> {
        let comparison = &self.matched.comparison;
        comparison.copies.binary_search(&own).ok().map(|at| comparison.differences.len() + at)
    }

    /// The mistakes by which a state's items with the dot before `symbol` differ from the key's.
    fn mistakes_before(&self, own: usize, symbol: Symbol) -> Vec<usize> {
        let (solution, closure) = (&self.problem.solution, self.problem.closure());
        let comparison = &self.matched.comparison;
        let right = comparison.to_key[own]
            .and_then(|key| solution.automaton().successor(solution.id(key), symbol));
        let right = right.map(|to| closure.gather(solution.kernel(to.index()))).unwrap_or_default();
        let moved = closure.moved(&self.closed[own], symbol);
        let is_right = match (solution.method, comparison.to_key[own]) {
            (Method::Lalr, Some(key)) => {
                moved == closure.moved(&closure.gather(solution.items(key)), symbol)
            }
            _ => moved == right,
        };
        if is_right {
            return Vec::new();
        }
        let bears = |item: Item| {
            self.problem.is_kernel_only || item.next(solution.grammar()) == Some(symbol)
        };
        let faulty = self.faulty[comparison.original(own)].iter().filter(|it| bears(*it.0));
        faulty.map(|it| *it.1).chain(self.copy_mistake(own)).collect()
    }

    /// For each mistake, those that it follows from. States that the student lacks are left out.
    fn premises_of_present(&self) -> Vec<Vec<usize>> {
        let comparison = &self.matched.comparison;
        let mut on_epsilon = vec![Vec::new(); self.closed.len()];
        for (index, found) in comparison.differences.iter().enumerate() {
            if let Some(Value::Target(to)) =
                found.given.filter(|_| found.column == self.problem.solution.epsilon_column())
            {
                on_epsilon[to].extend(self.sources[to].is_empty().then_some(index));
            }
        }
        let is_start = |own: usize| comparison.from_key[0] == Some(own);
        let of_difference = |found: &Difference| match (found.own, self.key.item(found.column)) {
            (None, _) => Vec::new(),
            (Some(own), _) if !on_epsilon[own].is_empty() && found.key.is_none() => {
                on_epsilon[own].clone()
            }
            (Some(own), Some(item)) if self.answer.states[own].listing.is_spoiled(item) => {
                Vec::new()
            }
            (Some(own), _) if self.closed[own].is_empty() => Vec::new(),
            (Some(own), Some(item)) => self.premises_of_item(own, found.key, item),
            (Some(own), None) => self.premises_of_transition(own, found),
        };
        let of_copy = |&own: &usize| {
            let mut causes = self.premises_of_copy(own);
            causes.extend(on_epsilon[own].iter().filter(|_| !is_start(own)));
            causes
        };
        comparison
            .differences
            .iter()
            .map(of_difference)
            .chain(comparison.copies.iter().map(of_copy))
            .collect()
    }

    /// A mistake may make a state that is much like a right one, and either may be read as the copy.
    fn premises_of_copy(&self, own: usize) -> Vec<usize> {
        let original = self.matched.comparison.original(own);
        let leads = |(from, on): (usize, Symbol), to: usize| {
            self.has_kernel(to, &self.problem.closure().moved(&self.closed[from], on))
        };
        let entries = |to: usize| self.sources[to].iter().copied().filter(move |&it| leads(it, to));
        let is_different = self.closed[own] != self.closed[original];
        let is_needed = entries(own).any(|source| !leads(source, original));
        let sources = entries(own).filter(|_| is_different);
        let sources = sources.chain(entries(original).filter(|_| is_needed));
        sources.flat_map(|(from, on)| self.mistakes_before(from, on)).collect()
    }

    fn premises_of_item(&self, own: usize, key: Option<usize>, item: Item) -> Vec<usize> {
        let (closure, original) = (self.problem.closure(), self.matched.comparison.original(own));
        let Some((earlier, symbol)) = closure.unmoved(item) else {
            let (none, is_goal) = (Items::new(), item.is_kernel(self.problem.solution.grammar()));
            let right = key.map_or(&none, |key| &self.key.items[key]);
            let premises = closure.premises(&self.closed[own], right, item, &self.faulty[original]);
            return if is_goal { Vec::new() } else { premises };
        };
        let given = self.closed[own].get(&item);
        let sources =
            || self.sources[own].iter().filter(|source| source.1 == symbol).map(|source| source.0);
        let offered = sources().filter_map(|from| self.closed[from].get(&earlier));
        let together = offered.fold(None, |all: Option<_>, lookaheads| {
            let mut all = all.unwrap_or_else(|| lookaheads.clone());
            all.insert_all(lookaheads);
            Some(all)
        });
        let is_merged = self.problem.solution.method == Method::Lalr && together.as_ref() == given;
        let is_passed_on = |&from: &usize| is_merged || self.closed[from].get(&earlier) == given;
        let causes =
            |from: usize| match self.faulty[self.matched.comparison.original(from)].get(&earlier) {
                Some(&mistake) => vec![mistake],
                None if self.problem.is_kernel_only || self.copy_mistake(from).is_some() => {
                    self.mistakes_before(from, symbol)
                }
                None => Vec::new(),
            };
        // A mistake that sends a state elsewhere takes its lookaheads from one LALR state and gives
        // them to another, or makes a state that the key does not have.
        let due = key.into_iter().flat_map(|key| &self.key.sources[key]);
        let due: Vec<_> =
            due.filter_map(|source| self.matched.comparison.from_key[source.0]).collect();
        let lost = due.iter().copied().filter(|&from| is_merged && sources().all(|it| it != from));
        let gained = sources().filter(is_passed_on).filter(|from| !due.contains(from));
        let gained = gained.filter(|_| is_merged || key.is_none() || own != original);
        let diverted = lost.chain(gained).filter_map(|from| self.item_behind(from, symbol));
        sources().filter(is_passed_on).flat_map(causes).chain(diverted).collect()
    }

    fn premises_of_transition(&self, own: usize, found: &Difference) -> Vec<usize> {
        let Some(&symbol) = self.problem.solution.symbols.get(found.column) else {
            return Vec::new();
        };
        let moved = self.problem.closure().moved(&self.closed[own], symbol);
        let follows = match found.given {
            Some(Value::Target(to)) => self.has_kernel(to, &moved),
            _ => moved.is_empty(),
        };
        if follows { self.mistakes_before(own, symbol) } else { Vec::new() }
    }

    /// The key's states that the student lacks because nothing leads to them, each with the
    /// mistake at the nearest state that they have. `cut` gives the mistake that explains why a
    /// state of theirs does not go where the key's does on a symbol.
    fn unreached(&self, cut: impl Fn(usize, Symbol) -> Option<usize>) -> BTreeMap<usize, usize> {
        let (solution, comparison) = (&self.problem.solution, &self.matched.comparison);
        let mut is_due = vec![false; solution.state_count()];
        let (mut due, mut excused) = (vec![0], std::collections::VecDeque::new());
        for (key, sources) in self.key.sources.iter().enumerate() {
            let present =
                sources.iter().filter_map(|&(from, on)| Some((comparison.from_key[from]?, on)));
            for (own, on) in present.filter(|_| comparison.from_key[key].is_none()) {
                match cut(own, on).filter(|_| !self.closed[own].is_empty()) {
                    Some(mistake) => excused.push_back((key, mistake)),
                    None => due.push(key),
                }
            }
        }
        while let Some(key) = due.pop() {
            if comparison.from_key[key].is_none() && !std::mem::replace(&mut is_due[key], true) {
                due.extend(solution.transitions(key).map(|to| to.1));
            }
        }
        let mut unreached = BTreeMap::new();
        while let Some((key, mistake)) = excused.pop_front() {
            if comparison.from_key[key].is_none() && !is_due[key] && !unreached.contains_key(&key) {
                unreached.insert(key, mistake);
                excused.extend(solution.transitions(key).map(|to| (to.1, mistake)));
            }
        }
        unreached
    }

    /// The mistake on an item by which a state rightly goes elsewhere, or nowhere, on a symbol.
    fn item_behind(&self, own: usize, symbol: Symbol) -> Option<usize> {
        let moved = self.problem.closure().moved(&self.closed[own], symbol);
        let mut transitions = self.transitions[own].iter().filter(|to| to.0 == symbol);
        let follows = moved.is_empty() || transitions.any(|to| self.has_kernel(to.1, &moved));
        self.mistakes_before(own, symbol).first().copied().filter(|_| follows)
    }

    /// For each mistake, those that it follows from.
    pub fn premises(&self) -> Vec<Vec<usize>> {
        let mut premises = self.premises_of_present();
        let unreached = self.unreached(|own, symbol| self.item_behind(own, symbol));
        for (found, premises) in self.matched.comparison.differences.iter().zip(&mut premises) {
            premises.extend(found.key.and_then(|key| unreached.get(&key)));
        }
        premises
    }

    pub fn belief(&self, numbering: Numbering) -> AutomatonBelief {
        let (solution, comparison) = (&self.problem.solution, &self.matched.comparison);
        let state = |(items, transitions): (&Items, &Vec<_>)| BelievedState {
            items: items.clone(),
            transitions: transitions.clone(),
            mistakes: Vec::new(),
        };
        let mut states: Vec<_> = self.closed.iter().zip(&self.transitions).map(state).collect();
        let mut redirected = BTreeMap::new();
        for (at, found) in comparison.differences.iter().enumerate() {
            let Some(own) = found.own else { continue };
            let on = solution.symbols.get(found.column).copied();
            let next = self.key.item(found.column).and_then(|item| item.next(solution.grammar()));
            states[own].mistakes.push((at, on.or(next)));
            if matches!(found.given, Some(Value::Target(to)) if !self.closed[to].is_empty()) {
                redirected.insert((own, on), at);
            }
        }
        for &own in &comparison.copies {
            states[own].mistakes.extend(self.copy_mistake(own).map(|at| (at, None)));
        }
        let cut = |own, on| self.item_behind(own, on).or(redirected.get(&(own, Some(on))).copied());
        let never_reached = self.unreached(cut);
        AutomatonBelief { numbering, states, never_reached }
    }
}
