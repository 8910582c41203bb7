//! xlsx and ods. Cells are streamed and only the filled ones kept, so that a cell far out on a
//! sheet costs no more than any other.

mod ods;
mod typed;
mod xlsx;

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Cursor, Read};
use std::sync::Arc;

use zip::ZipArchive;

use super::limits::{Budget, MAX_ENTRIES, Refusal, title};
use super::model::{Cell, Decoded, Location, Source};
use super::tables;
use typed::Typed;

/// Notes that are kept of one table.
const MAX_NOTES: usize = 10;

struct Worksheet {
    name: String,
    hidden: bool,
    /// By row and column, both from 0.
    cells: BTreeMap<(u32, u32), Typed>,
}

pub fn decode(
    name: &str,
    stem: &str,
    bytes: &[u8],
    budget: &mut Budget,
) -> Result<Decoded, Refusal> {
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let largest = pay_for_parts(&mut zip, budget)?;
    let worksheets = match zip.by_name("content.xml") {
        Ok(mut content) => {
            let mut xml = String::new();
            content.read_to_string(&mut xml).map_err(damaged)?;
            ods::read(&xml, budget)?
        }
        Err(_) => xlsx::read(bytes, largest, budget)?,
    };
    let mut decoded = Decoded::default();
    for worksheet in worksheets.into_iter().filter(|worksheet| !worksheet.cells.is_empty()) {
        let worksheet_name = title(&worksheet.name);
        if worksheet.hidden {
            decoded.notes.push(format!("Ignored the hidden sheet {worksheet_name} of {name}."));
            continue;
        }
        let titles = [stem.to_owned(), worksheet_name.clone()];
        let source =
            Source { file: name.to_owned(), worksheet: Some(worksheet_name), ..Source::default() };
        let rows = grid(&worksheet, &Arc::new(source), budget)?;
        for mut block in tables::blocks(rows, &titles, budget)? {
            let note = |cell: &Cell| {
                let Location { line, column, .. } = cell.location;
                let place = (u32::try_from(line - 1).ok()?, u32::try_from(column?).ok()?);
                worksheet.cells.get(&place)?.note(&cell.location)
            };
            block.notes = block.rows.iter().flatten().filter_map(note).take(MAX_NOTES).collect();
            decoded.blocks.push(block);
        }
    }
    Ok(decoded)
}

fn damaged(error: impl std::fmt::Display) -> Refusal {
    let error = title(&error.to_string());
    Refusal(format!("This workbook could not be opened ({error}). Save it again, as xlsx or CSV."))
}

/// Pays for each part by the size that it states, and makes sure that it is no larger. Returns the
/// largest size.
fn pay_for_parts(
    zip: &mut ZipArchive<Cursor<&[u8]>>,
    budget: &mut Budget,
) -> Result<usize, Refusal> {
    if zip.len() > MAX_ENTRIES {
        return Err(Refusal::past(MAX_ENTRIES, "parts"));
    }
    budget.next_file();
    let mut largest = 0;
    for index in 0..zip.len() {
        let part = zip.by_index(index).map_err(damaged)?;
        let size = part.size();
        budget.bytes(size)?;
        if io::copy(&mut part.take(size + 1), &mut io::sink()).map_err(damaged)? > size {
            return Err(damaged("a part is larger than it says"));
        }
        largest = largest.max(size as usize);
    }
    Ok(largest)
}

/// The filled rows and columns, with one empty row or column for each gap between them.
fn grid(
    worksheet: &Worksheet,
    source: &Arc<Source>,
    budget: &mut Budget,
) -> Result<Vec<Vec<Cell>>, Refusal> {
    let with_gaps = |used: BTreeSet<u32>| -> BTreeSet<u32> {
        let gaps = used.iter().skip(1).map(|index| index - 1);
        gaps.chain(used.iter().copied()).collect()
    };
    let rows = with_gaps(worksheet.cells.keys().map(|&(row, _)| row).collect());
    let columns = with_gaps(worksheet.cells.keys().map(|&(_, column)| column).collect());
    budget.rows(rows.len())?;
    budget.cells(rows.len().saturating_mul(columns.len()) - worksheet.cells.len())?;
    let cell = |row: u32, column: u32| Cell {
        text: worksheet
            .cells
            .get(&(row, column))
            .map(|typed| typed.text.clone())
            .unwrap_or_default(),
        members: None,
        location: Location {
            source: Arc::clone(source),
            line: row as usize + 1,
            column: Some(column as usize),
            span: 0..0,
        },
    };
    Ok(rows.iter().map(|&row| columns.iter().map(|&column| cell(row, column)).collect()).collect())
}

impl Worksheet {
    fn new(name: String, hidden: bool, budget: &mut Budget) -> Result<Self, Refusal> {
        budget.block()?;
        Ok(Self { name, hidden, cells: BTreeMap::new() })
    }
}
