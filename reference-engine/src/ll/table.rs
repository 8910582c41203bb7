//! The LL(1) table.

use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalId};
use crate::sets::Sets;

/// The LL(1) table. A cell with several productions is a conflict. The reason for an entry is
/// that of its [`Fact::Predict`](crate::sets::Fact::Predict).
///
/// ```
/// use reference_engine::{grammar::Grammar, ll::Table, sets::Sets};
///
/// let grammar = Grammar::parse("S -> a S | ε")?;
/// let table = Table::new(&grammar, &Sets::new(&grammar));
/// let entries = table.entries(grammar.start(), grammar.end_marker());
/// assert_eq!(entries, [grammar.production(2).unwrap()]);
/// # Ok::<(), reference_engine::grammar::GrammarError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table {
    rows: Vec<Vec<Vec<ProductionId>>>,
}

impl Table {
    /// Enters each production under the members of its predict set.
    pub fn new(grammar: &Grammar, sets: &Sets) -> Self {
        let row = vec![Vec::new(); grammar.terminals().len()];
        let mut rows = vec![row; grammar.nonterminals().len()];
        for production in grammar.productions() {
            for terminal in sets.predict(production).iter() {
                rows[grammar.left(production).index()][terminal.index()].push(production);
            }
        }
        Self { rows }
    }

    /// The productions in one cell, in the grammar's order.
    pub fn entries(&self, nonterminal: NonterminalId, next: TerminalId) -> &[ProductionId] {
        let row = self.rows.get(nonterminal.index());
        row.map_or(&[], |row| &row[next.index()])
    }

    /// Resolves each conflict for the production that was written first.
    pub fn preferring_first(mut self) -> Self {
        self.rows.iter_mut().flatten().for_each(|cell| cell.truncate(1));
        self
    }

    /// Resolves conflicts for the productions that begin with the next token, against those that
    /// derive ε. That binds a dangling else to the nearest if.
    pub fn preferring_shift(mut self, grammar: &Grammar, sets: &Sets) -> Self {
        for row in &mut self.rows {
            for (cell, next) in row.iter_mut().zip(grammar.terminals()) {
                let begins = |id: &ProductionId| sets.first_of(grammar.right(*id)).contains(next);
                if cell.len() > 1 && cell.iter().any(begins) {
                    cell.retain(begins);
                }
            }
        }
        self
    }
}
