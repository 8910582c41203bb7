//! The shortest string that each nonterminal derives, and the shortest sentence around it.

use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

/// A few productions can make even the shortest string astronomically long.
const LONGEST: usize = 10_000;

/// Shortest strings of terminals.
///
/// ```
/// use reference_engine::{grammar::Grammar, language::Yields};
///
/// let grammar = Grammar::parse("S -> ( S ) | a b")?;
/// let yields = Yields::new(&grammar);
/// assert_eq!(yields.shortest(&grammar, &[grammar.start().into()]).unwrap().len(), 2);
/// assert_eq!(yields.sentence_with(&grammar, grammar.production(1).unwrap()).unwrap().len(), 4);
/// # Ok::<(), reference_engine::grammar::GrammarError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Yields {
    /// The length of each nonterminal's shortest string, and the production that starts on it.
    inside: Vec<Option<(usize, ProductionId)>>,
    /// The fewest terminals around each nonterminal in a sentence.
    outside: Vec<Option<usize>>,
    /// The production and position at which it stands in that sentence.
    parents: Vec<Option<(ProductionId, usize)>>,
}

impl Yields {
    /// Works out the lengths. The strings are built on demand.
    pub fn new(grammar: &Grammar) -> Self {
        let count = grammar.nonterminals().len() + 1;
        let mut yields = Self {
            inside: vec![None; count],
            outside: vec![None; count],
            parents: vec![None; count],
        };
        // Only a strict gain replaces a choice, so the choices never form a cycle.
        let mut shrinks = true;
        while std::mem::take(&mut shrinks) {
            for production in grammar.production(0).into_iter().chain(grammar.productions()) {
                let Some(length) = yields.length(grammar.right(production)) else { continue };
                let best = &mut yields.inside[grammar.left(production).index()];
                if best.is_none_or(|(known, _)| length < known) {
                    (*best, shrinks) = (Some((length, production)), true);
                }
            }
        }
        yields.outside[grammar.start().index()] = Some(0);
        while grammar.productions().fold(false, |any, id| yields.surround(grammar, id) | any) {}
        yields
    }

    /// Offers the production as a place for each of its nonterminals, and says whether any took it.
    fn surround(&mut self, grammar: &Grammar, production: ProductionId) -> bool {
        let Some(whole) = self.length_with(grammar, production) else { return false };
        let mut shrinks = false;
        for (position, &symbol) in grammar.right(production).iter().enumerate() {
            let Symbol::Nonterminal(inner) = symbol else { continue };
            let own = self.length(&[symbol]).filter(|_| whole < usize::MAX);
            let around = whole - own.unwrap_or(0);
            if self.outside[inner.index()].is_none_or(|known| around < known) {
                self.outside[inner.index()] = Some(around);
                self.parents[inner.index()] = Some((production, position));
                shrinks = true;
            }
        }
        shrinks
    }

    /// The length of the shortest string that the symbols derive, or `None` if they derive none.
    pub fn length(&self, symbols: &[Symbol]) -> Option<usize> {
        symbols.iter().try_fold(0_usize, |sum, symbol| match symbol {
            Symbol::Terminal(_) => Some(sum.saturating_add(1)),
            Symbol::Nonterminal(inner) => Some(sum.saturating_add(self.inside[inner.index()]?.0)),
        })
    }

    /// That string, or `None` if there is none of at most 10,000 terminals.
    pub fn shortest(&self, grammar: &Grammar, symbols: &[Symbol]) -> Option<Vec<TerminalId>> {
        let mut string = Vec::with_capacity(self.length(symbols).filter(|&n| n <= LONGEST)?);
        let mut pending: Vec<_> = symbols.iter().rev().collect();
        while let Some(&symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => string.push(terminal),
                Symbol::Nonterminal(inner) => match self.inside[inner.index()]? {
                    (0, _) => {}
                    (_, production) => pending.extend(grammar.right(production).iter().rev()),
                },
            }
        }
        Some(string)
    }

    /// A shortest sentence whose tree uses the production, or `None` if there is none of at most
    /// 10,000 terminals.
    pub fn sentence_with(
        &self,
        grammar: &Grammar,
        production: ProductionId,
    ) -> Option<Vec<TerminalId>> {
        self.sentence_around(grammar, grammar.left(production), grammar.right(production))
    }

    /// A shortest sentence in which `nonterminal` goes through `form`.
    pub(super) fn sentence_around(
        &self,
        grammar: &Grammar,
        nonterminal: NonterminalId,
        form: &[Symbol],
    ) -> Option<Vec<TerminalId>> {
        let (mut form, mut reached) = (form.to_vec(), nonterminal);
        while reached != grammar.start() {
            let (production, position) = self.parents[reached.index()]?;
            let right = grammar.right(production);
            form = [&right[..position], &form, &right[position + 1..]].concat();
            reached = grammar.left(production);
        }
        self.shortest(grammar, &form)
    }

    /// The length of a shortest sentence that uses the production, or `None` if it is useless.
    pub(super) fn length_with(&self, grammar: &Grammar, production: ProductionId) -> Option<usize> {
        let around = self.outside[grammar.left(production).index()]?;
        Some(around.saturating_add(self.length(grammar.right(production))?))
    }
}
