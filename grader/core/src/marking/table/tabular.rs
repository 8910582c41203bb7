//! What a kind of table supplies, and the types that it speaks in.

use std::any::Any;
use std::collections::BTreeMap;

use reference_engine::grammar::TerminalId;

use crate::document::{Cell, Location};
use crate::form::Form;
use crate::marking::{Cause, Earlier};
use crate::notation::{Notation, Notes};
use crate::results::Misconception;

/// What an answer to a table leaves for a trace: the cells that differ from the key.
///
/// An LL(1) table leaves `TableBelief<NonterminalId, TerminalId, ProductionId>`, and an operator
/// precedence matrix `TableBelief<Symbol, Symbol, Relation>`.
pub struct TableBelief<Row, Column, Entry> {
    /// The student's entries, and the index of the cell's first mistake.
    pub changed: BTreeMap<(Row, Column), (Vec<Entry>, usize)>,
}

pub type Coordinates<T> = (<T as Tabular>::Row, <T as Tabular>::Column);

/// Entries that the key would have the other way round, each with the mistake behind that.
pub type Reworked<T> = BTreeMap<(Coordinates<T>, <T as Tabular>::Entry), Cause>;

pub struct TableKey<T: Tabular> {
    pub corner: &'static str,
    /// The rows and columns that the key shows.
    pub rows: Vec<T::Row>,
    pub columns: Vec<T::Column>,
    pub separator: &'static str,
    pub cells: BTreeMap<Coordinates<T>, KeyCell<T::Entry>>,
}

pub struct KeyCell<Entry> {
    /// The whole of the true cell. What is not required neither earns nor costs.
    pub entries: Vec<Entry>,
    pub required: Vec<Entry>,
}

/// One reading of a student's table.
pub struct Answer<T: Tabular> {
    pub cells: BTreeMap<Coordinates<T>, Given<T>>,
    pub start: Location,
}

pub struct Given<T: Tabular> {
    pub entries: Vec<T::Entry>,
    /// Why the cell cannot be read.
    pub trouble: Option<String>,
    pub cell: Cell,
}

/// One mistake: a missing entry, an extra one, or one in the place of the other.
pub struct Difference<T: Tabular> {
    pub place: Coordinates<T>,
    pub missing: Option<T::Entry>,
    pub extra: Option<T::Entry>,
}

pub struct Diagnosis {
    pub hint: String,
    pub explanation: String,
    pub misconception: Option<Misconception>,
}

/// A sentence, and the cells that a parser looks up for it, in order.
pub struct Walk<T: Tabular> {
    pub input: String,
    pub places: Vec<Coordinates<T>>,
}

/// What a kind of table supplies.
pub trait Tabular: Sized + Send + Sync {
    type Row: Clone + Ord + Send + Sync;
    type Column: Clone + Ord + Send + Sync;
    type Entry: Clone + Ord + Send + Sync;
    /// A way to read a whole answer, such as an offset of its numbers.
    type Variant: Copy + Default;
    /// Whether its rows can be told from its columns, so that it may be written either way round.
    const MAY_TURN: bool;

    fn notation(&self) -> &Notation;
    fn task(&self) -> String;
    fn key(&self) -> &TableKey<Self>;
    fn key_mut(&mut self) -> &mut TableKey<Self>;
    fn row_name(&self, row: &Self::Row) -> String;
    fn column_name(&self, column: &Self::Column) -> String;
    fn entry_text(&self, entry: &Self::Entry) -> String;
    fn read_row(&self, text: &str, notes: &mut Notes) -> Option<Self::Row>;
    fn read_column(&self, text: &str, notes: &mut Notes) -> Option<Self::Column>;

    /// The error is a sentence that says why the text is unreadable.
    fn read_entries(
        &self,
        text: &str,
        place: &Coordinates<Self>,
        variant: Self::Variant,
        notes: &mut Notes,
    ) -> Result<Vec<Self::Entry>, String>;

    /// Why the key has this entry.
    fn reason(&self, place: &Coordinates<Self>, entry: &Self::Entry) -> String;

    fn diagnose(&self, difference: &Difference<Self>, answer: &Answer<Self>) -> Diagnosis;

    /// The form to fill in, if the key's own frame would give something away.
    fn blank(&self, key: Form) -> Form {
        key.blank()
    }

    /// The input, if its tokens may head the columns in place of their numbers.
    fn tokens(&self) -> Option<&[TerminalId]> {
        None
    }

    /// The readings to try beside the default one for cells with these texts, each with its note.
    fn variants(&self, _texts: &[&str]) -> Vec<(Self::Variant, String)> {
        Vec::new()
    }

    /// Where a cell belongs under a variant.
    fn relocate(&self, place: &Coordinates<Self>, _: Self::Variant) -> Coordinates<Self> {
        place.clone()
    }

    /// Whether a row could hold this entry in any column.
    fn may_hold(&self, _: &Self::Row, _: &Self::Entry) -> bool {
        true
    }

    /// Whether nothing in this cell earns or costs.
    fn is_free(&self, _: &Coordinates<Self>) -> bool {
        false
    }

    /// Why the answer shows no work, if it does not.
    fn forfeit(&self, _: &Answer<Self>) -> Option<String> {
        None
    }

    /// What follows from the student's earlier answers.
    fn rework(&self, _: &Earlier) -> Reworked<Self> {
        Reworked::<Self>::new()
    }

    /// For each difference, one that it follows from in the same answer.
    fn follows(&self, _: &[Difference<Self>], _: &Answer<Self>) -> Vec<Option<usize>> {
        Vec::new()
    }

    /// Short sentences, shortest first, to show what a wrong cell does.
    fn walks(&self) -> Vec<Walk<Self>> {
        Vec::new()
    }

    /// What later questions may use of the cells that differ.
    fn belief(&self, _: TableBelief<Self::Row, Self::Column, Self::Entry>) -> Option<Box<dyn Any>> {
        None
    }
}

impl<T: Tabular> TableKey<T> {
    pub fn entries(&self, place: &Coordinates<T>) -> &[T::Entry] {
        self.cells.get(place).map_or(&[], |cell| &cell.entries)
    }

    pub fn facts(&self) -> usize {
        self.cells.values().map(|cell| cell.required.len()).sum()
    }
}

impl<T: Tabular> Answer<T> {
    pub fn entries(&self, place: &Coordinates<T>) -> &[T::Entry] {
        self.cells.get(place).map_or(&[], |given| &given.entries)
    }

    /// Whether the key has a conflict here, and the answer none. A blank hides it too.
    pub fn hides_conflict(&self, key: &TableKey<T>, place: &Coordinates<T>) -> bool {
        key.entries(place).len() > 1 && self.entries(place).len() < 2
    }

    /// The cell and the cause, if it cannot be read.
    pub fn trouble(&self, place: &Coordinates<T>) -> Option<(&Cell, &str)> {
        let given = self.cells.get(place)?;
        Some((&given.cell, given.trouble.as_ref()?))
    }
}
