//! Earley's parser, which takes any grammar. Each item keeps every way in which it came about, so
//! the chart is also a forest of all parse trees.

use std::collections::{BTreeSet, HashMap, VecDeque};

use super::tree::Tree;
use crate::LimitExceeded;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};

const MOST_STEPS: usize = 2_000_000;
const MOST_NODES: usize = 20_000;

#[derive(Clone, Debug)]
struct Item {
    production: ProductionId,
    dot: usize,
    origin: usize,
    /// The item before the dot moved, and the span that it moved over.
    ways: Vec<(usize, usize)>,
}

/// A symbol that derives a stretch of the input.
#[derive(Clone, Debug)]
struct Span {
    symbol: Symbol,
    /// A complete item, or `None` where the symbol stands in the input itself.
    ways: Vec<Option<usize>>,
}

/// The result of parsing a sentence or a sentential form.
///
/// The input is taken literally: where the grammar spells out its markers, so must the input.
///
/// ```
/// use reference_engine::{grammar::Grammar, language::Parse};
///
/// let grammar = Grammar::parse("E -> E + E | a")?;
/// let input = ["a", "+", "E", "+", "a"].map(|name| grammar.symbol(name).unwrap());
/// let parse = Parse::new(&grammar, &input)?;
/// assert!(parse.accepts());
/// assert_eq!(parse.trees(10)?.len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Parse {
    // The first way of an item or span uses only older ones, so following first ways always ends.
    items: Vec<Item>,
    spans: Vec<Span>,
    root: Option<usize>,
    viable: usize,
    expected: BTreeSet<TerminalId>,
    completion: Vec<Symbol>,
    steps: usize,
}

/// The choices that are not the first way: which choice in the walk, and which way.
type Detours = Vec<(usize, usize)>;

impl Parse {
    /// Parses from the start symbol. Fails if the work passes a limit.
    pub fn new(grammar: &Grammar, input: &[Symbol]) -> Result<Self, LimitExceeded> {
        Self::after_stack(grammar, input, 0)
    }

    /// Parses a form whose first `stacked` symbols are the stack of a shift-reduce parser, so that
    /// no phrase may end below their top.
    pub(crate) fn after_stack(
        grammar: &Grammar,
        input: &[Symbol],
        stacked: usize,
    ) -> Result<Self, LimitExceeded> {
        let start = grammar.start().into();
        let mut chart = Chart { stacked, ..Chart::new(grammar, input) };
        chart.predict(start);
        chart.close()?;
        for &symbol in input {
            let is_awaited = chart.waiting[chart.position()].contains_key(&symbol);
            if !is_awaited {
                break;
            }
            chart.scan(symbol);
            chart.close()?;
        }
        let viable = chart.position();
        let awaited = chart.waiting[viable].keys();
        Ok(Self {
            root: chart.spans_here.get(&(start, 0)).copied().filter(|_| viable == input.len()),
            expected: awaited.filter_map(|symbol| symbol.terminal()).collect(),
            viable,
            completion: chart.completion(),
            items: chart.items,
            spans: chart.spans,
            steps: chart.steps,
        })
    }

    /// Whether the start symbol derives the input.
    pub fn accepts(&self) -> bool {
        self.root.is_some()
    }

    /// How many symbols of the input could still begin a sentence.
    pub fn viable_length(&self) -> usize {
        self.viable
    }

    /// The terminals that could come after those symbols.
    pub fn expected(&self) -> impl Iterator<Item = TerminalId> + '_ {
        self.expected.iter().copied()
    }

    /// A parse tree, if the input is accepted. Fails if the tree is too large.
    pub fn tree(&self) -> Result<Option<Tree>, LimitExceeded> {
        Ok(self.trees(1)?.pop())
    }

    /// Different parse trees: all of them, or `most` if there are more. Fails if one is too large.
    pub fn trees(&self, most: usize) -> Result<Vec<Tree>, LimitExceeded> {
        let Some(root) = self.root else { return Ok(Vec::new()) };
        let mut trees = Vec::new();
        let mut pending = VecDeque::from([Detours::new()]);
        while trees.len() < most
            && let Some(detours) = pending.pop_front()
        {
            let (tree, choices) = self.walk(root, &detours)?;
            trees.push(tree);
            // Branching only after the last detour reaches each tree once.
            let settled = detours.last().map_or(0, |&(choice, _)| choice + 1);
            let open = choices.iter().enumerate().skip(settled);
            let more = open.flat_map(|(choice, &ways)| (1..ways).map(move |way| (choice, way)));
            let room = most.saturating_sub(trees.len() + pending.len());
            pending.extend(more.take(room).map(|detour| [&detours[..], &[detour]].concat()));
        }
        Ok(trees)
    }

    /// Symbols that make a sentential form of the viable part of the input, if that is not empty.
    pub(crate) fn completion(&self) -> &[Symbol] {
        &self.completion
    }

    pub(super) fn steps(&self) -> usize {
        self.steps
    }

    /// One tree, and how many ways there were at each choice on the walk.
    fn walk(&self, root: usize, detours: &Detours) -> Result<(Tree, Vec<usize>), LimitExceeded> {
        let mut choices = Vec::new();
        let mut detours = detours.iter().peekable();
        let mut choose = |ways: usize| {
            let detour = detours.next_if(|&&(choice, _)| choice == choices.len());
            choices.push(ways);
            detour.map_or(0, |&(_, way)| way)
        };
        let mut preorder = Vec::new();
        let mut pending = vec![root];
        while let Some(span) = pending.pop() {
            if preorder.len() == MOST_NODES {
                return Err(LimitExceeded::new(MOST_NODES, "nodes in a parse tree"));
            }
            let Span { symbol, ways } = &self.spans[span];
            let Some(complete) = ways[choose(ways.len())] else {
                preorder.push((*symbol, None));
                continue;
            };
            let mut item = &self.items[complete];
            preorder.push((*symbol, Some((item.production, item.dot))));
            while item.dot > 0 {
                let (before, child) = item.ways[choose(item.ways.len())];
                pending.push(child);
                item = &self.items[before];
            }
        }
        Ok((Tree::from_preorder(&preorder), choices))
    }
}

/// The item sets so far. The maps are only looked up, so their order never shows.
struct Chart<'a> {
    grammar: &'a Grammar,
    /// Whether a nonterminal can end in terminals or in symbols of the input.
    usable: Vec<bool>,
    items: Vec<Item>,
    spans: Vec<Span>,
    /// For each position, the items whose dot stands before each symbol.
    waiting: Vec<HashMap<Symbol, Vec<usize>>>,
    items_here: HashMap<(ProductionId, usize, usize), usize>,
    spans_here: HashMap<(Symbol, usize), usize>,
    /// The first item at the present position.
    scanned: usize,
    stacked: usize,
    closed: usize,
    steps: usize,
}

impl<'a> Chart<'a> {
    fn new(grammar: &'a Grammar, input: &[Symbol]) -> Self {
        let mut usable = grammar.productive();
        if input.iter().any(|symbol| symbol.nonterminal().is_some()) {
            usable.fill(true);
        }
        Self {
            grammar,
            usable,
            items: Vec::new(),
            spans: Vec::new(),
            waiting: vec![HashMap::new()],
            items_here: HashMap::new(),
            spans_here: HashMap::new(),
            scanned: 0,
            stacked: 0,
            closed: 0,
            steps: 0,
        }
    }

    fn position(&self) -> usize {
        self.waiting.len() - 1
    }

    /// What the latest item, and each that it was predicted for, still waits for. The first item
    /// that waited for a symbol is older than those of the symbol, so this ends.
    fn completion(&self) -> Vec<Symbol> {
        let Some(mut item) = self.items.get(self.scanned) else { return Vec::new() };
        let mut rest = self.grammar.right(item.production)[item.dot..].to_vec();
        loop {
            let left = self.grammar.left(item.production);
            if (left, item.origin) == (self.grammar.start(), 0) {
                return rest;
            }
            item = &self.items[self.waiting[item.origin][&left.into()][0]];
            rest.extend(&self.grammar.right(item.production)[item.dot + 1..]);
        }
    }

    fn scan(&mut self, symbol: Symbol) {
        let origin = self.position();
        self.waiting.push(HashMap::new());
        self.scanned = self.items.len();
        self.items_here.clear();
        self.spans_here.clear();
        self.complete(symbol, origin, None);
    }

    fn close(&mut self) -> Result<(), LimitExceeded> {
        let here = self.position();
        while let Some(&Item { production, dot, origin, .. }) = self.items.get(self.closed) {
            if self.steps > MOST_STEPS {
                return Err(LimitExceeded::new(MOST_STEPS, "steps of the general parser"));
            }
            let item = self.closed;
            self.closed += 1;
            let Some(&next) = self.grammar.right(production).get(dot) else {
                if here >= self.stacked {
                    self.complete(self.grammar.left(production).into(), origin, Some(item));
                }
                continue;
            };
            self.predict(next);
            self.waiting[here].entry(next).or_default().push(item);
            if let Some(&empty) = self.spans_here.get(&(next, here)) {
                self.advance(item, empty);
            }
        }
        Ok(())
    }

    fn predict(&mut self, symbol: Symbol) {
        let origin = self.position();
        let Symbol::Nonterminal(left) = symbol else { return };
        if self.waiting[origin].contains_key(&symbol) {
            return;
        }
        self.waiting[origin].insert(symbol, Vec::new());
        for &production in self.grammar.alternatives(left) {
            self.steps += 1;
            let mut inner = self.grammar.right(production).iter().filter_map(|s| s.nonterminal());
            if inner.all(|inner| self.usable[inner.index()]) {
                self.items.push(Item { production, dot: 0, origin, ways: Vec::new() });
            }
        }
    }

    fn complete(&mut self, symbol: Symbol, origin: usize, way: Option<usize>) {
        let fresh = self.spans.len();
        let span = *self.spans_here.entry((symbol, origin)).or_insert(fresh);
        if span != fresh {
            return self.spans[span].ways.push(way);
        }
        self.spans.push(Span { symbol, ways: vec![way] });
        for item in self.waiting[origin].get(&symbol).cloned().unwrap_or_default() {
            self.advance(item, span);
        }
    }

    fn advance(&mut self, before: usize, span: usize) {
        self.steps += 1;
        let Item { production, dot, origin, .. } = self.items[before];
        let fresh = self.items.len();
        let item = *self.items_here.entry((production, dot + 1, origin)).or_insert(fresh);
        if item == fresh {
            self.items.push(Item { production, dot: dot + 1, origin, ways: Vec::new() });
        }
        self.items[item].ways.push((before, span));
    }
}
