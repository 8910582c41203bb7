//! What a file and a submission may cost. Each limit has a row in `docs/limits.md`.

/// Bytes of any file that is read whole, and of a workbook's parts when they are unpacked. A
/// workbook or a zip may hold pictures, so it is generous.
pub const MAX_FILE_BYTES: usize = 32 << 20;
/// The sheets of an xlsx file times the bytes of its largest part.
const MAX_PARSED_BYTES: usize = 128 << 20;
/// Bytes of a text file, and of all the text in a workbook's cells.
pub const MAX_TEXT_BYTES: usize = 4 << 20;
/// Cells in one file, empty ones included.
pub const MAX_CELLS: usize = 500_000;
/// Rows in one file.
pub const MAX_ROWS: usize = 40_000;
/// Tables and blocks of text in one file.
pub const MAX_BLOCKS: usize = 2_000;
/// Entries in a zip or a workbook, and files and folders in a submission.
pub const MAX_ENTRIES: usize = 2_000;
/// Brackets inside brackets and parts of a dotted key in TOML; folders and zips inside each other.
pub const MAX_NESTING: usize = 16;
/// Pages of a PDF.
const MAX_PAGES: usize = 200;
/// Glyphs on the pages of a PDF.
const MAX_GLYPHS: usize = 500_000;
/// Lines, curves and pictures that a PDF begins or paints.
const MAX_PATHS: usize = 500_000;
/// Bytes of a PDF's content that are run, and comparisons of what stands on its pages.
const MAX_STEPS: usize = 100_000_000;
/// Characters kept of a title.
const MAX_TITLE_CHARS: usize = 200;
/// Elements of XML inside each other; groups and environments of LaTeX; levels of a drawn tree.
pub const MAX_MARKUP_DEPTH: usize = 100;
/// Elements, attributes and texts in one part of XML.
pub const MAX_XML_NODES: usize = 2_000_000;
/// Tokens of a LaTeX file, with all that its macros make.
pub const MAX_LATEX_TOKENS: usize = 1_000_000;
/// Nodes and edges of one drawing.
pub const MAX_GRAPH_SIZE: usize = 10_000;
/// A submission may cost as much as this many files that reach a limit.
const FILES_AT_THE_LIMIT: usize = 3;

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

    /// The files before this one have used up what a submission may cost.
    pub fn crowded_out(limit: usize, what: &str) -> Self {
        Self(format!(
            "This file was not read: the submission has more than {limit} {what}. Hand in the \
             answers alone."
        ))
    }
}

/// Counts what the current file and its whole submission have cost. Decoders pay before they
/// allocate, and a file that is refused has still paid for the work done on it.
#[derive(Debug, Default)]
pub struct Budget {
    bytes: Account,
    parsed: Account,
    text: Account,
    cells: Account,
    rows: Account,
    blocks: Account,
    pages: Account,
    glyphs: Account,
    paths: Account,
    steps: Account,
}

#[derive(Debug, Default)]
struct Account {
    file: usize,
    submission: usize,
}

impl Account {
    /// Messages count in units of `1 << shift`.
    fn pay(&mut self, amount: usize, limit: usize, shift: u8, what: &str) -> Result<(), Refusal> {
        if amount > limit - self.file {
            return Err(Refusal::past(limit >> shift, what));
        }
        if amount > limit * FILES_AT_THE_LIMIT - self.submission {
            return Err(Refusal::crowded_out((limit * FILES_AT_THE_LIMIT) >> shift, what));
        }
        self.file += amount;
        self.submission += amount;
        Ok(())
    }
}

impl Budget {
    pub fn next_file(&mut self) {
        let Self { bytes, parsed, text, cells, rows, blocks, pages, glyphs, paths, steps } = self;
        for account in [bytes, parsed, text, cells, rows, blocks, pages, glyphs, paths, steps] {
            account.file = 0;
        }
    }

    /// Pays for bytes that are read or unpacked.
    pub fn bytes(&mut self, count: u64) -> Result<(), Refusal> {
        self.bytes.pay(count.try_into().unwrap_or(usize::MAX), MAX_FILE_BYTES, 20, "MB of content")
    }

    pub fn parsed(&mut self, bytes: usize) -> Result<(), Refusal> {
        self.parsed.pay(bytes, MAX_PARSED_BYTES, 20, "MB of sheets")
    }

    pub fn text(&mut self, bytes: usize) -> Result<(), Refusal> {
        self.text.pay(bytes, MAX_TEXT_BYTES, 20, "MB of text")
    }

    pub fn cells(&mut self, count: usize) -> Result<(), Refusal> {
        self.cells.pay(count, MAX_CELLS, 0, "cells")
    }

    pub fn rows(&mut self, count: usize) -> Result<(), Refusal> {
        self.rows.pay(count, MAX_ROWS, 0, "rows")
    }

    /// Pays for one row of `width` cells.
    pub fn row(&mut self, width: usize) -> Result<(), Refusal> {
        self.rows(1).and_then(|()| self.cells(width))
    }

    pub fn block(&mut self) -> Result<(), Refusal> {
        self.blocks.pay(1, MAX_BLOCKS, 0, "tables")
    }

    pub fn pages(&mut self, count: usize) -> Result<(), Refusal> {
        self.pages.pay(count, MAX_PAGES, 0, "pages")
    }

    pub fn glyphs(&mut self, count: usize) -> Result<(), Refusal> {
        self.glyphs.pay(count, MAX_GLYPHS, 0, "characters")
    }

    pub fn paths(&mut self, count: usize) -> Result<(), Refusal> {
        self.paths.pay(count, MAX_PATHS, 0, "drawn lines and pictures")
    }

    pub fn steps(&mut self, count: usize) -> Result<(), Refusal> {
        self.steps.pay(count, MAX_STEPS, 0, "steps of drawing and layout")
    }
}

/// The start of a text, short enough to copy into every block that stands under it.
pub fn title(text: &str) -> String {
    text.chars().take(MAX_TITLE_CHARS).collect()
}
