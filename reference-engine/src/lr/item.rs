//! Items, and the closure and successor of a set of them.

use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalSet};
use crate::sets::Sets;

/// A production with a dot in its right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    production: ProductionId,
    dot: u32,
}

impl Item {
    /// The item with `dot` symbols before its dot, if the right side has that many.
    pub fn new(grammar: &Grammar, production: ProductionId, dot: usize) -> Option<Self> {
        let fits = dot <= grammar.right(production).len();
        Some(Self { production, dot: u32::try_from(dot).ok().filter(|_| fits)? })
    }

    /// The item with the dot at the left end.
    pub fn initial(production: ProductionId) -> Self {
        Self { production, dot: 0 }
    }

    /// The production.
    pub fn production(self) -> ProductionId {
        self.production
    }

    /// The number of symbols before the dot.
    pub fn dot(self) -> usize {
        self.dot as usize
    }

    /// The symbol after the dot, or `None` if the item is complete.
    pub fn next(self, grammar: &Grammar) -> Option<Symbol> {
        grammar.right(self.production).get(self.dot()).copied()
    }

    /// What stands after the symbol after the dot: β in `A -> α . B β`.
    pub fn rest(self, grammar: &Grammar) -> &[Symbol] {
        grammar.right(self.production).get(self.dot() + 1..).unwrap_or_default()
    }

    /// Whether closure never adds it: its dot has moved, or it is of the goal.
    pub fn is_kernel(self, grammar: &Grammar) -> bool {
        self.dot > 0 || self.production == grammar.goal()
    }

    /// Whether it is of the goal, with at most the end marker left to read.
    pub fn accepts(self, grammar: &Grammar) -> bool {
        self.production == grammar.goal()
            && self.dot() + usize::from(grammar.spells_end_marker())
                >= grammar.right(self.production).len()
    }

    pub(super) fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }

    pub(super) fn retreated(self) -> Option<Self> {
        Some(Self { dot: self.dot.checked_sub(1)?, ..self })
    }
}

/// Items in order, each once with all its lookaheads. In a set of LR(0) items none has any.
///
/// ```
/// use reference_engine::grammar::Grammar;
/// use reference_engine::lr::{Item, ItemSet};
/// use reference_engine::sets::Sets;
///
/// let grammar = Grammar::parse("S -> ( S ) | x")?;
/// let sets = Sets::new(&grammar);
/// let kernel: ItemSet = [(Item::initial(grammar.goal()), grammar.terminal_set())].into_iter().collect();
/// let closed = kernel.closure(&grammar, &sets);
/// assert_eq!(closed.iter().len(), 3);
/// let next = closed.successor(&grammar, &sets, grammar.symbol("x").unwrap());
/// assert_eq!(next.iter().len(), 1);
/// # Ok::<(), reference_engine::grammar::GrammarError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ItemSet(pub(super) Vec<(Item, TerminalSet)>);

impl FromIterator<(Item, TerminalSet)> for ItemSet {
    /// The lookaheads of an item that comes twice are merged.
    fn from_iter<I: IntoIterator<Item = (Item, TerminalSet)>>(items: I) -> Self {
        let mut places = std::collections::BTreeMap::new();
        let mut merged: Vec<(Item, TerminalSet)> = Vec::new();
        for (item, lookaheads) in items {
            let place = *places.entry(item).or_insert(merged.len());
            match merged.get_mut(place) {
                Some(known) => _ = known.1.insert_all(&lookaheads),
                None => merged.push((item, lookaheads)),
            }
        }
        Self(merged)
    }
}

impl ItemSet {
    /// Each item with its lookaheads.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Item, &TerminalSet)> + Clone {
        self.0.iter().map(|(item, lookaheads)| (*item, lookaheads))
    }

    /// The lookaheads of an item, or `None` if it is not in the set.
    pub fn get(&self, item: Item) -> Option<&TerminalSet> {
        self.iter().find(|known| known.0 == item).map(|known| known.1)
    }

    /// These items, then those that they predict, nearest first.
    pub fn closure(&self, grammar: &Grammar, sets: &Sets) -> Self {
        let has_lookaheads = self.0.iter().any(|item| !item.1.is_empty());
        let prediction = if has_lookaheads { Prediction::Canonical } else { Prediction::Cores };
        self.close(grammar, sets, prediction)
    }

    /// GOTO: the closure of the items whose dot moves over `symbol`. The set is taken as it is,
    /// so close it first if it is a kernel.
    pub fn successor(&self, grammar: &Grammar, sets: &Sets, symbol: Symbol) -> Self {
        let moving = self.iter().filter(|(item, _)| item.next(grammar) == Some(symbol));
        let moved = moving.map(|(item, lookaheads)| (item.advanced(), lookaheads.clone()));
        Self(moved.collect()).closure(grammar, sets)
    }

    /// All the items that one nonterminal predicts share their lookaheads, so the fixed point is
    /// found per nonterminal.
    pub(super) fn close(&self, grammar: &Grammar, sets: &Sets, prediction: Prediction) -> Self {
        let mut predicted: Vec<Option<TerminalSet>> = vec![None; grammar.nonterminals().len() + 1];
        let mut order = Vec::new();
        let mut pending = std::collections::VecDeque::new();
        let mut offer = |item: Item, own: &TerminalSet, predicted: &mut [Option<TerminalSet>]| {
            let next = item.next(grammar)?.nonterminal()?;
            let offered = prediction.lookaheads(grammar, sets, item, own)?;
            match &mut predicted[next.index()] {
                Some(known) => known.insert_all(&offered).then_some(next),
                unknown => {
                    *unknown = Some(offered);
                    order.push(next);
                    Some(next)
                }
            }
        };
        pending.extend(self.iter().filter_map(|(item, own)| offer(item, own, &mut predicted)));
        while let Some(left) = pending.pop_front() {
            let Some(own) = predicted[left.index()].clone() else { continue };
            for &production in grammar.alternatives(left) {
                let grown = offer(Item::initial(production), &own, &mut predicted);
                if let Some(grown) = grown.filter(|grown| !pending.contains(grown)) {
                    pending.push_back(grown);
                }
            }
        }
        let items_of = |left: NonterminalId| {
            let lookaheads = predicted[left.index()].as_ref();
            let alternatives = grammar.alternatives(left).iter();
            alternatives.filter_map(move |&id| Some((Item::initial(id), lookaheads?.clone())))
        };
        let all = self.0.iter().cloned().chain(order.into_iter().flat_map(items_of));
        let may_repeat = self.0.iter().any(|item| !item.0.is_kernel(grammar));
        if may_repeat { all.collect() } else { Self(all.collect()) }
    }
}

/// What closure gives to the items that it adds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Prediction {
    /// No lookaheads.
    Cores,
    /// FIRST(β a). An item that would get none, before a symbol that derives nothing, is not added.
    Canonical,
    /// FIRST(β a), on every item of the LR(0) state.
    Merged,
}

impl Prediction {
    fn lookaheads(
        self,
        grammar: &Grammar,
        sets: &Sets,
        item: Item,
        own: &TerminalSet,
    ) -> Option<TerminalSet> {
        if self == Self::Cores {
            return Some(grammar.terminal_set());
        }
        let mut offered = sets.first_of(item.rest(grammar));
        if sets.all_nullable(item.rest(grammar)) {
            offered.insert_all(own);
        }
        (self == Self::Merged || !offered.is_empty()).then_some(offered)
    }
}
