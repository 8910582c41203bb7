//! From the cells of a matrix to the entries of a table.

use std::collections::{BTreeMap, BTreeSet};

use super::{Answer, Coordinates, Given, Tabular};
use crate::document::{Block, Cell, Location, Used};
use crate::layout::matrix::{Axes, Matrix, Name, Places, RowNames, Tokens};
use crate::lexicon::{entries, signs};
use crate::notation::{Notes, excerpt};
use crate::results::DoubtKind;

/// The cells of an answer under the names that were understood.
pub(super) struct Located<T: Tabular> {
    pub(super) cells: Vec<(Coordinates<T>, Cell)>,
    /// How many entries stand under other names.
    pub(super) unplaced: usize,
    pub(super) used: Used,
    pub(super) notes: Notes,
    start: Location,
}

impl<T: Tabular> Located<T> {
    pub(super) fn find(kind: &T, blocks: &[&Block]) -> Self {
        let notation = kind.notation();
        let axes = Axes {
            clean: &|text| notation.clean(text),
            is_row: &|text| kind.read_row(text, &mut Notes::default()).is_some(),
            is_column: &|text| kind.read_column(text, &mut Notes::default()).is_some(),
            rows: RowNames::Fixed,
            may_turn: T::MAY_TURN,
        };
        let (mut used, mut notes) = (Used::default(), Notes::default());
        let tokens = kind.tokens().map(|input| Tokens { notation, input, is_index: axes.is_row });
        let numbered = blocks.iter().map(|it| tokens.as_ref()?.numbered(it, &mut used, &mut notes));
        let numbered: Vec<_> = numbered.collect();
        let matrices =
            blocks.iter().zip(&numbered).filter_map(|(block, numbered)| match numbered {
                Some(rows) => axes.read_rows(rows),
                None => axes.read(block),
            });
        let mut matrices: Vec<_> = matrices.collect();
        for matrix in &mut matrices {
            let note = matrix.drop_filler(|text, places| is_filler(kind, text, places));
            note.into_iter().for_each(|note| notes.note(note));
        }
        let written: Vec<_> = matrices.iter().flat_map(Matrix::entries).collect();
        let filled: Vec<_> = written.iter().filter(|it| !notation.is_nothing(&it.2.text)).collect();

        let key = kind.key();
        let needed = || key.cells.iter().filter(|cell| !cell.1.required.is_empty()).map(|it| it.0);
        let mut rows =
            read_names(written.iter().map(|it| it.0), |it| kind.read_row(it, &mut notes));
        let mut columns =
            read_names(written.iter().map(|it| it.1), |it| kind.read_column(it, &mut notes));
        let row = guess(&mut rows, filled.iter().map(|it| it.0), needed().map(|it| &it.0));
        let column = guess(&mut columns, filled.iter().map(|it| it.1), needed().map(|it| &it.1));
        let row = row.map(|(name, meant)| (name, kind.row_name(meant)));
        let column = column.map(|(name, meant)| (name, kind.column_name(meant)));
        for (cell, taken) in row.into_iter().chain(column) {
            let written = excerpt(&cell.text);
            let message =
                format!("The heading `{written}` is unknown, and was taken for `{taken}`.");
            notes.doubt_at(DoubtKind::TwoReadings, &cell.location, message);
            used.claim(cell);
        }

        let (mut cells, mut unplaced) = (Vec::new(), 0);
        for &(row, column, cell) in &written {
            let is_nothing = notation.is_nothing(&cell.text);
            let Some(place) = rows[&*row.text].clone().zip(columns[&*column.text].clone()) else {
                unplaced += usize::from(!is_nothing);
                continue;
            };
            used.claim_all((!row.is_known || !column.is_known).then_some(cell));
            cells.extend(
                (!is_nothing || entries::NONE.has(&cell.text)).then(|| (place, cell.clone())),
            );
        }
        matrices.iter().for_each(|matrix| used.absorb(matrix.used.clone()));
        Self { cells, unplaced, used, notes, start: blocks[0].location.clone() }
    }

    pub(super) fn read(&self, kind: &T, variant: T::Variant, notes: &mut Notes) -> Answer<T> {
        let mut answer = Answer { cells: BTreeMap::new(), start: self.start.clone() };
        for (place, cell) in &self.cells {
            let place = kind.relocate(place, variant);
            let given = answer.cells.entry(place.clone()).or_insert_with(|| Given {
                entries: Vec::new(),
                trouble: None,
                cell: cell.clone(),
            });
            for part in cell.members.as_deref().unwrap_or(std::slice::from_ref(cell)) {
                let read = match signs::formula_error(&part.text) {
                    Some(cause) => Err(cause),
                    None => kind.read_entries(&part.text, &place, variant, notes),
                };
                match read {
                    Ok(entries) => given.entries.extend(entries),
                    Err(cause) => given.trouble = Some(cause),
                }
            }
        }
        answer.cells.retain(|_, given| {
            given.entries.sort();
            given.entries.dedup();
            !given.entries.is_empty() || given.trouble.is_some()
        });
        answer
    }
}

/// Whether a text mostly stands where the key is empty, and is no entry that could be meant there.
fn is_filler<T: Tabular>(kind: &T, text: &str, places: &Places) -> bool {
    let notes = &mut Notes::default();
    let (mut empty, mut unreadable, mut impossible) = (0, 0, 0);
    for (row, column) in places {
        let place = kind.read_row(&row.text, notes).zip(kind.read_column(&column.text, notes));
        let Some(place) = place.filter(|place| kind.key().entries(place).is_empty()) else {
            continue;
        };
        empty += 1;
        match kind.read_entries(text, &place, T::Variant::default(), notes) {
            Ok(entries) => {
                impossible += usize::from(entries.iter().any(|it| !kind.may_hold(&place.0, it)))
            }
            Err(_) => unreadable += 1,
        }
    }
    // One entry that cannot be is a mistake, and several alike are a habit.
    2 * empty > places.len() && (unreadable > 0 || impossible > 1)
}

/// What each name stands for, if it is known.
type Meanings<'a, N> = BTreeMap<&'a str, Option<N>>;

fn read_names<'a, N>(
    written: impl Iterator<Item = &'a Name<'a>>,
    mut read: impl FnMut(&str) -> Option<N>,
) -> Meanings<'a, N> {
    let texts: BTreeSet<_> = written.map(|name| &*name.text).collect();
    texts.into_iter().map(|text| (text, read(text))).collect()
}

/// If just one name with entries is unknown and just one is lacking, they are the same.
fn guess<'a, 'k, N: Clone + Ord>(
    meanings: &mut Meanings<'a, N>,
    filled: impl Iterator<Item = &'a Name<'a>>,
    needed: impl Iterator<Item = &'k N>,
) -> Option<(&'a Cell, &'k N)> {
    let (known, unknown): (Vec<_>, Vec<_>) = filled.partition(|name| name.is_known);
    let name = unknown.first().filter(|first| unknown.iter().all(|it| it.text == first.text))?;
    let present: BTreeSet<_> = known.iter().filter_map(|it| meanings[&*it.text].as_ref()).collect();
    let lacking: BTreeSet<_> = needed.filter(|needed| !present.contains(needed)).collect();
    let (cell, &meant) =
        name.cell.zip(lacking.first()).filter(|_| lacking.len() == 1 && present.len() > 1)?;
    meanings.insert(&name.text, Some(meant.clone()));
    Some((cell, meant))
}
