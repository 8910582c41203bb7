//! The Wirth-Weber relations, over all symbols.

use std::collections::BTreeSet;

use super::matrix::{Ground, Matrix, Relation};
use crate::grammar::{Grammar, Symbol};
use crate::sets::Sets;

impl Matrix {
    /// The simple-precedence relations of the productions that `sets` counts. `>` is given before
    /// nonterminals too, as Wirth and Weber did; a parser needs it only before terminals.
    ///
    /// ```
    /// use reference_engine::precedence::{Matrix, Relation};
    /// use reference_engine::{grammar::Grammar, sets::Sets};
    ///
    /// let grammar = Grammar::parse("S -> a S b | c")?;
    /// let matrix = Matrix::simple(&grammar, &Sets::new(&grammar));
    /// let a = grammar.symbol("a").unwrap();
    /// assert_eq!(matrix.relations(a, grammar.start()), [Relation::Equal]);
    /// # Ok::<(), reference_engine::grammar::GrammarError>(())
    /// ```
    pub fn simple(grammar: &Grammar, sets: &Sets) -> Self {
        let mut matrix = Self::default();
        let mut relate = |left: Symbol, right: Symbol, place| {
            let ground = Ground { place, premise: None };
            if place.is_some() {
                matrix.add(left, Relation::Equal, right, ground);
            }
            let heads = edge(grammar, right, <[Symbol]>::first);
            for &head in &heads {
                matrix.add(left, Relation::Less, head, ground);
            }
            for tail in edge(grammar, left, <[Symbol]>::last) {
                for &next in heads.iter().chain([&right]) {
                    matrix.add(tail, Relation::Greater, next, ground);
                }
            }
        };
        for production in sets.productions(grammar) {
            for (position, pair) in grammar.right(production).windows(2).enumerate() {
                relate(pair[0], pair[1], Some((production, position)));
            }
        }
        let (marker, start) = (grammar.end_marker().into(), grammar.start().into());
        if grammar.start_marker().is_none() {
            relate(marker, start, None);
        }
        if !grammar.spells_end_marker() {
            relate(start, marker, None);
        }
        matrix
    }
}

/// The symbols that can stand at one end of what `symbol` derives in one step or more.
fn edge(
    grammar: &Grammar,
    symbol: Symbol,
    end: fn(&[Symbol]) -> Option<&Symbol>,
) -> BTreeSet<Symbol> {
    let mut found = BTreeSet::new();
    let mut pending: Vec<_> = symbol.nonterminal().into_iter().collect();
    while let Some(nonterminal) = pending.pop() {
        let alternatives = grammar.alternatives(nonterminal).iter();
        for &outer in alternatives.filter_map(|&production| end(grammar.right(production))) {
            if found.insert(outer) {
                pending.extend(outer.nonterminal());
            }
        }
    }
    found
}
