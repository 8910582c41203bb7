//! What one file may cost. Each limit has a row in `docs/limits.md`.

/// Bytes of any file that is read whole. A workbook or a zip may hold pictures, so it is generous.
pub const MAX_FILE_BYTES: usize = 32 << 20;
/// Bytes of a text file, and of all the text in a workbook's cells.
pub const MAX_TEXT_BYTES: usize = 4 << 20;
/// Cells in one file, empty ones included.
pub const MAX_CELLS: usize = 500_000;
/// Rows in one file.
pub const MAX_ROWS: usize = 40_000;
/// Tables and blocks of text in one file.
pub const MAX_SHEETS: usize = 2_000;
/// Brackets inside brackets, and parts of a dotted key, in TOML.
pub const MAX_NESTING: usize = 16;
/// Characters kept of a title or a quoted line.
pub const MAX_TITLE_CHARS: usize = 200;

/// Why a whole file was not read: a sentence that names the cause and what to do.
#[derive(Debug)]
pub struct Refusal(pub String);

impl Refusal {
    /// The file has more of something than a limit allows.
    pub fn past(limit: usize, what: &str) -> Self {
        Self(format!(
            "This file was not read: it has more than {limit} {what}, far more than any answer \
             needs. Hand in the answers alone."
        ))
    }

    pub fn larger_than(bytes: usize) -> Self {
        Self::past(bytes >> 20, "MB of content")
    }
}

/// Counts what a file has cost so far. Decoders ask before they allocate.
#[derive(Debug, Default)]
pub struct Budget {
    cells: usize,
    rows: usize,
}

impl Budget {
    pub fn cells(&mut self, count: usize) -> Result<(), Refusal> {
        self.cells = self.cells.saturating_add(count);
        if self.cells > MAX_CELLS { Err(Refusal::past(MAX_CELLS, "cells")) } else { Ok(()) }
    }

    /// Pays for one row of `width` cells.
    pub fn row(&mut self, width: usize) -> Result<(), Refusal> {
        self.rows += 1;
        if self.rows > MAX_ROWS { Err(Refusal::past(MAX_ROWS, "rows")) } else { self.cells(width) }
    }
}

/// The start of a text, short enough to copy into every sheet that stands under it.
pub fn title(text: &str) -> String {
    text.chars().take(MAX_TITLE_CHARS).collect()
}
