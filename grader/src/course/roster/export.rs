//! The rows of a roster, as the decoder of answers gives them. In a CSV file each cell knows its
//! bytes, so that some can be filled in and the rest of the file left as it was.

use std::path::Path;

use crate::course::Error;
use grader_core::document::{self, Cell, Delimited, decode_text, split_delimited};

#[derive(Clone)]
pub struct Export {
    /// The text and its delimiter. A workbook has neither.
    csv: Option<(String, char)>,
    /// Without blank lines and `#` comments.
    pub rows: Vec<Row>,
}

#[derive(Clone)]
pub struct Row(Vec<Cell>);

/// A new value for one cell.
pub struct Edit {
    pub row: usize,
    pub column: usize,
    pub value: String,
}

impl Export {
    pub fn parse(bytes: &[u8], path: &Path) -> Result<Self, Error> {
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            let blocks = document::decode("roster.xlsx", bytes).blocks;
            let cause = "this is no workbook that can be read; export the roster as CSV";
            let largest = blocks.into_iter().rev().max_by_key(|block| block.rows.len());
            let rows = largest.ok_or_else(|| Error::at(path, 0, cause))?.rows;
            return Ok(Self { csv: None, rows: rows.into_iter().map(Row).collect() });
        }
        let text = match str::from_utf8(bytes) {
            Ok(text) if text.contains('\n') && !text.contains('\0') => text.to_owned(),
            Ok(text) if !text.contains('\0') => text.replace('\r', "\n"),
            _ => format!("\u{feff}{}", decode_text(bytes).text),
        };
        let Delimited { delimiter, rows } = split_delimited(&text);
        let mut rows: Vec<_> = rows.into_iter().map(Row).collect();
        rows.retain(|row| row.filled() > 0 && !row.is_comment());
        if let Some(cell) = rows.iter().flat_map(|row| &row.0).find(|cell| is_unclosed(cell, &text))
        {
            let cause = "a quote opens here and is never closed";
            return Err(Error::at(path, cell.location.line, cause));
        }
        Ok(Self { csv: Some((text, delimiter)), rows })
    }

    /// The file with new values. `None` for a workbook.
    pub fn with(&self, mut edits: Vec<Edit>) -> Option<String> {
        let (old, delimiter) = self.csv.as_ref()?;
        edits.sort_by_key(|edit| (edit.row, edit.column));
        let (mut text, mut written) = (String::new(), 0);
        for Edit { row, column, value } in edits {
            let Some(cell) = self.rows[row].0.get(column) else { continue };
            text += &old[written..cell.location.span.start];
            match value.contains([*delimiter, '"', '\n', '\r']) {
                true => text += &format!("\"{}\"", value.replace('"', "\"\"")),
                false => text += &value,
            }
            written = cell.location.span.end;
        }
        Some(text + &old[written..])
    }
}

impl Row {
    pub fn line(&self) -> usize {
        self.0.first().map_or(0, |cell| cell.location.line)
    }

    /// Empty beyond the row's end.
    pub fn cell(&self, column: usize) -> &str {
        self.0.get(column).map_or("", |cell| &cell.text)
    }

    pub fn cells(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.iter().map(|cell| cell.text.as_str())
    }

    /// How many cells hold text.
    pub fn filled(&self) -> usize {
        self.cells().filter(|cell| !cell.is_empty()).count()
    }

    /// Brightspace starts its ids with `#` too, but with no blank after it.
    fn is_comment(&self) -> bool {
        self.cell(0).starts_with("# ") || self.cell(0) == "#" && self.0.len() == 1
    }
}

/// In an answer a lone quote is a symbol. In a roster it means that the file was cut or damaged.
fn is_unclosed(cell: &Cell, text: &str) -> bool {
    text[cell.location.span.clone()].strip_prefix('"').is_some_and(|rest| !rest.contains('"'))
}
