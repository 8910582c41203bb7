//! A matrix of precedence relations, with the reason for each.

use std::collections::BTreeMap;

use crate::grammar::{ProductionId, Symbol};
use crate::sets::Fact;

/// How the symbol on top of the stack stands to the one that comes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    /// `<`: a handle starts with the next symbol.
    Less,
    /// `=`: both belong to one handle.
    Equal,
    /// `>`: a handle ends with the symbol on top.
    Greater,
}

impl Relation {
    /// All three, in order.
    pub const ALL: [Self; 3] = [Self::Less, Self::Equal, Self::Greater];
}

/// The two neighbours that give a relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ground {
    /// The production, and the position of the left neighbour in its right side. It is `None`
    /// where the neighbours are the start symbol and a marker that the grammar does not spell.
    pub place: Option<(ProductionId, usize)>,
    /// The member of LEADING or TRAILING that an operator relation rests on.
    pub premise: Option<Fact>,
}

/// Precedence relations. A cell with several is a conflict.
///
/// The marker at the bottom of the stack is the grammar's start marker if it spells one, and
/// otherwise the end marker.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    pub(super) entries: BTreeMap<(Symbol, Symbol, Relation), Ground>,
}

impl Matrix {
    /// The relations in one cell.
    pub fn relations(&self, top: impl Into<Symbol>, next: impl Into<Symbol>) -> Vec<Relation> {
        let (top, next) = (top.into(), next.into());
        let cell = (top, next, Relation::Less)..=(top, next, Relation::Greater);
        self.entries.range(cell).map(|(entry, _)| entry.2).collect()
    }

    /// Why a relation holds, or `None` if it does not.
    pub fn ground(&self, top: Symbol, relation: Relation, next: Symbol) -> Option<Ground> {
        self.entries.get(&(top, next, relation)).copied()
    }

    pub(super) fn add(&mut self, top: Symbol, relation: Relation, next: Symbol, ground: Ground) {
        self.entries.entry((top, next, relation)).or_insert(ground);
    }

    /// Each cell with several relations, and two of them.
    pub(super) fn conflicts(&self) -> impl Iterator<Item = (Symbol, Symbol, [Relation; 2])> {
        let pairs = self.entries.keys().zip(self.entries.keys().skip(1));
        let in_one_cell = pairs.filter(|(one, other)| (one.0, one.1) == (other.0, other.1));
        in_one_cell.map(|(one, other)| (one.0, one.1, [one.2, other.2]))
    }
}
