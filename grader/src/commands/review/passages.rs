//! Lines that were pointed at in one student's file, found again in the file of another.

use grader_core::document::{Decoded, Location};
use grader_core::grading::Passage;

struct Row<'a> {
    words: Vec<Vec<&'a str>>,
    first: &'a Location,
    last: &'a Location,
}

/// Where `other` has the same rows, word for word, if it has them just once.
pub fn counterpart(passage: &Passage, own: &Decoded, other: &Decoded) -> Option<Passage> {
    let (mut wanted, all) = (rows(own), rows(other));
    wanted.retain(|row| passage.holds(row.first) || passage.holds(row.last));
    let is_same = |run: &&[Row]| {
        run.iter().map(|row| &row.words).eq(wanted.iter().map(|row| &row.words))
            && run.iter().all(|row| std::sync::Arc::ptr_eq(&row.first.source, &run[0].first.source))
    };
    let mut runs = all.windows(wanted.len().max(1)).filter(is_same);
    let run = runs.next().filter(|_| runs.next().is_none())?;
    let lines = run.iter().flat_map(|row| [row.first.line, row.last.line]);
    let source = &run[0].first.source;
    Some(Passage {
        file: source.file.clone(),
        sheet: source.worksheet.clone(),
        lines: lines.clone().min()?..=lines.max()?,
    })
}

fn rows(files: &Decoded) -> Vec<Row<'_>> {
    let rows = files.blocks.iter().flat_map(|block| &block.rows);
    rows.filter_map(|row| {
        let mut filled = row.iter().filter(|cell| !cell.text.is_empty()).map(|cell| &cell.location);
        Some(Row {
            words: row.iter().map(|cell| cell.text.split_whitespace().collect()).collect(),
            first: filled.clone().next()?,
            last: filled.next_back()?,
        })
    })
    .collect()
}
