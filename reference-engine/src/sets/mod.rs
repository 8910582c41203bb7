//! Nullable, FIRST, FOLLOW, predict, LEADING and TRAILING, with the reason for each member.

mod facts;
mod witness;

#[cfg(test)]
mod tests;

use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};

pub use facts::{Fact, Inference, Rule};

/// The sets of one grammar: the least that satisfy the rules in [`Rule`].
///
/// FIRST holds terminals only. Where a book puts ε into it, ask [`nullable`](Self::nullable).
///
/// ```
/// use reference_engine::grammar::Grammar;
/// use reference_engine::sets::Sets;
///
/// let grammar = Grammar::parse("S -> ( S ) | ε")?;
/// let sets = Sets::new(&grammar);
/// let follow = sets.follow(grammar.start());
/// let names: Vec<_> = follow.iter().map(|terminal| grammar.name(terminal)).collect();
/// assert_eq!(names, [")", "$"]);
/// assert!(sets.nullable(grammar.start()));
/// # Ok::<(), reference_engine::grammar::GrammarError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sets {
    /// The production by which a nullable nonterminal derives ε.
    erasers: Vec<Option<ProductionId>>,
    first: Vec<TerminalSet>,
    follow: Vec<TerminalSet>,
    predict: Vec<TerminalSet>,
    leading: Vec<TerminalSet>,
    trailing: Vec<TerminalSet>,
    /// Whether each nonterminal's productions count.
    counted: Vec<bool>,
    empty: TerminalSet,
}

impl Sets {
    /// The sets as the textbook algorithms give them, from every production.
    pub fn new(grammar: &Grammar) -> Self {
        Self::counting(grammar, vec![true; grammar.nonterminals().len() + 1])
    }

    /// The sets as the definitions give them: from the productions that the start symbol reaches.
    pub fn without_unreachable(grammar: &Grammar) -> Self {
        Self::counting(grammar, grammar.reachable())
    }

    fn counting(grammar: &Grammar, counted: Vec<bool>) -> Self {
        let mut erasers = grammar.first_to_derive(|_| false);
        for (eraser, &counts) in erasers.iter_mut().zip(&counted) {
            *eraser = eraser.filter(|_| counts);
        }
        let added = grammar.production(0);
        let productions: Vec<_> = (added.into_iter().chain(grammar.productions()))
            .filter(|&production| counted[grammar.left(production).index()])
            .collect();
        let edge = |from_right: bool, passes: &dyn Fn(NonterminalId) -> bool| {
            let mut flow = Flow::new(grammar);
            for &production in &productions {
                let mut right = grammar.right(production).to_vec();
                if from_right {
                    right.reverse();
                }
                flow.add_opening(grammar.left(production), &right, passes);
            }
            flow.settle()
        };
        let mut sets = Self {
            first: edge(false, &|inner| erasers[inner.index()].is_some()),
            leading: edge(false, &|_| true),
            trailing: edge(true, &|_| true),
            erasers,
            follow: Vec::new(),
            predict: vec![grammar.terminal_set(); grammar.productions().len() + 1],
            counted,
            empty: grammar.terminal_set(),
        };
        sets.follow = sets.solve_follow(grammar, &productions);
        for production in productions {
            let right = grammar.right(production);
            let mut predict = sets.first_of(right);
            if sets.all_nullable(right) {
                predict.insert_all(sets.follow(grammar.left(production)));
            }
            sets.predict[production.index()] = predict;
        }
        sets
    }

    fn solve_follow(&self, grammar: &Grammar, productions: &[ProductionId]) -> Vec<TerminalSet> {
        let mut flow = Flow::new(grammar);
        flow.sets[grammar.start().index()].insert(grammar.end_marker());
        flow.sets[grammar.left(grammar.goal()).index()].insert(grammar.end_marker());
        for &production in productions {
            let right = grammar.right(production);
            for (position, symbol) in right.iter().enumerate() {
                let Symbol::Nonterminal(inner) = *symbol else { continue };
                let rest = &right[position + 1..];
                flow.sets[inner.index()].insert_all(&self.first_of(rest));
                if self.all_nullable(rest) {
                    flow.heirs[grammar.left(production).index()].push(inner.index());
                }
            }
        }
        flow.settle()
    }

    /// The written productions that these sets were computed from.
    pub(crate) fn productions(&self, grammar: &Grammar) -> impl Iterator<Item = ProductionId> {
        grammar.productions().filter(|&id| self.counted[grammar.left(id).index()])
    }

    /// Whether the nonterminal derives ε.
    pub fn nullable(&self, nonterminal: NonterminalId) -> bool {
        self.erasers[nonterminal.index()].is_some()
    }

    /// Whether the string derives ε.
    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        let vanishes = |symbol: &Symbol| symbol.nonterminal().is_some_and(|id| self.nullable(id));
        symbols.iter().all(vanishes)
    }

    /// The terminals that can begin what the nonterminal derives.
    pub fn first(&self, nonterminal: NonterminalId) -> &TerminalSet {
        &self.first[nonterminal.index()]
    }

    /// The terminals that can begin what the string derives.
    pub fn first_of(&self, symbols: &[Symbol]) -> TerminalSet {
        let mut first = self.empty.clone();
        for symbol in symbols {
            match *symbol {
                Symbol::Terminal(terminal) => first.insert(terminal),
                Symbol::Nonterminal(inner) => first.insert_all(self.first(inner)),
            };
            if !self.all_nullable(&[*symbol]) {
                break;
            }
        }
        first
    }

    /// The terminals that can come right after the nonterminal.
    pub fn follow(&self, nonterminal: NonterminalId) -> &TerminalSet {
        &self.follow[nonterminal.index()]
    }

    /// The next tokens on which an LL(1) parser chooses the production.
    pub fn predict(&self, production: ProductionId) -> &TerminalSet {
        &self.predict[production.index()]
    }

    /// The terminals that can be the first terminal of a form that the nonterminal derives.
    pub fn leading(&self, nonterminal: NonterminalId) -> &TerminalSet {
        &self.leading[nonterminal.index()]
    }

    /// The terminals that can be the last terminal of a form that the nonterminal derives.
    pub fn trailing(&self, nonterminal: NonterminalId) -> &TerminalSet {
        &self.trailing[nonterminal.index()]
    }
}

/// A set per nonterminal, each of which passes its members on to its heirs.
struct Flow {
    sets: Vec<TerminalSet>,
    heirs: Vec<Vec<usize>>,
}

impl Flow {
    fn new(grammar: &Grammar) -> Self {
        let count = grammar.nonterminals().len() + 1;
        Self { sets: vec![grammar.terminal_set(); count], heirs: vec![Vec::new(); count] }
    }

    /// Gives `left` what opens `right`, looking past each nonterminal that `passes`.
    fn add_opening(
        &mut self,
        left: NonterminalId,
        right: &[Symbol],
        passes: &dyn Fn(NonterminalId) -> bool,
    ) {
        let mut opening: Option<TerminalId> = None;
        for symbol in right {
            let Symbol::Nonterminal(inner) = *symbol else {
                opening = symbol.terminal();
                break;
            };
            self.heirs[inner.index()].push(left.index());
            if !passes(inner) {
                break;
            }
        }
        if let Some(terminal) = opening {
            self.sets[left.index()].insert(terminal);
        }
    }

    fn settle(mut self) -> Vec<TerminalSet> {
        let mut pending: std::collections::VecDeque<_> = (0..self.sets.len()).collect();
        let mut is_pending = vec![true; self.sets.len()];
        while let Some(source) = pending.pop_front() {
            is_pending[source] = false;
            let members = self.sets[source].clone();
            for &heir in &self.heirs[source] {
                if self.sets[heir].insert_all(&members) && !is_pending[heir] {
                    is_pending[heir] = true;
                    pending.push_back(heir);
                }
            }
        }
        self.sets
    }
}
