//! Tables whose rows and columns have fixed names.

use std::collections::BTreeMap;

/// What an answer to a table leaves for a trace: the cells that differ from the key.
///
/// An LL(1) table leaves `TableBelief<NonterminalId, TerminalId, ProductionId>`, and an operator
/// precedence matrix `TableBelief<Symbol, Symbol, Relation>`.
pub struct TableBelief<Row, Column, Entry> {
    /// The student's entries, and the index of the cell's first mistake.
    pub changed: BTreeMap<(Row, Column), (Vec<Entry>, usize)>,
}
