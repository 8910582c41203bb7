//! Whether a grammar suits a kind of precedence parser, and if not, why.

use super::matrix::{Matrix, Relation};
use crate::grammar::{Grammar, ProductionId, Symbol};
use crate::sets::Sets;

/// A class of grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Class {
    /// No ε-production, and no two nonterminals side by side.
    Operator,
    /// An operator grammar whose matrix has no conflict.
    OperatorPrecedence,
    /// No ε-production, no two equal right sides, and one relation per cell at most.
    Simple,
    /// As simple, but `<` and `=` may share a cell if the longest match is always the handle.
    Weak,
}

/// What keeps a grammar out of a [`Class`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// This production's right side is empty.
    EmptyRightSide(ProductionId),
    /// This production has two nonterminals side by side.
    AdjacentNonterminals(ProductionId),
    /// These productions have the same right side.
    SameRightSide(ProductionId, ProductionId),
    /// The symbol on top and the next one stand in both relations.
    Conflict(Symbol, Symbol, [Relation; 2]),
    /// The second production's right side ends the first's, and its left side could stand there.
    Suffix(ProductionId, ProductionId),
    /// This production lets its left side derive itself alone.
    Cycle(ProductionId),
}

impl Class {
    /// What keeps the grammar out of this class, or `None` if it belongs.
    ///
    /// ```
    /// use reference_engine::{grammar::Grammar, precedence::Class};
    ///
    /// let grammar = Grammar::parse("E -> E + T | T\nT -> T * a | a")?;
    /// assert!(Class::Weak.obstacle(&grammar).is_none());
    /// assert!(Class::Simple.obstacle(&grammar).is_some());
    /// # Ok::<(), reference_engine::grammar::GrammarError>(())
    /// ```
    pub fn obstacle(self, grammar: &Grammar) -> Option<Obstacle> {
        if let Some(empty) = grammar.productions().find(|&id| grammar.right(id).is_empty()) {
            return Some(Obstacle::EmptyRightSide(empty));
        }
        let conflict = |(top, next, relations)| Obstacle::Conflict(top, next, relations);
        let sets = Sets::new(grammar);
        match self {
            Self::Operator => adjacent_nonterminals(grammar),
            Self::OperatorPrecedence => adjacent_nonterminals(grammar)
                .or_else(|| Matrix::operator(grammar, &sets).conflicts().next().map(conflict)),
            Self::Simple | Self::Weak => {
                let matrix = Matrix::simple(grammar, &sets);
                let mut conflicts = matrix.conflicts().filter(|&(_, next, relations)| {
                    match relations.contains(&Relation::Greater) {
                        true => next.terminal().is_some(),
                        false => self == Self::Simple,
                    }
                });
                (conflicts.next().map(conflict))
                    .or_else(|| doubtful_handle(grammar, &matrix))
                    .or_else(|| cycle(grammar))
            }
        }
    }
}

fn adjacent_nonterminals(grammar: &Grammar) -> Option<Obstacle> {
    let is_adjacent = |pair: &[Symbol]| pair.iter().all(|symbol| symbol.terminal().is_none());
    let found = grammar.productions().find(|&id| grammar.right(id).windows(2).any(is_adjacent));
    found.map(Obstacle::AdjacentNonterminals)
}

fn doubtful_handle(grammar: &Grammar, matrix: &Matrix) -> Option<Obstacle> {
    let pairs =
        grammar.productions().flat_map(|one| grammar.productions().map(move |id| (one, id)));
    pairs.filter(|(long, short)| long != short).find_map(|(long, short)| {
        match grammar.right(long).strip_suffix(grammar.right(short))? {
            [] => Some(Obstacle::SameRightSide(long, short)),
            [.., before] => {
                let relations = matrix.relations(*before, grammar.left(short));
                let shifts = relations.iter().any(|&relation| relation != Relation::Greater);
                shifts.then_some(Obstacle::Suffix(long, short))
            }
        }
    })
}

/// Right sides are unique by now, so a nonterminal is the whole right side of one production at most.
fn cycle(grammar: &Grammar) -> Option<Obstacle> {
    let above = |&below: &ProductionId| {
        grammar.productions().find(|&id| grammar.right(id) == [grammar.left(below).into()])
    };
    let returns = |&production: &ProductionId| {
        let chain = std::iter::successors(above(&production), above);
        chain.take(grammar.nonterminals().len()).any(|id| id == production)
    };
    grammar.productions().find(returns).map(Obstacle::Cycle)
}
