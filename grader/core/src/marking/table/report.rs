//! What a student is told and shown of a table.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::{Answer, Coordinates, Diagnosis, Difference, Tabular, Walk};
use crate::document::Location;
use crate::form::{Entry, Grid, Position, Table};
use crate::marking::{Fault, Wording};
use crate::notation::excerpt;

/// `walks` keeps the kind's walks from the first time that they are needed.
pub(super) fn wording<T: Tabular>(
    kind: &T,
    answer: &Answer<T>,
    fault: &Fault<Difference<T>>,
    walks: &OnceLock<Vec<Walk<T>>>,
) -> Wording {
    let (key, Difference { place, missing, extra }) = (kind.key(), &fault.detail);
    let (mut wording, addition) = match answer.trouble(place).filter(|_| extra.is_none()) {
        Some((cell, cause)) => {
            let wording = Wording { given: Some(cell.text.clone()), ..Wording::saying(cause) };
            (wording, missing.as_ref().map(|entry| kind.reason(place, entry)))
        }
        None => {
            let Diagnosis { hint, explanation, misconception } =
                kind.diagnose(&fault.detail, answer);
            let given = extra.as_ref().map(|entry| kind.entry_text(entry));
            let wording = Wording { given, hint, explanation, misconception, ..Wording::default() };
            (wording.of(fault), witness(kind, place, answer, walks))
        }
    };
    wording.explanation.extend(addition.map(|sentence| format!(" {sentence}")));
    let row = key.rows.iter().position(|row| *row == place.0);
    let column = key.columns.iter().position(|column| *column == place.1);
    Wording {
        column: Some(kind.column_name(&place.1)),
        location: Some(location(answer, place)),
        position: row.zip(column).map(|(row, column)| Position { row, column: column + 1 }),
        expected: missing.as_ref().map(|entry| kind.entry_text(entry)),
        ..wording
    }
}

/// The row is the nearest that an empty cell can be pointed at.
fn location<T: Tabular>(answer: &Answer<T>, place: &Coordinates<T>) -> Location {
    if let Some(given) = answer.cells.get(place) {
        return given.cell.location.clone();
    }
    match answer.cells.iter().find(|other| other.0.0 == place.0) {
        Some((_, other)) => Location { span: 0..0, column: None, ..other.cell.location.clone() },
        None => answer.start.clone(),
    }
}

/// A shortest sentence on which the student's parser first goes astray at this cell.
fn witness<T: Tabular>(
    kind: &T,
    place: &Coordinates<T>,
    answer: &Answer<T>,
    walks: &OnceLock<Vec<Walk<T>>>,
) -> Option<String> {
    let key = kind.key();
    if key.entries(place).len() != 1 {
        return None;
    }
    let walks = walks.get_or_init(|| kind.walks());
    let is_changed = |&place: &&Coordinates<T>| {
        !kind.is_free(place) && answer.entries(place) != key.entries(place)
    };
    let Some(walk) = walks.iter().find(|walk| walk.places.iter().find(is_changed) == Some(place))
    else {
        let walk = walks.iter().find(|walk| walk.places.contains(place))?;
        return Some(format!("A shortest sentence that needs this cell is `{}`.", walk.input));
    };
    let outcome = match answer.entries(place) {
        [] => "stops here with an error",
        [_] => "takes the wrong step here",
        _ => "cannot choose here",
    };
    Some(format!("On the sentence `{}`, your table {outcome}.", walk.input))
}

pub(super) fn grid<T: Tabular>(
    kind: &T,
    answer: &Answer<T>,
    faults: &[Fault<Difference<T>>],
) -> Grid {
    let key = kind.key();
    let (mut rows, mut columns) = (key.rows.clone(), key.columns.clone());
    let mut cells = BTreeMap::<_, Vec<Entry>>::new();
    for (place, given) in &answer.cells {
        rows.extend(Some(place.0.clone()).filter(|row| !rows.contains(row)));
        columns.extend(Some(place.1.clone()).filter(|column| !columns.contains(column)));
        let entries = given.entries.iter().map(|entry| kind.entry_text(entry));
        let unread = given.trouble.as_ref().map(|_| excerpt(&given.cell.text));
        cells.insert(place, entries.chain(unread).map(Entry::plain).collect());
    }
    for (finding, Fault { detail: difference, .. }) in faults.iter().enumerate() {
        let given = answer.entries(&difference.place);
        let cell = cells.entry(&difference.place).or_default();
        let own = given.iter().position(|entry| Some(entry) == difference.extra.as_ref());
        match cell.get_mut(own.unwrap_or(given.len())).filter(|entry| entry.finding.is_none()) {
            Some(entry) => entry.finding = Some(finding),
            None => cell.push(Entry::marked("", finding)),
        }
    }
    let header = columns.iter().map(|column| kind.column_name(column));
    let row = |row: &T::Row| {
        let entries =
            columns.iter().map(|column| cells.get(&(row.clone(), column.clone())).cloned());
        let name = vec![Entry::plain(kind.row_name(row))];
        std::iter::once(name).chain(entries.map(Option::unwrap_or_default)).collect()
    };
    Grid {
        header: std::iter::once(key.corner.to_owned()).chain(header).collect(),
        rows: rows.iter().map(row).collect(),
        numbered: false,
        separator: key.separator.into(),
    }
}

pub(super) fn key<T: Tabular>(kind: &T) -> Table {
    let key = kind.key();
    let row = |row: &T::Row| {
        let cells = key.columns.iter().map(|column| {
            let entries = key.entries(&(row.clone(), column.clone())).iter();
            entries.map(|entry| kind.entry_text(entry)).collect()
        });
        (kind.row_name(row), cells.collect())
    };
    Table {
        corner: key.corner.into(),
        columns: key.columns.iter().map(|column| kind.column_name(column)).collect(),
        rows: key.rows.iter().map(row).collect(),
        separator: key.separator.into(),
        open: false,
    }
}

/// What to write in place of an answer without entries.
pub(super) fn advice<T: Tabular>(kind: &T) -> String {
    let key = kind.key();
    let columns: Vec<_> = key.columns.iter().take(3).map(|it| kind.column_name(it)).collect();
    let rows: Vec<_> = key.rows.iter().take(3).map(|row| kind.row_name(row)).collect();
    format!(
        "No table was found here. Its first row names the columns ({} ...), and its first column \
         the rows ({} ...).",
        columns.join("  "),
        rows.join("  ")
    )
}
