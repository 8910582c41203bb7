//! A made-up student who builds an LR automaton and its table by the book, but for one slip.
//!
//! It shares no code with the engine. Symbols are single characters, and no right side is empty.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

/// The lookaheads of each item, which is a production and the place of its dot.
type Items = BTreeMap<(usize, usize), BTreeSet<char>>;

/// What the closure of one state leaves out: an item, or one of its lookaheads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slip {
    pub state: usize,
    pub production: usize,
    pub lookahead: Option<char>,
}

pub struct Student {
    productions: Vec<(String, Vec<char>)>,
    method: &'static str,
    slip: Option<Slip>,
    kernels: Vec<Items>,
    transitions: BTreeMap<(usize, char), usize>,
}

impl Student {
    pub fn new(grammar: &str, method: &'static str, slip: Option<Slip>) -> Self {
        let mut productions = vec![("S'".to_owned(), vec!['S'])];
        for (left, rights) in grammar.lines().filter_map(|line| line.split_once(" -> ")) {
            let rights = rights.split('|').map(|right| right.replace(' ', "").chars().collect());
            productions.extend(rights.map(|right| (left.to_owned(), right)));
        }
        let kernels = vec![Items::from([((0, 0), ['$'].into())])];
        let mut student = Self { productions, method, slip, kernels, transitions: BTreeMap::new() };
        loop {
            let before = student.kernels.clone();
            (0..before.len()).for_each(|state| student.expand(state));
            if student.kernels == before {
                return student;
            }
        }
    }

    fn expand(&mut self, state: usize) {
        let mut moved = BTreeMap::<char, Items>::new();
        for ((production, dot), lookaheads) in self.closure(state) {
            if let Some(&next) = self.productions[production].1.get(dot) {
                moved.entry(next).or_default().insert((production, dot + 1), lookaheads);
            }
        }
        for (symbol, kernel) in moved {
            let is_same = |known: &Items| match self.method {
                "lr1" => *known == kernel,
                _ => known.keys().eq(kernel.keys()),
            };
            let target = self.kernels.iter().position(is_same).unwrap_or(self.kernels.len());
            self.kernels.resize(self.kernels.len().max(target + 1), Items::new());
            for (item, lookaheads) in kernel {
                self.kernels[target].entry(item).or_default().extend(lookaheads);
            }
            self.transitions.insert((state, symbol), target);
        }
    }

    fn alternatives(&self, symbol: char) -> impl Iterator<Item = usize> {
        (1..self.productions.len()).filter(move |&it| self.productions[it].0.starts_with(symbol))
    }

    fn first(&self, symbol: char) -> BTreeSet<char> {
        let (mut seen, mut open) = (BTreeSet::new(), vec![symbol]);
        while let Some(symbol) = open.pop() {
            if seen.insert(symbol) {
                open.extend(self.alternatives(symbol).map(|it| self.productions[it].1[0]));
            }
        }
        seen.into_iter().filter(|it| !it.is_uppercase()).collect()
    }

    fn closure(&self, state: usize) -> Items {
        let mut items = self.kernels[state].clone();
        loop {
            let before = items.clone();
            for (&(caller, dot), own) in &before {
                let [next, rest @ ..] = &self.productions[caller].1[dot..] else { continue };
                let lookaheads = rest.first().map_or(own.clone(), |&it| self.first(it));
                for production in self.alternatives(*next) {
                    let keeps =
                        |lookahead| self.slip != Some(Slip { state, production, lookahead });
                    if keeps(None) {
                        let kept = lookaheads.iter().filter(|&&it| keeps(Some(it)));
                        items.entry((production, 0)).or_default().extend(kept);
                    }
                }
            }
            if items == before {
                return items;
            }
        }
    }

    /// For each item that closure adds, its loss and that of one of several lookaheads.
    pub fn slips(&self) -> Vec<Slip> {
        let mut slips = Vec::new();
        for state in 0..self.kernels.len() {
            for ((production, dot), lookaheads) in self.closure(state) {
                if production > 0 && dot == 0 {
                    let second = lookaheads.into_iter().nth(1).filter(|_| self.method != "lr0");
                    let lost = [None].into_iter().chain(second.map(Some));
                    slips.extend(lost.map(|lookahead| Slip { state, production, lookahead }));
                }
            }
        }
        slips
    }

    /// How many items there are, and transitions if they are asked for.
    pub fn facts(&self, has_transitions: bool) -> usize {
        let items: usize = (0..self.kernels.len()).map(|state| self.closure(state).len()).sum();
        items + if has_transitions { self.transitions.len() } else { 0 }
    }

    pub fn states(&self, has_transitions: bool) -> String {
        let mut text = String::new();
        for state in 0..self.kernels.len() {
            writeln!(text, "I{state}:").unwrap();
            for ((production, dot), lookaheads) in self.closure(state) {
                let (left, right) = &self.productions[production];
                let symbols = right[..dot].iter().chain(&['.']).chain(&right[dot..]);
                let item = format!("{left} -> {}", joined(symbols, " "));
                match self.method {
                    "lr0" => writeln!(text, "{item}").unwrap(),
                    _ => writeln!(text, "[{item}, {}]", joined(&lookaheads, "/")).unwrap(),
                }
            }
        }
        for ((from, on), to) in self.transitions.iter().filter(|_| has_transitions) {
            writeln!(text, "goto(I{from}, {on}) = I{to}").unwrap();
        }
        text
    }

    pub fn table(&self) -> String {
        let symbols = self.productions.iter().flat_map(|production| &production.1);
        let symbols: BTreeSet<_> = symbols.copied().chain(['$']).collect();
        let mut text = format!("state,{}\n", joined(&symbols, ","));
        for state in 0..self.kernels.len() {
            let items = self.closure(state);
            let cells = symbols.iter().map(|&symbol| self.cell(state, &items, symbol));
            writeln!(text, "{state},{}", joined(cells, ",")).unwrap();
        }
        text
    }

    fn cell(&self, state: usize, items: &Items, symbol: char) -> String {
        let target = self.transitions.get(&(state, symbol));
        if symbol.is_uppercase() {
            return joined(target, "");
        }
        let complete = items.iter().filter(|(item, _)| item.1 == self.productions[item.0].1.len());
        let reductions = complete.filter_map(|(item, lookaheads)| match item.0 {
            0 => (symbol == '$').then(|| "acc".to_owned()),
            own => {
                (self.method == "lr0" || lookaheads.contains(&symbol)).then(|| format!("r{own}"))
            }
        });
        joined(target.map(|to| format!("s{to}")).into_iter().chain(reductions), "/")
    }
}

fn joined(all: impl IntoIterator<Item: ToString>, separator: &str) -> String {
    all.into_iter().map(|it| it.to_string()).collect::<Vec<_>>().join(separator)
}
