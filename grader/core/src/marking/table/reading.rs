//! From the cells that were found to the entries of a table.

use std::collections::{BTreeMap, BTreeSet};

use super::finding::{Finds, Found, Headings};
use super::{Place, Tabular};
use crate::document::{Block, Cell};
use crate::lexicon::signs;
use crate::notation::{Notes, excerpt};

/// One reading of a student's table.
pub struct Answer<T: Tabular> {
    pub cells: BTreeMap<Place<T>, Given<T>>,
    pub notes: Notes,
}

pub struct Given<T: Tabular> {
    pub entries: Vec<T::Entry>,
    /// Why the cell cannot be read.
    pub trouble: Option<String>,
    pub cell: Cell,
}

/// The cells of an answer under the names that were understood, and the others.
pub(super) struct Located<T: Tabular> {
    pub(super) cells: Vec<(Place<T>, Cell)>,
    pub(super) strays: Vec<Found>,
    pub(super) has_frame: bool,
    pub(super) notes: Notes,
}

impl<T: Tabular> Answer<T> {
    pub fn entries(&self, place: &Place<T>) -> &[T::Entry] {
        self.cells.get(place).map_or(&[], |given| &given.entries)
    }

    pub(super) fn read(kind: &T, located: &Located<T>, variant: T::Variant) -> Self {
        let mut answer = Self { cells: BTreeMap::new(), notes: located.notes.clone() };
        for (place, cell) in &located.cells {
            let Some(place) = kind.relocate(place, variant) else { continue };
            let given = answer.cells.entry(place.clone()).or_insert_with(|| Given {
                entries: Vec::new(),
                trouble: None,
                cell: cell.clone(),
            });
            for part in cell.members.as_deref().unwrap_or(std::slice::from_ref(cell)) {
                let read = match signs::formula_error(&part.text) {
                    Some(cause) => Err(cause),
                    None => kind.read_entries(&part.text, &place, variant, &mut answer.notes),
                };
                match read {
                    Ok(entries) => given.entries.extend(entries),
                    Err(cause) => given.trouble = Some(cause),
                }
            }
            given.entries.sort();
            given.entries.dedup();
        }
        answer.cells.retain(|_, given| !given.entries.is_empty() || given.trouble.is_some());
        answer
    }
}

pub(super) fn locate<T: Tabular>(kind: &T, blocks: &[&Block]) -> Located<T> {
    let headings = Headings {
        notation: kind.notation(),
        is_row: &|text| kind.read_row(text, &mut Notes::default()).is_some(),
        is_column: &|text| kind.read_column(text, &mut Notes::default()).is_some(),
        may_turn: T::MAY_TURN,
    };
    let mut notes = Notes::default();
    let find = |&block: &&Block| match kind.reframe(block, &mut notes) {
        Some(rows) => headings.find(&Block { rows, ..block.clone() }),
        None => headings.find(block),
    };
    let finds: Vec<Finds> = blocks.iter().map(find).collect();
    let has_frame = finds.iter().any(|finds| finds.has_frame);
    let mut found: Vec<_> = finds.into_iter().flat_map(|finds| finds.cells).collect();
    found.retain(|found| !kind.notation().is_nothing(&found.cell.text));

    let key = kind.key();
    let needed = || key.cells.iter().filter(|cell| !cell.1.required.is_empty()).map(|cell| cell.0);
    let rows = names(
        found.iter().map(|found| found.row.as_str()),
        |text, notes| kind.read_row(text, notes),
        needed().map(|place| &place.0),
        |row| kind.row_name(row),
        &mut notes,
    );
    let columns = names(
        found.iter().map(|found| found.column.as_str()),
        |text, notes| kind.read_column(text, notes),
        needed().map(|place| &place.1),
        |column| kind.column_name(column),
        &mut notes,
    );
    let (mut cells, mut strays) = (Vec::new(), Vec::new());
    for found in found {
        match rows.get(&found.row).zip(columns.get(&found.column)) {
            Some((row, column)) => cells.push(((row.clone(), column.clone()), found.cell)),
            None => strays.push(found),
        }
    }
    Located { cells, strays, has_frame, notes }
}

/// What each heading stands for. If just one is unknown and just one is lacking, they are the same.
fn names<'a, N: Clone + Ord + 'a>(
    written: impl Iterator<Item = &'a str>,
    read: impl Fn(&str, &mut Notes) -> Option<N>,
    needed: impl Iterator<Item = &'a N>,
    name: impl Fn(&N) -> String,
    notes: &mut Notes,
) -> BTreeMap<String, N> {
    let (mut known, mut unknown) = (BTreeMap::new(), Vec::new());
    for text in written.collect::<BTreeSet<_>>() {
        match read(text, notes) {
            Some(meant) => drop(known.insert(text.to_owned(), meant)),
            None => unknown.push(text),
        }
    }
    let present: BTreeSet<_> = known.values().collect();
    let lacking: BTreeSet<_> = needed.filter(|needed| !present.contains(needed)).collect();
    if let ([text], 1, Some(&meant)) = (&unknown[..], lacking.len(), lacking.first())
        && !text.is_empty()
        && known.len() > 1
    {
        let (written, taken) = (excerpt(text), name(meant));
        notes.doubt(format!("The heading `{written}` is unknown, and was taken for `{taken}`."));
        known.insert((*text).to_owned(), meant.clone());
    }
    known
}
